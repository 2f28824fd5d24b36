//! One layer of a file, before it is read.

use crate::dem::ReadOptions;
use crate::error::Result;
use crate::formats::collection::Collection;
use crate::formats::feature::Shape;
use crate::formats::source::Source;

pub(in crate::formats) enum Payload {
    /// A file of text in an archive.
    Text(Source),
    Features(Collection),
}

/// Reads a layer, and adds its warnings.
type Reading = Box<dyn FnOnce(&ReadOptions, &mut Vec<String>) -> Result<Payload>>;

pub(in crate::formats) struct Layer {
    pub name: String,
    /// `None` if it may hold any.
    pub shape: Option<Shape>,
    pub is_text: bool,
    pub read: Reading,
}

impl Layer {
    /// `None` stands for any shape.
    pub fn may_hold(&self, shape: Option<Shape>) -> bool {
        self.shape.zip(shape).is_none_or(|(own, wanted)| own == wanted)
    }
}

/// The warning for a layer that lacks its CRS for this `cause`.
pub(super) fn no_crs(cause: &str) -> String {
    format!(
        "{cause}, so its CRS is not known, and is taken to be that of the model or the line; if it is not, assign it with `ogr2ogr -a_srs`, or give --crs for the main input"
    )
}
