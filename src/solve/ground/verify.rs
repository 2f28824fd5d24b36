//! What given guards see with true sight, and which rules they break.

use super::last_check::LastCheck;
use super::problem::GroundProblem;
use super::rules::SLACK;
use super::siting::{Observer, Purpose, Siting};
use super::slopes;
use super::targets::Coverable;
use crate::control::Control;
use crate::earth::Site;
use crate::error::Result;
use crate::geometry::Span;
use crate::ground::{Located, PlaceIndex};
use crate::solve::options::{Guards, Options};
use crate::solve::results::Verification;
use crate::solve::verifier::Verifier;
use crate::surface::{Eye, GridPoint};
use std::time::Instant;

fn index_of<'a>(feet: impl Iterator<Item = &'a GridPoint>) -> PlaceIndex {
    let mut places = PlaceIndex::default();
    for foot in feet {
        places.insert(foot.cell, 0);
    }
    places
}

fn feet(observers: &[Observer]) -> impl Iterator<Item = &GridPoint> {
    observers.iter().map(|observer| &observer.place.foot)
}

/// The only places that the options allow, and what they are called.
fn listed_places(siting: &Siting) -> Option<(PlaceIndex, &'static str)> {
    if siting.options.sites.is_some() {
        return Some((index_of(feet(&siting.sites)), "a site"));
    }
    if siting.options.guards != Some(Guards::Vertices) {
        return None;
    }
    Some((index_of(siting.footprint.vertices().iter().map(|(_, foot)| foot)), "a vertex"))
}

/// The rules of place that `guards` break.
fn violations(siting: &Siting, guards: &[Observer], control: &Control) -> Result<Vec<String>> {
    let guards: Vec<Located> = guards.iter().map(|guard| guard.place.clone()).collect();
    let listed = listed_places(siting);
    let corridor = siting.options.corridor.filter(|_| siting.options.sites.is_none());
    let mut found = Vec::new();
    for (guard, rule) in guards.iter().zip(siting.rules.broken_by(&guards, control)?) {
        let [x, y] = guard.xy;
        if let Some(rule) = rule {
            found.push(format!("the guard at {x}, {y} {}", rule.breach()));
        }
        if let Some((places, name)) = &listed
            && places.find(guard.foot.cell).is_none()
        {
            found.push(format!("the guard at {x}, {y} does not stand on {name}"));
        }
        if corridor.is_some_and(|width| siting.footprint.metres_from(&guard.foot) > width + SLACK) {
            found.push(format!("the guard at {x}, {y} stands outside the corridor"));
        }
    }
    Ok(found)
}

/// Also returns what is unseen. At most `cells` of the model are read.
pub(in crate::solve) fn verify(
    ground: &dyn Coverable,
    given: &[Site],
    options: &Options,
    cells: usize,
    control: &Control,
) -> Result<(Verification, Vec<Span>)> {
    let started = Instant::now();
    let problem = GroundProblem::new(ground, options, Purpose::Check(given), cells, control)?;
    let siting = &problem.siting;
    let (mut old, mut observers): (Vec<_>, Vec<_>) =
        siting.guards.iter().cloned().partition(|guard| guard.place.site.existing);
    let violations = violations(siting, &observers, control)?;
    let new = observers.len();
    let known = index_of(feet(&siting.existing));
    old.retain(|observer| known.find(observer.place.foot.cell).is_none());
    observers.extend(siting.existing.iter().cloned().chain(old));

    let mut points: Vec<_> =
        observers.iter().map(|observer| siting.point(&observer.place)).collect();
    slopes::add(ground.globe(), &mut points)?;
    let verifier = Verifier { given, points, new, violations };
    let (verification, unseen) = verifier.run(&problem, problem.views(&observers), control);

    let eyes: Vec<Eye> = observers.iter().filter_map(|observer| observer.eye).collect();
    let other_eye = |share: f64| eyes.get((share * eyes.len() as f64) as usize).copied();
    LastCheck {
        problem: &problem,
        observers: &eyes,
        other_eye: &other_eye,
        unseen: &unseen,
        control,
    }
    .run(started.elapsed())?;
    Ok((verification, unseen))
}
