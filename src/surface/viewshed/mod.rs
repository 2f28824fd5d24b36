//! Whole views: all the cell centres of a set that one eye sees.
//!
//! Each octant is swept outwards with its exact horizon, as in Haverkort, Toma and Wei, "On
//! IO-efficient viewshed algorithms and their accuracy" (2013). The time is linear in the cells and
//! the size of the horizons. The Earth's curve is taken off the ground by an even metric, whose error
//! is bounded. A target within that error of the horizon gets a ray, so the answer is that of rays.

mod cells;
mod horizon;
mod marks;
mod metric;
mod octant;
mod relief;
mod shade;
mod strip;
mod sweep;
mod targets;
#[cfg(test)]
mod tests;

pub(crate) use cells::{CellRun, CellSet};

use super::{GridPoint, Lattice, Sight};
use marks::Marks;
use metric::Metric;
use octant::Octant;
use relief::Relief;
use std::ops::Range;
use sweep::Sweep;

/// Gives [`GridPoint::space`] for any column and row.
pub(crate) type Space<'a> = &'a dyn Fn([f64; 2]) -> [f64; 3];

/// How high above its cell each target is.
#[derive(Clone, Copy)]
pub(crate) struct Tops<'a> {
    pub height: f64,
    /// If given, the height counts from the foot of this clutter, as that of a mast does.
    pub clutter: Option<&'a Lattice<f64>>,
}

impl Tops<'_> {
    #[inline(always)]
    fn above_surface(&self, [x, y]: [i64; 2]) -> f64 {
        self.height - self.clutter.map_or(0.0, |clutter| clutter.get(x, y))
    }
}

/// An eye, and what it looks for.
struct Look<'a> {
    sight: &'a Sight<'a>,
    eye: &'a GridPoint,
    cells: &'a CellSet,
    tops: Tops<'a>,
    space: Space<'a>,
}

impl Look<'_> {
    /// The target over `cell`, if it has one.
    fn target(&self, cell: [i64; 2]) -> Option<GridPoint> {
        self.cells.number(cell)?;
        let z = self.sight.surface.heights.get(cell[0], cell[1]) + self.tops.above_surface(cell);
        let cell = cell.map(|c| c as f64);
        Some(GridPoint { cell, z, space: (self.space)(cell) })
    }

    fn sees_by_ray(&self, cell: [i64; 2]) -> bool {
        let sees = |target: GridPoint| self.sight.sees_past(self.eye, &target, &mut None);
        self.target(cell).is_some_and(sees)
    }

    fn by_rays(&self) -> Marks {
        let mut marks = Marks::new(self.cells.low, self.cells.high);
        for run in self.cells.runs() {
            for cell in run.columns.clone().map(|column| [column, run.row]) {
                marks.set(cell, self.sees_by_ray(cell));
            }
        }
        marks
    }

    fn by_sweeps(&self, metric: &Metric) -> Marks {
        let own = self.eye.cell.map(|c| c.round() as i64);
        let radius = [0, 1].map(|axis| metric.radius(axis) as i64 + 2);
        let low = [0, 1].map(|axis| self.cells.low[axis].max(own[axis] - radius[axis]));
        let high = [0, 1].map(|axis| self.cells.high[axis].min(own[axis] + radius[axis]));
        let (mut marks, mut sweep) = (Marks::new(low, high), Sweep::default());
        // The cell under the eye may be in no octant.
        if self.sees_by_ray(own) {
            marks.set(own, true);
        }
        for axis in 0..2 {
            for signs in [[1, 1], [1, -1], [-1, 1], [-1, -1]] {
                let octant = Octant::new(self.eye.cell, axis, signs, metric);
                sweep.run(&Relief::new(self, octant), &mut marks);
            }
        }
        marks
    }
}

impl Sight<'_> {
    /// The numbers of the `cells` whose `tops` are seen from `eye`, as sorted runs that do not touch.
    /// The ground of those cells must be known. Sight is mutual, so this gives rows as well.
    pub fn viewshed(
        &self,
        eye: &GridPoint,
        cells: &CellSet,
        tops: Tops,
        space: Space,
    ) -> Vec<Range<u32>> {
        let look = Look { sight: self, eye, cells, tops, space };
        let marks = match Metric::around(eye, cells, self.reach, space) {
            Some(metric) => look.by_sweeps(&metric),
            None => look.by_rays(),
        };
        marks.runs(cells)
    }
}
