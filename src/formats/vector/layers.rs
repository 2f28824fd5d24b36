//! Files with layers, and archives: finds the one layer or file that is meant.

use super::layer::{Layer, Payload};
use super::{foreign, geopackage, shapefile};
use crate::dem::ReadOptions;
use crate::error::{Result, bail};
use crate::formats::choice::{Choice, listed, no_layer, same_name};
use crate::formats::contained;
use crate::formats::feature::Shape;
use crate::formats::source::Source;

/// The extensions of the text files that an archive may hold.
const TEXTS: [&str; 9] = ["kml", "gpx", "geojson", "json", "csv", "tsv", "xyz", "terrain", "txt"];

/// Main layers, and the by-products that come with each: in tguard's plans, and in what GDAL makes
/// of OpenStreetMap, whose relations repeat its ways.
const FAMILIES: [(&str, &[&str]); 3] = [
    ("guards", &["served", "unseen", "alternatives", "unknown", "witnesses"]),
    ("relays", &["stations", "links"]),
    ("lines", &["multilinestrings", "other_relations"]),
];

fn text(source: Source) -> Layer {
    let name = source.path().file_stem().unwrap_or_default().to_string_lossy().into();
    Layer { name, shape: None, is_text: true, read: Box::new(|_, _| Ok(Payload::Text(source))) }
}

/// Whether a KML file only links to others, as GDAL's `doc.kml` does.
fn is_index(file: &Source) -> bool {
    let has = |bytes: &[u8], word: &[u8]| bytes.windows(word.len()).any(|part| part == word);
    file.bytes().is_ok_and(|bytes| has(&bytes, b"NetworkLink") && !has(&bytes, b"Placemark"))
}

/// The files of an archive that may be meant. Notes, and the parts of a KMZ, come with others.
fn candidates(mut files: Vec<Source>) -> Vec<Source> {
    let is_main = |file: &Source| file.path() == std::path::Path::new("doc.kml");
    let rank = |file: &Source| match file.extension().as_str() {
        "kml" if is_main(file) && is_index(file) => 4,
        "kml" if is_main(file) => 0,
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

pub(in crate::formats) fn of(source: Source) -> Result<Vec<Layer>> {
    if let Some(files) = source.unpack()? {
        foreign::check_archive(&source, &files)?;
        let files = candidates(files);
        if files.is_empty() {
            bail!(
                Unsupported,
                "this zip archive holds no KML, shapefile, GeoPackage, GeoJSON, GPX or table; save a workbook as CSV, and give a raster as --dem"
            );
        }
        let mut layers = Vec::new();
        for file in files {
            layers.append(&mut of(file)?);
        }
        return Ok(layers);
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

/// The names of the layers that only come with another among `all`.
fn by_products(all: &[Layer]) -> Vec<&'static str> {
    let families = FAMILIES.iter().filter(|(main, _)| all.iter().any(|layer| layer.name == *main));
    families.flat_map(|(_, others)| *others).copied().collect()
}

/// Leaves out the layers with these `names`, unless they are all that there is.
fn pass_over(all: &mut Vec<Layer>, names: &[&str]) {
    let is_by_product = |layer: &Layer| names.contains(&layer.name.as_str());
    if !all.iter().all(is_by_product) {
        all.retain(|layer| !is_by_product(layer));
    }
}

/// The layer called `name`. A file of text alone is passed on, since it may have layers of its own.
fn by_name(mut all: Vec<Layer>, name: &str, shape: Option<Shape>) -> Result<Layer> {
    if matches!(&all[..], [only] if only.is_text) {
        return Ok(all.remove(0));
    }
    let named = (0..all.len()).filter(|&index| same_name(&all[index].name, name));
    let fit = |&index: &usize| (all[index].name != name, !all[index].may_hold(shape));
    let best = named.clone().map(|index| fit(&index)).min();
    match named.filter(|index| Some(fit(index)) == best).collect::<Vec<_>>()[..] {
        [] => Err(no_layer(name, all.iter().map(|layer| &layer.name))),
        [index] => Ok(all.remove(index)),
        _ => bail!(Input, "it has several layers called {name:?}: unpack it, and give one file"),
    }
}

/// The one of `all` that is named, or else that holds `shape`, or else that the file is about.
pub(in crate::formats) fn choose(
    mut all: Vec<Layer>,
    shape: Option<Shape>,
    choice: &Choice,
    options: &ReadOptions,
    warnings: &mut Vec<String>,
) -> Result<Layer> {
    if let Some(name) = &choice.layer {
        return by_name(all, name, shape);
    }
    let names = |layers: &[Layer]| listed(layers.iter().map(|layer| &layer.name));
    let named = |layer: &Layer| options.layers.iter().any(|name| same_name(name, &layer.name));
    let offered = names(&all);
    let by_products = by_products(&all);
    all.retain(|layer| layer.may_hold(shape));
    let is_named = all.iter().any(named);
    if is_named {
        all.retain(named);
    }
    pass_over(&mut all, &by_products);
    let held = |&shape: &Shape| all.iter().any(|layer| layer.may_hold(Some(shape)));
    let shape = shape.or(Shape::ALL.into_iter().find(held)).unwrap_or(Shape::Lines);
    all.retain(|layer| layer.may_hold(Some(shape)));
    match all.len() {
        0 => bail!(Input, "it has no layer of {}; its layers are: {offered}", shape.noun()),
        1 => {}
        _ => bail!(
            Input,
            "it has several layers that may hold the {}: choose one of {} with --layer, or as FILE|layername=NAME",
            shape.noun(),
            names(&all)
        ),
    }
    if shape == Shape::Lines && !options.layers.is_empty() && !is_named && !all[0].is_text {
        warnings.push(format!(
            "none of the layers {:?} has lines here, so {} was read",
            options.layers,
            names(&all)
        ));
    }
    Ok(all.remove(0))
}
