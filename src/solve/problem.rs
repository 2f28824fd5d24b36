//! What results are made from, whether the ground is a profile or a route.

use super::costs::Costs;
use super::options::Options;
use super::results::{Context, Point};
use super::views::{Demand, Views};
use crate::geometry::{Pos, Span};

/// Stretches as results hold them: `[from, to]` and, on a route, the line of each.
#[derive(Default)]
pub(crate) struct Stretches {
    pub ends: Vec<[f64; 2]>,
    pub lines: Vec<String>,
}

impl Stretches {
    pub fn push(&mut self, line: &str, ends: [f64; 2]) {
        self.ends.push(ends);
        self.lines.push(line.into());
    }
}

/// Options applied to some ground.
pub(super) trait Problem: Sync {
    fn options(&self) -> &Options;

    fn context(&self) -> &Context;

    /// What must be seen, before existing observers are counted.
    fn wanted(&self) -> &Demand;

    /// Whether that is a set of points.
    fn is_points(&self) -> bool;

    fn has_clutter(&self) -> bool;

    fn existing(&self) -> Vec<Point>;

    /// The metres from the start of the ground to `at`.
    fn along(&self, at: &Pos) -> f64;

    /// The metres from the start of the ground to its end.
    fn extent(&self) -> f64;

    fn length(&self, spans: &[Span]) -> f64;

    fn stretches(&self, spans: &[Span]) -> Stretches;

    /// The point of the ground at `at`.
    fn witness(&self, at: &Pos) -> Point;

    /// The given targets that lie in the sorted `spans`.
    fn targets_in(&self, spans: &[Span]) -> Vec<Point>;

    /// How much `spans` hold of what is wanted: a length, or a number of points.
    fn measure(&self, spans: &[Span]) -> f64 {
        if self.is_points() { spans.len() as f64 } else { self.length(spans) }
    }

    /// The share of what is wanted that `amount` is.
    fn share(&self, amount: f64) -> f64 {
        let total = self.measure(&self.wanted().spans);
        if total > 0.0 { (amount / total).clamp(0.0, 1.0) } else { 1.0 }
    }

    /// The share of what is wanted that lies outside `unseen`.
    fn share_without(&self, unseen: &[Span]) -> f64 {
        if unseen.is_empty() { 1.0 } else { 1.0 - self.share(self.measure(unseen)) }
    }
}

/// A finite list of places for guards, each named by its index.
pub(super) trait Candidates: Sync {
    fn count(&self) -> usize;

    fn costs(&self) -> Costs;

    /// In steps of cost.
    fn cost(&self, place: u32) -> u128;

    /// The views that guards on `places` add.
    fn views<'a>(&'a self, places: &'a [u32]) -> Views<'a>;

    /// The guards on `places`, in the order that results list them.
    fn points(&self, places: &[u32]) -> Vec<Point>;

    /// The places that see `at`.
    fn row(&self, at: &Pos) -> Vec<u32>;

    /// Where `place` is, in words.
    fn label(&self, place: u32) -> String;

    fn total(&self, places: &[u32]) -> u128 {
        places.iter().map(|&place| self.cost(place)).sum()
    }
}
