//! The files beside a raster: `.prj`, a world file, `.msk`, and GDAL's `.aux.xml`. As in GDAL, the
//! last overrides what the raster itself says.

use super::band::{self, Band, Masked};
use crate::dem::{ReadOptions, Tile};
use crate::error::{Result, bail, fault};
use crate::formats::source::Source;
use crate::formats::xml::Node;
use crate::formats::{contained, text};
use std::sync::Arc;

/// The geotransform of a raster that does not say where it lies.
pub(super) const NOWHERE: [f64; 6] = [0.0; 6];

pub(super) fn read(source: &Source) -> Result<String> {
    Ok(text::decode(&source.bytes()?, &ReadOptions::new(), &mut Vec::new())?.into_owned())
}

pub(super) fn number(name: &str, text: &str) -> Result<f64> {
    text.trim().parse().map_err(|_| fault!(Input, "its {name} {text:?} is not a number"))
}

fn six(text: &str) -> Result<[f64; 6]> {
    let numbers = text
        .split([',', ' ', '\n', '\t'])
        .filter(|word| !word.is_empty())
        .map(|word| number("geotransform", word));
    numbers
        .collect::<Result<Vec<_>>>()?
        .try_into()
        .map_err(|_| fault!(Input, "its geotransform has not six numbers"))
}

/// Takes over what GDAL's XML says of a dataset and of its first `band`, in a VRT or an `.aux.xml`.
pub(super) fn describe(tile: &mut Tile, dataset: &Node, band: Option<&Node>) -> Result<()> {
    if let Some(crs) = dataset.value("SRS").filter(|crs| !crs.is_empty()) {
        tile.crs = Ok(Some(crs.into()));
    }
    tile.transform = dataset.value("GeoTransform").map_or(Ok(tile.transform), six)?;
    let Some(band) = band else { return Ok(()) };
    let stated = |name: &str| band.value(name).map(|text| number(name, text)).transpose();
    let encoding = &mut tile.encoding;
    encoding.nodata = stated("NoDataValue")?.or(encoding.nodata);
    (encoding.scale, encoding.offset) =
        (stated("Scale")?.unwrap_or(encoding.scale), stated("Offset")?.unwrap_or(encoding.offset));
    band.value("UnitType").into_iter().for_each(|name| tile.name_unit(name));
    Ok(())
}

fn auxiliary(tile: &mut Tile, file: &Source) -> Result<()> {
    let root = Node::parse(&read(file)?)?;
    describe(
        tile,
        &root,
        root.all("PAMRasterBand").find(|band| band.attribute("band") == Some("1")),
    )
}

/// A world file gives the centre of the first cell.
fn world(tile: &mut Tile, file: &Source) -> Result<()> {
    let [a, d, b, e, x, y] = six(&read(file)?)?;
    tile.transform = [x - (a + b) / 2.0, a, b, y - (d + e) / 2.0, d, e];
    Ok(())
}

fn projection(tile: &mut Tile, file: &Source) -> Result<()> {
    tile.crs = read(file).map(Some);
    Ok(())
}

fn mask(tile: &mut Tile, file: &Source) -> Result<()> {
    let mask = contained("TIFF", || Band::new(&band::open(file)?, 0, 0))?;
    tile.blocks = Arc::new(Masked::new(tile.blocks.clone(), tile.size, mask)?);
    Ok(())
}

type Take = fn(&mut Tile, &Source) -> Result<()>;

pub(super) fn apply(source: &Source, mut tile: Tile) -> Result<Tile> {
    let world_file =
        || ["tfw", "tifw", "wld"].iter().find_map(|extension| source.with_extension(extension));
    let files: [(_, Take); 4] = [
        ((tile.crs == Ok(None)).then(|| source.with_extension("prj")).flatten(), projection),
        ((tile.transform == NOWHERE).then(world_file).flatten(), world),
        (source.with_suffix(".msk"), mask),
        (source.with_suffix(".aux.xml"), auxiliary),
    ];
    for (file, take) in files {
        file.iter().try_for_each(|file| {
            take(&mut tile, file).map_err(|error| error.in_file(&file.name()))
        })?;
    }
    if tile.transform == NOWHERE {
        bail!(
            Unsupported,
            "it has no geotransform, and no world file; if it has control points, convert it with `gdalwarp INPUT dem.tif`"
        );
    }
    Ok(tile)
}
