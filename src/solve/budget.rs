//! At most N guards that see the greatest length, and the curve of coverage against N.

use super::monitor::Phase;
use super::options::Solver;
use super::plan::Job;
use super::positions::{Positions, Stations};
use super::results::{CurvePoint, Solution, Status, Stop};
use super::tally::{self, Demand, Tally};
use crate::cover::budget::{Best, Coverage, Effort};
use crate::discretize::Overlay;
use crate::error::{Result, bail};
use crate::geometry::{Pos, Span, spans};
use crate::limits;

/// Lengths are counted in this many units for the whole profile.
const UNITS: f64 = (1u64 << 44) as f64;

impl Job<'_> {
    /// The coverage problem, and how much one unit of weight measures. `None` if stopped.
    fn coverage(&self, stations: &Stations, demand: &Demand) -> Result<Option<(Coverage, f64)>> {
        let (scene, control) = (&self.problem.scene, self.control);
        let limit = limits::BUDGET_INTERVALS;
        let Some(views) =
            tally::views(scene, &stations.eyes(), limit, control, || control.stopped())
        else {
            if control.stopped() {
                return Ok(None);
            }
            bail!(
                Limit,
                "with a budget, the views of all places may hold at most {limit} intervals: give fewer sites, a max range or a coarser profile"
            );
        };
        let overlay = Overlay::new(&views, &demand.spans);
        let unit = if self.problem.points { 1.0 } else { scene.profile.length() / UNITS };
        let start = scene.profile.ends()[0];
        let units = |at: &Pos| ((scene.distance(at) - start) / unit) as i64;
        let weight = |[from, to]: &Span| {
            if self.problem.points { 1 } else { (units(to) - units(from)).max(0) }
        };
        let coverage = Coverage {
            weights: overlay.cells.iter().map(weight).collect(),
            needs: overlay.parents.iter().map(|&parent| demand.needs[parent as usize]).collect(),
            columns: overlay.runs,
        };
        Ok(Some((coverage, unit)))
    }

    pub(super) fn solve_budget(
        &self,
        stations: &Stations,
        demand: &Demand,
        budget: usize,
    ) -> Result<Solution> {
        let Self { problem, control, monitor } = *self;
        let full = self.plan_stations(stations, demand)?;
        let enough = Some(full.outcome.guards.clone())
            .filter(|guards| guards.len() <= budget && !control.stopped());
        let mut solution = self.station_solution(stations, full);

        monitor.enter(Phase::Cover);
        let effort = if problem.options.chosen_solver() == Solver::Greedy {
            Effort::Quick
        } else {
            Effort::Proof
        };
        let costs: Vec<u64> = stations.list.iter().map(|station| station.cost).collect();
        let costs = stations.has_costs().then_some(&costs[..]).filter(|_| enough.is_none());
        let size = enough.as_ref().map_or(budget, |guards| guards.len().saturating_sub(1));
        let (mut curve, unit) = match self.coverage(stations, demand)? {
            Some((coverage, unit)) => (coverage.curve(size, costs, effort, control), unit),
            None => (vec![Best { columns: Vec::new(), weight: 0, bound: i64::MAX }], 1.0),
        };

        monitor.enter(Phase::Finish);
        let total = problem.measure(&problem.wanted.spans);
        let given = total - problem.measure(&demand.spans);
        let amount = |weight: i64| (given + weight as f64 * unit).min(total);
        let point = |count: usize, seen: f64, seen_bound: f64| CurvePoint {
            count,
            seen,
            seen_bound,
            share: problem.share(seen),
        };
        if enough.is_none() {
            let top = curve[curve.len() - 1].clone();
            let first = curve.iter().position(|best| best.weight >= top.weight && costs.is_none());
            curve.truncate(first.map_or(curve.len(), |first| first + 1));
            curve.last_mut().into_iter().for_each(|last| last.bound = top.bound);
        }
        solution.curve = curve
            .iter()
            .enumerate()
            .map(|(n, best)| point(n, amount(best.weight), amount(best.bound)))
            .collect();
        if let Some(guards) = enough {
            // The budget pays for all that can be seen, so the plain solution stands.
            let seen = if problem.points {
                (total * solution.share).round()
            } else {
                total * solution.share
            };
            solution.curve.truncate(guards.len());
            solution.curve.push(point(guards.len(), seen, seen));
            if solution.status == Status::Infeasible {
                solution.status = Status::Optimal;
            }
            return Ok(solution);
        }

        let best = &curve[curve.len() - 1];
        let mut keys = best.columns.clone();
        keys.sort_unstable();
        let eyes: Vec<_> = keys.iter().map(|key| Some(stations.eye(key))).collect();
        let unseen = Tally::new(&problem.scene, demand, &eyes, control).shortfall().spans;
        self.set_unseen(&mut solution, &spans::union(unseen));
        let proved = best.weight >= best.bound;
        solution.status = if proved { Status::Optimal } else { Status::Feasible };
        solution.stopped = (!proved && (effort != Effort::Quick || control.stopped()))
            .then(|| self.stop(Stop::SizeLimit));
        solution.guards = self.station_points(stations, &keys);
        solution.count = keys.len();
        solution.lower_bound =
            curve.iter().position(|other| other.bound >= best.weight).unwrap_or(0).min(keys.len());
        let cost = stations.total(&keys);
        solution.cost = solution.cost.map(|_| stations.cost_grid.value(cost as f64));
        solution.cost_lower_bound = None;
        solution.reason = solution.reason.map(|reason| {
            format!("even without a budget, {}", reason.replace("the unseen", "some of the unseen"))
        });
        Ok(solution)
    }
}
