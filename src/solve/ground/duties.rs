//! The duty of each guard: what would no longer be seen often enough without it.

use crate::control::Control;
use crate::geometry::{Span, spans};
use crate::limits;
use crate::solve::views::{self, Demand, ViewCount, Views};

pub(in crate::solve) struct Duties {
    views: Vec<Vec<Span>>,
    /// What is seen as often as it must be, and no more.
    barely_seen: Vec<Span>,
}

impl Duties {
    /// `None` if the views are too large, or the job is stopped.
    pub fn new(demand: &Demand, views: &Views, control: &Control) -> Option<Self> {
        let views = views::collect(views, limits::INTERVALS, control, || control.stopped())?;
        let stored = Views::new(views.len(), 4096, |guard| views[guard].clone());
        let barely_seen = ViewCount::new(demand, &stored, control).barely_seen();
        drop(stored);
        Some(Self { views, barely_seen })
    }

    pub fn of(&self, guard: usize) -> Vec<Span> {
        let view = &self.views[guard];
        let Some(window) = spans::hull(view) else { return Vec::new() };
        let near = spans::meeting(&self.barely_seen, &window);
        spans::union(near.iter().flat_map(|span| spans::shared(span, view)).collect())
    }
}
