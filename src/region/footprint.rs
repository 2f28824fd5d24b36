//! A region as the shared code for the ground meets it.

use super::Region;
use crate::ground::{ClutterModel, Footprint, Globe};
use crate::limits;
use crate::surface::GridPoint;

impl Footprint for Region {
    fn globe(&self) -> &Globe {
        &self.shape.globe
    }

    fn clutter(&self) -> Option<&ClutterModel> {
        self.clutter.as_deref()
    }

    fn cells(&self) -> Vec<[f64; 2]> {
        self.shape.hull.clone()
    }

    fn metres_from(&self, point: &GridPoint) -> f64 {
        let shape = &self.shape;
        let metres = shape.track.nearest(point).map_or(f64::NAN, |(_, metres)| metres);
        let centre = point.cell.map(|c| c as i64);
        // A centre on the edge is inside, whichever side rounding has put it on.
        let is_own = centre.map(|c| c as f64) == point.cell && shape.cells.number(centre).is_some();
        if is_own || shape.border.holds(point.cell) { -metres } else { metres }
    }

    fn has_area(&self) -> bool {
        true
    }

    fn most_places(&self) -> usize {
        limits::REGION_PLACES
    }
}
