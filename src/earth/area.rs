//! Polygons on the map, and the points inside them.

use super::between::unwrap;
use super::{Conversion, Crs};
use crate::error::Result;
use geo::kernels::RobustKernel;
use geo::{BoundingRect, Coord, Intersects, Kernel, LineString, LinesIter, Orientation, Polygon};
use std::sync::Arc;

/// A polygon as its outer ring and then its holes.
pub(crate) type Rings = Vec<Vec<[f64; 2]>>;

/// Where a point lies with respect to polygons.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    Outside,
    Edge,
    Inside,
}

/// One or more polygons on the map.
#[derive(Clone, Debug)]
pub struct Area {
    polygons: Arc<[Rings]>,
    /// `None` is the profile's CRS.
    pub(crate) crs: Option<Crs>,
    /// What was assumed in reading them.
    pub(crate) warnings: Vec<String>,
}

impl Area {
    pub(crate) fn new(polygons: Vec<Rings>, crs: Option<Crs>) -> Self {
        Self { polygons: polygons.into(), crs, warnings: Vec::new() }
    }

    /// A polygon's sides are straight in its own CRS, so points are brought there. Returns that
    /// conversion for points in `crs` near `near`, and whether it ends in degrees.
    pub(crate) fn inward(&self, crs: Option<&Crs>, near: [f64; 2]) -> Result<(Conversion, bool)> {
        let geographic = self.crs.as_ref().or(crs).is_some_and(Crs::is_geographic);
        Ok((Conversion::between(crs, self.crs.as_ref(), near)?, geographic))
    }

    /// What is rough about the datum shift from `crs` to the polygons, `near` a point.
    pub(crate) fn doubt(&self, crs: Option<&Crs>, near: [f64; 2]) -> Option<String> {
        self.inward(crs, near).ok()?.0.doubt
    }

    /// The polygons. In degrees, each also stands a turn to either side.
    pub(crate) fn shapes(&self, geographic: bool) -> impl Iterator<Item = Polygon> {
        let turns: &[f64] = if geographic { &[0.0, -360.0, 360.0] } else { &[0.0] };
        self.polygons
            .iter()
            .flat_map(move |rings| turns.iter().map(move |&turn| shape(rings, geographic, turn)))
    }

    /// Where each of `points`, in `crs`, lies. A hole is outside, whichever way its ring runs.
    pub(crate) fn sides(&self, points: &[[f64; 2]], crs: Option<&Crs>) -> Result<Vec<Side>> {
        let (conversion, geographic) =
            self.inward(crs, points.first().copied().unwrap_or_default())?;
        let mut moved = Vec::with_capacity(points.len());
        for (index, &point) in points.iter().enumerate() {
            moved.push((Coord::from(conversion.apply(point)?), index));
        }
        moved.sort_by(|a, b| a.0.y.total_cmp(&b.0.y));
        let mut sides = vec![Side::Outside; points.len()];
        for polygon in self.shapes(geographic) {
            let Some(bounds) = polygon.bounding_rect() else { continue };
            let band = &moved[level_with(&moved, bounds.min().y, bounds.max().y)];
            let near: Vec<_> =
                band.iter().copied().filter(|(at, _)| bounds.intersects(at)).collect();
            for (&(_, index), side) in near.iter().zip(sides_of(&polygon, &near)) {
                sides[index] = sides[index].max(side);
            }
        }
        Ok(sides)
    }
}

/// Those of `points`, which are sorted by y, that lie from `low` to `high`.
fn level_with(points: &[(Coord, usize)], low: f64, high: f64) -> std::ops::Range<usize> {
    points.partition_point(|(at, _)| at.y < low)..points.partition_point(|(at, _)| at.y <= high)
}

/// Where each of `points`, which are sorted by y, lies: inside, if an odd number of sides pass to
/// its east.
fn sides_of(polygon: &Polygon, points: &[(Coord, usize)]) -> Vec<Side> {
    let mut sides = vec![Side::Outside; points.len()];
    for line in polygon.lines_iter() {
        let is_rising = line.start.y <= line.end.y;
        let (low, high) = if is_rising { (line.start, line.end) } else { (line.end, line.start) };
        for index in level_with(points, low.y, high.y) {
            let at = points[index].0;
            let turn = RobustKernel::orient2d(low, high, at);
            let is_on = turn == Orientation::Collinear && line.bounding_rect().intersects(&at);
            let passes_east = turn == Orientation::CounterClockwise && at.y < high.y;
            sides[index] = match sides[index] {
                _ if is_on => Side::Edge,
                Side::Outside if passes_east => Side::Inside,
                Side::Inside if passes_east => Side::Outside,
                side => side,
            };
        }
    }
    sides
}

/// The polygon of `rings`, moved east by `turn`. In degrees, a side that spans over three quarters
/// of the Earth, but not all of it, is taken the short way across 180°.
fn shape(rings: &Rings, geographic: bool, turn: f64) -> Polygon {
    let start = rings.iter().flatten().next().map_or(0.0, |first| first[0]);
    let mut rings = rings.iter().map(|ring| {
        let mut last = start;
        let mut shift = turn;
        let point = |&[x, y]: &[f64; 2]| {
            if geographic && (270.0..360.0).contains(&(x - last).abs()) {
                shift += unwrap(x, last) - x;
            }
            last = x;
            [x + shift, y]
        };
        ring.iter().map(point).collect::<LineString>()
    });
    Polygon::new(rings.next().unwrap_or_else(LineString::empty), rings.collect())
}
