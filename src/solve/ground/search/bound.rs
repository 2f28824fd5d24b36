//! Raises the bound: by witnesses where the fractional cover is weakest, and then by branching.

use super::{Search, WITNESSES, witnesses};
use crate::cover::Finding;
use crate::solve::rounds::Ending;

/// A search that is not stuck works on its bound from this round on, in every so many.
const FIRST_ROUND: usize = 12;
const EVERY: usize = 3;
/// Weak points are looked for while that raises the fractional cover by this share of a guard.
const LEAST_GAIN: f64 = 0.05;
/// A search that is stuck gives its proof this many times the work of all else.
const STUCK_SHARE: u64 = 3;

#[derive(Default)]
pub(super) struct Schedule {
    /// What the fractional cover cost when its weak points were last looked for.
    weak_cost: f64,
    /// Whether that has stopped paying.
    is_firm: bool,
    /// The work that was done when the proof last paused.
    proof_paused: u64,
}

impl Search<'_> {
    /// Whether more weak points are likely to raise the bound of the solved relaxation.
    fn is_worth_firming(&mut self) -> bool {
        let gain = self.solver.fractional_cost() - self.schedule.weak_cost;
        self.schedule.is_firm |= gain < LEAST_GAIN * self.typical_cost() as f64;
        !self.schedule.is_firm && !self.solver.fractions().is_empty()
    }

    fn find_weak_points(&mut self) {
        self.schedule.weak_cost = self.solver.fractional_cost();
        let (places, fractions): (Vec<u32>, Vec<f64>) =
            self.solver.fractions().iter().copied().unzip();
        if let Some(views) = self.views.unless_stopped(&places) {
            let count = WITNESSES + places.len();
            self.weak = witnesses::where_weak(&self.survey.demand, &views, &fractions, count);
        }
    }

    /// Gives the proof its share of the work.
    fn prove(&mut self) -> Finding {
        let share = if self.is_stuck() { STUCK_SHARE } else { 1 };
        let work = share * self.work().saturating_sub(self.schedule.proof_paused);
        let patient = self.is_stuck() && !self.job.problem.ends_when_stalled();
        let best = self.best.as_deref().unwrap_or_default();
        let work = if self.schedule.is_firm { work } else { 0 };
        let finding = self.solver.prove(&self.pool, best, work, patient, self.control);
        self.schedule.proof_paused = self.work();
        finding
    }

    /// Works on the bound if that is due. It may meet a cheaper cover of the pool, which it takes.
    pub(super) fn raise_bound(&mut self) -> Option<Ending> {
        if self.is_proved() || self.is_stuck() && self.is_greedy() && !self.control.stopped() {
            return Some(Ending::Settled);
        }
        let is_turn = self.rounds >= FIRST_ROUND && self.rounds.is_multiple_of(EVERY);
        let is_due = self.is_stuck() || is_turn && self.best.is_some();
        if !is_due || self.is_greedy() || self.control.stopped() {
            return None;
        }
        self.solver.relax(&self.pool, &self.guards, self.control);
        if self.is_proved() {
            return Some(Ending::Settled);
        }
        let firms = self.is_worth_firming();
        let finding = if firms && !self.is_stuck() { Finding::Open } else { self.prove() };
        match finding {
            Finding::Cover(guards) => self.guards = guards,
            Finding::Open if firms => self.find_weak_points(),
            Finding::Undecidable => return Some(Ending::Settled),
            Finding::Open | Finding::Bound => return self.is_proved().then_some(Ending::Settled),
        }
        None
    }
}
