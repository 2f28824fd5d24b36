//! Heights, range and refraction, as results record them.

use serde::{Deserialize, Serialize};

/// The settings that decide who sees what. Lengths are in metres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct SightSettings {
    pub observer_height: f64,
    pub target_height: f64,
    pub max_range: Option<f64>,
    /// The refraction coefficient, or `None` on a flat Earth.
    pub refraction: Option<f64>,
}

impl std::fmt::Display for SightSettings {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "observer height {} m, target height {} m",
            self.observer_height, self.target_height
        )?;
        if let Some(range) = self.max_range {
            write!(f, ", max range {range} m")?;
        }
        self.refraction.map_or(Ok(()), |k| write!(f, ", curvature with refraction {k:.4}"))
    }
}
