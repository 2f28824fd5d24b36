//! Polygons on the map, and the points inside them.

use super::between::unwrap;
use super::{Conversion, Crs};
use crate::error::Result;
use geo::indexed::IntervalTreeMultiPolygon;
use geo::{BoundingRect, Contains, Coord, Intersects, LineString, Polygon};
use std::sync::Arc;

/// A polygon as its outer ring and then its holes.
pub(crate) type Rings = Vec<Vec<[f64; 2]>>;

/// One or more polygons on the map.
#[derive(Clone, Debug)]
pub struct Area {
    polygons: Arc<[Rings]>,
    /// `None` is the profile's CRS.
    crs: Option<Crs>,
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

    /// The polygons. In degrees, each also stands a turn to either side.
    pub(crate) fn shapes(&self, geographic: bool) -> impl Iterator<Item = Polygon> {
        let turns: &[f64] = if geographic { &[0.0, -360.0, 360.0] } else { &[0.0] };
        self.polygons
            .iter()
            .flat_map(move |rings| turns.iter().map(move |&turn| shape(rings, geographic, turn)))
    }

    /// Which of `points`, in `crs`, lie strictly inside a polygon.
    pub(crate) fn holds(&self, points: &[[f64; 2]], crs: Option<&Crs>) -> Result<Vec<bool>> {
        let (conversion, geographic) =
            self.inward(crs, points.first().copied().unwrap_or_default())?;
        let moved = points
            .iter()
            .enumerate()
            .map(|(index, &point)| Ok((Coord::from(conversion.apply(point)?), index)));
        let mut moved = moved.collect::<Result<Vec<_>>>()?;
        moved.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
        let mut inside = vec![false; points.len()];
        for polygon in self.shapes(geographic) {
            let Some(bounds) = polygon.bounding_rect() else { continue };
            let first = moved.partition_point(|(point, _)| point.x < bounds.min().x);
            let band = moved[first..].iter().take_while(|(point, _)| point.x <= bounds.max().x);
            let indexed =
                std::cell::LazyCell::new(|| IntervalTreeMultiPolygon::new(&polygon.into()));
            for (point, index) in band.filter(|(point, _)| bounds.intersects(point)) {
                inside[*index] |= indexed.contains(point);
            }
        }
        Ok(inside)
    }
}

/// The polygon of `rings`, moved east by `turn`. In degrees, a side that spans over three quarters
/// of the Earth, but not all of it, is taken the short way across 180°.
fn shape(rings: &Rings, geographic: bool, turn: f64) -> Polygon {
    let start = rings.iter().flatten().next().map_or(0.0, |first| first[0]);
    let mut rings = rings.iter().map(|ring| {
        let (mut last, mut shift) = (start, turn);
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
