//! Cheap covers of a growing pool, and a bound for it. What one round learns, the next starts from.
//!
//! Work is counted in entries read, which is about nanoseconds. No choice depends on the clock.

use super::Pool;
use super::branching::Verdict;
use super::decision::{BRANCHING_GUARDS, Decision};
use super::relaxation::Relaxation;
use super::weighting::Weights;
use crate::control::Control;

/// Local search gives up after this many steps without a gain, and more for each guard.
const PATIENCE: usize = 500;
const PATIENCE_EACH: usize = 50;
/// Each proof that stays open doubles the patience, up to so many times the first.
const MOST_EFFORT: usize = 16;
/// The least work that a proof is given at a time.
const PROOF_WORK: u64 = 200_000_000;
/// A search that is not patient attempts no proof on more places than this.
const PROOF_PLACES: usize = 20_000;
/// A proof starts afresh when the relaxation has risen by this share of its gap.
const OUTDATED: f64 = 0.1;

/// What some work on a proof has come to.
pub(crate) enum Finding {
    /// These places cover the pool as it was, at a cost near the bound.
    Cover(Vec<u32>),
    /// The bound has risen.
    Bound,
    Open,
    /// The costs have too many digits for the bound to meet them.
    Undecidable,
}

#[derive(Default)]
pub(crate) struct PoolSearch {
    relaxation: Relaxation,
    weights: Weights,
    /// A proof that is under way, and the cost of the relaxation at its start. It is of the pool as
    /// it was, so it holds for the larger one.
    proof: Option<(Decision, f64)>,
    proof_work: u64,
    setbacks: u32,
    /// No cover costs less.
    pub bound: u128,
}

impl PoolSearch {
    /// The places of the last fractional cover, and how much it takes of each.
    pub fn fractions(&self) -> &[(u32, f64)] {
        &self.relaxation.fractions
    }

    pub fn fractional_cost(&self) -> f64 {
        self.relaxation.cost
    }

    pub fn work(&self) -> u64 {
        self.relaxation.work + self.weights.work + self.proof_work
    }

    /// A cheap cover, found from the places `last`. The search ends at the cost `target`.
    pub fn cover(
        &mut self,
        pool: &Pool,
        last: &[u32],
        target: u128,
        control: &Control,
    ) -> Vec<u32> {
        if pool.rows.is_empty() {
            return Vec::new();
        }
        let ranking = self.relaxation.rank(pool);
        self.bound = self.bound.max(ranking.bound());
        let core = self.relaxation.core(&ranking, last);
        let start = core.columns(last);
        let target = target.max(self.bound);
        let effort = 2usize.saturating_pow(self.setbacks).min(MOST_EFFORT);
        let patience = (PATIENCE + PATIENCE_EACH * last.len()) * effort;
        let search = || self.weights.improve(&core.instance, &start, target, patience, control);
        let (columns, ()) = control.join(search, || self.relaxation.solve_on(&core, last, control));
        core.places_of(&columns)
    }

    /// Raises the bound to that of the linear relaxation, or after a stop as far as the last prices
    /// allow. `guards` is some cover.
    pub fn relax(&mut self, pool: &Pool, guards: &[u32], control: &Control) {
        if !pool.rows.is_empty() {
            self.bound = self.bound.max(self.relaxation.solve(pool, guards, control));
        }
    }

    /// The cost that the next proof is to rule out. It climbs by one guard at a time, since a small
    /// gap is closed quickly. HiGHS gains nothing by that.
    fn next_step(&self, cost: u128, guards: usize) -> u128 {
        if guards > BRANCHING_GUARDS {
            return cost - 1;
        }
        cost.min(self.bound + cost.div_ceil(guards as u128)) - 1
    }

    /// Does about so much `work` to raise the bound towards the cost of `best`, which is above it.
    /// Only a search that is `patient` may take much longer.
    pub fn prove(
        &mut self,
        pool: &Pool,
        best: &[u32],
        work: u64,
        patient: bool,
        control: &Control,
    ) -> Finding {
        let cost: u128 = best.iter().map(|&place| pool.costs[place as usize]).sum();
        let relaxed = self.relaxation.cost;
        self.proof.take_if(|(proof, then)| {
            let is_outdated = relaxed - *then > OUTDATED * (proof.most as f64 - *then).max(0.0);
            is_outdated || !(self.bound..cost).contains(&proof.most)
        });
        if self.proof.is_none() {
            let most = self.next_step(cost, best.len());
            let limit = if patient { usize::MAX } else { PROOF_PLACES };
            let Some(core) = self.relaxation.rank(pool).core_within(most, limit, control) else {
                self.proof_work += PROOF_WORK;
                return Finding::Open;
            };
            if !core.instance.has_cover_among(|_| true) {
                self.bound = most + 1;
                return Finding::Bound;
            }
            self.proof = Decision::new(core, most, control).map(|proof| (proof, relaxed));
        }
        let Some((mut proof, then)) = self.proof.take() else { return Finding::Open };
        let verdict = proof.run(work.max(PROOF_WORK), patient, control);
        self.proof_work += std::mem::take(&mut proof.work);
        // The proof has left out the places that only dearer covers have.
        let before = self.bound;
        self.bound = before.max(proof.bound().min(proof.most + 1));
        match verdict {
            Verdict::Cover(places) => Finding::Cover(places),
            Verdict::NoCover => Finding::Bound,
            Verdict::Undecidable if self.bound > before && proof.most + 1 < cost => Finding::Bound,
            Verdict::Open => {
                self.proof = Some((proof, then));
                self.setbacks += 1;
                Finding::Open
            }
            Verdict::Undecidable => Finding::Undecidable,
        }
    }
}
