//! The height between cell centres. A cell is `OUTSIDE` where no tile holds it, and NaN in a void.

use crate::earth::between::mix;
use crate::surface::OUTSIDE;

/// A point this close to a row or column of cell centres, in cells, is on it.
pub(crate) const SNAP: f64 = 1e-5;

/// The cell centres around a point, and how far it lies from the first towards the last.
pub(super) struct Between {
    first: [i64; 2],
    shares: [f64; 2],
}

/// The whole part of `value`, and the rest.
#[inline(always)]
fn split(value: f64) -> (i64, f64) {
    let value = value.clamp(-1e15, 1e15);
    let cut = (value + SNAP) as i64;
    let whole = cut - i64::from(cut as f64 > value + SNAP);
    let rest = value - whole as f64;
    (whole, if rest < SNAP { 0.0 } else { rest })
}

/// In the outer half of an edge cell, that cell's height holds.
#[inline(always)]
fn blend(a: f64, b: f64, share: f64) -> f64 {
    if a != OUTSIDE && b != OUTSIDE {
        mix(a, b, share)
    } else if a != OUTSIDE && share <= 0.5 + SNAP {
        a
    } else if share >= 0.5 - SNAP {
        b
    } else {
        OUTSIDE
    }
}

impl Between {
    #[inline(always)]
    pub fn new([x, y]: [f64; 2]) -> Self {
        let (column, right) = split(x);
        let (row, down) = split(y);
        Self { first: [column, row], shares: [right, down] }
    }

    /// The cells that have a share in the height, some of them twice.
    #[inline(always)]
    pub fn cells(&self) -> [[i64; 2]; 4] {
        let [left, top] = self.first;
        let right = left + i64::from(self.shares[0] > 0.0);
        let bottom = top + i64::from(self.shares[1] > 0.0);
        [[left, top], [right, top], [left, bottom], [right, bottom]]
    }

    /// A void with any share makes the height NaN.
    #[inline(always)]
    pub fn height(&self, height_of: impl Fn([i64; 2]) -> f64) -> f64 {
        let [a, b, c, d] = self.cells();
        let upper = blend(height_of(a), height_of(b), self.shares[0]);
        let lower = blend(height_of(c), height_of(d), self.shares[0]);
        blend(upper, lower, self.shares[1])
    }
}
