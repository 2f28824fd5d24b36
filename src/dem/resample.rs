//! Reads a mosaic at the cell centres of another lattice, which may be in another CRS.

use super::bilinear::Between;
use super::mosaic::Extent;
use super::{Model, Tile, warn};
use crate::control::Control;
use crate::earth::Conversion;
use crate::error::Result;
use crate::surface::{Lattice, OUTSIDE, SIDE};
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

/// The blocks that one thread reads at a time, and those whose heights are held at once.
const PIECE: usize = 64;
const BATCH: usize = 16 * PIECE;
/// If a block spans at most so many of the mosaic's cells each way, it pays to read them all.
const DENSE: f64 = 2.0 * SIDE as f64;

/// Where one block of the lattice lies in the mosaic. Only its corners are converted. Between them,
/// cells of 30 m are off by some centimetres at most.
struct Quad {
    /// The block's place among those of its lattice.
    index: usize,
    corners: [[f64; 2]; 4],
}

impl Quad {
    /// Where a column and row of the block lies.
    #[inline(always)]
    fn at(&self, column: usize, row: usize) -> [f64; 2] {
        let s = column as f64 / SIDE as f64;
        let t = row as f64 / SIDE as f64;
        let [a, b, c, d] = self.corners;
        let along = |axis: usize| {
            let left = a[axis] + (c[axis] - a[axis]) * t;
            let right = b[axis] + (d[axis] - b[axis]) * t;
            left + (right - left) * s
        };
        [along(0), along(1)]
    }

    fn cells(&self) -> impl Iterator<Item = [f64; 2]> {
        (0..SIDE * SIDE).map(|index| self.at(index % SIDE, index / SIDE))
    }

    fn is_dense(&self) -> bool {
        let [low, high] = bounds(self.corners);
        (0..2).all(|axis| high[axis] - low[axis] <= DENSE)
    }

    /// The blocks of the mosaic that have a share in its heights.
    fn blocks(&self) -> impl Iterator<Item = [i64; 2]> {
        let [low, high] = bounds(self.corners);
        let [left, top] = low.map(|c| (c / SIDE as f64).floor() as i64);
        let [right, bottom] = high.map(|c| ((c + 1.0) / SIDE as f64).floor() as i64);
        (top..=bottom).flat_map(move |y| (left..=right).map(move |x| [x, y]))
    }
}

/// The least and the greatest coordinates of `points`.
pub(super) fn bounds(points: impl IntoIterator<Item = [f64; 2]>) -> [[f64; 2]; 2] {
    let mut low = [f64::INFINITY; 2];
    let mut high = [f64::NEG_INFINITY; 2];
    for [x, y] in points {
        low = [low[0].min(x), low[1].min(y)];
        high = [high[0].max(x), high[1].max(y)];
    }
    [low, high]
}

/// A mosaic, as seen from a lattice.
pub(super) struct Resampled {
    /// The mosaic on its own lattice.
    pub model: Model,
    /// The tile whose columns and rows are the lattice's.
    pub lattice: Arc<Tile>,
    /// From the CRS of the lattice to that of the mosaic.
    pub conversion: Conversion,
    /// The cells of the lattice around each tile.
    pub extents: Vec<Extent>,
}

impl Resampled {
    /// `None` if the mosaic has nothing in `block`.
    fn quad(&self, index: usize, block: [i64; 2]) -> Option<Quad> {
        let side = SIDE as i64;
        let first = block.map(|c| c * side);
        let meets = |[low, high]: &Extent| {
            (0..2).all(|axis| low[axis] < first[axis] + side && first[axis] <= high[axis])
        };
        if !self.extents.iter().any(meets) {
            return None;
        }
        let corner = |offset: [i64; 2], near: Option<[f64; 2]>| {
            let point = self.lattice.point([0, 1].map(|i| (first[i] + offset[i]) as f64 + 0.5));
            let cell = self.model.own_cell(self.conversion.apply(point).ok()?, near);
            cell.iter().all(|c| c.abs() < 1e15).then_some(cell)
        };
        let a = corner([0, 0], None)?;
        let [b, c, d] = [[side, 0], [0, side], [side, side]].map(|offset| corner(offset, Some(a)));
        Some(Quad { index, corners: [a, b?, c?, d?] })
    }

    /// Where `cells` of the lattice lie in the mosaic, each with its index. Far ones are left out.
    pub fn locate(&self, cells: &[[i64; 2]]) -> (Vec<usize>, Vec<[f64; 2]>) {
        let mut quads = HashMap::new();
        let mut found = (Vec::new(), Vec::new());
        for (index, cell) in cells.iter().enumerate() {
            let block = cell.map(|c| c.div_euclid(SIDE as i64));
            if let Some(quad) = quads.entry(block).or_insert_with(|| self.quad(0, block)) {
                let [column, row] = cell.map(|c| c.rem_euclid(SIDE as i64) as usize);
                found.0.push(index);
                found.1.push(quad.at(column, row));
            }
        }
        found
    }

    /// All cells of the mosaic under `quads`, unless they are many more than the lattice has there.
    fn ground_under(
        &self,
        quads: &[Quad],
        control: &Control,
        warnings: &mut Vec<String>,
    ) -> Result<Option<Lattice<f64>>> {
        if !quads.iter().all(Quad::is_dense) {
            return Ok(None);
        }
        let blocks: BTreeSet<[i64; 2]> = quads.iter().flat_map(Quad::blocks).collect();
        let mut ground = Lattice::new(blocks.into_iter().collect(), OUTSIDE);
        self.model.fill(&mut ground, control, warnings)?;
        Ok(Some(ground))
    }

    /// Gives `take` the index and the heights of each of the numbered `blocks` that the mosaic meets.
    pub fn read(
        &self,
        blocks: &[(usize, [i64; 2])],
        control: &Control,
        warnings: &mut Vec<String>,
        mut take: impl FnMut(usize, &[f64]),
    ) -> Result<()> {
        let quads = control.map(blocks, BATCH, |&(index, block)| self.quad(index, block));
        let quads: Vec<Quad> = quads.into_iter().flatten().collect();
        let ground = self.ground_under(&quads, control, warnings)?;
        let read = |quads: &&[Quad]| -> Result<(Vec<f64>, Vec<String>)> {
            let cells = quads.iter().flat_map(Quad::cells);
            let mut notes = Vec::new();
            let Some(ground) = &ground else {
                return Ok((self.model.blend(&cells.collect::<Vec<_>>(), &mut notes)?, notes));
            };
            let mut heights = Vec::with_capacity(quads.len() * SIDE * SIDE);
            cells.for_each(|at| heights.push(Between::new(at).height(|[x, y]| ground.get(x, y))));
            Ok((heights, notes))
        };
        for batch in quads.chunks(BATCH) {
            let pieces: Vec<&[Quad]> = batch.chunks(PIECE).collect();
            for (quads, outcome) in pieces.iter().zip(control.map(&pieces, 1, read)) {
                let (heights, notes) = outcome?;
                notes.into_iter().for_each(|note| warn(warnings, note));
                for (quad, heights) in quads.iter().zip(heights.chunks(SIDE * SIDE)) {
                    take(quad.index, heights);
                }
            }
        }
        Ok(())
    }
}
