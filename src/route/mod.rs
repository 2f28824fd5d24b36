//! Routes: lines that are draped over an elevation model, and keep it for true sight.

mod bridges;
mod drape;
mod footprint;
mod repeats;

use crate::dem::{Clutter, Dem, Origin, ReadOptions};
use crate::earth::between::mix;
use crate::earth::{Line, LineCrs};
use crate::error::{Result, bail};
use crate::geometry::{Pos, Span};
use crate::ground::{ClutterModel, Globe, PlaceIndex};
use crate::profile::Profile;
use crate::surface::{GridPoint, Track};
use std::collections::HashMap;
use std::sync::Arc;

/// Lines over an elevation model, all of which are covered together and with true sight. It is
/// immutable and cheap to clone.
#[derive(Clone)]
pub struct Route {
    shape: Arc<Shape>,
    clutter: Option<Arc<ClutterModel>>,
    warnings: Arc<[String]>,
}

/// The vertices of all lines are numbered through, and no edge joins two lines.
struct Shape {
    globe: Globe,
    lines: Vec<Profile>,
    /// Each line by its id.
    names: HashMap<String, usize>,
    /// The first vertex of each line.
    starts: Vec<usize>,
    /// The length of all lines before each, and last of all lines.
    before: Vec<f64>,
    /// The stretches of known ground.
    known: Vec<Span>,
    /// The same on the model.
    track: Track,
    /// The vertices that a guard may stand on, one for each place.
    places: PlaceIndex,
    /// Whether each line is a bridge.
    bridges: Vec<bool>,
    /// The metres by which each vertex is above the ground; empty without bridges.
    rises: Vec<f64>,
}

impl std::fmt::Debug for Route {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Route").field("lines", &self.lines()).finish_non_exhaustive()
    }
}

impl Route {
    /// A route along `lines`, each a list of x and y in the CRS that `options` name. The options
    /// must have an elevation model.
    pub fn from_lines(lines: &[Vec<[f64; 2]>], options: &ReadOptions) -> Result<Self> {
        let line = |points: &Vec<[f64; 2]>| Line { points: points.clone(), ..Line::default() };
        Self::survey(&LineCrs::Unknown, lines.iter().map(line).collect(), options, Vec::new())
    }

    /// The route along the line that a profile was cut from.
    pub(crate) fn from_origin(origin: &Origin, id: Option<&str>) -> Result<Self> {
        let line =
            Line { id: id.map(Into::into), points: origin.points.to_vec(), ..Line::default() };
        let route = Self::drape(origin.cutter.clone(), vec![line], Vec::new())?;
        origin.clutter.iter().try_fold(route, |route, clutter| route.with(clutter.clone()))
    }

    /// The same route with trees or buildings from a raster of heights above the ground. They block
    /// sight and targets stand on top of them, while masts stand on the ground.
    pub fn with_clutter_model(&self, model: &Dem) -> Result<Self> {
        self.with(Clutter::Heights(model.clone()))
    }

    /// As [`Route::with_clutter_model`], from a surface model: the clutter is its height above the
    /// ground.
    pub fn with_surface_model(&self, model: &Dem) -> Result<Self> {
        self.with(Clutter::Surface(model.clone()))
    }

    fn with(&self, clutter: Clutter) -> Result<Self> {
        let mut warnings = self.warnings.to_vec();
        let cells: Vec<_> = self.known_cells().collect();
        let clutter =
            Some(Arc::new(ClutterModel::new(clutter, self.globe(), &cells, &mut warnings)?));
        Ok(Self { shape: self.shape.clone(), clutter, warnings: warnings.into() })
    }

    /// Each line as it was draped. All have an id.
    pub fn lines(&self) -> &[Profile] {
        &self.shape.lines
    }

    /// The CRS of the lines' coordinates, if it is known.
    pub fn crs(&self) -> Option<&str> {
        self.shape.lines[0].crs()
    }

    /// What was converted, dropped or assumed in making the route.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn globe(&self) -> &Globe {
        &self.shape.globe
    }

    pub(crate) fn track(&self) -> &Track {
        &self.shape.track
    }

    pub(crate) fn known(&self) -> &[Span] {
        &self.shape.known
    }

    pub(crate) fn known_vertices(&self) -> impl Iterator<Item = usize> {
        self.known().iter().flat_map(|[from, to]| from.floor()..=to.floor())
    }

    pub(crate) fn known_cells(&self) -> impl Iterator<Item = [f64; 2]> {
        self.known_vertices().map(|vertex| self.track().vertices[vertex].cell)
    }

    pub(crate) fn is_bridge(&self, line: usize) -> bool {
        self.shape.bridges[line]
    }

    /// The metres by which a bridge carries `vertex` above the ground.
    pub(crate) fn rise(&self, vertex: usize) -> f64 {
        self.shape.rises.get(vertex).copied().unwrap_or(0.0)
    }

    /// Whether some sight lines along the route cross ground that no tile holds, as when a host has
    /// handed over only the blocks under the lines.
    pub(crate) fn has_gaps_between_tiles(&self) -> bool {
        let stride = self.known_vertices().count() / 32 + 1;
        let ends: Vec<&GridPoint> =
            self.known_vertices().step_by(stride).map(|v| &self.track().vertices[v]).collect();
        let open = |a: &GridPoint, b: &GridPoint| {
            [0.2, 0.35, 0.5].iter().any(|&t| !self.globe().model().holds(a.toward(b, t).cell))
        };
        ends.iter().any(|a| ends.iter().any(|b| open(a, b)))
    }

    /// The length of all lines.
    pub(crate) fn length(&self) -> f64 {
        self.shape.before[self.lines().len()]
    }

    /// The length of the lines before `line`.
    pub(crate) fn before(&self, line: usize) -> f64 {
        self.shape.before[line]
    }

    pub(crate) fn id(&self, line: usize) -> &str {
        self.lines()[line].id().unwrap_or_default()
    }

    pub(crate) fn line_named(&self, id: &str) -> Result<usize> {
        match self.shape.names.get(id) {
            Some(&line) => Ok(line),
            None => bail!(Input, "the route has no line {id:?}"),
        }
    }

    /// The line that holds `at`, and the metres along it.
    pub(crate) fn distance(&self, at: &Pos) -> (usize, f64) {
        let line = self.shape.starts.partition_point(|&start| start <= at.floor()) - 1;
        let distances = self.lines()[line].distances();
        let start = self.shape.starts[line];
        (line, mix(distances[at.floor() - start], distances[at.ceil() - start], at.near()))
    }

    /// The metres to `at` if all lines are laid end to end.
    pub(crate) fn along(&self, at: &Pos) -> f64 {
        let (line, distance) = self.distance(at);
        self.shape.before[line] + distance
    }

    /// The position on `line` that is nearest to `distance`.
    pub(crate) fn position(&self, line: usize, distance: f64) -> Pos {
        const STEPS: u128 = 1 << 40;
        let distances = self.lines()[line].distances();
        let edge = self.lines()[line].edge_at(distance).min(distances.len() - 2);
        let share = (distance - distances[edge]) / (distances[edge + 1] - distances[edge]);
        let steps = (share.clamp(0.0, 1.0) * STEPS as f64).round() as u128;
        Pos::new(self.shape.starts[line] + edge, steps, STEPS)
    }

    /// The coordinates of `at` in the lines' CRS.
    pub(crate) fn xy(&self, at: &Pos) -> [f64; 2] {
        let (line, distance) = self.distance(at);
        let edge = at.floor() - self.shape.starts[line];
        self.lines()[line].on_edge(edge, distance, 0.0).1.unwrap_or_default()
    }
}
