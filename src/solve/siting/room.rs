//! The stretch around a guard from which all of its duty is seen.
//!
//! What is seen from both ends of a straight piece of ground is seen from all of it. So the guard
//! walks from vertex to vertex, and only on the edge where it fails is the exact limit worked out.

use crate::control::Control;
use crate::geometry::{Pos, Span, spans};
use crate::solve::duties::missed;
use crate::solve::problem::Problem;

/// The most vertices that a guard walks on each side.
const STRIDES: usize = 2000;

pub(super) struct Room<'a> {
    pub problem: &'a Problem<'a>,
    pub duty: &'a [Span],
    pub mast: i64,
    pub control: &'a Control,
}

impl Room<'_> {
    fn missed_from(&self, at: &Pos) -> Vec<Span> {
        let Some(([from, _], [_, to])) = self.duty.first().zip(self.duty.last()) else {
            return Vec::new();
        };
        let (scene, window) = (&self.problem.scene, [from.clone(), to.clone()]);
        let view =
            scene.eye(at.clone(), self.mast).map(|eye| scene.view(&eye, Some(&window), usize::MAX));
        missed(self.duty, &view.unwrap_or_default())
    }

    /// How far from `good` toward `far`, on one edge, the stretches that `far` has `missed` are seen.
    fn limit(&self, good: Pos, mut far: Pos, missed: &[Span], side: usize) -> Pos {
        let scene = &self.problem.scene;
        let corners = missed.iter().flat_map(|[from, to]| {
            [from.clone(), to.clone()]
                .into_iter()
                .chain((from.floor() + 1..to.ceil()).map(Pos::vertex))
        });
        for corner in corners {
            // Over clutter, an eye is not at one height above what blocks sight.
            if far == good || scene.has_clutter() || self.control.stopped() {
                return good;
            }
            let window = [(&good).min(&far).clone(), (&good).max(&far).clone()];
            let region = scene.terrain.view(
                &scene.target(corner),
                scene.looking_for(self.mast),
                Some(&window),
                usize::MAX,
            );
            let own = region.iter().find(|[from, to]| *from <= good && good <= *to);
            far = own.map_or(&good, |span| &span[side]).clone();
        }
        far
    }

    fn reach(&self, mut good: Pos, end: &Pos, side: usize) -> Pos {
        for _ in 0..STRIDES {
            if good == *end || self.control.stopped() {
                break;
            }
            let next = match side {
                0 => Pos::vertex(good.ceil() - 1).max(end.clone()),
                _ => Pos::vertex(good.floor() + 1).min(end.clone()),
            };
            let missed = self.missed_from(&next);
            if !missed.is_empty() {
                return self.limit(good, next, &missed, side);
            }
            good = next;
        }
        good
    }

    /// `at` must see the duty.
    pub fn around(&self, at: &Pos) -> Span {
        let here = [at.clone(), at.clone()];
        let allowed = spans::meeting(&self.problem.allowed, &here).first().unwrap_or(&here);
        [0, 1].map(|side| self.reach(at.clone(), &allowed[side], side))
    }
}
