//! One raster of an elevation model: where it lies, and what its numbers mean.

use crate::earth::Unit;
use crate::error::{Result, bail};
use std::sync::{Arc, OnceLock};

/// A rectangle of cells.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    /// Its first column and row.
    pub first: [usize; 2],
    pub size: [usize; 2],
}

impl Window {
    /// The least window that holds all of `windows`.
    pub fn around(windows: &[Self]) -> Self {
        let ends = |axis: usize| {
            windows.iter().map(move |w| (w.first[axis], w.first[axis] + w.size[axis]))
        };
        let first = [0, 1].map(|axis| ends(axis).map(|ends| ends.0).min().unwrap_or(0));
        let end = [0, 1].map(|axis| ends(axis).map(|ends| ends.1).max().unwrap_or(0));
        Self { first, size: [end[0] - first[0], end[1] - first[1]] }
    }

    /// The column and row of each cell, row by row.
    pub fn cells(self) -> impl Iterator<Item = [usize; 2]> {
        let Self { first: [left, top], size: [columns, rows] } = self;
        (top..top + rows)
            .flat_map(move |row| (left..left + columns).map(move |column| [column, row]))
    }

    /// Its parts in each block of this size that it meets.
    pub fn split(self, block: [usize; 2]) -> impl Iterator<Item = Self> {
        let cuts = move |axis: usize| {
            let (from, to, side) =
                (self.first[axis], self.first[axis] + self.size[axis], block[axis]);
            let blocks = (from / side..to.div_ceil(side)).filter(move |_| from < to);
            blocks.map(move |i| from.max(i * side)..to.min((i + 1) * side))
        };
        cuts(1).flat_map(move |rows| {
            cuts(0).map(move |columns| Self {
                first: [columns.start, rows.start],
                size: [columns.len(), rows.len()],
            })
        })
    }

    /// For each row of `windows` in turn, its indices among this window's cells.
    pub fn runs(self, windows: &[Self]) -> impl Iterator<Item = std::ops::Range<usize>> {
        windows.iter().flat_map(move |part| {
            let [left, top] = [0, 1].map(|axis| part.first[axis] - self.first[axis]);
            let starts = (top..top + part.size[1]).map(move |row| row * self.size[0] + left);
            starts.map(|start| start..start + part.size[0])
        })
    }
}

/// The cells of one tile, stored in blocks that are read when needed.
pub(crate) trait Blocks: Send + Sync {
    /// The columns and rows in a block.
    fn block(&self) -> [usize; 2];

    /// The stored numbers of `windows`, each row by row. All lie in one block. NaN is a void.
    fn read(&self, windows: &[Window]) -> Result<Vec<f64>>;

    /// The stored numbers of a window across any blocks.
    fn read_across(&self, window: Window) -> Result<Vec<f64>> {
        let mut values = vec![0.0; window.size[0] * window.size[1]];
        for part in window.split(self.block()) {
            window
                .runs(&[part])
                .flatten()
                .zip(self.read(&[part])?)
                .for_each(|(i, value)| values[i] = value);
        }
        Ok(values)
    }
}

/// Blocks whose file is opened when the first is read.
pub(crate) struct Lazy {
    block: [usize; 2],
    open: Box<dyn Fn() -> Result<Arc<dyn Blocks>> + Send + Sync>,
    opened: OnceLock<Result<Arc<dyn Blocks>>>,
}

impl Lazy {
    pub fn new(
        block: [usize; 2],
        open: impl Fn() -> Result<Arc<dyn Blocks>> + Send + Sync + 'static,
    ) -> Self {
        Self { block, open: Box::new(open), opened: OnceLock::new() }
    }
}

impl Blocks for Lazy {
    fn block(&self) -> [usize; 2] {
        self.block
    }

    fn read(&self, windows: &[Window]) -> Result<Vec<f64>> {
        self.opened.get_or_init(&self.open).as_ref().map_err(Clone::clone)?.read(windows)
    }
}

/// How stored numbers become heights.
#[derive(Clone, Copy)]
pub(crate) struct Encoding {
    pub nodata: Option<f64>,
    pub scale: f64,
    pub offset: f64,
    /// Whether the numbers are single-precision.
    pub single: bool,
}

impl Default for Encoding {
    fn default() -> Self {
        Self { nodata: None, scale: 1.0, offset: 0.0, single: false }
    }
}

impl Encoding {
    /// For `values` that are heights, and may have been single-precision before they came here.
    pub fn of(values: &[f64], nodata: Option<f64>) -> Self {
        let single = values.iter().all(|&value| f64::from(value as f32) == value || value.is_nan());
        Self { nodata, single, ..Self::default() }
    }

    #[inline]
    pub fn matches(&self, stored: f64, void: f64) -> bool {
        stored == void || (self.single && stored as f32 == void as f32)
    }

    #[inline]
    pub fn height(&self, stored: f64) -> f64 {
        if self.nodata.is_some_and(|void| self.matches(stored, void)) {
            return f64::NAN;
        }
        (if self.single { shortest(stored as f32) } else { stored }) * self.scale + self.offset
    }
}

/// The double for a single-precision height: its shortest decimal, which is what it was meant as.
fn shortest(value: f32) -> f64 {
    let rounded = |power: f64| {
        (f64::from(value) * power + 0.5f64.copysign(value.into())) as i64 as f64 / power
    };
    let mut decimals = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8].into_iter().map(rounded);
    let quick = decimals.find(|&decimal| decimal as f32 == value).filter(|_| value.abs() < 1e7);
    quick.unwrap_or_else(|| value.to_string().parse().unwrap_or(f64::NAN))
}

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
        Ok(whole.runs(windows).flat_map(|run| &self.values[run]).copied().collect())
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
        let (x, y, area) = (x - t[0], y - t[3], t[1] * t[5] - t[2] * t[4]);
        [(x * t[5] - y * t[2]) / area - 0.5, (y * t[1] - x * t[4]) / area - 0.5]
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_single_means_its_shortest_decimal() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..200_000 {
            let value = (rng.f32() - 0.3) * 10f32.powi(rng.i32(-4..10));
            let (found, printed) = (super::shortest(value), value.to_string());
            // Two decimals of one length can be equally near.
            assert_eq!((found as f32, found.to_string().len()), (value, printed.len()));
        }
    }
}
