//! The tiles of a model on one lattice of cells, and the reading of its cells.

use super::tile::{Tile, Window};
use crate::control::Control;
use crate::earth::between::mix;
use crate::error::Result;
use crate::surface::{Lattice, OUTSIDE, SIDE};
use std::collections::BTreeMap;
use std::sync::Arc;

/// A point this close to a row or column of cell centres, in cells, is on it.
pub(crate) const SNAP: f64 = 1e-5;

/// Two lattices are one if their cell centres are this close, in cells.
pub(super) const ALIGNED: f64 = 0.01;

/// The longitudes by which a tile may be moved.
pub(super) fn turns(geographic: bool) -> &'static [f64] {
    if geographic { &[0.0, -360.0, 360.0] } else { &[0.0] }
}

/// The tiles of a model, placed in the columns and rows of the first.
pub(super) struct Mosaic {
    /// Each tile with the column and row of its first cell. A tile in degrees also stands a turn to
    /// either side.
    pub placed: Vec<(Arc<Tile>, [i64; 2])>,
}

impl Mosaic {
    pub fn new(base: &Arc<Tile>, geographic: bool) -> Self {
        let mut mosaic = Self { placed: vec![(base.clone(), [0; 2])] };
        mosaic.place(base, turns(geographic).iter().skip(1));
        mosaic
    }

    /// Adds `tile`, unless its cells are on another lattice.
    pub fn add(&mut self, tile: &Arc<Tile>, geographic: bool) -> bool {
        self.place(tile, turns(geographic).iter())
    }

    fn place<'t>(&mut self, tile: &Arc<Tile>, turns: impl Iterator<Item = &'t f64>) -> bool {
        let (base, before) = (self.placed[0].0.clone(), self.placed.len());
        for turn in turns {
            let at = |cell: [f64; 2]| {
                let [x, y] = tile.point(cell.map(|c| c + 0.5));
                let [column, row] = base.cell([x + turn, y]);
                [column - cell[0], row - cell[1]]
            };
            let origin = at([0.0; 2]).map(f64::round);
            let corners = [[0.0; 2], [tile.size[0] as f64, 0.0], [0.0, tile.size[1] as f64]];
            let aligned = |corner| {
                at(corner)
                    .iter()
                    .zip(origin)
                    .all(|(a, b)| (a - b).abs() < ALIGNED && b.abs() < 1e15)
            };
            self.placed.extend(
                corners.into_iter().all(aligned).then(|| (tile.clone(), origin.map(|c| c as i64))),
            );
        }
        self.placed.len() > before
    }

    /// Whether some tile holds the point at this column and row.
    pub fn holds(&self, point: [f64; 2]) -> bool {
        self.placed.iter().any(|(tile, origin)| {
            let local = |axis: usize| point[axis] - origin[axis] as f64 + 0.5;
            (0..2).all(|axis| (-SNAP..=tile.size[axis] as f64 + SNAP).contains(&local(axis)))
        })
    }

    /// The heights of the sorted `cells`: `None` outside every tile, NaN in a void. `clean`
    /// finishes the values read from a tile.
    fn cells(
        &self,
        cells: &[[i64; 2]],
        clean: impl Fn(&Tile, f64) -> f64,
    ) -> Result<Vec<Option<f64>>> {
        let mut heights: Vec<Option<f64>> = vec![None; cells.len()];
        for (tile, origin) in &self.placed {
            let block = tile.blocks.block();
            let local = |cell: &[i64; 2], axis: usize| {
                usize::try_from(cell[axis] - origin[axis]).ok().filter(|&c| c < tile.size[axis])
            };
            let columns = [origin[0], origin[0] + tile.size[0] as i64]
                .map(|end| cells.partition_point(|cell| cell[0] < end));
            let wanted = cells.iter().enumerate().take(columns[1]).skip(columns[0]);
            let wanted = wanted.filter(|&(i, _)| heights[i].is_none_or(f64::is_nan));
            let mut wanted: Vec<_> = wanted
                .filter_map(|(i, cell)| Some((i, [local(cell, 0)?, local(cell, 1)?])))
                .collect();
            let block_of =
                |(_, [column, row]): &(usize, [usize; 2])| (row / block[1], column / block[0]);
            wanted.sort_by_key(block_of);
            for group in wanted.chunk_by(|a, b| block_of(a) == block_of(b)) {
                let values = tile.blocks.read(
                    &group
                        .iter()
                        .map(|&(_, first)| Window { first, size: [1; 2] })
                        .collect::<Vec<_>>(),
                );
                for (&(i, _), value) in
                    group.iter().zip(values.map_err(|error| error.at(&tile.name))?)
                {
                    heights[i] = Some(clean(tile, value));
                }
            }
        }
        Ok(heights)
    }

    /// Reads every block of `lattice`, whose cells must start as `OUTSIDE`.
    pub fn fill(
        &self,
        lattice: &mut Lattice<f64>,
        clean: impl Fn(&Tile, f64) -> f64 + Sync,
        control: &Control,
    ) -> Result<()> {
        for (tile, origin) in &self.placed {
            let read = |windows: &Vec<Window>| {
                let mut values = tile.blocks.read(windows).map_err(|error| error.at(&tile.name))?;
                values.iter_mut().for_each(|value| *value = clean(tile, *value));
                Ok(values)
            };
            let block = tile.blocks.block();
            let piece = (PIECE / block[0].saturating_mul(block[1])).max(1);
            for batch in windows_by_block(tile, *origin, lattice.blocks()).chunks(16 * piece) {
                for (windows, values) in batch.iter().zip(control.map(batch, piece, read)) {
                    let values: Result<Vec<f64>> = values;
                    store(lattice, *origin, windows, &values?);
                }
            }
        }
        Ok(())
    }

    /// Bilinear heights at `points`, given as column and row; `None` outside the model. A void with
    /// any weight makes the height NaN. In the outer half of an edge cell, that cell's height
    /// holds.
    pub fn sample(
        &self,
        points: &[[f64; 2]],
        clean: impl Fn(&Tile, f64) -> f64,
    ) -> Result<Vec<Option<f64>>> {
        let split = |value: f64| match value.clamp(-1e15, 1e15) {
            value if (value - value.round()).abs() < SNAP => (value.round() as i64, 0.0),
            value => (value.floor() as i64, value - value.floor()),
        };
        let corners = |point: &[f64; 2]| {
            let [(column, s), (row, t)] = point.map(split);
            let (right, down) = (column + i64::from(s > 0.0), row + i64::from(t > 0.0));
            ([[column, row], [right, row], [column, down], [right, down]], s, t)
        };
        let mut cells: Vec<[i64; 2]> = points.iter().flat_map(|point| corners(point).0).collect();
        cells.sort_unstable();
        cells.dedup();
        let heights = self.cells(&cells, clean)?;
        let blend = |a: Option<f64>, b: Option<f64>, t: f64| match (a, b) {
            (Some(a), Some(b)) => Some(mix(a, b, t)),
            _ => a.filter(|_| t <= 0.5 + SNAP).or(b.filter(|_| t >= 0.5 - SNAP)),
        };
        let height = |point| {
            let (around, s, t) = corners(point);
            let [a, b, c, d] =
                around.map(|cell| heights[cells.partition_point(|other| *other < cell)]);
            blend(blend(a, b, s), blend(c, d, s), t)
        };
        Ok(points.iter().map(height).collect())
    }
}

/// About how many cells one thread reads at a time.
const PIECE: usize = 1 << 16;

/// The parts of a tile that lie in a lattice's `blocks`, for each of the tile's own blocks.
fn windows_by_block(tile: &Tile, origin: [i64; 2], blocks: &[[i64; 2]]) -> Vec<Vec<Window>> {
    let (own, mut found) = (tile.blocks.block(), BTreeMap::<_, Vec<Window>>::new());
    for block in blocks {
        let ends = |end: i64| {
            [0, 1].map(|axis| {
                ((block[axis] + end) * SIDE as i64 - origin[axis]).clamp(0, tile.size[axis] as i64)
                    as usize
            })
        };
        let (first, end) = (ends(0), ends(1));
        for window in (Window { first, size: [end[0] - first[0], end[1] - first[1]] }).split(own) {
            found
                .entry((window.first[1] / own[1], window.first[0] / own[0]))
                .or_default()
                .push(window);
        }
    }
    found.into_values().collect()
}

/// Where tiles overlap, the first that knows a cell gives its height.
fn store(lattice: &mut Lattice<f64>, origin: [i64; 2], windows: &[Window], mut values: &[f64]) {
    for Window { first, size } in windows {
        let [left, top] = [0, 1].map(|axis| origin[axis] + first[axis] as i64);
        for y in top..top + size[1] as i64 {
            let row;
            (row, values) = values.split_at(size[0]);
            for (cell, &value) in lattice.row_mut(left, y, size[0]).iter_mut().zip(row) {
                *cell = if *cell == OUTSIDE || cell.is_nan() { value } else { *cell };
            }
        }
    }
}
