//! From a cover and its bound to a solution.

use super::costs;
use super::monitor::Monitor;
use super::options::Solver;
use super::problem::{Candidates, Problem};
use super::results::{Point, Solution, Status, Stop};
use crate::control::Control;
use crate::cover::Score;
use crate::geometry::{Pos, Span, spans};

pub(super) struct Job<'a, T> {
    pub problem: &'a T,
    pub control: &'a Control,
    pub monitor: &'a Monitor,
}

/// What a loop of witnesses ends with.
pub(super) struct FoundCover<K> {
    pub guards: Vec<K>,
    /// No cover costs less.
    pub bound: u128,
    /// Points that need that much, if they were asked for.
    pub witnesses: Vec<Pos>,
    /// Whether the loop came to its end, rather than being cut short and its gaps filled.
    pub closed: bool,
    /// Gaps that no finite number of guards was found for.
    pub unseen: Vec<Span>,
    pub rounds: usize,
    pub swap_size: usize,
    pub hints: LeewayHints,
}

/// What the loop on a profile has found out that saves time in giving its guards room.
#[derive(Default)]
pub(super) struct LeewayHints {
    /// For each guard, ground that it sees; every point is in as many as it needs. Empty if unknown.
    pub credits: Vec<Vec<Span>>,
    /// Some independent parts of the proof: the witnesses of each, and by how much all other parts
    /// raise the bound.
    pub samples: Vec<(Vec<Pos>, u128)>,
}

impl<K> FoundCover<K> {
    /// Takes out the witnesses, in order, and returns them with the bound that they carry.
    pub fn take_proof(&mut self) -> (Vec<Pos>, u128) {
        self.witnesses.sort();
        self.witnesses.dedup();
        (std::mem::take(&mut self.witnesses), self.bound)
    }
}

/// A cover of all that can be seen, and what cannot.
pub(super) struct Plan<K> {
    pub outcome: FoundCover<K>,
    pub unseeable: Option<Vec<Span>>,
}

impl<K> Plan<K> {
    /// What its guards do not see often enough.
    pub fn lost(&self) -> Vec<Span> {
        spans::union([self.unseeable.as_deref().unwrap_or_default(), &self.outcome.unseen].concat())
    }
}

const TOO_FINE: &str = "the costs have too many digits for the solver to tell one step of cost apart, so the plan is not called optimal; round them to get a proof";

impl<T: Problem> Job<'_, T> {
    /// Why `part` of what must be seen cannot be.
    pub fn reason(&self, part: &str) -> String {
        let options = self.problem.options();
        let places = match self.problem.context().settings.guards.as_str() {
            "sites" => "site",
            "vertices" => "vertex",
            "corridor" => "place in the corridor",
            _ => "place",
        };
        let mut reason = match options.need() {
            1 => format!("no {places}"),
            need => {
                format!("no {need} different positions (each a {places} or an existing observer)")
            }
        };
        let limits = [
            (!options.forbid.is_empty(), " outside the forbidden ground"),
            (options.has_rules_of_place(), " where guards are allowed"),
            (self.problem.has_clutter(), " whose mast clears the clutter"),
            (true, " can see "),
            (true, part),
            (options.sight.max_range.is_some(), " within the max range"),
        ];
        reason.extend(limits.iter().filter(|(applies, _)| *applies).map(|(_, words)| *words));
        reason
    }

    /// Why the job was stopped, if it was.
    pub fn stop(&self) -> Option<Stop> {
        let cause = if self.control.cancelled() { Stop::Cancelled } else { Stop::TimeLimit };
        self.control.stopped().then_some(cause)
    }

    pub fn set_unseen(&self, solution: &mut Solution, unseen: &[Span]) {
        let stretches = self.problem.stretches(unseen);
        solution.unseen = stretches.ends;
        solution.unseen_lines = stretches.lines;
        solution.gaps = unseen.to_vec();
        solution.unseen_targets = self.problem.targets_in(unseen);
        solution.share = self.problem.share_without(unseen);
    }

    /// The solution with these `guards`. They are `proved` if they cost no more than the bound.
    pub fn solution<K>(&self, plan: Plan<K>, guards: Vec<Point>, proved: bool) -> Solution {
        let unseen = plan.lost();
        let (Plan { outcome, unseeable }, options) = (plan, self.problem.options());
        let score = Score { cost: guards.len() as u128, bound: outcome.bound };
        let promised = match options.chosen_solver() {
            Solver::Exact => proved,
            Solver::Ptas => score.within(options.chosen_epsilon().unwrap_or(0.0)),
            Solver::Greedy => outcome.closed,
        };
        let complete = outcome.unseen.is_empty();
        // Only the search on a profile has a limit on its rounds.
        let on_profile = self.problem.context().grid.is_some();
        let own_end = if on_profile { Stop::RoundLimit } else { Stop::Stalled };
        let stopped = self.stop().or((!outcome.closed || !complete).then_some(own_end));
        let part = if complete { "the unseen part" } else { "some of the unseen part" };
        let mut solution = Solution {
            status: match unseeable {
                Some(_) => Status::Infeasible,
                None if !complete => Status::Incomplete,
                None if proved => Status::Optimal,
                None => Status::Feasible,
            },
            count: guards.len(),
            lower_bound: outcome.bound as usize,
            cost: None,
            cost_lower_bound: None,
            stopped: stopped.filter(|_| !promised || !complete),
            solver: options.chosen_solver(),
            epsilon: options.chosen_epsilon(),
            swap_size: options.chosen_epsilon().map(|_| outcome.swap_size.max(1)),
            rounds: outcome.rounds,
            guards,
            existing: self.problem.existing(),
            share: 1.0,
            unseen: Vec::new(),
            unseen_lines: Vec::new(),
            unseen_targets: Vec::new(),
            reason: unseeable.as_ref().map(|_| self.reason(part)),
            min_share: None,
            count_for_95: None,
            gaps: Vec::new(),
            curve: Vec::new(),
            witnesses: Vec::new(),
            alternative_places: Vec::new(),
            model: None,
            context: self.problem.context().clone(),
            timings: Vec::new(),
        };
        if !promised && solution.stopped.is_none() && options.has_costs() {
            solution.context.warnings.push(TOO_FINE.into());
        }
        self.set_unseen(&mut solution, &unseen);
        solution.number_observers();
        solution
    }

    pub fn solution_among(&self, candidates: &impl Candidates, plan: Plan<u32>) -> Solution {
        let bound = plan.outcome.bound;
        let guards = candidates.points(&plan.outcome.guards);
        let counted =
            guards.iter().filter_map(|guard| guard.cost).all(|cost| candidates.costs().holds(cost));
        let proved = counted && candidates.total(&plan.outcome.guards) == bound;
        let mut solution = self.solution(plan, guards, proved);
        if self.problem.options().has_costs() {
            let dearest = (0..candidates.count() as u32).map(|place| candidates.cost(place)).max();
            let cost = costs::total(solution.guards.iter().filter_map(|guard| guard.cost));
            solution.lower_bound = bound.div_ceil(dearest.unwrap_or(1).max(1)) as usize;
            solution.cost = Some(cost);
            solution.cost_lower_bound =
                Some(if proved { cost } else { candidates.costs().value(bound).min(cost) });
        }
        solution
    }
}
