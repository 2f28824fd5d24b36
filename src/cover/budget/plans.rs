//! Good plans, without a proof: searched on a sample of the line, and finished on all of it.

use super::cells::Cells;
use super::coverage::Coverage;
use super::line::{Line, Run};
use super::plan::Plan;
use super::swaps::{Cooling, Economy, Swaps};
use crate::control::Control;
use fastrand::Rng;

/// A sample has this many cells for each chosen column, and this many in what a plan leaves.
const CELLS_EACH: usize = 600;
const CELLS_LEFT: f64 = 1000.0;
const LEAST_CELLS: usize = 4096;
/// The rows of a sample hold at most this many entries, or so many for each chosen column.
const ENTRIES: usize = 8_000_000;
const ENTRIES_EACH: usize = 200_000;
const MOST_ENTRIES: usize = 60_000_000;
const MOST_CELLS: usize = 4_000_000;
/// For one unit of effort, the sweeps of a search, and its work for each chosen column.
const SWEEPS: usize = 20;
const WORK_EACH: usize = 3_000_000;
/// No search works for more columns than this, and none for fewer than `FEW`.
const MANY: usize = 200;
const FEW: usize = 10;
/// So many replacements for each chosen column are compared on a finer sample.
const RUNNERS_UP: usize = 8;

/// A search among some columns.
pub(crate) struct Planner<'a> {
    pub line: &'a Line,
    pub columns: &'a [&'a [Run]],
    /// How long it may take. With 0 it is greedy.
    pub effort: usize,
    pub seed: u64,
    pub control: &'a Control,
}

fn pick<'a>(columns: &[&'a [Run]], chosen: &[u32]) -> Vec<&'a [Run]> {
    chosen.iter().map(|&column| columns[column as usize]).collect()
}

/// Drops the column that is missed least, while that leaves the weight `least`. Returns each, with
/// the exact weight that it left.
pub(crate) fn dwindle(
    line: &Line,
    columns: &[&[Run]],
    least: i64,
    control: &Control,
) -> Vec<(u32, i64)> {
    let coverage = Coverage::new(Cells::exact(line, columns), columns, control);
    let all: Vec<u32> = (0..columns.len() as u32).collect();
    Plan::new(&coverage, &all).shrink_to(0, least)
}

impl Planner<'_> {
    /// `columns` on `wanted` cells, or as many as the rows for a plan of `size` have room for.
    fn sample(&self, columns: &[&[Run]], size: usize, wanted: usize) -> Coverage {
        let lengths = columns.iter().copied().flatten().map(|[from, to]| (to - from) as f64);
        let depth = lengths.sum::<f64>() / self.line.length() as f64;
        let entries = ENTRIES_EACH.saturating_mul(size).clamp(ENTRIES, MOST_ENTRIES);
        let room = ((entries as f64 / depth) as usize).clamp(LEAST_CELLS / 4, MOST_CELLS);
        Coverage::new(Cells::new(self.line, columns, wanted.min(room), &[]), columns, self.control)
    }

    /// How many cells tell plans of `size` columns apart, if they cover about `weight`.
    fn cells_for(&self, size: usize, weight: i64) -> usize {
        let left = 1.0 - weight as f64 / self.line.length() as f64;
        (CELLS_EACH * size).max(LEAST_CELLS).max((CELLS_LEFT / left.max(1e-3)) as usize)
    }

    fn work(&self, size: usize) -> usize {
        self.effort * WORK_EACH * size.clamp(FEW, MANY)
    }

    /// At most `size` columns that cover much, found from `start`. A weight of `enough` will do.
    pub fn most(&self, start: &[u32], size: usize, enough: i64) -> Vec<u32> {
        let rng = &mut Rng::with_seed(self.seed);
        let weight = self.line.covered(&pick(self.columns, start));
        let coverage = self.sample(self.columns, size, self.cells_for(size, weight));
        let mut plan = Plan::new(&coverage, start);
        plan.shrink_to(size, 0);
        let mut swaps = Swaps::new(plan);
        swaps.grow_to(size, rng);
        let cooling = Cooling {
            temperatures: [0.04, 0.003],
            sweeps: (self.effort * SWEEPS).min(self.columns.len()),
            work: self.work(size),
        };
        let exact = coverage.cells.exact;
        swaps.anneal(cooling, if exact { enough } else { self.line.length() }, rng, self.control);
        let mut chosen = swaps.plan.columns.clone();
        if !exact && !self.control.stopped() {
            let mut finalists = swaps.with_runners_up(RUNNERS_UP);
            finalists.extend(start);
            finalists.sort_unstable();
            finalists.dedup();
            drop(swaps);
            chosen = self.polish(&finalists, &chosen, rng);
        }
        self.top_up(chosen, size, enough, None)
    }

    /// Improves `chosen` among a few sorted `finalists`, which leave room for a far finer sample.
    fn polish(&self, finalists: &[u32], chosen: &[u32], rng: &mut Rng) -> Vec<u32> {
        let coverage = self.sample(&pick(self.columns, finalists), chosen.len(), MOST_CELLS);
        let rank = |column: &u32| finalists.partition_point(|other| other < column) as u32;
        let start: Vec<u32> = chosen.iter().map(rank).collect();
        let mut swaps = Swaps::new(Plan::new(&coverage, &start));
        let cooling = Cooling { temperatures: [0.002, 0.0001], sweeps: 4, work: usize::MAX };
        swaps.anneal(cooling, self.line.length(), rng, self.control);
        swaps.plan.columns.iter().map(|&rank| finalists[rank as usize]).collect()
    }

    /// Cheap columns that cover `goal`, found from `start`. If that has at most `size` columns and
    /// covers `goal`, it gets no more than `size` on a sample. They fall short only if all columns do.
    pub fn cheapest(&self, start: &[u32], goal: i64, size: usize, costs: &[u128]) -> Vec<u32> {
        let guess = start.len().max(FEW);
        let coverage = self.sample(self.columns, guess, 4 * self.cells_for(guess, goal));
        let mut swaps = Swaps::new(Plan::new(&coverage, start));
        let steps = (self.effort * SWEEPS).min(self.columns.len()) * guess;
        let economy = Economy { goal, size, steps, work: self.work(guess) };
        swaps.economise(economy, costs, &mut Rng::with_seed(self.seed), self.control);
        self.top_up(swaps.plan.columns, usize::MAX, goal, Some(costs))
    }

    /// Adds columns for what a sample missed, until there are `size` or they cover `goal`.
    fn top_up(
        &self,
        mut chosen: Vec<u32>,
        size: usize,
        goal: i64,
        costs: Option<&[u128]>,
    ) -> Vec<u32> {
        if chosen.len() >= size {
            return chosen;
        }
        let mut gaps = self.line.gaps(&pick(self.columns, &chosen));
        let mut others: Vec<u32> = (0..self.columns.len() as u32).collect();
        others.retain(|column| !chosen.contains(column));
        while chosen.len() < size {
            let lacking = goal - (self.line.length() - gaps.weight());
            if lacking <= 0 {
                break;
            }
            let worth = |&column: &u32| {
                let cost = costs.map_or(1.0, |costs| (costs[column as usize] as f64).max(1e-9));
                (gaps.promise(self.columns[column as usize]).min(lacking) as f64 / cost, column)
            };
            let mut offers = self.control.map(&others, 256, worth);
            offers.retain(|(worth, _)| *worth > 0.0);
            let Some(&(_, best)) = offers.iter().max_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            // Gaps only shrink, so a column that adds nothing now never will.
            others = offers.iter().map(|offer| offer.1).filter(|&column| column != best).collect();
            gaps.relieve(&[self.columns[best as usize]]);
            chosen.push(best);
        }
        chosen
    }
}
