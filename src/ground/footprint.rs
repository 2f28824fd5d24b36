//! What a job covers on the map: the lines of a route, the polygons of a region, or stations.

use super::{ClutterModel, Globe};
use crate::earth::Site;
use crate::error::{Result, bail};
use crate::limits;
use crate::surface::GridPoint;

/// Where a point lies with respect to a footprint.
pub(crate) struct Beside<'a> {
    /// The index and the id of the nearest line, if there are lines.
    pub line: Option<(usize, &'a str)>,
    /// The metres along that line.
    pub distance: f64,
    /// The metres to the footprint.
    pub offset: f64,
}

/// A shape on a model. Only a shape that has lines needs the methods that have a default.
pub(crate) trait Footprint: Sync {
    fn globe(&self) -> &Globe;

    fn clutter(&self) -> Option<&ClutterModel>;

    /// Columns and rows whose convex hull holds it.
    fn cells(&self) -> Vec<[f64; 2]>;

    /// The metres from `point` to it. Inside a polygon, they are those to its edge and negative.
    fn metres_from(&self, point: &GridPoint) -> f64;

    /// Whether the cells under it are places even without a corridor.
    fn has_area(&self) -> bool;

    /// The limit on the cells that are places.
    fn most_places(&self) -> usize {
        limits::PLACES
    }

    fn beside(&self, point: &GridPoint) -> Beside<'_> {
        Beside { line: None, distance: 0.0, offset: self.metres_from(point).max(0.0) }
    }

    /// The metres along its line of each pass that is nearest to `point`.
    fn passes(&self, _point: &GridPoint) -> Vec<f64> {
        Vec::new()
    }

    /// The vertices that a guard may stand on, each with its number.
    fn vertices(&self) -> Vec<(usize, GridPoint)> {
        Vec::new()
    }

    /// The coordinates of one of those.
    fn vertex_xy(&self, _vertex: usize) -> Option<[f64; 2]> {
        None
    }

    /// The point of its lines at `cell`, where they lie on the ground.
    fn foot_at(&self, _cell: [f64; 2]) -> Option<GridPoint> {
        None
    }

    /// The height of a bridge's deck at `cell`, if one is there.
    fn deck_at(&self, _cell: [f64; 2]) -> Option<f64> {
        None
    }

    /// The column and row, and the coordinates, of a site that has only a distance.
    fn along_line(&self, _site: &Site) -> Result<([f64; 2], [f64; 2])> {
        bail!(Input, "it has only a distance, and there is no line to measure along: give x and y")
    }
}
