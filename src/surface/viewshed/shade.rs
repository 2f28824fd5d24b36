//! A coarse lower bound on the horizon, by which most hidden cells are passed over.

use super::horizon::{Horizon, WALL};
use crate::surface::lesser;

/// Bins are counted in fixed point, with this many bits after it.
const BITS: u32 = 32;
/// The bins before direction 0, and after direction 1.
const MARGIN: usize = 4;

#[derive(Default)]
pub(super) struct Shade {
    /// For each bin of directions, the least slope of the horizon in it and in its two neighbours.
    slopes: Vec<f64>,
    least: Vec<f64>,
    /// The bins from direction 0 to 1.
    bins: f64,
}

impl Shade {
    /// Follows `horizon` within `wedge`, in bins that are wider than any cell from `ahead` on.
    pub fn renew(&mut self, horizon: &Horizon, wedge: [f64; 2], ahead: f64) {
        self.bins = 0.99 * ahead;
        self.least.clear();
        self.least.resize(self.bins as usize + 2 * MARGIN + 2, WALL);
        horizon.find_least(wedge, self.bins, &mut self.least[MARGIN + 1..]);
        self.slopes.clear();
        self.slopes.extend(self.least.windows(3).map(|bin| lesser(lesser(bin[0], bin[1]), bin[2])));
    }

    /// Whether `slope` is under the horizon between two directions, and one cell beyond each.
    pub fn hides(&self, directions: [f64; 2], slope: f64) -> bool {
        let bin = |direction: f64| (direction * self.bins + MARGIN as f64) as u32 as usize;
        let [first, last] = directions.map(|direction| bin(direction).min(self.slopes.len() - 1));
        self.slopes[first..=last].iter().all(|&shade| slope < shade)
    }

    /// For the directions from `first` on, in steps of one cell, a slope under the horizon as far as
    /// the neighbouring cells.
    #[inline(always)]
    pub fn along(&self, first: f64, step: f64) -> impl FnMut() -> f64 {
        let fixed = |bins: f64| (bins * (1u64 << BITS) as f64) as i64;
        let mut bin = fixed(first * self.bins + MARGIN as f64);
        let step = fixed(step * self.bins);
        let slopes = &self.slopes[..];
        move || {
            let slope = slopes[(bin >> BITS) as usize];
            bin = bin.wrapping_add(step);
            slope
        }
    }
}
