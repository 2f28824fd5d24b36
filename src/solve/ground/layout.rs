//! The layout of the candidates on a model.

use super::candidates::GroundCandidates;
use crate::geometry::{Pos, Span, spans};
use crate::solve::partial::{Layout, OuterViews};
use crate::solve::problem::{Candidates, Problem};
use crate::surface::outer::EdgeChain;
use crate::surface::{Dip, GridPoint};

/// Columns and rows are counted from here, as a site may lie before the first centre.
const ORIGIN: f64 = (1u32 << 30) as f64;
/// About how many seconds a view takes for each edge or target.
const PIECE_SECONDS: f64 = 2e-7;
/// The same for each cell of a region within range.
const CELL_SECONDS: f64 = 1e-8;
/// About what share of that an outer view takes.
const OUTER: f64 = 0.1;

/// The first and last vertex of each edge of a span. For a target they are the same.
fn pieces([from, to]: &Span) -> impl Iterator<Item = [usize; 2]> {
    let last = to.ceil();
    let firsts = from.floor()..last.max(from.floor() + 1);
    firsts.map(move |first| [first, last.min(first + 1)])
}

/// The spans of sorted `pieces`.
fn joined(pieces: impl Iterator<Item = [usize; 2]>) -> Vec<Span> {
    let mut runs: Vec<[usize; 2]> = Vec::new();
    for [from, to] in pieces {
        match runs.last_mut() {
            Some(last) if last[1] == from => last[1] = to,
            _ => runs.push([from, to]),
        }
    }
    runs.into_iter().map(|run| run.map(Pos::vertex)).collect()
}

impl GroundCandidates<'_> {
    fn top(&self, vertex: usize) -> GridPoint {
        self.problem.targets.top(&Pos::vertex(vertex))
    }

    /// About how many edges or targets must be seen.
    fn piece_count(&self) -> f64 {
        self.problem.wanted().spans.iter().map(spans::edge_count).sum::<usize>() as f64
    }
}

impl Layout for GroundCandidates<'_> {
    fn cell(&self, place: u32) -> [u32; 2] {
        self.eye_tree.eyes[place as usize].cell.map(|index| (index + ORIGIN).round() as u32)
    }

    fn height(&self, place: u32) -> f64 {
        self.eye_tree.eyes[place as usize].z
    }

    fn view_seconds(&self) -> f64 {
        match self.problem.targets.cell_load() {
            Some(load) => CELL_SECONDS * load.in_range as f64,
            None => PIECE_SECONDS * self.piece_count(),
        }
    }

    fn outer_seconds(&self) -> Option<f64> {
        // Sites may have their own sight, targets form no chain, and the cells of a region are swept.
        let is_chain = !self.problem.is_points() && self.problem.targets.cell_load().is_none();
        let applies = is_chain && self.problem.options.sites.is_none();
        applies.then(|| OUTER * self.view_seconds() * self.count() as f64)
    }

    fn outer_views(&self) -> Option<OuterViews<'_>> {
        let mut wanted: Vec<_> = self.problem.wanted().spans.iter().flat_map(pieces).collect();
        wanted.dedup();
        let ends = |piece: &[usize; 2]| piece.map(|vertex| self.top(vertex));
        let chain = EdgeChain::new(wanted.iter().map(ends).collect());
        Some(Box::new(move |places| {
            let views =
                chain.outer_views(self.problem.sight(Dip::View), &self.eye_tree.eyes[places]);
            views.iter().map(|view| joined(view.iter().map(|&index| wanted[index]))).collect()
        }))
    }

    fn most_seen(&self) -> f64 {
        let Some(load) = self.problem.targets.cell_load() else { return f64::INFINITY };
        load.in_range as f64 * load.greatest_weight.unwrap_or(1.0)
    }

    fn counts_cells(&self) -> bool {
        self.problem.targets.cell_load().is_some_and(|load| load.greatest_weight.is_none())
    }

    fn is_slow_to_cover(&self) -> bool {
        self.problem.targets.ends_when_stalled()
    }
}
