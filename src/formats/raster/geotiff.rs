//! GeoTIFF and Cloud Optimized GeoTIFF: one band of the first image.

use super::band::{self, Band, damaged};
use super::{geokeys, sidecars};
use crate::dem::{Encoding, Tile};
use crate::error::Result;
use crate::formats::source::Source;
use crate::formats::xml::Node;
use geotiff_core::geokeys::GeoKeyDirectory;
use std::sync::Arc;
use tiff_reader::{Ifd, TiffFile};

const SUBFILE_TYPE: u16 = 254;
/// Its value for a mask that is no overview.
const MASK: u32 = 4;
const EXTRA_SAMPLES: u16 = 338;
const PIXEL_SCALE: u16 = 33550;
const TIE_POINTS: u16 = 33922;
const MATRIX: u16 = 34264;
const GEO_KEYS: [u16; 3] = [34735, 34736, 34737];
const GDAL_METADATA: u16 = 42112;
const GDAL_NODATA: u16 = 42113;

fn numbers(image: &Ifd, tag: u16) -> Vec<f64> {
    image.tag(tag).and_then(|tag| tag.value.as_f64_vec()).unwrap_or_default()
}

fn text(image: &Ifd, tag: u16) -> Option<&str> {
    image.tag(tag).and_then(|tag| tag.value.as_str()).map(|text| text.trim_matches(['\0', ' ']))
}

fn keys(image: &Ifd) -> Result<GeoKeyDirectory> {
    let [directory, doubles, texts] = GEO_KEYS;
    let Some(directory) = image.tag(directory).and_then(|tag| tag.value.as_u16_slice()) else {
        return Ok(GeoKeyDirectory::new());
    };
    let texts = image.tag(texts).and_then(|tag| tag.value.as_str()).unwrap_or_default();
    GeoKeyDirectory::parse(directory, &numbers(image, doubles), texts)
        .ok_or_else(|| damaged("its GeoTIFF keys cannot be read"))
}

fn transform(image: &Ifd, keys: &GeoKeyDirectory) -> Option<[f64; 6]> {
    let [ties, scale, matrix] = [TIE_POINTS, PIXEL_SCALE, MATRIX].map(|tag| numbers(image, tag));
    let mut t = match (&ties[..], &scale[..], &matrix[..]) {
        ([column, row, _, x, y, ..], [dx, dy, ..], _) => {
            [x - column * dx, *dx, 0.0, y + row * dy.abs(), 0.0, -dy.abs()]
        }
        (.., [a, b, _, x, c, d, _, y, ..]) => [*x, *a, *b, *y, *c, *d],
        _ => return None,
    };
    if geokeys::pixel_is_point(keys) {
        (t[0], t[3]) = (t[0] - (t[1] + t[2]) / 2.0, t[3] - (t[4] + t[5]) / 2.0);
    }
    Some(t)
}

/// The text with this `role` among a band's `items` in GDAL's metadata.
fn item<'a>(items: &[&'a Node], role: &str) -> Option<&'a str> {
    items.iter().find(|item| item.attribute("role") == Some(role)).map(|item| item.text())
}

/// Under a vertical CRS, the tie point and the pixel scale have a third axis: that of the heights.
fn vertical_scale(image: &Ifd, keys: &GeoKeyDirectory) -> [f64; 2] {
    match (&numbers(image, TIE_POINTS)[..], &numbers(image, PIXEL_SCALE)[..]) {
        ([_, _, stored, _, _, z, ..], [_, _, scale, ..])
            if geokeys::has_vertical(keys) && *scale != 0.0 =>
        {
            [*scale, z - stored * scale]
        }
        _ => [1.0, 0.0],
    }
}

fn encoding(
    image: &Ifd,
    keys: &GeoKeyDirectory,
    items: &[&Node],
    single: bool,
) -> Result<Encoding> {
    let number = |name: &str, text: Option<&str>| {
        text.map(|text| {
            text.parse::<f64>().map_err(|_| damaged(format_args!("its {name} is {text:?}")))
        })
        .transpose()
    };
    let [scale, offset] =
        match (number("scale", item(items, "scale"))?, number("offset", item(items, "offset"))?) {
            (None, None) => vertical_scale(image, keys),
            (scale, offset) => [scale.unwrap_or(1.0), offset.unwrap_or(0.0)],
        };
    Ok(Encoding { nodata: number("nodata", text(image, GDAL_NODATA))?, scale, offset, single })
}

/// The mask inside the file, or the alpha band of its first `band`.
fn mask(file: &Arc<TiffFile>, image: &Ifd, band: usize) -> Result<Option<Band>> {
    let is_mask =
        |other: &Ifd| other.tag(SUBFILE_TYPE).and_then(|tag| tag.value.as_u32()) == Some(MASK);
    if let Some(index) = file.ifds().iter().position(is_mask) {
        return Band::new(file, index, 0).map(Some);
    }
    let extra = image.tag(EXTRA_SAMPLES).and_then(|tag| tag.value.as_u16());
    if band == 0 && image.samples_per_pixel() == 2 && extra.is_some_and(|kind| kind != 0) {
        return Band::new(file, 0, 1).map(Some);
    }
    Ok(None)
}

/// The band with this `number`, from 1.
pub(super) fn open(source: &Source, number: usize) -> Result<Tile> {
    let file = band::open(source)?;
    let index = number - 1;
    let mut band = Band::new(&file, 0, index)?;
    let image = file.ifd(0).map_err(damaged)?;
    let keys = keys(image)?;
    let metadata = text(image, GDAL_METADATA).map(Node::parse).transpose()?.unwrap_or_default();
    let sample = index.to_string();
    let items: Vec<&Node> =
        metadata.all("Item").filter(|item| item.attribute("sample") == Some(&sample)).collect();
    let encoding = encoding(image, &keys, &items, band.single)?;
    band.blank = if encoding.nodata.is_some() { f64::NAN } else { 0.0 };
    let transform = transform(image, &keys).unwrap_or(sidecars::NOWHERE);
    let mut tile = Tile {
        crs: geokeys::crs(&keys),
        encoding,
        ..Tile::new(&source.name(), band.size, transform, band)
    };
    geokeys::read_vertical(&keys, &mut tile);
    if let Some(name) = item(&items, "unittype") {
        tile.name_unit(name);
    }
    let mask = mask(&file, image, index)?;
    if image.samples_per_pixel() > 1 && !mask.as_ref().is_some_and(Band::is_alpha) {
        tile.warnings.push(super::SEVERAL_BANDS.into());
    }
    if let Some(mask) = mask {
        band::apply_mask(&mut tile, mask)?;
    }
    Ok(tile)
}
