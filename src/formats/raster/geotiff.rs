//! GeoTIFF and Cloud Optimized GeoTIFF: the first band of the first image.

use super::band::{self, Band, Masked, damaged};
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

/// The text of the first band's item with this `role` in GDAL's metadata.
fn item<'a>(metadata: &'a Node, role: &str) -> Option<&'a str> {
    let own = |item: &&Node| {
        item.attribute("role") == Some(role) && item.attribute("sample") == Some("0")
    };
    metadata.all("Item").find(own).map(Node::text)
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
    metadata: &Node,
    single: bool,
) -> Result<Encoding> {
    let number = |name: &str, text: Option<&str>| {
        text.map(|text| {
            text.parse::<f64>().map_err(|_| damaged(format_args!("its {name} is {text:?}")))
        })
        .transpose()
    };
    let [scale, offset] = match (
        number("scale", item(metadata, "scale"))?,
        number("offset", item(metadata, "offset"))?,
    ) {
        (None, None) => vertical_scale(image, keys),
        (scale, offset) => [scale.unwrap_or(1.0), offset.unwrap_or(0.0)],
    };
    Ok(Encoding { nodata: number("nodata", text(image, GDAL_NODATA))?, scale, offset, single })
}

/// The mask inside the file, or its alpha band.
fn mask(file: &Arc<TiffFile>, image: &Ifd) -> Result<Option<Band>> {
    let is_mask =
        |other: &Ifd| other.tag(SUBFILE_TYPE).and_then(|tag| tag.value.as_u32()) == Some(MASK);
    let alpha = image.samples_per_pixel() == 2
        && image
            .tag(EXTRA_SAMPLES)
            .and_then(|tag| tag.value.as_u16())
            .is_some_and(|extra| extra != 0);
    let place =
        file.ifds().iter().position(is_mask).map(|index| (index, 0)).or(alpha.then_some((0, 1)));
    place.map(|(index, band)| Band::new(file, index, band)).transpose()
}

pub(super) fn open(source: &Source) -> Result<Tile> {
    let file = band::open(source)?;
    let (mut band, image) = (Band::new(&file, 0, 0)?, file.ifd(0).map_err(damaged)?);
    let (keys, metadata) = (
        keys(image)?,
        text(image, GDAL_METADATA).map(Node::parse).transpose()?.unwrap_or_default(),
    );
    let encoding = encoding(image, &keys, &metadata, band.single)?;
    band.blank = if encoding.nodata.is_some() { f64::NAN } else { 0.0 };
    let transform = transform(image, &keys).unwrap_or(sidecars::NOWHERE);
    let mut tile = Tile {
        crs: geokeys::crs(&keys),
        encoding,
        ..Tile::new(&source.name(), band.size, transform, band)
    };
    geokeys::read_vertical(&keys, &mut tile);
    item(&metadata, "unittype").into_iter().for_each(|name| tile.name_unit(name));
    match mask(&file, image)? {
        Some(mask) => tile.blocks = Arc::new(Masked::new(tile.blocks, tile.size, mask)?),
        None if image.samples_per_pixel() > 1 => {
            tile.warnings.push("it has several bands, and the first was used".into())
        }
        None => {}
    }
    Ok(tile)
}
