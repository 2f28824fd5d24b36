//! What a test of clearance needs of the ground: its wires one by one, and limits on many at once.

use super::lattice::{ceil, floor};
use super::ray::END;
use super::{Dip, Surface, greater, lesser};
use std::ops::{ControlFlow, Range};

/// Where a straight line in the grid meets a column (axis 0) or a row (axis 1) of cell centres.
#[derive(Clone, Copy)]
pub(crate) struct Crossing {
    pub axis: usize,
    pub line: i64,
    /// How far it is along the straight line: exactly 0 or 1 at an end and beyond.
    pub share: f64,
}

/// The columns or the rows that a straight line crosses, in order.
struct Lines {
    next: i64,
    step: i64,
    start: f64,
    /// The share of the straight line for each column or row.
    pace: f64,
}

impl Lines {
    /// Begins with the last that lies at or before the share `from`.
    fn new(start: f64, end: f64, from: f64) -> Self {
        let at = start + (end - start) * from;
        let pace = (end - start).recip();
        if end > start {
            Self { next: floor(at), step: 1, start, pace }
        } else {
            Self { next: ceil(at), step: -1, start, pace }
        }
    }

    /// Where the next is crossed; never, if the straight line runs along them.
    #[inline]
    fn share(&self) -> f64 {
        if self.pace.is_finite() { (self.next as f64 - self.start) * self.pace } else { f64::MAX }
    }
}

/// Calls `visit` on the crossings between two `cells` in order, from the last at or before the share
/// `from` to the first at or after `to`.
#[inline]
pub(crate) fn crossings<B>(
    [a, b]: [[f64; 2]; 2],
    [from, to]: [f64; 2],
    mut visit: impl FnMut(Crossing) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let mut lines = [0, 1].map(|axis| Lines::new(a[axis], b[axis], from));
    if lines.iter().all(|lines| lines.pace.is_finite()) {
        let earlier = &mut lines[usize::from(lines[1].share() < lines[0].share())];
        earlier.next += earlier.step;
    }
    loop {
        let axis = usize::from(lines[1].share() < lines[0].share());
        let share = match lines[axis].share() {
            share if share <= END => 0.0,
            share if share >= 1.0 - END => 1.0,
            share => share,
        };
        visit(Crossing { axis, line: lines[axis].next, share })?;
        if share >= to {
            return ControlFlow::Continue(());
        }
        lines[axis].next += lines[axis].step;
    }
}

/// The columns or rows strictly between `low` and `high`.
pub(crate) fn lines_between(low: f64, high: f64) -> Range<i64> {
    floor(low) + 1..ceil(high)
}

impl Surface {
    /// The height of the wires at `at` along a column or row; infinite if that is unknown.
    #[inline]
    pub fn wire_height(&self, axis: usize, line: i64, at: f64) -> f64 {
        self.sight(Dip::Row).ground(axis, line, at)
    }

    /// Whether the wires of a column or row surely stand above `z` from `first` to `last`.
    #[inline]
    pub fn wires_exceed(&self, axis: usize, line: i64, [first, last]: [f64; 2], z: f64) -> bool {
        let sight = self.sight(Dip::Row);
        !(floor(first)..=ceil(last)).any(|index| sight.cell(axis, line, index) <= z)
    }

    /// A height that the ground does not exceed in the box with the corners `a` and `b`.
    #[inline]
    pub fn ceiling_between(&self, a: [f64; 2], b: [f64; 2]) -> f64 {
        let low = [0, 1].map(|axis| floor(lesser(a[axis], b[axis])));
        let high = [0, 1].map(|axis| ceil(greater(a[axis], b[axis])));
        self.peaks.ceiling(low, high)
    }
}
