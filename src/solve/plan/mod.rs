//! From a problem to a solution: runs the engine, and deals with what cannot be seen.

mod unseeable;

use super::engine::{Engine, Unseeable};
use super::job::{Job, Plan};
use super::monitor::Monitor;
use super::options::{Options, Solver};
use super::positions::{Anywhere, Positions, Stations};
use super::problem::{Choice, Problem};
use super::results::{Point, Solution};
use super::tally::{Demand, Looks};
use super::tariff::Tariff;
use super::task::Stock;
use crate::control::Control;
use crate::cover::{Method, Score};
use crate::error::{Result, bail};
use crate::geometry::Span;
use crate::profile::Profile;

/// The most rounds for guards anywhere, where the loop is not proved to end.
pub(super) const ROUNDS: usize = 200;

/// The stations of a profile.
struct OnProfile<'a> {
    problem: &'a Problem<'a>,
    stations: &'a Stations,
    control: &'a Control,
}

impl Stock for OnProfile<'_> {
    fn count(&self) -> usize {
        self.stations.list.len()
    }

    fn tariff(&self) -> Tariff {
        self.stations.tariff
    }

    fn cost(&self, place: u32) -> u128 {
        self.stations.cost(&place)
    }

    fn looks<'a>(&'a self, places: &'a [u32]) -> Looks<'a> {
        self.stations.looks(&self.problem.scene, places)
    }

    fn points(&self, places: &[u32]) -> Vec<Point> {
        let mut places = places.to_vec();
        places.sort_unstable();
        self.control.map(&places, 4096, |&place| {
            let station = &self.stations.list[place as usize];
            self.problem.guard(&station.eye.at, station.site.as_deref())
        })
    }
}

impl<'a> Job<'a, Problem<'a>> {
    fn method(&self) -> Method {
        match (self.problem.options.chosen_epsilon(), self.problem.options.chosen_solver()) {
            (Some(epsilon), _) => Method::LocalSearch { epsilon, settled: Score::default() },
            (None, Solver::Greedy) => Method::Greedy,
            (None, _) => Method::Exact,
        }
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
        let beyond = || {
            unseeable::beyond(
                demand,
                &stations.looks(&self.problem.scene, &stations.keys()),
                self.control,
            )
        };
        self.plan(stations, demand, usize::MAX, beyond)
    }

    fn stock(&self, stations: &'a Stations) -> OnProfile<'a> {
        OnProfile { problem: self.problem, stations, control: self.control }
    }

    fn solve_anywhere(
        &self,
        positions: &Anywhere,
        demand: &Demand,
        rounds: usize,
    ) -> Result<Solution> {
        let plan = self.plan(positions, demand, rounds, || {
            unseeable::anywhere(self.problem, demand, positions, self.control)
        })?;
        if !plan.outcome.closed && !self.control.stopped() {
            // On a finite set of places the loop must end.
            if let Ok(stations) = self.problem.candidates(self.control) {
                let finite = self.plan_stations(&stations, demand)?;
                if finite.outcome.closed {
                    return Ok(self.stock_solution(&self.stock(&stations), finite));
                }
            }
        }
        let guards =
            self.control.map(&plan.outcome.guards, 4096, |at| self.problem.guard(at, None));
        let proved = guards.len() as u128 == plan.outcome.bound;
        Ok(self.solution(plan, guards, proved))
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
        (Choice::Stations(stations), budget) => {
            let (stock, plan) = (job.stock(stations), job.plan_stations(stations, &demand)?);
            match budget {
                Some(budget) => job.solve_budget(&stock, &demand, plan, budget)?,
                None => job.stock_solution(&stock, plan),
            }
        }
    };
    let observers: Vec<_> = solution.guards.iter().chain(&solution.existing).collect();
    super::bends::check(&mut solution.context, &observers, options, control);
    solution.timings = monitor.timings();
    Ok(solution)
}

#[cfg(test)]
mod tests;
