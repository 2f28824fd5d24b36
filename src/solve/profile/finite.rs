//! The paper's finite problem for a profile: its candidates, its witnesses, and its integer
//! program.

use super::places::Places;
use super::problem::{Choice, ProfileProblem};
use crate::control::Control;
use crate::discretize::{self, Witnesses};
use crate::error::{Result, bail};
use crate::geometry::spans;
use crate::limits;
use crate::profile::Profile;
use crate::solve::options::Options;
use crate::solve::results::{Discretization, Model, Point};
use crate::solve::views;

pub(crate) fn model(profile: &Profile, options: &Options) -> Result<(Discretization, Model)> {
    if options.budget.is_some() {
        bail!(Unsupported, "a budget has no discretization: leave it out");
    }
    if options.min_share.is_some() {
        bail!(Unsupported, "a min share has no discretization: leave it out");
    }
    let control = Control::new(options.threads, None);
    let mut problem = ProfileProblem::new(profile, options, &[], &control)?;
    let candidates = match problem.choice()? {
        Choice::CandidateList(candidates) => candidates,
        Choice::Anywhere(_) => problem.candidates(&control)?,
    };
    let scene = &problem.scene;
    let demand = problem.demand(&control);
    let Some(views) = views::collect(
        &candidates.views(scene, &candidates.all()),
        limits::OVERLAY,
        &control,
        || false,
    ) else {
        bail!(
            Limit,
            "too large to discretize: the candidates' views hold more than {} intervals (solve has no such limit)",
            limits::OVERLAY
        );
    };
    let Witnesses { points, rows, unseen } =
        discretize::witnesses(&views, &demand.spans, &demand.needs)?;
    let discretization = Discretization {
        candidates: candidates
            .list
            .iter()
            .map(|s| problem.guard(&s.eye.at, s.site.as_deref()))
            .collect(),
        witnesses: points.iter().map(|at| scene.point(at)).collect(),
        unseen: spans::union(unseen).iter().map(|span| scene.stretch(span)).collect(),
        context: problem.context.clone(),
    };
    let costs =
        candidates.list.iter().map(|candidate| candidates.costs.value(candidate.cost)).collect();
    let [places, witnesses] = [&discretization.candidates, &discretization.witnesses]
        .map(|points| points.iter().map(Point::label).collect());
    Ok((discretization, Model { places, witnesses, costs, rows }))
}

/// The candidates and witnesses of Friedrichs, Hemmer and Schmidt: guards on the candidates that
/// see the witnesses see everything, and some optimal cover is of that kind.
///
/// The sets can have O(n²) and O(n³) points, so large profiles are refused. No solver needs them.
pub fn discretize(profile: &Profile, options: &Options) -> Result<Discretization> {
    Ok(model(profile, options).map_err(|error| error.on_line(profile.id()))?.0)
}
