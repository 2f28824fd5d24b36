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
pub(crate) use marks::Marks;

use super::{GridPoint, Sight, Surface};
use metric::Metric;
use octant::Octant;
use relief::Relief;
use std::ops::Range;
use sweep::Sweep;

/// Gives [`GridPoint::space`] for any column and row.
pub(crate) type Space<'a> = &'a dyn Fn([f64; 2]) -> [f64; 3];

/// An eye, and what it looks for.
struct Look<'a> {
    sight: &'a Sight<'a>,
    eye: &'a GridPoint,
    cells: &'a CellSet,
    /// How high above its cell each target is.
    height: f64,
    space: Space<'a>,
}

impl Look<'_> {
    /// The target over `cell`, if it has one.
    fn target(&self, cell: [i64; 2]) -> Option<GridPoint> {
        self.cells.number(cell)?;
        let z = self.sight.surface.heights.get(cell[0], cell[1]) + self.height;
        let cell = cell.map(|c| c as f64);
        z.is_finite().then(|| GridPoint { cell, z, space: (self.space)(cell) })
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
        let mut marks = Marks::new(low, high);
        let mut sweep = Sweep::default();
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
    /// Marks those of `cells` over which `eye` sees a target of this `height`. Other cells that it
    /// sees so may be marked too.
    pub fn viewshed(&self, eye: &GridPoint, cells: &CellSet, height: f64, space: Space) -> Marks {
        let look = Look { sight: self, eye, cells, height: height + self.lift, space };
        let mut marks = match Metric::around(eye, cells, self.reach, space) {
            Some(metric) => look.by_sweeps(&metric),
            None => look.by_rays(),
        };
        if self.sector.is_some() {
            marks.retain(|cell| {
                self.faces(eye, &GridPoint { cell: cell.map(|c| c as f64), ..*eye })
            });
        }
        marks
    }
}

impl Surface {
    /// The numbers of those `cells` whose ground is unknown.
    pub fn unknown_cells(&self, cells: &CellSet) -> Vec<Range<u32>> {
        let mut unknown = Vec::new();
        let mut heights = Vec::new();
        for CellRun { row, columns } in cells.runs() {
            heights.resize((columns.end - columns.start) as usize, 0.0);
            self.heights.copy_line([columns.start, *row], 0, 1, &mut heights);
            if heights.iter().fold(true, |is_known, height| is_known & height.is_finite()) {
                continue;
            }
            let mut first = columns.start;
            for alike in heights.chunk_by(|a, b| a.is_finite() == b.is_finite()) {
                let end = first + alike.len() as i64;
                if !alike[0].is_finite() {
                    unknown.push(CellRun { row: *row, columns: first..end });
                }
                first = end;
            }
        }
        cells.numbers_of(&unknown)
    }
}
