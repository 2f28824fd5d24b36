//! The cheapest chains from some masts to all others, by Dijkstra's method.
//!
//! Prices lie on masts and not on links, so the first link that reaches a mast is its best. All masts
//! of one price reach out together; without costs, that is a breadth-first search.

use super::graph::{Graph, MARGIN, Price, Scope};
use crate::link::{Reached, Unreached};
use std::collections::BTreeMap;

const NO_MAST: u32 = u32::MAX;
pub(super) const UNREACHED: Price = Price::MAX;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum End {
    Arrived,
    /// Nothing more can be reached.
    Dry,
    Stopped,
}

/// What a flood has found.
pub(super) struct Chains {
    /// For each mast, the price of the cheapest chain to it, its own included.
    pub prices: Vec<Price>,
    parents: Vec<u32>,
}

impl Chains {
    pub fn price(&self, mast: u32) -> Price {
        self.prices[mast as usize]
    }

    pub fn has(&self, mast: u32) -> bool {
        self.price(mast) != UNREACHED
    }

    /// The masts from `mast` back to a seed.
    pub fn back_from(&self, mast: u32) -> Vec<u32> {
        let parent = |&mast: &u32| Some(self.parents[mast as usize]).filter(|&m| m != NO_MAST);
        std::iter::successors(Some(mast), parent).collect()
    }

    /// The masts on the chains to `ends`, in rising order.
    pub fn tree_to(&self, ends: &[u32]) -> Vec<u32> {
        let mut masts: Vec<u32> = ends.iter().flat_map(|&end| self.back_from(end)).collect();
        masts.sort_unstable();
        masts.dedup();
        masts
    }
}

pub(super) struct Flood<'a> {
    graph: Graph<'a>,
    scope: Scope,
    /// The masts that have not reached out yet, by their price.
    queue: BTreeMap<Price, Vec<u32>>,
    pub chains: Chains,
    /// The room that every link must have to spare.
    pub margin: f64,
    /// Only chains that are cheaper than this are followed.
    pub limit: Price,
    /// Whether a mast is worth reaching at a price.
    pub admits: &'a dyn Fn(u32, Price) -> bool,
    /// Candidates that are tried first. If any is reached, the flood has all but arrived.
    last_relays: Option<Unreached>,
    /// A standing mast that is not reached has at least this price.
    pub bound: Price,
}

impl<'a> Flood<'a> {
    pub fn new(graph: Graph<'a>, scope: Scope) -> Self {
        let count = graph.masts.all.len();
        Self {
            graph,
            scope,
            queue: BTreeMap::new(),
            chains: Chains { prices: vec![UNREACHED; count], parents: vec![NO_MAST; count] },
            margin: MARGIN,
            limit: UNREACHED,
            admits: &|_, _| true,
            last_relays: None,
            bound: 0,
        }
    }

    /// A flood that starts at one standing mast.
    pub fn from(graph: Graph<'a>, scope: Scope, mast: u32) -> Self {
        let mut flood = Self::new(graph, scope);
        flood.seed(mast, 0);
        flood
    }

    /// Prepares for a run to one `cluster`. Without costs, the last layer can then be kept to the
    /// candidates that have a link to it.
    pub fn aim_at(&mut self, cluster: &[u32]) {
        let Graph { masts, control, prices, .. } = self.graph;
        if prices.is_empty() {
            let linked = self.scope.candidates.clone().reach(masts, cluster, self.margin, control);
            let linked = linked.iter().map(|link| link.mast).collect();
            self.last_relays = Some(Unreached::new(masts, linked, control));
        }
    }

    fn reach_out(&mut self, layer: &[u32]) -> Vec<Reached> {
        let Graph { masts, control, .. } = self.graph;
        if let Some(last_relays) = &mut self.last_relays {
            let reached = last_relays.reach(masts, layer, self.margin, control);
            if !reached.is_empty() {
                return reached;
            }
        }
        self.scope.candidates.reach(masts, layer, self.margin, control)
    }

    pub fn seed(&mut self, mast: u32, price: Price) {
        self.offer(Reached { mast, from: NO_MAST }, price);
    }

    fn offer(&mut self, Reached { mast, from }: Reached, price: Price) {
        if price < self.chains.price(mast).min(self.limit) && (self.admits)(mast, price) {
            self.chains.prices[mast as usize] = price;
            self.chains.parents[mast as usize] = from;
            self.queue.entry(price).or_default().push(mast);
        }
    }

    /// Takes the masts of this `price` from the queue, and the standing ones that they reach.
    fn layer(&mut self, price: Price) -> Vec<u32> {
        let Graph { masts, control, .. } = self.graph;
        let mut layer = Vec::new();
        while let Some(mut new) = self.queue.remove(&price) {
            new.retain(|&mast| self.chains.price(mast) == price);
            for link in self.scope.standing.reach(masts, &new, self.margin, control) {
                self.offer(link, price);
            }
            layer.append(&mut new);
        }
        layer
    }

    /// Runs until `has_arrived`, which may ask only about standing masts.
    pub fn run(&mut self, has_arrived: impl Fn(&Chains) -> bool) -> End {
        let control = self.graph.control;
        let cheapest = self.graph.cheapest();
        while let Some(&price) = self.queue.keys().next() {
            self.bound = price;
            let layer = self.layer(price);
            if has_arrived(&self.chains) {
                return End::Arrived;
            }
            if control.stopped() {
                return End::Stopped;
            }
            let next = price.saturating_add(cheapest);
            self.bound = self.queue.keys().next().map_or(next, |&queued| queued.min(next));
            if next >= self.limit {
                continue;
            }
            for link in self.reach_out(&layer) {
                self.offer(link, price.saturating_add(self.graph.price(link.mast)));
            }
            if control.stopped() {
                return End::Stopped;
            }
        }
        End::Dry
    }

    /// Runs until all `ends` are reached.
    pub fn run_to(&mut self, ends: &[u32]) -> End {
        self.run(|chains| ends.iter().all(|&end| chains.has(end)))
    }
}
