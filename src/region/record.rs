//! What a result says of its region.

use super::Runs;
use serde::{Deserialize, Serialize};
use std::sync::{Arc, OnceLock};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct RegionRecord {
    /// The cells that are known and not ignored.
    pub cells: usize,
    /// What those weigh in all, if they have weights.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub weight: Option<f64>,
    /// For each observer of the result, once an output has needed them.
    #[serde(skip)]
    pub views: Arc<OnceLock<Vec<Runs>>>,
}

impl RegionRecord {
    pub fn new(cells: usize, weight: Option<f64>) -> Self {
        Self { cells, weight, views: Arc::default() }
    }

    pub fn keep(&self, views: Vec<Runs>) {
        _ = self.views.set(views);
    }
}
