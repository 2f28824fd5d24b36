//! Some chosen columns, and the weight of the cells that they cover.

use super::coverage::Coverage;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub(super) struct Plan<'a> {
    pub coverage: &'a Coverage,
    pub columns: Vec<u32>,
    /// For each cell, how many more columns it needs. It is below 0 if it has more than it needs.
    short: Vec<i32>,
    pub weight: i64,
}

impl<'a> Plan<'a> {
    pub fn new(coverage: &'a Coverage, columns: &[u32]) -> Self {
        let short = coverage.cells.needs.iter().map(|&need| need as i32).collect();
        let mut plan = Self { coverage, columns: Vec::new(), short, weight: 0 };
        for &column in columns {
            plan.add(column, |_, _| ());
        }
        plan
    }

    pub fn short(&self, cell: usize) -> i32 {
        self.short[cell]
    }

    /// Adds `column`, and tells `hear` of each cell that needed it, and of how many it was short.
    pub fn add(&mut self, column: u32, mut hear: impl FnMut(usize, u32)) {
        let coverage = self.coverage;
        self.columns.push(column);
        coverage.cells_of(column).for_each(|cell| {
            let short = self.short[cell];
            self.short[cell] = short - 1;
            if short > 0 {
                self.weight += coverage.cells.weight(cell) * i64::from(short == 1);
                hear(cell, short as u32);
            }
        });
    }

    /// Removes `column`, and tells `hear` of each cell that misses it, and of how many it is short.
    pub fn remove(&mut self, column: u32, mut hear: impl FnMut(usize, u32)) {
        let coverage = self.coverage;
        self.columns.retain(|&other| other != column);
        coverage.cells_of(column).for_each(|cell| {
            let short = self.short[cell] + 1;
            self.short[cell] = short;
            if short > 0 {
                self.weight -= coverage.cells.weight(cell) * i64::from(short == 1);
                hear(cell, short as u32);
            }
        });
    }

    /// The weight that would be lost without `column`.
    pub fn loss(&self, column: u32) -> i64 {
        let alone = self.coverage.cells_of(column).filter(|&cell| self.short[cell] == 0);
        alone.map(|cell| self.coverage.cells.weight(cell)).sum()
    }

    /// Drops the column that is missed least until `size` are left, or the weight would fall below
    /// `least`. Returns each, with the weight that it left.
    pub fn shrink_to(&mut self, size: usize, least: i64) -> Vec<(u32, i64)> {
        let mut dropped = Vec::new();
        if self.columns.len() <= size {
            return dropped;
        }
        // Losses mostly grow as columns go, so only the least is worked out again.
        let mut losses: BinaryHeap<Reverse<(i64, u32)>> =
            self.columns.iter().map(|&column| Reverse((self.loss(column), column))).collect();
        while self.columns.len() > size
            && let Some(Reverse((known, column))) = losses.pop()
        {
            let loss = self.loss(column);
            if loss > known {
                losses.push(Reverse((loss, column)));
            } else if self.weight - loss >= least {
                self.remove(column, |_, _| ());
                dropped.push((column, self.weight));
            }
        }
        dropped
    }
}
