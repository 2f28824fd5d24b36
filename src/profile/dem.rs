//! Elevation models: one or more tiles on a common lattice of cells.

use super::Unit;
use super::line::mix;
use crate::error::{Result, bail};
use std::sync::Arc;

/// The cells of one tile, stored in blocks that are read when needed.
pub(crate) trait Blocks: Send + Sync {
    /// The columns and rows in a block.
    fn block(&self) -> [usize; 2];

    /// The heights of `cells`, given as column and row, which all lie in one block. NaN is a void.
    fn read(&self, cells: &[[usize; 2]]) -> Result<Vec<f64>>;
}

pub(crate) struct Tile {
    pub name: String,
    /// Columns and rows.
    pub size: [usize; 2],
    /// As in GDAL: x = t0 + column · t1 + row · t2, y = t3 + column · t4 + row · t5, from the outer
    /// corner of the first cell.
    pub transform: [f64; 6],
    /// The definition of its CRS if it has one, or why it cannot be understood.
    pub crs: Result<Option<String>>,
    pub unit: Option<Unit>,
    pub warnings: Vec<String>,
    pub blocks: Box<dyn Blocks>,
}

/// An elevation model. It is immutable and cheap to clone.
#[derive(Clone)]
pub struct Dem {
    pub(super) tiles: Arc<[Arc<Tile>]>,
}

impl std::fmt::Debug for Dem {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.tiles.iter().map(|tile| &tile.name)).finish()
    }
}

/// The double for a single-precision height: its shortest decimal, which is what it was meant as.
pub(crate) fn tidy_f32(value: f32) -> f64 {
    value.to_string().parse().unwrap_or(f64::NAN)
}

struct Grid {
    values: Vec<f64>,
    width: usize,
    nodata: Option<f64>,
    /// Whether the values were single-precision before they came here.
    single: bool,
}

impl Blocks for Grid {
    fn block(&self) -> [usize; 2] {
        [usize::MAX; 2]
    }

    fn read(&self, cells: &[[usize; 2]]) -> Result<Vec<f64>> {
        let height = |&[column, row]: &[usize; 2]| match (
            self.values[row * self.width + column],
            self.nodata,
        ) {
            (value, Some(void))
                if value == void || (self.single && value as f32 == void as f32) =>
            {
                f64::NAN
            }
            (value, _) if self.single && value.fract() != 0.0 => tidy_f32(value as f32),
            (value, _) => value,
        };
        Ok(cells.iter().map(height).collect())
    }
}

impl Tile {
    pub fn from_grid(
        name: &str,
        values: Vec<f64>,
        size: [usize; 2],
        transform: [f64; 6],
        nodata: Option<f64>,
    ) -> Result<Self> {
        if size[0].checked_mul(size[1]) != Some(values.len()) {
            bail!(
                Input,
                "{name}: {} values do not fill {} columns and {} rows",
                values.len(),
                size[0],
                size[1]
            );
        }
        let single = values.iter().all(|&value| f64::from(value as f32) == value || value.is_nan());
        let blocks = Box::new(Grid { values, width: size[0], nodata, single });
        Ok(Self {
            name: name.into(),
            size,
            transform,
            crs: Ok(None),
            unit: None,
            warnings: Vec::new(),
            blocks,
        })
    }

    /// The map point at `column`, `row`, counted from the outer corner.
    pub(super) fn point(&self, [column, row]: [f64; 2]) -> [f64; 2] {
        let t = &self.transform;
        [t[0] + column * t[1] + row * t[2], t[3] + column * t[4] + row * t[5]]
    }

    /// The column and row of a map point, counted from the centre of the first cell.
    pub(super) fn cell(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let t = &self.transform;
        let (x, y, area) = (x - t[0], y - t[3], t[1] * t[5] - t[2] * t[4]);
        [(x * t[5] - y * t[2]) / area - 0.5, (y * t[1] - x * t[4]) / area - 0.5]
    }
}

impl Dem {
    /// A model from `height` rows of `width` values. `geotransform` is GDAL's. NaN is a void, as is
    /// `nodata`. Without a `crs`, the reading options must name one or a unit.
    pub fn from_grid(
        values: Vec<f64>,
        width: usize,
        height: usize,
        geotransform: [f64; 6],
        crs: Option<&str>,
        nodata: Option<f64>,
    ) -> Result<Self> {
        let tile = Tile::from_grid("the grid", values, [width, height], geotransform, nodata)?;
        Self::new(vec![Tile { crs: Ok(crs.map(Into::into)), ..tile }])
    }

    /// One model from the tiles of several. A host can so hand over only the blocks near a line.
    pub fn merge(parts: &[Self]) -> Result<Self> {
        if parts.is_empty() {
            bail!(Argument, "an elevation model needs at least one part");
        }
        Ok(Self { tiles: parts.iter().flat_map(|part| part.tiles.iter().cloned()).collect() })
    }

    pub(crate) fn new(tiles: Vec<Tile>) -> Result<Self> {
        if tiles.is_empty() {
            bail!(Argument, "an elevation model needs at least one file");
        }
        for Tile { name, size, transform: t, .. } in &tiles {
            if size.contains(&0) {
                bail!(Input, "{name}: the raster has no cells");
            }
            if !(t.iter().copied().all(crate::limits::in_range)
                && (t[1] * t[5] - t[2] * t[4]).is_normal())
            {
                bail!(
                    Input,
                    "{name}: the geotransform {t:?} is not finite, or gives cells no area"
                );
            }
        }
        Ok(Self { tiles: tiles.into_iter().map(Arc::new).collect() })
    }
}

/// A point this close to a row or column of cell centres, in cells, is on it.
pub(super) const SNAP: f64 = 1e-5;

/// The tiles of a model, placed in the columns and rows of the first.
pub(super) struct Mosaic<'a> {
    /// Each tile with the column and row of its first cell. A tile in degrees also stands a turn to
    /// either side.
    pub placed: Vec<(&'a Tile, [i64; 2])>,
}

impl<'a> Mosaic<'a> {
    pub fn new(tiles: &'a [Arc<Tile>], geographic: bool) -> Result<Self> {
        let (base, mut placed) = (&tiles[0], Vec::new());
        for tile in tiles {
            let turns: &[f64] = if geographic { &[0.0, -360.0, 360.0] } else { &[0.0] };
            let before = placed.len();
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
                        .all(|(a, b)| (a - b).abs() < 0.01 && b.abs() < 1e15)
                };
                placed.extend(
                    corners.into_iter().all(aligned).then_some((&**tile, origin.map(|c| c as i64))),
                );
            }
            if placed.len() == before {
                bail!(
                    Unsupported,
                    "{} and {} do not share one lattice of cells; merge them with `gdalwarp -r bilinear TILES merged.tif`",
                    base.name,
                    tile.name
                );
            }
        }
        Ok(Self { placed })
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
        for &(tile, origin) in &self.placed {
            let block = tile.blocks.block();
            let local = |cell: &[i64; 2], axis: usize| {
                usize::try_from(cell[axis] - origin[axis]).ok().filter(|&c| c < tile.size[axis])
            };
            let wanted =
                cells.iter().enumerate().filter(|&(i, _)| heights[i].is_none_or(f64::is_nan));
            let mut wanted: Vec<_> = wanted
                .filter_map(|(i, cell)| Some((i, [local(cell, 0)?, local(cell, 1)?])))
                .collect();
            let block_of =
                |(_, [column, row]): &(usize, [usize; 2])| (row / block[1], column / block[0]);
            wanted.sort_by_key(block_of);
            for group in wanted.chunk_by(|a, b| block_of(a) == block_of(b)) {
                let values =
                    tile.blocks.read(&group.iter().map(|(_, cell)| *cell).collect::<Vec<_>>());
                for (&(i, _), value) in
                    group.iter().zip(values.map_err(|error| error.at(&tile.name))?)
                {
                    heights[i] = Some(clean(tile, value));
                }
            }
        }
        Ok(heights)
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
