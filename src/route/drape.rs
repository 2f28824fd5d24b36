//! From lines on the map to a route. Each line is sampled as a cross section is.

use super::{Route, Shape};
use crate::dem::{Cutter, ReadOptions};
use crate::earth::{Line, LineCrs};
use crate::error::{Result, bail};
use crate::geometry::{Pos, Span};
use crate::ground::{Globe, PlaceIndex, snap};
use crate::limits;
use crate::profile::{Draft, Profile};
use crate::surface::{GridPoint, Track};
use std::sync::Arc;

/// A line without its heights, and the column and row of each vertex.
fn sample(
    cutter: &Cutter,
    line: &Line,
    warnings: &mut Vec<String>,
) -> Result<(Draft, Vec<[f64; 2]>)> {
    line.check_points()?;
    line.check_no_clutter()?;
    cutter.ruler.measure(&line.points, |i| line.place(i))?;
    let samples = cutter.model.cut(&cutter.course(&line.points, warnings)?, &cutter.ruler, None)?;
    let new = |&i: &usize| i == 0 || samples.distance[i] > samples.distance[i - 1];
    let kept = || (0..samples.distance.len()).filter(new);
    let draft = Draft {
        id: line.id.clone(),
        distance: kept().map(|i| samples.distance[i]).collect(),
        xy: kept().map(|i| samples.xy[i]).collect(),
        crs: cutter.crs.clone(),
        ..Draft::default()
    };
    Ok((draft, kept().map(|i| samples.cells[i]).collect()))
}

/// The stretches of known ground on a line whose first vertex is `start`.
fn known(line: &Profile, mut start: usize) -> impl Iterator<Item = Span> {
    line.elevations().chunk_by(|a, b| a.is_nan() == b.is_nan()).filter_map(move |run| {
        start += run.len();
        (!run[0].is_nan()).then(|| [start - run.len(), start - 1].map(Pos::vertex))
    })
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

impl Shape {
    fn new(cutter: Arc<Cutter>, lines: Vec<Profile>, cells: Vec<[f64; 2]>) -> Result<Self> {
        let (mut starts, mut before, mut spans) = (vec![0], vec![0.0], Vec::new());
        for (index, line) in lines.iter().enumerate() {
            spans.extend(known(line, starts[index]));
            starts.push(starts[index] + line.distances().len());
            before.push(before[index] + line.length());
        }
        starts.pop();
        let Some([first, _]) = spans.first() else {
            bail!(Input, "the route lies wholly on the model's voids (nodata)");
        };
        let ends = spans.iter().step_by(spans.len() / 32 + 1).flatten();
        let globe = Globe::new(cutter, cells[first.floor()], ends.map(|at| cells[at.floor()]))?;
        let mut vertices: Vec<GridPoint> = Vec::with_capacity(cells.len());
        let mut near = globe.home;
        for (cell, &z) in cells.into_iter().zip(lines.iter().flat_map(Profile::elevations)) {
            let cell = snap(globe.nearest_turn(cell, near));
            near = if z.is_nan() { near } else { cell };
            vertices.push(globe.point(cell, z));
        }
        let mut spots = PlaceIndex::default();
        for vertex in spans.iter().flat_map(|[from, to]| from.floor()..=to.floor()) {
            spots.insert(vertices[vertex].cell, vertex);
        }
        let names = lines.iter().filter_map(Profile::id).map(Into::into).zip(0..).collect();
        Ok(Self {
            names,
            track: Track::new(vertices, &spans),
            known: spans,
            globe,
            lines,
            starts,
            before,
            spots,
        })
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
        let (mut drafts, mut cells, mut points, mut dots) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (mut line, number) in lines.into_iter().zip(1..) {
            let id = line.id.get_or_insert_with(|| number.to_string()).clone();
            let (draft, own) =
                sample(&cutter, &line, &mut warnings).map_err(|error| error.on_line(Some(&id)))?;
            if own.len() < 2 {
                dots.push(id);
                continue;
            }
            drafts.push(draft);
            cells.extend(own);
            points.extend(line.points);
            if cells.len() > limits::VERTICES {
                bail!(
                    Limit,
                    "a route may have at most {} vertices: use a coarser model",
                    limits::VERTICES
                );
            }
        }
        if drafts.is_empty() {
            bail!(Input, "a route needs a line with at least two different points");
        }
        warnings.extend(dots.first().map(|id| {
            format!("{} of the lines have no length and were left out, first {id:?}", dots.len())
        }));
        let mut heights = cutter.model.ground(&cells, &points, &mut warnings)?.into_iter();
        let finish = |draft: Draft| {
            Draft { elevation: heights.by_ref().take(draft.distance.len()).collect(), ..draft }
                .draped()
        };
        let lines: Vec<Profile> = drafts.into_iter().map(finish).collect();
        warnings.extend(unknown_warning(&lines));
        let shape = Arc::new(Shape::new(cutter, lines, cells)?);
        Ok(Self { shape, canopy: None, warnings: warnings.into() })
    }
}
