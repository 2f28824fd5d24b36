//! The overlay of visibility regions: cells in which every point is seen by the same guards.

use crate::geometry::{Pos, Span};
use std::ops::Range;

pub(crate) struct Overlay {
    /// In order. An interval stands for its inside: its ends are seen by at least the same guards.
    pub cells: Vec<Span>,
    /// For each cell, the index of the window that it is part of.
    pub parents: Vec<u32>,
    /// For each view, the runs of cells that it holds.
    pub runs: Vec<Vec<Range<u32>>>,
}

impl Overlay {
    /// Cuts the sorted `windows`, which are intervals or points, at every end of every view.
    pub fn new(views: &[Vec<Span>], windows: &[Span]) -> Self {
        let intervals = || views.iter().flatten();
        let mut ends: Vec<(&Pos, usize)> = intervals().flatten().zip(0..).collect();
        ends.sort_by(|a, b| a.0.cmp(b.0));
        let mut cuts = ends.iter().map(|&(at, _)| at).peekable();
        let mut cells = Vec::new();
        let mut parents = Vec::new();
        for (parent, [start, end]) in windows.iter().enumerate() {
            let mut from = start;
            while let Some(cut) = cuts.next_if(|&cut| cut < end) {
                if cut > from {
                    cells.push([from.clone(), cut.clone()]);
                    from = cut;
                }
            }
            cells.push([from.clone(), end.clone()]);
            parents.resize(cells.len(), parent as u32);
        }

        // An interval holds the cells from the first that starts in it to the last that ends in it.
        let mut bounds = vec![0; ends.len()];
        let mut next = [0; 2];
        for (at, index) in ends {
            let side = index % 2;
            let passed = |cell: &&Span| if side == 0 { cell[0] < *at } else { cell[1] <= *at };
            next[side] += cells[next[side]..].iter().take_while(passed).count();
            bounds[index] = next[side] as u32;
        }
        let mut held = bounds.chunks(2).map(|pair| pair[0]..pair[1]);
        let runs_of = |view: &Vec<Span>| {
            let mut runs: Vec<Range<u32>> =
                held.by_ref().take(view.len()).filter(|run| !run.is_empty()).collect();
            runs.dedup_by(|next, kept| {
                (kept.end == next.start).then(|| kept.end = next.end).is_some()
            });
            runs
        };
        Self { runs: views.iter().map(runs_of).collect(), cells, parents }
    }
}
