//! The guards of a cover with their credits, kept true while they move.
//!
//! Invariant: a guard is credited only with what it sees, and every point is credited to as many
//! guards as it needs.

use super::walk::{Room, Walk};
use crate::control::Control;
use crate::geometry::{Eye, Pos, Span, spans};
use crate::solve::profile::guard_index::Roster;
use crate::solve::profile::problem::Problem;
use crate::solve::profile::sight::Scene;
use crate::solve::views::Demand;

/// A guard's place, and the stretch within which it alone may move.
pub(in crate::solve) struct Berth {
    pub at: Pos,
    pub room: Span,
}

impl Berth {
    /// Whether the guard must be placed to within so many `metres`. An eye on the ground at a vertex
    /// is no such case, since the ground itself marks the place.
    pub fn is_within(&self, scene: &Scene, metres: f64) -> bool {
        !(self.at.is_vertex() && scene.mast == 0) && scene.length([&self.room]) < metres
    }

    pub fn is_knife_edge(&self, scene: &Scene) -> bool {
        self.is_within(scene, (scene.profile.length() * 1e-6).min(0.01))
    }
}

pub(super) struct Crew<'a> {
    pub problem: &'a Problem<'a>,
    pub demand: &'a Demand,
    pub control: &'a Control,
    pub roster: Roster<'a>,
    pub credits: Vec<Vec<Span>>,
}

impl Crew<'_> {
    /// The sorted credits of `guard`, each within one stretch of the demand.
    fn duty(&self, guard: usize) -> Vec<Span> {
        let credits = spans::union(self.credits[guard].clone());
        if self.problem.options.need() == 1 {
            return credits;
        }
        credits.iter().flat_map(|span| spans::shared(span, &self.demand.spans)).collect()
    }

    /// `None` if the job is stopped.
    fn room(&self, guard: usize) -> Option<Room> {
        let Self { problem, demand, control, ref roster, .. } = *self;
        Walk { problem, demand, roster, control, guard, duty: self.duty(guard), gifts: Vec::new() }
            .room()
    }

    /// Moves `guard` to a place in its `room`. Its helpers take over all that they can.
    fn shift(&mut self, guard: usize, to: Pos, room: Room) {
        self.roster.relocate(guard, to);
        let view = spans::hull(&room.duty)
            .map(|window| self.roster.view(guard, &window))
            .unwrap_or_default();
        self.credits[guard] =
            room.duty.iter().flat_map(|span| spans::shared(span, &view)).collect();
        room.gifts.into_iter().for_each(|(helper, gift)| self.credits[helper].push(gift));
    }

    /// Moves `guard` to the place that `better` finds, given its own and its room between its
    /// neighbours. Returns its berth there, unless the job is stopped.
    pub fn place(
        &mut self,
        guard: usize,
        better: impl Fn(&Pos, &Span) -> Option<Pos>,
    ) -> Option<Berth> {
        let (room, eyes) = (self.room(guard)?, self.roster.eyes());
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
        Some(Berth { at: self.roster.eyes()[guard].at.clone(), room: free })
    }

    /// `None` if the job is stopped.
    pub fn berths(&self) -> Option<Vec<Berth>> {
        let guards: Vec<_> = self.roster.eyes().iter().enumerate().collect();
        let berth = |&(guard, eye): &(usize, &Eye)| {
            Some(Berth { at: eye.at.clone(), room: self.room(guard)?.span })
        };
        self.control.map(&guards, 32, berth).into_iter().collect()
    }
}
