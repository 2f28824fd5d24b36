//! Which part of a file is meant: `--where`, and QGIS's `FILE|layername=NAME|subset=CONDITION`.

use super::condition::Condition;
use super::feature::Shape;
use crate::dem::ReadOptions;
use crate::error::{Error, Result, bail, fault};
use std::path::Path;

const KEYS: [&str; 5] =
    ["|layername=", "|subset=", "|layerid=", "|geometrytype=", "|uniqueGeometryType="];

#[derive(Default)]
pub(super) struct Choice {
    /// Unlike the layers in the options, this one must be there.
    pub layer: Option<String>,
    /// The only kind of geometry to be read.
    pub shape: Option<Shape>,
    pub conditions: Vec<Condition>,
}

fn first_key(text: &str) -> Option<usize> {
    KEYS.into_iter().filter_map(|key| text.find(key)).min()
}

/// The file in a name, and what follows it.
fn split(name: &Path) -> (&Path, &str) {
    let Some(text) = name.to_str().filter(|_| !name.exists()) else { return (name, "") };
    let (file, rest) = text.split_at(first_key(text).unwrap_or(text.len()));
    (Path::new(file), rest)
}

/// The file in a name that may end in `|layername=NAME` or `|subset=CONDITION`, as in QGIS.
pub fn file_of(name: &Path) -> &Path {
    split(name).0
}

pub(super) fn same_name(a: &str, b: &str) -> bool {
    a.to_lowercase() == b.to_lowercase()
}

pub(super) fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    names.into_iter().map(|name| format!("{name:?}")).collect::<Vec<_>>().join(", ")
}

pub(super) fn no_layer<'a>(name: &str, names: impl IntoIterator<Item = &'a String>) -> Error {
    fault!(Input, "it has no layer {name:?}; its layers are: {}", listed(names))
}

impl Choice {
    pub fn new(name: Option<&Path>, options: &ReadOptions) -> Result<Self> {
        let mut choice = Self::default();
        let mut rest = name.map_or("", |name| split(name).1);
        while let Some((key, after)) = rest.split_once('=') {
            let value;
            (value, rest) = after.split_at(first_key(after).unwrap_or(after.len()));
            choice.set(&key[1..], value)?;
        }
        if let Some(text) = &options.condition {
            choice.conditions.push(Condition::new(text)?);
        }
        Ok(choice)
    }

    fn set(&mut self, key: &str, value: &str) -> Result<()> {
        match key {
            "layername" => self.layer = Some(value.into()),
            "geometrytype" => self.shape = Shape::named(value),
            "subset" if !value.trim().is_empty() => self.conditions.push(Condition::new(value)?),
            // QGIS writes 0 for a file of one layer. Among several, a name is asked for later.
            "layerid" if value != "0" => {
                bail!(Unsupported, "a layer is not chosen by its number: write FILE|layername=NAME")
            }
            _ => {}
        }
        Ok(())
    }

    /// Whether the user has asked for a part of the file.
    pub fn is_narrow(&self) -> bool {
        self.layer.is_some() || !self.conditions.is_empty()
    }
}
