//! What no allowed place on a profile sees. A stop does not cut this short, as a guess would be
//! reported as a fact.
//!
//! The places on one edge that see a point form an interval that reaches an end of the edge. So if
//! any allowed place within range sees the point, one of three kinds does: a vertex, an end of the
//! allowed ground, or the place exactly one range away. The last slides with the point, and whether
//! a vertex between them blocks it is a quadratic condition.

use crate::control::Control;
use crate::geometry::{Pos, Span, Vertex, spans};
use crate::solve::positions::{Anywhere, Positions};
use crate::solve::problem::Problem;
use crate::solve::tally::{Demand, Looks, Tally};

/// A root is irrational in general, so it is kept away from by this share of its edge.
const MARGIN: f64 = 1e-9;
const STEPS: u128 = 1 << 50;

/// What all of `looks` together leave of `demand`.
pub(super) fn beyond(demand: &Demand, looks: &Looks, control: &Control) -> Vec<Span> {
    spans::union(Tally::new(demand, looks, control).shortfall().spans)
}

/// Removes from `parts` where `a·s² + b·s + c` is positive.
fn keep_not_positive(parts: &mut Vec<[f64; 2]>, [a, b, c]: [f64; 3]) {
    let half = -(b + (b * b - 4.0 * a * c).sqrt().copysign(b)) / 2.0;
    let mut kept = Vec::new();
    for &[from, to] in parts.iter() {
        let mut cuts = vec![from, to];
        cuts.extend([half / a, c / half].into_iter().filter(|root| from < *root && *root < to));
        cuts.sort_by(f64::total_cmp);
        let clear = |s: f64| (a * s + b) * s + c <= 0.0;
        let pieces =
            cuts.windows(2).filter(|ends| ends[0] < ends[1] && clear(ends[0].midpoint(ends[1])));
        kept.extend(pieces.map(|ends| [ends[0], ends[1]]));
    }
    kept.dedup_by(|next, last| (last[1] == next[0]).then(|| last[1] = next[1]).is_some());
    *parts = kept;
}

/// The points of the edge `own` that are seen from the edge `other`, by a mast exactly `shift` to
/// their right. They are given as steps from the start of `own`.
fn sliding(
    vertices: &[Vertex],
    [own, other]: [usize; 2],
    shift: i64,
    [mast, lift]: [i64; 2],
) -> Vec<[f64; 2]> {
    let origin = vertices[own];
    let local = |vertex: usize| {
        [vertices[vertex][0] - origin[0], vertices[vertex][1] - origin[1] - lift].map(|v| v as f64)
    };
    let run =
        |edge: usize| [0, 1].map(|axis| (vertices[edge + 1][axis] - vertices[edge][axis]) as f64);
    let ([width, rise], [far_width, far_rise], [x, y], shift) =
        (run(own), run(other), local(other), shift as f64);
    // The eye's height above the point at s is `(start + slope · s) / (width · far_width)`.
    let start = width * ((y + mast as f64) * far_width + (shift - x) * far_rise);
    let slope = far_rise * width - rise * far_width;
    let mut parts = vec![[(x - shift).max(0.0), (x + far_width - shift).min(width)]];
    parts.retain(|[from, to]| from < to);
    for [x, y] in (own.min(other) + 1..=own.max(other)).map(local) {
        let above = [
            slope,
            start - slope * x - shift * far_width * rise,
            shift * far_width * width * y - start * x,
        ];
        keep_not_positive(&mut parts, above.map(|term| term * shift.signum()));
        if parts.is_empty() {
            break;
        }
    }
    parts
}

/// The parts of `gap` that are seen from one range away, on either side.
fn slid(problem: &Problem, gap: &Span, range: i64) -> Vec<Span> {
    let (scene, vertices) = (&problem.scene, problem.scene.terrain.vertices());
    let [first, last] = scene.terrain.piece(&gap[0]).unwrap_or_default();
    let mut found = Vec::new();
    for (own, shift) in
        (gap[0].floor()..gap[1].ceil()).flat_map(|edge| [(edge, range), (edge, -range)])
    {
        let [left, right] = [own, own + 1].map(|vertex| vertices[vertex][0]);
        let near = vertices.partition_point(|v| v[0] <= left + shift).saturating_sub(1).max(first);
        for other in (near..last).take_while(|&edge| vertices[edge][0] < right + shift) {
            for place in spans::intersect(&[[other, other + 1].map(Pos::vertex)], &problem.allowed)
            {
                let [low, high] = place.map(|at| scene.terrain.x_near(&at) - (left + shift) as f64);
                let parts = sliding(vertices, [own, other], shift, [scene.mast, scene.sight.lift]);
                let shares = parts.iter().map(|[from, to]| {
                    [from.max(low), to.min(high)].map(|s| s / (right - left) as f64)
                });
                let at = |share: f64| Pos::new(own, (share * STEPS as f64) as u128, STEPS);
                found.extend(shares.filter(|[from, to]| from < to).map(|part| part.map(at)));
            }
        }
    }
    spans::intersect(&spans::union(found), std::slice::from_ref(gap))
}

/// `part` with both ends seen in exact arithmetic, unless it is too narrow for that.
fn confirmed([mut from, mut to]: Span, seen: &impl Fn(&Pos) -> bool) -> Option<Span> {
    let inwards = |at: &Pos, by: f64| {
        let along = at.floor() as u128 * STEPS + (at.near() * STEPS as f64) as u128;
        let along = along.saturating_add_signed((by * STEPS as f64) as i128);
        Pos::new((along / STEPS) as usize, along % STEPS, STEPS)
    };
    for margin in [MARGIN, 1e3 * MARGIN, 1e6 * MARGIN] {
        (from, to) = (inwards(&from, margin), inwards(&to, -margin));
        if from < to
            && [&from, &to, &spans::probe(&[from.clone(), to.clone()])].into_iter().all(seen)
        {
            return Some([from, to]);
        }
    }
    None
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
    let seen = |at: &Pos| {
        let target = scene.target(at.clone());
        let region = scene.terrain.view(&target, scene.looking_for(scene.mast), None, usize::MAX);
        !positions.seers(scene, &target, region).is_empty()
    };
    if problem.points {
        rest.retain(|[at, _]| !seen(at));
        return rest;
    }
    let corners = |[from, to]: &Span| {
        (from.ceil()..=to.floor()).map(Pos::vertex).chain([from.clone(), to.clone()])
    };
    let places: Vec<_> = allowed.iter().flat_map(corners).collect();
    let rest = beyond(&Demand::new(rest, 1), &positions.looks(scene, &places), control);
    let Some(range) = scene.sight.range else { return rest };
    let unseen = |gap: &Span| {
        // A wall slides nowhere: the places one range from it are two fixed ones.
        let walls = (gap[0].floor()..gap[1].ceil()).filter(|&edge| {
            scene.terrain.vertices()[edge][0] == scene.terrain.vertices()[edge + 1][0]
        });
        let fixed = walls.flat_map(|edge| {
            [range, -range].map(|shift| scene.terrain.shifted(&Pos::vertex(edge), shift))
        });
        let fixed: Vec<Pos> =
            fixed.flatten().flatten().filter(|at| problem.may_stand(at)).collect();
        let parts = slid(problem, gap, range).into_iter();
        // Where a part ends with the gap, the ground beyond it is seen, so no margin is needed.
        let widened = parts.filter_map(|part| {
            let [from, to] = confirmed(part.clone(), &seen)?;
            let end = |side: usize, inner: Pos| {
                if part[side] == gap[side] && seen(&gap[side]) { gap[side].clone() } else { inner }
            };
            Some([end(0, from), end(1, to)])
        });
        let left = Demand::new(spans::subtract(gap, &widened.collect::<Vec<_>>()), 1);
        beyond(&left, &positions.looks(scene, &fixed), control)
    };
    control.map(&rest, 1, unseen).concat()
}
