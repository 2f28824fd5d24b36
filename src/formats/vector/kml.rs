//! Reads the lines, tracks, points and polygons of KML.

use crate::earth::{Line, LineCrs, WGS84};
use crate::error::{Result, bail};
use crate::formats::collection::Collection;
use crate::formats::feature::{Altitude, Attributes, Feature, Geometry, line};
use crate::formats::xml::Node;
use serde_json::Value;

/// A longitude and a latitude, and an altitude if there is one.
type Position = ([f64; 2], Option<f64>);

fn position<'a>(numbers: impl Iterator<Item = &'a str>, written: &str) -> Result<Position> {
    match numbers.map(str::parse).collect::<std::result::Result<Vec<f64>, _>>().as_deref() {
        Ok([x, y, rest @ ..]) if rest.len() < 2 => Ok(([*x, *y], rest.first().copied())),
        _ => bail!(
            Input,
            "the position {:?} is not two or three numbers",
            written.chars().take(60).collect::<String>()
        ),
    }
}

/// The positions of a geometry. People put spaces after the commas.
fn coordinates(shape: &Node) -> Result<Vec<Position>> {
    let text = shape.value("coordinates").unwrap_or_default();
    let tight = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    tight
        .split_whitespace()
        .map(|tuple| position(tuple.trim_end_matches(',').split(','), tuple))
        .collect()
}

/// A track's empty position is a time without a place.
fn track(shape: &Node) -> Result<Vec<Position>> {
    let texts = shape.all("coord").map(Node::text).filter(|text| !text.is_empty());
    texts.map(|text| position(text.split_whitespace(), text)).collect()
}

/// Drops heights that are no elevations: those above the ground or the sea floor, and the zeros of a
/// clamped line.
fn with_mode(mut line: Line, mode: &str) -> Line {
    line.z = line.z.filter(|z| match mode {
        "absolute" => true,
        _ if mode.starts_with("relative") => false,
        _ => z.iter().any(|&z| z != 0.0 && !z.is_nan()),
    });
    if line.z.is_some() && mode != "absolute" {
        line.warnings.push("the line is clamped to the ground, but its altitudes were read as elevations; if they are not, give --dem".into());
    }
    line
}

fn add_fields(node: &Node, found: &mut Attributes) {
    for child in &node.children {
        let (name, value) = match (child.name.as_str(), child.attribute("name")) {
            ("Data", Some(name)) => (name, child.value("value").unwrap_or_default()),
            ("SimpleData", Some(name)) => (name, child.text()),
            (name, _) if child.children.is_empty() => (name, child.text()),
            _ => {
                add_fields(child, found);
                continue;
            }
        };
        found.entry(name).or_insert(value.into());
    }
}

/// The description of a placemark or a document, and what is in its `ExtendedData`.
fn attributes(node: &Node) -> Attributes {
    let mut found = Attributes::new();
    for data in node.all("ExtendedData") {
        add_fields(data, &mut found);
    }
    if let Some(text) = node.value("description") {
        found.entry("description").or_insert(text.into());
    }
    found
}

fn altitude(z: Option<f64>, mode: &str) -> Altitude {
    match z.filter(|&z| z != 0.0) {
        Some(height) if mode.starts_with("relative") => Altitude::AboveGround(height),
        Some(_) if mode == "absolute" => Altitude::Absolute,
        _ => Altitude::None,
    }
}

fn rings(polygon: &Node) -> Result<Vec<Vec<[f64; 2]>>> {
    let sides = polygon.all("outerBoundaryIs").chain(polygon.all("innerBoundaryIs"));
    let ring = |ring: &Node| Ok(coordinates(ring)?.into_iter().map(|(xy, _)| xy).collect());
    sides.flat_map(|side| side.all("LinearRing")).map(ring).collect()
}

fn add(geometry: &mut Geometry, shape: &Node, mode: &str) -> Result<()> {
    let mode = shape.value("altitudeMode").unwrap_or(mode);
    match shape.name.as_str() {
        "LineString" | "LinearRing" => {
            geometry.add_line(with_mode(line(coordinates(shape)?.into_iter()), mode))
        }
        "Track" => geometry.add_line(with_mode(line(track(shape)?.into_iter()), mode)),
        "Point" => {
            for (xy, z) in coordinates(shape)? {
                geometry.points.push((xy, altitude(z, mode)));
            }
        }
        "Polygon" => geometry.add_polygon(rings(shape)?),
        "Placemark" | "MultiGeometry" | "MultiTrack" => {
            shape.children.iter().try_for_each(|part| add(geometry, part, mode))?
        }
        _ => {}
    }
    Ok(())
}

fn placemark(index: usize, mark: &Node) -> Feature {
    let mut geometry = Geometry::default();
    let geometry = add(&mut geometry, mark, "").map(|()| geometry);
    Feature::named(index, mark.value("name"), attributes(mark), geometry)
}

/// As in GDAL, each named folder is a layer, without the folders in it. Placemarks count from 1 in
/// each.
fn collect(collection: &mut Collection, folder: &Node) {
    if attributes(folder).contains_key("format_version") {
        collection.results = Some(Value::Null);
    }
    let mut layer = None;
    if let Some(name) = folder.value("name") {
        layer = Some(collection.layers.len());
        collection.layers.push(name.into());
    }
    let mut fid = 0;
    for child in &folder.children {
        match child.name.as_str() {
            // A link is not followed, and counts as an empty feature.
            "Placemark" | "NetworkLink" => {
                fid += 1;
                let feature = placemark(collection.features.len(), child);
                collection.features.push(Feature { layer, fid, ..feature });
            }
            "Document" | "Folder" => collect(collection, child),
            _ => {}
        }
    }
}

pub(in crate::formats) fn read(text: &str) -> Result<Collection> {
    let root = Node::parse(text)?;
    let mut collection = Collection::new(LineCrs::Named(WGS84.into()));
    collection.noun = "placemark";
    collection.fields = vec!["name".into(), "description".into()];
    if root.name == "Placemark" {
        collection.features.push(placemark(0, &root));
    } else {
        collect(&mut collection, &root);
    }
    Ok(collection)
}
