//! The curve: what fewer guards see, and at most can.

use super::measure::Measure;
use super::records::Choice;
use super::search::{Aim, Search};
use crate::control::Control;
use crate::cover::budget::{Line, Run, TOLERANCE, plans};
use crate::solve::problem::Problem;
use crate::solve::results::CurvePoint;

/// Up to this product of runs and guards, every point of the curve is solved like the last.
const SMALL: usize = 20_000;
/// Otherwise plans are sought among about this many places, and prices for this many steps.
const PLACES: usize = 300;
const STEPS: usize = 80;

/// The numbers below `count` for which a plan is sought: 1, 2, 3, 4, 6, 8, 12, 16, …
fn landmarks(count: usize) -> Vec<usize> {
    (1..count).filter(|size| size >> size.trailing_zeros() <= 3).collect()
}

/// Raises `weights`, which are by number of guards, to what the best of `columns` see.
pub(super) fn raise(weights: &mut [i64], line: &Line, columns: &[&[Run]], control: &Control) {
    let left = (0..columns.len()).rev();
    for (count, (_, weight)) in left.zip(plans::dwindle(line, columns, 0, control)) {
        if let Some(known) = weights.get_mut(count) {
            *known = weight.max(*known);
        }
    }
}

/// The curve of these `weights`. No number of guards exceeds its `bound`.
pub(super) fn points(
    problem: &dyn Problem,
    measure: &Measure,
    weights: &[i64],
    bound: impl Fn(usize) -> i64,
) -> Vec<CurvePoint> {
    let point = |(count, &weight): (usize, &i64)| {
        let seen = measure.seen(weight);
        let is_met = bound(count) <= weight + TOLERANCE;
        let seen_bound = if is_met { seen } else { measure.seen(bound(count)) };
        CurvePoint { count, seen, seen_bound, share: problem.share(seen) }
    };
    weights.iter().enumerate().map(point).collect()
}

impl Search<'_> {
    /// Seeks prices for `aim` briefly, and learns their bounds without a look from any new place.
    pub fn reprice(&mut self, aim: Aim) {
        let priced = self.price(aim, STEPS);
        let prices = self.keep(priced);
        let profits = self.known.profits(&prices, self.control);
        self.learn(aim, &prices, &profits);
        self.renew(aim, &profits, Vec::new());
    }

    fn is_small(&self, count: usize) -> bool {
        self.known.is_complete() && self.known.runs * count <= SMALL
    }

    /// Seeks plans and bounds for fewer guards than `count`.
    pub fn trace(&mut self, count: usize) {
        if count <= 1 || self.line.length() == 0 {
            return;
        }
        if self.is_small(count) {
            return (1..count).rev().for_each(|size| self.solve(Aim::Most(size)));
        }
        let sizes = landmarks(count);
        let mut places: Vec<u32> = self.records.places().collect();
        let room = PLACES.max(4 * count);
        places.extend(self.shortlist.iter().step_by(self.shortlist.len() / room + 1));
        if self.known.is_complete() || self.known.has_outer_views() {
            for &size in sizes.iter().rev().filter(|size| size.is_power_of_two()) {
                if !self.control.stopped() {
                    self.reprice(Aim::Most(size));
                }
            }
        }
        places.retain(|&place| self.known.has(place));
        places.extend(self.widest(PLACES / 4));
        places.sort_unstable();
        places.dedup();
        let plan = |&size: &usize| {
            (!self.control.stopped()).then(|| self.plan_among(&places, Aim::Most(size), 1))
        };
        for found in self.control.map(&sizes, 1, plan).into_iter().flatten() {
            self.records.offer(self.choice(found));
        }
        self.set_shortlist(self.shortlist.clone());
    }

    /// Makes the guards for a share see as much as so many can, and traces the curve up to them.
    pub fn trace_share(&mut self, aim: Aim) {
        if self.costs.is_some() || self.control.stopped() {
            return;
        }
        let count = self.answer(aim).places.len();
        if self.is_small(count) {
            self.solve(Aim::Most(count));
        } else {
            let found = self.plan_among(&self.shortlist, Aim::Most(count), 1);
            self.offer(Aim::Most(count), found);
        }
        self.trace(count);
    }

    /// For every number of guards up to that of `last`, the weight of the best plan. Those plans are
    /// parts of `last` if `is_nested`.
    pub fn weights(&mut self, last: &Choice, is_nested: bool) -> Vec<i64> {
        // Its views may have been forgotten, as it need not be one of the records.
        self.known.look(&last.places, &self.control.patient());
        let count = last.places.len();
        let mut weights = vec![0; count + 1];
        let smaller = self.records.by_count.range(..count).map(|(_, choice)| choice);
        let choices: Vec<&Choice> = smaller.filter(|_| !is_nested).chain([last]).collect();
        for choice in choices.into_iter().filter(|choice| !choice.places.is_empty()) {
            let size = choice.places.len();
            weights[size] = choice.weight;
            raise(&mut weights, self.line, &self.known.columns(&choice.places), self.control);
        }
        for size in 1..=count {
            weights[size] = weights[size].max(weights[size - 1]).min(last.weight);
        }
        weights
    }
}
