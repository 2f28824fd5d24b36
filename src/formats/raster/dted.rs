//! DTED (MIL-PRF-89020B): three headers, and then a record for each meridian from south to north.

use crate::dem::{Blocks, Encoding, Tile, Window};
use crate::earth::{Unit, WGS84};
use crate::error::{Result, bail, fault};
use crate::formats::source::Source;

const HEADERS: usize = 3428;
/// The bytes of a record before its heights, and those of its checksum after them.
const LEAD: usize = 8;
const CHECKSUM: usize = 4;
const VOID: f64 = -32767.0;

struct Meridians {
    source: Source,
    rows: usize,
}

/// A height has a sign and a magnitude. Some producers wrote two's complement, which gives a depth
/// that no sea has.
fn height(bytes: [u8; 2]) -> f64 {
    let magnitude = f64::from(u16::from_be_bytes(bytes) & 0x7fff);
    match bytes[0] >> 7 {
        0 => magnitude,
        _ if magnitude > 16_000.0 && -magnitude != VOID => i16::from_be_bytes(bytes).into(),
        _ => -magnitude,
    }
}

impl Blocks for Meridians {
    fn block(&self) -> [usize; 2] {
        [16, self.rows]
    }

    fn read(&self, windows: &[Window]) -> Result<Vec<f64>> {
        let (Window { first: [left, _], size: [columns, _] }, length) =
            (Window::around(windows), LEAD + 2 * self.rows + CHECKSUM);
        let bytes = self.source.read_at(HEADERS + left * length, columns * length)?;
        for (record, column) in bytes.chunks(length).zip(left..) {
            let (data, checksum) = record.split_at(length - CHECKSUM);
            if data.iter().map(|&byte| u32::from(byte)).sum::<u32>().to_be_bytes() != checksum {
                bail!(Input, "the DTED file is damaged: column {column} fails its checksum");
            }
        }
        let at =
            |[column, row]: [usize; 2]| (column - left) * length + LEAD + 2 * (self.rows - 1 - row);
        Ok(windows
            .iter()
            .flat_map(|window| window.cells())
            .map(at)
            .map(|i| height([bytes[i], bytes[i + 1]]))
            .collect())
    }
}

fn number(digits: &[u8]) -> Result<f64> {
    let value = std::str::from_utf8(digits).ok().and_then(|text| text.trim().parse::<u32>().ok());
    value.map(Into::into).ok_or_else(|| {
        fault!(
            Input,
            "the DTED header is damaged: {:?} is not a number",
            String::from_utf8_lossy(digits)
        )
    })
}

/// An angle written as `DDDMMSSH`.
fn degrees(text: &[u8]) -> Result<f64> {
    let size = number(&text[..3])? + number(&text[3..5])? / 60.0 + number(&text[5..7])? / 3600.0;
    Ok(if matches!(text[7], b'W' | b'S') { -size } else { size })
}

pub(super) fn open(source: &Source) -> Result<Tile> {
    let head = source.head(HEADERS as u64)?;
    if head.len() < HEADERS {
        bail!(Input, "the DTED file is cut short within its headers");
    }
    let (west, south) = (degrees(&head[4..12])?, degrees(&head[12..20])?);
    let dx = number(&head[20..24])? / 36_000.0;
    let dy = number(&head[24..28])? / 36_000.0;
    let columns = number(&head[47..51])? as usize;
    let rows = number(&head[51..55])? as usize;
    if source.size()? < (HEADERS + columns * (LEAD + 2 * rows + CHECKSUM)) as u64 {
        bail!(Input, "the DTED file is cut short: its header promises {columns} × {rows} cells");
    }
    let transform = [west - dx / 2.0, dx, 0.0, south + (rows as f64 - 0.5) * dy, 0.0, -dy];
    Ok(Tile {
        crs: Ok(Some(if &head[224..229] == b"WGS72" { "EPSG:4322" } else { WGS84 }.into())),
        unit: Some(Unit::Metre),
        encoding: Encoding { nodata: Some(VOID), ..Encoding::default() },
        ..Tile::new(
            &source.name(),
            [columns, rows],
            transform,
            Meridians { source: source.clone(), rows },
        )
    })
}
