//! A set of chosen columns, improved by greedy steps and swaps.

use super::{Best, Coverage};
use crate::control::Control;

pub(super) struct Plan<'a> {
    pub coverage: &'a Coverage,
    pub columns: Vec<u32>,
    pub counts: Vec<u32>,
    pub weight: i64,
}

impl<'a> Plan<'a> {
    pub fn new(coverage: &'a Coverage, columns: &[u32]) -> Self {
        let counts = vec![0; coverage.weights.len()];
        let mut plan = Self { coverage, columns: Vec::new(), counts, weight: 0 };
        columns.iter().for_each(|&column| plan.add(column));
        plan
    }

    pub fn best(&self, bound: i64) -> Best {
        Best { columns: self.columns.clone(), weight: self.weight, bound }
    }

    /// The weight of `cell` if it lacks exactly `short` columns, and otherwise 0.
    fn weight_if(&self, cell: usize, short: u32) -> i64 {
        self.coverage.weights[cell]
            * i64::from(self.counts[cell] + short == self.coverage.needs[cell])
    }

    fn add(&mut self, column: u32) {
        self.columns.push(column);
        for cell in self.coverage.cells(column) {
            self.weight += self.weight_if(cell, 1);
            self.counts[cell] += 1;
        }
    }

    fn remove(&mut self, index: usize) -> u32 {
        let column = self.columns.remove(index);
        for cell in self.coverage.cells(column) {
            self.weight -= self.weight_if(cell, 0);
            self.counts[cell] -= 1;
        }
        column
    }

    /// The unchosen column with the greatest sum of `value`.
    fn pick(&self, value: impl Fn(usize) -> i64, control: &Control) -> Option<u32> {
        let mut gains = self.coverage.sums(value, control);
        self.columns.iter().for_each(|&column| gains[column as usize] = -1);
        let best = (0..gains.len()).rev().max_by_key(|&column| gains[column])?;
        (gains[best] >= 0).then_some(best as u32)
    }

    /// Adds the most promising column. A cell that needs several earns part of its weight with
    /// each.
    pub fn grow(&mut self, control: &Control) -> bool {
        let promise =
            |cell: usize| match self.coverage.needs[cell].saturating_sub(self.counts[cell]) {
                0 => 0,
                1 => self.coverage.weights[cell],
                short => self.coverage.weights[cell] / i64::from(2 * short),
            };
        self.pick(promise, control).map(|column| self.add(column)).is_some()
    }

    /// Drops the columns that are missed least.
    pub fn shrink_to(&mut self, size: usize) {
        while self.columns.len() > size {
            let loss = |&i: &usize| -> i64 {
                self.coverage.cells(self.columns[i]).map(|cell| self.weight_if(cell, 0)).sum()
            };
            self.remove((0..self.columns.len()).min_by_key(loss).unwrap_or(0));
        }
    }

    /// Replaces each column by the cheapest that keeps the weight at `least`, or drops it.
    pub fn economise(&mut self, least: i64, costs: &[u128], control: &Control) {
        for _ in (0..self.columns.len()).take_while(|_| !control.stopped()) {
            let old = self.remove(0);
            if self.weight < least {
                let gains = self.coverage.sums(|cell| self.weight_if(cell, 1), control);
                let able = |&column: &u32| {
                    self.weight + gains[column as usize] >= least && !self.columns.contains(&column)
                };
                let rivals = [old].into_iter().chain((0..gains.len() as u32).filter(able));
                self.add(rivals.min_by_key(|&column| costs[column as usize]).unwrap_or(old));
            }
        }
    }

    /// Replaces the oldest column by the best one for its place, until none gains or `steps` end.
    pub fn swap(&mut self, steps: usize, control: &Control) {
        let mut idle = 0;
        for _ in (0..steps).take_while(|_| !control.stopped()) {
            if idle >= self.columns.len() {
                break;
            }
            let before = self.weight;
            let old = self.remove(0);
            self.add(self.pick(|cell| self.weight_if(cell, 1), control).unwrap_or(old));
            idle = if self.weight > before { 0 } else { idle + 1 };
        }
    }
}
