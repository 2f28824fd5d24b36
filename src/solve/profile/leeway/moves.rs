//! The guards of a cover with their credits, kept true while they move.
//!
//! Invariant: a guard is credited only with what it sees, and every point is credited to as many
//! guards as it needs.

use super::walk::{Walk, WalkResult};
use crate::control::Control;
use crate::geometry::{Eye, Pos, Span, spans};
use crate::solve::profile::guard_index::GuardIndex;
use crate::solve::profile::problem::ProfileProblem;
use crate::solve::profile::sight::ProfileSight;
use crate::solve::views::Demand;

/// A guard's place, and the stretch within which it alone may move.
pub(in crate::solve) struct Leeway {
    pub at: Pos,
    pub room: Span,
}

impl Leeway {
    /// Whether the guard must be placed to within so many `metres`. An eye on the ground at a vertex
    /// is no such case, since the ground itself marks the place.
    pub fn is_within(&self, scene: &ProfileSight, metres: f64) -> bool {
        !(self.at.is_vertex() && scene.mast == 0) && scene.length([&self.room]) < metres
    }

    pub fn is_knife_edge(&self, scene: &ProfileSight) -> bool {
        self.is_within(scene, (scene.profile.length() * 1e-6).min(0.01))
    }
}

pub(super) struct MovingGuards<'a> {
    pub problem: &'a ProfileProblem<'a>,
    pub demand: &'a Demand,
    pub control: &'a Control,
    pub guard_index: GuardIndex<'a>,
    pub credits: Vec<Vec<Span>>,
}

impl MovingGuards<'_> {
    /// The sorted credits of `guard`, each within one stretch of the demand.
    fn duty(&self, guard: usize) -> Vec<Span> {
        let credits = spans::union(self.credits[guard].clone());
        if self.problem.options.need() == 1 {
            return credits;
        }
        credits.iter().flat_map(|span| spans::shared(span, &self.demand.spans)).collect()
    }

    /// `None` if the job is stopped.
    fn room(&self, guard: usize) -> Option<WalkResult> {
        let Self { problem, demand, control, ref guard_index, .. } = *self;
        Walk {
            problem,
            demand,
            guard_index,
            control,
            guard,
            duty: self.duty(guard),
            handovers: Vec::new(),
        }
        .room()
    }

    /// Moves `guard` to a place in its `room`. Its helpers take over all that they can.
    fn shift(&mut self, guard: usize, to: Pos, room: WalkResult) {
        self.guard_index.relocate(guard, to);
        let view = spans::hull(&room.duty)
            .map(|window| self.guard_index.view(guard, &window))
            .unwrap_or_default();
        self.credits[guard] =
            room.duty.iter().flat_map(|span| spans::shared(span, &view)).collect();
        room.handovers
            .into_iter()
            .for_each(|(helper, handover)| self.credits[helper].push(handover));
    }

    /// Moves `guard` to the place that `better` finds, given its own and its room between its
    /// neighbours. Returns its leeway there, unless the job is stopped.
    pub fn place(
        &mut self,
        guard: usize,
        better: impl Fn(&Pos, &Span) -> Option<Pos>,
    ) -> Option<Leeway> {
        let room = self.room(guard)?;
        let eyes = self.guard_index.eyes();
        let [before, after] = [0, 1].map(|side| {
            eyes.get([guard.wrapping_sub(1), guard + 1][side])
                .map_or(&room.span[side], |eye| &eye.at)
        });
        let free = [before.max(&room.span[0]).clone(), after.min(&room.span[1]).clone()];
        let at = &eyes[guard].at;
        if let Some(to) =
            (free[0] < free[1]).then(|| better(at, &free)).flatten().filter(|to| to != at)
        {
            self.shift(guard, to, room);
        }
        Some(Leeway { at: self.guard_index.eyes()[guard].at.clone(), room: free })
    }

    /// `None` if the job is stopped.
    pub fn leeways(&self) -> Option<Vec<Leeway>> {
        let guards: Vec<_> = self.guard_index.eyes().iter().enumerate().collect();
        let leeway = |&(guard, eye): &(usize, &Eye)| {
            Some(Leeway { at: eye.at.clone(), room: self.room(guard)?.span })
        };
        self.control.map(&guards, 32, leeway).into_iter().collect()
    }
}
