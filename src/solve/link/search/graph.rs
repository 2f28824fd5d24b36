//! The masts that a search may use, and their prices.

use crate::control::Control;
use crate::link::{Masts, TOLERANCE, Unreached, cut};
use std::ops::Range;

/// The room that a search asks of a link. It errs towards holding, so bounds are true for the ground
/// as it is, and stays within the tolerance, so the last check passes.
pub(in crate::solve::link) const MARGIN: f64 = -0.8 * TOLERANCE;

/// Steps of cost in its high bits and a count of relays in its low ones, so that of two plans that
/// cost the same, the one with fewer relays is cheaper.
pub(in crate::solve::link) type Price = u128;
const COUNT_BITS: u32 = 20;

/// The price of one relay that costs so many `steps`.
pub(in crate::solve::link) fn price_of(steps: u128) -> Price {
    steps << COUNT_BITS | 1
}

pub(in crate::solve::link) fn steps_in(price: Price) -> u128 {
    price >> COUNT_BITS
}

/// The stations come first, then the existing masts, and then the candidates.
#[derive(Clone, Copy)]
pub(in crate::solve::link) struct Graph<'a> {
    pub masts: &'a Masts<'a>,
    pub stations: u32,
    /// How many masts already stand, the stations included.
    pub standing: u32,
    /// The price of each candidate; empty if only their number counts.
    pub prices: &'a [Price],
    pub control: &'a Control,
}

/// Some masts of a graph, arranged for a flood.
#[derive(Clone)]
pub(super) struct Scope {
    pub standing: Unreached,
    pub candidates: Unreached,
}

impl Graph<'_> {
    pub fn candidates(&self) -> Range<u32> {
        self.standing..self.masts.all.len() as u32
    }

    pub fn price(&self, mast: u32) -> Price {
        match mast.checked_sub(self.standing) {
            Some(index) => self.prices.get(index as usize).copied().unwrap_or(price_of(1)),
            None => 0,
        }
    }

    pub fn total(&self, masts: &[u32]) -> Price {
        masts.iter().fold(0, |sum, &mast| sum.saturating_add(self.price(mast)))
    }

    pub fn cheapest(&self) -> Price {
        self.prices.iter().copied().min().unwrap_or(price_of(1))
    }

    /// Whether `a` promises more as a relay than `b`: it is cheaper, or else higher.
    pub fn is_better(&self, a: u32, b: u32) -> bool {
        let rank = |mast: u32| (self.price(mast), -self.masts.get(mast).top.z);
        rank(a) < rank(b)
    }

    /// The masts that stand, and these `candidates`.
    pub(super) fn scope(&self, candidates: Vec<u32>) -> Scope {
        Scope {
            standing: Unreached::new(self.masts, (0..self.standing).collect(), self.control),
            candidates: Unreached::new(self.masts, candidates, self.control),
        }
    }

    /// At most `count` candidates from all over, each the best of its patch.
    pub fn summits(&self, count: usize) -> Vec<u32> {
        let mut all: Vec<u32> = self.candidates().collect();
        let most = if all.len() <= count { 1 } else { (2 * all.len()).div_ceil(count) };
        let mut patches = Vec::new();
        cut(self.masts, &mut all, most, &mut patches);
        let better = |a: u32, b: u32| if self.is_better(b, a) { b } else { a };
        patches.iter().filter_map(|patch| patch.iter().copied().reduce(better)).collect()
    }

    /// The masts that stand, in sets that are joined without a relay. Each starts with its least.
    pub fn clusters(&self) -> Vec<Vec<u32>> {
        let control = &self.control.patient();
        let mut unreached = Unreached::new(self.masts, (0..self.standing).collect(), control);
        let mut is_placed = vec![false; self.standing as usize];
        let mut clusters = Vec::new();
        for first in 0..self.standing {
            if std::mem::replace(&mut is_placed[first as usize], true) {
                continue;
            }
            let mut cluster = vec![first];
            let mut done = 0;
            while done < cluster.len() {
                let reached = unreached.reach(self.masts, &cluster[done..], MARGIN, control);
                done = cluster.len();
                for link in reached {
                    if !std::mem::replace(&mut is_placed[link.mast as usize], true) {
                        cluster.push(link.mast);
                    }
                }
            }
            clusters.push(cluster);
        }
        clusters
    }
}
