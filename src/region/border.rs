//! The sides of polygons in a model's columns and rows, and the cell centres inside them.
//!
//! A point is inside a polygon if an odd number of its sides pass to the right of it. Polygons may
//! overlap.

use crate::dem::SNAP;
use crate::surface::viewshed::CellRun;
use std::ops::Range;

/// Closed rings: the outer one, and then the holes.
pub(super) type Polygon = Vec<Vec<[f64; 2]>>;
/// The first and the last cell of a rectangle.
pub(super) type Window = [[i64; 2]; 2];

/// The rows in one band of sides.
const BAND: i64 = 8;

#[derive(Clone, Copy)]
struct Side {
    polygon: usize,
    ends: [[f64; 2]; 2],
}

impl Side {
    fn column_at(&self, row: f64) -> f64 {
        let [[x0, y0], [x1, y1]] = self.ends;
        x0 + (x1 - x0) * ((row - y0) / (y1 - y0)).clamp(0.0, 1.0)
    }

    /// Where it crosses `row`. An end on the row counts as lying before it.
    fn crossing(&self, row: f64) -> Option<f64> {
        ((self.ends[0][1] > row) != (self.ends[1][1] > row)).then(|| self.column_at(row))
    }

    /// The first and last column at which it lies on `row`.
    fn contact(&self, row: f64) -> Option<[f64; 2]> {
        let [[x0, y0], [x1, y1]] = self.ends;
        if y0.min(y1) > row + SNAP || y0.max(y1) < row - SNAP {
            return None;
        }
        let [a, b] = match y0 == y1 {
            true => [x0, x1],
            false => [row - SNAP, row + SNAP].map(|row| self.column_at(row)),
        };
        Some([a.min(b) - SNAP, a.max(b) + SNAP])
    }
}

pub(super) struct Border {
    pub rings: Vec<Vec<[f64; 2]>>,
    window: Window,
    /// For each band of the window's rows, the sides that meet it, polygon by polygon. The first
    /// and the last band also stand for all rows beyond them.
    bands: Vec<Vec<Side>>,
}

impl Border {
    /// Only the cells of `window` are asked for.
    pub fn new(polygons: Vec<Polygon>, [mut low, mut high]: Window) -> Self {
        let rows = || polygons.iter().flatten().flatten().map(|cell| cell[1]);
        low[1] = low[1].max(rows().fold(f64::MAX, f64::min).floor() as i64).min(high[1]);
        high[1] = high[1].min(rows().fold(f64::MIN, f64::max).ceil() as i64).max(low[1]);
        let bands = vec![Vec::new(); ((high[1] - low[1]) / BAND + 1) as usize];
        let mut border = Self { rings: Vec::new(), window: [low, high], bands };
        for (polygon, rings) in polygons.into_iter().enumerate() {
            for pair in rings.iter().flat_map(|ring| ring.windows(2)) {
                let [a, b] = [pair[0][1], pair[1][1]];
                for band in border.band(a.min(b) - SNAP)..=border.band(a.max(b) + SNAP) {
                    border.bands[band].push(Side { polygon, ends: [pair[0], pair[1]] });
                }
            }
            border.rings.extend(rings);
        }
        border
    }

    fn band(&self, row: f64) -> usize {
        let [low, high] = self.window.map(|cell| cell[1]);
        (((row.floor() as i64).clamp(low, high) - low) / BAND) as usize
    }

    /// For each polygon that may meet `row`, its sides that may.
    fn near(&self, row: f64) -> impl Iterator<Item = &[Side]> {
        self.bands[self.band(row)].chunk_by(|a, b| a.polygon == b.polygon)
    }

    pub fn holds(&self, [column, row]: [f64; 2]) -> bool {
        let passes_right = |side: &&Side| side.crossing(row).is_some_and(|at| at > column);
        self.near(row).any(|sides| sides.iter().filter(passes_right).count() % 2 == 1)
    }

    /// The whole columns of the window from `first` to `last`.
    fn columns(&self, [first, last]: [f64; 2]) -> Range<i64> {
        let [low, high] = self.window.map(|cell| cell[0]);
        (first.ceil() as i64).max(low)..(last.floor() as i64).min(high) + 1
    }

    /// Tells `hear`, for each row and polygon, the columns inside it and those on its edge. Both are
    /// sorted, and one that is on the edge may also be listed as inside.
    fn scan(&self, mut hear: impl FnMut(i64, Vec<Range<i64>>, Vec<Range<i64>>)) {
        for row in self.window[0][1]..=self.window[1][1] {
            let at = row as f64;
            for sides in self.near(at) {
                let mut crossings: Vec<f64> =
                    sides.iter().filter_map(|side| side.crossing(at)).collect();
                crossings.sort_by(f64::total_cmp);
                let inside = crossings.as_chunks().0.iter().map(|&ends| self.columns(ends));
                let contacts = sides.iter().filter_map(|side| side.contact(at));
                let mut edge: Vec<_> = contacts.map(|ends| self.columns(ends)).collect();
                edge.retain(|columns| !columns.is_empty());
                edge.sort_by_key(|columns| columns.start);
                hear(row, inside.collect(), edge);
            }
        }
    }

    /// The cells of the window that are inside a polygon or on its edge. The runs may overlap.
    pub fn cells(&self) -> Vec<CellRun> {
        let mut runs = Vec::new();
        self.scan(|row, inside, edge| {
            runs.extend(inside.into_iter().chain(edge).map(|columns| CellRun { row, columns }));
        });
        runs
    }

    /// The same without those on the edge.
    pub fn inner_cells(&self) -> Vec<CellRun> {
        let mut runs = Vec::new();
        self.scan(|row, inside, edge| {
            for Range { mut start, end } in inside {
                for cut in edge.iter().take_while(|cut| cut.start < end) {
                    runs.push(CellRun { row, columns: start..cut.start });
                    start = start.max(cut.end);
                }
                runs.push(CellRun { row, columns: start..end });
            }
        });
        runs
    }
}
