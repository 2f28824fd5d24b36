//! The greatest height in squares of 8, 16, 32, … cells, by which a sight line skips open air.

use super::greater;
use super::lattice::{Lattice, SIDE};

/// The squares of the lowest level have `2^FINEST` cells on a side.
pub(super) const FINEST: u32 = 3;
pub(super) const COARSEST: u32 = 11;

pub(super) struct Pyramid(Vec<Lattice<f32>>);

/// The greatest `height` in each square of `2^shift` cells of `fine`.
fn coarsen<T: Copy>(fine: &Lattice<T>, shift: u32, height: impl Fn(&[T]) -> f32) -> Lattice<f32> {
    let mut blocks: Vec<_> = fine.blocks().iter().map(|block| block.map(|c| c >> shift)).collect();
    blocks.sort_unstable();
    blocks.dedup();
    let mut coarse = Lattice::new(blocks, f32::INFINITY);
    for (block, cells) in fine.blocks().iter().zip(fine.values().chunks(SIDE * SIDE)) {
        let [left, top] = block.map(|c| c * SIDE as i64);
        for (y, row) in (top..).zip(cells.chunks(SIDE)) {
            let peaks = coarse.row_mut(left >> shift, y >> shift, SIDE >> shift);
            let is_first_row = y % (1 << shift) == 0;
            for (peak, run) in peaks.iter_mut().zip(row.chunks(1 << shift)) {
                *peak = if is_first_row { height(run) } else { peak.max(height(run)) };
            }
        }
    }
    coarse
}

impl Pyramid {
    /// Ground that is unknown, or was not read, is infinitely high: no sight line skips it.
    pub fn new(heights: &Lattice<f64>) -> Self {
        let above = |run: &[f64]| match run.iter().any(|height| height.is_nan()) {
            true => f32::INFINITY,
            false => (run.iter().copied().fold(f64::MIN, f64::max) as f32).next_up(),
        };
        let mut levels = vec![coarsen(heights, FINEST, above)];
        for _ in FINEST..COARSEST {
            levels.push(coarsen(&levels[levels.len() - 1], 1, |pair| pair[0].max(pair[1])));
        }
        Self(levels)
    }

    /// A height that no cell from `low` to `high` exceeds.
    #[inline(always)]
    pub fn ceiling(&self, low: [i64; 2], high: [i64; 2]) -> f64 {
        let span = high[0].wrapping_sub(low[0]).max(high[1].wrapping_sub(low[1])) as u64;
        // The box meets at most two squares of this level each way.
        let shift = (u64::BITS - span.saturating_sub(1).leading_zeros()).max(FINEST);
        let Some(level) = self.0.get((shift - FINEST) as usize) else { return f64::INFINITY };
        let x0 = low[0] >> shift;
        let y0 = low[1] >> shift;
        let x1 = high[0] >> shift;
        let y1 = high[1] >> shift;
        let upper = greater(level.get(x0, y0).into(), level.get(x1, y0).into());
        greater(upper, greater(level.get(x0, y1).into(), level.get(x1, y1).into()))
    }
}
