//! A lower bound for a network, from the layers around its stations.
//!
//! On the way from some clusters of stations to the nearest other, the price of the cheapest chain rises
//! through every value up to that of the other. So every plan has a relay at which it passes a given
//! value. The candidates at which it does are a layer, and a row of a cover problem.

use super::flood::Chains;
use super::graph::{Graph, Price, steps_in};
use crate::cover::{self, Instance, Lists, Method};
use std::collections::{BTreeSet, HashMap};

/// The most layers that are taken around one cluster.
const LAYERS: usize = 64;
/// With more rows than this, the cover is only bounded by its linear program.
const EXACT_ROWS: usize = 100;

/// Candidates that lie in the same layers.
struct Class {
    rows: Vec<u32>,
    /// How many of those are first layers, whose candidates have a link to the cluster itself.
    clusters: usize,
}

pub(super) struct Layers<'a> {
    graph: Graph<'a>,
    rows: u32,
    /// For each mast, its index in `classes`.
    class_of: Vec<u32>,
    classes: Vec<Class>,
}

impl<'a> Layers<'a> {
    pub fn new(graph: Graph<'a>) -> Self {
        let class_of = vec![0; graph.masts.all.len()];
        Self { graph, rows: 0, class_of, classes: vec![Class { rows: Vec::new(), clusters: 0 }] }
    }

    fn add_row(&mut self, members: impl Iterator<Item = u32>, is_first: bool) {
        let mut moves: HashMap<u32, u32> = HashMap::new();
        for mast in members {
            let class = &mut self.class_of[mast as usize];
            *class = *moves.entry(*class).or_insert_with(|| {
                let old = &self.classes[*class as usize];
                let rows = [&old.rows[..], &[self.rows]].concat();
                self.classes.push(Class { rows, clusters: old.clusters + usize::from(is_first) });
                self.classes.len() as u32 - 1
            });
        }
        self.rows += 1;
    }

    /// Adds the layers of `chains` from some clusters, which reach no other for less than `nearest`.
    /// The first layer of several holds that of each, and says nothing more.
    pub fn add(&mut self, chains: &Chains, nearest: Price, is_one_cluster: bool) {
        let graph = self.graph;
        let reached: Vec<u32> = graph.candidates().filter(|&mast| chains.has(mast)).collect();
        let mut values: BTreeSet<Price> = BTreeSet::new();
        for &mast in &reached {
            values.insert(chains.price(mast).min(nearest));
        }
        let some = values.iter().enumerate().step_by(values.len() / LAYERS + 1);
        for (index, &value) in some.skip(usize::from(!is_one_cluster)) {
            let passes = |&mast: &u32| {
                chains.price(mast) - graph.price(mast) < value && value <= chains.price(mast)
            };
            self.add_row(reached.iter().copied().filter(passes), index == 0);
        }
    }

    /// The best candidate of each class that is in any layer, with that class.
    fn columns(&self) -> Vec<(u32, &Class)> {
        let mut best: Vec<Option<u32>> = vec![None; self.classes.len()];
        for mast in self.graph.candidates() {
            let known = &mut best[self.class_of[mast as usize] as usize];
            if known.is_none_or(|known| self.graph.is_better(mast, known)) {
                *known = Some(mast);
            }
        }
        best.into_iter().zip(&self.classes).skip(1).filter_map(|(m, c)| Some((m?, c))).collect()
    }

    /// At most `count` candidates that have links to many clusters, and some for every layer.
    pub fn hubs(&self, count: usize) -> Vec<u32> {
        let mut columns = self.columns();
        columns.sort_by_key(|(_, class)| std::cmp::Reverse((class.clusters, class.rows.len())));
        let share = (count / self.rows.max(1) as usize).max(1);
        let mut taken = vec![0; self.rows as usize];
        let mut hubs = Vec::new();
        for (mast, class) in columns {
            // Each hub counts for the layer that has the fewest so far.
            let neediest = class.rows.iter().min_by_key(|&&row| taken[row as usize]);
            if let Some(&row) = neediest.filter(|&&row| taken[row as usize] < share) {
                taken[row as usize] += 1;
                hubs.push(mast);
            }
        }
        hubs
    }

    /// Steps of cost that no network is below, and candidates that lie in all layers.
    pub fn bound(&self) -> (u128, Vec<u32>) {
        let columns = self.columns();
        let mut members = vec![Vec::new(); self.rows as usize];
        for (column, (_, class)) in (0..).zip(&columns) {
            for &row in &class.rows {
                members[row as usize].push(column);
            }
        }
        let mut rows = Lists::new();
        for row in members {
            rows.push(row);
        }
        let costs = columns.iter().map(|&(mast, _)| steps_in(self.graph.price(mast))).collect();
        let instance = Instance::new(rows, costs, vec![1; self.rows as usize]);
        if self.rows as usize > EXACT_ROWS {
            return (cover::quick_bound(&instance, self.graph.control), Vec::new());
        }
        let parts = cover::solve(&instance, Method::Exact, self.graph.control);
        let chosen = parts.iter().flat_map(|part| &part.columns);
        let cover = chosen.map(|&column| columns[column as usize].0).collect();
        (parts.iter().map(|part| part.score.bound).sum(), cover)
    }
}
