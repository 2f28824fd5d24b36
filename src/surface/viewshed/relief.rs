//! The ground of one octant, as heights above the eye.
//!
//! The dip and the Earth's curve are taken off. That curve also bends each wire, so all cells are
//! raised by as much, and no true wire is above the straight one.

use super::Look;
use super::octant::Octant;
use super::strip::Wire;
use crate::surface::{greater, lesser};
use std::ops::Range;

/// More than rounding can change a height, in metres.
pub(super) const ROUNDING: f64 = 1e-7;

pub(super) struct Relief<'a> {
    pub look: &'a Look<'a>,
    pub octant: Octant,
    /// How far the Earth's curve can bend a wire upwards.
    pub sag: f64,
    /// How far the top of the ground is above the heights given here.
    pub depth: f64,
}

impl<'a> Relief<'a> {
    pub fn new(look: &'a Look<'a>, octant: Octant) -> Self {
        let [across, along] = octant.metric.squares;
        let sag = look.sight.surface.drop * across.max(along) / 4.0;
        Self { look, octant, sag, depth: look.sight.dip - sag.max(0.0) }
    }

    /// What is taken from the ground at so many columns ahead and rows aside.
    #[inline(always)]
    fn datum(&self, way: [f64; 2]) -> f64 {
        let Look { sight, eye, .. } = self.look;
        eye.z + self.depth + sight.surface.drop * self.octant.metric.squared(way)
    }

    /// How far a squared distance by the metric may be from the true one, up to `column`.
    pub fn error(&self, column: usize) -> f64 {
        let metric = &self.octant.metric;
        let ahead = self.octant.ahead(column);
        let farthest = metric.squared([ahead, 0.0]).max(metric.squared([ahead, ahead]));
        metric.error(farthest.min(metric.reach))
    }

    /// How far that `error` can move a target against the horizon, in metres.
    pub fn margin(&self, error: f64) -> f64 {
        self.look.sight.surface.drop.abs() * error + ROUNDING
    }

    /// Sets the `heights` of some `rows` of a column. `asides` has how far aside each row is.
    #[inline(always)]
    pub fn read(&self, column: usize, rows: Range<usize>, asides: &[f64], heights: &mut [f64]) {
        let octant = &self.octant;
        let heights = &mut heights[rows.clone()];
        let first = octant.cell(column, rows.start);
        let ahead = octant.ahead(column);
        self.look.sight.surface.heights.copy_line(first, 1 - octant.axis, octant.signs[1], heights);
        let drop = self.look.sight.surface.drop;
        let constant = self.datum([ahead, 0.0]);
        let linear = 2.0 * drop * octant.metric.skew * ahead;
        let square = drop * octant.metric.squares[1];
        for (height, aside) in heights.iter_mut().zip(&asides[rows]) {
            *height -= constant + (linear + square * aside) * aside;
        }
    }

    /// A height that no cell between these first and last columns and rows exceeds.
    pub fn peak(&self, columns: [usize; 2], rows: [usize; 2]) -> f64 {
        let octant = &self.octant;
        let [a, b] = [0, 1].map(|end| octant.cell(columns[end], rows[end]));
        let low = [a[0].min(b[0]), a[1].min(b[1])];
        let high = [a[0].max(b[0]), a[1].max(b[1])];
        let mut datum = f64::INFINITY;
        for column in columns {
            for row in rows {
                datum = lesser(datum, self.datum([octant.ahead(column), octant.aside(row)]));
            }
        }
        // Between the corners, the curve bends as over one wire of that length each way.
        let side = (columns[1] - columns[0]).max(rows[1] - rows[0]) as f64;
        let bend = 2.0 * greater(self.sag, 0.0) * side * side;
        self.look.sight.surface.peaks.ceiling(low, high) - datum + bend
    }

    /// The wire between two cells, each given by its column and row.
    #[cold]
    pub fn wire(&self, ends: [[usize; 2]; 2]) -> Wire {
        let octant = &self.octant;
        let cells = ends.map(|[column, row]| octant.cell(column, row));
        Wire {
            ground: cells.map(|[x, y]| self.look.sight.surface.heights.get(x, y)),
            datum: ends.map(|[column, row]| self.datum([octant.ahead(column), octant.aside(row)])),
        }
    }
}
