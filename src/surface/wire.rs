//! The wires of the ground, also beside voids and at the model's edge.

use super::Sight;
use super::lattice::floor;

/// The height of a cell that no tile holds. The outer half of an edge cell keeps that cell's height.
pub(crate) const OUTSIDE: f64 = f64::INFINITY;

/// The height of a cell that was not read: a NaN that no model can hold.
pub(super) const UNREAD: f64 = f64::from_bits(0x7ff8_0000_0bad_ce11);

#[inline(always)]
pub(super) fn is_unread(height: f64) -> bool {
    height.to_bits() == UNREAD.to_bits()
}

/// A straight part of a wire: where it starts and ends, from 0 to 1, and its heights there.
pub(super) struct Part {
    pub along: [f64; 2],
    /// Infinite where the ground is unknown.
    pub heights: [f64; 2],
}

impl Sight<'_> {
    /// The heights at `index` and `index + 1` along the column or row `line` of `axis`.
    #[inline(always)]
    pub(super) fn wire(&self, axis: usize, line: i64, index: i64) -> [f64; 2] {
        [self.cell(axis, line, index), self.cell(axis, line, index.wrapping_add(1))]
    }

    #[inline(always)]
    pub(super) fn cell(&self, axis: usize, line: i64, index: i64) -> f64 {
        let heights = &self.surface.heights;
        let (x, y) = if axis == 0 { (line, index) } else { (index, line) };
        heights.get(x, y)
    }

    /// The parts of a wire with an unknown end. A sight line through a known centre passes, so a
    /// stub of the wire remains there, which is longer for a deeper dip.
    pub(super) fn broken_wire(&self, [a, b]: [f64; 2]) -> [Part; 2] {
        if self.decides && (is_unread(a) || is_unread(b)) {
            self.surface.note_unread();
        }
        let stub = |other: f64| self.dip * 1e-4 + if other == OUTSIDE { 0.5 } else { 0.0 };
        let cut = if a.is_finite() { stub(b) } else { 1.0 - stub(a) };
        [([0.0, cut], a), ([cut, 1.0], b)].map(|(along, height)| Part {
            along,
            heights: [if height.is_finite() { height } else { f64::INFINITY }; 2],
        })
    }

    /// The height of the wires at `at` along a column or row; infinite if that is unknown.
    #[inline(always)]
    pub(super) fn ground(&self, axis: usize, line: i64, at: f64) -> f64 {
        let index = floor(at);
        let ([a, b], share) = (self.wire(axis, line, index), at - index as f64);
        let height = a + (b - a) * share;
        if height.is_finite() {
            return height;
        }
        let [first, second] = self.broken_wire([a, b]);
        if share <= first.along[1] { first.heights[0] } else { second.heights[0] }
    }
}
