//! Makes a cover by guards anywhere one that can be built.
//!
//! Each guard in turn moves to a short decimal near the middle of its room. If some then still
//! stands between whole metres, the problem is solved again on whole metres alone, and an equally
//! small plan there wins.

mod leeway;
mod marks;
mod room;

pub(super) use leeway::add_leeway;

use super::duties::Duties;
use super::engine::Engine;
use super::job::{Job, Plan};
use super::monitor::Monitor;
use super::options::Solver;
use super::positions::{Anywhere, Positions};
use super::problem::Problem;
use super::tally::{Demand, Looks, Tally};
use crate::control::Control;
use crate::error::{Result, bail};
use crate::geometry::grid::Grid;
use crate::geometry::{Pos, Span};
use marks::{Marks, OnMarks};
use room::Room;

/// The marks on which a plan is looked for, as powers of ten: metres, and centimetres.
const METRES: i32 = 0;
const CENTIMETRES: i32 = -2;
/// A guard with fewer metres of room than this tries again when its neighbours have moved.
const ROOMY: f64 = 2.0;

/// A plan, with the metres of room that each guard had when it was last placed.
struct Sited {
    guards: Vec<Pos>,
    widths: Vec<f64>,
}

struct Siting<'a> {
    job: &'a Job<'a, Problem<'a>>,
    positions: &'a Anywhere,
    demand: &'a Demand,
}

impl Siting<'_> {
    /// A whole metre in `room` if it has one, and otherwise the shortest decimal in its middle half.
    fn best_place(&self, at: &Pos, room: &Span) -> Option<Pos> {
        let scene = &self.job.problem.scene;
        let [from, to] = scene.stretch(room);
        let central =
            |at: &Pos| (scene.distance(at) - from.midpoint(to)).abs() <= (to - from) / 4.0;
        if let Some(metres) = Marks::new(scene, METRES) {
            let kept = (metres.holds(at) && central(at)).then(|| at.clone());
            if let Some(whole) = kept.or_else(|| metres.middle(room)) {
                return Some(whole);
            }
        }
        let coarsest = Grid::holding(to - from).exponent + 15;
        let marks =
            (coarsest - 2..=coarsest).rev().filter_map(|exponent| Marks::new(scene, exponent));
        marks.filter_map(|marks| marks.middle(room)).find(central)
    }

    /// Moves each of `guards` within its room. `None` if the job is stopped first.
    fn spread(&self, mut guards: Vec<Pos>, control: &Control) -> Result<Option<Sited>> {
        let (problem, scene) = (self.job.problem, &self.job.problem.scene);
        let Some(mut duties) =
            Duties::new(self.demand, &self.positions.looks(scene, &guards), control)
        else {
            return Ok(None);
        };
        let mut widths = vec![0.0; guards.len()];
        for guard in (0..guards.len()).chain(0..guards.len()) {
            if widths[guard] >= ROOMY || control.stopped() {
                continue;
            }
            let room = Room { problem, duty: &duties.of(guard), mast: scene.mast, control }
                .around(&guards[guard]);
            widths[guard] = scene.length([&room]);
            if let Some(place) =
                self.best_place(&guards[guard], &room).filter(|place| *place != guards[guard])
            {
                duties.views[guard] = self.positions.view(scene, &place);
                guards[guard] = place;
            }
        }
        let looks = Looks::new(guards.len(), usize::MAX, |guard| duties.views[guard].clone());
        if !Tally::new(self.demand, &looks, control).shortfall().spans.is_empty() {
            bail!(Internal, "moving a guard within its room opened a gap");
        }
        Ok(Some(Sited { guards, widths }))
    }

    /// A cover by `count` guards on `marks`, if there is one.
    fn on_marks(&self, marks: Marks, count: usize) -> Result<Option<Sited>> {
        let (positions, monitor) = (OnMarks { marks, allowed: self.positions }, &Monitor::new());
        let engine = Engine {
            ceiling: count as u128,
            lists_witnesses: false,
            monitor,
            ..self.job.engine(&positions, self.demand)
        };
        match engine.run() {
            Ok(found) if found.guards.len() == count && found.unseen.is_empty() => {
                self.spread(found.guards, self.job.control)
            }
            _ => Ok(None),
        }
    }

    fn knife_edges(&self, sited: &Sited) -> usize {
        let tight = |(at, &width): (&Pos, &f64)| {
            leeway::is_knife_edge(&self.job.problem.scene, &self.positions.eye(at), width)
        };
        sited.guards.iter().zip(&sited.widths).filter(|&guard| tight(guard)).count()
    }

    /// Looks among the other optimal covers for one that is easier to build than `sited`.
    fn rival(&self, sited: &Sited) -> Result<Option<Sited>> {
        let (scene, count) = (&self.job.problem.scene, sited.guards.len());
        let Some((metres, centimetres)) =
            Marks::new(scene, METRES).zip(Marks::new(scene, CENTIMETRES))
        else {
            return Ok(None);
        };
        if sited.guards.iter().all(|at| metres.holds(at)) {
            return Ok(None);
        }
        let whole = self.on_marks(metres, count)?;
        if whole.is_some() || self.knife_edges(sited) == 0 {
            return Ok(whole);
        }
        Ok(self
            .on_marks(centimetres, count)?
            .filter(|other| self.knife_edges(other) <= self.knife_edges(sited)))
    }
}

/// Replaces the guards of `plan` by as many that see the same, and have room.
pub(super) fn give_room(
    job: &Job<Problem>,
    positions: &Anywhere,
    demand: &Demand,
    plan: &mut Plan<Pos>,
) -> Result<()> {
    let outcome = &mut plan.outcome;
    let demand =
        &demand.without(plan.unseeable.as_deref().unwrap_or_default()).without(&outcome.unseen);
    let siting = Siting { job, positions, demand };
    let Some(mut sited) =
        job.control.with_grace(|control| siting.spread(outcome.guards.clone(), control))?
    else {
        return Ok(());
    };
    let exact = job.problem.options.chosen_solver() == Solver::Exact;
    if exact && outcome.closed && !job.control.stopped() {
        sited = siting.rival(&sited)?.unwrap_or(sited);
    }
    outcome.guards = sited.guards;
    outcome.guards.sort();
    Ok(())
}
