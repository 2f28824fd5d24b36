//! An eighth of the grid around an eye, turned so that the sweep runs along columns.
//!
//! Column 0 is the last that is not ahead of the eye. Row 0 lies at least one cell to the wrong side.

use super::CellSet;
use super::metric::Metric;
use crate::surface::lattice::{ceil, floor};
use crate::surface::pyramid::FINEST;
use std::ops::Range;

/// Columns, rows and directions that differ by less are the same.
pub(super) const HAIR: f64 = 1e-9;

pub(super) struct Octant {
    /// The axis of the grid that leads ahead.
    pub axis: usize,
    /// Whether the grid counts up or down, ahead and aside.
    pub signs: [i64; 2],
    /// The grid's own index of column 0 and row 0.
    origin: [i64; 2],
    /// How far those lie ahead of the eye and aside.
    offset: [f64; 2],
    pub metric: Metric,
}

/// What the sweep needs of one column.
#[derive(Clone)]
pub(super) struct Column {
    /// The rows that may hold targets.
    pub targets: Range<usize>,
    /// The least and greatest direction of a target in it or beyond.
    pub wedge: [f64; 2],
}

impl Octant {
    pub fn new(eye: [f64; 2], axis: usize, signs: [i64; 2], metric: &Metric) -> Self {
        let eye = [eye[axis] * signs[0] as f64, eye[1 - axis] * signs[1] as f64];
        let first = [floor(eye[0] + HAIR), floor(eye[1]) - 1];
        Self {
            axis,
            signs,
            origin: [0, 1].map(|i| first[i] * signs[i]),
            offset: [0, 1].map(|i| first[i] as f64 - eye[i]),
            metric: metric.turned(axis, signs),
        }
    }

    #[inline(always)]
    pub fn ahead(&self, column: usize) -> f64 {
        self.offset[0] + f64::from(column as i32)
    }

    #[inline(always)]
    pub fn aside(&self, row: usize) -> f64 {
        self.offset[1] + f64::from(row as i32)
    }

    /// The grid's own column and row.
    #[inline(always)]
    pub fn cell(&self, column: usize, row: usize) -> [i64; 2] {
        let line = self.origin[0].wrapping_add(self.signs[0].wrapping_mul(column as i64));
        let index = self.origin[1].wrapping_add(self.signs[1].wrapping_mul(row as i64));
        if self.axis == 0 { [line, index] } else { [index, line] }
    }

    /// The rows whose wires in `column` span `wedge`, and one more.
    pub fn rows(&self, column: usize, wedge: [f64; 2]) -> Range<usize> {
        let [first, last] = wedge.map(|direction| direction * self.ahead(column) - self.offset[1]);
        floor(first).max(0) as usize..ceil(last).max(0) as usize + 2
    }

    /// The last column (`side` 0) or row (1) of the pyramid's smallest square that holds `index`.
    pub fn end_of_square(&self, side: usize, index: usize) -> usize {
        let last = (1 << FINEST) - 1;
        let within = (self.origin[side] + self.signs[side] * index as i64) & last;
        index + (if self.signs[side] > 0 { last - within } else { within }) as usize
    }

    /// The rows of `column` in this octant whose squared distance is at most `reach`.
    pub fn rows_within(&self, column: usize, reach: f64) -> Range<usize> {
        let ahead = self.ahead(column);
        let Some([near, far]) = self.metric.chord(ahead, reach) else { return 0..0 };
        let hair = HAIR * ahead.min(1.0);
        let first = ceil(near.max(0.0) - self.offset[1] - hair);
        let last = floor(far.min(ahead) - self.offset[1] + hair);
        first as usize..(last + 1).max(first) as usize
    }

    /// The first and last row of `column` that is in this octant, in reach, and among `cells`.
    fn targets(&self, column: usize, cells: &CellSet) -> Option<[usize; 2]> {
        let extent = cells.extent(self.axis, self.cell(column, 0)[self.axis])?;
        let [a, b] = extent.map(|index| (index - self.origin[1]) * self.signs[1]);
        let rows = self.rows_within(column, f64::INFINITY);
        let first = a.min(b).max(rows.start as i64);
        let last = a.max(b).min(rows.end as i64 - 1);
        (first <= last).then_some([first as usize, last as usize])
    }

    /// Lists the columns from 0 to the last that has targets among `cells`, if any has.
    pub fn list_columns(&self, cells: &CellSet, columns: &mut Vec<Column>) {
        let ends =
            [cells.low, cells.high].map(|end| (end[self.axis] - self.origin[0]) * self.signs[0]);
        let last = ends[0].max(ends[1]).min(ceil(self.metric.radius(0)) + 1).max(0) as usize;
        let mut wedge = [f64::INFINITY, f64::NEG_INFINITY];
        columns.clear();
        for column in (1..=last).rev() {
            if let Some([first, last]) = self.targets(column, cells) {
                let [low, high] = [first, last].map(|row| self.aside(row) / self.ahead(column));
                wedge = [wedge[0].min(low - HAIR), wedge[1].max(high + HAIR)];
                columns.push(Column { targets: first..last + 1, wedge });
            } else if !columns.is_empty() {
                columns.push(Column { targets: 0..0, wedge });
            }
        }
        if !columns.is_empty() {
            columns.push(Column { targets: 0..0, wedge });
        }
        columns.reverse();
    }
}
