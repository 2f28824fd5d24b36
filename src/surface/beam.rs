//! Marches a sight line, or a thin fan of them, over the pyramid, and stops only where the ground
//! may reach it. In open air that takes O(log n) steps.

use super::doubts::Doubts;
use super::lattice::{ceil, floor};
use super::pyramid::{COARSEST, FINEST};
use super::wedge::Wedge;
use super::{GridPoint, Sight, greater, lesser, squared_distance};
use std::ops::ControlFlow;

/// The sight lines from an eye to every point between some targets.
pub(super) struct Beam<'a> {
    pub eye: &'a GridPoint,
    targets: [&'a GridPoint; 2],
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

    /// A height that no wire in it exceeds.
    #[inline(always)]
    pub fn ceiling(&self, sight: &Sight) -> f64 {
        sight.surface.peaks.ceiling(
            [floor(self.low[0]), floor(self.low[1])],
            [ceil(self.high[0]), ceil(self.high[1])],
        )
    }
}

impl<'a> Beam<'a> {
    #[inline]
    pub fn new(sight: &Sight, eye: &'a GridPoint, targets @ [a, b]: [&'a GridPoint; 2]) -> Self {
        let way = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|axis| pick(a.cell[axis], b.cell[axis]) - eye.cell[axis])
        };
        let farthest =
            greater(squared_distance(eye.space, a.space), squared_distance(eye.space, b.space));
        let bulge = greater(sight.surface.drop, 0.0) * farthest;
        let rise = lesser(a.z, b.z) - eye.z;
        Self { eye, targets, least: way(lesser), most: way(greater), rise, bulge }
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
        if let Some(doubts) = sight.doubts
            && doubts.heading.eye == *self.eye
            && let Some(wedge) = doubts.heading.wedge_to_edge(sight.surface.drop, self.targets)
            && doubts.wedge.spans(&wedge)
        {
            self.march_through(sight, doubts, &wedge, &mut look)?;
            // Below the slope of the doubts, they were only the likeliest ground to block it.
            if wedge.slope >= doubts.wedge.slope {
                return ControlFlow::Continue(());
            }
        }
        self.march_between(sight, [0.0, 1.0], &mut look)
    }

    /// Marches over `doubts` alone, whose wedge holds the beam's own.
    #[inline]
    fn march_through<B>(
        &self,
        sight: &Sight,
        doubts: &Doubts,
        wedge: &Wedge,
        look: &mut impl FnMut(&Step) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let heading = &doubts.heading;
        // Casting shadows on a fan costs more than one more try at clearing it. A ray costs less.
        let is_fan = self.least != self.most;
        for doubt in doubts.of(wedge) {
            let [from, to] = doubt.lines;
            if to - from > 1 {
                let first = heading.way(from) / wedge.ways[1];
                let last = (heading.way(to) + 1e-6) / wedge.ways[0];
                self.march_between(sight, [first, lesser(last, 1.0)], look)?;
            } else if !is_fan || heading.slab_slopes(sight, wedge, to)[1] > wedge.slope {
                look(&heading.step(wedge, doubt.lines))?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Marches over the pyramid, between two shares of the beam's length.
    fn march_between<B>(
        &self,
        sight: &Sight,
        [mut from, end]: [f64; 2],
        look: &mut impl FnMut(&Step) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let ways = [self.least, self.most];
        let cell = 1.0 / ways.as_flattened().iter().fold(1.0, |most, way| greater(most, way.abs()));
        let mut level = FINEST;
        while from < end {
            // Rounding the box outwards, and the width of a fan, take up the rest of a square.
            let to = lesser(from + cell * f64::from((1u32 << level) - 3), end);
            let step = self.step(from, to);
            if step.ceiling(sight) - sight.dip <= self.lowest(from, to) {
                from = to;
                level = COARSEST.min(level + 1);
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
