//! Bounds on all places from prices, and the proof among the places that those leave.

use super::records::Choice;
use super::search::{Aim, Search, indices, named};
use crate::cover::budget::plans::Planner;
use crate::cover::budget::prices::Prices;
use crate::cover::budget::proof::{self, Prover};
use crate::cover::budget::{Knapsack, Limit, ROUNDING};
use crate::solve::monitor::Phase;
use crate::solve::results::Stop;
use std::sync::Arc;

/// Rounds end after this many that close less than `PACE` of the gap.
const PATIENCE: usize = 2;
const PACE: f64 = 0.05;
/// Where outer views rank the places, a round looks from at most this many, or as many as are known.
const LOOKS: usize = 1000;

impl Search<'_> {
    /// Whether the views that a bound needs are within the time allowed.
    pub fn can_bound(&self) -> bool {
        let seconds = match self.layout.outer_seconds() {
            Some(_) if self.known.has_outer_views() => return true,
            Some(seconds) => seconds.min(self.known.seconds_for_all()),
            None => self.known.seconds_for_all(),
        };
        self.known.is_complete() || self.known.seconds + seconds <= self.seconds
    }

    /// Records the bounds that `prices` give, if no place has more than its one of `profits`.
    /// Returns the one on the choices that would be better for `aim`.
    pub fn learn(&mut self, aim: Aim, prices: &Prices, profits: &[i64]) -> i64 {
        self.records.learn(prices.surplus, profits);
        let knapsack = Knapsack::new(profits, self.limit(aim));
        let bound = prices.surplus.saturating_add(knapsack.profit);
        if let Aim::Reach(goal) = aim {
            let cost = knapsack.least_cost(goal - prices.surplus);
            self.records.cost_bound = self.records.cost_bound.max(cost);
        }
        bound
    }

    /// The places without a known view whose `profits` could raise the bound, the greatest first.
    fn doubtful(&self, aim: Aim, profits: &[i64]) -> Vec<u32> {
        let limit = self.limit(aim);
        let known = |(place, &profit): (u32, &i64)| if self.known.has(place) { profit } else { 0 };
        let known: Vec<i64> = (0..).zip(profits).map(known).collect();
        let knapsack = Knapsack::new(&known, limit);
        let is_doubtful = |&(place, profit): &(u32, i64)| {
            !self.known.has(place) && knapsack.advantage(profit, limit.cost(place)) > 0.0
        };
        Knapsack::new(profits, limit).ranked().filter(is_doubtful).map(|(place, _)| place).collect()
    }

    /// Looks from `places`, and corrects their `profits`.
    fn look_and_price(&mut self, places: &[u32], prices: &Prices, profits: &mut [i64]) {
        self.monitor.enter(Phase::Check);
        for batch in places.chunks(self.known.capacity() / 8 + 1) {
            self.known.look(batch, self.control);
            self.known.price(batch, prices, profits, self.control);
            self.known.make_room(&self.shortlist, profits);
        }
    }

    /// The profits of all places, after a look from those that matter. Also returns whether more do.
    fn survey(&mut self, aim: Aim, prices: &Prices) -> (Vec<i64>, bool) {
        let mut profits = self.known.profits(prices, self.control);
        let doubtful = self.doubtful(aim, &profits);
        let mut count = doubtful.len();
        if self.known.has_outer_views() {
            count = count.min(LOOKS.max(self.known.len()));
        }
        if self.known.seconds + self.known.seconds_for(count) > self.seconds {
            self.ending = Stop::Stalled;
            return (profits, false);
        }
        self.look_and_price(&doubtful[..count], prices, &mut profits);
        (profits, count < doubtful.len())
    }

    /// Runs rounds while they close the gap. Returns the prices with the least bound, if it has any.
    pub fn tighten(&mut self, aim: Aim) -> Option<Arc<Prices>> {
        if !self.can_bound() {
            self.ending = Stop::Stalled;
            return None;
        }
        let outer_seconds = self.layout.outer_seconds().unwrap_or(f64::INFINITY);
        if !self.known.has_outer_views() && outer_seconds < self.known.seconds_for_all() {
            self.monitor.enter(Phase::Witnesses);
            self.known.find_outer_views(self.control);
        }
        let mut tightest = None;
        let mut least = i64::MAX;
        let mut gap = f64::INFINITY;
        let mut idle = 0;
        while idle < PATIENCE && !self.is_over(aim) {
            let amount = self.limit(aim).amount;
            let prices = self.round(aim);
            let (profits, is_unfinished) = self.survey(aim, &prices);
            let bound = self.learn(aim, &prices, &profits);
            let was_whole = self.shortlist.len() == self.layout.count();
            self.renew(aim, &profits, Vec::new());
            let is_cheaper = self.limit(aim).amount < amount;
            if bound < least || is_cheaper {
                least = bound;
                tightest = Some(prices);
            }
            let before = std::mem::replace(&mut gap, (least - self.goal(aim)) as f64);
            if is_cheaper || is_unfinished || gap < (1.0 - PACE) * before {
                idle = 0;
            } else {
                idle += 1;
            }
            // Once no place is left to come in, prices on exact cells do the rest.
            if (was_whole || self.is_close(aim)) && !is_cheaper && !self.greedy {
                break;
            }
        }
        tightest
    }

    /// The places, in order, that a choice within `limit` and of the weight `goal` might use, and a
    /// bound on such choices. `None` if they are too many for a proof.
    fn contenders(
        &mut self,
        aim: Aim,
        amount: u128,
        goal: i64,
        prices: &Prices,
    ) -> Option<(Vec<u32>, i64)> {
        let mut profits = self.known.profits(prices, self.control);
        let mut places = Vec::new();
        // The first pass ends with a look from them, which rules out more.
        for is_last in [false, true] {
            let limit = Limit { amount, ..self.limit(aim) };
            places = Knapsack::new(&profits, limit).contenders(goal - prices.surplus);
            let (known, new): (Vec<u32>, Vec<u32>) =
                places.iter().partition(|&&p| self.known.has(p));
            let runs: usize = known.iter().map(|&place| self.known.view(place).len()).sum();
            let is_slow = self.known.seconds_for(new.len()) > self.known.seconds.max(1.0);
            if runs > proof::RUNS || is_slow || (is_last && !new.is_empty()) {
                return None;
            }
            self.look_and_price(&new, prices, &mut profits);
        }
        self.monitor.enter(Phase::Cover);
        let limit = self.limit(aim);
        let costs: Vec<u128> = places.iter().map(|&place| limit.cost(place)).collect();
        let limit = Limit { amount, costs: Some(&costs) };
        let columns = self.known.columns(&places);
        let narrowed = proof::narrow(self.line, &columns, limit, goal, prices, self.control);
        if let Some(prices) = &narrowed.prices {
            self.learn(aim, prices, &self.known.profits(prices, self.control));
        }
        Some((named(&places, &narrowed.kept), narrowed.bound))
    }

    /// Runs HiGHS on `places`, from the choice `start`. Returns the places that it chose, and its bound.
    fn run<T>(
        &self,
        mut places: Vec<u32>,
        start: &Choice,
        solve: impl FnOnce(&Prover, &[u128]) -> Option<proof::Found<T>>,
    ) -> Option<(Vec<u32>, T)> {
        places.extend(&start.places);
        places.sort_unstable();
        places.dedup();
        let prover = Prover {
            line: self.line,
            columns: &self.known.columns(&places),
            start: &indices(&places, &start.places),
            control: self.control,
        };
        let found =
            (!self.control.stopped()).then(|| solve(&prover, &self.costs_of(&places)))??;
        Some((named(&places, &found.columns), found.bound))
    }

    /// The places that a better choice for `aim` might use, if they are few. Records their bound.
    pub fn narrow(&mut self, aim: Aim, prices: &Prices) -> Option<Vec<u32>> {
        let goal = self.goal(aim);
        let (places, bound) = self.contenders(aim, self.limit(aim).amount, goal, prices)?;
        if self.limit(aim).costs.is_none() {
            // A choice that uses another place sees less than the goal.
            self.records.lower(self.size(aim), bound.max(goal - 1));
        } else if bound < goal || places.is_empty() {
            self.records.cost_bound = self.answer(aim).cost;
        }
        Some(places)
    }

    /// Rules out the choices of `places` that would be better for `aim`, or finds one.
    pub fn prove(&mut self, aim: Aim, places: Vec<u32>) {
        if self.is_proved(aim) {
            return;
        }
        let size = self.size(aim);
        let goal = self.goal(aim);
        if self.limit(aim).costs.is_some() {
            let cheapest =
                |prover: &Prover, costs: &[u128]| prover.cheapest(goal, usize::MAX, costs);
            let Some((chosen, bound)) = self.run(places, self.answer(aim), cheapest) else {
                return;
            };
            self.records.cost_bound = self.records.cost_bound.max(bound);
            self.offer(aim, chosen);
        } else {
            let most = |prover: &Prover, _: &[u128]| prover.most(size);
            let Some((chosen, bound)) = self.run(places, self.records.best(size), most) else {
                return;
            };
            self.records.lower(size, bound.max(goal - 1));
            self.offer(aim, chosen);
        }
    }

    /// Raises the least number of guards for `goal`, while prices for that number rule it out.
    pub fn raise_lower_bound(&mut self, goal: i64) {
        let size = self.size(Aim::Reach(goal));
        let mut fewest = self.records.fewest(goal, size);
        while fewest < size && self.can_bound() && !self.control.stopped() {
            for _ in 0..PATIENCE {
                self.reprice(Aim::Most(fewest));
            }
            let before = std::mem::replace(&mut fewest, self.records.fewest(goal, size));
            if fewest == before {
                return;
            }
        }
    }

    /// The cheapest choice that is found of at most `size` guards that see as much as the best one.
    pub fn cheapen(&mut self, size: usize) -> Choice {
        let aim = Aim::Most(size);
        let mut best = self.answer(aim).clone();
        let goal = best.weight - ROUNDING;
        if best.cost == 0 || goal <= 0 {
            return best;
        }
        let will_do = |other: &Choice, best: &Choice| {
            other.weight >= goal && other.places.len() <= size && other.cost < best.cost
        };
        let columns = &self.known.columns(&self.shortlist);
        let planner =
            Planner { line: self.line, columns, effort: 1, seed: 0, control: self.control };
        let start = indices(&self.shortlist, &best.places);
        let found = planner.cheapest(&start, goal, size, &self.costs_of(&self.shortlist));
        let other = self.choice(named(&self.shortlist, &found));
        if will_do(&other, &best) {
            best = other;
        }
        if self.greedy || self.control.stopped() {
            return best;
        }
        // Making room must not forget the views of `best`, which the shortlist holds.
        let prices = self.prices.clone().unwrap_or_else(|| Arc::new(Prices::full(self.line)));
        let Some((places, _)) = self.contenders(aim, size as u128, goal, &prices) else {
            return best;
        };
        let found = self.run(places, &best, |prover, costs| prover.cheapest(goal, size, costs));
        let other = found.map(|(chosen, _)| self.choice(chosen));
        other.filter(|other| will_do(other, &best)).unwrap_or(best)
    }
}
