//! Witnesses on demand: the loop that all three solvers share.
//!
//! Covering a finite pool of witnesses relaxes the real problem, so its bound is a true bound. Each
//! round covers the pool, checks exactly what those guards leave unseen, and adds a witness to each
//! gap. When no gap is left, the cover is complete and as good as the pool's.

mod chains;
mod finish;
mod ledger;
mod links;
mod model;
mod relaxation;
mod reserve;
mod sweep;
mod witnesses;

use super::job::Outcome;
use super::monitor::{Monitor, Phase};
use super::positions::Positions;
use super::scene::Scene;
use super::tally::{Demand, Looks, Tally};
use crate::control::Control;
use crate::cover::Method;
use crate::geometry::spans;
use ledger::Ledger;
use relaxation::Relaxation;
use reserve::Reserve;
use witnesses::Row;

/// The most rounds in which the exact solver puts off the integer program, which may never return.
const THIN_ROUNDS: usize = 40;
/// From this round on, a loop with a gap for every `LAG` guards puts a plain sweep in reserve.
const LAG_ROUND: usize = 3;
const LAG: usize = 16;

/// One covering problem.
pub(super) struct Engine<'a, P> {
    pub scene: &'a Scene,
    pub positions: &'a P,
    pub demand: &'a Demand,
    /// The most guards that any point needs.
    pub need: u32,
    pub method: Method,
    pub round_limit: usize,
    pub control: &'a Control,
    pub monitor: &'a Monitor,
}

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    /// The pool's cover leaves no gap.
    Closed,
    /// The bound shows that the reserve is good enough.
    Reserve,
    Cut,
}

/// Some point is seen from fewer places than it needs.
pub(super) struct Unseeable;

impl<P: Positions> Engine<'_, P> {
    fn looks<'a>(&'a self, guards: &'a [P::Key]) -> Looks<'a> {
        self.positions.looks(self.scene, guards)
    }

    /// Checks `guards` where some points need several, and returns a witness for each gap.
    fn check_multiple(&self, guards: &[P::Key]) -> Option<Vec<Row<P::Key>>> {
        let stop = || self.control.stopped();
        let tally = Tally::unless(self.demand, &self.looks(guards), self.control, stop)?;
        Some(self.control.map(&tally.shortfall().spans, 64, |gap| self.row(spans::probe(gap))))
    }

    pub fn run(&self) -> Result<Outcome<P::Key>, Unseeable> {
        let mut method =
            if self.method == Method::Exact && self.need == 1 { Method::Thin } else { self.method };
        let mut relaxation = Relaxation::new(method);
        let mut ledger = Ledger::new(self.demand);
        let (mut bound, mut rounds, mut offered) = (0, 0, std::collections::BTreeSet::new());
        let (mut reserve, mut swept): (Option<Reserve<_>>, _) = (None, false);
        self.monitor.enter(Phase::Witnesses);
        let (mut rows, mut chosen) = (self.seeds(), Vec::new());
        let ending = loop {
            if rows.iter().any(|row| self.positions.count(&row.spans) < row.need as usize) {
                return Err(Unseeable);
            }
            rounds += 1;
            self.monitor.enter(Phase::Cover);
            relaxation.add(self, rows, method);
            bound = bound.max(relaxation.score.bound);
            if reserve.as_ref().is_some_and(|best| best.suffices(self.method, bound)) {
                break Ending::Reserve;
            }
            if self.control.stopped() && relaxation.count() < chosen.len() {
                // This round was cut off half solved, so the last one's guards are the better
                // start.
                break Ending::Cut;
            }
            chosen = relaxation.guards();
            self.monitor.enter(Phase::Check);
            let found = if self.need > 1 {
                self.check_multiple(&chosen)
            } else {
                ledger.update(self, &chosen);
                ledger.check(self).map(|gaps| {
                    self.monitor.enter(Phase::Witnesses);
                    self.follow_chains(&mut ledger, &mut relaxation, gaps, rounds, &mut offered)
                })
            };
            let Some(found) = found else { break Ending::Cut };
            self.monitor.round(rounds, relaxation.count(), found.len());
            let gaps = if self.need > 1 { found.len() } else { ledger.open.len() };
            // Whether some component still waits for the integer program.
            let owed = method != self.method && relaxation.score.cost > bound;
            if found.is_empty() && gaps == 0 && !owed {
                break Ending::Closed;
            }
            if (found.is_empty() && !owed) || rounds >= self.round_limit || self.control.stopped() {
                break Ending::Cut;
            }
            let lags = rounds >= LAG_ROUND && gaps * LAG > relaxation.count();
            if lags && !std::mem::replace(&mut swept, true) {
                self.offer(&mut reserve, Ledger::new(self.demand), Vec::new());
            }
            if owed && (found.is_empty() || rounds >= THIN_ROUNDS) {
                self.offer(&mut reserve, ledger.clone(), chosen.clone());
                method = self.method;
            }
            rows = found;
        };

        self.monitor.enter(Phase::Finish);
        let large = relaxation.count() > 20_000;
        // Where this holds, each guard is the only one to see some witness of its group's proof.
        let lean = ending == Ending::Closed && !relaxation.moved && reserve.is_none();
        let swap_size = relaxation.swap_size;
        let best = || self.best(reserve, ledger, chosen, ending);
        // Freeing a large pool takes as long as the audit.
        let (mut guards, unseen) = self.control.freeing((relaxation, offered), large, best)?;
        if !lean && self.positions.total(&guards) != bound && !self.control.stopped() {
            guards = self.prune(guards);
        }
        if !self.demand.spans.is_empty() && !self.positions.has_costs() {
            bound = bound.max(1);
        }
        Ok(Outcome { guards, bound, closed: ending != Ending::Cut, unseen, rounds, swap_size })
    }
}
