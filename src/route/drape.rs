//! From lines on the map to a route. Each line is sampled as a cross section is.

use super::bridges::{self, Draped};
use super::{Route, Shape};
use crate::dem::{Cutter, ReadOptions};
use crate::earth::{Line, LineCrs, Structure};
use crate::error::{Result, bail};
use crate::geometry::{Pos, Span};
use crate::ground::{Globe, PlaceIndex, snap};
use crate::limits;
use crate::profile::{Draft, Profile};
use crate::surface::{GridPoint, Track};
use std::sync::Arc;

/// The lines of a route without their heights.
#[derive(Default)]
struct Samples {
    drafts: Vec<Draft>,
    /// Whether each is a bridge.
    bridges: Vec<bool>,
    /// The column and row of each vertex.
    cells: Vec<[f64; 2]>,
    /// The points as they were given.
    points: Vec<[f64; 2]>,
}

impl Samples {
    /// Adds `line`, and returns whether it has a length.
    fn add(&mut self, cutter: &Cutter, line: &Line, warnings: &mut Vec<String>) -> Result<bool> {
        let course = cutter.course(&line.points, warnings)?;
        let samples = cutter.model.cut(&course, &cutter.ruler, None)?;
        let is_new = |&i: &usize| i == 0 || samples.distance[i] > samples.distance[i - 1];
        let kept: Vec<usize> = (0..samples.distance.len()).filter(is_new).collect();
        if kept.len() < 2 {
            return Ok(false);
        }
        self.drafts.push(Draft {
            id: line.id.clone(),
            distance: kept.iter().map(|&i| samples.distance[i]).collect(),
            xy: kept.iter().map(|&i| samples.xy[i]).collect(),
            crs: cutter.crs.clone(),
            ..Draft::default()
        });
        self.bridges.push(line.structure == Some(Structure::Bridge));
        self.cells.extend(kept.iter().map(|&i| samples.cells[i]));
        self.points.extend(&line.points);
        Ok(true)
    }

    fn new(cutter: &Cutter, lines: &[Line], warnings: &mut Vec<String>) -> Result<Self> {
        let mut samples = Self::default();
        let mut dots = Vec::new();
        for line in lines {
            let id = line.id.as_deref();
            if !samples.add(cutter, line, warnings).map_err(|error| error.on_line(id))? {
                dots.push(id.unwrap_or_default());
            }
            if samples.cells.len() > limits::VERTICES {
                bail!(
                    Limit,
                    "a route may have at most {} vertices: use a coarser model",
                    limits::VERTICES
                );
            }
        }
        if samples.drafts.is_empty() {
            bail!(Input, "a route needs a line with at least two different points");
        }
        if let Some(id) = dots.first() {
            let count = dots.len();
            warnings.push(format!(
                "{count} of the lines have no length and were left out, first {id:?}"
            ));
        }
        Ok(samples)
    }

    /// For each vertex, the metres by which it is above the `ground`; empty without bridges.
    fn rises(&self, ground: &[f64]) -> Vec<f64> {
        let mut lines = Vec::new();
        let mut start = 0;
        for (draft, &is_bridge) in self.drafts.iter().zip(&self.bridges) {
            let vertices = start..start + draft.distance.len();
            start = vertices.end;
            lines.push(Draped { vertices, distances: &draft.distance, is_bridge });
        }
        bridges::rises(&lines, &self.cells, ground)
    }
}

/// Checks and numbers `lines`, tells of the tunnels and bridges, and leaves out the tunnels.
fn in_the_open(
    cutter: &Cutter,
    mut lines: Vec<Line>,
    warnings: &mut Vec<String>,
) -> Result<Vec<Line>> {
    let mut tunnels = Vec::new();
    let mut bridges = Vec::new();
    for (line, number) in lines.iter_mut().zip(1..) {
        line.id.get_or_insert_with(|| number.to_string());
        let measure = || {
            line.check_points()?;
            line.check_no_clutter()?;
            cutter.ruler.measure(&line.points, |i| line.place(i))
        };
        let distances = measure().map_err(|error| error.on_line(line.id.as_deref()))?;
        match line.structure {
            Some(Structure::Tunnel) => tunnels.extend(distances.last()),
            Some(Structure::Bridge) => bridges.extend(distances.last()),
            None => continue,
        }
    }
    let kinds: [(Vec<f64>, _); 2] = [
        (tunnels, "tunnels, culverts or buried pipes, which need not be seen"),
        (bridges, "bridges, which run straight between their ends"),
    ];
    for (lengths, what) in kinds.iter().filter(|(lengths, _)| !lengths.is_empty()) {
        warnings.push(format!(
            "{:.0} m in {} of the lines are {what} and hold no guards; --drape-all lays them on the ground",
            lengths.iter().sum::<f64>(),
            lengths.len()
        ));
    }
    let count = lines.len();
    lines.retain(|line| line.structure != Some(Structure::Tunnel));
    if lines.is_empty() && count > 0 {
        bail!(
            Input,
            "all lines are tunnels, so nothing must be seen; --drape-all lays them on the ground"
        );
    }
    Ok(lines)
}

/// The stretches of known ground on a line whose first vertex is `start`.
fn known(line: &Profile, mut start: usize) -> Vec<Span> {
    let mut spans = Vec::new();
    for run in line.elevations().chunk_by(|a, b| a.is_nan() == b.is_nan()) {
        if !run[0].is_nan() {
            spans.push([start, start + run.len() - 1].map(Pos::vertex));
        }
        start += run.len();
    }
    spans
}

fn unknown_warning(lines: &[Profile]) -> Option<String> {
    let stretches =
        || lines.iter().flat_map(|line| line.unknown().into_iter().map(move |s| (line, s)));
    let (line, [from, to]) = stretches().next()?;
    Some(format!(
        "the ground is unknown, in voids or outside the model, for {:.0} m of the route, first from {from:.0} to {to:.0} m on line {:?}; nothing sees across it, and it is not counted as seen",
        stretches().map(|(_, [from, to])| to - from).sum::<f64>(),
        line.id().unwrap_or_default()
    ))
}

/// The points of `lines` at `cells`. Neighbours stay on one turn of the Earth.
fn vertices(globe: &Globe, lines: &[Profile], cells: Vec<[f64; 2]>) -> Vec<GridPoint> {
    let mut vertices = Vec::with_capacity(cells.len());
    let mut near = globe.home;
    for (cell, &z) in cells.into_iter().zip(lines.iter().flat_map(Profile::elevations)) {
        let cell = snap(globe.nearest_turn(cell, near));
        if !z.is_nan() {
            near = cell;
        }
        vertices.push(globe.point(cell, z));
    }
    vertices
}

impl Shape {
    fn new(cutter: Arc<Cutter>, samples: Samples, ground: &[f64]) -> Result<Self> {
        let rises = samples.rises(ground);
        let Samples { drafts, bridges, cells, .. } = samples;
        let mut lines = Vec::new();
        let mut starts = Vec::new();
        let mut before = vec![0.0];
        let mut spans = Vec::new();
        let mut start = 0;
        for draft in drafts {
            let end = start + draft.distance.len();
            let height = |vertex: usize| ground[vertex] + rises.get(vertex).unwrap_or(&0.0);
            let line = Draft { elevation: (start..end).map(height).collect(), ..draft }.draped();
            spans.extend(known(&line, start));
            starts.push(start);
            before.push(before[lines.len()] + line.length());
            lines.push(line);
            start = end;
        }
        let Some([first, _]) = spans.first() else {
            bail!(Input, "the route lies wholly on the model's voids (nodata)");
        };
        let ends = spans.iter().step_by(spans.len() / 32 + 1).flatten();
        let globe = Globe::new(cutter, cells[first.floor()], ends.map(|at| cells[at.floor()]))?;
        let mut shape = Self {
            names: lines.iter().filter_map(Profile::id).map(Into::into).zip(0..).collect(),
            track: Track::new(vertices(&globe, &lines, cells), &spans),
            known: spans,
            places: PlaceIndex::default(),
            globe,
            lines,
            starts,
            before,
            bridges,
            rises,
        };
        shape.places = shape.places();
        Ok(shape)
    }

    /// The known vertices that a guard may stand on. Of a bridge, those are ends on the ground.
    fn places(&self) -> PlaceIndex {
        let mut places = PlaceIndex::default();
        for vertex in self.known.iter().flat_map(|[from, to]| from.floor()..=to.floor()) {
            let line = self.starts.partition_point(|&start| start <= vertex) - 1;
            let index = vertex - self.starts[line];
            let is_end = index == 0 || index + 1 == self.lines[line].distances().len();
            if !self.bridges[line] || (is_end && self.rises[vertex] == 0.0) {
                places.insert(self.track.vertices[vertex].cell, vertex);
            }
        }
        places
    }
}

impl Route {
    pub(crate) fn survey(
        crs: &LineCrs,
        lines: Vec<Line>,
        options: &ReadOptions,
        warnings: Vec<String>,
    ) -> Result<Self> {
        let cutter = Cutter::new(options.model_for_route()?, crs, &lines, options)?;
        Self::drape(Arc::new(cutter), lines, warnings)
    }

    pub(super) fn drape(
        cutter: Arc<Cutter>,
        lines: Vec<Line>,
        mut warnings: Vec<String>,
    ) -> Result<Self> {
        warnings.extend(cutter.warnings.iter().cloned());
        let lines = in_the_open(&cutter, lines, &mut warnings)?;
        let samples = Samples::new(&cutter, &lines, &mut warnings)?;
        let ground = cutter.model.ground(&samples.cells, &samples.points, &mut warnings)?;
        let shape = Arc::new(Shape::new(cutter, samples, &ground)?);
        warnings.extend(unknown_warning(&shape.lines));
        Ok(Self { shape, clutter: None, warnings: warnings.into() })
    }
}
