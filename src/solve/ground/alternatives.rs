//! The other places from which a guard could do its duty, at no greater cost.

use super::candidates::GroundCandidates;
use super::duties::Duties;
use crate::control::Control;
use crate::geometry::{Span, spans};
use crate::solve::problem::Candidates;
use crate::solve::results::Solution;
use crate::solve::views::Demand;

/// How many missed points are kept for ruling out places.
const WITNESSES: usize = 2;

/// The `eligible` places that see all of `duty`. A point that one of them misses rules out others
/// cheaply, so it is mostly the true ones whose view is worked out.
fn able(
    places: &GroundCandidates,
    duty: &[Span],
    eligible: impl Fn(u32) -> bool,
    control: &Control,
) -> Option<Vec<u32>> {
    let Some(longest) = duty.iter().max_by_key(|[from, to]| to.floor() - from.floor()) else {
        return Some(Vec::new());
    };
    let (track, mut witnesses) = (places.track_of(duty), Vec::new());
    let mut able = places.row(&spans::probe(longest));
    able.retain(|&place| {
        if !eligible(place) || control.stopped() {
            return false;
        }
        if let Some(hidden) = witnesses.iter_mut().position(|target| !places.sees(place, target)) {
            witnesses[..=hidden].rotate_right(1);
            return false;
        }
        let gaps = spans::without(duty, &places.view_of(place, &track));
        witnesses
            .splice(..0, gaps.get(gaps.len() / 2).map(|gap| places.target(&spans::probe(gap))));
        witnesses.truncate(WITNESSES);
        gaps.is_empty()
    });
    (!control.stopped()).then_some(able)
}

/// Gives the `guards` of `solution` their alternatives, unless the job is stopped first.
pub(in crate::solve) fn add(
    places: &GroundCandidates,
    demand: &Demand,
    guards: &[u32],
    solution: &mut Solution,
    control: &Control,
) {
    let guards = places.in_order(guards);
    let Some(duties) = Duties::new(demand, &places.views(&guards), control) else { return };
    let alternatives = |&guard: &usize| {
        let eligible = |place: u32| {
            places.cost(place) <= places.cost(guards[guard]) && !guards.contains(&place)
        };
        let able = able(places, &duties.of(guard), eligible, control)?;
        Some(able.into_iter().map(|place| places.xy(place)).collect::<Vec<_>>())
    };
    let found = control.map(&(0..guards.len()).collect::<Vec<_>>(), 1, alternatives);
    solution.alternative_places = found.into_iter().collect::<Option<_>>().unwrap_or_default();
    for (guard, others) in solution.guards.iter_mut().zip(&solution.alternative_places) {
        guard.alternatives = Some(others.len());
    }
}
