//! The best complete cover met on the way. A stop returns it if it has nothing better, and the loop
//! ends as soon as the bound shows that it is good enough.

use super::ledger::Ledger;
use super::{Ending, Engine, Unseeable};
use crate::cover::{Method, Score};
use crate::geometry::Span;
use crate::solve::positions::Positions;

/// The greedy solver is content with a cover that is this share above the bound.
const GREEDY_SLACK: f64 = 0.1;

pub(super) struct Reserve<K> {
    guards: Vec<K>,
    cost: u128,
}

impl<K> Reserve<K> {
    /// Whether this cover is as good as `method` promises.
    pub fn suffices(&self, method: Method, bound: u128) -> bool {
        let score = Score { cost: self.cost, bound };
        match method {
            Method::Exact | Method::Thin => self.cost == bound,
            Method::Greedy => score.within(GREEDY_SLACK),
            Method::LocalSearch { epsilon, .. } => score.within(epsilon),
        }
    }
}

impl<P: Positions> Engine<'_, P> {
    /// Completes the guards as [`Self::complete`] does, and keeps them in `reserve` if they are the
    /// cheapest so far.
    pub(super) fn offer(
        &self,
        reserve: &mut Option<Reserve<P::Key>>,
        ledger: Ledger<P::Key>,
        chosen: Vec<P::Key>,
    ) {
        let Ok((guards, unseen)) = self.complete(ledger, chosen, false) else { return };
        let cost = self.positions.total(&guards);
        if unseen.is_empty() && reserve.as_ref().is_none_or(|best| cost < best.cost) {
            *reserve = Some(Reserve { guards, cost });
        }
    }

    /// The cover to return, with what it leaves unseen: `reserve` if the loop ended on it, and
    /// otherwise the cheaper of that and the completed guards.
    pub(super) fn best(
        &self,
        reserve: Option<Reserve<P::Key>>,
        ledger: Ledger<P::Key>,
        chosen: Vec<P::Key>,
        ending: Ending,
    ) -> Result<(Vec<P::Key>, Vec<Span>), Unseeable> {
        let closed = ending == Ending::Closed;
        let Some(reserve) = reserve else { return self.complete(ledger, chosen, closed) };
        // A gap costs about one guard, and a stop should not wait for a rival that will lose.
        let forecast = ledger.posts.len() + ledger.open.len();
        let hopeless = !closed && !self.positions.has_costs() && forecast >= reserve.guards.len();
        if ending == Ending::Reserve || hopeless {
            return Ok((reserve.guards, Vec::new()));
        }
        let (guards, unseen) = self.complete(ledger, chosen, closed)?;
        let wins = unseen.is_empty() && self.positions.total(&guards) < reserve.cost;
        Ok((if wins { guards } else { reserve.guards }, Vec::new()))
    }
}
