//! Options that contradict each other, or that a kind of ground has no use for.

use super::{Cover, Guards, Options, Solver};
use crate::error::{Result, bail};

impl Options {
    /// Refuses what only a region can have.
    fn check_for_lines(&self) -> Result<()> {
        if self.cover == Some(Cover::Region) {
            bail!(Unsupported, "cover region needs a region: give polygons and an elevation model");
        }
        if self.weights.is_some() {
            bail!(
                Unsupported,
                "a raster of weights applies only to a region; given targets may have a weight"
            );
        }
        Ok(())
    }

    pub(crate) fn check_for_profile(&self) -> Result<()> {
        self.check_for_lines()?;
        if self.width() > 0.0 {
            bail!(
                Unsupported,
                "a corridor needs true sight: read the lines as a route, with --sight 3d"
            );
        }
        self.check()
    }

    pub(crate) fn check_for_route(&self) -> Result<()> {
        self.check_for_lines()?;
        let refused = [
            (
                self.guards == Some(Guards::Anywhere),
                "guards anywhere do not apply to a route, where they stand on its vertices, in a corridor or on sites",
            ),
            (
                self.chosen_solver() == Solver::Ptas,
                "the ptas solver is for profiles, and does not apply to a route: use exact or greedy",
            ),
            (
                self.max_offset.is_some(),
                "the max offset does not apply to a route, where points stay where they are",
            ),
        ];
        if let Some((_, message)) = refused.iter().find(|(applies, _)| *applies) {
            bail!(Unsupported, "{message}");
        }
        let rival = self.sites.as_ref().map(|_| "sites").or(self.guards.map(|_| "guards"));
        if let Some(rival) = rival.filter(|_| self.width() > 0.0) {
            bail!(
                Argument,
                "corridor and {rival} both say where guards may stand: give one of them"
            );
        }
        self.check()
    }

    /// Refuses options that contradict each other.
    pub(crate) fn check(&self) -> Result<()> {
        if self.frequency.is_some() || self.clearance.is_some() {
            bail!(Unsupported, "a frequency and a clearance apply only to links between stations");
        }
        if self.sites.is_some() && self.guards.is_some() {
            bail!(Argument, "guards and sites both say where guards may stand: give one of them");
        }
        if self.targets.is_some() && self.cover.is_some() {
            bail!(Argument, "cover and targets both say what must be seen: give one of them");
        }
        if self.witnesses && self.budget.is_some() {
            bail!(Unsupported, "witnesses do not prove a plan for a budget: leave out one of them");
        }
        if self.min_share.is_some() && self.budget.is_some() {
            bail!(Argument, "a budget and a min share are two questions: give one of them");
        }
        if self.witnesses && self.min_share.is_some() {
            bail!(Unsupported, "witnesses do not prove a plan for a share: leave out one of them");
        }
        let ptas = self.chosen_solver() == Solver::Ptas;
        if self.epsilon.is_some() && !ptas {
            bail!(Argument, "epsilon belongs to the ptas solver: add --solver ptas");
        }
        let beyond = [
            (self.has_costs(), "site costs"),
            (self.need() > 1, "redundancy"),
            (self.budget.is_some(), "a budget"),
            (self.min_share.is_some(), "a min share"),
        ];
        if let Some((_, what)) = beyond.iter().find(|(used, _)| ptas && *used) {
            bail!(Unsupported, "the ptas solver does not support {what}: use exact or greedy");
        }
        Ok(())
    }
}
