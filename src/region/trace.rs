//! From polygons on the map to rings in a model's columns and rows.
//!
//! A side is straight in the polygons' CRS, so it bends in the model's. It is halved until each part
//! is straight there too, and short enough to follow the Earth's curve.

use super::border::{Polygon, Window};
use crate::dem::{Model, SNAP};
use crate::earth::{Area, Conversion, Crs};
use crate::error::Result;

/// The longest part of a side, in cells.
const LONGEST: f64 = 4.0;
/// A side is halved at most this often, so that one that jumps in the model's CRS comes to an end.
const DEEPEST: usize = 48;
/// A part may span at most this many degrees, or it could be taken the wrong way round the Earth.
const WIDEST: f64 = 45.0;

/// A point in the polygons' CRS, and its column and row.
#[derive(Clone, Copy)]
struct Corner {
    point: [f64; 2],
    cell: [f64; 2],
}

struct Tracer<'a> {
    /// From the CRS that the model is met in to that of the polygons.
    inward: Conversion,
    is_geographic: bool,
    model: &'a Model,
    /// Away from these cells, the sides need not be followed closely.
    window: Window,
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn middle(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0].midpoint(b[0]), a[1].midpoint(b[1])]
}

impl Tracer<'_> {
    fn corner(&self, point: [f64; 2], near: [f64; 2]) -> Result<Corner> {
        Ok(Corner { point, cell: self.model.cell(self.inward.undo(point)?, Some(near))? })
    }

    /// The cells from `cell` to the window, along the farther axis.
    fn gap(&self, cell: [f64; 2]) -> f64 {
        let [low, high] = self.window;
        let gap = |axis: usize| (low[axis] as f64 - cell[axis]).max(cell[axis] - high[axis] as f64);
        gap(0).max(gap(1))
    }

    /// Whether the straight line between two corners will do for the side through `halfway`.
    fn is_straight(&self, from: Corner, halfway: Corner, to: Corner) -> bool {
        let length = distance(from.cell, halfway.cell) + distance(halfway.cell, to.cell);
        let stray = distance(middle(from.cell, to.cell), halfway.cell);
        let is_wide = self.is_geographic && (from.point[0] - to.point[0]).abs() > WIDEST;
        let is_far = self.gap(halfway.cell) > 8.0 * length;
        !is_wide && (is_far || (length <= LONGEST && stray <= SNAP / 2.0))
    }

    /// Adds to `ring` the cells of the side from `from` to `to`, and returns its end.
    fn side(&self, mut from: Corner, to: [f64; 2], ring: &mut Vec<[f64; 2]>) -> Result<Corner> {
        let mut ends = vec![(to, 0)];
        while let Some((end, depth)) = ends.pop() {
            let halfway = self.corner(middle(from.point, end), from.cell)?;
            let to = self.corner(end, halfway.cell)?;
            if depth == DEEPEST || self.is_straight(from, halfway, to) {
                ring.push(to.cell);
                from = to;
            } else {
                ends.extend([(end, depth + 1), (halfway.point, depth + 1)]);
            }
        }
        Ok(from)
    }

    fn polygon(&self, polygon: &geo::Polygon) -> Result<Polygon> {
        let home = middle(self.window[0].map(|c| c as f64), self.window[1].map(|c| c as f64));
        let mut rings: Polygon = Vec::new();
        for ring in [polygon.exterior()].into_iter().chain(polygon.interiors()) {
            let mut points = ring.coords().map(|coord| [coord.x, coord.y]);
            let Some(first) = points.next() else { continue };
            let mut corner = self.corner(first, rings.first().map_or(home, |outer| outer[0]))?;
            let mut cells = vec![corner.cell];
            for point in points {
                corner = self.side(corner, point, &mut cells)?;
            }
            // The ring ends exactly where it starts, whatever rounding did on the way round.
            cells.push(cells[0]);
            rings.push(cells);
        }
        Ok(rings)
    }
}

/// The polygons of `area` on `model`, which is met in `crs`. They are exact within `window`.
pub(super) fn polygons(
    area: &Area,
    crs: Option<&Crs>,
    model: &Model,
    window: Window,
) -> Result<Vec<Polygon>> {
    let centre = model.point(middle(window[0].map(|c| c as f64), window[1].map(|c| c as f64)));
    let near = model.to_model.undo(centre).unwrap_or(centre);
    let (inward, is_geographic) = area.inward(crs, near)?;
    let tracer = Tracer { inward, is_geographic, model, window };
    // In degrees each polygon comes in three turns, of which the first is its own.
    let shapes = area.shapes(is_geographic).step_by(if is_geographic { 3 } else { 1 });
    shapes.map(|polygon| tracer.polygon(&polygon)).collect()
}
