//! What no allowed place on a profile sees. A stop does not cut this short, as a guess would be
//! reported as a fact.
//!
//! The places on one edge that see a point form an interval that reaches an end of the edge. So if
//! any allowed place within range sees the point, one of three kinds does: a vertex, an end of the
//! allowed ground, or the place exactly one range away. The last is the job of `sliding`.

use super::sliding;
use crate::control::Control;
use crate::geometry::{Pos, Span, spans};
use crate::solve::positions::{Anywhere, Positions};
use crate::solve::problem::Problem;
use crate::solve::tally::{Demand, Looks, Tally};

/// What all of `looks` together leave of `demand`.
pub(super) fn beyond(demand: &Demand, looks: &Looks, control: &Control) -> Vec<Span> {
    spans::union(Tally::new(demand, looks, control).shortfall().spans)
}

/// `part` of `gap`, without a step or two of 2⁻³² of an edge where it ends inside the gap. Only one
/// place sees such an end, and no finite number of guards need reach it.
fn within_reach([from, to]: Span, gap: &Span) -> Option<Span> {
    let from = if from == gap[0] { from } else { from.just_after().just_after() };
    let to = if to == gap[1] { to } else { to.just_before().just_before() };
    (from < to).then_some([from, to])
}

/// The allowed places one `range` from the walls in `gap`. A wall slides nowhere.
fn facing_walls(problem: &Problem, gap: &Span, range: i64) -> Vec<Pos> {
    let (terrain, v) = (&problem.scene.terrain, problem.scene.terrain.vertices());
    let walls = (gap[0].floor()..gap[1].ceil()).filter(|&edge| v[edge][0] == v[edge + 1][0]);
    let places = walls
        .flat_map(|edge| [range, -range].map(|shift| terrain.shifted(&Pos::vertex(edge), shift)));
    places.flatten().flatten().filter(|at| problem.may_stand(at)).collect()
}

/// What no place outside the forbidden ground sees of `demand`.
pub(super) fn anywhere(
    problem: &Problem,
    demand: &Demand,
    positions: &Anywhere,
    control: &Control,
) -> Vec<Span> {
    let (scene, allowed) = (&problem.scene, &problem.allowed);
    let forbidden = Demand::new(scene.terrain.ground(), 1).without(allowed).spans;
    let mut rest = spans::intersect(&demand.spans, &forbidden);
    rest.retain(|[from, to]| problem.points || from < to);
    if problem.points {
        rest.retain(|[at, _]| positions.seeing(scene, at).is_empty());
        return rest;
    }
    let corners = |[from, to]: &Span| {
        (from.ceil()..=to.floor()).map(Pos::vertex).chain([from.clone(), to.clone()])
    };
    let places: Vec<_> = allowed.iter().flat_map(corners).collect();
    let rest = beyond(&Demand::new(rest, 1), &positions.looks(scene, &places), control);
    let Some(range) = scene.sight.range else { return rest };
    let unseen = |gap: &Span| {
        let seen = sliding::seen(scene, allowed, gap, range).into_iter();
        let seen: Vec<Span> = seen.filter_map(|part| within_reach(part, gap)).collect();
        let places = facing_walls(problem, gap, range);
        beyond(
            &Demand::new(spans::subtract(gap, &seen), 1),
            &positions.looks(scene, &places),
            control,
        )
    };
    control.map(&rest, 1, unseen).concat()
}
