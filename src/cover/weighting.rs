//! Local search with row weights, after Gao, Yao, Weise and Li (2015).
//!
//! It always holds columns that cost less than the best cover. Each step serves a random bare row
//! with its best column, and drops the columns that are missed least. Rows that stay bare gain
//! weight, which leads out of local optima. The seed is fixed, so results repeat.

use super::{Instance, greedy};
use crate::control::Control;
use fastrand::Rng;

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
    weights: Vec<i64>,
    /// For each column, the weight that it would gain or, if it is chosen, lose.
    scores: Vec<i64>,
    /// The step at which each column last came or went.
    ages: Vec<usize>,
    /// The inverse of each cost.
    worths: Vec<f64>,
    cost: u128,
    step: usize,
    rng: Rng,
}

impl<'a> Search<'a> {
    fn new(instance: &'a Instance) -> Self {
        let (rows, columns) = (instance.rows.len(), instance.costs.len());
        let mut bare = Bag::new(rows);
        instance.rows.indices().for_each(|row| bare.insert(row));
        Self {
            instance,
            chosen: Bag::new(columns),
            bare,
            spare: instance.needs.iter().map(|&need| -(need as i32)).collect(),
            weights: vec![1; rows],
            scores: instance
                .columns
                .indices()
                .map(|c| instance.columns.get(c).len() as i64)
                .collect(),
            ages: vec![0; columns],
            worths: instance.costs.iter().map(|&cost| (cost as f64).max(1e-9).recip()).collect(),
            cost: 0,
            step: 1,
            rng: Rng::with_seed(1),
        }
    }

    /// Adds `change` to the score of each column of `row` that is `chosen` or is not, but `except`.
    fn credit(&mut self, row: u32, chosen: bool, except: u32, change: i64) {
        for &column in self.instance.rows.get(row) {
            let counts = self.chosen.has(column) == chosen && column != except;
            self.scores[column as usize] += i64::from(counts) * change;
        }
    }

    fn add(&mut self, column: u32) {
        self.chosen.insert(column);
        self.cost += self.instance.costs[column as usize];
        self.ages[column as usize] = self.step;
        for &row in self.instance.columns.get(column) {
            self.spare[row as usize] += 1;
            let spare = self.spare[row as usize];
            if spare == 0 {
                self.bare.remove(row);
            }
            if spare == 0 || spare == 1 {
                self.credit(row, spare == 1, column, -self.weights[row as usize]);
            }
        }
    }

    fn remove(&mut self, column: u32) {
        self.chosen.remove(column);
        self.cost -= self.instance.costs[column as usize];
        self.ages[column as usize] = self.step;
        for &row in self.instance.columns.get(column) {
            self.spare[row as usize] -= 1;
            let spare = self.spare[row as usize];
            if spare == -1 {
                self.bare.insert(row);
            }
            if spare == -1 || spare == 0 {
                self.credit(row, spare == 0, column, self.weights[row as usize]);
            }
        }
    }

    /// The column of `columns` with the most score for its cost, times `sign`, and of those the
    /// oldest. One that came or went in the last step is taken only if there is no other.
    fn best(&self, columns: impl Iterator<Item = u32>, sign: f64) -> Option<u32> {
        let rank = |column: u32| {
            let (age, i) = (self.ages[column as usize], column as usize);
            (
                (
                    age + 1 < self.step,
                    sign * self.scores[i] as f64 * self.worths[i],
                    usize::MAX - age,
                ),
                column,
            )
        };
        columns
            .map(rank)
            .reduce(|best, next| if next.0 > best.0 { next } else { best })
            .map(|best| best.1)
    }

    fn serve_a_bare_row(&mut self) {
        let Some(&row) = self.rng.choice(&self.bare.members) else { return };
        let free = self.instance.rows.get(row).iter().copied().filter(|&c| !self.chosen.has(c));
        self.best(free, 1.0).into_iter().for_each(|column| self.add(column));
    }

    fn drop_one(&mut self) {
        let (members, mut rng) = (&self.chosen.members, self.rng.fork());
        let pick =
            |i: usize| members[if members.len() > SAMPLE { rng.usize(..members.len()) } else { i }];
        let least = self.best((0..members.len().min(SAMPLE)).map(pick), -1.0);
        least.into_iter().for_each(|column| self.remove(column));
    }

    fn weigh_bare_rows(&mut self) {
        for index in 0..self.bare.members.len() {
            let row = self.bare.members[index];
            self.weights[row as usize] += 1;
            self.instance
                .rows
                .get(row)
                .iter()
                .for_each(|&column| self.scores[column as usize] += 1);
        }
    }
}

/// A cheap cover, found from the columns `start`, which need not be one. The search ends at the
/// cost `target`, after `patience` steps without a gain, or when it is stopped.
pub(crate) fn improve(
    instance: &Instance,
    start: &[u32],
    target: u128,
    patience: usize,
    control: &Control,
) -> Vec<u32> {
    let mut search = Search::new(instance);
    start.iter().for_each(|&column| search.add(column));
    while !search.bare.members.is_empty() {
        search.serve_a_bare_row();
    }
    let (mut best, mut cost, mut gained) = (search.chosen.members.clone(), search.cost, 0);
    while cost > target && search.step < gained + patience {
        while search.cost >= cost {
            search.drop_one();
        }
        if search.bare.members.is_empty() {
            (best, cost, gained) = (search.chosen.members.clone(), search.cost, search.step);
            continue;
        }
        if search.step.is_multiple_of(64) && control.stopped() {
            break;
        }
        search.weigh_bare_rows();
        search.step += 1;
        search.serve_a_bare_row();
    }
    greedy::prune(instance, best)
}
