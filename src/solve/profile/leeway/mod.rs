//! Makes a cover one that can be built, and finds how far each of its guards may move.
//!
//! A guard that may stand anywhere moves to a short decimal near the middle of its room. If some
//! then still stands between whole metres, the problem is solved again on whole metres alone, and
//! an equally small plan there wins.

mod marks;
mod moves;
mod report;
mod walk;

pub(super) use report::add_leeway;

use super::guard_index::GuardIndex;
use super::places::{Anywhere, Places};
use super::problem::ProfileProblem;
use super::search::CoverProblem;
use super::sight::ProfileSight;
use crate::error::{Result, bail};
use crate::geometry::grid::Grid;
use crate::geometry::{Pos, Span};
use crate::solve::job::{FoundCover, Job};
use crate::solve::monitor::Monitor;
use crate::solve::options::Solver;
use crate::solve::views::Demand;
use marks::{Marks, OnMarks};
use moves::{Leeway, MovingGuards};
use std::mem::take;

/// The marks on which a plan is looked for, as powers of ten: metres, and centimetres.
const METRES: i32 = 0;
const CENTIMETRES: i32 = -2;

/// A guard with fewer metres of room than this tries again when its neighbours have moved.
const ROOMY: f64 = 2.0;

/// A whole metre in `room` if it has one, and otherwise the shortest decimal in its middle half.
fn best_place(scene: &ProfileSight, at: &Pos, room: &Span) -> Option<Pos> {
    let [from, to] = scene.stretch(room);
    let central = |at: &Pos| (scene.distance(at) - from.midpoint(to)).abs() <= (to - from) / 4.0;
    if let Some(metres) = Marks::new(scene, METRES) {
        let kept = (metres.holds(at) && central(at)).then(|| at.clone());
        if let Some(whole) = kept.or_else(|| metres.middle(room)) {
            return Some(whole);
        }
    }
    let coarsest = Grid::holding(to - from).exponent + 15;
    let marks = (coarsest - 2..=coarsest).rev().filter_map(|exponent| Marks::new(scene, exponent));
    marks.filter_map(|marks| marks.middle(room)).find(central)
}

pub(super) struct LeewaySearch<'a, P> {
    pub job: &'a Job<'a, ProfileProblem<'a>>,
    pub places: &'a P,
    /// All that the guards see as often as they must.
    pub demand: &'a Demand,
}

impl<P: Places> LeewaySearch<'_, P> {
    /// Runs `work` on the sorted `guards`, whose `credits` are empty if they are not known. `None`
    /// if the job is stopped first.
    fn with_moving_guards<R>(
        &self,
        guards: &[P::Place],
        credits: Vec<Vec<Span>>,
        work: impl FnOnce(MovingGuards) -> Option<R>,
    ) -> Option<R> {
        let Self { job: &Job { problem, control, .. }, places, demand } = *self;
        control.with_grace(|control| {
            let afresh =
                || CoverProblem { control, ..self.job.engine(places, demand) }.credits(guards);
            let credits = if credits.is_empty() { afresh()? } else { credits };
            let guard_index = GuardIndex::new(&problem.scene, places, guards.iter());
            work(MovingGuards { problem, demand, control, guard_index, credits })
        })
    }

    /// The leeways of the sorted `guards` where they stand, or none.
    pub fn leeways(&self, guards: &[P::Place], credits: Vec<Vec<Span>>) -> Vec<Leeway> {
        self.with_moving_guards(guards, credits, |moving| moving.leeways()).unwrap_or_default()
    }
}

impl LeewaySearch<'_, Anywhere> {
    /// Moves each guard in turn toward the middle of its room.
    fn spread(&self, guards: &[Pos], credits: Vec<Vec<Span>>) -> Result<Option<Vec<Leeway>>> {
        let scene = &self.job.problem.scene;
        let spread = self.with_moving_guards(guards, credits, |mut moving| {
            let (better, mut tight) =
                (|at: &Pos, room: &Span| best_place(scene, at, room), Vec::new());
            for guard in 0..guards.len() {
                if moving.place(guard, better)?.is_within(scene, ROOMY) {
                    tight.push(guard);
                }
            }
            for guard in tight {
                moving.place(guard, better)?;
            }
            Some((
                self.demand.uncredited(&moving.credits, moving.control).is_empty(),
                moving.leeways()?,
            ))
        });
        match spread {
            Some((false, _)) => bail!(Internal, "moving a guard within its room opened a gap"),
            spread => Ok(spread.map(|(_, leeways)| leeways)),
        }
    }

    /// A cover on `marks` that is as small as that of `outcome`, if there is one. Mostly, a part of
    /// its proof already shows that there is none.
    fn on_marks(&self, marks: Marks, outcome: &FoundCover<Pos>) -> Result<Option<Vec<Leeway>>> {
        let places = OnMarks { marks, allowed: self.places };
        let count = outcome.guards.len();
        let ceiling = count as u128;
        let monitor = &Monitor::new();
        let engine = CoverProblem {
            ceiling,
            lists_witnesses: false,
            monitor,
            ..self.job.engine(&places, self.demand)
        };
        let refutes = |(witnesses, others): &(Vec<Pos>, u128)| {
            engine.bound_of(witnesses).is_none_or(|bound| bound + others > ceiling)
        };
        if outcome.hints.samples.iter().any(refutes) {
            return Ok(None);
        }
        match engine.run() {
            Ok(found) if found.guards.len() == count && found.unseen.is_empty() => {
                self.spread(&found.guards, found.hints.credits)
            }
            _ => Ok(None),
        }
    }

    fn knife_edges(&self, leeways: &[Leeway]) -> usize {
        leeways.iter().filter(|leeway| leeway.is_knife_edge(&self.job.problem.scene)).count()
    }

    /// Looks among the other optimal covers for one that is easier to build than `leeways`.
    fn rival(&self, leeways: &[Leeway], outcome: &FoundCover<Pos>) -> Result<Option<Vec<Leeway>>> {
        let [metres, centimetres] =
            [METRES, CENTIMETRES].map(|power| Marks::new(&self.job.problem.scene, power));
        let Some((metres, centimetres)) = metres.zip(centimetres) else { return Ok(None) };
        if leeways.iter().all(|leeway| metres.holds(&leeway.at)) {
            return Ok(None);
        }
        let whole = self.on_marks(metres, outcome)?;
        let tight = self.knife_edges(leeways);
        if whole.is_some() || tight == 0 {
            return Ok(whole);
        }
        Ok(self.on_marks(centimetres, outcome)?.filter(|other| self.knife_edges(other) <= tight))
    }

    /// Replaces the guards of `outcome` by as many that see the same and have room. Returns their
    /// leeways, or none.
    pub fn give_room(&self, outcome: &mut FoundCover<Pos>) -> Result<Vec<Leeway>> {
        let Some(mut leeways) = self.spread(&outcome.guards, take(&mut outcome.hints.credits))?
        else {
            return Ok(Vec::new());
        };
        let exact = self.job.problem.options.chosen_solver() == Solver::Exact;
        if exact && outcome.closed && !self.job.control.stopped() {
            leeways = self.rival(&leeways, outcome)?.unwrap_or(leeways);
        }
        outcome.guards = leeways.iter().map(|leeway| leeway.at.clone()).collect();
        Ok(leeways)
    }
}
