//! Where the cells of a model lie: on the Earth, and in the CRS of the lines.

use crate::dem::{Cutter, Model};
use crate::earth::between::unwrap;
use crate::earth::{Conversion, Crs, Ruler};
use crate::error::Result;
use crate::surface::{GridPoint, Square, squared_distance};
use std::sync::Arc;

/// The equatorial radius of WGS 84, and the square of its eccentricity.
const RADIUS: f64 = 6_378_137.0;
const ECCENTRICITY: f64 = 0.006_694_379_990_14;

pub(crate) struct Globe {
    cutter: Arc<Cutter>,
    to_lines: Conversion,
    /// From the model's CRS; `None` if the lines are on a plane.
    to_degrees: Option<Conversion>,
    /// A cell on the route.
    pub home: [f64; 2],
    /// The shortest and the longest side of a cell along the route, in metres.
    pub spacing: [f64; 2],
}

impl Globe {
    /// `samples` are cells all over the route.
    pub fn new(
        cutter: Arc<Cutter>,
        home: [f64; 2],
        samples: impl Iterator<Item = [f64; 2]>,
    ) -> Result<Self> {
        let Cutter { model, crs, ruler, .. } = &*cutter;
        let to_lines = Conversion::between(model.crs.as_ref(), crs.as_ref(), model.point(home))?;
        let on_earth = model.crs.as_ref().filter(|_| matches!(ruler, Ruler::Geodesic(_)));
        let to_degrees = on_earth.map(Crs::to_degrees).transpose()?;
        let mut globe = Self { cutter, to_lines, to_degrees, home, spacing: [f64::MAX, 0.0] };
        for side in samples.flat_map(|cell| globe.sides(cell)).collect::<Vec<_>>() {
            globe.spacing = [globe.spacing[0].min(side), globe.spacing[1].max(side)];
        }
        Ok(globe)
    }

    pub fn model(&self) -> &Model {
        &self.cutter.model
    }

    /// Whether it lies on the Earth, and not on a plane.
    pub fn is_on_earth(&self) -> bool {
        self.to_degrees.is_some()
    }

    /// The CRS of the lines.
    pub fn crs(&self) -> Option<&Crs> {
        self.cutter.crs.as_ref()
    }

    /// `cell`, moved by whole turns of the Earth to be nearest to `near`.
    pub fn nearest_turn(&self, cell: [f64; 2], near: [f64; 2]) -> [f64; 2] {
        let moved = self.model().own_cell(self.model().point(cell), Some(near));
        if (moved[0] - cell[0]).abs() + (moved[1] - cell[1]).abs() > 1.0 { moved } else { cell }
    }

    /// The coordinates of `cell` in the lines' CRS.
    pub fn xy(&self, cell: [f64; 2]) -> Result<[f64; 2]> {
        let point = self.model().point(cell);
        let mut xy = self.to_lines.apply(point)?;
        if !self.to_lines.is_identity() {
            // A datum shift and its inverse may differ a little, and the way there is what counts.
            let again = self.model().point(self.model().cell(xy, Some(cell))?);
            xy = self.to_lines.apply([0, 1].map(|axis| 2.0 * point[axis] - again[axis]))?;
        }
        Ok(if self.crs().is_some_and(Crs::is_geographic) {
            [unwrap(xy[0], 0.0), xy[1]]
        } else {
            xy
        })
    }

    fn space(&self, cell: [f64; 2]) -> Result<[f64; 3]> {
        if let Ruler::Plane(unit) = self.cutter.ruler {
            return self.xy(cell).map(|[x, y]| [x * unit, y * unit, 0.0]);
        }
        let point = self.model().point(cell);
        let degrees = self.to_degrees.as_ref().map_or(Ok(point), |step| step.apply(point))?;
        let [(east, greenwich), (north, equator)] =
            degrees.map(|angle| angle.to_radians().sin_cos());
        let normal = RADIUS / (1.0 - ECCENTRICITY * north * north).sqrt();
        Ok([
            normal * equator * greenwich,
            normal * equator * east,
            normal * (1.0 - ECCENTRICITY) * north,
        ])
    }

    /// The point at `cell`. Where the CRS has no such place, its height is unknown.
    pub fn point(&self, cell: [f64; 2], z: f64) -> GridPoint {
        let nowhere = GridPoint { cell, z: f64::NAN, space: [f64::NAN; 3] };
        self.space(cell).map_or(nowhere, |space| GridPoint { cell, z, space })
    }

    pub fn metres(&self, a: [f64; 2], b: [f64; 2]) -> f64 {
        squared_distance(self.point(a, 0.0).space, self.point(b, 0.0).space).sqrt()
    }

    /// The width and the height of a cell, in metres.
    pub fn sides(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [[x + 1.0, y], [x, y + 1.0]].map(|next| self.metres([x, y], next))
    }

    /// The metres east and north of one column, and of one row, at `cell`.
    pub fn axes(&self, cell @ [x, y]: [f64; 2]) -> [[f64; 2]; 2] {
        let here = self.point(cell, 0.0).space;
        let longitude = here[1].atan2(here[0]);
        let latitude = here[2].atan2(here[0].hypot(here[1]));
        [[x + 1.0, y], [x, y + 1.0]].map(|next| {
            let there = self.point(next, 0.0).space;
            let [a, b, c] = [0, 1, 2].map(|axis| there[axis] - here[axis]);
            let outwards = a * longitude.cos() + b * longitude.sin();
            match self.to_degrees {
                Some(_) => [
                    b * longitude.cos() - a * longitude.sin(),
                    c * latitude.cos() - outwards * latitude.sin(),
                ],
                None => [a, b],
            }
        })
    }

    /// The middle of `square`, and metres within which all its cells lie; NaN if that is unknown.
    pub fn circle(&self, square: Square) -> (GridPoint, f64) {
        let middle = self.point(square.middle(), 0.0);
        let reach = |corner| squared_distance(self.point(corner, 0.0).space, middle.space).sqrt();
        let radius = match square.side {
            1 => 0.0,
            _ => square.corners(0.0).map(reach).into_iter().max_by(f64::total_cmp).unwrap_or(0.0),
        };
        // A projection may bend a square that is this large in any way.
        (middle, if radius < 1e6 { 1.02 * radius } else { f64::NAN })
    }
}
