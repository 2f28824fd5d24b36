//! The collar of zeros that a warp or a clip leaves around a model that has no nodata value.
//!
//! The sea is 0 too. But land rises from the sea, and a collar ends in a cliff: the first height
//! beside it is far more than the step from there to the next.

use super::Model;
use crate::control::Control;
use crate::error::Result;
use crate::surface::{Lattice, OUTSIDE, SIDE, Square};
use std::collections::BTreeSet;

/// A cliff is at least so many metres high, and so many times the next step.
const CLIFF: f64 = 15.0;
const STEPS: f64 = 3.0;
/// A collar has at least so many cliffs, and they are this share of all the edges of the zeros.
const FEWEST: usize = 8;
const SHARE: f64 = 0.6;
/// The ground is read around at most so many places where a line meets zeros.
const PLACES: usize = 16;

const WARNING: &str = "the model has heights of exactly 0 that end in a cliff, like the collar that a warp or clip leaves; if they are no ground, give --nodata 0";

/// How many edges between a zero and other ground one block has, and how many are cliffs.
fn edges(lattice: &Lattice<f64>, index: usize) -> [usize; 2] {
    let heights = &lattice.values()[index * SIDE * SIDE..][..SIDE * SIDE];
    let mut edges = 0;
    let mut cliffs = 0;
    if !heights.iter().fold(false, |found, &height| found | (height == 0.0)) {
        return [edges, cliffs];
    }
    let first = lattice.blocks()[index].map(|c| c * SIDE as i64);
    let cells = Square { first, side: SIDE as i64 }.cells();
    for (cell, _) in cells.zip(heights).filter(|(_, height)| **height == 0.0) {
        let [x, y] = cell.map(|c| c as i64);
        for [dx, dy] in [[1, 0], [-1, 0], [0, 1], [0, -1]] {
            let beside = lattice.get(x + dx, y + dy);
            if beside == 0.0 {
                continue;
            }
            let step = (lattice.get(x + 2 * dx, y + 2 * dy) - beside).abs();
            if step.is_finite() {
                edges += 1;
                cliffs += usize::from(beside.abs() >= CLIFF.max(STEPS * step));
            }
        }
    }
    [edges, cliffs]
}

/// Warns if the zeros in `lattice` look like a collar.
pub(super) fn check(lattice: &Lattice<f64>, control: &Control, warnings: &mut Vec<String>) {
    let indices: Vec<usize> = (0..lattice.blocks().len()).collect();
    let counts = control.map(&indices, 1024, |&index| edges(lattice, index));
    let [edges, cliffs] = [0, 1].map(|kind| counts.iter().map(|count| count[kind]).sum::<usize>());
    if cliffs >= FEWEST && cliffs as f64 >= SHARE * edges as f64 {
        super::warn(warnings, WARNING.into());
    }
}

/// The last zero before other ground, or the first after it, along the line through `cells`.
fn shores(cells: &[[f64; 2]], heights: &[Option<f64>]) -> Vec<[f64; 2]> {
    let is_land = |index: usize| heights[index].is_some_and(|height| height.abs() > 0.0);
    let mut found = Vec::new();
    for index in 1..cells.len() {
        for [zero, land] in [[index - 1, index], [index, index - 1]] {
            if heights[zero] == Some(0.0) && is_land(land) {
                found.push(cells[zero]);
            }
        }
    }
    found
}

impl Model {
    /// As [`shores`], on the way from `cell` to the middle of its tile.
    fn shores_inwards(&self, cell: [f64; 2]) -> Result<Vec<[f64; 2]>> {
        let Some([first, last]) = self.extent_at(cell) else { return Ok(Vec::new()) };
        let run = [0, 1].map(|axis| first[axis].midpoint(last[axis]) as f64 - cell[axis]);
        let steps = (run[0].hypot(run[1]) / 8.0).clamp(1.0, 1024.0) as u32;
        let at = |step: u32| {
            [0, 1].map(|axis| cell[axis] + run[axis] * f64::from(step) / f64::from(steps))
        };
        let cells: Vec<_> = (0..=steps).map(at).collect();
        Ok(shores(&cells, &self.sample(&cells, &mut Vec::new())?))
    }

    /// Warns if the zeros among the `heights` at the `cells` of a line belong to a collar.
    pub(super) fn check_collar(
        &self,
        cells: &[[f64; 2]],
        heights: &[Option<f64>],
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let zero = heights.iter().position(|&height| height == Some(0.0));
        let Some(zero) = zero.filter(|_| self.doubts_zeros) else { return Ok(()) };
        let mut places = shores(cells, heights);
        if places.is_empty() {
            places = self.shores_inwards(cells[zero])?;
        }
        let control = Control::new(1, None);
        let mut found = Vec::new();
        for place in places.iter().step_by(places.len() / PLACES + 1) {
            let [x, y] = place.map(|c| (c / SIDE as f64).floor() as i64);
            found.extend((-1..=1).flat_map(|dy| (-1..=1).map(move |dx| [x + dx, y + dy])));
        }
        let blocks: BTreeSet<[i64; 2]> = found.into_iter().collect();
        let mut lattice = Lattice::new(blocks.into_iter().collect(), OUTSIDE);
        self.fill(&mut lattice, &control, &mut Vec::new())?;
        check(&lattice, &control, warnings);
        Ok(())
    }
}
