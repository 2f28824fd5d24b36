//! Witnesses on demand: the loop that profiles and routes share.
//!
//! Covering a finite pool of witnesses relaxes the real problem, so its bound is a true bound. When
//! the pool's cover leaves no gap, it is complete and as good as the pool's.

use super::monitor::{Monitor, Phase};
use crate::control::Control;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ending {
    /// The pool's cover leaves no gap.
    Closed,
    /// The bound shows that a cover met earlier is good enough.
    Settled,
    /// A stop or a limit came first.
    Cut,
}

/// The three steps of a round. Each may end the loop.
pub(super) trait Steps {
    type Error;

    /// Covers the pool.
    fn cover(&mut self) -> Result<Option<Ending>, Self::Error>;

    /// Finds exactly what those guards leave unseen.
    fn check(&mut self) -> Option<Ending>;

    /// Adds witnesses in the gaps to the pool.
    fn add_witnesses(&mut self, round: usize) -> Result<Option<Ending>, Self::Error>;

    /// How many guards and gaps there are.
    fn progress(&self) -> (usize, usize);
}

fn round<S: Steps>(
    steps: &mut S,
    round: usize,
    monitor: &Monitor,
) -> Result<Option<Ending>, S::Error> {
    monitor.enter(Phase::Cover);
    if let Some(ending) = steps.cover()? {
        return Ok(Some(ending));
    }
    monitor.enter(Phase::Check);
    if let Some(ending) = steps.check() {
        return Ok(Some(ending));
    }
    monitor.enter(Phase::Witnesses);
    steps.add_witnesses(round)
}

/// Runs at most `limit` rounds on a seeded pool. Returns how they ended, and how many there were.
pub(super) fn run<S: Steps>(
    steps: &mut S,
    limit: usize,
    control: &Control,
    monitor: &Monitor,
) -> Result<(Ending, usize), S::Error> {
    let mut rounds = 0;
    loop {
        rounds += 1;
        let ending = round(steps, rounds, monitor)?;
        let (guards, gaps) = steps.progress();
        monitor.round(rounds, guards, gaps);
        let cut = rounds >= limit || control.stopped();
        if let Some(ending) = ending.or(cut.then_some(Ending::Cut)) {
            monitor.enter(Phase::Finish);
            return Ok((ending, rounds));
        }
    }
}
