//! Lagrangian bounds.
//!
//! Give the line any prices, and call their sum over a column its profit. What is covered pays its
//! price to as many chosen columns as it needs. So no plan covers more than the surplus of weight
//! over those payments, plus the most profit that its limit allows.

use super::cells::Cells;
use super::coverage::Coverage;
use super::knapsack::{Knapsack, Limit};
use super::line::{Line, Run};
use crate::control::Control;

/// Prices change along the line about once for so many runs of the columns, within these limits.
const RUNS_EACH: usize = 8;
const LEAST_CELLS: usize = 16_384;
const MOST_CELLS: usize = 65_536;
/// A step of the search moves prices by at most this share, at first and from known prices.
const STRIDE: f32 = 0.2;
const KNOWN_STRIDE: f32 = 0.05;
/// After so many steps without a gain, the stride is shortened.
const FAILURES: usize = 10;

pub(crate) struct Prices {
    cells: Cells,
    /// For each cell, the share of its weight that it pays in all.
    shares: Vec<f32>,
    /// For each cell, the sum of the prices before it, and its price for one unit.
    sums: Vec<[f64; 2]>,
    pub surplus: i64,
}

impl Prices {
    fn new(cells: Cells, shares: Vec<f32>) -> Self {
        let mut sums = Vec::with_capacity(cells.len());
        let mut before = 0;
        let mut surplus = 0;
        for (cell, (&share, &need)) in shares.iter().zip(&cells.needs).enumerate() {
            let weight = cells.weight(cell);
            let price = (weight as f64 * f64::from(share)) as i64 / i64::from(need);
            sums.push([before as f64, price as f64 / weight as f64]);
            before += price;
            surplus += weight - price * i64::from(need);
        }
        Self { cells, shares, sums, surplus }
    }

    /// Everything pays its whole weight.
    pub fn full(line: &Line) -> Self {
        let cells = Cells::exact(line, &[]);
        let shares = vec![1.0; cells.len()];
        Self::new(cells, shares)
    }

    #[inline]
    fn before(&self, at: i64) -> f64 {
        let cell = self.cells.holding(at);
        let [before, rate] = self.sums[cell];
        before + rate * (at - self.cells.cuts[cell]) as f64
    }

    /// The profit of any column, rounded up.
    pub fn profit(&self, column: &[Run]) -> i64 {
        let sum: f64 = column.iter().map(|&[from, to]| self.before(to) - self.before(from)).sum();
        // On a line of 2⁴⁴ units, doubles err by less than this for each run.
        (sum + column.len() as f64 / 32.0).ceil() as i64
    }
}

/// A search for prices that bound the plans among some columns.
pub(crate) struct Pricer<'a> {
    pub line: &'a Line,
    pub columns: &'a [&'a [Run]],
    pub limit: Limit<'a>,
    /// A bound below this will do.
    pub enough: i64,
    pub steps: usize,
    pub control: &'a Control,
}

/// The best prices of a search, and how often it chose each column of late.
pub(crate) struct Priced {
    pub prices: Prices,
    pub usage: Vec<f32>,
}

/// The shares that a step tries, and what it has learnt of the steps before.
struct Volume<'a> {
    coverage: &'a Coverage,
    /// For each cell, its weight and the inverse of its need.
    cells: Vec<[f32; 2]>,
    /// How the number of chosen columns changes at each cell.
    changes: Vec<f32>,
    /// How many columns have covered each cell of late.
    counts: Vec<f32>,
    trial: Vec<f32>,
    before: Vec<i64>,
}

impl<'a> Volume<'a> {
    fn new(coverage: &'a Coverage) -> Self {
        let count = coverage.cells.len();
        let cell =
            |i: usize| [coverage.cells.weight(i) as f32, 1.0 / coverage.cells.needs[i] as f32];
        Self {
            coverage,
            cells: (0..count).map(cell).collect(),
            changes: vec![0.0; count + 1],
            counts: vec![0.0; count],
            trial: vec![0.0; count],
            before: vec![0; count + 1],
        }
    }

    fn choose(&mut self, column: u32, share: f32) {
        for run in &self.coverage.columns[column as usize] {
            self.changes[run.start as usize] += share;
            self.changes[run.end as usize] -= share;
        }
    }

    /// Blends the chosen columns into the counts, and tries `shares` moved by `stride`: up where too
    /// few columns have been chosen, and down where too many have. Returns the surplus.
    fn step(&mut self, shares: &[f32], blend: f32, stride: f32) -> i64 {
        let mut depth = 0.0;
        for (count, change) in self.counts.iter_mut().zip(&mut self.changes) {
            depth += std::mem::take(change);
            *count += blend * (depth - *count);
        }
        let cells = self.cells.iter().zip(shares.iter().zip(&self.counts));
        for (trial, ([_, part], (share, count))) in self.trial.iter_mut().zip(cells) {
            *trial = (share + stride * (1.0 - count * part)).clamp(0.0, 1.0);
        }
        let mut total = 0;
        let mut surplus = 0.0;
        let cells = self.cells.iter().zip(&self.trial);
        for (before, ([weight, part], share)) in self.before[1..].iter_mut().zip(cells) {
            total += (weight * share * part) as i64;
            surplus += f64::from(weight * (1.0 - share));
            *before = total;
        }
        surplus as i64
    }
}

impl Pricer<'_> {
    /// Searches from `known` prices, on a sample that suits the columns. The best prices jump where
    /// the columns that they use end, so the first of those in `focus` are followed exactly.
    pub fn search(&self, known: Option<&Prices>, focus: &[&[Run]]) -> Priced {
        let runs: usize = self.columns.iter().map(|column| column.len()).sum();
        let count = (runs / RUNS_EACH).clamp(LEAST_CELLS, MOST_CELLS.max(32 * self.columns.len()));
        let mut ends = 0;
        let has_room = |column: &&&[Run]| {
            ends += 2 * column.len();
            ends <= count
        };
        let followed = focus.iter().take_while(has_room).count();
        self.search_on(Cells::new(self.line, self.columns, count, &focus[..followed]), known)
    }

    /// The volume algorithm (Barahona and Anbil, 2000): a subgradient method that steps from the
    /// best prices so far, along an average of recent directions.
    pub(super) fn search_on(&self, cells: Cells, known: Option<&Prices>) -> Priced {
        let start =
            |&spot: &i64| known.map_or(0.5, |known| known.shares[known.cells.holding(spot)]);
        let mut shares: Vec<f32> = cells.spots().iter().map(start).collect();
        let coverage = Coverage::new(cells, self.columns, self.control);
        let mut volume = Volume::new(&coverage);
        let mut usage = vec![0.0; self.columns.len()];
        let mut stride = if known.is_some() { KNOWN_STRIDE } else { STRIDE };
        let mut least = i64::MAX;
        let mut failures = 0;
        for step in 0..self.steps {
            if least < self.enough || self.control.stopped() {
                break;
            }
            let blend = (1.0 / step.max(1) as f32).max(0.03);
            let surplus = volume.step(&shares, blend, if step == 0 { 0.0 } else { stride });
            let profits: Vec<i64> =
                (0..usage.len()).map(|column| coverage.sum(column, &volume.before)).collect();
            let knapsack = Knapsack::new(&profits, self.limit);
            usage.iter_mut().for_each(|average| *average *= 1.0 - blend);
            for (column, share) in knapsack.taken() {
                usage[column as usize] += blend * share as f32;
                volume.choose(column, share as f32);
            }
            let bound = surplus.saturating_add(knapsack.profit);
            if bound < least {
                least = bound;
                std::mem::swap(&mut shares, &mut volume.trial);
                stride = (stride * 1.1).min(1.0);
                failures = 0;
            } else if failures < FAILURES {
                failures += 1;
            } else {
                stride *= 0.66;
                failures = 0;
            }
        }
        Priced { prices: Prices::new(coverage.cells, shares), usage }
    }
}
