//! One raster of an elevation model: where it lies, and what its numbers mean.

use super::{Blocks, Encoding, Window};
use crate::earth::Unit;
use crate::error::{Result, bail};
use std::sync::Arc;

#[derive(Clone)]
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
    pub encoding: Encoding,
    pub warnings: Vec<String>,
    pub blocks: Arc<dyn Blocks>,
}

struct Grid {
    values: Vec<f64>,
    size: [usize; 2],
}

impl Blocks for Grid {
    fn block(&self) -> [usize; 2] {
        [256; 2]
    }

    fn read(&self, windows: &[Window]) -> Result<Vec<f64>> {
        let whole = Window { first: [0; 2], size: self.size };
        let mut values = Vec::with_capacity(windows.iter().map(|window| window.count()).sum());
        for run in whole.runs(windows) {
            values.extend_from_slice(&self.values[run]);
        }
        Ok(values)
    }
}

impl Tile {
    /// A tile without a CRS or a unit, whose numbers are heights.
    pub fn new(
        name: &str,
        size: [usize; 2],
        transform: [f64; 6],
        blocks: impl Blocks + 'static,
    ) -> Self {
        Self {
            name: name.into(),
            size,
            transform,
            crs: Ok(None),
            unit: None,
            encoding: Encoding::default(),
            warnings: Vec::new(),
            blocks: Arc::new(blocks),
        }
    }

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
        let encoding = Encoding::of(&values, nodata);
        Ok(Self { encoding, ..Self::new(name, size, transform, Grid { values, size }) })
    }

    /// Takes the unit of heights from its `name`, or warns that this is no known unit.
    pub fn name_unit(&mut self, name: &str) {
        match Unit::spelled(name) {
            None if name.trim().is_empty() => {}
            None => self.warnings.push(format!(
                "its unit {name:?} is not known; give --elevation-unit unless it is metres"
            )),
            known => self.unit = known,
        }
    }

    /// The map point at `column`, `row`, counted from the outer corner.
    pub fn point(&self, [column, row]: [f64; 2]) -> [f64; 2] {
        let t = &self.transform;
        [t[0] + column * t[1] + row * t[2], t[3] + column * t[4] + row * t[5]]
    }

    pub fn corners(&self) -> [[f64; 2]; 4] {
        [[0, 0], [1, 0], [0, 1], [1, 1]]
            .map(|c| self.point([0, 1].map(|axis| (c[axis] * self.size[axis]) as f64)))
    }

    /// The column and row of a map point, counted from the centre of the first cell.
    pub fn cell(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let t = &self.transform;
        let x = x - t[0];
        let y = y - t[3];
        let area = t[1] * t[5] - t[2] * t[4];
        [(x * t[5] - y * t[2]) / area - 0.5, (y * t[1] - x * t[4]) / area - 0.5]
    }
}
