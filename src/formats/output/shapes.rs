//! Features and typed layers, as GeoJSON and GeoPackage hold them.

use serde::Serialize;
use serde_json::Value;

/// x and y, and the elevation if it is known.
pub(super) type Position = Vec<f64>;

/// The outer ring and then the holes. Each ring ends where it starts.
pub(super) type Polygon = Vec<Vec<[f64; 2]>>;

/// Its JSON form is a GeoJSON geometry.
#[derive(Serialize)]
#[serde(tag = "type", content = "coordinates")]
pub(super) enum Geometry {
    Point(Position),
    LineString(Vec<Position>),
    MultiLineString(Vec<Vec<Position>>),
    MultiPolygon(Vec<Polygon>),
}

/// Its JSON form is a GeoJSON feature.
#[derive(Serialize)]
#[serde(tag = "type")]
pub(super) struct Feature {
    /// An object.
    pub properties: Value,
    pub geometry: Geometry,
}

impl Feature {
    pub fn kind(&self) -> &str {
        self.properties["kind"].as_str().unwrap_or_default()
    }
}

/// The one type of geometry in a layer.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    Point,
    LineString,
    MultiLineString,
    MultiPolygon,
}

/// A property that a layer holds, by its type and key.
#[derive(Clone, Copy)]
pub(super) enum Field {
    Integer(&'static str),
    Real(&'static str),
    Text(&'static str),
    Boolean(&'static str),
}

impl Field {
    pub fn key(self) -> &'static str {
        let (Self::Integer(key) | Self::Real(key) | Self::Text(key) | Self::Boolean(key)) = self;
        key
    }
}

pub(super) struct Layer {
    pub name: &'static str,
    pub shape: Shape,
    /// A property that is not among these is left out, and one that a feature lacks is NULL.
    pub fields: &'static [Field],
    /// Whether it is left out while it is empty.
    pub optional: bool,
    pub features: Vec<Feature>,
}
