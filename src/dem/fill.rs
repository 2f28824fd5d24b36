//! Reads millions of cells of a mosaic at once. Each block of a tile is decoded once, on any thread.

use super::bilinear::Between;
use super::heights::Oddities;
use super::mosaic::{Mosaic, Placed};
use super::overlaps::Overlaps;
use super::resample::bounds;
use super::{Model, Window};
use crate::control::Control;
use crate::error::Result;
use crate::surface::{Lattice, OUTSIDE, SIDE};
use std::collections::BTreeMap;

/// About how many cells one thread reads at a time, and how many such pieces are held at once.
const PIECE: usize = 1 << 16;
const PIECES: usize = 16;
/// Whole blocks are read if they have at most so many cells for each that is wanted.
const WASTE: usize = 16;

impl Placed {
    /// The parts of the tile that lie in a lattice's `blocks`, for each of the tile's own blocks.
    fn windows_by_block(&self, blocks: &[[i64; 2]]) -> Vec<Vec<Window>> {
        let own = self.tile.blocks.block();
        let mut found = BTreeMap::<_, Vec<Window>>::new();
        let start = |block: i64, axis: usize| {
            (block * SIDE as i64 - self.origin[axis]).clamp(0, self.tile.size[axis] as i64) as usize
        };
        for block in blocks {
            let first = [0, 1].map(|axis| start(block[axis], axis));
            let size = [0, 1].map(|axis| start(block[axis] + 1, axis) - first[axis]);
            if size.contains(&0) {
                continue;
            }
            for window in (Window { first, size }).split(own) {
                found.entry(window.block(own)).or_default().push(window);
            }
        }
        found.into_values().collect()
    }

    /// Puts the `heights` of `windows` under those that `lattice` has.
    fn store(
        &self,
        windows: &[Window],
        mut heights: &[f64],
        lattice: &mut Lattice<f64>,
        overlaps: &mut Overlaps<[i64; 2]>,
    ) {
        for Window { first, size } in windows {
            let [left, top] = [0, 1].map(|axis| self.origin[axis] + first[axis] as i64);
            for y in top..top + size[1] as i64 {
                let row;
                (row, heights) = heights.split_at(size[0]);
                let cells = lattice.row_mut(left, y, size[0]);
                // Without branches, the comparisons run side by side.
                if cells.iter().fold(true, |blank, &cell| blank & (cell == OUTSIDE)) {
                    cells.copy_from_slice(row);
                    continue;
                }
                for ((cell, &height), x) in cells.iter_mut().zip(row).zip(left..) {
                    *cell = overlaps.settle(*cell, height, [x, y]);
                }
            }
        }
    }
}

impl Mosaic {
    /// Reads every block of `lattice`, whose cells must start as `OUTSIDE`.
    pub fn fill(
        &self,
        lattice: &mut Lattice<f64>,
        control: &Control,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let mut oddities = Oddities::default();
        let mut overlaps = Overlaps::new();
        for placed in &self.placed {
            let tile = &placed.tile;
            let read = |windows: &Vec<Window>| -> Result<(Vec<f64>, Oddities)> {
                let mut values = tile.blocks.read(windows).map_err(|error| error.at(&tile.name))?;
                let oddities = self.heights.convert(tile, &mut values);
                Ok((values, oddities))
            };
            let [columns, rows] = tile.blocks.block();
            let piece = (PIECE / columns.saturating_mul(rows)).max(1);
            for batch in placed.windows_by_block(lattice.blocks()).chunks(PIECES * piece) {
                for (windows, outcome) in batch.iter().zip(control.map(batch, piece, read)) {
                    let (heights, odd) = outcome?;
                    oddities.add(odd);
                    placed.store(windows, &heights, lattice, &mut overlaps);
                }
            }
        }
        self.report(oddities, &overlaps, warnings)
    }
}

impl Model {
    /// The heights at very many `cells` that lie close together; NaN where there is none. They are
    /// those of [`Self::sample`], but not rounded.
    pub fn sample_area(&self, cells: &[[f64; 2]]) -> Result<Vec<f64>> {
        let mut blocks = Vec::new();
        let mut last = None;
        for &cell in cells {
            let [first, .., end] = Between::new(cell).cells();
            let [low, high] = [first, end].map(|own| own.map(|c| c.div_euclid(SIDE as i64)));
            if last.replace([low, high]) != Some([low, high]) {
                blocks.extend([low, [high[0], low[1]], [low[0], high[1]], high]);
            }
        }
        blocks.sort_unstable();
        blocks.dedup();
        let [low, high] = bounds(blocks.iter().map(|block| block.map(|c| c as f64)));
        let around = (high[0] - low[0] + 1.0) * (high[1] - low[1] + 1.0);
        let mut heights: Vec<f64>;
        if blocks.len() * SIDE * SIDE > WASTE * cells.len() || around > cells.len() as f64 {
            heights = self.blend(cells, &mut Vec::new())?;
        } else {
            let mut ground = Lattice::new(blocks, OUTSIDE);
            self.fill(&mut ground, &Control::new(1, None), &mut Vec::new())?;
            let height = |&cell: &[f64; 2]| Between::new(cell).height(|[x, y]| ground.get(x, y));
            heights = cells.iter().map(height).collect();
        }
        for height in heights.iter_mut().filter(|height| **height == OUTSIDE) {
            *height = f64::NAN;
        }
        Ok(heights)
    }
}
