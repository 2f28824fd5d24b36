//! The features of a file or a layer, and the choice among them.

use super::choice::{Choice, no_layer, same_name};
use super::condition::{self, Dialect, Records};
use super::feature::{Feature, Shape};
use super::plan;
use crate::dem::ReadOptions;
use crate::earth::LineCrs;
use crate::error::Result;
use serde_json::Value;
use std::collections::BTreeSet;

pub(super) struct Collection {
    pub crs: LineCrs,
    pub features: Vec<Feature>,
    /// What a feature is called in messages.
    pub noun: &'static str,
    /// The names that stand for the features that are in none of `layers`.
    pub names: Vec<String>,
    /// The folders of KML, and the like: layers that are read together unless one is named.
    pub layers: Vec<String>,
    /// The fields that the file declares. Features may have more.
    pub fields: Vec<String>,
    pub dialect: Dialect,
    /// If the file says that tguard wrote it: the gists of its results, as far as it holds them.
    pub results: Option<Value>,
    /// Whether the server that it came from says that it has left features out.
    pub is_cut_off: bool,
}

/// Keeps the `items` whose entry in `kept` is true.
pub(super) fn retain<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}

impl Records for Collection {
    fn count(&self) -> usize {
        self.features.len()
    }

    fn fields(&self) -> Vec<&str> {
        let used = self.features.iter().flat_map(|feature| feature.attributes.keys());
        let mut fields = BTreeSet::new();
        for field in self.fields.iter().chain(used) {
            fields.insert(field.as_str());
        }
        fields.into_iter().collect()
    }

    fn values(&self, field: &str) -> Vec<Value> {
        let value = |feature: &Feature| feature.attributes.get(field).cloned().unwrap_or_default();
        self.features.iter().map(value).collect()
    }

    fn fid(&self, record: usize) -> i64 {
        self.features[record].fid
    }

    fn dialect(&self) -> Dialect {
        self.dialect
    }
}

impl Collection {
    pub fn new(crs: LineCrs) -> Self {
        Self {
            crs,
            features: Vec::new(),
            noun: "feature",
            names: Vec::new(),
            layers: Vec::new(),
            fields: Vec::new(),
            dialect: Dialect::Ogr,
            results: None,
            is_cut_off: false,
        }
    }

    pub fn has(&self, shape: Shape) -> bool {
        self.features.iter().any(|feature| feature.has(shape))
    }

    pub fn kinds(&self) -> Vec<&str> {
        let kinds = self.features.iter().map(|feature| feature.attribute("kind")?.as_str());
        kinds.map(Option::unwrap_or_default).collect()
    }

    pub fn is_plan(&self) -> bool {
        self.results.as_ref().is_some_and(|results| results[0]["count"].is_number())
            || plan::is_plan(&self.kinds(), &self.fields())
    }

    /// For each feature, whether it is in a layer called `name`.
    fn members(&self, name: &str) -> Vec<bool> {
        let loose = self.names.iter().any(|own| same_name(own, name));
        let named: Vec<bool> = self.layers.iter().map(|own| same_name(own, name)).collect();
        self.features.iter().map(|feature| feature.layer.map_or(loose, |at| named[at])).collect()
    }

    /// Keeps the layer `name`, which must be there.
    pub fn keep_layer(&mut self, name: &str) -> Result<()> {
        let mut names: Vec<&String> = self.layers.iter().collect();
        if names.is_empty() || self.features.iter().any(|feature| feature.layer.is_none()) {
            names.extend(&self.names);
        }
        names.dedup();
        if !names.iter().any(|own| same_name(own, name)) {
            return Err(no_layer(name, names));
        }
        let members = self.members(name);
        retain(&mut self.features, &members);
        Ok(())
    }

    /// Keeps the first layer in the options that holds `shape`, or any if that is `None`.
    pub fn prefer_layer(&mut self, options: &ReadOptions, shape: Option<Shape>) {
        for name in &options.layers {
            let members = self.members(name);
            let mut features = self.features.iter().zip(&members);
            if features.any(|(feature, &is)| is && shape.is_none_or(|shape| feature.has(shape))) {
                return retain(&mut self.features, &members);
            }
        }
    }

    /// Keeps the features that have the shape and meet the conditions of `choice`.
    pub fn select(&mut self, choice: &Choice, warnings: &mut Vec<String>) -> Result<()> {
        if self.is_cut_off {
            warnings.push("the download is cut off (exceededTransferLimit): fetch it in pages, as `ogr2ogr` does".into());
        }
        let kept = condition::select(&choice.conditions, self, warnings)?;
        retain(&mut self.features, &kept);
        if let Some(shape) = choice.shape {
            self.features.retain(|feature| feature.has(shape) || feature.geometry.is_err());
        }
        Ok(())
    }
}
