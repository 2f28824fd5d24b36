//! Set cover, without geometry: choose columns of least cost so that every row has enough of them.

mod bits;
mod branching;
pub(crate) mod budget;
mod decision;
mod frontier;
mod greedy;
mod hard_rows;
mod highs;
mod instance;
mod linear;
mod local_search;
mod pool;
mod pool_search;
mod prices;
mod program;
mod ranking;
mod reduce;
mod relaxation;
mod scale;
mod smoothing;
mod split;
#[cfg(test)]
mod tests;
mod weighting;

use crate::control::Control;
pub(crate) use hard_rows::hard_rows;
use instance::Core;
pub(crate) use instance::{Instance, Lists};
pub(crate) use pool::Pool;
pub(crate) use pool_search::{Finding, PoolSearch};
use weighting::improve;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Method {
    Exact,
    /// Exact on thin components, and local search on those that need the integer program.
    Thin,
    Greedy,
    /// Local search until `cost ≤ (1 + epsilon) · bound`, counting what is `settled` elsewhere.
    LocalSearch {
        epsilon: f64,
        settled: Score,
    },
}

/// What a cover costs, and a proved lower bound for any cover.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Score {
    pub cost: u128,
    pub bound: u128,
}

impl Score {
    pub fn within(self, epsilon: f64) -> bool {
        self.cost == self.bound || self.cost as f64 <= (1.0 + epsilon) * self.bound as f64
    }
}

impl std::iter::Sum for Score {
    fn sum<I: Iterator<Item = Self>>(scores: I) -> Self {
        let add = |a: Self, b: Self| Self { cost: a.cost + b.cost, bound: a.bound + b.bound };
        scores.fold(Self::default(), add)
    }
}

/// Some chosen columns, and the rows that prove their bound. No column meets the proofs of two
/// parts, so the bounds add up.
#[derive(Debug)]
pub(crate) struct Part {
    pub columns: Vec<u32>,
    pub proof: Vec<u32>,
    pub score: Score,
    /// The largest swap that local search tried.
    pub swap_size: usize,
}

/// A cover of one connected instance.
#[derive(Clone)]
struct Cover {
    columns: Vec<u32>,
    bound: u128,
    swap_size: usize,
}

impl Cover {
    fn score(&self, instance: &Instance) -> Score {
        Score { cost: instance.total(&self.columns), bound: self.bound }
    }
}

fn start(instance: &Instance) -> Cover {
    Cover { columns: greedy::cover(instance), bound: greedy::bound(instance), swap_size: 0 }
}

/// Local search gives up after this many steps without a gain, for each chosen column.
const PATIENCE: usize = 50;

fn searched(instance: &Instance, cover: Cover, control: &Control) -> Cover {
    let patience = PATIENCE * cover.columns.len();
    Cover { columns: improve(instance, &cover.columns, cover.bound, patience, control), ..cover }
}

fn exact(instance: &Instance, method: Method, control: &Control) -> Cover {
    let cover = start(instance);
    if instance.total(&cover.columns) == cover.bound || control.stopped() {
        return cover;
    }
    match frontier::solve(instance, frontier::WIDTH, control) {
        Some(columns) => Cover { bound: instance.total(&columns), columns, swap_size: 0 },
        None if method == Method::Thin => searched(instance, cover, control),
        None => program::solve(instance, searched(instance, cover, control), control),
    }
}

/// A cost that no cover of `instance` is below, found without an integer program.
pub(crate) fn quick_bound(instance: &Instance, control: &Control) -> u128 {
    let linear = (!control.stopped()).then(|| program::linear_bound(instance, control));
    greedy::bound(instance).max(linear.unwrap_or(0))
}

/// Covers `instance`, in which every row has at least as many columns as it needs. When stopped,
/// the result has a weaker bound, or is empty if the stop came during the reductions.
pub(crate) fn solve(instance: &Instance, method: Method, control: &Control) -> Vec<Part> {
    let Some(reduced) = reduce::reduce(instance, control) else { return Vec::new() };
    let forced = reduced.forced.iter().map(|&(row, column)| {
        let cost = instance.total(&[column]);
        Part {
            columns: vec![column],
            proof: vec![row],
            score: Score { cost, bound: cost },
            swap_size: 0,
        }
    });
    let mut parts: Vec<Part> = forced.collect();
    let components: Vec<&Instance> = reduced.components.iter().map(|c| &c.instance).collect();
    let piece = if components.iter().any(|c| c.rows.len() > 100) { 1 } else { 64 };
    let covers = match method {
        Method::Exact | Method::Thin => {
            control.map(&components, piece, |c| exact(c, method, control))
        }
        Method::Greedy => control.map(&components, piece, |c| start(c)),
        Method::LocalSearch { epsilon, settled } => {
            let rest = parts.iter().map(|part| part.score).chain([settled]).sum();
            local_search::solve(&components, epsilon, rest, control)
        }
    };
    for (component, cover) in reduced.components.into_iter().zip(covers) {
        parts.push(Part {
            score: cover.score(&component.instance),
            columns: cover.columns.iter().map(|&c| component.columns[c as usize]).collect(),
            proof: component.rows,
            swap_size: cover.swap_size,
        });
    }
    if instance.is_multiple() {
        // A row that needs several columns is shared by their parts, so only the whole is a proof.
        let score = parts.iter().map(|part| part.score).sum();
        let columns = parts.into_iter().flat_map(|part| part.columns).collect();
        let proof = (0..instance.rows.len() as u32).collect();
        return vec![Part { columns, proof, score, swap_size: 0 }];
    }
    parts
}
