//! How much each cell of a region counts: the value of a raster under its centre.

use super::Region;
use crate::control::Control;
use crate::dem::{Dem, Model, ReadOptions};
use crate::earth::Unit;
use crate::error::{Result, bail};
use crate::surface::{Lattice, OUTSIDE, SIDE};
use std::collections::BTreeSet;

/// The raster is read for this many cells at a time, and in about this many blocks at a time.
const CELLS: usize = 1 << 20;
const BLOCKS: usize = 4096;

fn block_of(cell: [i64; 2]) -> [i64; 2] {
    cell.map(|c| c.div_euclid(SIDE as i64))
}

/// Adds to `values` those of `raster` at `cells`. They are not finite where it has none.
fn read(
    raster: &Model,
    cells: &[[i64; 2]],
    control: &Control,
    values: &mut Vec<f64>,
) -> Result<()> {
    let mut rest = cells;
    while !rest.is_empty() {
        let mut blocks = BTreeSet::new();
        let mut count = 0;
        for same in rest.chunk_by(|&a, &b| block_of(a) == block_of(b)) {
            blocks.insert(block_of(same[0]));
            count += same.len();
            if blocks.len() == BLOCKS {
                break;
            }
        }
        let mut lattice = Lattice::new(blocks.into_iter().collect(), OUTSIDE);
        raster.fill(&mut lattice, control, &mut Vec::new())?;
        values.extend(rest[..count].iter().map(|&[x, y]| lattice.get(x, y)));
        rest = &rest[count..];
    }
    Ok(())
}

impl Region {
    fn open_weights(&self, raster: &Dem) -> Result<Model> {
        let model = self.globe().model();
        let points: Vec<_> = self.sample().into_iter().map(|cell| model.point(cell)).collect();
        // Its numbers are no heights: they have no unit, and none of them means a void by custom.
        let mut options = ReadOptions::new();
        options.distance_unit(Unit::Metre).elevation_unit(Unit::Metre).nodata(f64::NAN);
        Model::new(raster, &mut model.crs.clone(), &points, &options, &mut Vec::new())
    }

    /// The cell of `raster` that holds the centre of the cell with this `number`.
    fn cell_on(&self, raster: &Model, number: usize) -> Result<[i64; 2]> {
        let own = self.cell_set().cell(number as u32).map(|c| c as f64);
        let cell = raster.cell(self.globe().model().point(own), None)?;
        Ok(cell.map(|c| (c + 0.5).floor() as i64))
    }

    /// The weight of each cell, in order. It is NaN where `raster` has none.
    pub(crate) fn weights(&self, raster: &Dem, control: &Control) -> Result<Vec<f64>> {
        let raster = self.open_weights(raster)?;
        let count = self.cell_count();
        let mut weights = Vec::with_capacity(count);
        for first in (0..count).step_by(CELLS) {
            let mut cells = Vec::new();
            let find = |part: std::ops::Range<usize>| -> Result<Vec<_>> {
                part.map(|index| self.cell_on(&raster, first + index)).collect()
            };
            for part in control.pieces(CELLS.min(count - first), 4096, find) {
                cells.extend(part?);
            }
            read(&raster, &cells, control, &mut weights)?;
        }
        if let Some(number) = weights.iter().position(|&weight| weight < 0.0) {
            let [x, y] = self.globe().xy(self.cell_set().cell(number as u32).map(|c| c as f64))?;
            bail!(
                Input,
                "a weight may not be negative, and that at {x}, {y} is {}; if that means none, declare it with `gdal_edit.py -a_nodata`",
                weights[number]
            );
        }
        for weight in weights.iter_mut().filter(|weight| **weight == OUTSIDE) {
            *weight = f64::NAN;
        }
        Ok(weights)
    }
}
