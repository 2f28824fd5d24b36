//! The other places from which a guard could do its duty, at no greater cost.

use super::candidates::GroundCandidates;
use super::duties::Duties;
use super::targets::Part;
use crate::control::Control;
use crate::geometry::{Span, spans};
use crate::solve::problem::Candidates;
use crate::solve::results::Solution;
use crate::solve::views::Demand;
use crate::surface::{Target, squared_distance};

/// A job is small if its places times the edges or cells of all duties are at most this. Then every
/// place is tried.
const SMALL: usize = 5_000_000;
/// Otherwise the guards share views of this many edges, but each has at least so many views.
const EDGES: usize = 1_500_000;
const FEWEST_VIEWS: usize = 20;
/// A longer duty is seen over more cells. With this many edges, each of them counts twice.
const LONG_DUTY: usize = 150;
/// How many missed points are kept for ruling out places.
const MISSED: usize = 3;
/// So many neighbours are tried together, as they mostly miss the same points.
const NEIGHBOURS: usize = 64;

struct Duty {
    guard: u32,
    spans: Vec<Span>,
    part: Part,
}

#[derive(Default)]
struct Alternatives {
    places: Vec<u32>,
    /// Whether some places were not tried.
    may_be_more: bool,
}

fn count_edges(spans: &[Span]) -> usize {
    spans.iter().map(spans::edge_count).sum()
}

/// About how much work one view of `duty` is, in edges that lie near the eye.
fn work_of_view(duty: &Duty) -> usize {
    let edges = count_edges(&duty.spans).max(1);
    edges.saturating_mul(LONG_DUTY + edges) / LONG_DUTY
}

/// The places of `row`, about from the nearest to `guard` on.
fn nearest_first(places: &GroundCandidates, row: &[u32], guard: u32) -> Vec<u32> {
    let space = |place: u32| places.eye_tree.eyes[place as usize].space;
    let away = |&place: &u32| squared_distance(space(place), space(guard)).to_bits();
    let mut groups: Vec<&[u32]> = row.chunks(NEIGHBOURS).collect();
    groups.sort_by_cached_key(|group| group.iter().map(away).min());
    groups.concat()
}

/// The `eligible` places that see all of `duty`, as far as so many `views` show. A point that one of
/// them misses rules out others cheaply, so it is mostly the true ones whose view is worked out.
fn able(
    places: &GroundCandidates,
    duty: &Duty,
    eligible: impl Fn(u32) -> bool,
    mut views: usize,
    control: &Control,
) -> Option<Alternatives> {
    let mut found = Alternatives::default();
    let Some(longest) = duty.spans.iter().max_by_key(|[from, to]| to.floor() - from.floor()) else {
        return Some(found);
    };
    if control.stopped() {
        return None;
    }
    let mut row = places.row(&spans::probe(longest));
    row.retain(|&place| eligible(place));
    let mut missed: Vec<Target> = Vec::new();
    for place in nearest_first(places, &row, duty.guard) {
        if let Some(hidden) = missed.iter_mut().position(|target| !places.sees(place, target)) {
            missed[..=hidden].rotate_right(1);
            continue;
        }
        if control.stopped() {
            return None;
        }
        if views == 0 {
            found.may_be_more = true;
            break;
        }
        views -= 1;
        let gaps = spans::without(&duty.spans, &places.view_of(place, &duty.part));
        if let Some(gap) = gaps.get(gaps.len() / 2) {
            missed.insert(0, places.target(&spans::probe(gap)));
            missed.truncate(MISSED);
        } else {
            found.places.push(place);
        }
    }
    found.places.sort_unstable();
    Some(found)
}

/// Gives the `guards` of `solution` their alternatives, unless the job is stopped first.
pub(in crate::solve) fn add(
    places: &GroundCandidates,
    demand: &Demand,
    guards: &[u32],
    solution: &mut Solution,
    control: &Control,
) {
    let listed = places.in_order(guards);
    let Some(duties) = Duties::new(demand, &places.views(&listed), control) else { return };
    let duties = control.pieces(listed.len(), 1, |index| {
        let spans = duties.of(index.start);
        Duty { guard: listed[index.start], part: places.track_of(&spans), spans }
    });
    let edges: usize = duties.iter().map(|duty| count_edges(&duty.spans)).sum();
    let is_small = places.count().saturating_mul(edges) <= SMALL;
    let views = |duty: &Duty| {
        let share = EDGES / duties.len() / work_of_view(duty);
        if is_small { usize::MAX } else { share.max(FEWEST_VIEWS) }
    };

    let mut taken = listed;
    taken.sort_unstable();
    let found = control.map(&duties, 1, |duty| {
        let eligible = |place: u32| {
            places.cost(place) <= places.cost(duty.guard) && taken.binary_search(&place).is_err()
        };
        able(places, duty, eligible, views(duty), control)
    });
    let Some(found) = found.into_iter().collect::<Option<Vec<_>>>() else { return };
    for (guard, others) in solution.guards.iter_mut().zip(found) {
        guard.alternatives = Some(others.places.len());
        guard.more_alternatives = others.may_be_more;
        solution
            .alternative_places
            .push(control.map(&others.places, 4096, |&place| places.xy(place)));
    }
}
