//! What given guards see.

use super::problem::{Observer, ProfileProblem};
use super::rules::OnModel;
use crate::control::Control;
use crate::earth::Site;
use crate::error::{Result, bail};
use crate::geometry::{Pos, Span};
use crate::limits;
use crate::profile::Profile;
use crate::solve::ground::rules::SLACK;
use crate::solve::ground::slopes;
use crate::solve::options::{Guards, Options};
use crate::solve::results::Verification;
use crate::solve::verifier::Verifier;
use crate::solve::views;

/// Whether `at` is forbidden. On the map a stored guard's place is rounded, so there it has slack.
fn is_forbidden(problem: &ProfileProblem, at: &Pos) -> bool {
    if problem.may_stand(at) {
        return false;
    }
    let scene = &problem.scene;
    let allowed = &problem.allowed;
    let next = allowed.partition_point(|span| span[1] < *at);
    let borders = allowed[next.saturating_sub(1)..].iter().take(2).flatten();
    let mut gaps = borders.map(|border| (scene.distance(border) - scene.distance(at)).abs());
    scene.profile.coordinates().is_none() || gaps.all(|gap| gap > SLACK)
}

/// The rules of `problem` that `guards` break.
fn violations(problem: &mut ProfileProblem, guards: &[Observer]) -> Result<Vec<String>> {
    let options = problem.options;
    let mut found = Vec::new();
    let places = match &options.sites {
        Some(sites) => Some((
            problem
                .observers("site", sites)?
                .into_iter()
                .filter_map(|o| o.eye)
                .map(|eye| eye.at)
                .collect(),
            "a site",
        )),
        None => (options.guards == Some(Guards::Vertices))
            .then(|| (problem.scene.vertices().collect::<Vec<_>>(), "a vertex")),
    };
    let places = places.map(|(mut places, name)| {
        places.sort();
        (places, name)
    });
    for (at, distance) in
        guards.iter().filter_map(|guard| Some((&guard.eye.as_ref()?.at, guard.point.distance)))
    {
        if is_forbidden(problem, at) {
            found.push(format!("the guard at {distance} stands on forbidden ground"));
        }
        if let Some((_, name)) =
            places.as_ref().filter(|(places, _)| places.binary_search(at).is_err())
        {
            found.push(format!("the guard at {distance} does not stand on {name}"));
        }
    }
    Ok(found)
}

/// Finds exactly what `guards` leave unseen of `profile`, and what each alone sees.
///
/// Guards that are marked as existing, as those read from a result are, break no rule.
pub fn verify(profile: &Profile, guards: &[Site], options: &Options) -> Result<Verification> {
    check(profile, guards, options).map_err(|error| error.on_line(profile.id()))
}

fn check(profile: &Profile, guards: &[Site], options: &Options) -> Result<Verification> {
    let control = Control::new(options.threads, None);
    let mut problem = ProfileProblem::new(profile, options, guards, &control)?;
    let (old, new): (Vec<Site>, Vec<Site>) = guards.iter().cloned().partition(|site| site.existing);
    let new = problem.observers("guard", &new)?;
    let mut existing = std::mem::take(&mut problem.existing);
    let mut old = problem.observers("existing observer", &old)?;
    old.retain(|observer| {
        existing.iter().all(|known| known.point.distance_exact != observer.point.distance_exact)
    });
    existing.extend(old);
    if new.is_empty() && guards.iter().any(|site| !site.belongs_to(profile)) {
        problem.context.warnings.push("none of the guards belongs to this line".into());
    }
    let violations = violations(&mut problem, &new)?;
    let count = new.len();
    let observers: Vec<Observer> = new.into_iter().chain(existing).collect();
    let mut points: Vec<_> = observers.iter().map(|observer| observer.point.clone()).collect();
    if let Some(on_model) = OnModel::new(profile)? {
        slopes::add(&on_model.globe, &mut points)?;
    }
    let verifier = Verifier { given: guards, points, new: count, violations };
    let (mut verification, unseen) = verifier.run(&problem, problem.views(&observers), &control);
    let checked: Vec<_> = verification.guards.iter().map(|guard| &guard.point).collect();
    super::bends::check(&mut verification.context, &checked, options, &control);
    let exactly = |span: &Span| span.each_ref().map(|at| problem.scene.point(at).distance_exact);
    Ok(Verification { unseen_exact: unseen.iter().map(exactly).collect(), ..verification })
}

/// For each of `observers`, the stretches of `profile` that it sees, as `[from, to]`.
///
/// Of the options, only the heights, the range and the curvature apply.
pub fn visibility(
    profile: &Profile,
    observers: &[Site],
    options: &Options,
) -> Result<Vec<Vec<[f64; 2]>>> {
    let options = Options {
        sight: options.sight,
        max_offset: options.max_offset,
        threads: options.threads,
        ..Options::new()
    };
    let control = Control::new(options.threads, None);
    let mut problem = ProfileProblem::new(profile, &options, observers, &control)?;
    let observers = problem.observers("observer", observers)?;
    let Some(views) =
        views::collect(&problem.views(&observers), limits::INTERVALS, &control, || false)
    else {
        bail!(Limit, "the observers' views hold more than {} stretches in all", limits::INTERVALS);
    };
    Ok(views
        .into_iter()
        .map(|view| view.iter().map(|span| problem.scene.stretch(span)).collect())
        .collect())
}
