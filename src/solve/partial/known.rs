//! The views that have been worked out, and upper limits on the profits of the other places.

use super::layout::Layout;
use super::measure::Measure;
use crate::control::Control;
use crate::cover::budget::Run;
use crate::cover::budget::prices::Prices;
use std::collections::BTreeMap;

/// The most runs that are kept. Each takes 16 bytes.
const RUNS: usize = 40_000_000;
/// About how many seconds each run adds to the work of a view.
const RUN_SECONDS: f64 = 1e-7;
/// So many places in a row get their outer views together.
const BATCH: usize = 256;

pub(super) struct KnownViews<'a> {
    layout: &'a dyn Layout,
    measure: &'a Measure<'a>,
    views: BTreeMap<u32, Box<[Run]>>,
    /// Which places have been looked from, though their views may be forgotten.
    tried: Vec<bool>,
    /// The outer view of each place.
    outer: Option<Vec<Box<[Run]>>>,
    /// About how long a view takes, besides the work on its runs.
    view_seconds: f64,
    pub runs: usize,
    /// About how long all this has taken.
    pub seconds: f64,
}

impl<'a> KnownViews<'a> {
    pub fn new(layout: &'a dyn Layout, measure: &'a Measure<'a>) -> Self {
        Self {
            layout,
            measure,
            views: BTreeMap::new(),
            tried: vec![false; layout.count()],
            view_seconds: layout.view_seconds(),
            outer: None,
            runs: 0,
            seconds: 0.0,
        }
    }

    pub fn len(&self) -> usize {
        self.views.len()
    }

    pub fn has(&self, place: u32) -> bool {
        self.views.contains_key(&place)
    }

    pub fn has_tried(&self, place: u32) -> bool {
        self.tried[place as usize]
    }

    pub fn is_complete(&self) -> bool {
        self.views.len() == self.layout.count()
    }

    pub fn places(&self) -> Vec<u32> {
        self.views.keys().copied().collect()
    }

    /// At most `count` of those, evenly picked.
    pub fn some(&self, count: usize) -> Vec<u32> {
        self.views.keys().copied().step_by(self.views.len().div_ceil(count).max(1)).collect()
    }

    pub fn view(&self, place: u32) -> &[Run] {
        &self.views[&place]
    }

    pub fn columns(&self, places: &[u32]) -> Vec<&[Run]> {
        places.iter().map(|&place| self.view(place)).collect()
    }

    fn mean_runs(&self) -> usize {
        self.runs / self.views.len().max(1) + 1
    }

    /// About how many runs `count` views hold.
    pub fn runs_of(&self, count: usize) -> usize {
        count * self.mean_runs()
    }

    /// About how many views can be kept.
    pub fn capacity(&self) -> usize {
        RUNS / self.mean_runs()
    }

    /// About how long `count` more views take.
    pub fn seconds_for(&self, count: usize) -> f64 {
        count as f64 * self.view_seconds + self.runs_of(count) as f64 * RUN_SECONDS
    }

    pub fn seconds_for_all(&self) -> f64 {
        self.seconds_for(self.layout.count() - self.views.len())
    }

    /// Works out the views of `places`, or as many as it can before a stop.
    pub fn look(&mut self, places: &[u32], control: &Control) {
        let mut new: Vec<u32> = places.iter().copied().filter(|&place| !self.has(place)).collect();
        new.sort_unstable();
        new.dedup();
        let views =
            self.layout.views(&new).map_unless_stopped(control, |view| self.measure.runs(&view));
        for (&place, view) in new.iter().zip(views) {
            let Some(view) = view else { continue };
            self.runs += view.len();
            self.tried[place as usize] = true;
            self.views.insert(place, view);
        }
        self.seconds += self.seconds_for(new.len());
    }

    pub fn has_outer_views(&self) -> bool {
        self.outer.is_some()
    }

    pub fn find_outer_views(&mut self, control: &Control) {
        let Some(outer_views) = self.layout.outer_views() else { return };
        let in_runs = |places| {
            let views = (!control.stopped()).then(|| outer_views(places))?;
            Some(views.iter().map(|view| self.measure.runs(view)).collect::<Vec<_>>())
        };
        let batches: Option<Vec<_>> =
            control.pieces(self.layout.count(), BATCH, in_runs).into_iter().collect();
        self.outer = batches.map(|batches| batches.into_iter().flatten().collect());
        self.seconds += self.layout.outer_seconds().unwrap_or(0.0);
    }

    /// Sets the `profits` of those of `places` whose views are known.
    pub fn price(&self, places: &[u32], prices: &Prices, profits: &mut [i64], control: &Control) {
        let profit = |place: &u32| self.views.get(place).map(|view| prices.profit(view));
        for (&place, profit) in places.iter().zip(control.map(places, 256, profit)) {
            if let Some(profit) = profit {
                profits[place as usize] = profit;
            }
        }
    }

    /// For every place its profit, or if its view is not known a profit that it does not exceed.
    pub fn profits(&self, prices: &Prices, control: &Control) -> Vec<i64> {
        let most = prices.profit(&[[0, self.measure.line.length()]]);
        let mut profits = match &self.outer {
            Some(outer) => control.map(outer, 256, |view| prices.profit(view)),
            None => vec![most; self.layout.count()],
        };
        self.price(&self.places(), prices, &mut profits, control);
        profits
    }

    /// If too much is kept, forgets the views with the least `profits`, but none of the sorted `needed`.
    pub fn make_room(&mut self, needed: &[u32], profits: &[i64]) {
        if self.runs <= RUNS {
            return;
        }
        let mut places = self.places();
        places.retain(|place| needed.binary_search(place).is_err());
        places.sort_by_key(|&place| -profits[place as usize]);
        while self.runs > RUNS / 4 * 3
            && let Some(view) = places.pop().and_then(|place| self.views.remove(&place))
        {
            self.runs -= view.len();
        }
    }
}
