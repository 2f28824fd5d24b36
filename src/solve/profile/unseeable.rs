//! What no allowed place on a profile sees. A stop does not cut this short, as a guess would be
//! reported as a fact.
//!
//! The places on one edge that see a point form an interval that reaches an end of the edge. So if
//! any allowed place within range sees the point, one of three kinds does: a vertex, an end of the
//! allowed ground, or the place exactly one range away. The last is the job of `sliding`.

use super::places::{Anywhere, Places};
use super::problem::ProfileProblem;
use super::sight::{ProfileSight, VIEWS_AT_ONCE};
use super::sliding;
use crate::control::Control;
use crate::geometry::{Pos, Span, spans};
use crate::solve::views::{Demand, ViewCount, Views};

/// At first each place looks at only so many intervals on each side.
const NEAREST: usize = 2;
/// What that leaves is looked at through at most so many windows.
const WINDOWS: usize = 8;

/// Windows that hold the sorted `spans`, and leave out the long stretches between them.
fn windows(spans: &[Span]) -> Vec<Span> {
    let edges = spans::hull(spans).map_or(0, |[from, to]| to.floor() - from.floor());
    let runs = spans.chunk_by(|a, b| b[0].floor() - a[1].floor() <= edges / WINDOWS);
    runs.filter_map(spans::hull).collect()
}

/// What all the places `chosen` together leave of `demand`. Whole views would cost far more.
pub(super) fn beyond<P: Places>(
    scene: &ProfileSight,
    places: &P,
    chosen: &[P::Place],
    demand: &Demand,
    control: &Control,
) -> Vec<Span> {
    let left = |demand: &Demand, windows: &[Span], limit: usize| {
        let view = |index: usize| {
            let eye = places.eye(&chosen[index]);
            let added = places.added(&chosen[index]);
            let view = || {
                windows.iter().flat_map(|window| scene.view(&eye, Some(window), limit)).collect()
            };
            added.map_or_else(view, <[Span]>::to_vec)
        };
        ViewCount::new(demand, &Views::new(chosen.len(), VIEWS_AT_ONCE, view), control)
            .shortfall()
            .spans
    };
    let spans = left(demand, spans::hull(&demand.spans).as_slice(), NEAREST);
    let hard = Demand {
        needs: spans.iter().map(|span| demand.need(&spans::probe(span))).collect(),
        spans,
    };
    spans::union(left(&hard, &windows(&hard.spans), usize::MAX))
}

/// `part` of `gap`, without a step or two of 2⁻³² of an edge where it ends inside the gap. Only one
/// place sees such an end, and no finite number of guards need reach it.
fn within_reach([from, to]: Span, gap: &Span) -> Option<Span> {
    let from = if from == gap[0] { from } else { from.just_after().just_after() };
    let to = if to == gap[1] { to } else { to.just_before().just_before() };
    (from < to).then_some([from, to])
}

/// The allowed places one `range` from the walls in `gap`. A wall slides nowhere.
fn facing_walls(problem: &ProfileProblem, gap: &Span, range: i64) -> Vec<Pos> {
    let terrain = &problem.scene.terrain;
    let v = problem.scene.terrain.vertices();
    let walls = (gap[0].floor()..gap[1].ceil()).filter(|&edge| v[edge][0] == v[edge + 1][0]);
    let places = walls
        .flat_map(|edge| [range, -range].map(|shift| terrain.shifted(&Pos::vertex(edge), shift)));
    places.flatten().flatten().filter(|at| problem.may_stand(at)).collect()
}

/// What no place outside the forbidden ground sees of `demand`.
pub(super) fn anywhere(
    problem: &ProfileProblem,
    demand: &Demand,
    places: &Anywhere,
    control: &Control,
) -> Vec<Span> {
    let scene = &problem.scene;
    let allowed = &problem.allowed;
    let forbidden = Demand::new(scene.terrain.ground(), 1).without(allowed).spans;
    let mut rest = spans::intersect(&demand.spans, &forbidden);
    rest.retain(|[from, to]| problem.points || from < to);
    if problem.points {
        rest.retain(|[at, _]| places.seeing(scene, at).is_empty());
        return rest;
    }
    let corners = |[from, to]: &Span| {
        (from.ceil()..=to.floor()).map(Pos::vertex).chain([from.clone(), to.clone()])
    };
    let corners: Vec<_> = allowed.iter().flat_map(corners).collect();
    let rest = beyond(scene, places, &corners, &Demand::new(rest, 1), control);
    let Some(range) = scene.sight.range else { return rest };
    let unseen = |gap: &Span| {
        let seen = sliding::seen(scene, allowed, gap, range).into_iter();
        let seen: Vec<Span> = seen.filter_map(|part| within_reach(part, gap)).collect();
        let walls = facing_walls(problem, gap, range);
        beyond(scene, places, &walls, &Demand::new(spans::subtract(gap, &seen), 1), control)
    };
    control.map(&rest, 1, unseen).concat()
}
