//! Covers ground from left to right, always with the guard whose core reaches farthest. A guard's
//! core is the unbroken interval around it that it sees.

use super::CoverProblem;
use super::credits::CreditedGuard;
use crate::geometry::{Pos, Span, spans};
use crate::solve::profile::places::Places;

/// How often a guard steps back to see the shadows behind it.
const RETREATS: usize = 8;

impl<P: Places> CoverProblem<'_, P> {
    pub(super) fn guard_core(&self, place: &P::Place) -> Span {
        self.scene.core(&self.places.eye(place), self.scene.sight)
    }

    /// The unbroken interval of places around `at` that see it.
    fn seen_from(&self, at: Pos) -> Span {
        self.scene.core(&self.scene.target(at), self.scene.looking_for(self.places.lift()))
    }

    /// The farthest place that sees all the ground back to `from`, with its core, and the point
    /// that holds it back. A guard that sees both ends of an edge sees all of it, so that is `from`
    /// or a vertex. With `outwards` the place is rounded away from `from`, and may just miss it.
    pub(super) fn farthest(&self, from: &Pos, outwards: bool) -> Option<(P::Place, Span, Pos)> {
        let [near, mut far] = self.seen_from(from.clone());
        let mut binding = from.clone();
        for _ in 0..RETREATS {
            let place = self.places.last_in(self.scene, &[near.clone(), far.clone()], false)?;
            let eye = self.places.eye(&place);
            let core = self.guard_core(&place);
            if core[0] <= *from {
                let rounded = if outwards {
                    self.places.last_in(self.scene, &[near, far], true)?
                } else {
                    place.clone()
                };
                let core = if rounded == place { core } else { self.guard_core(&rounded) };
                return Some((rounded, core, binding));
            }
            let behind = [from.clone(), eye.at.clone()];
            let shadows =
                spans::subtract(&behind, &self.scene.view(&eye, Some(&behind), usize::MAX));
            let hidden = shadows.iter().flat_map(|[a, b]| {
                (a.ceil()..=b.floor()).step_by((b.floor() - a.floor()) / 16 + 1)
            });
            let reach = |at: Pos| (self.seen_from(at.clone())[1].clone(), at);
            (far, binding) =
                hidden.map(Pos::vertex).map(reach).min().filter(|(end, _)| *end < far)?;
        }
        None
    }

    /// The guard whose core holds the start of `span` and reaches farthest, and that core. `known`
    /// are guards with their cores, of which those that end before `span` have been dropped.
    fn step(&self, [from, to]: [&Pos; 2], known: &[(P::Place, Span)]) -> Option<(P::Place, Span)> {
        let holds =
            |(_, core): &(P::Place, Span)| core[0] <= *from && (core[1] > *from || core[1] >= *to);
        let nearby = || {
            let [near, far] = self.seen_from(from.clone());
            let place = self.places.last_in(
                self.scene,
                &[near, far.min(Pos::vertex(from.floor() + 1))],
                false,
            )?;
            Some((place.clone(), self.guard_core(&place))).filter(holds)
        };
        let far = self.farthest(&from.round_down(), false).map(|(place, core, _)| (place, core));
        let old = known.iter().take(3).filter(|guard| holds(guard)).cloned();
        far.filter(holds).or_else(nearby).into_iter().chain(old).max_by(|a, b| a.1[1].cmp(&b.1[1]))
    }

    /// Covers the sorted `spans` with cores, using at most `limit` guards. Returns the guards and
    /// what is left.
    pub(super) fn sweep(
        &self,
        spans: &[Span],
        mut known: &[(P::Place, Span)],
        limit: usize,
    ) -> (Vec<CreditedGuard<P::Place>>, Vec<Span>) {
        let (mut credited, mut left): (Vec<CreditedGuard<P::Place>>, _) = (Vec::new(), Vec::new());
        let mut reach: Option<Pos> = None;
        for [start, to] in spans {
            let mut from = start.clone();
            loop {
                if let Some((credited_guard, end)) =
                    credited.last_mut().zip(reach.as_ref().filter(|&end| *end > from || end >= to))
                {
                    credited_guard.credits.push([from, end.min(to).clone()]);
                    if end >= to {
                        break;
                    }
                    from = end.clone();
                }
                known = &known[known.iter().take_while(|(_, core)| core[1] < from).count()..];
                // A sweep with a limit is only a trial, and is given up when the job is stopped.
                let given_up = limit < usize::MAX && self.control.stopped();
                let allowed = credited.len() < limit && !given_up && !self.scene.has_own_targets();
                let Some((place, [_, end])) =
                    allowed.then(|| self.step([&from, to], known)).flatten()
                else {
                    left.push([from, to.clone()]);
                    break;
                };
                credited.push(CreditedGuard { place, credits: Vec::with_capacity(1) });
                reach = Some(end);
            }
        }
        (credited, left)
    }
}
