//! A GDAL VRT that lays windows of local rasters down, cell for cell.

mod patch;
mod sources;

use super::CONVERT;
use super::band::Masked;
use super::sidecars::{self, NOWHERE, number};
use crate::dem::Tile;
use crate::error::{Result, bail, fault};
use crate::formats::source::Source;
use crate::formats::xml::Node;
use patch::{Input, Numbers, Patch, Patchwork, Rule, Span};
use sources::Sources;
use std::sync::Arc;

/// What a source may say and still be read here.
const KNOWN: [&str; 9] = [
    "SourceFilename",
    "SourceBand",
    "SourceProperties",
    "SrcRect",
    "DstRect",
    "NODATA",
    "UseMaskBand",
    "ScaleOffset",
    "ScaleRatio",
];

pub(super) fn recognises(head: &[u8]) -> bool {
    String::from_utf8_lossy(head).contains("<VRTDataset")
}

fn not_plain<T>(why: &str) -> Result<T> {
    bail!(Unsupported, "this VRT is not a plain mosaic, as {why}; {CONVERT}")
}

/// The first column and row of a window, and its columns and rows.
fn rectangle(node: &Node) -> Result<[f64; 4]> {
    let mut values = [0.0; 4];
    for (value, key) in values.iter_mut().zip(["xOff", "yOff", "xSize", "ySize"]) {
        *value = number(key, node.attribute(key).unwrap_or_default())?;
        if !(-1e10..1e10).contains(value) {
            bail!(Input, "the {key} of a source is {value}");
        }
    }
    Ok(values)
}

/// Where a source lies in a VRT of `size` cells.
fn spans(source: &Node, size: [usize; 2]) -> Result<[Span; 2]> {
    let whole = [0.0, 0.0, size[0] as f64, size[1] as f64];
    let (from, to) = match (source.child("SrcRect"), source.child("DstRect")) {
        (Some(from), Some(to)) => (rectangle(from)?, rectangle(to)?),
        (None, None) => (whole, whole),
        _ => return not_plain("a source has only one of SrcRect and DstRect"),
    };
    if (2..4).any(|side| (from[side] - to[side]).abs() > 0.01) {
        return not_plain("a source has cells of another size");
    }
    let is_between = |shift: f64| (shift - shift.round()).abs() > 0.01;
    let method = source.attribute("resampling").unwrap_or("nearest").to_lowercase();
    if !method.starts_with("near") && (0..2).any(|axis| is_between(from[axis] - to[axis])) {
        return not_plain(&format!("it resamples a source by the method {method:?}"));
    }
    Ok([0, 1].map(|axis| Span::new(from[axis], to[axis], to[axis + 2])))
}

fn rule(source: &Node, takes_mask: bool) -> Result<Rule> {
    if source.name == "SimpleSource" {
        return Ok(Rule { takes_mask, ..Rule::default() });
    }
    let stated = |name: &str| source.value(name).map(|text| number(name, text)).transpose();
    let constant =
        match [stated("ScaleRatio")?.unwrap_or(1.0), stated("ScaleOffset")?.unwrap_or(0.0)] {
            [1.0, 0.0] => None,
            [0.0, offset] => Some(offset),
            _ => return not_plain("it scales the values of a source"),
        };
    let nodata = stated("NODATA")?;
    let uses_mask = source.value("UseMaskBand").map(str::to_lowercase);
    let skips_voids = nodata.is_none()
        && uses_mask.is_some_and(|word| !["false", "no", "off", "0"].contains(&&*word));
    Ok(Rule { takes_mask, skips_voids, nodata, constant })
}

fn numbers(band: &Node) -> Result<Numbers> {
    let whole = |least: i64, greatest: u64| Numbers::Whole([least as f64, greatest as f64]);
    Ok(match band.attribute("dataType").unwrap_or("Byte").to_lowercase().as_str() {
        // GDAL had no other name for signed bytes before version 3.7.
        "byte"
            if band
                .all("Metadata")
                .flat_map(|list| &list.children)
                .any(|item| item.text() == "SIGNEDBYTE") =>
        {
            whole(-128, 127)
        }
        "byte" | "uint8" => whole(0, 255),
        "int8" => whole(-128, 127),
        "uint16" => whole(0, u16::MAX.into()),
        "int16" => whole(i16::MIN.into(), i16::MAX as u64),
        "uint32" => whole(0, u32::MAX.into()),
        "int32" => whole(i32::MIN.into(), i32::MAX as u64),
        "uint64" => whole(0, u64::MAX),
        "int64" => whole(i64::MIN, i64::MAX as u64),
        "float32" => Numbers::Single,
        "float64" => Numbers::Double,
        other => return not_plain(&format!("its numbers are of the type {other:?}")),
    })
}

fn check_class(node: &Node) -> Result<()> {
    match node.attribute("subClass") {
        None | Some("VRTSourcedRasterBand") => Ok(()),
        Some(class) => not_plain(&format!("it is a {class}")),
    }
}

/// One VRT while it is read.
struct Reader<'a> {
    file: &'a Source,
    size: [usize; 2],
    sources: &'a mut Sources,
}

impl Reader<'_> {
    fn patch(&mut self, source: &Node) -> Result<Patch> {
        if !["SimpleSource", "ComplexSource"].contains(&source.name.as_str()) {
            return not_plain(&format!("it has a {}", source.name));
        }
        if let Some(odd) = source.children.iter().find(|node| !KNOWN.contains(&&*node.name)) {
            return not_plain(&format!("it has a {}", odd.name));
        }
        let named = source.value("SourceBand").unwrap_or("1");
        let of_mask = named.strip_prefix("mask").map(|rest| rest.strip_prefix(',').unwrap_or("1"));
        let Some(band) = of_mask.unwrap_or(named).parse().ok().filter(|&band| band > 0) else {
            bail!(Input, "a source of the VRT names the band {named:?}");
        };
        let Some(name) = source.child("SourceFilename") else {
            bail!(Input, "a source of the VRT names no file");
        };
        Ok(Patch {
            spans: spans(source, self.size)?,
            rule: rule(source, of_mask.is_some())?,
            input: self.sources.input(self.file, name, band)?,
        })
    }

    fn band(&mut self, band: &Node) -> Result<Patchwork> {
        check_class(band)?;
        let sources = band.children.iter().filter(|child| child.name.ends_with("Source"));
        let patches = sources.map(|source| self.patch(source)).collect::<Result<_>>()?;
        Ok(Patchwork { patches, numbers: numbers(band)? })
    }

    /// The band with this number, from 1.
    fn tile(&mut self, root: &Node, number: usize) -> Result<Tile> {
        let bands: Vec<&Node> = root.all("VRTRasterBand").collect();
        let Some(band) = bands.get(number - 1) else {
            bail!(Input, "the VRT has no band {number}")
        };
        let heights = self.band(band)?;
        // `gdalbuildvrt` drops the unit of its sources, so the first that opens gives it.
        let mut inputs = heights.patches.iter().map(|patch| Input::force(&patch.input));
        let unit = inputs.find_map(|tile| tile.as_ref().ok()).and_then(|tile| tile.unit);
        let single = heights.numbers == Numbers::Single;
        let mut tile = Tile { unit, ..Tile::new(&self.file.name(), self.size, NOWHERE, heights) };
        tile.encoding.single = single;
        sidecars::describe(&mut tile, root, Some(band))?;
        let own = [band, root].into_iter().find_map(|node| node.child("MaskBand"));
        let alpha = bands.get(1).copied().filter(|last| last.value("ColorInterp") == Some("Alpha"));
        match own.and_then(|mask| mask.child("VRTRasterBand")).or(alpha.filter(|_| number == 1)) {
            Some(mask) => tile.blocks = Arc::new(Masked::new(tile.blocks, self.band(mask)?)),
            None if bands.len() > 1 => tile.warnings.push(super::SEVERAL_BANDS.into()),
            None => {}
        }
        Ok(tile)
    }
}

fn read(file: &Source, band: usize, sources: &mut Sources) -> Result<Tile> {
    sources.within(file, |sources| {
        let root = Node::parse(&sidecars::read(file)?)?;
        check_class(&root)?;
        let cells = |key: &str| {
            let count = root.attribute(key).and_then(|text| text.parse::<u32>().ok());
            count.map(|count| count as usize).ok_or_else(|| fault!(Input, "the VRT has no {key}"))
        };
        let size = [cells("rasterXSize")?, cells("rasterYSize")?];
        Reader { file, size, sources }.tile(&root, band)
    })
}

pub(super) fn open(file: &Source, band: usize) -> Result<Tile> {
    read(file, band, &mut Sources::default())
}
