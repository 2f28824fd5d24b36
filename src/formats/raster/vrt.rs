//! A GDAL VRT that is a plain mosaic: windows of local raster files, laid down cell for cell.

use super::CONVERT;
use super::sidecars::{self, NOWHERE, number};
use crate::dem::{Blocks, Encoding, Tile, Window};
use crate::error::{Result, bail, fault};
use crate::formats::source::Source;
use crate::formats::xml::Node;
use std::path::Path;
use std::sync::OnceLock;

/// What a source may say and still be copied as it is.
const PLAIN: [&str; 7] = [
    "SourceFilename",
    "SourceBand",
    "SourceProperties",
    "SrcRect",
    "DstRect",
    "NODATA",
    "UseMaskBand",
];

type Open = fn(&Source) -> Result<Tile>;

/// One source, which is opened when one of its cells is read.
struct Patch {
    /// `None` if there is no such file.
    file: Option<Source>,
    name: String,
    /// The first cell of its window in the file and in the mosaic, and the size of that.
    from: [i64; 2],
    to: [i64; 2],
    size: [i64; 2],
    nodata: Option<f64>,
    tile: OnceLock<Result<Tile>>,
}

struct Patchwork {
    patches: Vec<Patch>,
    open: Open,
}

pub(super) fn recognises(head: &[u8]) -> bool {
    String::from_utf8_lossy(head).contains("<VRTDataset")
}

fn not_plain<T>(why: &str) -> Result<T> {
    bail!(Unsupported, "this VRT is not a plain mosaic, as {why}; {CONVERT}")
}

fn rectangle(source: &Node, name: &str) -> Result<Option<[i64; 4]>> {
    let Some(node) = source.child(name) else { return Ok(None) };
    let mut whole = [0; 4];
    for (whole, key) in whole.iter_mut().zip(["xOff", "yOff", "xSize", "ySize"]) {
        let value = number(key, node.attribute(key).unwrap_or_default())?;
        if !((value - value.round()).abs() < 0.01 && value.abs() < 1e9) {
            return not_plain("a source lies between its cells");
        }
        *whole = value.round() as i64;
    }
    Ok(Some(whole))
}

/// The file that a source names. It must be a local one, and in an archive one of that archive.
fn file(vrt: &Source, node: &Node) -> Result<Option<Source>> {
    let name = node.text();
    let drive = name.as_bytes().get(1) == Some(&b':');
    if name.starts_with("/vsi")
        || name.starts_with("//")
        || name.starts_with(r"\\")
        || name.starts_with('<')
        || (name.contains(':') && !drive)
    {
        bail!(Unsupported, "a VRT may name only local raster files, and not {name:?}");
    }
    let folder = vrt.path().parent().filter(|_| node.attribute("relativeToVRT") == Some("1"));
    Ok(vrt.at(&folder.unwrap_or(Path::new("")).join(name)))
}

impl Patch {
    fn new(vrt: &Source, source: &Node, whole: [usize; 2]) -> Result<Self> {
        let odd = source.children.iter().find(|child| !PLAIN.contains(&child.name.as_str()));
        if let Some(name) = odd.map(|child| &child.name).or(Some(&source.name)
            .filter(|name| !["SimpleSource", "ComplexSource"].contains(&name.as_str())))
        {
            return not_plain(&format!("it has a {name}"));
        }
        if source.value("SourceBand").is_some_and(|band| band != "1") {
            return not_plain("it takes a band other than the first");
        }
        let all = [0, 0, whole[0] as i64, whole[1] as i64];
        let (from, to) = (
            rectangle(source, "SrcRect")?.unwrap_or(all),
            rectangle(source, "DstRect")?.unwrap_or(all),
        );
        if from[2..] != to[2..] {
            return not_plain("a source has cells of another size");
        }
        let name = source
            .child("SourceFilename")
            .ok_or_else(|| fault!(Input, "a source of the VRT names no file"))?;
        Ok(Self {
            file: file(vrt, name)?,
            name: name.text().into(),
            from: [from[0], from[1]],
            to: [to[0], to[1]],
            size: [to[2], to[3]],
            nodata: source.value("NODATA").map(|text| number("NODATA", text)).transpose()?,
            tile: OnceLock::new(),
        })
    }

    /// The part of `window` that this covers, in a file of `size` cells: there, and in the mosaic.
    fn overlap(&self, window: Window, size: [i64; 2]) -> Option<[Window; 2]> {
        let shift = [0, 1].map(|axis| self.from[axis] - self.to[axis]);
        let first =
            [0, 1].map(|axis| (window.first[axis] as i64).max(self.to[axis]).max(-shift[axis]));
        let end = |axis: usize| {
            ((window.first[axis] + window.size[axis]) as i64)
                .min(self.to[axis] + self.size[axis])
                .min(size[axis] - shift[axis])
        };
        let size = [0, 1].map(|axis| (end(axis) - first[axis]).max(0) as usize);
        let moved = |by: [i64; 2]| Window {
            first: [0, 1].map(|axis| (first[axis] + by[axis]) as usize),
            size,
        };
        (!size.contains(&0)).then(|| [moved(shift), moved([0; 2])])
    }

    /// Lays its known cells over `values`, which are those of `window`.
    fn paste(&self, open: Open, window: Window, values: &mut [f64]) -> Result<()> {
        let missing = || Err(fault!(Io, "its source {:?} is no file here", self.name));
        let tile = self
            .tile
            .get_or_init(|| self.file.as_ref().map_or_else(missing, open))
            .as_ref()
            .map_err(Clone::clone)?;
        let Some([own, laid]) = self.overlap(window, tile.size.map(|cells| cells as i64)) else {
            return Ok(());
        };
        // The mosaic takes the stored numbers, and has its own scale.
        let encoding = Encoding {
            nodata: tile.encoding.nodata,
            single: tile.encoding.single,
            ..Encoding::default()
        };
        let stored = tile.blocks.read_across(&[own]).map_err(|error| error.in_file(&tile.name))?;
        for (cell, stored) in window.runs(&[laid]).flatten().zip(stored) {
            let value = encoding.height(stored);
            if !value.is_nan() && !self.nodata.is_some_and(|void| Encoding::matches(stored, void)) {
                values[cell] = value;
            }
        }
        Ok(())
    }
}

impl Blocks for Patchwork {
    fn block(&self) -> [usize; 2] {
        [256; 2]
    }

    fn read(&self, windows: &[Window]) -> Result<Vec<f64>> {
        let whole = Window::around(windows);
        let mut values = vec![f64::NAN; whole.size[0] * whole.size[1]];
        let meets = |patch: &Patch, window: Window| {
            patch.overlap(window, [i64::from(i32::MAX); 2]).is_some()
        };
        for patch in self.patches.iter().filter(|patch| {
            meets(patch, whole) && windows.iter().any(|&window| meets(patch, window))
        }) {
            patch.paste(self.open, whole, &mut values)?;
        }
        Ok(whole.runs(windows).flat_map(|run| &values[run]).copied().collect())
    }
}

/// `open` opens a source.
pub(super) fn open(source: &Source, open: Open) -> Result<Tile> {
    let root = Node::parse(&sidecars::read(source)?)?;
    let Some(band) = root.child("VRTRasterBand") else { bail!(Input, "the VRT has no band") };
    if let Some(kind) = [&root, band]
        .iter()
        .filter_map(|node| node.attribute("subClass"))
        .find(|kind| *kind != "VRTSourcedRasterBand")
    {
        return not_plain(&format!("it is a {kind}"));
    }
    let cells = |key: &str| {
        root.attribute(key)
            .and_then(|text| text.parse::<u32>().ok())
            .ok_or_else(|| fault!(Input, "the VRT has no {key}"))
    };
    let size = [cells("rasterXSize")? as usize, cells("rasterYSize")? as usize];
    let sources = band.children.iter().filter(|child| child.name.ends_with("Source"));
    let patches: Vec<Patch> =
        sources.map(|node| Patch::new(source, node, size)).collect::<Result<_>>()?;
    // `gdalbuildvrt` drops the unit of its sources, so the first that is there gives it.
    let first =
        patches.iter().find_map(|patch| patch.file.as_ref()).and_then(|file| open(file).ok());
    let mut tile = Tile {
        unit: first.and_then(|tile| tile.unit),
        ..Tile::new(&source.name(), size, NOWHERE, Patchwork { patches, open })
    };
    sidecars::describe(&mut tile, &root, Some(band))?;
    Ok(tile)
}
