//! Lines on the map that places are measured from, such as tracks or power lines.

use super::Crs;
use std::sync::Arc;

/// One or more lines on the map.
#[derive(Clone, Debug)]
pub struct Lines {
    pub(crate) paths: Arc<[Vec<[f64; 2]>]>,
    /// `None` is the profile's CRS.
    pub(crate) crs: Option<Crs>,
    /// What was assumed in reading them.
    pub(crate) warnings: Vec<String>,
}
