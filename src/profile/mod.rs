//! Profiles in the real world: elevation against distance, with clutter and unknown ground.

mod clutter;
mod draft;
mod locator;
mod lowered;
mod stretches;
mod survey;

pub(crate) use draft::Draft;
pub(crate) use locator::Locator;
pub(crate) use lowered::Lowered;
pub(crate) use survey::{NEEDS_MODEL, Survey};

use crate::dem::{Cutter, Origin, ReadOptions};
use crate::earth::{Crs, Line, LineCrs, between};
use crate::error::{Result, bail};
use crate::geometry::grid::Grid;
use std::sync::Arc;

/// Elevation against distance along a line, in metres. It is immutable and cheap to clone.
#[derive(Clone, Debug)]
pub struct Profile(Arc<Draft>);

impl Profile {
    /// A profile from distances that rise (or all fall), and elevations with NaN for unknown
    /// ground.
    pub fn new(distances: Vec<f64>, elevations: Vec<f64>) -> Result<Self> {
        if distances.len() != elevations.len() {
            bail!(
                Input,
                "there are {} distances but {} elevations",
                distances.len(),
                elevations.len()
            );
        }
        Draft { distance: distances, elevation: elevations, ..Draft::default() }
            .finish(|i| format!("index {i}"))
    }

    /// A profile along a line on the map, in the CRS that `options` name. Heights come from the
    /// options' elevation model if they have one, and otherwise from `z`.
    pub fn from_line(
        x: &[f64],
        y: &[f64],
        z: Option<&[f64]>,
        options: &ReadOptions,
    ) -> Result<Self> {
        if let Some(other) = [Some(y), z].into_iter().flatten().find(|other| other.len() != x.len())
        {
            bail!(
                Input,
                "the line has {} values of x but {} of another coordinate",
                x.len(),
                other.len()
            );
        }
        let points = x.iter().zip(y).map(|(&x, &y)| [x, y]).collect();
        let line = Line { points, z: z.map(<[f64]>::to_vec), ..Line::default() };
        Survey::new(&LineCrs::Unknown, std::slice::from_ref(&line), options)?.profile(line)
    }

    /// The same profile under another id.
    pub fn with_id(&self, id: impl Into<String>) -> Self {
        Self(Arc::new(Draft { id: Some(id.into()), ..Draft::clone(&self.0) }))
    }

    /// The id of the feature or track that it came from.
    pub fn id(&self) -> Option<&str> {
        self.0.id.as_deref()
    }

    /// The distance of each vertex. A wall repeats one.
    pub fn distances(&self) -> &[f64] {
        &self.0.distance
    }

    /// The elevation of each vertex; NaN where it is unknown.
    pub fn elevations(&self) -> &[f64] {
        &self.0.elevation
    }

    /// The x and y of each vertex in the line's own coordinates, if it came from a line.
    pub fn coordinates(&self) -> Option<&[[f64; 2]]> {
        Some(&self.0.xy[..]).filter(|xy| !xy.is_empty())
    }

    /// The clutter height at each vertex, if there is clutter.
    pub fn clutter(&self) -> Option<&[f64]> {
        Some(&self.0.clutter[..]).filter(|clutter| !clutter.is_empty())
    }

    /// The CRS of the coordinates, if it is known.
    pub fn crs(&self) -> Option<&str> {
        self.0.crs.as_ref().map(Crs::name)
    }

    /// What was converted, dropped or assumed in making the profile.
    pub fn warnings(&self) -> &[String] {
        &self.0.warnings
    }

    /// The stretches of unknown ground, as `[from, to]`. Nothing sees across them.
    pub fn unknown(&self) -> Vec<[f64; 2]> {
        self.0.unknown()
    }

    /// Stands in a result until its real profile is attached.
    pub(crate) fn placeholder() -> Self {
        Self(Arc::default())
    }

    pub(crate) fn origin(&self) -> Option<&Origin> {
        self.0.origin.as_ref()
    }

    /// The model that it was cut from.
    pub(crate) fn cutter(&self) -> Option<&Arc<Cutter>> {
        self.0.cutter.as_ref()
    }

    pub(crate) fn parsed_crs(&self) -> Option<&Crs> {
        self.0.crs.as_ref()
    }

    pub(crate) fn ends(&self) -> [f64; 2] {
        [self.0.distance[0], self.0.distance[self.0.distance.len() - 1]]
    }

    pub(crate) fn length(&self) -> f64 {
        self.ends()[1] - self.ends()[0]
    }

    /// The finest grid of the distance axis.
    pub(crate) fn grid(&self) -> Grid {
        Grid::holding(self.ends()[0].abs().max(self.ends()[1].abs()))
    }

    /// How far `distance` is along `edge`, from 0 to 1; on a wall, `rise`.
    fn parameter(&self, edge: usize, distance: f64, rise: f64) -> (usize, f64) {
        let next = (edge + 1).min(self.0.distance.len() - 1);
        let (a, b) = (self.0.distance[edge], self.0.distance[next]);
        (next, if b > a { ((distance - a) / (b - a)).clamp(0.0, 1.0) } else { rise })
    }

    /// The elevation and coordinates at `distance` on `edge`; on a wall, `rise` of the way along
    /// it.
    pub(crate) fn on_edge(&self, edge: usize, distance: f64, rise: f64) -> (f64, Option<[f64; 2]>) {
        let (next, t) = self.parameter(edge, distance, rise);
        let geographic = self.0.crs.as_ref().is_some_and(Crs::is_geographic);
        let xy = self.coordinates().map(|xy| between::along(xy[edge], xy[next], t, geographic));
        (between::mix(self.0.elevation[edge], self.0.elevation[next], t), xy)
    }

    /// The edge that starts at or holds `distance`.
    pub(crate) fn edge_at(&self, distance: f64) -> usize {
        self.0.distance.partition_point(|&d| d <= distance).saturating_sub(1)
    }

    /// The ground and the clutter at `distance`; at a wall, at its top.
    pub(crate) fn heights_at(&self, distance: f64) -> (f64, f64) {
        let at = |edge: usize| {
            let (next, t) = self.parameter(edge, distance, 0.0);
            let mix = |values: &[f64]| between::mix(values[edge], values[next], t);
            (mix(&self.0.elevation), self.clutter().map_or(0.0, mix))
        };
        let edge = self.edge_at(distance);
        let before = (edge > 0 && self.0.distance[edge - 1] == distance).then(|| at(edge - 1));
        before
            .filter(|other| other.0 + other.1 > at(edge).0 + at(edge).1)
            .unwrap_or_else(|| at(edge))
    }
}
