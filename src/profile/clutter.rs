//! Trees and buildings on a profile.

use super::{Draft, Profile};
use crate::dem::{Clutter, Dem, Origin};
use crate::error::{Result, bail};
use std::sync::Arc;

impl Profile {
    /// The same profile with trees or buildings of these heights, one for each vertex. They block
    /// sight and targets stand on top of them, while masts stand on the ground.
    pub fn with_clutter(&self, heights: &[f64]) -> Result<Self> {
        let count = self.0.distance.len();
        if heights.len() != count {
            bail!(
                Input,
                "the profile has {count} vertices but there are {} clutter heights",
                heights.len()
            );
        }
        let draft = Draft { clutter: heights.to_vec(), origin: None, ..Draft::clone(&self.0) };
        draft.check_clutter(&|i| format!("index {i}"))?;
        Ok(Self(Arc::new(draft)))
    }

    /// As [`Profile::with_clutter`], from a raster of heights above the ground, such as a canopy
    /// height model. Where it has no height, or a negative one, there is no clutter.
    pub fn with_clutter_model(&self, model: &Dem) -> Result<Self> {
        self.with(Clutter::Heights(model.clone()))
    }

    /// As [`Profile::with_clutter_model`], from a surface model: the clutter is its height above the
    /// ground.
    pub fn with_surface_model(&self, model: &Dem) -> Result<Self> {
        self.with(Clutter::Surface(model.clone()))
    }

    fn with(&self, clutter: Clutter) -> Result<Self> {
        let Some(xy) = self.coordinates() else {
            bail!(
                Input,
                "a clutter model needs a profile with coordinates: give the table a clutter column"
            );
        };
        let mut warnings = self.warnings().to_vec();
        let bare = self.cutter().map(|cutter| &cutter.model);
        let opened = clutter.open(self.parsed_crs(), bare, xy, self.elevations(), &mut warnings);
        let (_, heights) = opened.map_err(|error| error.on_line(self.id()))?;
        let origin =
            self.0.origin.clone().map(|origin| Origin { clutter: Some(clutter), ..origin });
        let draft = Draft::clone(&self.with_clutter(&heights)?.0);
        Ok(Self(Arc::new(Draft { origin, warnings, ..draft })))
    }
}
