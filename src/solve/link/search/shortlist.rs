//! A good network among a few promising candidates, whose links are all worked out.
//!
//! Parts are joined by cheap chains that favour relays with links to many parts. Then some relays are
//! taken out and the parts joined again, over and over, and whatever is no dearer is kept.

use super::bits::Bits;
use super::graph::{Graph, MARGIN, Price, steps_in};
use crate::link::Screen;
use fastrand::Rng;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The search ends after this many tries without a gain, or fewer in a large network.
const PATIENCE: usize = 1500;
/// The most relays that are taken out at once.
const RUIN: usize = 4;

/// The clusters are the first nodes, and each candidate is one more.
pub(super) struct Shortlist<'a> {
    graph: Graph<'a>,
    clusters: usize,
    /// The first mast of each node.
    masts: Vec<u32>,
    links: Vec<Bits>,
    /// The nodes that must be joined.
    ends: Vec<usize>,
}

impl<'a> Shortlist<'a> {
    /// `ends` are the first masts of some `clusters`. It is `None` after a stop.
    pub fn new(
        graph: Graph<'a>,
        clusters: &[Vec<u32>],
        ends: &[u32],
        candidates: &[u32],
    ) -> Option<Self> {
        let nodes: Vec<&[u32]> =
            clusters.iter().map(Vec::as_slice).chain(candidates.chunks(1)).collect();
        let later_links = |&node: &usize| {
            let mut last = Screen::default();
            let mut is_linked =
                |from: u32, to: u32| graph.masts.are_linked(from, to, MARGIN, &mut last);
            let later = (node + 1).max(clusters.len())..nodes.len();
            let later = later.take(if graph.control.stopped() { 0 } else { usize::MAX });
            Vec::from_iter(
                later.filter(|&to| nodes[node].iter().any(|&m| is_linked(m, nodes[to][0]))),
            )
        };
        let found = graph.control.map(&Vec::from_iter(0..nodes.len()), 8, later_links);
        let mut links = vec![Bits::new(nodes.len(), []); nodes.len()];
        for (node, others) in found.into_iter().enumerate() {
            for other in others {
                links[node].insert(other);
                links[other].insert(node);
            }
        }
        let masts: Vec<u32> = nodes.iter().map(|node| node[0]).collect();
        let ends = (0..clusters.len()).filter(|&node| ends.contains(&masts[node])).collect();
        (!graph.control.stopped()).then_some(Self {
            graph,
            clusters: clusters.len(),
            masts,
            links,
            ends,
        })
    }

    fn set(&self, nodes: impl IntoIterator<Item = usize>) -> Bits {
        Bits::new(self.masts.len(), nodes)
    }

    fn built(&self, relays: &[usize]) -> Bits {
        self.set((0..self.clusters).chain(relays.iter().copied()))
    }

    fn total(&self, relays: &[usize]) -> Price {
        self.graph.total(&Vec::from_iter(relays.iter().map(|&node| self.masts[node])))
    }

    /// The joined parts that hold an end, with these `relays`.
    fn parts(&self, relays: &[usize]) -> Vec<Vec<usize>> {
        let mut left = self.built(relays);
        let mut parts = Vec::new();
        for &end in &self.ends {
            if !left.has(end) {
                continue;
            }
            left.remove(end);
            let mut part = vec![end];
            let mut done = 0;
            while let Some(&node) = part.get(done) {
                left.take_shared(&self.links[node], &mut part);
                done += 1;
            }
            parts.push(part);
        }
        parts
    }

    /// For each node, how many of `parts` it has a link to.
    fn touches(&self, parts: &[Vec<usize>]) -> Vec<u32> {
        let everything = self.set(0..self.masts.len());
        let mut touched = Vec::new();
        for part in parts {
            let mut left = everything.clone();
            for &node in part {
                left.take_shared(&self.links[node], &mut touched);
            }
        }
        let mut touches = vec![0; self.masts.len()];
        for node in touched {
            touches[node] += 1;
        }
        touches
    }

    /// The new relays of a cheap chain from one of `parts` to another, if there is one.
    fn bridge(&self, relays: &[usize], parts: &[Vec<usize>], rng: &mut Rng) -> Option<Vec<usize>> {
        let built = self.built(relays);
        let joined = self.set(parts.iter().flatten().copied());
        let touches = self.touches(parts);
        let start = &parts[rng.usize(..parts.len())];
        let mut left = self.set(0..self.masts.len());
        let mut parents = vec![None; self.masts.len()];
        // Doubles that are not negative are in the order of their bits.
        let mut queue = BinaryHeap::new();
        for &node in start {
            left.remove(node);
            queue.push(Reverse((0, node)));
        }
        let mut reached = Vec::new();
        while let Some(Reverse((bits, node))) = queue.pop() {
            left.take_shared(&self.links[node], &mut reached);
            for next in reached.drain(..) {
                if joined.has(next) {
                    let chain = std::iter::successors(Some(node), |&node| parents[node]);
                    return Some(chain.filter(|&node| !built.has(node)).collect());
                }
                let price = if built.has(next) { 0 } else { self.graph.price(self.masts[next]) };
                let weight = price as f64 * (1.0 + rng.f64()) / f64::from(touches[next].max(1));
                parents[next] = Some(node);
                queue.push(Reverse(((f64::from_bits(bits) + weight).to_bits(), next)));
            }
        }
        None
    }

    /// Adds to `relays` until all ends are joined, and then drops those that are not needed.
    fn mend(&self, mut relays: Vec<usize>, rng: &mut Rng) -> Option<Vec<usize>> {
        let mut parts = self.parts(&relays);
        while parts.len() > 1 {
            relays.extend(self.bridge(&relays, &parts, rng)?);
            parts = self.parts(&relays);
        }
        rng.shuffle(&mut relays);
        for index in (0..relays.len()).rev() {
            let relay = relays.swap_remove(index);
            if self.parts(&relays).len() > 1 {
                relays.push(relay);
            }
        }
        Some(relays)
    }

    /// `relays` without the first, and some of those that are nearest to it.
    fn ruin(&self, relays: &[usize], rng: &mut Rng) -> Vec<usize> {
        let distance =
            |node: usize| self.graph.masts.path(self.masts[relays[0]], self.masts[node]).length;
        let mut kept = relays.to_vec();
        kept.sort_by_cached_key(|&node| (distance(node) * (1.0 + 2.0 * rng.f64())).to_bits());
        kept.split_off(rng.usize(1..=RUIN).min(relays.len()))
    }

    /// The relays of the best network found from those in `start`, unless these candidates cannot join
    /// the ends. None costs fewer steps than `bound`.
    pub fn search(&self, start: &[u32], bound: u128) -> Option<Vec<u32>> {
        let rng = &mut Rng::with_seed(1);
        let candidates = self.clusters..self.masts.len();
        let start = candidates.filter(|&node| start.contains(&self.masts[node])).collect();
        let mut best = self.mend(start, rng)?;
        let mut idle = 0;
        while idle < PATIENCE / (1 + best.len() / 40)
            && steps_in(self.total(&best)) > bound
            && !self.graph.control.stopped()
        {
            rng.shuffle(&mut best);
            let rival = self.mend(self.ruin(&best, rng), rng)?;
            idle = if self.total(&rival) < self.total(&best) { 0 } else { idle + 1 };
            if self.total(&rival) <= self.total(&best) {
                best = rival;
            }
        }
        Some(best.into_iter().map(|node| self.masts[node]).collect())
    }
}
