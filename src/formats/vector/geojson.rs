//! Reads GeoJSON in all its wrappings: geometries, features, collections, arrays and sequences.

use crate::dem::ReadOptions;
use crate::earth::{Line, LineCrs, Site};
use crate::error::{Result, bail, fault};
use crate::formats::features::{Features, line};
use crate::formats::table;
use geojson::{Geometry, GeometryValue, JsonObject, Position};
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

fn text_of(value: &Value) -> Option<String> {
    value.as_str().map(Into::into).or_else(|| value.is_number().then(|| value.to_string()))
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

/// A site with the attributes of a feature or of a result's guard.
pub(crate) fn site(properties: &JsonObject, options: &ReadOptions) -> Result<Site> {
    let cell = |value: &Value| {
        text_of(value)
            .unwrap_or_else(|| if value.is_null() { String::new() } else { value.to_string() })
    };
    table::site_from_fields(
        properties.iter().map(|(name, value)| (name.as_str(), cell(value))).collect(),
        options,
    )
}

struct Reader<'a> {
    features: Features,
    /// Given when points are wanted as sites, whose attributes must then be valid.
    sites: Option<&'a ReadOptions>,
    count: usize,
}

impl Reader<'_> {
    fn geometry(
        &mut self,
        value: GeometryValue,
        points: &mut Vec<[f64; 2]>,
        parts: &mut Vec<Line>,
    ) -> Result<()> {
        let path = |positions: &Vec<Position>| -> Result<Line> {
            let points = positions.iter().map(|p| Ok((xy(p)?, p.as_slice().get(2).copied())));
            Ok(line(points.collect::<Result<Vec<_>>>()?.into_iter()))
        };
        let rings = |rings: &Vec<Vec<Position>>| {
            rings.iter().map(|ring| ring.iter().map(xy).collect()).collect::<Result<_>>()
        };
        match value {
            GeometryValue::Point { coordinates } => points.push(xy(&coordinates)?),
            GeometryValue::MultiPoint { coordinates } => {
                points.extend(coordinates.iter().map(xy).collect::<Result<Vec<_>>>()?)
            }
            GeometryValue::LineString { coordinates } => parts.push(path(&coordinates)?),
            GeometryValue::MultiLineString { coordinates } => {
                parts.extend(coordinates.iter().map(path).collect::<Result<Vec<_>>>()?)
            }
            GeometryValue::Polygon { coordinates } => {
                self.features.polygons.push(rings(&coordinates)?)
            }
            GeometryValue::MultiPolygon { coordinates } => self
                .features
                .polygons
                .extend(coordinates.iter().map(rings).collect::<Result<Vec<_>>>()?),
            GeometryValue::GeometryCollection { geometries } => {
                geometries
                    .into_iter()
                    .try_for_each(|geometry| self.geometry(geometry.value, points, parts))?;
            }
        }
        Ok(())
    }

    fn feature(
        &mut self,
        mut geometry: Value,
        id: Option<&str>,
        properties: &JsonObject,
    ) -> Result<()> {
        let (mut points, mut parts, polygons) =
            (Vec::new(), Vec::new(), self.features.polygons.len());
        if !geometry.is_null() {
            trim_nulls(&mut geometry);
            let geometry: Geometry = serde_json::from_value(geometry)
                .map_err(|cause| fault!(Input, "malformed geometry: {cause}"))?;
            self.geometry(geometry.value, &mut points, &mut parts)?;
        }
        if !parts.is_empty() || (points.is_empty() && polygons == self.features.polygons.len()) {
            self.features.add_parts(id, parts);
        }
        for point in points {
            let site =
                self.sites.map_or(Ok(Site::default()), |options| site(properties, options))?;
            let (id, origin) =
                (site.id.or(id.map(Into::into)), Some(format!("feature {}", self.count)));
            self.features.points.push(Site { xy: Some(point), id, origin, ..site });
        }
        Ok(())
    }

    fn read(&mut self, mut value: Value) -> Result<()> {
        if let Some(member) = value.get("crs").or(value["geometry"].get("crs")) {
            let named = crs(member)?;
            if matches!((&self.features.crs, &named), (LineCrs::Named(a), LineCrs::Named(b)) if a != b)
            {
                bail!(
                    Unsupported,
                    "the features are in several CRS; convert them to one with `ogr2ogr -t_srs`"
                );
            }
            self.features.crs = named;
        }
        let (geometry, members) = match (value["type"].as_str(), &value) {
            (None, Value::Array(items)) if items.iter().all(Value::is_object) => {
                (Value::Null, Some(value.take()))
            }
            (Some("FeatureCollection"), _) => (Value::Null, Some(value["features"].take())),
            (Some("Feature"), _) => (value["geometry"].take(), None),
            (Some("Topology"), _) => {
                bail!(Unsupported, "this is TopoJSON; convert it with `ogr2ogr lines.geojson FILE`")
            }
            (None, _) if self.count == 0 => {
                bail!(Input, "this JSON is not GeoJSON: it has no \"type\"")
            }
            _ => (value.take(), None),
        };
        match members {
            Some(Value::Array(members)) => {
                return members.into_iter().try_for_each(|member| self.read(member));
            }
            Some(_) => bail!(Input, "the FeatureCollection has no list of \"features\""),
            None => self.count += 1,
        }
        let none = JsonObject::new();
        let properties = value["properties"].as_object().unwrap_or(&none);
        let named = |key: &str| {
            properties
                .iter()
                .find(|(name, _)| name.eq_ignore_ascii_case(key))
                .and_then(|(_, v)| text_of(v))
        };
        let id =
            text_of(&value["id"]).or_else(|| ["id", "name", "fid"].into_iter().find_map(named));
        if let Err(error) = self.feature(geometry, id.as_deref(), properties) {
            self.features
                .add_failure(id.as_deref(), error.at(format_args!("feature {}", self.count)));
        }
        Ok(())
    }
}

/// `sites` is given when the points are wanted as sites.
pub(crate) fn read(values: Vec<Value>, sites: Option<&ReadOptions>) -> Result<Features> {
    let mut reader = Reader { features: Features::new(LineCrs::Implied), sites, count: 0 };
    values.into_iter().try_for_each(|value| reader.read(value))?;
    Ok(reader.features)
}
