//! Sets of a model's cells as polygons in the coordinates of a report.

use super::Report;
use super::patches::{self, Patch, Run};
use super::shapes::Polygon;
use crate::control::Control;
use crate::earth::Crs;
use crate::earth::between::unwrap;
use crate::error::Result;
use crate::ground::Globe;

/// A side has a vertex at every so many columns or rows, since it bends in another CRS.
const STRIDE: i64 = 64;

/// The `corners` of a ring, with vertices along its long sides.
fn densified(corners: &[[i64; 2]]) -> Vec<[i64; 2]> {
    let mut vertices = Vec::with_capacity(corners.len() + 1);
    for (index, &from) in corners.iter().enumerate() {
        let to = corners[(index + 1) % corners.len()];
        let axis = usize::from(from[0] == to[0]);
        let mut at = from;
        while at != to {
            vertices.push(at);
            at[axis] = if at[axis] < to[axis] {
                to[axis].min((at[axis].div_euclid(STRIDE) + 1) * STRIDE)
            } else {
                to[axis].max((at[axis] - 1).div_euclid(STRIDE) * STRIDE)
            };
        }
    }
    vertices
}

/// Takes the corners of cells to the map.
struct Placer<'a> {
    globe: &'a Globe,
    /// In degrees, the longitude to which all others stay near, so that a ring may cross 180°.
    meridian: Option<f64>,
    /// Coordinates are rounded to one over this, which is about a millionth of a cell.
    power: f64,
    /// Whether the map mirrors the model as it is seen with its first row on top.
    mirrored: bool,
}

impl<'a> Placer<'a> {
    fn new(globe: &'a Globe) -> Result<Self> {
        let [column, row] = globe.home;
        let home = globe.xy(globe.home)?;
        let meridian = globe.crs().is_some_and(Crs::is_geographic).then_some(home[0]);
        let step = |cell| -> Result<[f64; 2]> {
            let [x, y] = globe.xy(cell)?;
            Ok([meridian.map_or(x, |near| unwrap(x, near)) - home[0], y - home[1]])
        };
        let across = step([column + 1.0, row])?;
        let down = step([column, row + 1.0])?;
        let side = across[0].hypot(across[1]).min(down[0].hypot(down[1]));
        let power = 10f64.powf((6.0 - side.log10()).ceil());
        Ok(Self { globe, meridian, power, mirrored: across[0] * down[1] > across[1] * down[0] })
    }

    fn polygon(&self, patch: &Patch) -> Result<Polygon> {
        let mut polygon = Vec::new();
        for corners in patch {
            let mut ring = Vec::new();
            for corner in densified(corners) {
                let [x, y] = self.globe.xy(corner.map(|c| c as f64 - 0.5))?;
                let x = self.meridian.map_or(x, |near| unwrap(x, near));
                ring.push([x, y].map(|value| (value * self.power).round() / self.power));
            }
            ring.push(ring[0]);
            if self.mirrored {
                ring.reverse();
            }
            polygon.push(ring);
        }
        Ok(polygon)
    }
}

/// The union of each of `sets` of runs. Outer rings are anticlockwise.
pub(super) fn polygons(globe: &Globe, sets: &[Vec<Run>]) -> Result<Vec<Vec<Polygon>>> {
    let placer = Placer::new(globe)?;
    let union = |runs: &Vec<Run>| -> Result<Vec<Polygon>> {
        patches::patches(runs).iter().map(|patch| placer.polygon(patch)).collect()
    };
    Control::new(0, None).map(sets, 1, union).into_iter().collect()
}

impl Report {
    /// For each new guard, the `[x, y]` of its alternatives.
    pub(super) fn alternative_places(&self) -> &[Vec<[f64; 2]>] {
        if let Self::Solution(solution) = self { &solution.alternative_places } else { &[] }
    }

    /// Whether guards stand on given sites. Their alternatives are then points, and no areas.
    pub(super) fn has_sites(&self) -> bool {
        self.context().is_some_and(|context| context.settings.guards == "sites")
    }

    /// For each new guard, the cells that hold its alternatives.
    pub(super) fn alternative_areas(&self) -> Result<Vec<Vec<Polygon>>> {
        let Some(globe) = self.globe().filter(|_| !self.has_sites()) else {
            return Ok(Vec::new());
        };
        let mut sets = Vec::new();
        for places in self.alternative_places() {
            let mut cells = Vec::new();
            for &place in places {
                let cell = globe.model().cell(place, Some(globe.home))?;
                cells.push(cell.map(|c| c.round() as i64));
            }
            sets.push(patches::runs(cells));
        }
        polygons(globe, &sets)
    }
}
