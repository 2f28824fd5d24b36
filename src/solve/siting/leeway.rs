//! Tells each guard of a solution how far it may move, and warns of those that may not.

use super::marks::Marks;
use super::room::Room;
use crate::control::Control;
use crate::error::Result;
use crate::geometry::Eye;
use crate::profile::Site;
use crate::solve::duties::Duties;
use crate::solve::options::Guards;
use crate::solve::problem::{Observer, Problem};
use crate::solve::results::{Point, Solution};
use crate::solve::scene::Scene;

/// A leeway has this many digits fewer than the profile's distances, which have 15.
const DROPPED_DIGITS: i32 = 7;

/// Whether a guard with `width` metres of room has too little to be placed. An eye on the ground at
/// a vertex is no such case, since the ground itself marks the place.
pub(super) fn is_knife_edge(scene: &Scene, eye: &Eye, width: f64) -> bool {
    width < (scene.profile.length() * 1e-6).min(0.01) && !(eye.at.is_vertex() && scene.mast == 0)
}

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

/// The leeway of each of `guards`, rounded inwards. `None` if the job is stopped first.
fn leeways(
    problem: &Problem,
    sites: &[Site],
    guards: &[Observer],
    control: &Control,
) -> Option<Vec<[f64; 2]>> {
    let scene = &problem.scene;
    let looks = scene.looks(problem.eyes(guards.iter().chain(&problem.existing)));
    let duties = Duties::new(&problem.wanted, &looks, control)?;
    let marks = Marks::new(scene, scene.profile.grid().exponent + DROPPED_DIGITS);
    let leeway = |&guard: &usize| {
        let Observer { point, eye } = &guards[guard];
        let at = &eye.as_ref().filter(|_| !control.stopped())?.at;
        let room =
            Room { problem, duty: &duties.of(guard), mast: problem.mast(&sites[guard]), control }
                .around(at);
        let [from, to] = [0, 1].map(|side| {
            marks
                .and_then(|marks| marks.outermost(&room, side))
                .map_or(point.distance, |(_, end)| end)
        });
        Some([from.min(point.distance), to.max(point.distance)])
    };
    let found = control.map(&(0..guards.len()).collect::<Vec<_>>(), 32, leeway);
    found.into_iter().collect::<Option<_>>().filter(|_| !control.stopped())
}

pub(in crate::solve) fn add_leeway(
    problem: &mut Problem,
    solution: &mut Solution,
    control: &Control,
) -> Result<()> {
    let sites: Vec<Site> = solution.guards.iter().map(Site::try_from).collect::<Result<_>>()?;
    let guards = problem.observers("guard", &sites)?;
    let found = control.with_grace(|control| leeways(problem, &sites, &guards, control));
    let (free, mut tight) =
        (solution.context.settings.guards == Guards::Anywhere.name(), Vec::new());
    for ((point, guard), [from, to]) in
        solution.guards.iter_mut().zip(&guards).zip(found.unwrap_or_default())
    {
        point.leeway = Some([from, to]);
        let knife_edge = |eye: &Eye| free && is_knife_edge(&problem.scene, eye, to - from);
        tight.extend(guard.eye.as_ref().is_some_and(knife_edge).then_some(&guard.point));
    }
    solution.context.warnings.extend(warning(&tight));
    Ok(())
}
