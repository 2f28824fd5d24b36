//! The duty of each guard: what would no longer be seen often enough without it.

use crate::control::Control;
use crate::geometry::{Span, spans};
use crate::limits;
use crate::solve::views::{self, Demand, Views};

/// Only this many guards on each side, in their order, relieve a guard. In a larger plan a duty may
/// so come out too large, which is safe.
const NEIGHBOURS: usize = limits::LEEWAY_GUARDS;

pub(in crate::solve) struct Duties<'a> {
    demand: &'a Demand,
    views: Vec<Vec<Span>>,
}

/// Counts `view` against each of the sorted `parts` and its need.
fn relieve(parts: Vec<(Span, u32)>, view: &[Span]) -> Vec<(Span, u32)> {
    let mut rest = Vec::with_capacity(parts.len());
    for (span, need) in parts {
        if !spans::touches(view, &span) {
            rest.push((span, need));
            continue;
        }
        let first = rest.len();
        rest.extend(spans::subtract(&span, view).into_iter().map(|part| (part, need)));
        if need > 1 {
            rest.extend(spans::shared(&span, view).map(|part| (part, need - 1)));
            rest[first..].sort();
        }
    }
    rest
}

impl<'a> Duties<'a> {
    /// `None` if the views are too large, or the job is stopped.
    pub fn new(demand: &'a Demand, views: &Views, control: &Control) -> Option<Self> {
        Some(Self {
            demand,
            views: views::collect(views, limits::INTERVALS, control, || control.stopped())?,
        })
    }

    /// What is wanted of all that `guard` sees, with its need.
    fn wanted(&self, guard: usize) -> Vec<(Span, u32)> {
        let (view, Demand { spans, needs }) = (&self.views[guard], self.demand);
        let Some([start, end]) = spans::hull(view) else { return Vec::new() };
        let near = spans.partition_point(|span| span[1] < start)
            ..spans.partition_point(|span| span[0] <= end);
        near.flat_map(|i| spans::shared(&spans[i], view).map(move |part| (part, needs[i])))
            .collect()
    }

    pub fn of(&self, guard: usize) -> Vec<Span> {
        let mut parts = self.wanted(guard);
        let others = (1..self.views.len().min(NEIGHBOURS + 1))
            .flat_map(|away| [guard.wrapping_sub(away), guard + away]);
        for view in others.filter_map(|other| self.views.get(other)) {
            let Some((first, last)) = parts.first().zip(parts.last()) else { break };
            let next = view.get(view.partition_point(|span| span[1] < first.0[0]));
            if next.is_some_and(|span| span[0] <= last.0[1]) {
                parts = relieve(parts, view);
            }
        }
        spans::union(
            parts.into_iter().filter(|(_, need)| *need == 1).map(|(span, _)| span).collect(),
        )
    }
}
