//! Witnesses on demand, on a profile. `steps` has the three steps; `reserve`, `chains` and
//! `deferral` only speed them up.

mod chain_witnesses;
mod chains;
mod credits;
mod deferral;
mod finish;
mod model;
mod relaxation;
mod reserve;
mod steps;
mod sweep;
#[cfg(test)]
mod tests;
mod witnesses;

use super::places::Places;
use super::sight::ProfileSight;
use crate::control::Control;
use crate::cover::Method;
use crate::geometry::{Pos, Span};
use crate::solve::job::FoundCover;
use crate::solve::monitor::{Monitor, Phase};
use crate::solve::rounds;
use crate::solve::views::{Demand, Views};
use credits::CreditTable;
use steps::Search;

/// One covering problem.
pub(super) struct CoverProblem<'a, P> {
    pub scene: &'a ProfileSight,
    pub places: &'a P,
    pub demand: &'a Demand,
    /// The most guards that any point needs.
    pub need: u32,
    pub method: Method,
    pub round_limit: usize,
    /// A cover that costs more than this is of no use.
    pub ceiling: u128,
    /// Whether the outcome lists the witnesses that carry its bound.
    pub lists_witnesses: bool,
    /// The outcome has hints for giving its guards room, if they are no more than this.
    pub hints_up_to: Option<usize>,
    pub control: &'a Control,
    pub monitor: &'a Monitor,
}

/// Some point is seen from fewer places than it needs, or every cover is above the ceiling.
#[derive(Debug)]
pub(super) struct NoCover;

impl<P: Places> CoverProblem<'_, P> {
    fn views<'a>(&'a self, guards: &'a [P::Place]) -> Views<'a> {
        self.places.views(self.scene, guards)
    }

    pub fn run(&self) -> Result<FoundCover<P::Place>, NoCover> {
        self.monitor.enter(Phase::Witnesses);
        let mut search = Search::new(self, self.seeds());
        let (ending, rounds) =
            rounds::run(&mut search, self.round_limit, self.control, self.monitor)?;
        search.finish(ending, rounds)
    }

    /// What each of the sorted `guards`, which cover the demand, is credited with. `None` if stopped.
    pub fn credits(&self, guards: &[P::Place]) -> Option<Vec<Vec<Span>>> {
        let mut credit_table = CreditTable::new(self.demand);
        credit_table.update(self, guards);
        credit_table.check(self, false)?;
        Some(
            credit_table
                .credited
                .into_iter()
                .map(|credited_guard| credited_guard.credits)
                .collect(),
        )
    }

    /// A cost that no cover of `witnesses` is below; `None` if they have no cover.
    pub fn bound_of(&self, witnesses: &[Pos]) -> Option<u128> {
        let rows: Vec<_> = witnesses.iter().map(|at| self.row(at.clone())).collect();
        let names: Vec<u32> = (0..rows.len() as u32).collect();
        let groups = self.can_cover(&rows).then(|| self.cover(&rows, &names, Method::Thin))?;
        Some(groups.iter().map(|group| group.score.bound).sum())
    }
}
