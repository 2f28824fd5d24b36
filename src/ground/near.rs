//! Lines that places must be near, such as tracks or power lines, as they lie on a model.

use super::Globe;
use crate::earth::between::along;
use crate::earth::{Conversion, Crs, Lines};
use crate::error::Result;
use crate::geometry::{Pos, Span, spans};
use crate::surface::{GridPoint, Track};

/// A segment is straight in its own CRS, and is followed in chords of at most this many metres.
const CHORD: f64 = 100.0;
/// The most chords in one segment.
const CHORDS: f64 = 10_000.0;

pub(crate) struct NearLines {
    track: Track,
    metres: f64,
}

impl NearLines {
    /// Each of `near` is some lines, and the metres within which a place is near them.
    pub fn all(near: &[(Lines, f64)], globe: &Globe) -> Result<Vec<Self>> {
        let all = near.iter().map(|(lines, metres)| Self::new(lines, *metres, globe));
        all.collect::<Result<_>>().map_err(|error| error.at("near"))
    }

    /// What is within `metres` of `lines`. Parts that the model's CRS cannot hold are far from all.
    fn new(lines: &Lines, metres: f64, globe: &Globe) -> Result<Self> {
        let start = lines.paths.iter().flatten().next().copied().unwrap_or_default();
        let conversion = Conversion::between(lines.crs.as_ref(), globe.crs(), start)?;
        let geographic = lines.crs.as_ref().or(globe.crs()).is_some_and(Crs::is_geographic);
        let on_model = |point: [f64; 2]| {
            let cell = globe.model().cell(conversion.apply(point).ok()?, Some(globe.home)).ok()?;
            Some(globe.point(cell, 0.0)).filter(|point| !point.z.is_nan())
        };
        let mut vertices: Vec<GridPoint> = Vec::new();
        let mut edges: Vec<Span> = Vec::new();
        for segment in lines.paths.iter().flat_map(|path| path.windows(2)) {
            let (Some(from), Some(to)) = (on_model(segment[0]), on_model(segment[1])) else {
                continue;
            };
            let chords = (globe.metres(from.cell, to.cell) / CHORD).ceil().clamp(1.0, CHORDS);
            let first = vertices.len();
            vertices.push(from);
            for chord in 1..chords as u32 {
                let share = f64::from(chord) / chords;
                vertices.extend(on_model(along(segment[0], segment[1], share, geographic)));
            }
            vertices.push(to);
            edges.push([first, vertices.len() - 1].map(Pos::vertex));
        }
        Ok(Self { track: Track::new(vertices, &spans::union(edges)), metres })
    }

    /// By how many metres `point` is too far from the lines; not above 0 if it is near.
    pub fn excess(&self, point: &GridPoint) -> f64 {
        let nearest = self.track.nearest(point);
        nearest.map_or(f64::INFINITY, |(_, metres)| metres - self.metres - 1e-6)
    }
}
