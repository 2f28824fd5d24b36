//! Marches a sight line, or a thin fan of them, over the pyramid, and stops only where the ground
//! may reach it. In open air that takes O(log n) steps.

use super::lattice::{ceil, floor};
use super::pyramid::{COARSEST, FINEST};
use super::{GridPoint, Sight, greater, lesser, squared_distance};
use std::ops::ControlFlow;

/// The sight lines from an eye to every point between some targets.
pub(super) struct Beam<'a> {
    pub eye: &'a GridPoint,
    /// The least and the greatest way to a target, in columns and rows.
    least: [f64; 2],
    most: [f64; 2],
    /// The least rise to a target.
    rise: f64,
    /// The most that the Earth drops over a whole sight line, and not less than 0.
    pub bulge: f64,
}

/// A part of a beam that the ground may reach: the box of its columns and rows.
pub(super) struct Step {
    pub low: [f64; 2],
    pub high: [f64; 2],
}

impl Step {
    /// The columns or rows of centres that it meets.
    pub fn lines(&self, axis: usize) -> std::ops::Range<i64> {
        ceil(self.low[axis])..floor(self.high[axis]).wrapping_add(1)
    }
}

impl<'a> Beam<'a> {
    #[inline]
    pub fn new(sight: &Sight, eye: &'a GridPoint, [a, b]: [&GridPoint; 2]) -> Self {
        let way = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|axis| pick(a.cell[axis], b.cell[axis]) - eye.cell[axis])
        };
        let farthest =
            greater(squared_distance(eye.space, a.space), squared_distance(eye.space, b.space));
        let bulge = greater(sight.surface.drop, 0.0) * farthest;
        Self { eye, least: way(lesser), most: way(greater), rise: lesser(a.z, b.z) - eye.z, bulge }
    }

    #[inline]
    fn step(&self, from: f64, to: f64) -> Step {
        let at = |way: [f64; 2], axis: usize, pick: fn(f64, f64) -> f64| {
            self.eye.cell[axis] + pick(way[axis] * from, way[axis] * to)
        };
        Step {
            low: [at(self.least, 0, lesser), at(self.least, 1, lesser)],
            high: [at(self.most, 0, greater), at(self.most, 1, greater)],
        }
    }

    /// A height that the beam stays above between two shares of its length, less the Earth's bulge.
    #[inline]
    fn lowest(&self, from: f64, to: f64) -> f64 {
        let middle = greater(from, lesser(0.5, to));
        self.eye.z + lesser(self.rise * from, self.rise * to) - self.bulge * middle * (1.0 - middle)
    }

    /// Calls `look` on each step that is not plainly clear, from the eye outwards.
    #[inline]
    pub fn march<B>(
        &self,
        sight: &Sight,
        mut look: impl FnMut(&Step) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let ways = [self.least, self.most];
        let cell = 1.0 / ways.as_flattened().iter().fold(1.0, |most, way| greater(most, way.abs()));
        let (mut from, mut level) = (0.0, FINEST);
        while from < 1.0 {
            // Rounding the box outwards, and the width of a fan, take up the rest of a square.
            let to = lesser(from + cell * f64::from((1u32 << level) - 3), 1.0);
            let step = self.step(from, to);
            let ceiling = sight.surface.peaks.ceiling(
                [floor(step.low[0]), floor(step.low[1])],
                [ceil(step.high[0]), ceil(step.high[1])],
            );
            if ceiling - sight.dip <= self.lowest(from, to) {
                (from, level) = (to, COARSEST.min(level + 1));
            } else if level > FINEST {
                level -= 1;
            } else {
                look(&step)?;
                from = to;
            }
        }
        ControlFlow::Continue(())
    }
}
