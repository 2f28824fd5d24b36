//! Polygons on the map, and the stretches of a profile that lie inside them.

use super::Profile;
use super::between::mix;
use super::crs::{Conversion, Crs};
use crate::error::{Result, bail};
use geo::line_intersection::{LineIntersection, line_intersection};
use geo::{BoundingRect, Contains, Coord, Intersects, Line, LineString, LinesIter, Polygon};
use std::sync::Arc;

/// A polygon as its outer ring and then its holes.
pub(crate) type Rings = Vec<Vec<[f64; 2]>>;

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

    /// The open stretches of `profile` inside the polygons. One that holds an end has no end there.
    pub(crate) fn stretches(&self, profile: &Profile) -> Result<Vec<[f64; 2]>> {
        let Some(xy) = profile.coordinates() else {
            bail!(Input, "polygons need a profile with coordinates: give stretches as FROM:TO");
        };
        let near = self.polygons.iter().flatten().flatten().next().copied().unwrap_or_default();
        let conversion = self
            .crs
            .as_ref()
            .zip(profile.0.crs.as_ref())
            .map_or(Ok(Conversion::NONE), |(a, b)| a.to(b, near))?;
        let ring = |ring: &Vec<[f64; 2]>| {
            ring.iter()
                .map(|&point| conversion.apply(point).map(Coord::from))
                .collect::<Result<LineString>>()
        };
        let mut inside: Vec<[f64; 2]> = Vec::new();
        for rings in self.polygons.iter() {
            let mut rings = rings.iter().map(ring).collect::<Result<Vec<_>>>()?.into_iter();
            let polygon =
                Polygon::new(rings.next().unwrap_or_else(LineString::empty), rings.collect());
            let Some(bounds) = polygon.bounding_rect() else { continue };
            for (ends, distances) in xy.windows(2).zip(profile.distances().windows(2)) {
                let edge = Line::new(ends[0], ends[1]);
                if ends[0] != ends[1] && bounds.intersects(&edge.bounding_rect()) {
                    inside.extend(
                        parts_inside(&polygon, edge)
                            .map(|part| part.map(|t| mix(distances[0], distances[1], t))),
                    );
                }
            }
            for (end, beyond) in [(0, f64::NEG_INFINITY), (xy.len() - 1, f64::INFINITY)] {
                let distance = profile.distances()[end];
                inside.extend(
                    polygon
                        .contains(&Coord::from(xy[end]))
                        .then_some([beyond.min(distance), beyond.max(distance)]),
                );
            }
        }
        inside.sort_by(|a, b| a[0].total_cmp(&b[0]));
        inside.dedup_by(|next, kept| {
            (next[0] <= kept[1] + 1e-6).then(|| kept[1] = kept[1].max(next[1])).is_some()
        });
        Ok(inside.into_iter().map(|stretch| stretch.map(|d| (d * 1e6).round() / 1e6)).collect())
    }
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
