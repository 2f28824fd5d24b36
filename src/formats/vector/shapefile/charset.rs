//! The code page of a `.dbf`, from its `.cpg` or its language byte.

use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;

/// Code pages, and the language bytes that GDAL takes for each.
const LANGUAGES: [(u16, &[u8]); 22] = [
    (437, &[1, 11, 13, 15, 17, 21, 24, 25, 27]),
    (737, &[106, 134]),
    (850, &[2, 10, 14, 16, 18, 20, 22, 26, 29, 37, 55]),
    (852, &[31, 34, 35, 64, 100, 135]),
    (857, &[107, 136]),
    (860, &[36]),
    (861, &[103]),
    (863, &[28, 108]),
    (865, &[8, 23, 102]),
    (866, &[38, 101]),
    (874, &[80, 124]),
    (932, &[19, 123]),
    (936, &[77, 122]),
    (949, &[78, 121]),
    (950, &[79, 120]),
    (1250, &[200]),
    (1251, &[201]),
    (1252, &[3, 87, 88, 89]),
    (1253, &[203]),
    (1254, &[202]),
    (1257, &[204]),
    (10007, &[150]),
];

#[derive(Clone, Copy)]
pub(super) enum Charset {
    Web(&'static Encoding),
    /// A code page of DOS, which `encoding_rs` lacks.
    Dos(u16),
}

impl Charset {
    fn numbered(page: u16) -> Option<Self> {
        match page {
            10007 => Some(Self::Web(encoding_rs::X_MAC_CYRILLIC)),
            _ => codepage::to_encoding_no_replacement(page)
                .map(Self::Web)
                .or_else(|| DECODING_TABLE_CP_MAP.get(&page).map(|_| Self::Dos(page))),
        }
    }

    pub fn of_language(byte: u8) -> Option<Self> {
        Self::numbered(LANGUAGES.iter().find(|(_, bytes)| bytes.contains(&byte))?.0)
    }

    /// By the text of a `.cpg`, such as `UTF-8`, `1252`, `CP932`, `ANSI 1251` or `88592`.
    pub fn named(label: &str) -> Option<Self> {
        let web = |label: &str| Encoding::for_label_no_replacement(label.as_bytes()).map(Self::Web);
        let number = label.trim_start_matches(|c: char| !c.is_ascii_digit());
        web(label).or_else(|| match number.strip_prefix("8859") {
            Some(part) => web(&format!("iso-8859-{}", part.trim_start_matches(['-', '_']))),
            None => Self::numbered(number.parse().ok()?),
        })
    }

    pub fn decode(self, bytes: &[u8]) -> String {
        match self {
            Self::Web(encoding) => encoding.decode_without_bom_handling(bytes).0.into(),
            Self::Dos(page) => DECODING_TABLE_CP_MAP[&page].decode_string_lossy(bytes),
        }
    }
}
