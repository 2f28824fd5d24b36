//! Puts off the integer program, which may never return, while cheaper covers still find gaps.
//!
//! Invariant: the loop does not close while a proof is owed.

use crate::cover::{Method, Score};

/// The most rounds for which it is put off.
const ROUNDS: usize = 40;

pub(super) struct Deferral {
    wanted: Method,
    /// How the pool is covered for now.
    pub method: Method,
}

impl Deferral {
    pub fn new(wanted: Method) -> Self {
        Self { wanted, method: if wanted == Method::Exact { Method::Thin } else { wanted } }
    }

    /// Whether the pool's cover, which has this `score`, still waits for the integer program.
    pub fn owes(&self, score: Score) -> bool {
        self.method != self.wanted && score.cost > score.bound
    }

    /// Calls in the integer program if its time has come, and returns whether it has.
    pub fn falls_due(&mut self, score: Score, round: usize, has_news: bool) -> bool {
        let due = self.owes(score) && (!has_news || round >= ROUNDS);
        if due {
            self.method = self.wanted;
        }
        due
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const OPEN: Score = Score { cost: 5, bound: 4 };

    #[test]
    fn a_proof_is_owed_until_witnesses_or_patience_run_out() {
        for (round, has_news) in [(2, false), (ROUNDS, true)] {
            let mut deferral = Deferral::new(Method::Exact);
            assert!(!deferral.falls_due(OPEN, 1, true) && deferral.owes(OPEN));
            assert!(deferral.falls_due(OPEN, round, has_news));
            assert!(deferral.method == Method::Exact && !deferral.owes(OPEN));
        }
    }

    #[test]
    fn nothing_is_owed_for_a_proved_cover_or_by_a_heuristic() {
        assert!(!Deferral::new(Method::Exact).owes(Score { cost: 4, bound: 4 }));
        assert!(!Deferral::new(Method::Greedy).owes(OPEN));
    }
}
