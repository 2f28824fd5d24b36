//! What given guards see of a route.

use super::problem::{GroundProblem, Observer, Purpose};
use crate::control::Control;
use crate::earth::Site;
use crate::error::Result;
use crate::ground::PlaceIndex;
use crate::route::Route;
use crate::solve::options::{Guards, Options};
use crate::solve::results::Verification;
use crate::solve::verifier::Verifier;

/// A guard may stand this many metres outside the corridor, as its coordinates are rounded.
const SLACK: f64 = 0.01;

fn spots(observers: &[Observer]) -> PlaceIndex {
    let mut spots = PlaceIndex::default();
    observers.iter().for_each(|observer| _ = spots.insert(observer.place.foot.cell, 0));
    spots
}

/// The rules of place that `guards` break.
fn violations(problem: &GroundProblem, guards: &[Observer]) -> Result<Vec<String>> {
    let (options, sites) = (problem.options, spots(&problem.sites));
    let (feet, xy): (Vec<_>, Vec<_>) =
        guards.iter().map(|guard| (guard.place.foot, guard.place.xy)).unzip();
    let forbidden = problem.forbid.holds(&feet, || Ok(xy.clone()))?;
    let mut found = Vec::new();
    for ((foot, [x, y]), forbidden) in feet.iter().zip(xy).zip(forbidden) {
        let outside =
            |width: f64| options.sites.is_none() && problem.beside(foot).2 > width + SLACK;
        let rules = [
            (forbidden, "stands on forbidden ground"),
            (
                options.sites.is_some() && sites.find(foot.cell).is_none(),
                "does not stand on a site",
            ),
            (
                options.guards == Some(Guards::Vertices)
                    && problem.route.vertex_places().find(foot.cell).is_none(),
                "does not stand on a vertex",
            ),
            (options.corridor.is_some_and(outside), "stands outside the corridor"),
        ];
        found.extend(
            rules
                .iter()
                .filter(|rule| rule.0)
                .map(|(_, words)| format!("the guard at {x}, {y} {words}")),
        );
    }
    Ok(found)
}

/// At most `cells` of the model are read.
pub(in crate::solve) fn verify(
    route: &Route,
    given: &[Site],
    options: &Options,
    cells: usize,
    control: &Control,
) -> Result<Verification> {
    let problem = GroundProblem::new(route, options, Purpose::Check(given), cells, control)?;
    let (mut old, mut observers): (Vec<_>, Vec<_>) =
        problem.guards.iter().cloned().partition(|guard| guard.place.site.existing);
    let (violations, new, known) =
        (violations(&problem, &observers)?, observers.len(), spots(&problem.existing));
    old.retain(|observer| known.find(observer.place.foot.cell).is_none());
    observers.extend(problem.existing.iter().cloned().chain(old));
    let points = observers.iter().map(|observer| problem.point(&observer.place)).collect();
    Ok(Verifier { given, points, new, violations }
        .run(&problem, problem.views(&observers), control)
        .0)
}
