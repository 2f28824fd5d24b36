//! The wires of a model as obstacles.

use super::obstacles::{Obstacles, Screen, Visitor};
use super::path::{Knot, Path};
use crate::surface::Surface;
use crate::surface::clearance::{Crossing, crossings, lines_between};
use std::ops::{ControlFlow, Range};

/// A part of a path that spans no more columns and rows than this is walked wire by wire.
const SHORT: f64 = 10.0;

impl Obstacles for Surface {
    fn lines(&self, low: f64, high: f64) -> Range<i64> {
        lines_between(low, high)
    }

    fn coordinate(&self, screen: Screen) -> f64 {
        screen.line as f64
    }

    fn height(&self, screen: Screen, at: f64) -> f64 {
        self.wire_height(screen.axis, screen.line, at)
    }

    fn exceeds(&self, screen: Screen, stretch: [f64; 2], z: f64) -> bool {
        self.wires_exceed(screen.axis, screen.line, stretch, z)
    }

    fn ceiling(&self, path: &Path, [from, to]: [f64; 2]) -> f64 {
        self.ceiling_between(path.cell(from), path.cell(to))
    }

    fn is_short(&self, path: &Path, [from, to]: [f64; 2]) -> bool {
        (0..2).all(|axis| (path.coordinate(axis, to) - path.coordinate(axis, from)).abs() <= SHORT)
    }

    fn knots(&self, path: &Path, part: [f64; 2], visit: Visitor) -> ControlFlow<Screen> {
        crossings([path.from.top.cell, path.to.top.cell], part, |Crossing { axis, line, share }| {
            let height = match share {
                0.0 => path.from.floor,
                1.0 => path.to.floor,
                _ => self.wire_height(axis, line, path.coordinate(1 - axis, share)),
            };
            visit(Knot { share, height }, Screen { axis, line })
        })
    }
}
