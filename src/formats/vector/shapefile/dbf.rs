//! The attributes of a shapefile, in dBASE III. The `dbase` crate rounds `F` and long `N` fields, and
//! refuses a whole table for one null date.

use super::charset::Charset;
use crate::dem::ReadOptions;
use crate::error::{Result, bail};
use crate::formats::feature::Attributes;
use crate::formats::source::Source;
use crate::formats::text;
use encoding_rs::{UTF_8, WINDOWS_1252};
use serde_json::Value;
use std::ops::Range;

/// The size of the header's first part, and of each field's entry after it.
const ENTRY: usize = 32;
const END_OF_FIELDS: u8 = 0x0d;
const DELETED: u8 = b'*';

struct Field {
    name: String,
    kind: u8,
    /// Its bytes in a row.
    span: Range<usize>,
}

pub(super) struct Table {
    pub fields: Vec<String>,
    /// `None` for a row that is marked as deleted.
    pub rows: Vec<Option<Attributes>>,
}

/// Text ends at a zero byte, and is padded with spaces.
fn unpadded(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| byte == 0).next().unwrap_or_default().trim_ascii()
}

/// A whole number keeps all its digits. Stars, which fill an empty field, are no number.
fn number(text: &str) -> Value {
    let text = text.replace(',', ".");
    let whole = match text.split_once('.') {
        Some((whole, fraction)) if fraction.bytes().all(|digit| digit == b'0') => whole,
        _ => &text,
    };
    whole.parse::<i64>().map_or_else(|_| text.parse::<f64>().ok().into(), Value::from)
}

fn value(kind: u8, bytes: &[u8], charset: Charset) -> Value {
    let text = charset.decode(unpadded(bytes));
    match (kind, text.as_bytes()) {
        (_, []) | (b'L', b"?") | (b'D', b"0" | b"00000000") => Value::Null,
        (b'N' | b'F', _) => number(&text),
        (b'D', digits) if digits.len() == 8 && text.is_ascii() => {
            format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]).into()
        }
        _ => text.into(),
    }
}

fn fields(entries: &[u8], width: usize, charset: Charset) -> Result<Vec<Field>> {
    let mut fields = Vec::new();
    let mut start = 1;
    for entry in entries.as_chunks::<ENTRY>().0.iter().take_while(|entry| entry[0] != END_OF_FIELDS)
    {
        let span = start..start + usize::from(entry[16]);
        start = span.end;
        fields.push(Field { name: charset.decode(unpadded(&entry[..11])), kind: entry[11], span });
    }
    if start > width {
        bail!(Input, "it is damaged: its fields are wider than its rows");
    }
    Ok(fields)
}

/// The options come first, then the `.cpg`, then the language byte, and last the look of `body`.
fn charset(
    file: &Source,
    language: u8,
    body: &[u8],
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Charset> {
    if let Some(encoding) = options.encoding {
        return Ok(Charset::Web(encoding));
    }
    let label = text::sidecar(file.with_extension("cpg"))?;
    let is_utf8 = std::str::from_utf8(body).is_ok();
    let stated = match &label {
        Some(label) => Charset::named(label),
        // Many programs write 87, "the system's own", whatever the text is in.
        None => Charset::of_language(language).filter(|_| !(language == 87 && is_utf8)),
    };
    if stated.is_none() && !is_utf8 {
        let cause = label.map_or("states no code page".into(), |label| {
            format!("has the unknown code page {label:?}")
        });
        warnings.push(format!(
            "the shapefile {cause}, and was read as Windows-1252; if names look wrong, give --encoding"
        ));
    }
    Ok(stated.unwrap_or(Charset::Web(if is_utf8 { UTF_8 } else { WINDOWS_1252 })))
}

pub(super) fn read(
    file: &Source,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Table> {
    let bytes = file.bytes()?;
    let Some(head) = bytes.first_chunk::<ENTRY>() else { bail!(Input, "it is cut short") };
    let count = u32::from_le_bytes([head[4], head[5], head[6], head[7]]) as usize;
    let start = usize::from(u16::from_le_bytes([head[8], head[9]]));
    let width = usize::from(u16::from_le_bytes([head[10], head[11]]));
    let Some(entries) = bytes.get(ENTRY..start) else { bail!(Input, "it is cut short") };
    let body = &bytes[start..];
    let charset = charset(file, head[29], body, options, warnings)?;
    let fields = fields(entries, width, charset)?;
    let attributes = |row: &[u8]| {
        let cell = |field: &Field| value(field.kind, &row[field.span.clone()], charset);
        let cells = fields.iter().map(|field| (&field.name, cell(field)));
        cells.filter(|(_, cell)| !cell.is_null()).map(|(name, cell)| (name.clone(), cell)).collect()
    };
    let rows = body.chunks_exact(width).take(count);
    let rows = rows.map(|row| (row[0] != DELETED).then(|| attributes(row))).collect();
    Ok(Table { fields: fields.into_iter().map(|field| field.name).collect(), rows })
}
