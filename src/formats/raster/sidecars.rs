//! The files beside a raster: `.prj`, a world file, `.msk`, and GDAL's `.aux.xml`. As in GDAL, the
//! last overrides what the raster itself says.

use super::arcinfo;
use super::band::{self, Band};
use crate::dem::{ReadOptions, Tile};
use crate::error::{Result, fault};
use crate::formats::source::Source;
use crate::formats::xml::Node;
use crate::formats::{contained, text};

/// The geotransform of a raster that does not say where it lies.
pub(super) const NOWHERE: [f64; 6] = [0.0; 6];

pub(super) fn read(source: &Source) -> Result<String> {
    Ok(text::decode(&source.bytes()?, &ReadOptions::new(), &mut Vec::new())?.into_owned())
}

pub(super) fn number(name: &str, text: &str) -> Result<f64> {
    text.trim().parse().map_err(|_| fault!(Input, "its {name} {text:?} is not a number"))
}

fn six<'a>(words: impl Iterator<Item = &'a str>) -> Result<[f64; 6]> {
    let numbers = words.filter(|word| !word.is_empty()).map(|word| number("geotransform", word));
    numbers
        .collect::<Result<Vec<_>>>()?
        .try_into()
        .map_err(|_| fault!(Input, "its geotransform has not six numbers"))
}

/// Takes over what GDAL's XML says of a dataset and of one `band`, in a VRT or an `.aux.xml`.
pub(super) fn describe(tile: &mut Tile, dataset: &Node, band: Option<&Node>) -> Result<()> {
    if let Some(crs) = dataset.value("SRS").filter(|crs| !crs.is_empty()) {
        tile.crs = Ok(Some(crs.into()));
    }
    if let Some(text) = dataset.value("GeoTransform") {
        tile.transform = six(text.split([',', ' ', '\n', '\t']))?;
    }
    let Some(band) = band else { return Ok(()) };
    let stated = |name: &str| band.value(name).map(|text| number(name, text)).transpose();
    let encoding = &mut tile.encoding;
    encoding.nodata = stated("NoDataValue")?.or(encoding.nodata);
    encoding.scale = stated("Scale")?.unwrap_or(encoding.scale);
    encoding.offset = stated("Offset")?.unwrap_or(encoding.offset);
    if let Some(name) = band.value("UnitType") {
        tile.name_unit(name);
    }
    Ok(())
}

fn auxiliary(tile: &mut Tile, file: &Source, band: usize) -> Result<()> {
    let root = Node::parse(&read(file)?)?;
    let number = band.to_string();
    let own = root.all("PAMRasterBand").find(|band| band.attribute("band") == Some(&number));
    if let Some(crs) = esri_crs(&root) {
        tile.crs = Ok(Some(crs.into()));
    }
    describe(tile, &root, own)
}

/// The CRS that ArcGIS has left in an `.aux.xml`.
fn esri_crs(root: &Node) -> Option<&str> {
    let mut holders = root.all("Metadata").chain([root]);
    holders.find_map(|node| node.child("GeodataXform"))?.child("SpatialReference")?.value("WKT")
}

/// A world file has a number on each line, and gives the centre of the first cell.
fn world(tile: &mut Tile, file: &Source) -> Result<()> {
    let text = read(file)?.replace(',', ".");
    let [a, d, b, e, x, y] = six(text.split_whitespace().take(6))?;
    tile.transform = [x - (a + b) / 2.0, a, b, y - (d + e) / 2.0, d, e];
    Ok(())
}

fn projection(tile: &mut Tile, file: &Source) -> Result<()> {
    match read(file) {
        Ok(text) if text.trim().is_empty() => {}
        Ok(text) if arcinfo::recognises(&text) => arcinfo::apply(tile, &text),
        text => tile.crs = text.map(Some),
    }
    Ok(())
}

fn mask(tile: &mut Tile, file: &Source) -> Result<()> {
    let mask = contained("TIFF", || Band::new(&band::open(file)?, 0, 0))?;
    band::apply_mask(tile, mask)
}

/// Runs `take` on a sidecar if there is one, and names that in an error.
fn with(file: Option<Source>, take: impl FnOnce(&Source) -> Result<()>) -> Result<()> {
    let Some(file) = file else { return Ok(()) };
    take(&file).map_err(|error| error.in_file(&file.name()))
}

/// `tile` is the `band` with this number, from 1, of `source`.
pub(super) fn apply(source: &Source, band: usize, mut tile: Tile) -> Result<Tile> {
    if tile.transform == NOWHERE {
        let extensions = ["tfw", "tifw", "tiffw", "wld"];
        let file = extensions.iter().find_map(|extension| source.with_extension(extension));
        with(file, |file| world(&mut tile, file))?;
    }
    if tile.crs == Ok(None) {
        with(source.with_extension("prj"), |file| projection(&mut tile, file))?;
    }
    with(source.with_suffix(".msk"), |file| mask(&mut tile, file))?;
    with(source.with_suffix(".aux.xml"), |file| auxiliary(&mut tile, file, band))?;
    Ok(tile)
}
