//! The wires of one column, and those that lead to it from the column before, as slopes.

use super::horizon::{Horizon, Slope, WALL};
use super::octant::{HAIR, Octant};
use crate::surface::{Sight, lesser};

pub(super) struct Strip {
    /// How far the column is ahead of the eye.
    pub ahead: f64,
    /// The inverse of that, and of the same for the column before.
    pub inverse: f64,
    inverse_before: f64,
    /// What a slope is raised by, so that the Earth's curve cannot bend a wire above it.
    bend: f64,
    slack: f64,
}

/// A wire with an unknown end.
pub(super) struct Broken {
    /// The heights of the ground at its ends.
    pub ground: [f64; 2],
    /// What is taken from those to give heights above the eye.
    pub datum: [f64; 2],
}

impl Strip {
    pub fn new(octant: &Octant, column: usize, drop: f64) -> Self {
        let (ahead, before) = (octant.ahead(column), octant.ahead(column - 1));
        let first_row = (1..).map(|row| octant.aside(row)).find(|&aside| aside > HAIR);
        let nearest = before.max(ahead.min(first_row.unwrap_or(1.0)));
        let sag = drop * octant.metric.squares[0].max(octant.metric.squares[1]) / 4.0 / nearest;
        Self {
            ahead,
            inverse: ahead.recip(),
            inverse_before: if before > 0.0 { before.recip() } else { WALL },
            bend: sag.max(0.0),
            slack: sag.abs(),
        }
    }

    /// The wire in the column from `aside` onwards, with these heights above the eye.
    #[inline(always)]
    fn across(&self, aside: f64, [here, next]: [f64; 2]) -> Slope {
        let gain = next - here;
        Slope { base: (here - gain * aside) * self.inverse + self.bend, gain, slack: self.slack }
    }

    /// The wire from the column, at `aside`, back to the column before.
    #[inline(always)]
    fn back(&self, aside: f64, [here, before]: [f64; 2]) -> Slope {
        let rise = here - before;
        Slope {
            base: rise + self.bend,
            gain: (here - rise * self.ahead) / aside,
            slack: self.slack,
        }
    }

    /// Raises `horizon`, which has come to the cell at `aside`, to both wires from that cell. The
    /// heights are those of the cell, the next in its column, and the one before it in its row.
    #[inline(always)]
    pub fn raise(&self, horizon: &mut Horizon, aside: [f64; 2], [here, next, before]: [f64; 3]) {
        let [mut from, to] = aside.map(|aside| aside * self.inverse);
        let across = self.across(aside[0], [here, next]);
        // The two start at one point, so one of them is the higher as far as both go.
        let turn = aside[0] * self.inverse_before;
        let is_higher = if turn < to {
            before * self.inverse_before + self.bend > across.at(turn)
        } else {
            self.back(aside[0], [here, before]).gain > across.gain
        };
        if is_higher && aside[0] > HAIR {
            horizon.raise(from, lesser(turn, to), self.back(aside[0], [here, before]));
            from = turn;
        }
        if from < to {
            horizon.raise(from, to, across);
        }
    }

    /// Raises `horizon` to a wire in the column that may be broken.
    pub fn raise_across(&self, sight: &Sight, horizon: &mut Horizon, aside: f64, wire: &Broken) {
        let direction = |along: f64| (aside + along) * self.inverse;
        wire.raise(sight, horizon, direction, |heights| self.across(aside, heights));
    }

    /// The same for a wire back to the column before.
    pub fn raise_back(&self, sight: &Sight, horizon: &mut Horizon, aside: f64, wire: &Broken) {
        // Past the next cell of the column, it has left the octant.
        let last = (aside + 1.0) * self.inverse;
        let direction = |along: f64| lesser(aside / (self.ahead - along).max(0.0), last);
        if aside > HAIR {
            wire.raise(sight, horizon, direction, |heights| self.back(aside, heights));
        }
    }
}

impl Broken {
    fn raise(
        &self,
        sight: &Sight,
        horizon: &mut Horizon,
        direction: impl Fn(f64) -> f64,
        slope: impl Fn([f64; 2]) -> Slope,
    ) {
        let mut raise = |along: [f64; 2], ground: [f64; 2]| {
            let [from, to] = along.map(&direction);
            let heights = [0, 1].map(|end| ground[end] - self.datum[end]);
            let slope = if ground[0].is_finite() { slope(heights) } else { Slope::level(WALL) };
            if from < to {
                horizon.advance(from);
                horizon.raise(from, to, slope);
            }
        };
        if self.ground.iter().all(|height| height.is_finite()) {
            return raise([0.0, 1.0], self.ground);
        }
        for part in sight.broken_wire(self.ground) {
            raise(part.along, part.heights);
        }
    }
}
