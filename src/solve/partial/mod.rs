//! Part of the ground: the most that a budget of guards sees, or the fewest that see a share.
//!
//! They are two questions about one curve, and one search answers both. `docs/shares.md` has its
//! method. A complete cover is sought only where a budget may pay for it, or a share may be too much.

mod blocks;
mod bound;
mod conclusion;
mod curve;
mod explore;
mod known;
mod layout;
mod measure;
mod records;
mod search;

pub(super) use layout::{Layout, OuterViews};

use super::job::{FoundCover, Job, LeewayHints, Plan};
use super::monitor::Phase;
use super::options::Solver;
use super::problem::{Candidates, Problem};
use super::results::{Solution, Status};
use super::views::{Demand, ViewCount};
use crate::cover::budget::{ROUNDING, Run, TOLERANCE};
use crate::error::{Result, bail};
use crate::geometry::spans;
use measure::Measure;
use search::{Aim, Search};

/// A first plan that leaves less than this share of the ground calls for a complete cover.
const NEARLY_ALL: f64 = 1e-3;
/// A plan may miss its share by this much, which is rounding.
const SHARE_TOLERANCE: f64 = 1e-9;

/// Whether `size` guards may see all that can be seen, so that it pays to seek a complete cover.
fn may_cover(search: &Search, size: usize, is_searched: bool) -> bool {
    let best = search.records.best(size);
    let left = search.records.ceiling - best.weight;
    if left <= TOLERANCE || search.layout.is_slow_to_cover() {
        return left <= TOLERANCE;
    }
    match is_searched {
        true => {
            search.records.bound(size) + TOLERANCE >= search.records.ceiling
                || best.places.len() < size
        }
        false => (left as f64) < NEARLY_ALL * search.line.length() as f64,
    }
}

impl<T: Problem> Job<'_, T> {
    /// The solution with guards on `places`, of which no cheaper ones than `bound` see as much.
    fn partial_solution(
        &self,
        search: &Search,
        candidates: &impl Candidates,
        demand: &Demand,
        places: &[u32],
        bound: u128,
    ) -> Solution {
        self.monitor.enter(Phase::Finish);
        let is_proved = bound == candidates.total(places);
        let outcome = FoundCover {
            guards: places.to_vec(),
            bound,
            witnesses: Vec::new(),
            closed: is_proved,
            unseen: Vec::new(),
            rounds: search.rounds,
            swap_size: 0,
            hints: LeewayHints::default(),
        };
        let mut solution = self.solution_among(candidates, Plan { outcome, unseeable: None });
        let ending = Some(search.ending).filter(|_| solution.solver != Solver::Greedy);
        solution.stopped = self.stop().or(ending).filter(|_| !is_proved);
        // The views are counted afresh, and not as the search measured them.
        let unseen = ViewCount::new(demand, &candidates.views(places), self.control).shortfall();
        self.set_unseen(&mut solution, &spans::union(unseen.spans));
        solution
    }

    /// The solution for a budget, and the places of its guards. `cover` seeks a complete cover.
    pub(super) fn solve_budget(
        &self,
        candidates: &impl Layout,
        demand: &Demand,
        budget: usize,
        cover: impl FnOnce() -> Result<Plan<u32>>,
    ) -> Result<(Solution, Vec<u32>)> {
        let options = self.problem.options();
        let measure = Measure::new(self.problem, candidates, demand);
        let mut search =
            Search::new(candidates, &measure, None, options, self.control, self.monitor);
        let size = budget.min(candidates.count());
        let aim = Aim::Most(size);
        search.start_budget(size);
        let is_ample = may_cover(&search, size, false);
        if !is_ample {
            search.solve(aim);
        }
        if is_ample || may_cover(&search, size, true) {
            let plan = cover()?;
            search.start_from(aim, &plan.outcome.guards);
            if plan.outcome.unseen.is_empty() && plan.outcome.guards.len() <= budget {
                return Ok(self.within_budget(search, candidates, &measure, plan));
            }
            if is_ample {
                search.solve(aim);
            }
        }
        Ok(self.spend_budget(search, candidates, demand, &measure, size))
    }

    /// The budget pays for all that can be seen, so the complete cover of `plan` stands.
    fn within_budget(
        &self,
        mut search: Search,
        candidates: &impl Candidates,
        measure: &Measure,
        plan: Plan<u32>,
    ) -> (Solution, Vec<u32>) {
        let places = plan.outcome.guards.clone();
        let mut solution = self.solution_among(candidates, plan);
        if solution.status == Status::Infeasible {
            solution.status = Status::Optimal;
        }
        let last = search.choice(places);
        search.records.ceiling = last.weight;
        search.trace(last.places.len());
        let weights = search.weights(&last, false);
        solution.curve =
            curve::points(self.problem, measure, &weights, |n| search.records.bound(n));
        (solution, last.places)
    }

    /// The best plan of at most `size` guards that `search` has found.
    fn spend_budget(
        &self,
        mut search: Search,
        candidates: &impl Candidates,
        demand: &Demand,
        measure: &Measure,
        size: usize,
    ) -> (Solution, Vec<u32>) {
        let aim = Aim::Most(size);
        let stop = self.stop();
        let cheap = search.costs.is_some().then(|| search.cheapen(size));
        let weight = search.answer(aim).weight;
        search.trace(
            search.answer(aim).places.len().max(cheap.as_ref().map_or(0, |c| c.places.len())),
        );
        let best = search.answer(aim);
        let last =
            cheap.filter(|_| best.weight <= weight + ROUNDING).unwrap_or_else(|| best.clone());
        let count = last.places.len();
        let cost = candidates.total(&last.places);
        let mut solution = self.partial_solution(&search, candidates, demand, &last.places, cost);
        if search.is_proved(aim) {
            solution.status = Status::Optimal;
        } else {
            solution.status = Status::Feasible;
            solution.stopped = stop.or(Some(search.ending).filter(|_| !search.greedy));
        }
        solution.lower_bound = search.records.fewest(last.weight - TOLERANCE, count);
        solution.cost_lower_bound = None;
        let weights = search.weights(&last, false);
        // The last point answers for the whole budget, even if the plan does not use it.
        let bound =
            |guards: usize| search.records.bound(if guards == count { size } else { guards });
        solution.curve = curve::points(self.problem, measure, &weights, bound);
        if let Some(need) = search.least_need().filter(|&need| need > size && size > 0) {
            solution.reason =
                Some(format!("nothing is seen often enough by fewer than {need} new guards"));
        } else if search.records.ceiling + TOLERANCE < measure.line.length() {
            let reason = self.reason("some of the unseen part");
            solution.reason = Some(format!("even without a budget, {reason}"));
        }
        (solution, last.places)
    }

    /// The solution for a share, and the places of its guards. `cover` seeks a complete cover.
    pub(super) fn solve_share(
        &self,
        candidates: &impl Layout,
        demand: &Demand,
        share: f64,
        cover: impl FnOnce() -> Result<Plan<u32>>,
    ) -> Result<(Solution, Vec<u32>)> {
        if share >= 1.0 {
            return Ok(self.cover_for_share(candidates, demand, share, cover()?));
        }
        let options = self.problem.options();
        let measure = Measure::new(self.problem, candidates, demand);
        let goal = measure.goal(share);
        let aim = Aim::Reach(goal);
        let mut search =
            Search::new(candidates, &measure, Some(goal), options, self.control, self.monitor);
        search.start_share(goal);
        if search.records.cheapest.is_none() {
            let plan = cover()?;
            search.start_from(aim, &plan.outcome.guards);
            if search.records.cheapest.is_none() {
                return Ok(self.cover_for_share(candidates, demand, share, plan));
            }
        }
        search.solve(aim);
        search.raise_lower_bound(goal);
        search.trace_share(aim);

        let last = search.answer(aim).clone();
        let fewest = search.records.fewest(goal, last.places.len());
        let least = if search.costs.is_some() { 0 } else { fewest as u128 };
        let bound = search.records.cost_bound.max(least).min(last.cost);
        let mut solution = self.partial_solution(&search, candidates, demand, &last.places, bound);
        if solution.share < share - SHARE_TOLERANCE {
            bail!(Internal, "a plan for a share of {share} was found to see {}", solution.share);
        }
        solution.min_share = Some(share);
        solution.lower_bound = solution.lower_bound.max(fewest);
        let weights = search.weights(&last, search.costs.is_some());
        solution.curve =
            curve::points(self.problem, &measure, &weights, |n| search.records.bound(n));
        Ok((solution, last.places))
    }

    /// The complete cover of `plan` as the answer to a `share` that is all, or more than can be seen.
    fn cover_for_share(
        &self,
        candidates: &impl Layout,
        demand: &Demand,
        share: f64,
        plan: Plan<u32>,
    ) -> (Solution, Vec<u32>) {
        let places = plan.outcome.guards.clone();
        let is_complete = plan.outcome.unseen.is_empty();
        let mut solution = self.solution_among(candidates, plan);
        solution.min_share = Some(share);
        self.add_curve(candidates, demand, &places, &mut solution);
        solution.count_for_95 = None;
        if is_complete {
            let most = (solution.share * 1e4).floor().min(9999.0) / 100.0;
            let explain = |reason| format!("only {most}% can be seen, as {reason}");
            solution.reason = solution.reason.map(explain);
        } else if share < 1.0 {
            // The cover was cut short, so the share may yet be within reach.
            solution.status = Status::Incomplete;
        }
        (solution, places)
    }

    /// Gives the `solution` for a cover of all that can be seen the curve of its own `guards`, and
    /// says how few of them see 95%.
    pub fn add_curve(
        &self,
        candidates: &impl Layout,
        demand: &Demand,
        guards: &[u32],
        solution: &mut Solution,
    ) {
        let measure = Measure::new(self.problem, candidates, demand);
        let patient = self.control.patient();
        let views =
            candidates.views(guards).map_unless_stopped(&patient, |view| measure.runs(&view));
        let columns: Vec<&[Run]> = views.iter().flatten().map(|view| &view[..]).collect();
        let ceiling = measure.line.covered(&columns);
        let mut weights = vec![0; guards.len() + 1];
        weights[guards.len()] = ceiling;
        curve::raise(&mut weights, &measure.line, &columns, &patient);
        // Guards that were cut short do not show how much can be seen.
        let most = if solution.stopped.is_some() { measure.line.length() } else { ceiling };
        let widest = measure.weight_of(candidates.most_seen());
        let bound = |count: usize| most.min(widest.saturating_mul(count as i64));
        solution.curve = curve::points(self.problem, &measure, &weights, bound);
        let goal = measure.goal(0.95);
        solution.count_for_95 = weights.iter().position(|&weight| weight >= goal);
    }
}
