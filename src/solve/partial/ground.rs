//! The layout of the candidates on a model.

use super::layout::{Layout, OuterView};
use crate::control::Control;
use crate::geometry::{Pos, Span};
use crate::solve::ground::candidates::GroundCandidates;
use crate::solve::problem::{Candidates, Problem};
use crate::surface::Dip;
use crate::surface::outer::EyeGroups;
use std::collections::BTreeMap;

/// Columns and rows are counted from here, as a site may lie before the first centre.
const ORIGIN: f64 = (1u32 << 30) as f64;
/// Places share an outer view in square blocks: the smallest of this level or more that make at most
/// about so many groups.
const GROUP_LEVEL: u32 = 2;
const GROUPS: usize = 4000;
/// About how many seconds a view or an outer view takes for each edge or target.
const PIECE_SECONDS: f64 = 2e-7;
/// The same for each cell of a region within range.
const CELL_SECONDS: f64 = 1e-8;

impl GroundCandidates<'_> {
    /// The first and last vertex of each edge that must be seen. For a target they are the same.
    fn pieces(&self) -> Vec<[usize; 2]> {
        let mut pieces = Vec::new();
        for [from, to] in &self.problem.wanted().spans {
            let last = to.ceil();
            let firsts = from.floor()..last.max(from.floor() + 1);
            pieces.extend(firsts.map(|first| [first, last.min(first + 1)]));
        }
        pieces.dedup();
        pieces
    }

    /// About how many of those there are.
    fn piece_count(&self) -> f64 {
        let count = |[from, to]: &Span| (to.ceil() - from.floor()).max(1);
        self.problem.wanted().spans.iter().map(count).sum::<usize>() as f64
    }

    fn group_level(&self) -> u32 {
        (GROUP_LEVEL..).find(|level| self.count() >> (2 * level) <= GROUPS).unwrap_or(GROUP_LEVEL)
    }

    fn groups(&self) -> Vec<Vec<u32>> {
        let level = self.group_level();
        let mut groups: BTreeMap<[u32; 2], Vec<u32>> = BTreeMap::new();
        for place in 0..self.count() as u32 {
            groups.entry(self.cell(place).map(|index| index >> level)).or_default().push(place);
        }
        groups.into_values().collect()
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
        // Sites lie apart and may have their own sight, and the cells of a region are swept faster.
        if self.problem.options.sites.is_some() || self.is_slow_to_cover() {
            return None;
        }
        let groups = self.count() >> (2 * self.group_level());
        Some(PIECE_SECONDS * self.piece_count() * groups as f64)
    }

    fn outer_views(&self, control: &Control) -> Option<Vec<OuterView>> {
        let groups = self.groups();
        let eyes = EyeGroups::new(&self.eye_tree.eyes, &groups);
        let sight = self.problem.sight(Dip::View);
        let seers = |piece: &[usize; 2]| {
            let ends = piece.map(|vertex| self.problem.targets.top(&Pos::vertex(vertex)));
            (!control.stopped()).then(|| eyes.seers(sight, &ends))
        };
        let mut views: Vec<Vec<Span>> = vec![Vec::new(); groups.len()];
        for batch in self.pieces().chunks(1024) {
            for (piece, seers) in batch.iter().zip(control.map(batch, 8, seers)) {
                let [from, to] = piece.map(Pos::vertex);
                for group in seers? {
                    let view = &mut views[group as usize];
                    match view.last_mut() {
                        Some(last) if last[1] == from => last[1] = to.clone(),
                        _ => view.push([from.clone(), to.clone()]),
                    }
                }
            }
        }
        Some(groups.into_iter().zip(views).collect())
    }

    fn most_seen(&self) -> f64 {
        let Some(load) = self.problem.targets.cell_load() else { return f64::INFINITY };
        load.in_range as f64 * load.greatest_weight.unwrap_or(1.0)
    }

    fn counts_cells(&self) -> bool {
        self.problem.targets.cell_load().is_some_and(|load| load.greatest_weight.is_none())
    }

    fn is_slow_to_cover(&self) -> bool {
        self.problem.ends_when_stalled()
    }
}
