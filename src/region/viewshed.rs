//! How many observers see each cell of a region, as a grid.

use super::{Region, Runs};
use crate::dem::Model;
use crate::earth::Crs;
use crate::error::{Result, bail};
use crate::limits;
use std::ops::Range;

/// How many observers see each cell of a [`Region`], on the part of its model's grid that holds it.
#[derive(Clone)]
pub struct Viewshed {
    counts: Vec<u16>,
    width: usize,
    geotransform: [f64; 6],
    pub(crate) crs: Option<Crs>,
}

impl std::fmt::Debug for Viewshed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Viewshed of {} by {} cells", self.width(), self.height())
    }
}

impl Viewshed {
    /// The count of a cell that is outside the region, or whose ground is unknown. No other count
    /// goes past the number before it.
    pub const NODATA: u16 = u16::MAX;

    /// The counts, row by row.
    pub fn counts(&self) -> &[u16] {
        &self.counts
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.counts.len() / self.width
    }

    /// GDAL's geotransform of the grid.
    pub fn geotransform(&self) -> [f64; 6] {
        self.geotransform
    }

    /// The CRS of the model, if it is known.
    pub fn crs(&self) -> Option<&str> {
        self.crs.as_ref().map(Crs::name)
    }
}

/// That of the grid of `model` from the cell `first` on.
fn geotransform(model: &Model, first: [i64; 2]) -> [f64; 6] {
    // So far out, the origin is lost in rounding, and the steps come out with all their digits.
    const FAR: f64 = (1u128 << 120) as f64;
    let [x, y] = model.point(first.map(|c| c as f64 - 0.5));
    let [column, row] = [[FAR, -0.5], [-0.5, FAR]].map(|cell| model.point(cell));
    let step = |far: f64| if far.abs() < FAR.sqrt() { 0.0 } else { far / FAR };
    [x, step(column[0]), step(row[0]), y, step(column[1]), step(row[1])]
}

impl Region {
    /// The columns and rows of the grid around it.
    pub(crate) fn grid_size(&self) -> Result<[usize; 2]> {
        let cells = self.cell_set();
        let [width, height] = [0, 1].map(|axis| (cells.high[axis] - cells.low[axis] + 1) as usize);
        if width * height > limits::GRID_CELLS {
            bail!(
                Limit,
                "the viewshed would have {width} by {height} cells, and the limit is {} in all: take distant polygons one at a time",
                limits::GRID_CELLS
            );
        }
        Ok([width, height])
    }

    /// The count of `views` at each cell. The `unknown` cells have none.
    pub(crate) fn count_views(&self, views: &[Runs], unknown: &[Range<u32>]) -> Result<Viewshed> {
        let cells = self.cell_set();
        let model = self.globe().model();
        let [width, height] = self.grid_size()?;
        let mut counts = vec![Viewshed::NODATA; width * height];
        let mut change = |numbers: &Range<u32>, change: fn(u16) -> u16| {
            for run in cells.runs_of(numbers.clone()) {
                let row = (run.row - cells.low[1]) as usize * width;
                let [from, to] = [run.columns.start, run.columns.end].map(|x| x - cells.low[0]);
                for count in &mut counts[row + from as usize..row + to as usize] {
                    *count = change(*count);
                }
            }
        };
        change(&(0..cells.count() as u32), |_| 0);
        for numbers in views.iter().flatten() {
            change(numbers, |count| (count + 1).min(Viewshed::NODATA - 1));
        }
        for numbers in unknown {
            change(numbers, |_| Viewshed::NODATA);
        }
        let geotransform = geotransform(model, cells.low);
        Ok(Viewshed { counts, width, geotransform, crs: model.crs.clone() })
    }
}
