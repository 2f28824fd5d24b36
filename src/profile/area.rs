//! Polygons on the map, and the stretches of a profile that lie inside them.

use super::Profile;
use super::between::{along, mix, unwrap};
use super::crs::{Conversion, Crs};
use crate::error::{Result, bail};
use geo::indexed::IntervalTreeMultiPolygon;
use geo::line_intersection::{LineIntersection, line_intersection};
use geo::{BoundingRect, Contains, Coord, Intersects, Line, LineString, LinesIter, Polygon};
use std::sync::Arc;

/// In another CRS, an edge of a line is followed in parts of at most this many metres.
const STRAIGHT: f64 = 100.0;

/// A polygon as its outer ring and then its holes.
pub(crate) type Rings = Vec<Vec<[f64; 2]>>;

/// A point of a line, and its distance.
type Mark = ([f64; 2], f64);

/// One or more polygons on the map.
#[derive(Clone, Debug)]
pub struct Area {
    polygons: Arc<[Rings]>,
    /// `None` is the profile's CRS.
    crs: Option<Crs>,
}

impl Area {
    pub(crate) fn new(polygons: Vec<Rings>, crs: Option<Crs>) -> Self {
        Self { polygons: polygons.into(), crs }
    }

    /// A polygon's sides are straight in its own CRS, so points are brought there. Returns that
    /// conversion for points in `crs` near `near`, and whether it ends in degrees.
    fn inward(&self, crs: Option<&Crs>, near: [f64; 2]) -> Result<(Conversion, bool)> {
        let geographic = self.crs.as_ref().or(crs).is_some_and(Crs::is_geographic);
        Ok((Conversion::between(crs, self.crs.as_ref(), near)?, geographic))
    }

    /// What is rough about the datum shift between `line` and the polygons.
    pub(crate) fn doubt(&self, line: &Profile) -> Option<String> {
        self.inward(line.parsed_crs(), line.coordinates()?[0]).ok()?.0.doubt
    }

    /// The polygons. In degrees, each also stands a turn to either side.
    fn shapes(&self, geographic: bool) -> impl Iterator<Item = Polygon> {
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

    /// The line of `profile` in the polygons' CRS, with the distance of each point.
    fn follow(&self, profile: &Profile) -> Result<(Vec<Mark>, bool)> {
        let (Some(xy), distances) = (profile.coordinates(), profile.distances()) else {
            bail!(Input, "polygons need a profile with coordinates: give stretches as FROM:TO");
        };
        let (conversion, geographic) = self.inward(profile.parsed_crs(), xy[0])?;
        let degrees = profile.parsed_crs().is_some_and(Crs::is_geographic);
        let mut path = vec![(conversion.apply(xy[0])?, distances[0])];
        for (ends, distances) in xy.windows(2).zip(distances.windows(2)) {
            let parts = if conversion.is_identity() {
                1.0
            } else {
                ((distances[1] - distances[0]) / STRAIGHT).ceil().clamp(1.0, 1e4)
            };
            for t in (1..=parts as u32).map(|part| f64::from(part) / parts) {
                let [x, y] = conversion.apply(along(ends[0], ends[1], t, degrees))?;
                let x = if geographic { unwrap(x, path[path.len() - 1].0[0]) } else { x };
                path.push(([x, y], mix(distances[0], distances[1], t)));
            }
        }
        Ok((path, geographic))
    }

    /// The open stretches of `profile` inside the polygons. One that holds an end has no end there.
    pub(crate) fn stretches(&self, profile: &Profile) -> Result<Vec<[f64; 2]>> {
        let (path, geographic) = self.follow(profile)?;
        let mut inside: Vec<[f64; 2]> = Vec::new();
        for polygon in self.shapes(geographic) {
            let Some(bounds) = polygon.bounding_rect() else { continue };
            for pair in path.windows(2) {
                let edge = Line::new(pair[0].0, pair[1].0);
                if edge.start != edge.end && bounds.intersects(&edge.bounding_rect()) {
                    let parts = parts_inside(&polygon, edge);
                    inside.extend(parts.map(|part| part.map(|t| mix(pair[0].1, pair[1].1, t))));
                }
            }
            for ((end, distance), beyond) in
                [(path[0], f64::NEG_INFINITY), (path[path.len() - 1], f64::INFINITY)]
            {
                let stretch = [beyond.min(distance), beyond.max(distance)];
                inside.extend(polygon.contains(&Coord::from(end)).then_some(stretch));
            }
        }
        inside.sort_by(|a, b| a[0].total_cmp(&b[0]));
        inside.dedup_by(|next, kept| {
            (next[0] <= kept[1] + 1e-6).then(|| kept[1] = kept[1].max(next[1])).is_some()
        });
        Ok(inside.into_iter().map(|stretch| stretch.map(|d| (d * 1e6).round() / 1e6)).collect())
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

/// The parts of `edge` inside `polygon`, as shares of its length.
fn parts_inside(polygon: &Polygon, edge: Line) -> impl Iterator<Item = [f64; 2]> {
    let run = edge.delta();
    let share = |at: Coord| {
        ((at.x - edge.start.x) * run.x + (at.y - edge.start.y) * run.y)
            / (run.x * run.x + run.y * run.y)
    };
    let mut cuts = vec![0.0, 1.0];
    for crossing in polygon.lines_iter().filter_map(|side| line_intersection(edge, side)) {
        match crossing {
            LineIntersection::SinglePoint { intersection, .. } => cuts.push(share(intersection)),
            LineIntersection::Collinear { intersection } => {
                cuts.extend([intersection.start, intersection.end].map(share))
            }
        }
    }
    cuts.sort_by(f64::total_cmp);
    let parts = (1..cuts.len()).map(move |i| [cuts[i - 1], cuts[i]].map(|t| t.clamp(0.0, 1.0)));
    parts.filter(move |[from, to]| {
        from < to && polygon.contains(&(edge.start + run * from.midpoint(*to)))
    })
}
