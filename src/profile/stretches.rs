//! The stretches of a profile that lie inside polygons.

use super::Profile;
use crate::earth::between::{along, mix, unwrap};
use crate::earth::{Area, Crs};
use crate::error::{Result, bail};
use geo::line_intersection::{LineIntersection, line_intersection};
use geo::{BoundingRect, Contains, Coord, Intersects, Line, LinesIter, Polygon};

/// In another CRS, an edge of a line is followed in parts of at most this many metres.
const STRAIGHT: f64 = 100.0;

/// A point of a line, and its distance.
type Mark = ([f64; 2], f64);

impl Area {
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
                if polygon.contains(&Coord::from(end)) {
                    inside.push(stretch);
                }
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
