//! Tiles on one lattice of cells, and the plain reading of single cells.

use super::heights::{Heights, Oddities};
use super::overlaps::{self, Overlaps};
use super::{Tile, Window};
use crate::earth::Crs;
use crate::error::Result;
use crate::surface::OUTSIDE;
use std::sync::Arc;

/// Two lattices are one if their cell centres are this close, in cells.
pub(super) const ALIGNED: f64 = 0.01;

/// The first and the last cell of a rectangle.
pub(super) type Extent = [[i64; 2]; 2];

/// A tile, with the column and row of its first cell.
pub(super) struct Placed {
    pub tile: Arc<Tile>,
    pub origin: [i64; 2],
}

impl Placed {
    pub fn extent(&self) -> Extent {
        [self.origin, [0, 1].map(|axis| self.origin[axis] + self.tile.size[axis] as i64 - 1)]
    }

    /// The tile's own window for a cell of the lattice, if it holds that.
    fn window(&self, cell: [i64; 2]) -> Option<Window> {
        let own = |axis: usize| {
            let index = usize::try_from(cell[axis] - self.origin[axis]).ok()?;
            (index < self.tile.size[axis]).then_some(index)
        };
        Some(Window { first: [own(0)?, own(1)?], size: [1; 2] })
    }
}

/// Tiles in one CRS, placed in the columns and rows of the first.
pub(super) struct Mosaic {
    /// A tile in degrees also stands a turn to either side.
    pub placed: Vec<Placed>,
    pub crs: Option<Crs>,
    pub heights: Heights,
}

impl Mosaic {
    pub fn new(base: &Arc<Tile>, crs: Option<Crs>, heights: Heights) -> Self {
        let placed = vec![Placed { tile: base.clone(), origin: [0; 2] }];
        let mut mosaic = Self { placed, crs, heights };
        mosaic.place(base, &mosaic.turns()[1..]);
        mosaic
    }

    pub fn base(&self) -> &Arc<Tile> {
        &self.placed[0].tile
    }

    /// The longitudes by which a tile may be moved.
    fn turns(&self) -> &'static [f64] {
        let geographic = self.crs.as_ref().is_some_and(Crs::is_geographic);
        if geographic { &[0.0, -360.0, 360.0] } else { &[0.0] }
    }

    /// Adds `tile`, unless its cells are on another lattice.
    pub fn add(&mut self, tile: &Arc<Tile>) -> bool {
        let before = self.placed.len();
        self.place(tile, self.turns());
        self.placed.len() > before
    }

    fn place(&mut self, tile: &Arc<Tile>, turns: &[f64]) {
        for &turn in turns {
            if let Some(origin) = self.origin(tile, turn) {
                self.placed.push(Placed { tile: tile.clone(), origin });
            }
        }
    }

    /// Where the first cell of `tile` lies after a `turn`, if all its cells are on the lattice.
    fn origin(&self, tile: &Tile, turn: f64) -> Option<[i64; 2]> {
        let shift = |cell: [f64; 2]| {
            let [x, y] = tile.point(cell.map(|c| c + 0.5));
            let [column, row] = self.base().cell([x + turn, y]);
            [column - cell[0], row - cell[1]]
        };
        let origin = shift([0.0; 2]).map(f64::round);
        let corners = [[0.0; 2], [tile.size[0] as f64, 0.0], [0.0, tile.size[1] as f64]];
        let is_origin = |at: [f64; 2]| (0..2).all(|axis| (at[axis] - origin[axis]).abs() < ALIGNED);
        let aligned = corners.map(shift).into_iter().all(is_origin);
        (aligned && origin.iter().all(|c| c.abs() < 1e15)).then(|| origin.map(|c| c as i64))
    }

    fn read(&self, tile: &Tile, windows: &[Window], oddities: &mut Oddities) -> Result<Vec<f64>> {
        let mut values = tile.blocks.read_across(windows).map_err(|error| error.at(&tile.name))?;
        oddities.add(self.heights.convert(tile, &mut values));
        Ok(values)
    }

    /// The heights of the sorted `cells`: `OUTSIDE` where no tile holds one, and NaN in a void.
    pub fn centres(&self, cells: &[[i64; 2]], warnings: &mut Vec<String>) -> Result<Vec<f64>> {
        let mut heights = vec![OUTSIDE; cells.len()];
        let mut oddities = Oddities::default();
        let mut overlaps = Overlaps::new();
        for placed in &self.placed {
            let [first, last] = placed.extent();
            let from = cells.partition_point(|cell| cell[0] < first[0]);
            let to = cells.partition_point(|cell| cell[0] <= last[0]);
            let held = (from..to).filter_map(|index| Some((index, placed.window(cells[index])?)));
            let (indices, windows): (Vec<usize>, Vec<Window>) = held.unzip();
            let values = self.read(&placed.tile, &windows, &mut oddities)?;
            for (index, value) in indices.into_iter().zip(values) {
                heights[index] = overlaps.settle(heights[index], value, cells[index]);
            }
        }
        self.report(oddities, &overlaps, warnings)?;
        Ok(heights)
    }

    /// The name and the height of each tile that knows the ground at `cell`.
    pub fn known_at(&self, cell: [i64; 2]) -> Result<Vec<(&str, f64)>> {
        let mut known = Vec::new();
        for placed in &self.placed {
            let Some(window) = placed.window(cell) else { continue };
            let height = self.read(&placed.tile, &[window], &mut Oddities::default())?[0];
            if height.is_finite() {
                known.push((placed.tile.name.as_str(), height));
            }
        }
        Ok(known)
    }

    pub fn report(
        &self,
        oddities: Oddities,
        overlaps: &Overlaps<[i64; 2]>,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        oddities.report(warnings);
        if let Some(cell) = overlaps.worst {
            overlaps::report(&self.known_at(cell)?, warnings);
        }
        Ok(())
    }
}
