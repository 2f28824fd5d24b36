//! Distance on the ground along a line, and how far the line is from straight.

use super::{Conversion, Crs, Unit};
use crate::error::{Result, bail};
use geo::{Bearing, Distance, Geodesic, Point};

/// The first words of the warning that a line bends.
pub(crate) const BENDS: &str = "the line bends";

pub(crate) enum Ruler {
    /// Geodesics on the WGS 84 ellipsoid, after this conversion to degrees.
    Geodesic(Conversion),
    /// Straight lines on a plane, with so many metres in a unit.
    Plane(f64),
}

/// Each step is rounded to a micrometre, so that equal steps stay exactly equal.
const PER_METRE: f64 = 1e6;

impl Ruler {
    pub fn new(crs: Option<&Crs>, unit: Option<Unit>) -> Result<Self> {
        match (crs, unit) {
            (Some(crs), Some(unit)) if crs.is_geographic() => {
                bail!(
                    Argument,
                    "the distance unit {unit} does not apply to coordinates in degrees ({}); if they are not degrees, give --crs",
                    crs.name()
                )
            }
            (_, Some(unit)) => Ok(Self::Plane(unit.metres())),
            (Some(crs), None) => crs.to_degrees().map(Self::Geodesic),
            (None, None) => bail!(
                Input,
                "the coordinates have no CRS: name it with --crs, or give --distance-unit m if they are metres on a plane"
            ),
        }
    }

    fn prepare(&self, point: [f64; 2]) -> Result<Point> {
        match self {
            Self::Plane(unit) => Ok(Point::from(point.map(|value| value * unit))),
            Self::Geodesic(conversion) => match conversion.apply(point)? {
                [x, y] if x.abs() <= 540.0 && y.abs() <= 90.0 => Ok(Point::new(x, y)),
                _ => bail!(
                    Input,
                    "{}, {} is not a longitude and a latitude; if the coordinates are projected or swapped, give --crs or correct them",
                    point[0],
                    point[1]
                ),
            },
        }
    }

    fn between(&self, a: Point, b: Point) -> f64 {
        match self {
            Self::Plane(_) => (b.x() - a.x()).hypot(b.y() - a.y()),
            Self::Geodesic(_) => Geodesic.distance(a, b),
        }
    }

    /// The distance of each point from the first, along the line.
    pub fn measure(
        &self,
        points: &[[f64; 2]],
        place: impl Fn(usize) -> String,
    ) -> Result<Vec<f64>> {
        let mut previous = None;
        let mut total = 0.0;
        let step = |(index, &point): (usize, &[f64; 2])| {
            let point = self.prepare(point).map_err(|error| error.at(place(index)))?;
            total += previous
                .replace(point)
                .map_or(0.0, |previous| (self.between(previous, point) * PER_METRE).round());
            Ok(total / PER_METRE)
        };
        points.iter().enumerate().map(step).collect()
    }

    /// A warning if the line, whose points lie at `distances`, is too far from straight for sight along it
    /// to be the true line of sight: by 1% of its length, but at least 1 m and at most 250 m.
    pub fn bends(&self, points: &[[f64; 2]], distances: &[f64]) -> Option<String> {
        let length = *distances.last()?;
        let start = self.prepare(points[0]).ok()?;
        let end = self.prepare(points[points.len() - 1]).ok()?;
        let heading = |point: Point| match self {
            Self::Plane(_) => (point.x() - start.x()).atan2(point.y() - start.y()),
            Self::Geodesic(_) => Geodesic.bearing(start, point).to_radians(),
        };
        let chord = self.between(start, end);
        let course = heading(end);
        let offset = |point: Point| {
            let reach = self.between(start, point);
            let angle = heading(point) - course;
            let along = reach * angle.cos();
            (reach * angle.sin()).hypot(along - along.clamp(0.0, chord))
        };
        let sample = points
            .iter()
            .step_by(points.len() / 2000 + 1)
            .filter_map(|&point| self.prepare(point).ok());
        let offset = sample.map(offset).fold(0.0, f64::max);
        let tolerance = (0.01 * length).clamp(1.0, 250.0);
        (offset > tolerance || length - chord > tolerance.max(0.01 * length)).then(|| {
            format!("{BENDS}: it leaves the straight line between its ends by up to {offset:.0} m, and is {:.0} m longer; sight is tested along the profile, which is not the true line of sight", length - chord)
        })
    }
}
