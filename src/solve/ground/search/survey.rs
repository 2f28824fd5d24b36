//! Finds the ground that too few places see, and takes it out of the demand.
//!
//! After a stop it goes on only for a little work. Gaps around hidden points are then given up
//! unsurveyed, so they may hold ground that could be seen.

use crate::control::Control;
use crate::error::{Result, bail};
use crate::geometry::{Pos, Span, spans};
use crate::solve::ground::candidates::GroundCandidates;
use crate::solve::ground::problem::GroundProblem;
use crate::solve::job::Job;
use crate::solve::problem::{Candidates, Problem};
use crate::solve::views::Demand;
use std::collections::BTreeSet;

/// Hidden ground is followed this many edges at a time.
const STRIDE: usize = 4;
/// The clock is read after this many edges.
const BATCH: usize = 32;
/// The edges that are still surveyed after a stop, times the places.
const AFTER_A_STOP: usize = 20_000_000;
/// Each stretch that is given up reaches this many edges farther than the last, so few are needed.
const REACH: usize = 16;

pub(super) struct Survey<'a> {
    places: &'a GroundCandidates<'a>,
    control: &'a Control,
    is_points: bool,
    /// What is left to see.
    pub demand: Demand,
    surveyed: BTreeSet<usize>,
    /// How many edges may still be surveyed after a stop.
    allowance: usize,
    given_up: Vec<Span>,
}

impl<'a> Survey<'a> {
    pub fn new(
        job: &Job<'a, GroundProblem<'a>>,
        places: &'a GroundCandidates<'a>,
        demand: &Demand,
    ) -> Self {
        Self {
            places,
            control: job.control,
            is_points: job.problem.is_points(),
            demand: demand.clone(),
            surveyed: BTreeSet::new(),
            allowance: AFTER_A_STOP / places.count().max(1),
            given_up: Vec::new(),
        }
    }

    /// What is out of sight on `edges` and onwards from there, and whether that is all of it.
    fn follow(&mut self, mut edges: Vec<usize>) -> (Vec<Span>, bool) {
        let mut lost = Vec::new();
        while !edges.is_empty() {
            if self.control.stopped() && self.allowance == 0 {
                return (spans::union(lost), false);
            }
            let mut batch: Vec<usize> = edges.drain(..BATCH.min(edges.len())).collect();
            batch.retain(|&edge| {
                let wanted = self.demand.within(&[edge, edge + 1].map(Pos::vertex));
                !wanted.spans.is_empty() && self.surveyed.insert(edge)
            });
            if self.control.stopped() {
                self.allowance = self.allowance.saturating_sub(batch.len());
            }
            let look = |&edge: &usize| self.places.out_of_sight(&self.demand, edge, self.control);
            let found = self.control.map(&batch, 1, look).concat();
            for end in found.iter().flatten().filter(|end| end.is_vertex()).map(Pos::floor) {
                edges.extend(end.saturating_sub(STRIDE)..end + STRIDE);
            }
            lost.extend(found);
        }
        (spans::union(lost), true)
    }

    /// Takes out the ground around the `hidden` points that too few places see, and returns it.
    pub fn remove_around(&mut self, hidden: &[Pos]) -> Result<Vec<Span>> {
        let (lost, is_all) = if self.is_points {
            (spans::union(hidden.iter().map(|at| [at.clone(), at.clone()]).collect()), true)
        } else {
            self.follow(hidden.iter().map(Pos::floor).collect())
        };
        if is_all && !hidden.iter().all(|at| spans::holds(&lost, at)) {
            bail!(Internal, "a point that no place sees was found to be in sight");
        }
        if !lost.is_empty() {
            self.demand = self.demand.without(&lost);
        }
        Ok(lost)
    }

    /// What is left of `gaps` once their hidden point `at` is dealt with.
    pub fn close(&mut self, gaps: &Demand, at: &Pos) -> Result<Demand> {
        let rest = gaps.without(&self.remove_around(std::slice::from_ref(at))?);
        let Some((gap, _)) = rest.holding(at) else { return Ok(rest) };
        if !self.control.stopped() {
            return Ok(rest);
        }
        let reach = REACH * (self.given_up.len() + 1);
        let window = [at.floor().saturating_sub(reach), at.ceil() + reach].map(Pos::vertex);
        let part = Vec::from_iter(spans::clip(gap, &window));
        self.demand = self.demand.without(&part);
        self.given_up.extend_from_slice(&part);
        Ok(rest.without(&part))
    }

    /// The parts of `unseen` that were given up unsurveyed.
    pub fn unsurveyed(&self, unseen: &[Span]) -> Vec<Span> {
        let mut parts = spans::intersect(unseen, &spans::union(self.given_up.clone()));
        parts.retain(|[from, to]| from < to);
        parts
    }
}
