//! The best plan among a few columns, by exact prices and then an integer program of limited size.

use super::cells::Cells;
use super::coverage::Coverage;
use super::knapsack::{Knapsack, Limit};
use super::line::{Line, Run, TOLERANCE};
use super::prices::{Pricer, Prices};
use crate::control::Control;
use crate::cover::Lists;
use crate::cover::highs::Program;
use crate::cover::scale::Scale;
use std::collections::BTreeMap;

/// No proof is tried on columns with more runs than this.
pub(crate) const RUNS: usize = 400_000;
/// Exact prices are searched for so many steps at a time, and as long as that rules out columns.
const STEPS: usize = 500;
/// With fewer runs than this, the integer program is quicker.
const FEW_RUNS: usize = 100;
/// The most entries in an integer program, and the most nodes in its search.
const ENTRIES: usize = 150_000;
const NODES: i32 = 500;
/// HiGHS sees weights that add up to this, and proves its optimum to within `GAP` of them.
const TOTAL: f64 = 1e6;
const GAP: f64 = 1e-4;
/// HiGHS works to absolute tolerances, so it is given costs of at most this many bits.
const COST_BITS: u32 = 30;

/// A search for a plan among `columns`, from the columns `start`.
pub(crate) struct Prover<'a> {
    pub line: &'a Line,
    pub columns: &'a [&'a [Run]],
    pub start: &'a [u32],
    pub control: &'a Control,
}

/// What HiGHS found: a plan, which is yet to be checked, and a bound on all.
pub(crate) struct Found<T> {
    pub columns: Vec<u32>,
    pub bound: T,
}

/// An integer program without an objective: a binary for each column, and then a variable for each
/// class of cells that the same columns cover.
struct Model {
    program: Program,
    /// For each class, its weight in units of `unit`.
    weights: Vec<f64>,
    unit: f64,
}

/// What prices on exact cells leave of some columns.
pub(crate) struct Narrowed {
    /// Those that a plan within the limit and of the goal's weight might use.
    pub kept: Vec<u32>,
    /// A bound on such plans.
    pub bound: i64,
    /// The prices that were found for all the columns.
    pub prices: Option<Prices>,
}

/// Rules out columns for a plan within `limit` and of the weight `goal`, from `known` prices on.
pub(crate) fn narrow(
    line: &Line,
    columns: &[&[Run]],
    limit: Limit,
    goal: i64,
    known: &Prices,
    control: &Control,
) -> Narrowed {
    let mut kept: Vec<u32> = (0..columns.len() as u32).collect();
    let mut bound = i64::MAX;
    let mut found: Vec<Prices> = Vec::new();
    while !control.stopped() {
        let columns: Vec<&[Run]> = kept.iter().map(|&column| columns[column as usize]).collect();
        if columns.iter().map(|column| column.len()).sum::<usize>() < FEW_RUNS {
            break;
        }
        let costs: Vec<u128> = kept.iter().map(|&column| limit.cost(column)).collect();
        let limit = Limit { costs: Some(&costs), ..limit };
        let pricer = Pricer { line, columns: &columns, limit, enough: goal, steps: STEPS, control };
        let cells = Cells::exact(line, &columns);
        let prices = pricer.search_on(cells, Some(found.last().unwrap_or(known))).prices;
        let profits = control.map(&columns, 256, |column| prices.profit(column));
        let knapsack = Knapsack::new(&profits, limit);
        bound = bound.min(prices.surplus.saturating_add(knapsack.profit));
        let contenders = knapsack.contenders(goal - prices.surplus);
        kept = contenders.iter().map(|&index| kept[index as usize]).collect();
        found.push(prices);
        if 10 * kept.len() > 8 * columns.len() {
            break;
        }
    }
    Narrowed { kept, bound, prices: found.into_iter().next() }
}

impl Model {
    fn limit_count(&mut self, size: usize) {
        let columns = self.program.costs.len() - self.weights.len();
        self.program.rows.push(0..columns as u32);
        self.program.coefficients.extend(std::iter::repeat_n(-1.0, columns));
        self.program.lower.push(-(size as f64));
    }
}

impl Prover<'_> {
    /// The weight of each class of cells, by its columns and its need. `None` if they are too many.
    fn classes(&self) -> Option<BTreeMap<(Vec<u32>, u32), i64>> {
        let cells = Cells::exact(self.line, self.columns);
        let coverage = Coverage::new(cells, self.columns, self.control);
        if coverage.entries() > 20 * ENTRIES {
            return None;
        }
        let rows = coverage.rows();
        let mut classes = BTreeMap::new();
        for (cell, &need) in coverage.cells.needs.iter().enumerate() {
            let row = rows.get(cell);
            if row.len() >= need as usize {
                *classes.entry((row.to_vec(), need)).or_default() += coverage.cells.weight(cell);
            }
        }
        let entries: usize = classes.keys().map(|(row, _)| row.len()).sum();
        (entries <= ENTRIES).then_some(classes)
    }

    fn model(&self) -> Option<Model> {
        let count = self.columns.len();
        let unit = self.line.length() as f64 / TOTAL;
        let mut values = vec![0.0; count];
        for &column in self.start {
            values[column as usize] = 1.0;
        }
        let mut program = Program {
            costs: vec![0.0; count],
            binary: vec![true; count],
            rows: Lists::new(),
            coefficients: Vec::new(),
            lower: Vec::new(),
            start: None,
            gap: GAP,
            node_limit: Some(NODES),
        };
        let mut weights = Vec::new();
        for ((row, need), weight) in self.classes()? {
            let covering: f64 = row.iter().map(|&column| values[column as usize]).sum();
            values.push(f64::from(covering >= need.into()));
            program.coefficients.extend(row.iter().map(|_| 1.0));
            program.coefficients.push(-f64::from(need));
            program.rows.push(row.into_iter().chain([program.costs.len() as u32]));
            program.lower.push(0.0);
            program.costs.push(0.0);
            program.binary.push(need > 1);
            weights.push(weight as f64 / unit);
        }
        program.start = Some(values);
        Some(Model { program, weights, unit })
    }

    fn chosen(&self, values: &[f64]) -> Vec<u32> {
        (0..self.columns.len() as u32).filter(|&column| values[column as usize] > 0.5).collect()
    }

    /// The `size` columns that cover most, and a weight that no such columns exceed.
    pub fn most(&self, size: usize) -> Option<Found<i64>> {
        if self.columns.len() <= size {
            let columns = (0..self.columns.len() as u32).collect();
            return Some(Found { columns, bound: self.line.covered(self.columns) });
        }
        let mut model = self.model()?;
        model.limit_count(size);
        let Model { mut program, weights, unit } = model;
        for (cost, weight) in program.costs[self.columns.len()..].iter_mut().zip(weights) {
            *cost = -weight;
        }
        let outcome = program.solve(self.control)?;
        let columns = self.chosen(&outcome.values);
        let runs: Vec<&[Run]> = columns.iter().map(|&c| self.columns[c as usize]).collect();
        let weight = self.line.covered(&runs);
        let bound = ((GAP - outcome.bound) * unit).ceil() as i64;
        let met = outcome.optimal && bound <= weight + TOLERANCE;
        // A bound below a plan's own weight would be a failure of HiGHS.
        (met || bound >= weight)
            .then_some(Found { columns, bound: if met { weight } else { bound } })
    }

    /// The cheapest columns, `size` at most, that cover `goal` as the start does, and a cost that no
    /// such columns are below.
    pub fn cheapest(&self, goal: i64, size: usize, costs: &[u128]) -> Option<Found<u128>> {
        let mut model = self.model()?;
        if size < self.columns.len() {
            model.limit_count(size);
        }
        let Model { mut program, weights, unit } = model;
        program.rows.push(self.columns.len() as u32..program.costs.len() as u32);
        program.coefficients.extend(weights);
        program.lower.push(goal as f64 / unit - GAP);
        let most = self.start.iter().map(|&column| costs[column as usize]).sum();
        let scale = Scale::new(costs, most);
        let step = (scale.costs.iter().max()? >> COST_BITS).next_power_of_two() as f64;
        for (cost, &scaled) in program.costs.iter_mut().zip(&scale.costs) {
            *cost = scaled as f64 / step;
        }
        program.gap = 0.0;
        let outcome = program.solve(self.control)?;
        let rounding = 1e-11 * outcome.bound.abs() + 1e-6;
        let bound = scale.restore(((outcome.bound - rounding) * step).ceil() as u128);
        Some(Found { columns: self.chosen(&outcome.values), bound: bound.min(most) })
    }
}
