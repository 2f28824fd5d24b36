//! Local search with row weights, after Gao, Yao, Weise and Li (2015).
//!
//! It always holds columns that cost less than the best cover. Each step serves a random bare row
//! with its best column, and drops the columns that are missed least. Rows that stay bare gain
//! weight, which leads out of local optima. The seed is fixed, so results repeat.

use super::{Instance, greedy};
use crate::control::Control;
use fastrand::Rng;
use std::cmp::Reverse;

/// With more chosen columns than this, the one to drop is the best of a sample this large.
const SAMPLE: usize = 48;

/// A set of small numbers with quick insertion, removal and random choice.
struct Bag {
    members: Vec<u32>,
    /// Where each number is among the members.
    places: Vec<Option<u32>>,
}

impl Bag {
    fn new(size: usize) -> Self {
        Self { members: Vec::new(), places: vec![None; size] }
    }

    fn has(&self, item: u32) -> bool {
        self.places[item as usize].is_some()
    }

    fn insert(&mut self, item: u32) {
        self.places[item as usize] = Some(self.members.len() as u32);
        self.members.push(item);
    }

    fn remove(&mut self, item: u32) {
        let Some(place) = self.places[item as usize].take() else { return };
        self.members.swap_remove(place as usize);
        if let Some(&moved) = self.members.get(place as usize) {
            self.places[moved as usize] = Some(place);
        }
    }
}

struct Search<'a> {
    instance: &'a Instance,
    chosen: Bag,
    /// The rows with too few columns.
    bare: Bag,
    /// For each row, its chosen columns less those that it needs.
    spare: Vec<i32>,
    /// For each row, the exclusive or of its chosen columns. So if it has one, that column.
    holders: Vec<u32>,
    weights: &'a mut [i64],
    /// For each column, the weight of its bare rows.
    gains: Vec<i64>,
    /// For each chosen column, the weight of its rows that have none to spare.
    losses: Vec<i64>,
    /// The step at which each column last came or went.
    ages: Vec<usize>,
    /// The inverse of each cost.
    worths: Vec<f64>,
    cost: u128,
    step: usize,
    rng: Rng,
    work: u64,
}

impl<'a> Search<'a> {
    fn new(instance: &'a Instance, weights: &'a mut [i64]) -> Self {
        let (rows, columns) = (instance.rows.len(), instance.costs.len());
        let mut bare = Bag::new(rows);
        instance.rows.indices().for_each(|row| bare.insert(row));
        let gain =
            |column| instance.columns.get(column).iter().map(|&row| weights[row as usize]).sum();
        Self {
            instance,
            chosen: Bag::new(columns),
            bare,
            spare: instance.needs.iter().map(|&need| -(need as i32)).collect(),
            holders: vec![0; rows],
            gains: instance.columns.indices().map(gain).collect(),
            losses: vec![0; columns],
            weights,
            ages: vec![0; columns],
            worths: instance.costs.iter().map(|&cost| (cost as f64).max(1e-9).recip()).collect(),
            cost: 0,
            step: 1,
            rng: Rng::with_seed(1),
            work: 0,
        }
    }

    fn change_gains(&mut self, row: u32, change: i64) {
        self.work += 20 + self.instance.rows.get(row).len() as u64;
        for &column in self.instance.rows.get(row) {
            self.gains[column as usize] += change;
        }
    }

    /// The row must have no column to spare.
    fn change_losses(&mut self, row: u32, change: i64) {
        match self.instance.needs[row as usize] as i32 + self.spare[row as usize] {
            0 => {}
            1 => self.losses[self.holders[row as usize] as usize] += change,
            _ => {
                for &column in self.instance.rows.get(row) {
                    self.losses[column as usize] += i64::from(self.chosen.has(column)) * change;
                }
            }
        }
    }

    fn add(&mut self, column: u32) {
        let mut loss = 0;
        for &row in self.instance.columns.get(column) {
            let weight = self.weights[row as usize];
            match self.spare[row as usize] {
                1.. => {}
                0 => self.change_losses(row, -weight),
                -1 => {
                    self.bare.remove(row);
                    self.change_gains(row, -weight);
                    loss += weight;
                }
                _ => loss += weight,
            }
            self.spare[row as usize] += 1;
            self.holders[row as usize] ^= column;
        }
        self.losses[column as usize] = loss;
        self.chosen.insert(column);
        self.cost += self.instance.costs[column as usize];
        self.ages[column as usize] = self.step;
    }

    fn remove(&mut self, column: u32) {
        self.chosen.remove(column);
        self.cost -= self.instance.costs[column as usize];
        self.ages[column as usize] = self.step;
        for &row in self.instance.columns.get(column) {
            self.spare[row as usize] -= 1;
            self.holders[row as usize] ^= column;
            if self.spare[row as usize] == 0 {
                self.change_losses(row, self.weights[row as usize]);
            } else if self.spare[row as usize] == -1 {
                self.bare.insert(row);
                self.change_gains(row, self.weights[row as usize]);
            }
        }
    }

    /// The column of `columns` with the most `score` for its cost, and of those the oldest. One that
    /// came or went in the last step is taken only if there is no other.
    fn best(
        &self,
        columns: impl Iterator<Item = u32>,
        score: impl Fn(usize) -> i64,
    ) -> Option<u32> {
        let mut best = None;
        let mut best_rank = (false, f64::NEG_INFINITY, Reverse(0));
        for column in columns {
            let index = column as usize;
            let age = self.ages[index];
            let rank =
                (age + 1 < self.step, score(index) as f64 * self.worths[index], Reverse(age));
            if rank > best_rank {
                best = Some(column);
                best_rank = rank;
            }
        }
        best
    }

    fn serve_a_bare_row(&mut self) {
        let Some(&row) = self.rng.choice(&self.bare.members) else { return };
        let free = self.instance.rows.get(row).iter().copied().filter(|&c| !self.chosen.has(c));
        if let Some(column) = self.best(free, |column| self.gains[column]) {
            self.add(column);
        }
    }

    fn drop_one(&mut self) {
        let members = &self.chosen.members;
        let mut rng = self.rng.fork();
        let pick =
            |i: usize| members[if members.len() > SAMPLE { rng.usize(..members.len()) } else { i }];
        let sample = (0..members.len().min(SAMPLE)).map(pick);
        if let Some(column) = self.best(sample, |column| -self.losses[column]) {
            self.remove(column);
        }
    }

    fn weigh_bare_rows(&mut self) {
        for index in 0..self.bare.members.len() {
            let row = self.bare.members[index];
            self.weights[row as usize] += 1;
            self.change_gains(row, 1);
            self.change_losses(row, 1);
        }
    }

    /// The cheapest cover that it meets, from the one that it holds.
    fn descend(&mut self, target: u128, patience: usize, control: &Control) -> Vec<u32> {
        let mut best = self.chosen.members.clone();
        let mut cost = self.cost;
        let mut gained = 0;
        while cost > target && self.step < gained + patience {
            while self.cost >= cost {
                self.drop_one();
            }
            if self.bare.members.is_empty() {
                best.clone_from(&self.chosen.members);
                cost = self.cost;
                gained = self.step;
                continue;
            }
            if self.step.is_multiple_of(64) && control.stopped() {
                break;
            }
            self.weigh_bare_rows();
            self.step += 1;
            self.serve_a_bare_row();
        }
        best
    }
}

/// The weights of the rows, which one search hands on to the next.
#[derive(Default)]
pub(super) struct Weights {
    rows: Vec<i64>,
    /// The entries that have been read, as a measure of work.
    pub work: u64,
}

impl Weights {
    /// As [`improve`], on an instance that begins with the rows of the last.
    pub fn improve(
        &mut self,
        instance: &Instance,
        start: &[u32],
        target: u128,
        patience: usize,
        control: &Control,
    ) -> Vec<u32> {
        // Old weights fade, so that new rows soon count as much.
        self.rows.iter_mut().for_each(|weight| *weight = *weight / 2 + 1);
        self.rows.resize(instance.rows.len(), 1);
        let mut search = Search::new(instance, &mut self.rows);
        start.iter().for_each(|&column| search.add(column));
        while !search.bare.members.is_empty() {
            search.serve_a_bare_row();
        }
        let best = search.descend(target, patience, control);
        self.work += search.work;
        greedy::prune(instance, best)
    }
}

/// A cheap cover, found from the columns `start`, which need not be one. The search ends at the
/// cost `target`, after `patience` steps without a gain, or when it is stopped.
pub(super) fn improve(
    instance: &Instance,
    start: &[u32],
    target: u128,
    patience: usize,
    control: &Control,
) -> Vec<u32> {
    Weights::default().improve(instance, start, target, patience, control)
}
