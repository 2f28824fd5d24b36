//! Distances from an eye as if the grid were flat and even, and how far those may be from true.

use super::{CellSet, Space};
use crate::surface::{GridPoint, dot, minus, squared_distance};
use std::f64::consts::FRAC_PI_4;

/// The error is measured in eight directions, and taken to be at most this much larger between them.
const CAUTION: f64 = 3.0;
/// The relative error that is allowed for at any distance, as datum shifts are not quite smooth.
const ROUGHNESS: f64 = 2e-5;
/// Past this relative error, a projection may bend the grid in any way.
const USELESS: f64 = 0.5;

#[derive(Clone, Copy)]
pub(super) struct Metric {
    /// The squared metres of one column, and of one row.
    pub squares: [f64; 2],
    /// The scalar product of the two.
    pub skew: f64,
    /// How the relative error of a squared distance grows with each metre.
    drift: f64,
    /// No cell in range has a greater squared distance by this metric.
    pub reach: f64,
}

impl Metric {
    /// `None` if the grid is too uneven between `eye` and those `cells` that are within the square
    /// root of `reach`.
    pub fn around(eye: &GridPoint, cells: &CellSet, reach: f64, space: Space) -> Option<Self> {
        let at = |[x, y]: [f64; 2]| space([eye.cell[0] + x, eye.cell[1] + y]);
        let column = minus(at([0.5, 0.0]), at([-0.5, 0.0]));
        let row = minus(at([0.0, 0.5]), at([0.0, -0.5]));
        let squares = [dot(column, column), dot(row, row)];
        let mut metric = Self { squares, skew: dot(column, row), drift: 0.0, reach };
        if !metric.is_regular() {
            return None;
        }
        let mut farthest = squares[0].max(squares[1]);
        for x in [cells.low[0], cells.high[0]] {
            for y in [cells.low[1], cells.high[1]] {
                let way = [x as f64 - eye.cell[0], y as f64 - eye.cell[1]];
                farthest = farthest.max(metric.squared(way));
            }
        }
        let radius = farthest.min(reach.max(squares[0])).sqrt();
        for eighth in 0..8 {
            let (sin, cos) = (f64::from(eighth) * FRAC_PI_4).sin_cos();
            let way = [radius * cos / squares[0].sqrt(), radius * sin / squares[1].sqrt()];
            let even = metric.squared(way);
            let error = CAUTION * (squared_distance(at(way), eye.space) / even - 1.0).abs();
            if error.is_nan() || error > USELESS {
                return None;
            }
            metric.drift = metric.drift.max(error / even.sqrt());
        }
        let error = metric.drift * radius + ROUGHNESS;
        metric.reach = (reach * (1.0 + 2.0 * error)).min(farthest * (1.0 + ROUGHNESS));
        Some(metric)
    }

    /// Whether columns and rows have a length, and meet at more than 45°.
    fn is_regular(&self) -> bool {
        2.0 * self.skew * self.skew < self.squares[0] * self.squares[1]
    }

    #[inline(always)]
    pub fn squared(&self, [x, y]: [f64; 2]) -> f64 {
        self.squares[0] * x * x + (2.0 * self.skew * x + self.squares[1] * y) * y
    }

    /// How far a squared distance of at most `squared` may be from the true one.
    pub fn error(&self, squared: f64) -> f64 {
        squared * (self.drift * squared.sqrt() + ROUGHNESS)
    }

    /// How many columns or rows away the cells in reach may lie.
    pub fn radius(&self, axis: usize) -> f64 {
        (self.reach / (self.squares[axis] - self.skew * self.skew / self.squares[1 - axis])).sqrt()
    }

    /// The least and greatest `y` at `x` whose squared distance is at most `reach`, if any is.
    pub fn chord(&self, x: f64, reach: f64) -> Option<[f64; 2]> {
        let middle = -self.skew * x / self.squares[1];
        let room = (reach.min(self.reach) - self.squared([x, middle])) / self.squares[1];
        (room >= 0.0).then(|| [middle - room.sqrt(), middle + room.sqrt()])
    }

    /// The same with `axis` first, and each axis multiplied by one of `signs`.
    pub fn turned(&self, axis: usize, signs: [i64; 2]) -> Self {
        let squares = [self.squares[axis], self.squares[1 - axis]];
        Self { squares, skew: self.skew * (signs[0] * signs[1]) as f64, ..*self }
    }
}
