//! SRTM `.hgt`: one degree square of big-endian 16-bit heights, whose name gives its south-west
//! corner.

use crate::dem::{Blocks, Encoding, Tile, Window};
use crate::earth::{Unit, WGS84};
use crate::error::{Result, bail};
use crate::formats::source::Source;

const VOID: f64 = -32768.0;

struct Rows {
    source: Source,
    width: usize,
}

impl Blocks for Rows {
    fn block(&self) -> [usize; 2] {
        [self.width, 16]
    }

    fn read(&self, windows: &[Window]) -> Result<Vec<f64>> {
        let Window { first: [_, top], size: [_, rows] } = Window::around(windows);
        let bytes = self.source.read_at(2 * self.width * top, 2 * self.width * rows)?;
        let cells = Window { first: [0, top], size: [self.width, rows] }.runs(windows).flatten();
        Ok(cells.map(|i| i16::from_be_bytes([bytes[2 * i], bytes[2 * i + 1]]).into()).collect())
    }
}

/// The longitude and latitude in a name such as `N45E006`.
fn corner(name: &str) -> Option<[f64; 2]> {
    let name = name.to_uppercase();
    let degrees = |sign: usize, digits: usize, letters: [&str; 2]| {
        let side = letters.iter().position(|&letter| Some(letter) == name.get(sign..=sign))?;
        Some(
            f64::from(name.get(sign + 1..=sign + digits)?.parse::<u16>().ok()?) * [1.0, -1.0][side],
        )
    };
    Some([degrees(3, 3, ["E", "W"])?, degrees(0, 2, ["N", "S"])?])
        .filter(|[x, y]| x.abs() <= 180.0 && y.abs() <= 90.0)
}

pub(super) fn open(source: &Source) -> Result<Tile> {
    let Some([west, south]) =
        corner(&source.path().file_name().unwrap_or_default().to_string_lossy())
    else {
        bail!(Input, "an .hgt file's name is its position, and must start like N45E006");
    };
    let bytes = source.size()?;
    // Only the known sizes are taken, so that a file that is cut short is not read as a coarser
    // one.
    let Some(size) = [[1201, 1201], [3601, 3601], [1801, 3601]]
        .into_iter()
        .find(|[w, h]| (2 * w * h) as u64 == bytes)
    else {
        bail!(
            Input,
            "{bytes} bytes are no SRTM tile of 1201 or 3601 rows: the file may be cut short"
        );
    };
    let [dx, dy] = size.map(|cells: usize| 1.0 / (cells - 1) as f64);
    let transform = [west - dx / 2.0, dx, 0.0, south + 1.0 + dy / 2.0, 0.0, -dy];
    Ok(Tile {
        crs: Ok(Some(WGS84.into())),
        unit: Some(Unit::Metre),
        encoding: Encoding { nodata: Some(VOID), ..Encoding::default() },
        ..Tile::new(
            &source.name(),
            size,
            transform,
            Rows { source: source.clone(), width: size[0] },
        )
    })
}
