//! From bytes to text: the one place that deals with encodings, line ends and what kind of file it
//! is.

use super::source::Source;
use super::vector::foreign;
use crate::dem::ReadOptions;
use crate::error::{Result, bail, fault};
use crate::limits;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

pub(super) enum Kind {
    Json,
    Gpx,
    Kml,
    Table,
}

/// Binary files that people offer by mistake, and what to do with each.
const BINARY: [(&[u8], &str); 6] = [
    (b"II*\0", RASTER),
    (b"MM\0*", RASTER),
    (b"II+\0", RASTER),
    (b"MM\0+", RASTER),
    (b"UHL1", RASTER),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook: save it as CSV"),
];
const RASTER: &str = "a raster: give it as --dem, with a line or with --from and --to";

fn utf32(bytes: &[u8]) -> Option<String> {
    let read = match bytes.get(..4)? {
        [0xff, 0xfe, 0, 0] | [1..=0x7f, 0, 0, 0] => u32::from_le_bytes,
        [0, 0, 0xfe, 0xff] | [0, 0, 0, 1..=0x7f] => u32::from_be_bytes,
        _ => return None,
    };
    bytes.chunks(4).map(|unit| char::from_u32(read(unit.try_into().ok()?))).collect()
}

/// The encoding that the bytes themselves show: a mark, the zeros of UTF-16, or an XML declaration.
fn evident(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(200)];
    let zeros = |offset: usize| {
        4 * head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() > head.len()
    };
    let declared = || {
        let head = String::from_utf8_lossy(head.strip_prefix(b"<?xml")?);
        let label = head.split("?>").next()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
        Encoding::for_label_no_replacement(label.as_bytes())
            .filter(|encoding| encoding.is_ascii_compatible())
    };
    match (Encoding::for_bom(bytes), zeros(0), zeros(1)) {
        (Some((encoding, _)), ..) => Some(encoding),
        (None, false, true) => Some(UTF_16LE),
        (None, true, false) => Some(UTF_16BE),
        _ => declared(),
    }
}

/// The text of `bytes`, with `\n` for every line end.
pub(super) fn decode<'a>(
    bytes: &'a [u8],
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Cow<'a, str>> {
    super::file::check_size(bytes.len() as u64)?;
    if let Some((_, what)) = BINARY.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        bail!(Unsupported, "this is {what}");
    }
    foreign::check_bytes(bytes)?;
    let mut text = utf32(bytes).map_or(Cow::Borrowed(""), Cow::Owned);
    if text.is_empty() {
        let named = options.encoding.or_else(|| evident(bytes));
        let damaged;
        (text, _, damaged) = named.unwrap_or(UTF_8).decode(bytes);
        if damaged && named.is_some_and(|encoding| encoding != UTF_8 || options.encoding.is_some())
        {
            let line =
                text.split('\u{fffd}').next().map_or(0, |before| before.matches('\n').count()) + 1;
            bail!(
                Input,
                "line {line}: the text is not valid {}; name its encoding with --encoding",
                named.unwrap_or(UTF_8).name()
            );
        } else if damaged {
            text = WINDOWS_1252
                .decode_without_bom_handling(bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes))
                .0;
            warnings.push("the file is not UTF-8 and was read as Windows-1252; if names look wrong, give --encoding".into());
        }
    }
    let trimmed = text.trim_start_matches('\u{feff}').trim_end_matches(['\x1a', '\0']);
    if trimmed.contains('\0') {
        bail!(Input, "this is not a text file; an elevation model is given as --dem");
    }
    if trimmed.len() < text.len() || trimmed.contains('\r') {
        text = trimmed.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into();
    }
    Ok(text)
}

/// The text of a small file that lies beside another, if it is there and has any.
pub(super) fn sidecar(file: Option<Source>) -> Result<Option<String>> {
    let Some(file) = file else { return Ok(None) };
    let text = decode(&file.bytes()?, &ReadOptions::new(), &mut Vec::new())?.trim().to_string();
    Ok(Some(text).filter(|text| !text.is_empty()))
}

/// Checks that XML is whole and not too deep, since its readers recurse. Returns its root's name.
fn xml_root(text: &str) -> Result<String> {
    use quick_xml::events::Event;
    let mut reader = quick_xml::Reader::from_str(text);
    let mut depth = 0usize;
    let mut root = None;
    let line = |at: u64| {
        text.as_bytes().iter().take(at as usize).filter(|&&byte| byte == b'\n').count() + 1
    };
    loop {
        match reader.read_event().map_err(|cause| {
            fault!(Input, "line {}: malformed XML: {cause}", line(reader.error_position()))
        })? {
            Event::Start(element) if depth < limits::NESTING => {
                depth += 1;
                root.get_or_insert_with(|| {
                    String::from_utf8_lossy(element.local_name().as_ref()).into_owned()
                });
            }
            Event::Start(_) => bail!(
                Limit,
                "line {}: XML may be nested at most {} deep",
                line(reader.buffer_position()),
                limits::NESTING
            ),
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::Eof if depth > 0 => {
                bail!(Input, "line {}: the XML is cut off", line(reader.buffer_position()))
            }
            Event::Eof => return Ok(root.unwrap_or_default()),
            _ => {}
        }
    }
}

/// Whether a file starts like an ESRI ASCII grid.
pub(super) fn is_grid(head: &[u8]) -> bool {
    let letters: Vec<u8> = head
        .iter()
        .take(64)
        .filter(|byte| byte.is_ascii_alphabetic())
        .map(u8::to_ascii_lowercase)
        .collect();
    letters.starts_with(b"ncols") || letters.starts_with(b"nrows")
}

pub(super) fn kind(text: &str) -> Result<Kind> {
    let start = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\x1e');
    let second = start.chars().skip(1).find(|c| !c.is_whitespace());
    Ok(match (start.chars().next(), second) {
        (None, _) => bail!(Input, "the input is empty, and has no points"),
        (Some('{'), None | Some('"' | '}' | '\'')) | (Some('['), None | Some('{' | '[' | ']')) => {
            Kind::Json
        }
        (Some('<'), _) => match xml_root(text)?.as_str() {
            "gpx" => Kind::Gpx,
            "VRTDataset" => bail!(Unsupported, "this is {RASTER}"),
            "kml" | "Document" | "Folder" | "Placemark" => Kind::Kml,
            other => return Err(foreign::xml(other)),
        },
        _ if is_grid(start.as_bytes()) => {
            bail!(Unsupported, "this is {RASTER}")
        }
        _ => Kind::Table,
    })
}
