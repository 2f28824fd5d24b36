//! The nodes and ways in the JSON of OpenStreetMap's Overpass API, which GDAL cannot convert.

use crate::earth::{LineCrs, WGS84};
use crate::error::{Result, bail, fault};
use crate::formats::collection::Collection;
use crate::formats::feature::{Attributes, Feature, Geometry, line};
use serde_json::Value;
use std::collections::HashMap;

/// As GDAL calls them.
const LAYERS: [&str; 3] = ["points", "lines", "multipolygons"];

/// The keys that make a closed way a polygon in GDAL.
const AREAS: [&str; 16] = [
    "aeroway",
    "amenity",
    "boundary",
    "building",
    "craft",
    "geological",
    "historic",
    "landuse",
    "leisure",
    "military",
    "natural",
    "office",
    "place",
    "shop",
    "sport",
    "tourism",
];

pub(in crate::formats) fn is_answer(values: &[Value]) -> bool {
    matches!(values, [only] if only["elements"].is_array() && only["type"].is_null())
}

fn position(node: &Value) -> Option<[f64; 2]> {
    Some([node["lon"].as_f64()?, node["lat"].as_f64()?])
}

fn is_area(tags: &Value) -> bool {
    match tags["area"].as_str() {
        Some("yes") => true,
        Some("no") => false,
        _ => AREAS.iter().any(|key| tags[key].is_string()) || tags["highway"] == "platform",
    }
}

/// A way has its own geometry, or refers to `nodes`.
fn way(element: &Value, nodes: &HashMap<i64, [f64; 2]>) -> Result<Geometry> {
    let path: Option<Vec<_>> = match (element["geometry"].as_array(), element["nodes"].as_array()) {
        (Some(own), _) => own.iter().map(position).collect(),
        (None, Some(ids)) => ids.iter().map(|id| nodes.get(&id.as_i64()?).copied()).collect(),
        (None, None) => None,
    };
    let path = path.ok_or_else(|| {
        fault!(
            Input,
            "the OpenStreetMap way lacks some of its nodes: end the query with `out geom;`"
        )
    })?;
    let mut geometry = Geometry::default();
    if path.len() > 3 && path.first() == path.last() && is_area(&element["tags"]) {
        geometry.add_polygon(vec![path]);
    } else {
        geometry.add_line(line(path.into_iter().map(|xy| (xy, None))));
    }
    Ok(geometry)
}

/// `None` for a node that only gives a way its shape.
fn geometry(element: &Value, nodes: &HashMap<i64, [f64; 2]>) -> Option<Result<Geometry>> {
    // `out center;` gives a point for a way or a relation.
    let point = position(element).or(position(&element["center"]));
    let has_path = element["geometry"].is_array();
    match point {
        Some(xy) if !has_path => element["tags"].is_object().then(|| {
            let mut geometry = Geometry::default();
            geometry.add_point(xy);
            Ok(geometry)
        }),
        _ => (element["type"] == "way").then(|| way(element, nodes)),
    }
}

fn layer(geometry: &Result<Geometry>) -> usize {
    match geometry {
        Ok(geometry) if !geometry.points.is_empty() => 0,
        Ok(geometry) if !geometry.polygons.is_empty() => 2,
        _ => 1,
    }
}

pub(in crate::formats) fn read(values: &[Value], warnings: &mut Vec<String>) -> Result<Collection> {
    if let Some(remark) = values[0]["remark"].as_str().filter(|text| text.contains("error")) {
        bail!(Input, "this OpenStreetMap download is incomplete: Overpass says {remark:?}");
    }
    let elements = values[0]["elements"].as_array().map_or(&[][..], Vec::as_slice);
    let nodes =
        elements.iter().filter_map(|node| node["id"].as_i64().zip(position(node))).collect();
    let mut collection = Collection::new(LineCrs::Named(WGS84.into()));
    collection.noun = "element";
    collection.layers = LAYERS.map(Into::into).into();
    let mut relations = 0;
    for (index, element) in elements.iter().enumerate() {
        let Some(geometry) = geometry(element, &nodes) else {
            relations += usize::from(element["type"] == "relation");
            continue;
        };
        let mut attributes: Attributes = element["tags"].as_object().cloned().unwrap_or_default();
        attributes.insert("osm_id".into(), element["id"].clone());
        let layer = Some(layer(&geometry));
        let mut feature = Feature { layer, ..Feature::new(index, attributes, geometry) };
        feature.fid = element["id"].as_i64().unwrap_or(feature.fid);
        collection.features.push(feature);
    }
    if relations > 0 {
        let advice = "for those, download OpenStreetMap XML, and convert it with ogr2ogr";
        if collection.features.is_empty() {
            bail!(Unsupported, "it holds only relations, which are not read; {advice}");
        }
        warnings.push(format!("its {relations} relations were not read; {advice}"));
    }
    Ok(collection)
}
