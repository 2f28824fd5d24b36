//! One layer of a file, before it is read.

use crate::dem::ReadOptions;
use crate::error::Result;
use serde_json::{Map, Value, json};
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shape {
    Lines,
    Points,
    Polygons,
}

/// What a reader starts from.
pub(crate) enum Payload {
    Text(Arc<[u8]>),
    /// A layer as a GeoJSON feature collection.
    Features(Value),
}

/// Reads a layer, and adds its warnings.
type Reading = Box<dyn FnOnce(&ReadOptions, &mut Vec<String>) -> Result<Payload>>;

pub(crate) struct Layer {
    pub name: String,
    /// `None` if it may hold any.
    pub shape: Option<Shape>,
    pub read: Reading,
}

impl Payload {
    /// `features` have a geometry and attributes. Without a `crs`, that is unknown.
    pub fn collection(features: Vec<(Value, Map<String, Value>)>, crs: Option<String>) -> Self {
        let feature = |(geometry, properties): (Value, Map<_, _>)| {
            Value::from_iter([
                ("type", "Feature".into()),
                ("geometry", geometry),
                ("properties", properties.into()),
            ])
        };
        let features = features.into_iter().map(feature).collect();
        Self::Features(Value::from_iter([
            ("type", json!("FeatureCollection")),
            ("crs", json!(crs)),
            ("features", features),
        ]))
    }
}
