//! Maximum coverage: at most N columns that cover the greatest weight.
//!
//! Greedy choice and swaps give a plan. Lagrangian prices bound every plan and rule out columns
//! that no plan as good can use. What remains goes to HiGHS, if it is small enough.

mod plan;
mod prices;
mod proof;

use crate::control::Control;
use plan::Plan;
use std::ops::Range;

/// Weighted cells in a line, and columns that each cover some runs of them.
pub(crate) struct Coverage {
    pub weights: Vec<i64>,
    /// A cell counts only when this many chosen columns cover it.
    pub needs: Vec<u32>,
    pub columns: Vec<Vec<Range<u32>>>,
    /// Weights that differ by no more than this may stand for the same length.
    pub rounding: i64,
}

/// The best plan found for one budget, and a weight that no plan within that budget exceeds.
#[derive(Clone)]
pub(crate) struct Best {
    pub columns: Vec<u32>,
    pub weight: i64,
    pub bound: i64,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    /// Greedy steps and swaps, and no bound.
    Plan,
    /// A bound from prices too.
    Bound,
    /// An integer program of limited size, with a limited search.
    Proof,
}

/// Up to this product of cells and budget, every point of the curve is solved like the last.
const SMALL_CURVE: usize = 20_000;

/// With more cells than this, threads pay, only the last point of the curve is refined, and a
/// search for prices ends when it stalls.
const LARGE: usize = 200_000;

impl Coverage {
    /// For each column, the sum of `value` over its cells.
    fn sums(&self, value: impl Fn(usize) -> i64, control: &Control) -> Vec<i64> {
        let mut before = Vec::with_capacity(self.weights.len() + 1);
        let mut total = 0;
        before.push(0);
        before.extend((0..self.weights.len()).map(|cell| {
            total += value(cell);
            total
        }));
        let run = |run: &Range<u32>| before[run.end as usize] - before[run.start as usize];
        let piece = if before.len() > LARGE { 64 } else { usize::MAX };
        control.map(&self.columns, piece, |runs| runs.iter().map(run).sum())
    }

    fn cells(&self, column: u32) -> impl Iterator<Item = usize> {
        self.columns[column as usize].iter().flat_map(|run| run.start as usize..run.end as usize)
    }

    /// Only the columns `kept`, with neighbouring cells joined where those cannot tell them apart.
    fn restrict(&self, kept: &[u32]) -> Self {
        let mut cut = vec![false; self.weights.len() + 1];
        for run in kept.iter().flat_map(|&column| &self.columns[column as usize]) {
            (cut[run.start as usize], cut[run.end as usize]) = (true, true);
        }
        let (mut weights, mut needs, mut names) = (Vec::new(), Vec::new(), Vec::new());
        for (cell, (&weight, &need)) in self.weights.iter().zip(&self.needs).enumerate() {
            if cut[cell] || needs.last() != Some(&need) {
                weights.push(0);
                needs.push(need);
            }
            let name = weights.len() - 1;
            weights[name] += weight;
            names.push(name as u32);
        }
        names.push(weights.len() as u32);
        let rename = |run: &Range<u32>| names[run.start as usize]..names[run.end as usize];
        let columns = kept.iter().map(|&c| self.columns[c as usize].iter().map(rename).collect());
        Self { weights, needs, columns: columns.collect(), rounding: self.rounding }
    }

    /// Plans for budgets from 0 up, by greedy steps, and none worse than `earlier`. The list ends
    /// early at a plan of the weight `ceiling`. A stop ends it only once it is as long as `earlier`.
    fn grow(&self, budget: usize, ceiling: i64, earlier: &[Best], control: &Control) -> Vec<Best> {
        let mut plan = Plan::new(self, &[]);
        let mut curve = vec![plan.best(0)];
        while curve.len() <= budget && plan.weight < ceiling {
            if control.stopped() && earlier.len() > 1 {
                curve.extend(earlier.iter().skip(curve.len()).cloned());
                break;
            }
            if !plan.grow(control) {
                break;
            }
            let rival = earlier.get(curve.len()).filter(|rival| rival.weight > plan.weight);
            curve.push(rival.cloned().unwrap_or_else(|| plan.best(0)));
            // Swaps keep the curve good in the middle, at a cost that stays linear in the budget.
            plan.swap(2, control);
        }
        curve
    }

    /// Improves some plans of `curve` from the last down, each helping the one before it.
    fn refine(
        &self,
        curve: &mut [Best],
        mut improve: impl FnMut(Plan, usize) -> Best,
        control: &Control,
    ) {
        for size in (1..curve.len()).rev().take_while(|_| !control.stopped()) {
            curve[size] = improve(Plan::new(self, &curve[size].columns), size);
            let mut smaller = Plan::new(self, &curve[size].columns);
            smaller.shrink_to(size - 1);
            if smaller.weight > curve[size - 1].weight {
                curve[size - 1] = smaller.best(0);
            }
        }
    }

    /// The best plans for budgets `0..=budget`, none worse than `earlier`. The list ends early at a
    /// plan that covers all that can be covered. `costs` break ties in the last one.
    pub fn curve(
        &self,
        budget: usize,
        earlier: &[Best],
        costs: Option<&[u128]>,
        effort: Effort,
        control: &Control,
    ) -> Vec<Best> {
        let ceiling = self.ceiling();
        let mut curve = self.grow(budget, ceiling, earlier, control);
        let last = curve.len() - 1;
        let small = self.weights.len() * last <= SMALL_CURVE;
        let mut bounds = prices::Bounds::new(self, last, ceiling, control);
        let improve = |mut plan: Plan, size: usize| match effort {
            Effort::Plan => {
                plan.swap(if size == last { 3 * size } else { 0 }, control);
                plan.best(0)
            }
            _ if small || size == last => {
                proof::solve(plan, size, true, effort, &mut bounds, control)
            }
            _ if size.is_power_of_two() && self.weights.len() <= LARGE => {
                proof::solve(plan, size, false, Effort::Bound, &mut bounds, control)
            }
            _ => plan.best(0),
        };
        self.refine(&mut curve, improve, control);
        for size in 1..=last {
            if curve[size - 1].weight >= curve[size].weight {
                curve[size] = curve[size - 1].clone();
            }
            curve[size].bound = if effort == Effort::Plan { i64::MAX } else { bounds.at(size) };
        }
        if last < budget {
            curve[last].bound = if effort == Effort::Plan { i64::MAX } else { ceiling };
        }
        if let Some(costs) = costs.filter(|_| effort != Effort::Plan) {
            proof::cheapen(self, &mut curve[last], budget, costs, effort, control);
        }
        curve
    }

    /// The weight that all columns together cover.
    fn ceiling(&self) -> i64 {
        let mut changes = vec![0i64; self.weights.len() + 1];
        for run in self.columns.iter().flatten() {
            changes[run.start as usize] += 1;
            changes[run.end as usize] -= 1;
        }
        let mut count = 0;
        let covered = |&cell: &usize| {
            count += changes[cell];
            count >= self.needs[cell].into()
        };
        (0..self.weights.len()).filter(covered).map(|cell| self.weights[cell]).sum()
    }
}
