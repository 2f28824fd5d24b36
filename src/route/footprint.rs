//! A route as the shared code for the ground meets it.

use super::Route;
use crate::earth::Site;
use crate::error::{Result, bail};
use crate::geometry::{Pos, spans};
use crate::ground::{Beside, ClutterModel, Footprint, Globe, centre};
use crate::surface::GridPoint;
use num_traits::ToPrimitive;

/// A point this near to a line, in cells, is on it. Draping is no sharper.
const ON_LINE: f64 = 3e-5;
/// A point this many metres from the line of a bridge is on its deck.
const ON_DECK: f64 = 0.5;
/// Passes of a line that differ by this many metres are equally near.
const TIE: f64 = 1e-3;

fn micrometres(metres: f64) -> f64 {
    (metres * 1e6).round() / 1e6
}

impl Route {
    fn nearest(&self, point: &GridPoint) -> (Pos, f64) {
        self.track().nearest(point).expect("a route has known ground")
    }

    /// The line that a site with only a distance is on.
    fn line_of(&self, site: &Site) -> Result<usize> {
        match (&site.line, self.lines().len()) {
            (_, 1) => Ok(0),
            (Some(id), _) => self.line_named(id),
            (None, count) => bail!(
                Input,
                "it has only a distance, and the route has {count} lines: give its line, or x and y"
            ),
        }
    }
}

impl Footprint for Route {
    fn globe(&self) -> &Globe {
        &self.shape.globe
    }

    fn clutter(&self) -> Option<&ClutterModel> {
        self.clutter.as_deref()
    }

    fn cells(&self) -> Vec<[f64; 2]> {
        self.known_cells().collect()
    }

    fn metres_from(&self, point: &GridPoint) -> f64 {
        self.nearest(point).1
    }

    fn has_area(&self) -> bool {
        false
    }

    fn beside(&self, point: &GridPoint) -> Beside<'_> {
        let (at, offset) = self.nearest(point);
        let (line, distance) = self.distance(&at);
        Beside {
            line: Some((line, self.id(line))),
            distance: micrometres(distance),
            offset: micrometres(offset),
        }
    }

    fn passes(&self, point: &GridPoint) -> Vec<f64> {
        let (nearest, offset) = self.nearest(point);
        let place = self.track().point(&nearest);
        let passes = self.track().near(&place, TIE).into_iter().filter(|_| offset.is_finite());
        passes.map(|at| micrometres(self.distance(&at).1)).collect()
    }

    fn vertices(&self) -> Vec<(usize, GridPoint)> {
        let numbers = self.shape.places.numbers().into_iter();
        numbers.map(|vertex| (vertex, self.track().vertices[vertex])).collect()
    }

    fn vertex_xy(&self, vertex: usize) -> Option<[f64; 2]> {
        Some(self.xy(&Pos::vertex(vertex)))
    }

    fn foot_at(&self, cell: [f64; 2]) -> Option<GridPoint> {
        if let Some(vertex) = self.shape.places.find(cell) {
            return Some(self.track().vertices[vertex]);
        }
        if centre(cell).is_some() {
            return None;
        }
        let point = self.globe().point(cell, 0.0);
        // The ground bulges above the chord of a long edge, so the last word is the grid's.
        let near = self.track().near(&point, self.globe().spacing[1] / 100.0);
        let on_ground = near.iter().filter(|at| !self.is_bridge(self.distance(at).0));
        let mut feet = on_ground.map(|at| self.track().point(at));
        let foot = feet.find(|foot| (0..2).all(|i| (foot.cell[i] - cell[i]).abs() <= ON_LINE))?;
        Some(GridPoint { z: foot.z, ..point })
    }

    fn deck_at(&self, cell: [f64; 2]) -> Option<f64> {
        if self.shape.rises.is_empty() {
            return None;
        }
        let near = self.track().near(&self.globe().point(cell, 0.0), ON_DECK);
        let on_bridges = near.iter().filter(|at| self.is_bridge(self.distance(at).0));
        on_bridges.map(|at| self.track().point(at).z).reduce(f64::max)
    }

    fn along_line(&self, site: &Site) -> Result<([f64; 2], [f64; 2])> {
        let line = self.line_of(site)?;
        let exact = site.exact.as_ref().and_then(ToPrimitive::to_f64);
        let distance = exact.or(site.distance).unwrap_or(f64::NAN);
        let length = self.lines()[line].length();
        if !(0.0..=length + 1e-6).contains(&distance) {
            bail!(Input, "distance {distance} is off the line, which runs from 0 to {length}");
        }
        let at = self.position(line, distance);
        if !spans::holds(self.known(), &at) {
            bail!(Input, "distance {distance} is off the known ground of the line");
        }
        Ok((self.track().point(&at).cell, self.xy(&at)))
    }
}
