//! The cheapest network of a few clusters, by dynamic programming over their subsets.
//!
//! The cheapest tree that joins a set of clusters to a mast either forks at that mast, or is a chain
//! from a mast where it forks (Dreyfus and Wagner). So each subset takes one flood.

use super::flood::{Chains, End, Flood};
use super::graph::{Graph, Price, Scope};

/// The most clusters, and the most masts in the floods of all subsets together.
const CLUSTERS: usize = 7;
const ENTRIES: usize = 2_000_000;

pub(super) fn is_small(graph: Graph, clusters: usize) -> bool {
    clusters <= CLUSTERS && graph.masts.all.len() << (clusters - 1) <= ENTRIES
}

/// For each set but the empty one, as bits and in order, the trees that join it to each mast.
struct Table<'a> {
    graph: Graph<'a>,
    trees: Vec<Chains>,
}

impl Table<'_> {
    fn of(&self, set: usize) -> &Chains {
        &self.trees[set - 1]
    }

    /// The cheapest tree for `set` that forks at `mast`: its price, and the set of one branch.
    fn fork(&self, set: usize, mast: u32) -> Option<(Price, usize)> {
        let mut best = None;
        let mut part = (set - 1) & set;
        while part > set ^ part {
            let [one, other] = [self.of(part), self.of(set ^ part)];
            if one.has(mast) && other.has(mast) {
                let price =
                    one.price(mast).saturating_add(other.price(mast) - self.graph.price(mast));
                if best.is_none_or(|(known, _)| price < known) {
                    best = Some((price, part));
                }
            }
            part = (part - 1) & set;
        }
        best
    }

    fn collect(&self, set: usize, mast: u32, masts: &mut Vec<u32>) {
        let chain = self.of(set).back_from(mast);
        let start = chain[chain.len() - 1];
        masts.extend(chain);
        if let Some((_, part)) = self.fork(set, start) {
            self.collect(part, start, masts);
            self.collect(set ^ part, start, masts);
        }
    }
}

/// The masts of the cheapest network that joins `ends`, unless the search is stopped. `known` is one
/// network.
pub(super) fn cheapest(
    graph: Graph,
    scope: &Scope,
    ends: &[u32],
    known: &[u32],
) -> Option<Vec<u32>> {
    let (&root, others) = ends.split_last()?;
    let all = (1usize << others.len()) - 1;
    let mut table = Table { graph, trees: Vec::new() };
    for set in 1..=all {
        let mut flood = Flood::new(graph, scope.clone());
        flood.limit = graph.total(known);
        if set.is_power_of_two() {
            flood.seed(others[set.ilog2() as usize], 0);
        }
        for mast in 0..graph.masts.all.len() as u32 {
            if let Some((price, _)) = table.fork(set, mast) {
                flood.seed(mast, price);
            }
        }
        // The root may be a seed, whose price can still fall, so the flood runs dry.
        if flood.run(|_| false) == End::Stopped {
            return None;
        }
        table.trees.push(flood.chains);
    }
    if !table.of(all).has(root) {
        return Some(known.to_vec());
    }
    let mut masts = Vec::new();
    table.collect(all, root, &mut masts);
    masts.sort_unstable();
    masts.dedup();
    Some(masts)
}
