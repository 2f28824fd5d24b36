//! Solving and verifying on a profile: runs the search, and deals with what cannot be seen.

mod bends;
mod candidates;
mod finite;
mod guard_index;
mod leeway;
mod own_sight;
mod places;
mod problem;
pub(super) mod rules;
mod search;
mod sight;
mod sliding;
mod unseeable;
mod verify;

pub use finite::discretize;
pub(crate) use finite::model;
pub use verify::{verify, visibility};

use super::ground::slopes;
use super::job::{Job, Plan};
use super::monitor::Monitor;
use super::monitor::Progress;
use super::options::{Options, Solver};
use super::results::Solution;
use super::views::Demand;
use crate::control::Control;
use crate::cover::{Method, Score};
use crate::error::{Result, bail};
use crate::geometry::Span;
use crate::profile::Profile;
use candidates::ProfileCandidates;
use leeway::LeewaySearch;
use places::{Anywhere, CandidateList, Places};
use problem::{Choice, ProfileProblem};
use rules::OnModel;
use search::{CoverProblem, NoCover};

/// The most rounds for guards anywhere, where the loop is not proved to end.
pub(super) const ROUNDS: usize = 200;

impl<'a> Job<'a, ProfileProblem<'a>> {
    fn method(&self) -> Method {
        match (self.problem.options.chosen_epsilon(), self.problem.options.chosen_solver()) {
            (Some(epsilon), _) => Method::LocalSearch { epsilon, settled: Score::default() },
            (None, Solver::Greedy) => Method::Greedy,
            (None, _) => Method::Exact,
        }
    }

    fn engine<'e, P>(&'e self, places: &'e P, demand: &'e Demand) -> CoverProblem<'e, P> {
        CoverProblem {
            scene: &self.problem.scene,
            places,
            demand,
            need: self.problem.options.need(),
            method: self.method(),
            round_limit: ROUNDS,
            ceiling: u128::MAX,
            lists_witnesses: self.problem.options.witnesses,
            hints_up_to: self.problem.options.most_guards_with_leeway(),
            control: self.control,
            monitor: self.monitor,
        }
    }

    /// Covers `demand`. If part of it is out of sight, `beyond` says which, and the rest is
    /// covered.
    fn plan<P: Places>(
        &self,
        places: &P,
        demand: &Demand,
        round_limit: usize,
        beyond: impl FnOnce() -> Vec<Span>,
    ) -> Result<Plan<P::Place>> {
        let run = |demand| CoverProblem { round_limit, ..self.engine(places, demand) }.run();
        if let Ok(outcome) = run(demand) {
            return Ok(Plan { outcome, unseeable: None });
        }
        let unseeable = beyond();
        match run(&demand.without(&unseeable)) {
            Ok(outcome) => Ok(Plan { outcome, unseeable: Some(unseeable) }),
            Err(NoCover) => {
                bail!(Internal, "a point that some guard sees was found to be out of sight")
            }
        }
    }

    pub fn plan_candidates(
        &self,
        candidates: &CandidateList,
        demand: &Demand,
    ) -> Result<Plan<u32>> {
        if candidates.is_listed {
            return self.plan_listed(candidates, demand);
        }
        let beyond = || {
            unseeable::beyond(
                &self.problem.scene,
                candidates,
                &candidates.all(),
                demand,
                self.control,
            )
        };
        self.plan(candidates, demand, usize::MAX, beyond)
    }

    fn candidates(&self, candidates: &'a CandidateList) -> ProfileCandidates<'a> {
        ProfileCandidates { problem: self.problem, candidates, control: self.control }
    }

    /// The solution on `candidates`. `cover` seeks a complete cover of them.
    fn solve_candidates(
        &self,
        candidates: &CandidateList,
        demand: &Demand,
        cover: impl FnOnce() -> Result<Plan<u32>>,
    ) -> Result<Solution> {
        let scene = &self.problem.scene;
        let mut lost = Vec::new();
        let mut credits = Vec::new();
        let cover = || {
            let mut plan = cover()?;
            lost = plan.lost();
            credits = std::mem::take(&mut plan.outcome.hints.credits);
            Ok(plan)
        };
        let (mut solution, mut places) =
            self.conclude(&self.candidates(candidates), demand, cover)?;
        if !self.problem.options.wants_leeway(places.len()) || candidates.is_listed {
            return Ok(solution);
        }
        if !solution.curve.is_empty() {
            places.sort_unstable();
            credits.clear();
            lost = unseeable::beyond(scene, candidates, &places, demand, self.control);
        }
        let seen = &demand.without(&lost);
        let leeways =
            LeewaySearch { job: self, places: candidates, demand: seen }.leeways(&places, credits);
        leeway::add_leeway(scene, &leeways, &mut solution, self.control);
        Ok(solution)
    }

    fn solve_anywhere(
        &self,
        places: &Anywhere,
        demand: &Demand,
        rounds: usize,
    ) -> Result<Solution> {
        let mut plan = self.plan(places, demand, rounds, || {
            unseeable::anywhere(self.problem, demand, places, self.control)
        })?;
        if !plan.outcome.closed && !self.control.stopped() {
            // On a finite set of places the loop must end.
            if let Ok(candidates) = self.problem.candidates(self.control) {
                let finite = self.plan_candidates(&candidates, demand)?;
                if finite.outcome.closed {
                    return self.solve_candidates(&candidates, demand, || Ok(finite));
                }
            }
        }
        let mut leeways = Vec::new();
        if self.problem.options.wants_leeway(plan.outcome.guards.len()) {
            let seen = &demand.without(&plan.lost());
            leeways =
                LeewaySearch { job: self, places, demand: seen }.give_room(&mut plan.outcome)?;
        }
        let proof = plan.outcome.take_proof();
        let guards =
            self.control.map(&plan.outcome.guards, 4096, |at| self.problem.guard(at, None));
        let proved = guards.len() as u128 == plan.outcome.bound;
        let mut solution = self.solution(plan, guards, proved);
        leeway::add_leeway(&self.problem.scene, &leeways, &mut solution, self.control);
        if self.problem.options.witnesses {
            let ends = candidates::ends(&self.problem.scene, places, &proof.0);
            self.add_proof(&self.candidates(&ends), demand, proof, &mut solution)?;
        }
        Ok(solution)
    }
}

pub(super) fn run(
    profile: &Profile,
    options: &Options,
    rounds: usize,
    control: &Control,
    monitor: &Monitor,
) -> Result<Solution> {
    let mut problem = ProfileProblem::new(profile, options, &[], control)?;
    let choice = problem.choice()?;
    let demand = problem.demand(control);
    let job = Job { problem: &problem, control, monitor };
    let mut solution = match &choice {
        Choice::Anywhere(places) => job.solve_anywhere(places, &demand, rounds)?,
        Choice::CandidateList(candidates) => {
            job.solve_candidates(candidates, &demand, || job.plan_candidates(candidates, &demand))?
        }
    };
    if let Some(on_model) = OnModel::new(profile)? {
        slopes::report(&on_model.globe, &mut solution, options)?;
    }
    let observers: Vec<_> = solution.guards.iter().chain(&solution.existing).collect();
    bends::check(&mut solution.context, &observers, options, control);
    solution.timings = monitor.timings();
    Ok(solution)
}

/// Places the fewest guards that see `profile`, and proves that fewer cannot.
///
/// Stopping early, and a problem without a complete cover, are results: see [`Solution::status`].
pub fn solve(profile: &Profile, options: &Options) -> Result<Solution> {
    run(profile, options, ROUNDS, &options.control(), &Monitor::new())
        .map_err(|error| error.on_line(profile.id()))
}

/// As [`solve`], and calls `progress` on this thread: at the start, then about 20 times a second.
/// When it returns false, the best cover so far is returned.
pub fn solve_with_progress(
    profile: &Profile,
    options: &Options,
    progress: impl FnMut(&Progress) -> bool,
) -> Result<Solution> {
    let control = options.control();
    let monitor = Monitor::new();
    let work = || run(profile, options, ROUNDS, &control, &monitor);
    monitor.watch(&control, progress, work).map_err(|error| error.on_line(profile.id()))
}

#[cfg(test)]
mod tests;
