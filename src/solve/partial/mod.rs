//! At most N guards that see the greatest length, and the curve of coverage against N.
//!
//! The search runs in stages: on the guards of a complete cover, then on ever denser samples of the
//! places, and last on all of them. So a stop, or a limit on size, always finds a plan at hand. Only
//! the last stage proves a bound.

use super::costs;
use super::job::{Job, Plan};
use super::monitor::Phase;
use super::options::Solver;
use super::problem::{Candidates, Problem};
use super::results::{CurvePoint, Solution, Status, Stop};
use super::views::{self, Demand, ViewCount};
use crate::cover::budget::{Best, Coverage, Effort};
use crate::discretize::Overlay;
use crate::error::{Result, bail};
use crate::geometry::{Pos, Span, spans};
use crate::limits;

/// Lengths are counted in this many units for the whole ground.
const UNITS: f64 = (1u64 << 44) as f64;
/// Two plans whose lengths differ by this many units may see exactly as much.
const ROUNDING: i64 = 1 << 10;
/// Each sample of the places is this much denser than the last, and the first has about `SAMPLE`.
const GROWTH: usize = 8;
const SAMPLE: usize = 300;

impl<T: Problem> Job<'_, T> {
    /// How much one unit of weight measures.
    fn unit(&self) -> f64 {
        if self.problem.is_points() { 1.0 } else { self.problem.extent() / UNITS }
    }

    fn coverage(&self, views: &[Vec<Span>], demand: &Demand) -> Coverage {
        let (overlay, points, unit) =
            (Overlay::new(views, &demand.spans), self.problem.is_points(), self.unit());
        let units = |at: &Pos| (self.problem.along(at) / unit) as i64;
        let weight = |[from, to]: &Span| if points { 1 } else { (units(to) - units(from)).max(0) };
        Coverage {
            weights: overlay.cells.iter().map(weight).collect(),
            needs: overlay.parents.iter().map(|&parent| demand.needs[parent as usize]).collect(),
            columns: overlay.runs,
            rounding: if points { 0 } else { ROUNDING },
        }
    }

    /// The best plans of up to `size` guards. `cover` sees all that can be seen.
    fn best_plans(
        &self,
        candidates: &impl Candidates,
        demand: &Demand,
        cover: &[u32],
        size: usize,
        cheapen: bool,
    ) -> Result<Vec<Best>> {
        let (control, count) = (self.control, candidates.count());
        let greedy = self.problem.options().chosen_solver() == Solver::Greedy;
        let mut strides = strides(count);
        let mut curve = vec![Best { columns: Vec::new(), weight: 0, bound: i64::MAX }];
        let mut stride = None;
        loop {
            let places = places(count, stride, &curve, cover);
            let stop = || stride.is_some() && control.stopped();
            let Some(views) =
                views::collect(&candidates.views(&places), limits::BUDGET_INTERVALS, control, stop)
            else {
                if stride.is_none() {
                    bail!(
                        Limit,
                        "with a budget, the views of a complete cover may hold at most {} intervals: give a max range, or less ground",
                        limits::BUDGET_INTERVALS
                    );
                }
                return Ok(curve);
            };
            let effort = match stride {
                Some(1) if greedy => Effort::Bound,
                Some(1) => Effort::Proof,
                _ => Effort::Plan,
            };
            let costs: Vec<u128> = places.iter().map(|&place| candidates.cost(place)).collect();
            let earlier =
                rename(curve, |place| places.partition_point(|&other| other < place) as u32);
            let found = self.coverage(&views, demand).curve(
                size,
                &earlier,
                cheapen.then_some(&costs),
                effort,
                control,
            );
            curve = rename(found, |column| places[column as usize]);
            let intervals = views.iter().map(Vec::len).sum::<usize>() as f64;
            stride = strides.pop().filter(|&next| {
                stride.is_none()
                    || intervals * (count / next) as f64
                        <= 1.2 * (limits::BUDGET_INTERVALS * places.len()) as f64
            });
            if stride.is_none() {
                return Ok(curve);
            }
        }
    }

    fn curve_point(&self, count: usize, seen: f64, seen_bound: f64) -> CurvePoint {
        CurvePoint { count, seen, seen_bound, share: self.problem.share(seen) }
    }

    /// `ceiling` is all that can be seen.
    fn curve_points(&self, curve: &[Best], demand: &Demand, ceiling: f64) -> Vec<CurvePoint> {
        let given = self.problem.measure(&self.problem.wanted().spans)
            - self.problem.measure(&demand.spans);
        let amount = |weight: i64| (given + weight as f64 * self.unit()).min(ceiling);
        let point = |(count, best): (usize, &Best)| {
            self.curve_point(count, amount(best.weight), amount(best.bound))
        };
        curve.iter().enumerate().map(point).collect()
    }

    /// Puts the last plan of `curve` in place of the complete cover in `solution`.
    fn spend(
        &self,
        candidates: &impl Candidates,
        demand: &Demand,
        curve: &[Best],
        solution: &mut Solution,
    ) {
        let best = &curve[curve.len() - 1];
        let unseen =
            ViewCount::new(demand, &candidates.views(&best.columns), self.control).shortfall();
        self.set_unseen(solution, &spans::union(unseen.spans));
        let (proved, exact) = (best.weight >= best.bound, solution.solver != Solver::Greedy);
        solution.status = if proved { Status::Optimal } else { Status::Feasible };
        solution.stopped = self.stop().or(exact.then_some(Stop::SizeLimit)).filter(|_| !proved);
        solution.guards = candidates.points(&best.columns);
        solution.count = best.columns.len();
        let fewest = curve.iter().position(|other| other.bound >= best.weight);
        solution.lower_bound = fewest.unwrap_or(0).min(solution.count);
        let costs = solution.guards.iter().filter_map(|guard| guard.cost);
        solution.cost = solution.cost.map(|_| costs::total(costs));
        solution.cost_lower_bound = None;
        solution.reason = solution.reason.take().map(|reason| {
            format!("even without a budget, {}", reason.replace("the unseen", "some of the unseen"))
        });
    }

    /// The solution and the places of its guards. `full` is the plan without a budget.
    pub(super) fn solve_budget(
        &self,
        candidates: &impl Candidates,
        demand: &Demand,
        full: Plan<u32>,
        budget: usize,
    ) -> Result<(Solution, Vec<u32>)> {
        let (cover, complete) = (full.outcome.guards.clone(), full.outcome.unseen.is_empty());
        let enough = complete && cover.len() <= budget;
        let mut solution = self.solution_among(candidates, full);
        let total = self.problem.measure(&self.problem.wanted().spans);
        let mut ceiling = if complete { total * solution.share } else { total };
        ceiling = if self.problem.is_points() { ceiling.round() } else { ceiling };

        self.monitor.enter(Phase::Cover);
        let size = if enough { cover.len().saturating_sub(1) } else { budget };
        let cheapen = !enough && self.problem.options().has_costs();
        let mut curve = self.best_plans(candidates, demand, &cover, size, cheapen)?;
        self.monitor.enter(Phase::Finish);
        if enough {
            // The budget pays for all that can be seen, so the plain solution stands.
            curve.truncate(cover.len());
            solution.curve = self.curve_points(&curve, demand, ceiling);
            solution.curve.push(self.curve_point(cover.len(), ceiling, ceiling));
            if solution.status == Status::Infeasible {
                solution.status = Status::Optimal;
            }
            return Ok((solution, cover));
        }
        // Guards that add nothing are not bought.
        let top = curve[curve.len() - 1].clone();
        let first = curve.iter().position(|best| best.weight >= top.weight && !cheapen);
        curve.truncate(first.map_or(curve.len(), |first| first + 1));
        curve.last_mut().into_iter().for_each(|last| last.bound = top.bound);
        solution.curve = self.curve_points(&curve, demand, ceiling);
        self.spend(candidates, demand, &curve, &mut solution);
        Ok((solution, curve.pop().map_or_else(Vec::new, |best| best.columns)))
    }
}

/// The steps by which `count` places are sampled. The last is the first to be taken.
fn strides(count: usize) -> Vec<usize> {
    (0..)
        .map(|power| GROWTH.pow(power))
        .take_while(|&stride| stride == 1 || count / stride >= SAMPLE)
        .collect()
}

/// Every `stride`th of `count` places, with those of `curve` and of `cover`, in order.
fn places(count: usize, stride: Option<usize>, curve: &[Best], cover: &[u32]) -> Vec<u32> {
    let sample = stride.into_iter().flat_map(|stride| (0..count as u32).step_by(stride));
    let known = curve.iter().flat_map(|best| &best.columns).chain(cover).copied();
    let mut places: Vec<u32> = sample.chain(known).collect();
    places.sort_unstable();
    places.dedup();
    places
}

fn rename(mut curve: Vec<Best>, name: impl Fn(u32) -> u32) -> Vec<Best> {
    curve.iter_mut().flat_map(|best| &mut best.columns).for_each(|column| *column = name(*column));
    curve
}
