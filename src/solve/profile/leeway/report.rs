//! Tells each guard of a solution how far it may move, and warns of those that may not.

use super::marks::Marks;
use super::moves::Leeway;
use crate::control::Control;
use crate::solve::options::Guards;
use crate::solve::profile::sight::ProfileSight;
use crate::solve::results::{Point, Solution};

/// A leeway has this many digits fewer than the profile's distances, which have 15.
const DROPPED_DIGITS: i32 = 7;

fn warning(guards: &[&Point]) -> Option<String> {
    let first = guards.first()?.distance;
    let who = match guards.len() {
        1 => format!("the guard at {first} m stands"),
        count => format!("{count} guards, the first at {first} m, stand"),
    };
    Some(format!(
        "{who} on a knife edge, where the least shift opens a gap: for a plan with room, solve with a slightly lower mast or a shorter range"
    ))
}

/// The room of a guard at `distance`, rounded inwards to `marks`.
fn rounded(Leeway { at, room }: &Leeway, distance: f64, marks: Option<Marks>) -> [f64; 2] {
    let end = |side: usize| marks.filter(|_| room[side] != *at)?.outermost(room, side);
    let [from, to] = [0, 1].map(|side| end(side).map_or(distance, |(_, end)| end));
    [from.min(distance), to.max(distance)]
}

/// `leeways` are those of the guards of `solution`, or none.
pub(in crate::solve) fn add_leeway(
    scene: &ProfileSight,
    leeways: &[Leeway],
    solution: &mut Solution,
    control: &Control,
) {
    let marks = Marks::new(scene, scene.profile.grid().exponent + DROPPED_DIGITS);
    let pairs: Vec<_> = leeways.iter().zip(&solution.guards).collect();
    let leeways =
        control.map(&pairs, 4096, |(leeway, guard)| rounded(leeway, guard.distance, marks));
    if solution.context.settings.guards == Guards::Anywhere.name() {
        let tight = pairs.iter().filter(|(leeway, _)| leeway.is_knife_edge(scene));
        let warning = warning(&tight.map(|(_, guard)| *guard).collect::<Vec<_>>());
        solution.context.warnings.extend(warning);
    }
    solution.guards.iter_mut().zip(leeways).for_each(|(guard, leeway)| guard.leeway = Some(leeway));
}
