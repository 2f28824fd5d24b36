//! Lagrangian bounds for maximum coverage.
//!
//! Give each cell any price `p ≥ 0`, and call the sum over a column's cells its profit. A covered
//! cell pays `p` to at least `need` chosen columns, so no plan of N columns covers more than
//! `Σ max(0, weight − need · p)` plus the N greatest profits. Prices are searched in floating point,
//! but every bound is summed in integers.

use super::plan::Plan;
use super::{Coverage, LARGE};
use crate::control::Control;

/// The least bound so far for each budget.
pub(super) struct Bounds(Vec<i64>);

impl Bounds {
    pub fn new(coverage: &Coverage, budget: usize, ceiling: i64, control: &Control) -> Self {
        let mut bounds = Self(vec![ceiling; budget + 1]);
        bounds.learn(&Pricing::new(coverage, &vec![1.0; coverage.weights.len()], control));
        bounds
    }

    fn learn(&mut self, pricing: &Pricing) {
        let mut bound = pricing.surplus;
        for (known, &column) in self.0.iter_mut().skip(1).zip(&pricing.order) {
            bound = bound.saturating_add(pricing.profits[column as usize]);
            *known = bound.min(*known);
        }
    }

    /// Records that no plan of `size` columns, and so none of fewer, exceeds `bound`.
    pub fn lower(&mut self, size: usize, bound: i64) {
        self.0[..=size].iter_mut().for_each(|known| *known = bound.min(*known));
    }

    pub fn at(&self, size: usize) -> i64 {
        self.0[size]
    }
}

pub(super) struct Pricing {
    surplus: i64,
    profits: Vec<i64>,
    /// The columns by falling profit.
    pub order: Vec<u32>,
}

impl Pricing {
    /// Each cell's price is its `share` of `weight / need`.
    fn new(coverage: &Coverage, shares: &[f32], control: &Control) -> Self {
        let Coverage { weights, needs, .. } = coverage;
        let price = |((&weight, &need), &share): ((&i64, &u32), &f32)| {
            (weight as f64 * f64::from(share / need as f32)) as i64
        };
        let prices: Vec<i64> = weights.iter().zip(needs).zip(shares).map(price).collect();
        let left = |cell: usize| (weights[cell] - i64::from(needs[cell]) * prices[cell]).max(0);
        let profits = coverage.sums(|cell| prices[cell], control);
        let mut order: Vec<u32> = (0..profits.len() as u32).collect();
        order.sort_by_key(|&column| -profits[column as usize]);
        Self { surplus: (0..weights.len()).map(left).sum(), profits, order }
    }

    pub fn top(&self, size: usize) -> &[u32] {
        &self.order[..size.min(self.order.len())]
    }

    pub fn bound(&self, size: usize) -> i64 {
        let profits = self.top(size).iter().map(|&column| self.profits[column as usize]);
        profits.fold(self.surplus, i64::saturating_add)
    }

    /// The columns that a plan of `size` columns and at least this `weight` might use, in order.
    pub fn contenders(&self, size: usize, weight: i64) -> Vec<u32> {
        let others = self.bound(size - 1);
        let able = |&column: &u32| others.saturating_add(self.profits[column as usize]) >= weight;
        (0..self.profits.len() as u32).filter(able).collect()
    }
}

/// The step at which a search last closed its gap by a hundredth, and the gap then.
struct Pace {
    step: usize,
    gap: i64,
}

impl Pace {
    const PATIENCE: usize = 30;

    fn has_stalled(&mut self, step: usize, gap: i64) -> bool {
        if gap < self.gap - self.gap / 100 {
            *self = Self { step, gap };
        }
        step > self.step + Self::PATIENCE
    }
}

/// Searches prices by the volume algorithm (Barahona and Anbil, 2000): a subgradient method that
/// steps from the best prices so far, along an average of recent directions. Returns the best
/// pricing, and how often each column was chosen of late.
pub(super) fn search(
    plan: &Plan,
    size: usize,
    steps: usize,
    mut bounds: Option<&mut Bounds>,
    control: &Control,
) -> (Pricing, Vec<f32>) {
    let coverage = plan.coverage;
    let cells = 0..coverage.weights.len();
    let start = |cell: usize| match plan.counts[cell].cmp(&coverage.needs[cell]) {
        std::cmp::Ordering::Less => 1.0,
        std::cmp::Ordering::Equal => 0.5,
        std::cmp::Ordering::Greater => 0.0,
    };
    let mut shares: Vec<f32> = cells.clone().map(start).collect();
    let mut best = Pricing::new(coverage, &shares, control);
    let (mut counts, mut usage) = (vec![0.0f32; cells.len()], vec![0.0f32; coverage.columns.len()]);
    let (mut top, mut stride, mut failures) = (best.top(size).to_vec(), 0.2f32, 0);
    let mut pace = Pace { step: 0, gap: i64::MAX };
    for step in (0..steps).take_while(|_| !control.stopped()) {
        let gap = best.bound(size) - plan.weight;
        if gap <= 0 || (cells.len() > LARGE && pace.has_stalled(step, gap)) {
            break;
        }
        let blend = (1.0 / (step + 1) as f32).max(0.03);
        counts.iter_mut().chain(&mut usage).for_each(|average| *average *= 1.0 - blend);
        for &column in &top {
            usage[column as usize] += blend;
            coverage.cells(column).for_each(|cell| counts[cell] += blend);
        }
        let moved = |((&share, &count), &need): ((&f32, &f32), &u32)| {
            (share + stride * (1.0 - count / need as f32)).clamp(0.0, 1.0)
        };
        let trial: Vec<f32> = shares.iter().zip(&counts).zip(&coverage.needs).map(moved).collect();
        let pricing = Pricing::new(coverage, &trial, control);
        top = pricing.top(size).to_vec();
        bounds.iter_mut().for_each(|bounds| bounds.learn(&pricing));
        if pricing.bound(size) < best.bound(size) {
            (best, shares, stride, failures) = (pricing, trial, (stride * 1.1).min(1.0), 0);
        } else if failures < 10 {
            failures += 1;
        } else {
            (stride, failures) = (stride * 0.66, 0);
        }
    }
    (best, usage)
}
