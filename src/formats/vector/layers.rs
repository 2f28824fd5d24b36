//! Files with layers, and archives: finds the one layer or file that is meant.

use super::layer::{Layer, Payload, Shape};
use super::{geopackage, shapefile};
use crate::dem::ReadOptions;
use crate::error::{Result, bail};
use crate::formats::contained;
use crate::formats::source::Source;

/// The extensions of the text files that an archive may hold.
const TEXTS: [&str; 9] = ["kml", "gpx", "geojson", "json", "csv", "tsv", "xyz", "terrain", "txt"];

fn text(source: Source) -> Layer {
    let name = source.path().file_stem().unwrap_or_default().to_string_lossy().into();
    Layer { name, shape: None, read: Box::new(move |_, _| source.bytes().map(Payload::Text)) }
}

/// Whether a KML file only links to others, as GDAL's `doc.kml` does.
fn is_index(file: &Source) -> bool {
    let has = |bytes: &[u8], word: &[u8]| bytes.windows(word.len()).any(|part| part == word);
    file.bytes().is_ok_and(|bytes| has(&bytes, b"NetworkLink") && !has(&bytes, b"Placemark"))
}

/// The files of an archive that may be meant. Notes, and the parts of a KMZ, come with others.
fn candidates(mut files: Vec<Source>) -> Vec<Source> {
    let rank = |file: &Source| match file.extension().as_str() {
        "kml" if file.path() == std::path::Path::new("doc.kml") => {
            if is_index(file) {
                4
            } else {
                0
            }
        }
        "shp" | "gpkg" | "kml" | "gpx" | "geojson" => 1,
        "txt" | "json" => 3,
        other if TEXTS.contains(&other) => 2,
        _ => 4,
    };
    let best = files.iter().map(rank).min().unwrap_or(0);
    let alone = files.len() == 1;
    files.retain(|file| alone || (rank(file) == best && best < 4));
    files
}

fn layers(source: Source) -> Result<Vec<Layer>> {
    if let Some(files) = source.unpack()? {
        let files = candidates(files);
        if files.is_empty() {
            bail!(
                Unsupported,
                "this zip archive holds no KML, shapefile, GeoPackage, GeoJSON, GPX or table; save a workbook as CSV, and give a raster as --dem"
            );
        }
        return Ok(files
            .into_iter()
            .map(layers)
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .flatten()
            .collect());
    }
    let head = source.head(16)?;
    if head.starts_with(b"SQLite format 3") {
        contained("GeoPackage", || geopackage::layers(&source))
    } else if head.starts_with(b"\0\0\x27\x0a") {
        Ok(vec![shapefile::layer(source)?])
    } else {
        Ok(vec![text(source)])
    }
}

/// Whether `bytes` are an archive or a file with layers.
pub(crate) fn is_container(bytes: &[u8]) -> bool {
    [&b"PK\x03\x04"[..], b"PK\x05\x06", b"\x1f\x8b", b"SQLite format 3", b"\0\0\x27\x0a"]
        .iter()
        .any(|magic| bytes.starts_with(magic))
}

/// The layer of `source` that holds `shape`, or that the options name among several.
pub(crate) fn read(
    source: Source,
    shape: Shape,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Payload> {
    let mut all = layers(source)?;
    let names = |layers: &[Layer]| {
        layers.iter().map(|layer| format!("{:?}", layer.name)).collect::<Vec<_>>().join(", ")
    };
    let (listed, noun) = (names(&all), ["lines", "points", "polygons"][shape as usize]);
    let named = |layer: &Layer| {
        options.layers.iter().any(|name| name.to_lowercase() == layer.name.to_lowercase())
    };
    all.retain(|layer| layer.shape.is_none_or(|own| own == shape));
    if all.iter().any(named) {
        all.retain(named);
    } else if shape == Shape::Lines && !options.layers.is_empty() && all.len() == 1 {
        warnings.push(format!(
            "none of the layers {:?} has lines here, so {} was read",
            options.layers,
            names(&all)
        ));
    }
    match all.len() {
        0 => bail!(Input, "it has no layer of {noun}; its layers are: {listed}"),
        1 => (all.remove(0).read)(options, warnings),
        _ => bail!(
            Input,
            "it has several layers that may hold the {noun}: choose one of {} with --layer",
            names(&all)
        ),
    }
}
