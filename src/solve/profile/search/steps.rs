//! The three steps of a round on a profile, and the outcome.

use super::chains::Chains;
use super::credits::{CheckedCover, CreditTable, Gap};
use super::deferral::Deferral;
use super::relaxation::Relaxation;
use super::reserve::Reserve;
use super::witnesses::Row;
use super::{CoverProblem, NoCover};
use crate::cover::Score;
use crate::geometry::{Pos, spans};
use crate::solve::job::{FoundCover, LeewayHints};
use crate::solve::profile::places::Places;
use crate::solve::rounds::{Ending, Steps};

/// Freeing a pool with more guards than this takes as long as the last check, and runs beside it.
const LARGE: usize = 2000;

pub(super) struct Search<'a, P: Places> {
    engine: &'a CoverProblem<'a, P>,
    pub relaxation: Relaxation<P::Place>,
    /// Witnesses that the pool does not hold yet.
    fresh: Vec<Row<P::Place>>,
    /// What the pool's cover sees, and what it does not.
    pub credit_table: CreditTable<P::Place>,
    gaps: Vec<Gap<P::Place>>,
    /// No cover costs less, as these witnesses show.
    bound: u128,
    proof: Vec<Pos>,
    pub reserve: Reserve<P::Place>,
    chains: Chains,
    deferral: Deferral,
}

impl<P: Places> Steps for Search<'_, P> {
    type Error = NoCover;

    fn cover(&mut self) -> Result<Option<Ending>, NoCover> {
        let engine = self.engine;
        let rows = std::mem::take(&mut self.fresh);
        if !engine.can_cover(&rows) {
            return Err(NoCover);
        }
        self.relaxation.add(engine, rows, self.deferral.method);
        self.raise_bound()?;
        if self.reserve.suffices(engine.method, self.bound) {
            return Ok(Some(Ending::Settled));
        }
        if engine.control.stopped() && self.relaxation.count() < self.credit_table.credited.len() {
            // This round was cut off half solved, so the last one's guards are the better start.
            return Ok(Some(Ending::Cut));
        }
        Ok(None)
    }

    fn check(&mut self) -> Option<Ending> {
        self.credit_table.update(self.engine, &self.relaxation.guards());
        let Some(gaps) = self.credit_table.check(self.engine, true) else {
            return Some(Ending::Cut);
        };
        self.gaps = gaps;
        None
    }

    fn add_witnesses(&mut self, round: usize) -> Result<Option<Ending>, NoCover> {
        let engine = self.engine;
        let gaps = std::mem::take(&mut self.gaps);
        self.fresh =
            self.chains.follow(engine, &mut self.credit_table, &mut self.relaxation, gaps, round);
        let score = Score { cost: self.relaxation.score.cost, bound: self.bound };
        if self.fresh.is_empty() && !self.deferral.owes(score) {
            return Ok(Some(if self.credit_table.open.is_empty() {
                Ending::Closed
            } else {
                Ending::Cut
            }));
        }
        if round < engine.round_limit && !engine.control.stopped() {
            self.reserve.sweep_if_lagging(engine, round, self.progress());
            if self.deferral.falls_due(score, round, !self.fresh.is_empty()) {
                self.reserve.offer(engine, self.credit_table.clone());
            }
        }
        Ok(None)
    }

    fn progress(&self) -> (usize, usize) {
        (self.relaxation.count(), self.credit_table.open.len())
    }
}

impl<'a, P: Places> Search<'a, P> {
    pub fn new(engine: &'a CoverProblem<'a, P>, seeds: Vec<Row<P::Place>>) -> Self {
        let deferral = Deferral::new(engine.method);
        Self {
            engine,
            relaxation: Relaxation::new(deferral.method),
            fresh: seeds,
            credit_table: CreditTable::new(engine.demand),
            gaps: Vec::new(),
            bound: 0,
            proof: Vec::new(),
            reserve: Reserve::new(),
            chains: Chains::default(),
            deferral,
        }
    }

    fn raise_bound(&mut self) -> Result<(), NoCover> {
        if self.relaxation.score.bound > self.bound {
            self.bound = self.relaxation.score.bound;
            if self.engine.lists_witnesses {
                self.proof = self.relaxation.proof();
            }
        }
        if self.bound > self.engine.ceiling { Err(NoCover) } else { Ok(()) }
    }

    pub fn finish(self, ending: Ending, rounds: usize) -> Result<FoundCover<P::Place>, NoCover> {
        let Self { engine, relaxation, reserve, credit_table, mut bound, mut proof, .. } = self;
        // Where this holds, each guard is the only one to see some witness of its group's proof.
        let all_needed = ending == Ending::Closed && !relaxation.moved && reserve.held.is_none();
        let swap_size = relaxation.swap_size;
        let large = relaxation.count() > LARGE;
        let wants_hints = |guards: usize| engine.hints_up_to.is_some_and(|most| guards <= most);
        // With costs the bound is no count, but only guards anywhere use the samples.
        let samples = match wants_hints(bound as usize) {
            true => relaxation.samples(engine.places),
            false => Vec::new(),
        };
        let best = || reserve.best(engine, credit_table, ending);
        let mut cover = engine.control.freeing((relaxation, self.chains), large, best)?;
        if !all_needed && engine.places.total(&cover.guards) != bound && !engine.control.stopped() {
            engine.prune(&mut cover);
        }
        if let Some(wanted) =
            engine.demand.spans.first().filter(|_| bound == 0 && !engine.places.has_costs())
        {
            bound = 1;
            proof = vec![spans::probe(wanted)];
        }
        let CheckedCover { guards, credits, unseen } = cover;
        let closed = ending != Ending::Cut;
        let hints = match wants_hints(guards.len()) {
            true => LeewayHints { credits, samples },
            false => LeewayHints::default(),
        };
        Ok(FoundCover { guards, bound, witnesses: proof, closed, unseen, rounds, swap_size, hints })
    }
}
