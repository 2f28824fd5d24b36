//! W(G): one point for each inclusion-minimal set of guards that see a cell of their overlay.
//!
//! A cell that a neighbour's set is part of cannot be minimal, which leaves the local minima. These
//! are taken by rising size, and each is compared with the kept sets whose first guard it holds.

use super::Overlay;
use crate::error::{Result, bail};
use crate::geometry::{Pos, Span, spans};
use crate::limits;
use std::collections::BTreeSet;

pub(crate) struct Witnesses {
    pub points: Vec<Pos>,
    /// For each point, the guards that see it, and how many of them it needs.
    pub rows: Vec<(Vec<u32>, u32)>,
    /// The cells that too few guards see.
    pub unseen: Vec<Span>,
}

/// The witnesses for guards with these `views`, which must see the sorted `windows` as often as
/// `needs` says.
pub(crate) fn witnesses(views: &[Vec<Span>], windows: &[Span], needs: &[u32]) -> Result<Witnesses> {
    let Overlay { cells, parents, runs } = Overlay::new(views, windows);
    let mut events: Vec<(u32, bool, u32)> = Vec::new();
    for (guard, runs) in (0..).zip(&runs) {
        events.extend(
            runs.iter().flat_map(|run| [(run.start, true, guard), (run.end, false, guard)]),
        );
    }
    events.sort_unstable();
    // For the border before each cell: how many guards stop, and how many start, seeing.
    let mut borders = vec![[0usize; 2]; cells.len() + 1];
    events.iter().for_each(|&(cell, starts, _)| borders[cell as usize][usize::from(starts)] += 1);

    let need = |cell: usize| needs[parents[cell] as usize];
    let mut events = events.into_iter().peekable();
    let mut seers = BTreeSet::new();
    let mut minima = Vec::new();
    let mut unseen = Vec::new();
    let mut entries = 0;
    for (cell, span) in cells.iter().enumerate() {
        while let Some((_, starts, guard)) = events.next_if(|event| event.0 as usize == cell) {
            _ = if starts { seers.insert(guard) } else { seers.remove(&guard) };
        }
        let ([stopped, started], [stopping, starting]) = (borders[cell], borders[cell + 1]);
        let stricter =
            |other: usize, count: usize| need(other) >= need(cell) && count >= need(other) as usize;
        let holds_previous = cell > 0 && stopped == 0 && stricter(cell - 1, seers.len() - started);
        let holds_next = cell + 1 < cells.len()
            && starting == 0
            && stopping > 0
            && stricter(cell + 1, seers.len() - stopping);
        if seers.len() < need(cell) as usize {
            unseen.push(span.clone());
        } else if !holds_previous && !holds_next {
            entries += seers.len();
            if entries > limits::MODEL_ENTRIES {
                bail!(
                    Limit,
                    "too large to discretize: the witnesses' sets hold more than {} guards in all (solve has no such limit)",
                    limits::MODEL_ENTRIES
                );
            }
            minima.push((cell, seers.iter().copied().collect::<Vec<u32>>()));
        }
    }

    minima.sort_by_key(|(cell, set)| (set.len(), std::cmp::Reverse(need(*cell))));
    let mut kept: Vec<(usize, Vec<u32>)> = Vec::new();
    let mut by_first = vec![Vec::<usize>::new(); views.len()];
    let mut member = vec![usize::MAX; views.len()];
    for (cell, set) in minima {
        set.iter().for_each(|&guard| member[guard as usize] = cell);
        let implies = |&index: &usize| {
            let (other, smaller) = &kept[index];
            need(*other) >= need(cell)
                && smaller.iter().rev().all(|&guard| member[guard as usize] == cell)
        };
        if !set.iter().flat_map(|&guard| &by_first[guard as usize]).any(implies) {
            by_first[set[0] as usize].push(kept.len());
            kept.push((cell, set));
        }
    }
    kept.sort_by_key(|(cell, _)| *cell);
    let points = kept.iter().map(|(cell, _)| spans::probe(&cells[*cell])).collect();
    Ok(Witnesses {
        points,
        rows: kept.into_iter().map(|(cell, set)| (set, need(cell))).collect(),
        unseen,
    })
}
