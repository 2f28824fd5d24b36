//! The shortest way on the Earth between two points of a line, which is what sight follows.

use super::Cutter;
use crate::earth::between::{along, unwrap};
use crate::earth::{Conversion, Ruler};
use crate::error::{Result, bail};
use geo::{Distance, Geodesic, InterpolatePoint, Point};

/// A segment shorter than this many metres is straight in any CRS.
const SHORT: f64 = 200.0;
/// A geodesic is followed to within this many cells, by at most `MOST` parts.
const CLOSE: f64 = 0.002;
const MOST: f64 = 4096.0;
const STRAYS: &str = "a segment is straight in the line's CRS";

/// One segment, with its ends in degrees.
struct Arc<'a> {
    cutter: &'a Cutter,
    to_degrees: &'a Conversion,
    ends: &'a [[f64; 2]],
    degrees: [Point; 2],
}

impl Arc<'_> {
    /// The point `t` of the way along the geodesic, in the lines' CRS.
    fn at(&self, t: f64) -> Result<[f64; 2]> {
        let point = Geodesic.point_at_ratio_between(self.degrees[0], self.degrees[1], t);
        self.to_degrees.undo([unwrap(point.x(), self.degrees[0].x()), point.y()])
    }

    /// How many cells the geodesic lies beside the straight segment, at most.
    fn stray(&self) -> Result<f64> {
        let model = &self.cutter.model;
        let mut most = 0.0f64;
        for t in [0.25, 0.5, 0.75] {
            let own = model.cell(self.at(t)?, None)?;
            let straight = |t: f64| {
                model.cell(along(self.ends[0], self.ends[1], t, model.geographic[0]), Some(own))
            };
            let (a, b) = (straight(t - 0.01)?, straight(t + 0.01)?);
            let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
            most = most.max(((own[0] - a[0]) * dy - (own[1] - a[1]) * dx).abs() / dx.hypot(dy));
        }
        Ok(most)
    }
}

impl Cutter {
    /// The points to cut along: `points`, and if geodesics are asked for, more between them. Where
    /// they are not and would differ by half a cell, that is a warning.
    pub fn course(&self, points: &[[f64; 2]], warnings: &mut Vec<String>) -> Result<Vec<[f64; 2]>> {
        let Ruler::Geodesic(to_degrees) = &self.ruler else {
            if self.geodesic {
                bail!(Argument, "--geodesic needs a CRS, and does not apply on a plane");
            }
            return Ok(points.to_vec());
        };
        let mut course = points.first().copied().into_iter().collect::<Vec<_>>();
        let mut worst = 0.0f64;
        for ends in points.windows(2) {
            let degrees = [to_degrees.apply(ends[0])?.into(), to_degrees.apply(ends[1])?.into()];
            let arc = Arc { cutter: self, to_degrees, ends, degrees };
            let long = Geodesic.distance(degrees[0], degrees[1]) > SHORT;
            let stray = if long { arc.stray().unwrap_or(0.0) } else { 0.0 };
            let parts = if self.geodesic { (stray / CLOSE).sqrt().ceil().min(MOST) } else { 1.0 };
            for part in 1..parts as u32 {
                course.push(arc.at(f64::from(part) / parts)?);
            }
            course.push(ends[1]);
            worst = worst.max(stray);
        }
        if worst > 0.5 && !self.geodesic && !warnings.iter().any(|known| known.starts_with(STRAYS))
        {
            warnings.push(format!("{STRAYS}, and so lies up to {worst:.1} cells beside the line of sight between its ends; to follow that, give --geodesic"));
        }
        Ok(course)
    }
}
