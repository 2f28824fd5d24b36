//! The wires of one column, and those that lead to it from the column before, as slopes.

use super::horizon::{Pass, Slope, WALL};
use super::octant::{HAIR, Octant};
use crate::surface::{Sight, lesser};

#[derive(Clone, Copy)]
pub(super) struct Strip {
    /// How far the column is ahead of the eye.
    pub ahead: f64,
    /// The inverse of that, and of the same for the column before.
    pub inverse: f64,
    inverse_before: f64,
    slack: f64,
}

/// A wire whose ends may be unknown.
pub(super) struct Wire {
    /// The heights of the ground at its ends.
    pub ground: [f64; 2],
    /// What is taken from those to give heights above the eye.
    pub datum: [f64; 2],
}

impl Strip {
    /// The Earth's curve bends a wire by at most `sag`.
    pub fn new(octant: &Octant, column: usize, sag: f64) -> Self {
        let (ahead, before) = (octant.ahead(column), octant.ahead(column - 1));
        let first_row = if octant.aside(2) > HAIR { octant.aside(2) } else { octant.aside(3) };
        let nearest = before.max(ahead.min(first_row));
        Self {
            ahead,
            inverse: ahead.recip(),
            inverse_before: if before > 0.0 { before.recip() } else { WALL },
            slack: sag.abs() / nearest,
        }
    }

    /// The wire in the column from `aside` onwards, with these heights above the eye.
    #[inline(always)]
    fn across(&self, aside: f64, [here, next]: [f64; 2]) -> Slope {
        let gain = next - here;
        Slope { base: (here - gain * aside) * self.inverse, gain, slack: self.slack }
    }

    /// The wire from the column, at `aside`, back to the column before.
    #[inline(always)]
    fn back(&self, aside: f64, [here, before]: [f64; 2]) -> Slope {
        let rise = here - before;
        Slope { base: rise, gain: (here - rise * self.ahead) / aside, slack: self.slack }
    }

    /// Raises the horizon, whose `pass` has come to the cell at `aside[0]`, to both wires from there.
    /// The heights are those of the cell, the next in its column, and the one before it in its row.
    #[inline(always)]
    pub fn raise(&self, pass: &mut Pass, aside: [f64; 2], [here, next, before]: [f64; 3]) {
        let [mut from, to] = aside.map(|aside| aside * self.inverse);
        let across = self.across(aside[0], [here, next]);
        // The two start at one point, so the one with the greater gain is the higher.
        if here - (here - before) * self.ahead > across.gain * aside[0] && aside[0] > HAIR {
            let turn = aside[0] * self.inverse_before;
            pass.raise(from, lesser(turn, to), self.back(aside[0], [here, before]));
            if turn >= to {
                return;
            }
            from = turn;
            pass.advance(from);
        }
        pass.raise(from, to, across);
    }

    /// Raises the horizon to any wire in the column.
    #[inline(always)]
    pub fn raise_across(&self, sight: &Sight, pass: &mut Pass, aside: f64, wire: &Wire) {
        for (along, slope) in wire.parts(sight, |heights| self.across(aside, heights)) {
            raise(pass, along.map(|along| (aside + along) * self.inverse), slope);
        }
    }

    /// The same for any wire back to the column before.
    pub fn raise_back(&self, sight: &Sight, pass: &mut Pass, aside: f64, wire: &Wire) {
        if aside <= HAIR {
            return;
        }
        // Past the next cell of the column, it has left the octant.
        let last = (aside + 1.0) * self.inverse;
        let direction = |along: f64| lesser(aside / (self.ahead - along).max(0.0), last);
        for (along, slope) in wire.parts(sight, |heights| self.back(aside, heights)) {
            raise(pass, along.map(direction), slope);
        }
    }
}

#[inline(always)]
fn raise(pass: &mut Pass, [from, to]: [f64; 2], slope: Slope) {
    if from < to {
        pass.advance(from);
        pass.raise(from, to, slope);
    }
}

impl Wire {
    /// Its straight parts, each with the `slope` of its heights above the eye. One may be empty.
    #[cold]
    fn parts(&self, sight: &Sight, slope: impl Fn([f64; 2]) -> Slope) -> [([f64; 2], Slope); 2] {
        let slope = |ground: [f64; 2]| match ground[0].is_finite() {
            true => slope([0, 1].map(|end| ground[end] - self.datum[end])),
            false => Slope::level(WALL),
        };
        if self.ground.iter().all(|height| height.is_finite()) {
            return [[0.0, 1.0], [1.0, 1.0]].map(|along| (along, slope(self.ground)));
        }
        sight.broken_wire(self.ground).map(|part| (part.along, slope(part.heights)))
    }
}
