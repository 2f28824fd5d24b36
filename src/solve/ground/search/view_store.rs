//! The views of the places that the search has tried, since most come back in later rounds.

use crate::control::Control;
use crate::geometry::Span;
use crate::solve::ground::candidates::GroundCandidates;
use crate::solve::views::{Demand, ViewCount, Views};
use std::collections::HashMap;

/// Past this many intervals, the views that are not in use are dropped.
const INTERVALS: usize = 4_000_000;

pub(super) struct ViewStore<'a> {
    places: &'a GroundCandidates<'a>,
    control: &'a Control,
    views: HashMap<u32, Vec<Span>>,
    /// How many views have been worked out.
    pub made: usize,
}

impl<'a> ViewStore<'a> {
    pub fn new(places: &'a GroundCandidates<'a>, control: &'a Control) -> Self {
        Self { places, control, views: HashMap::new(), made: 0 }
    }

    fn look_from(&mut self, places: &[u32], stop: impl Fn() -> bool + Sync) {
        let mut new = places.to_vec();
        new.retain(|place| !self.views.contains_key(place));
        let view = |&place: &u32| (!stop()).then(|| (place, self.places.view(place)));
        let views = self.control.map(&new, 1, view);
        self.views.extend(views.into_iter().flatten());
        self.made += new.len();
    }

    pub fn of<'b>(&'b mut self, places: &'b [u32]) -> Views<'b> {
        self.look_from(places, || false);
        let views = &self.views;
        Views::new(places.len(), 4096, move |index| views[&places[index]].clone())
    }

    pub fn unless_stopped(&mut self, places: &[u32]) -> Option<Vec<Vec<Span>>> {
        let control = self.control;
        self.look_from(places, || control.stopped());
        places.iter().map(|place| self.views.get(place).cloned()).collect()
    }

    /// What `guards` leave of `demand`.
    pub fn gaps(&mut self, demand: &Demand, guards: &[u32]) -> Demand {
        let control = self.control;
        ViewCount::new(demand, &self.of(guards), control).shortfall()
    }

    /// If it has grown too large, keeps only the views of the sorted `guards`.
    pub fn trim(&mut self, guards: &[u32]) {
        if self.views.values().map(Vec::len).sum::<usize>() > INTERVALS {
            self.views.retain(|place, _| guards.binary_search(place).is_ok());
        }
    }
}
