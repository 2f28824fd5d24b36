//! Witnesses on demand, over a model.
//!
//! Local search covers the pool: first as cheaply as it can, and once a complete cover is at hand,
//! just more cheaply than that. Where it fails, and now and then besides, the bound is raised.

mod bound;
mod completion;
mod stall;
mod survey;
mod view_store;
mod witnesses;

use super::candidates::GroundCandidates;
use super::problem::GroundProblem;
use crate::control::Control;
use crate::cover::{Pool, PoolSearch};
use crate::error::{Error, Result, bail};
use crate::geometry::{Pos, spans};
use crate::solve::job::{FoundCover, Job, LeewayHints, Plan};
use crate::solve::monitor::Phase;
use crate::solve::options::Solver;
use crate::solve::problem::Candidates;
use crate::solve::rounds::{self, Ending, Steps};
use crate::solve::views::Demand;
use bound::Schedule;
use stall::Stall;
use survey::Survey;
use view_store::ViewStore;

/// A round adds this many witnesses, and one more for each guard.
const WITNESSES: usize = 16;
/// Every so many rounds the pool's cover is completed, so that a stop finds a good plan.
const COMPLETION: usize = 8;
/// A pool with this many entries is the start of a long job, whose first plan is made at once.
const LONG_JOB: usize = 1_000_000;
/// From this round on, the search descends from its best cover even if no round has closed.
const DESCENT: usize = 16;

pub(in crate::solve) struct Search<'a> {
    job: &'a Job<'a, GroundProblem<'a>>,
    places: &'a GroundCandidates<'a>,
    control: &'a Control,
    whole: &'a Demand,
    survey: Survey<'a>,
    views: ViewStore<'a>,
    pool: Pool,
    /// The point of each row of the pool.
    witnesses: Vec<Pos>,
    solver: PoolSearch,
    /// The pool's cover, in order, and what it leaves.
    guards: Vec<u32>,
    gaps: Demand,
    /// Where the fractional cover falls short.
    weak: Vec<Pos>,
    /// The cheapest complete cover so far.
    best: Option<Vec<u32>>,
    descends: bool,
    /// The rounds that are finished.
    rounds: usize,
    schedule: Schedule,
    stall: Stall,
}

impl Steps for Search<'_> {
    type Error = Error;

    fn cover(&mut self) -> Result<Option<Ending>> {
        self.guards = self.solver.cover(&self.pool, &self.guards, self.target(), self.control);
        let ending = self.raise_bound();
        self.report();
        Ok(ending)
    }

    fn check(&mut self) -> Option<Ending> {
        self.gaps = Demand::default();
        if self.is_stuck() {
            return None;
        }
        if self.control.stopped() && self.best.is_some() {
            return Some(Ending::Cut);
        }
        self.gaps = self.views.gaps(&self.survey.demand, &self.guards);
        if !self.gaps.spans.is_empty() {
            return None;
        }
        self.keep(self.guards.clone());
        self.descends = true;
        (self.is_greedy() || self.is_proved()).then_some(Ending::Closed)
    }

    fn add_witnesses(&mut self, round: usize) -> Result<Option<Ending>> {
        self.rounds = round;
        self.descends |= round >= DESCENT;
        let mut witnesses = witnesses::in_gaps(&self.gaps.spans, WITNESSES + self.guards.len());
        witnesses.append(&mut self.weak);
        if !self.add_rows(witnesses)? {
            return Ok(Some(Ending::Cut));
        }
        let is_long = self.best.is_none() && self.pool.entries() >= LONG_JOB && round > 1;
        let is_due = round > 0 && round.is_multiple_of(COMPLETION) || is_long;
        if is_due && self.places.total(&self.guards) + self.typical_cost() < self.ceiling() {
            self.complete()?;
        }
        self.views.trim(&self.guards);
        let gap = self.ceiling().saturating_sub(self.solver.bound);
        let may_stall = self.best.is_some() && self.job.problem.ends_when_stalled();
        Ok((may_stall && self.stall.has_come(gap, self.work())).then_some(Ending::Cut))
    }

    fn progress(&self) -> (usize, usize) {
        (self.guards.len(), self.gaps.spans.len())
    }
}

impl<'a> Search<'a> {
    pub fn new(
        job: &'a Job<'a, GroundProblem<'a>>,
        places: &'a GroundCandidates<'a>,
        demand: &'a Demand,
    ) -> Self {
        let costs = (0..places.count() as u32).map(|place| places.cost(place)).collect();
        Self {
            job,
            places,
            control: job.control,
            whole: demand,
            survey: Survey::new(job, places, demand),
            views: ViewStore::new(places, job.control),
            pool: Pool::new(costs, |place| places.eye_tree.eyes[place as usize].z),
            witnesses: Vec::new(),
            solver: PoolSearch::default(),
            guards: Vec::new(),
            gaps: demand.clone(),
            weak: Vec::new(),
            best: None,
            descends: false,
            rounds: 0,
            schedule: Schedule::default(),
            stall: Stall::default(),
        }
    }

    pub fn run(mut self) -> Result<Plan<u32>> {
        let Job { control, monitor, .. } = *self.job;
        monitor.enter(Phase::Witnesses);
        self.add_witnesses(0)?;
        let (ending, rounds) = rounds::run(&mut self, usize::MAX, control, monitor)?;
        self.finish(ending != Ending::Cut, rounds)
    }

    /// What the best complete cover costs.
    fn ceiling(&self) -> u128 {
        self.best.as_ref().map_or(u128::MAX, |best| self.places.total(best))
    }

    /// What a guard of that cover costs on average.
    fn typical_cost(&self) -> u128 {
        self.best.as_ref().map_or(0, |best| self.places.total(best) / best.len().max(1) as u128)
    }

    fn is_proved(&self) -> bool {
        self.ceiling() <= self.solver.bound
    }

    /// Whether the pool's cover would be no gain even if it were complete.
    fn is_stuck(&self) -> bool {
        self.places.total(&self.guards) >= self.ceiling()
    }

    fn is_greedy(&self) -> bool {
        self.job.problem.options.chosen_solver() == Solver::Greedy
    }

    /// The cost at which local search is content.
    fn target(&self) -> u128 {
        let ceiling = self.ceiling();
        if !self.descends || self.best.is_none() {
            return self.places.total(&self.guards).min(ceiling.saturating_sub(1));
        }
        let step = self.typical_cost().max(ceiling.saturating_sub(self.solver.bound) / 2);
        ceiling.saturating_sub(step.max(1))
    }

    /// All work so far, in about nanoseconds. A view takes about as long as a row.
    fn work(&self) -> u64 {
        let rows = self.witnesses.len().max(1);
        let each = 300 * self.pool.entries() / rows + 10 * self.places.count();
        self.solver.work() + (each * (rows + self.views.made)) as u64
    }

    /// Keeps a complete cover if it is the cheapest.
    fn keep(&mut self, guards: Vec<u32>) {
        if self.places.total(&guards) < self.ceiling() {
            self.best = Some(guards);
            self.report();
        }
    }

    fn report(&self) {
        let fewest = self.solver.bound.min(self.ceiling()).div_ceil(self.pool.dearest().max(1));
        self.job.monitor.plan(self.best.as_ref().map(Vec::len), fewest as usize);
    }

    /// Puts `witnesses` into the pool, or surveys them if too few places see them. Returns false if
    /// the job is stopped first.
    fn add_rows(&mut self, witnesses: Vec<Pos>) -> Result<bool> {
        let mut hidden = Vec::new();
        let mut has_progressed = self.gaps.spans.is_empty();
        // Rows are held a few at a time, since each may have millions of places.
        for batch in witnesses.chunks(64) {
            let row = |at: &Pos| (!self.control.stopped()).then(|| self.places.row(at));
            for (at, row) in batch.iter().zip(self.control.map(batch, 1, row)) {
                let Some(row) = row else { return Ok(false) };
                let need = self.survey.demand.need(at);
                let seers = row.iter().filter(|place| self.guards.binary_search(place).is_ok());
                has_progressed = has_progressed || seers.count() < need as usize;
                if row.len() < need as usize {
                    hidden.push(at.clone());
                } else {
                    self.pool.add(&row, need);
                    self.witnesses.push(at.clone());
                }
            }
        }
        if !has_progressed {
            bail!(Internal, "the guards see the witnesses in their own gaps");
        }
        self.survey.remove_around(&hidden)?;
        Ok(true)
    }

    /// The bound, which the witnesses then carry. Any point at all needs a guard.
    fn final_bound(&mut self, guards: &[u32]) -> u128 {
        if !self.is_proved() {
            self.solver.relax(&self.pool, guards, self.control);
        }
        let mut bound = self.solver.bound;
        if let Some(wanted) = self.survey.demand.spans.first()
            && bound == 0
            && !self.job.problem.options.has_costs()
        {
            self.witnesses.push(spans::probe(wanted));
            bound = 1;
        }
        bound.min(self.places.total(guards))
    }

    fn finish(mut self, closed: bool, rounds: usize) -> Result<Plan<u32>> {
        if self.best.is_none() {
            self.complete()?;
        }
        let best = self.best.clone().unwrap_or_default();
        let guards = self.pruned(best);
        let bound = self.final_bound(&guards);
        // The views are counted afresh against all that was asked for.
        let unseen = spans::union(self.views.gaps(self.whole, &guards).spans);
        let outcome = FoundCover {
            guards,
            bound,
            witnesses: self.witnesses,
            closed,
            unseen: self.survey.unsurveyed(&unseen),
            rounds,
            swap_size: 0,
            hints: LeewayHints::default(),
        };
        Ok(Plan { outcome, unseeable: (!unseen.is_empty()).then_some(unseen) })
    }
}
