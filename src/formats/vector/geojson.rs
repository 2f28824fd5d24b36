//! Reads GeoJSON in all its wrappings: geometries, features, collections, arrays and sequences.

use super::foreign;
use crate::earth::LineCrs;
use crate::error::{Result, bail, fault};
use crate::formats::collection::Collection;
use crate::formats::feature::{Attributes, Feature, Geometry, line, text_of};
use crate::formats::results::check_json_version;
use geojson::{GeometryValue, Position};
use serde_json::Value;

/// The JSON values of a text: one, or a sequence.
pub(crate) fn values(text: &str) -> Result<Vec<Value>> {
    let records = text
        .split('\x1e')
        .flat_map(|record| serde_json::Deserializer::from_str(record).into_iter());
    records.collect::<serde_json::Result<_>>().map_err(|cause| match cause.to_string() {
        text if text.starts_with("recursion") => {
            fault!(Limit, "JSON may be nested at most {} deep: {text}", crate::limits::NESTING)
        }
        text => fault!(Input, "malformed JSON: {text}"),
    })
}

/// The legacy `crs` member. `null` says that the CRS is unknown.
fn crs(member: &Value) -> Result<LineCrs> {
    let properties = &member["properties"];
    let code = || text_of(&properties["code"]).map(|code| format!("EPSG:{code}"));
    match text_of(&properties["name"]).or_else(code).or_else(|| text_of(member)) {
        Some(name) => Ok(LineCrs::Named(name)),
        None if member.is_null() => Ok(LineCrs::Unknown),
        None => bail!(Unsupported, "the crs member names no CRS: remove it, and give --crs"),
    }
}

/// Cuts every position at a `null` height, which makes that height unknown.
fn trim_nulls(value: &mut Value) {
    match value {
        Value::Array(items) if items.first().is_some_and(Value::is_number) => {
            items.truncate(2 + items.iter().skip(2).take_while(|item| !item.is_null()).count());
        }
        Value::Array(items) => items.iter_mut().for_each(trim_nulls),
        Value::Object(members) => members.values_mut().for_each(trim_nulls),
        _ => {}
    }
}

fn xy(position: &Position) -> Result<[f64; 2]> {
    match position.as_slice() {
        [x, y, ..] => Ok([*x, *y]),
        short => bail!(Input, "the position {short:?} has fewer than two numbers"),
    }
}

fn add_line(geometry: &mut Geometry, positions: &[Position]) -> Result<()> {
    let points = positions.iter().map(|p| Ok((xy(p)?, p.as_slice().get(2).copied())));
    geometry.add_line(line(points.collect::<Result<Vec<_>>>()?.into_iter()));
    Ok(())
}

fn add_polygon(geometry: &mut Geometry, rings: &[Vec<Position>]) -> Result<()> {
    let rings = rings.iter().map(|ring| ring.iter().map(xy).collect());
    geometry.add_polygon(rings.collect::<Result<_>>()?);
    Ok(())
}

fn add(geometry: &mut Geometry, value: GeometryValue) -> Result<()> {
    match value {
        GeometryValue::Point { coordinates } => geometry.add_point(xy(&coordinates)?),
        GeometryValue::MultiPoint { coordinates } => {
            for position in &coordinates {
                geometry.add_point(xy(position)?);
            }
        }
        GeometryValue::LineString { coordinates } => add_line(geometry, &coordinates)?,
        GeometryValue::MultiLineString { coordinates } => {
            coordinates.iter().try_for_each(|positions| add_line(geometry, positions))?
        }
        GeometryValue::Polygon { coordinates } => add_polygon(geometry, &coordinates)?,
        GeometryValue::MultiPolygon { coordinates } => {
            coordinates.iter().try_for_each(|rings| add_polygon(geometry, rings))?
        }
        GeometryValue::GeometryCollection { geometries } => {
            geometries.into_iter().try_for_each(|part| add(geometry, part.value))?
        }
    }
    Ok(())
}

fn geometry(mut value: Value) -> Result<Geometry> {
    let mut geometry = Geometry::default();
    if !value.is_null() {
        trim_nulls(&mut value);
        let parsed: geojson::Geometry = serde_json::from_value(value)
            .map_err(|cause| fault!(Input, "malformed geometry: {cause}"))?;
        add(&mut geometry, parsed.value)?;
    }
    Ok(geometry)
}

/// As in GDAL, an `id` that is a whole number is the FID, and any other is a field.
fn feature(index: usize, mut value: Value) -> Feature {
    let mut attributes = match value["properties"].take() {
        Value::Object(properties) => properties,
        _ => Attributes::new(),
    };
    let id = value["id"].take();
    let fid = id.as_i64().or_else(|| attributes.get("id")?.as_i64());
    if id.is_string() {
        attributes.entry("id").or_insert(id.clone());
    }
    let mut feature = Feature::new(index, attributes, geometry(value["geometry"].take()));
    feature.fid = fid.unwrap_or(feature.fid);
    feature.id = text_of(&id).filter(|id| !id.is_empty()).or(feature.id);
    feature
}

fn note_crs(collection: &mut Collection, value: &Value) -> Result<()> {
    let Some(member) = value.get("crs").or(value["geometry"].get("crs")) else { return Ok(()) };
    let named = crs(member)?;
    if matches!((&collection.crs, &named), (LineCrs::Named(a), LineCrs::Named(b)) if a != b) {
        bail!(
            Unsupported,
            "the features are in several CRS; convert them to one with `ogr2ogr -t_srs`"
        );
    }
    collection.crs = named;
    Ok(())
}

fn collect(collection: &mut Collection, mut value: Value) -> Result<()> {
    note_crs(collection, &value)?;
    foreign::check_json(&value)?;
    let index = collection.features.len();
    let members = match (value["type"].as_str(), &value) {
        (None, Value::Array(items)) if items.iter().all(Value::is_object) => value,
        (Some("FeatureCollection"), _) => {
            collection.names.extend(text_of(&value["name"]));
            let flags = [&value, &value["properties"]].map(|own| &own["exceededTransferLimit"]);
            collection.is_cut_off |= flags.contains(&&Value::Bool(true));
            if value.get("format_version").is_some() || value["results"].is_array() {
                collection.results.get_or_insert(value["results"].take());
            }
            value["features"].take()
        }
        (Some("Feature"), _) => {
            collection.features.push(feature(index, value));
            return Ok(());
        }
        (None, _) if index == 0 => bail!(Input, "this JSON is not GeoJSON: it has no \"type\""),
        _ => {
            collection.features.push(Feature::new(index, Attributes::new(), geometry(value)));
            return Ok(());
        }
    };
    let Value::Array(members) = members else {
        bail!(Input, "the FeatureCollection has no list of \"features\"");
    };
    members.into_iter().try_for_each(|member| collect(collection, member))
}

pub(in crate::formats) fn read(values: Vec<Value>) -> Result<Collection> {
    let mut collection = Collection::new(LineCrs::Implied);
    for value in values {
        check_json_version(&value)?;
        collect(&mut collection, value)?;
    }
    Ok(collection)
}
