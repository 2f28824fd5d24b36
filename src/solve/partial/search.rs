//! The search for a plan and its bound, in rounds.
//!
//! A round seeks a better plan and better prices among a shortlist of places, looks from more
//! places, and lets those with the most profit into the shortlist.

use super::blocks::Blocks;
use super::known::KnownViews;
use super::layout::Layout;
use super::measure::Measure;
use super::records::{Choice, Records};
use crate::control::Control;
use crate::cover::budget::plans::{self, Planner};
use crate::cover::budget::prices::{Priced, Pricer, Prices};
use crate::cover::budget::{Limit, Line};
use crate::solve::monitor::{Monitor, Phase};
use crate::solve::options::{Options, Solver};
use crate::solve::results::Stop;
use std::sync::Arc;

/// The steps of a round's search for prices.
const STEPS: usize = 150;
/// The effort of a round's search for a plan, and of the last one.
const EFFORT: usize = 2;
const LAST_EFFORT: usize = 10;
/// A plan within this share of its bound is worth no more rounds, and no long search.
const CLOSE: f64 = 1e-3;
/// The views for a bound may take about this many seconds, or as many as the time limit has.
const SECONDS: f64 = 100.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    /// The most that so many guards see.
    Most(usize),
    /// The fewest or cheapest guards that see this weight.
    Reach(i64),
}

pub(super) struct Search<'a> {
    pub layout: &'a dyn Layout,
    pub line: &'a Line,
    pub control: &'a Control,
    pub monitor: &'a Monitor,
    /// For each place, if the sites have costs.
    pub costs: Option<Vec<u128>>,
    pub blocks: Blocks<'a>,
    pub known: KnownViews<'a>,
    /// The places among which plans and prices are sought, in order. Their views are known.
    pub shortlist: Vec<u32>,
    pub records: Records<'a>,
    /// The last prices found, and the places that they use, the most used first.
    pub prices: Option<Arc<Prices>>,
    pub used: Vec<u32>,
    pub rounds: usize,
    /// About how many seconds views may take.
    pub seconds: f64,
    /// Whether to do without the last efforts and the integer program.
    pub greedy: bool,
    /// Why the search ends if it has no proof and is not stopped.
    pub ending: Stop,
}

/// The indices of `places` in the sorted `list`, which holds them.
pub(super) fn indices(list: &[u32], places: &[u32]) -> Vec<u32> {
    places.iter().map(|place| list.partition_point(|other| other < place) as u32).collect()
}

/// The places that have these `indices` in `list`.
pub(super) fn named(list: &[u32], indices: &[u32]) -> Vec<u32> {
    indices.iter().map(|&index| list[index as usize]).collect()
}

impl<'a> Search<'a> {
    /// `goal` is the weight that a share asks for.
    pub fn new(
        layout: &'a dyn Layout,
        measure: &'a Measure<'a>,
        goal: Option<i64>,
        options: &Options,
        control: &'a Control,
        monitor: &'a Monitor,
    ) -> Self {
        let costs = || (0..layout.count() as u32).map(|place| layout.cost(place)).collect();
        Self {
            layout,
            line: &measure.line,
            control,
            monitor,
            costs: options.has_costs().then(costs),
            blocks: Blocks::new(layout),
            known: KnownViews::new(layout, measure),
            shortlist: Vec::new(),
            records: Records::new(&measure.line, goal, measure.weight_of(layout.most_seen())),
            prices: None,
            used: Vec::new(),
            rounds: 0,
            seconds: options.time_limit.unwrap_or(0.0).max(SECONDS),
            greedy: options.chosen_solver() == Solver::Greedy,
            ending: Stop::SizeLimit,
        }
    }

    /// Makes the shortlist of `places`, and those of the records.
    pub fn set_shortlist(&mut self, mut places: Vec<u32>) {
        places.extend(self.records.places());
        places.sort_unstable();
        places.dedup();
        self.shortlist = places;
    }

    pub fn costs_of(&self, places: &[u32]) -> Vec<u128> {
        let cost = |&place: &u32| self.costs.as_ref().map_or(1, |costs| costs[place as usize]);
        places.iter().map(cost).collect()
    }

    pub fn choice(&self, places: Vec<u32>) -> Choice {
        let weight = self.line.covered(&self.known.columns(&places));
        Choice { weight, cost: self.costs_of(&places).iter().sum(), places }
    }

    /// The best choice so far for `aim`.
    pub fn answer(&self, aim: Aim) -> &Choice {
        match aim {
            Aim::Most(size) => self.records.best(size),
            Aim::Reach(_) => {
                self.records.cheapest.as_ref().unwrap_or(self.records.best(usize::MAX))
            }
        }
    }

    /// The number of guards that a better choice has at most, unless costs decide.
    pub fn size(&self, aim: Aim) -> usize {
        match aim {
            Aim::Most(size) => size,
            Aim::Reach(_) => self.answer(aim).places.len().saturating_sub(1),
        }
    }

    /// The limit that a better choice keeps to.
    pub fn limit(&self, aim: Aim) -> Limit<'_> {
        match (aim, &self.costs) {
            (Aim::Reach(_), Some(costs)) => {
                Limit { amount: self.answer(aim).cost.saturating_sub(1), costs: Some(costs) }
            }
            _ => Limit::count(self.size(aim)),
        }
    }

    /// The weight that a better choice sees at least.
    pub fn goal(&self, aim: Aim) -> i64 {
        match aim {
            Aim::Most(_) => self.records.beyond(self.answer(aim).weight),
            Aim::Reach(goal) => goal,
        }
    }

    /// Whether no better choice exists.
    pub fn is_proved(&self, aim: Aim) -> bool {
        match aim {
            Aim::Reach(_) if self.answer(aim).cost <= self.records.cost_bound => true,
            Aim::Reach(_) if self.costs.is_some() => false,
            _ => self.records.bound(self.size(aim)) < self.goal(aim),
        }
    }

    /// Whether a better choice could see only a little more.
    pub fn is_close(&self, aim: Aim) -> bool {
        let Aim::Most(size) = aim else { return false };
        self.records.bound(size) as f64 <= (1.0 + CLOSE) * self.answer(aim).weight as f64
    }

    pub fn is_over(&self, aim: Aim) -> bool {
        self.is_proved(aim) || self.control.stopped()
    }

    /// Records `places`, without those that `aim` has no use for.
    pub fn offer(&mut self, aim: Aim, places: Vec<u32>) {
        let mut choice = self.choice(places);
        let least =
            if let Aim::Reach(goal) = aim { goal.min(choice.weight) } else { choice.weight };
        let columns = self.known.columns(&choice.places);
        let dropped = plans::dwindle(self.line, &columns, least, self.control);
        if !dropped.is_empty() {
            let spare: Vec<u32> = dropped.iter().map(|&(i, _)| choice.places[i as usize]).collect();
            choice.places.retain(|place| !spare.contains(place));
            choice = self.choice(choice.places);
        }
        self.records.offer(choice);
        self.set_shortlist(self.shortlist.clone());
    }

    /// A plan for `aim` among the sorted `places`, which hold those of the records.
    pub fn plan_among(&self, places: &[u32], aim: Aim, effort: usize) -> Vec<u32> {
        let columns = &self.known.columns(places);
        let seed = (self.rounds as u64) << 32 | self.size(aim) as u64;
        let planner = Planner { line: self.line, columns, effort, seed, control: self.control };
        let found = match aim {
            Aim::Reach(goal) if self.costs.is_some() || self.records.cheapest.is_none() => {
                let start = indices(places, &self.answer(aim).places);
                planner.cheapest(&start, goal, usize::MAX, &self.costs_of(places))
            }
            _ => {
                let size = self.size(aim);
                let start = indices(places, &self.records.start(size).places);
                planner.most(&start, size, self.records.bound(size))
            }
        };
        named(places, &found)
    }

    /// Records the plan `found`. If it saves a guard, the next one is tried.
    fn accept(&mut self, aim: Aim, mut found: Vec<u32>) {
        loop {
            let size = self.size(aim);
            self.offer(aim, found);
            if self.size(aim) >= size || self.is_over(aim) {
                return;
            }
            found = self.plan_among(&self.shortlist, aim, EFFORT);
        }
    }

    /// Prices that bound the choices for `aim` among the shortlist.
    pub fn price(&self, aim: Aim, steps: usize) -> Priced {
        let limit = self.limit(aim);
        let costs: Vec<u128> = self.shortlist.iter().map(|&place| limit.cost(place)).collect();
        let pricer = Pricer {
            line: self.line,
            columns: &self.known.columns(&self.shortlist),
            limit: Limit { costs: Some(&costs), ..limit },
            steps,
            enough: 0,
            control: self.control,
        };
        let guards = &self.records.start(self.size(aim)).places;
        let mut focus = self.used.clone();
        focus.retain(|place| self.known.has(*place) && !guards.contains(place));
        pricer.search(self.prices.as_deref(), &self.known.columns(&[&guards[..], &focus].concat()))
    }

    /// Seeks a better plan and better prices side by side. Returns the prices.
    pub fn round(&mut self, aim: Aim) -> Arc<Prices> {
        self.monitor.enter(Phase::Cover);
        self.rounds += 1;
        let (found, priced) = self
            .control
            .join(|| self.plan_among(&self.shortlist, aim, EFFORT), || self.price(aim, STEPS));
        self.accept(aim, found);
        self.report(aim);
        self.keep(priced)
    }

    /// Keeps the prices, and returns them.
    pub fn keep(&mut self, Priced { prices, usage }: Priced) -> Arc<Prices> {
        let mut used: Vec<u32> = (0..usage.len() as u32).collect();
        used.retain(|&index| usage[index as usize] > 0.01);
        used.sort_by(|&a, &b| usage[b as usize].total_cmp(&usage[a as usize]));
        let prices = Arc::new(prices);
        self.prices = Some(Arc::clone(&prices));
        self.used = named(&self.shortlist, &used);
        prices
    }

    fn report(&self, aim: Aim) {
        let size = self.size(aim);
        let gap = (self.records.bound(size) - self.records.best(size).weight).max(0);
        let parts = gap / (self.line.length() / 10_000).max(1);
        self.monitor.round(self.rounds, self.answer(aim).places.len(), parts as usize);
    }

    /// Two long searches for a plan, side by side.
    fn last_effort(&mut self, aim: Aim) {
        self.monitor.enter(Phase::Cover);
        self.rounds += 1;
        let effort = if self.is_close(aim) { EFFORT } else { LAST_EFFORT };
        // The efforts differ so that the searches do.
        let efforts = [effort, effort + 1];
        for found in self.control.map(&efforts, 1, |&e| self.plan_among(&self.shortlist, aim, e)) {
            self.accept(aim, found);
        }
    }

    /// Improves the answer for `aim` and its bound until they meet, or neither moves any more.
    pub fn solve(&mut self, aim: Aim) {
        self.climb(aim);
        while !self.is_over(aim) {
            let tightest = self.tighten(aim);
            if self.is_over(aim) || self.greedy {
                break;
            }
            let amount = self.limit(aim).amount;
            // Prices alone may prove the plan, and otherwise a better one makes the program smaller.
            let contenders = tightest.and_then(|prices| self.narrow(aim, &prices));
            if !self.is_over(aim) {
                self.last_effort(aim);
            }
            if let Some(places) = contenders.filter(|_| self.limit(aim).amount == amount) {
                self.prove(aim, places);
            }
            if self.limit(aim).amount == amount {
                break;
            }
        }
        self.report(aim);
    }
}
