//! Trees and buildings on a profile.

use super::{Draft, Profile};
use crate::dem::{Dem, Model, Origin};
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
        let Some(xy) = self.coordinates() else {
            bail!(
                Input,
                "a clutter model needs a profile with coordinates: give the table a clutter column"
            );
        };
        let mut notes = Vec::new();
        let heights = Model::of_clutter(model, self.0.crs.as_ref(), xy, &mut notes)
            .and_then(|model| model.heights(&model.cells(xy)?, xy, &mut notes));
        let heights = heights.map_err(|error| error.at("the clutter model").on_line(self.id()))?;
        let missing = heights.iter().filter(|height| height.is_nan()).count();
        notes.extend((missing > 0).then(|| {
            format!("it has no height at {missing} vertices, which were taken to be bare")
        }));
        let warnings = self
            .warnings()
            .iter()
            .cloned()
            .chain(notes.iter().map(|note| format!("the clutter model: {note}")));
        let heights: Vec<f64> = heights.iter().map(|height| height.max(0.0)).collect();
        let origin =
            self.0.origin.clone().map(|origin| Origin { clutter: Some(model.clone()), ..origin });
        let draft = Draft::clone(&self.with_clutter(&heights)?.0);
        Ok(Self(Arc::new(Draft { origin, warnings: warnings.collect(), ..draft })))
    }
}
