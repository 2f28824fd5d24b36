//! The best complete cover met on the way. A stop returns it if it has nothing better, and the loop
//! ends as soon as the bound shows that it is good enough.
//!
//! Invariant: what it holds is a checked, complete cover, and its cost never rises.

use super::credits::{CheckedCover, CreditTable};
use super::{CoverProblem, NoCover};
use crate::cover::{Method, Score};
use crate::solve::profile::places::Places;
use crate::solve::rounds::Ending;

/// The greedy solver is content with a cover that is this share above the bound.
const GREEDY_SLACK: f64 = 0.1;
/// From this round on, a loop with a gap for every `LAG` guards puts a plain sweep in reserve.
const LAG_ROUND: usize = 3;
const LAG: usize = 16;

pub(super) struct Reserve<K> {
    /// The cover, and its cost.
    pub held: Option<(CheckedCover<K>, u128)>,
    has_swept: bool,
}

impl<K: Ord + Clone + Send + Sync> Reserve<K> {
    pub fn new() -> Self {
        Self { held: None, has_swept: false }
    }

    /// Whether it holds a cover that is as good as `method` promises.
    pub fn suffices(&self, method: Method, bound: u128) -> bool {
        self.held.as_ref().is_some_and(|&(_, cost)| match method {
            Method::Exact | Method::Thin => cost == bound,
            Method::Greedy => Score { cost, bound }.within(GREEDY_SLACK),
            Method::LocalSearch { epsilon, .. } => Score { cost, bound }.within(epsilon),
        })
    }

    /// Completes the guards as [`CoverProblem::complete`] does, and keeps them if they are the cheapest.
    pub fn offer<P: Places<Place = K>>(
        &mut self,
        engine: &CoverProblem<P>,
        credit_table: CreditTable<K>,
    ) {
        let Ok(cover) = engine.complete(credit_table) else { return };
        let cost = engine.places.total(&cover.guards);
        if cover.unseen.is_empty() && self.held.as_ref().is_none_or(|(_, least)| cost < *least) {
            self.held = Some((cover, cost));
        }
    }

    /// Offers a plain sweep, once, if this many `guards` still leave this many `gaps`.
    pub fn sweep_if_lagging<P: Places<Place = K>>(
        &mut self,
        engine: &CoverProblem<P>,
        round: usize,
        (guards, gaps): (usize, usize),
    ) {
        if round >= LAG_ROUND && gaps * LAG > guards && !self.has_swept {
            self.has_swept = true;
            self.offer(engine, CreditTable::new(engine.demand));
        }
    }

    /// The cover to return: the reserve if the loop ended on it, and otherwise the
    /// cheaper of that and the completed guards.
    pub fn best<P: Places<Place = K>>(
        self,
        engine: &CoverProblem<P>,
        credit_table: CreditTable<K>,
        ending: Ending,
    ) -> Result<CheckedCover<K>, NoCover> {
        let closed = ending == Ending::Closed;
        let Some((held, cost)) = self.held else { return engine.complete(credit_table) };
        // A gap costs about one guard, and a stop should not wait for a rival that will lose.
        let forecast = credit_table.credited.len() + credit_table.open.len();
        let hopeless = !closed && !engine.places.has_costs() && forecast >= held.guards.len();
        if ending == Ending::Settled || hopeless {
            return Ok(held);
        }
        let rival = engine.complete(credit_table)?;
        let wins = rival.unseen.is_empty() && engine.places.total(&rival.guards) < cost;
        Ok(if wins { rival } else { held })
    }
}
