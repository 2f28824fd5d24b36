//! Local search: a plan that knows what every other column would add.
//!
//! A step only touches the rows of the cells that it covers or lays bare, so its cost does not grow
//! with the ground.

use super::coverage::{Coverage, Rows};
use super::line::promise;
use super::plan::Plan;
use crate::control::Control;
use fastrand::Rng;
use std::cmp::Reverse;

/// Taken off the gain of a chosen column, so that it is below that of any other.
const CHOSEN: i64 = 1 << 60;
/// A column whose gain is this many temperatures below the best is not drawn.
const UNLIKELY: f64 = 8.0;

pub(super) struct Swaps<'a> {
    pub plan: Plan<'a>,
    rows: Rows,
    gains: Vec<i64>,
    /// About how many numbers have been touched.
    work: usize,
}

/// How a search cools.
#[derive(Clone, Copy)]
pub(super) struct Cooling {
    /// The first and the last temperature, as shares of what a chosen column covers alone.
    pub temperatures: [f64; 2],
    /// It ends when each column has been redrawn this often, or after this much work.
    pub sweeps: usize,
    pub work: usize,
}

/// How the promise of a cell changes when it is short of `short` columns rather than one fewer.
fn rise(coverage: &Coverage, cell: usize, short: u32) -> i64 {
    let weight = coverage.cells.weight(cell);
    promise(weight, short) - promise(weight, short - 1)
}

impl<'a> Swaps<'a> {
    pub fn new(plan: Plan<'a>) -> Self {
        let coverage = plan.coverage;
        let mut before = vec![0];
        for cell in 0..coverage.cells.len() {
            let short = plan.short(cell).max(0) as u32;
            before.push(before[cell] + promise(coverage.cells.weight(cell), short));
        }
        let mut gains: Vec<i64> =
            (0..coverage.columns.len()).map(|column| coverage.sum(column, &before)).collect();
        for &column in &plan.columns {
            gains[column as usize] -= CHOSEN;
        }
        Self { plan, rows: coverage.rows(), gains, work: 0 }
    }

    fn add(&mut self, column: u32) {
        let coverage = self.plan.coverage;
        self.gains[column as usize] -= CHOSEN;
        self.plan.add(column, |cell, short| {
            let change = rise(coverage, cell, short);
            let row = self.rows.get(cell);
            row.iter().for_each(|&other| self.gains[other as usize] -= change);
            self.work += row.len() + 16;
        });
    }

    fn remove(&mut self, column: u32) {
        let coverage = self.plan.coverage;
        self.gains[column as usize] += CHOSEN;
        self.plan.remove(column, |cell, short| {
            let change = rise(coverage, cell, short);
            let row = self.rows.get(cell);
            row.iter().for_each(|&other| self.gains[other as usize] += change);
            self.work += row.len() + 16;
        });
    }

    /// Makes `columns` the plan.
    fn restore(&mut self, columns: &[u32]) {
        for &column in columns {
            if self.gains[column as usize] >= 0 {
                self.add(column);
            }
        }
        for column in self.plan.columns.clone() {
            if !columns.contains(&column) {
                self.remove(column);
            }
        }
    }

    /// Draws a column that adds something. One that gains a `temperature` less is e times less likely.
    fn draw(&mut self, temperature: f64, rng: &mut Rng) -> Option<u32> {
        self.work += 2 * self.gains.len();
        let most = self.gains.iter().copied().max().filter(|&most| most > 0)?;
        let least = (most - (UNLIKELY * temperature) as i64).max(1);
        let mut drawn = None;
        let mut total = 0.0;
        for (column, &gain) in self.gains.iter().enumerate().filter(|(_, gain)| **gain >= least) {
            let odds = ((gain - most) as f64 / temperature.max(1.0)).exp();
            total += odds;
            if rng.f64() * total <= odds {
                drawn = Some(column as u32);
            }
        }
        drawn
    }

    /// Adds the columns that gain most, until there are `size` or none gains.
    pub fn grow_to(&mut self, size: usize, rng: &mut Rng) {
        while self.plan.columns.len() < size
            && let Some(column) = self.draw(0.0, rng)
        {
            self.add(column);
        }
    }

    /// Simulated annealing: each column in turn makes way for a drawn one. It leaves the best plan
    /// that it met, and ends early at one of the weight `enough`.
    pub fn anneal(&mut self, cooling: Cooling, enough: i64, rng: &mut Rng, control: &Control) {
        let size = self.plan.columns.len();
        let losses: i64 = self.plan.columns.iter().map(|&column| self.plan.loss(column)).sum();
        let [hot, cold] = cooling.temperatures.map(|share| share * losses as f64 / size as f64);
        let mut best = self.plan.columns.clone();
        let mut most = self.plan.weight;
        let steps = cooling.sweeps * size;
        self.work = 0;
        for step in 0..steps {
            let progress = (step as f64 / steps as f64).max(self.work as f64 / cooling.work as f64);
            if progress >= 1.0 || most >= enough || control.stopped() {
                break;
            }
            let oldest = self.plan.columns[0];
            self.remove(oldest);
            let temperature = hot.powf(1.0 - progress) * cold.powf(progress);
            let drawn = self.draw(temperature, rng);
            self.add(drawn.unwrap_or(oldest));
            if self.plan.weight > most {
                best.clone_from(&self.plan.columns);
                most = self.plan.weight;
            }
        }
        self.restore(&best);
    }

    /// The chosen columns, and for each the `count` that would best replace it, in order.
    pub fn with_runners_up(&mut self, count: usize) -> Vec<u32> {
        let mut found = self.plan.columns.clone();
        let mut all: Vec<u32> = (0..self.gains.len() as u32).collect();
        let count = count.min(all.len().saturating_sub(1));
        for column in found.clone() {
            self.remove(column);
            all.select_nth_unstable_by_key(count, |&other| Reverse(self.gains[other as usize]));
            found.extend(&all[..=count]);
            self.add(column);
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// Adds the columns that gain most for their cost, which `noise` blurs, until the weight is
    /// `goal`. Returns whether it is.
    fn reach(&mut self, goal: i64, costs: &[u128], noise: f64, rng: &mut Rng) -> bool {
        while self.plan.weight < goal {
            self.work += 8 * self.gains.len();
            let lacking = goal - self.plan.weight;
            let mut best = None;
            let mut most = 0.0;
            for (column, &gain) in self.gains.iter().enumerate().filter(|(_, gain)| **gain > 0) {
                let cost = (costs[column] as f64).max(1e-9) * (1.0 + noise * rng.f64());
                let worth = gain.min(lacking) as f64 / cost;
                if worth > most {
                    best = Some(column as u32);
                    most = worth;
                }
            }
            let Some(column) = best else { return false };
            self.add(column);
        }
        true
    }

    /// Drops the columns that `goal` does not need, the dearest first.
    fn prune(&mut self, goal: i64, costs: &[u128]) {
        let mut columns = self.plan.columns.clone();
        columns.sort_by_key(|&column| Reverse(costs[column as usize]));
        self.work += self.plan.coverage.cells.len();
        for column in columns {
            if self.plan.weight - self.plan.loss(column) >= goal {
                self.remove(column);
            }
        }
    }

    /// Seeks the cheapest plan of the weight `goal` and at most `size` columns: a few columns make
    /// way for others, `steps` times. If there is no such plan, it leaves one that falls short.
    pub fn economise(
        &mut self,
        Economy { goal, size, steps, work }: Economy,
        costs: &[u128],
        rng: &mut Rng,
        control: &Control,
    ) {
        let total = |columns: &[u32]| columns.iter().map(|&c| costs[c as usize]).sum::<u128>();
        if !self.reach(goal, costs, 0.0, rng) {
            return;
        }
        self.prune(goal, costs);
        let mut best = self.plan.columns.clone();
        let mut current = best.clone();
        self.work = 0;
        for step in 0..steps {
            if current.is_empty() || self.work > work || control.stopped() {
                break;
            }
            for column in rng.choose_multiple(current.iter().copied(), 1 + step % 3) {
                self.remove(column);
            }
            self.reach(goal, costs, 0.3, rng);
            self.prune(goal, costs);
            // A somewhat dearer plan is a way out of a local optimum.
            let cost = total(&self.plan.columns);
            let allowed = total(&best) + total(&best) / (4 * best.len() as u128).max(1);
            if cost > allowed || self.plan.columns.len() > size {
                self.restore(&current);
                continue;
            }
            current.clone_from(&self.plan.columns);
            if cost < total(&best) {
                best.clone_from(&current);
            }
        }
        self.restore(&best);
    }
}

/// What a search for a cheap plan aims at, and when it ends.
#[derive(Clone, Copy)]
pub(super) struct Economy {
    pub goal: i64,
    pub size: usize,
    pub steps: usize,
    pub work: usize,
}
