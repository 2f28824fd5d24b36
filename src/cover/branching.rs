//! Whether some cover costs at most a given amount: branch and bound on the linear relaxation.
//!
//! A node is split on a set of columns: either a cover takes one of them, which is one more row, or it
//! takes none. Every bound, and every column that is ruled out, rests on [`Prices`].

use super::linear::{Basis, Linear};
use super::prices::Prices;
use super::{Core, Instance, Lists, split};
use crate::control::Control;
use std::sync::Arc;

/// So many nodes are taken at a time, however many threads there are.
const BATCH: usize = 8;

pub(super) enum Verdict {
    Cover(Vec<u32>),
    NoCover,
    /// The work that was allowed is done, or the job is stopped.
    Open,
    /// Doubles cannot tell the costs apart.
    Undecidable,
}

#[derive(Clone)]
struct Node {
    /// The columns that may still be taken, in order.
    open: Vec<u32>,
    /// Further rows, each in order.
    splits: Vec<Arc<[u32]>>,
    basis: Basis,
}

pub(super) struct Branching {
    pub most: u128,
    stack: Vec<Node>,
    pub work: u64,
}

/// The work on one node.
struct Visit<'a> {
    root: &'a Instance,
    most: u128,
    control: &'a Control,
    work: u64,
}

impl Node {
    /// Its rows, on its open and its basic columns, and which of these are open. The places of the
    /// core are columns of `root`.
    fn core(&self, root: &Instance) -> (Core, Vec<bool>) {
        let mut places = [&self.open[..], &self.basis.places].concat();
        places.sort();
        places.dedup();
        let mut splits = Lists::new();
        self.splits.iter().for_each(|split| splits.push(split.iter().copied()));
        let splits_of = splits.transpose(root.costs.len());
        let mut columns = Lists::new();
        for &place in &places {
            let further = splits_of.get(place).iter().map(|split| split + root.rows.len() as u32);
            columns.push(root.columns.get(place).iter().copied().chain(further));
        }
        let mut needs = root.needs.clone();
        needs.resize(needs.len() + self.splits.len(), 1);
        let costs = places.iter().map(|&place| root.costs[place as usize]).collect();
        let rows = columns.transpose(needs.len());
        let open = places.iter().map(|place| self.open.binary_search(place).is_ok()).collect();
        (Core { instance: Instance { rows, columns, costs, needs }, places }, open)
    }

    /// The child without `set`, and the child with it.
    fn split(mut self, set: Vec<u32>) -> Vec<Self> {
        let mut without = self.clone();
        without.open.retain(|column| set.binary_search(column).is_err());
        self.splits.push(set.into());
        vec![without, self]
    }
}

impl Visit<'_> {
    /// What a relaxation shows that has no fractions to split.
    fn whole(&self, core: &Core, linear: &Linear) -> Verdict {
        let taken = linear.fractions().into_iter().filter(|(_, fraction)| *fraction > 0.5);
        let columns: Vec<u32> = taken.map(|(column, _)| core.places[column as usize]).collect();
        if self.root.is_cover(&columns) && self.root.total(&columns) <= self.most {
            Verdict::Cover(columns)
        } else {
            Verdict::Undecidable
        }
    }

    /// The children of `node`, or what it shows of the whole search.
    fn expand(&mut self, node: &Node) -> Result<Vec<Node>, Verdict> {
        let (core, open) = node.core(self.root);
        let instance = &core.instance;
        let is_open = |column: u32| open[column as usize];
        if !instance.has_cover_among(is_open) {
            return Ok(Vec::new());
        }
        let mut linear = Linear::new(&core, &node.basis, is_open);
        let mut is_solved = linear.solve(self.most as f64 * (1.0 + 1e-6), self.control);
        let mut prices = Prices::of(instance, &linear.prices(), is_open);
        if !is_solved && prices.bound() <= self.most {
            is_solved = linear.solve(f64::INFINITY, self.control);
            prices = Prices::of(instance, &linear.prices(), is_open);
        }
        self.work += linear.work();
        if prices.bound() > self.most {
            return Ok(Vec::new());
        }
        let Some(set) = split::promising(instance, &linear).filter(|_| is_solved) else {
            return Err(self.whole(&core, &linear));
        };
        let admitted = |&column: &u32| is_open(column) && prices.admits(column, self.most);
        let admitted: Vec<u32> = instance.columns.indices().filter(admitted).collect();
        let open = core.places_of(&admitted);
        let solved = Node { open, splits: node.splits.clone(), basis: linear.basis() };
        Ok(solved.split(core.places_of(&set)))
    }
}

impl Branching {
    /// Looks for a cover of `root` that costs at `most` so much.
    pub fn new(root: &Instance, most: u128) -> Self {
        let open = root.columns.indices().collect();
        let node = Node { open, splits: Vec::new(), basis: Basis::default() };
        Self { most, stack: vec![node], work: 0 }
    }

    /// Goes on with the same `root`, depth first, until it has done `work` more.
    pub fn run(&mut self, root: &Instance, work: u64, control: &Control) -> Verdict {
        let end = self.work.saturating_add(work);
        while !self.stack.is_empty() {
            if self.work >= end {
                return Verdict::Open;
            }
            let first = self.stack.len().saturating_sub(BATCH);
            let visits = control.map(&self.stack[first..], 1, |node| {
                let mut visit = Visit { root, most: self.most, control, work: 0 };
                (visit.expand(node), visit.work)
            });
            if control.stopped() {
                return Verdict::Open;
            }
            self.stack.truncate(first);
            self.work += visits.iter().map(|(_, work)| work).sum::<u64>();
            for (outcome, _) in visits {
                match outcome {
                    Ok(children) => self.stack.extend(children),
                    Err(verdict) => return verdict,
                }
            }
        }
        Verdict::NoCover
    }
}
