//! From a problem to a solution: runs the engine, and deals with what cannot be seen.

use super::engine::{Engine, Outcome, Unseeable};
use super::monitor::Monitor;
use super::options::{Options, Solver};
use super::positions::{Anywhere, Positions, Stations};
use super::problem::{Choice, Problem};
use super::results::{Point, Solution, Status, Stop};
use super::tally::{Demand, Tally};
use crate::control::Control;
use crate::cover::{Method, Score};
use crate::error::{Result, bail};
use crate::geometry::{Eye, Pos, Span, spans};
use crate::profile::Profile;

/// The most rounds for guards anywhere, where the loop is not proved to end.
pub(super) const ROUNDS: usize = 200;

pub(super) struct Job<'a> {
    pub problem: &'a Problem<'a>,
    pub control: &'a Control,
    pub monitor: &'a Monitor,
}

/// A cover of all that can be seen, and what cannot.
pub(super) struct Plan<K> {
    pub outcome: Outcome<K>,
    pub unseeable: Option<Vec<Span>>,
}

impl Job<'_> {
    fn method(&self) -> Method {
        match (self.problem.options.chosen_epsilon(), self.problem.options.chosen_solver()) {
            (Some(epsilon), _) => Method::LocalSearch { epsilon, settled: Score::default() },
            (None, Solver::Greedy) => Method::Greedy,
            (None, _) => Method::Exact,
        }
    }

    /// What all of `eyes` together leave of `demand`; when stopped, all of it.
    fn beyond(&self, demand: &Demand, eyes: &[Option<Eye>]) -> Vec<Span> {
        let tally = Tally::unless(&self.problem.scene, demand, eyes, self.control, || {
            self.control.stopped()
        });
        spans::union(tally.map_or_else(|| demand.spans.clone(), |tally| tally.shortfall().spans))
    }

    /// What no allowed place sees. A point that sees part of an edge sees an end of it, so without
    /// a range the vertices and the ends of the allowed stretches see all that any place does. With
    /// a range, a place inside an edge may see more: those are found by probing.
    fn beyond_anywhere(&self, demand: &Demand, positions: &Anywhere) -> Vec<Span> {
        let (scene, allowed) = (&self.problem.scene, &self.problem.allowed);
        let forbidden = Demand::new(scene.terrain.ground(), 1).without(allowed).spans;
        let mut rest = spans::intersect(&demand.spans, &forbidden);
        rest.retain(|[from, to]| self.problem.points || from < to);
        let corners = |[from, to]: &Span| {
            (from.ceil()..=to.floor()).map(Pos::vertex).chain([from.clone(), to.clone()])
        };
        let mut places: Vec<_> = allowed.iter().flat_map(corners).collect();
        for _ in 0..ROUNDS {
            let eyes: Vec<_> = places.iter().map(|at| Some(positions.eye(at))).collect();
            rest = self.beyond(&Demand::new(rest, 1), &eyes);
            let probes = |span| spans::end_probes(span).chain([spans::probe(span)]);
            let seers = |at| {
                let target = scene.target(at);
                let region =
                    scene.terrain.view(&target, scene.looking_for(scene.mast), None, usize::MAX);
                positions.seers(scene, &target, region)
            };
            let found =
                rest.iter().filter(|_| !self.control.stopped()).flat_map(probes).flat_map(seers);
            places = found.flatten().map(|at| at.reduced()).collect();
            if places.is_empty() {
                break;
            }
        }
        rest
    }

    /// Covers `demand`. If part of it is out of sight, `beyond` says which, and the rest is
    /// covered.
    fn plan<P: Positions>(
        &self,
        positions: &P,
        demand: &Demand,
        round_limit: usize,
        beyond: impl FnOnce() -> Vec<Span>,
    ) -> Result<Plan<P::Key>> {
        let Self { problem, control, monitor } = *self;
        let (scene, method, need) = (&problem.scene, self.method(), problem.options.need());
        let run = |demand| {
            Engine { scene, positions, demand, need, method, round_limit, control, monitor }.run()
        };
        if let Ok(outcome) = run(demand) {
            return Ok(Plan { outcome, unseeable: None });
        }
        let unseeable = beyond();
        match run(&demand.without(&unseeable)) {
            Ok(outcome) => Ok(Plan { outcome, unseeable: Some(unseeable) }),
            Err(Unseeable) => {
                bail!(Internal, "a point that some guard sees was found to be out of sight")
            }
        }
    }

    pub fn plan_stations(&self, stations: &Stations, demand: &Demand) -> Result<Plan<u32>> {
        self.plan(stations, demand, usize::MAX, || self.beyond(demand, &stations.eyes()))
    }

    fn reason(&self) -> String {
        let Problem { options, scene, context, .. } = self.problem;
        let places = match context.settings.guards.as_str() {
            "sites" => "site",
            "vertices" => "vertex",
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
            (scene.has_clutter(), " whose mast clears the clutter"),
            (true, " can see the unseen part"),
            (scene.sight.range.is_some(), " within the max range"),
        ];
        reason.extend(limits.iter().filter(|(applies, _)| *applies).map(|(_, words)| *words));
        reason
    }

    pub fn stop(&self, otherwise: Stop) -> Stop {
        match (self.control.cancelled(), self.control.stopped()) {
            (true, _) => Stop::Cancelled,
            (false, true) => Stop::TimeLimit,
            (false, false) => otherwise,
        }
    }

    pub fn station_points(&self, stations: &Stations, keys: &[u32]) -> Vec<Point> {
        self.control.map(keys, 4096, |&key| {
            let station = &stations.list[key as usize];
            self.problem.guard(&station.eye.at, station.site.as_deref())
        })
    }

    pub fn set_unseen(&self, solution: &mut Solution, unseen: &[Span]) {
        let problem = self.problem;
        solution.unseen = unseen.iter().map(|span| problem.scene.stretch(span)).collect();
        solution.unseen_targets = problem.targets_in(unseen);
        solution.share = problem.share_without(unseen);
    }

    /// The solution with these `guards`, whose total `cost` is in the units of the plan's bound.
    fn solution<K>(&self, plan: Plan<K>, guards: Vec<Point>, cost: u128) -> Solution {
        let (Plan { outcome, unseeable }, options) = (plan, self.problem.options);
        let proved = cost == outcome.bound;
        let promised = match options.chosen_solver() {
            Solver::Exact => proved,
            Solver::Ptas => {
                Score { cost, bound: outcome.bound }.within(options.chosen_epsilon().unwrap_or(0.0))
            }
            Solver::Greedy => outcome.closed,
        };
        let complete = outcome.unseen.is_empty();
        let cut_short = !promised || !complete || (unseeable.is_some() && self.control.stopped());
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
            stopped: cut_short.then(|| self.stop(Stop::RoundLimit)),
            solver: options.chosen_solver(),
            epsilon: options.chosen_epsilon(),
            swap_size: options.chosen_epsilon().map(|_| outcome.swap_size.max(1)),
            rounds: outcome.rounds,
            guards,
            existing: self.problem.existing.iter().map(|observer| observer.point.clone()).collect(),
            share: 1.0,
            unseen: Vec::new(),
            unseen_targets: Vec::new(),
            reason: unseeable.as_ref().map(|_| self.reason()),
            curve: Vec::new(),
            context: self.problem.context.clone(),
            profile: self.problem.scene.profile.clone(),
            timings: Vec::new(),
        };
        self.set_unseen(
            &mut solution,
            &spans::union([unseeable.unwrap_or_default(), outcome.unseen].concat()),
        );
        solution
    }

    pub fn station_solution(&self, stations: &Stations, plan: Plan<u32>) -> Solution {
        let cost = stations.total(&plan.outcome.guards);
        let (bound, guards) =
            (plan.outcome.bound, self.station_points(stations, &plan.outcome.guards));
        let mut solution = self.solution(plan, guards, cost);
        if self.problem.options.has_costs() {
            let dearest =
                stations.list.iter().map(|station| station.cost).max().unwrap_or(1).max(1);
            solution.lower_bound = bound.div_ceil(dearest.into()) as usize;
            solution.cost = Some(stations.cost_grid.value(cost as f64));
            solution.cost_lower_bound = Some(stations.cost_grid.value(bound as f64));
        }
        solution
    }

    fn solve_anywhere(
        &self,
        positions: &Anywhere,
        demand: &Demand,
        rounds: usize,
    ) -> Result<Solution> {
        let plan =
            self.plan(positions, demand, rounds, || self.beyond_anywhere(demand, positions))?;
        if !plan.outcome.closed && !self.control.stopped() {
            // On a finite set of places the loop must end.
            if let Ok(stations) = self.problem.candidates(self.control) {
                let finite = self.plan_stations(&stations, demand)?;
                if finite.outcome.closed {
                    return Ok(self.station_solution(&stations, finite));
                }
            }
        }
        let guards =
            self.control.map(&plan.outcome.guards, 4096, |at| self.problem.guard(at, None));
        let count = guards.len() as u128;
        Ok(self.solution(plan, guards, count))
    }
}

pub(super) fn run(
    profile: &Profile,
    options: &Options,
    rounds: usize,
    control: &Control,
    monitor: &Monitor,
) -> Result<Solution> {
    let mut problem = Problem::new(profile, options, &[], control)?;
    let (choice, demand) = (problem.choice()?, problem.demand(control));
    let job = Job { problem: &problem, control, monitor };
    let mut solution = match (&choice, options.budget) {
        (Choice::Anywhere(positions), _) => job.solve_anywhere(positions, &demand, rounds)?,
        (Choice::Stations(stations), Some(budget)) => {
            job.solve_budget(stations, &demand, budget)?
        }
        (Choice::Stations(stations), None) => {
            job.station_solution(stations, job.plan_stations(stations, &demand)?)
        }
    };
    solution.timings = monitor.timings();
    Ok(solution)
}

#[cfg(test)]
mod tests;
