//! Witnesses on demand, on a route.
//!
//! Local search covers the pool while gaps remain. The integer program runs only on a pool whose
//! cover leaves none, or costs no less than a complete cover at hand.

use super::candidates::GroundCandidates;
use super::problem::GroundProblem;
use crate::control::Control;
use crate::cover::{self, Method, Pool};
use crate::error::{Error, Result, bail};
use crate::geometry::{Pos, Span, spans};
use crate::solve::job::{FoundCover, Job, LeewayHints, Plan};
use crate::solve::monitor::Phase;
use crate::solve::options::Solver;
use crate::solve::problem::{Candidates, Problem};
use crate::solve::rounds::{self, Ending, Steps};
use crate::solve::views::{self, Demand, ViewCount, Views};
use std::collections::{BTreeSet, HashMap};

/// A round adds this many witnesses, and one more for each guard.
const WITNESSES: usize = 16;
/// Local search gives up after this many steps without a gain, and more for each guard.
const PATIENCE: usize = 500;
const PATIENCE_EACH: usize = 50;
/// To close a gap in haste, the views of this many places are compared, from a sample this large.
const OFFERS: usize = 4;
const SAMPLE: usize = 10_000;
/// Ground that no place sees is followed this many edges at a time.
const STRIDE: usize = 4;

pub(in crate::solve) struct Search<'a> {
    job: &'a Job<'a, GroundProblem<'a>>,
    places: &'a GroundCandidates<'a>,
    control: &'a Control,
    whole: &'a Demand,
    /// The same without what too few places see.
    demand: Demand,
    /// The edges that were searched for such ground.
    surveyed: BTreeSet<usize>,
    pool: Pool,
    witnesses: Vec<Pos>,
    /// The pool's cover, and what it leaves.
    guards: Vec<u32>,
    gaps: Demand,
    /// Guards come back in later rounds.
    views: HashMap<u32, Vec<Span>>,
    /// No cover costs less.
    bound: u128,
    /// The cheapest complete cover so far.
    best: Option<Vec<u32>>,
}

/// At most `count` witnesses, in gaps all along the route. With fewer gaps than that, the long
/// ones get several.
fn probes(gaps: &[Span], count: usize) -> Vec<Pos> {
    let edges = |[from, to]: &Span| to.floor() - from.floor();
    if gaps.len() >= count {
        let runs = (0..count).map(|i| &gaps[i * gaps.len() / count..(i + 1) * gaps.len() / count]);
        return runs
            .filter_map(|run| run.iter().max_by_key(|gap| edges(gap)))
            .map(spans::probe)
            .collect();
    }
    let spacing = (gaps.iter().map(edges).sum::<usize>() / (count - gaps.len())).max(8);
    let spread = |gap: &Span| match edges(gap) / spacing {
        0 => vec![spans::probe(gap)],
        more => (0..=more)
            .map(|i| Pos::between(&gap[0], &gap[1], (i as f64 + 0.5) / (more + 1) as f64))
            .collect(),
    };
    gaps.iter().flat_map(spread).collect()
}

impl Steps for Search<'_> {
    type Error = Error;

    fn cover(&mut self) -> Result<Option<Ending>> {
        let last = std::mem::take(&mut self.guards);
        self.guards = self.cheap_cover(&last, self.gaps.spans.is_empty());
        Ok(None)
    }

    fn check(&mut self) -> Option<Ending> {
        let guards = self.guards.clone();
        self.gaps = self.gaps_of(&guards);
        (self.gaps.spans.is_empty() && self.keep(&guards)).then_some(Ending::Closed)
    }

    fn add_witnesses(&mut self, _round: usize) -> Result<Option<Ending>> {
        let witnesses = probes(&self.gaps.spans, WITNESSES + self.guards.len());
        let rows = self
            .control
            .map(&witnesses, 1, |at| (!self.control.stopped()).then(|| self.places.row(at)));
        let (mut hidden, mut progress) = (Vec::new(), witnesses.is_empty());
        for (at, row) in witnesses.into_iter().zip(rows) {
            let (Some(row), need) = (row, self.demand.need(&at)) else {
                return Ok(Some(Ending::Cut));
            };
            let seers = row.iter().filter(|place| self.guards.binary_search(place).is_ok());
            progress |= seers.count() < need as usize;
            if row.len() < need as usize {
                hidden.push(at);
            } else {
                self.pool.add(&row, need);
                self.witnesses.push(at);
            }
        }
        if !progress {
            bail!(Internal, "the guards see the witnesses in their own gaps");
        }
        self.survey(hidden).map(|()| None)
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
            demand: demand.clone(),
            surveyed: BTreeSet::new(),
            pool: Pool::new(costs, |place| places.eye_tree.eyes[place as usize].z),
            witnesses: Vec::new(),
            guards: Vec::new(),
            gaps: demand.clone(),
            views: HashMap::new(),
            bound: 0,
            best: None,
        }
    }

    pub fn run(mut self) -> Result<Plan<u32>> {
        self.job.monitor.enter(Phase::Witnesses);
        self.add_witnesses(0)?;
        let (control, monitor) = (self.control, self.job.monitor);
        let (ending, rounds) = rounds::run(&mut self, usize::MAX, control, monitor)?;
        self.finish(ending != Ending::Cut, rounds)
    }

    fn cost_of_best(&self) -> u128 {
        self.best.as_ref().map_or(u128::MAX, |best| self.places.total(best))
    }

    /// Keeps a complete cover if it is the cheapest, and returns whether the search is over.
    fn keep(&mut self, guards: &[u32]) -> bool {
        let better = self.places.total(guards) < self.cost_of_best();
        self.best = better.then(|| guards.to_vec()).or(self.best.take());
        // Only the integer program offers a cover that is no better than the best.
        let greedy = self.job.problem.options.chosen_solver() == Solver::Greedy;
        greedy || self.cost_of_best() <= self.bound || (!better && !self.control.stopped())
    }

    /// A cheap cover of the pool, found from the `last`. It is optimal if it must be `proved`, or
    /// if it costs no less than the best complete cover, which it then is.
    fn cheap_cover(&mut self, last: &[u32], proved: bool) -> Vec<u32> {
        let (instance, places) = self.pool.instance(last);
        let start: Vec<u32> =
            last.iter().map(|place| places.partition_point(|other| other < place) as u32).collect();
        let (target, patience) =
            (self.places.total(last).max(self.bound), PATIENCE + PATIENCE_EACH * last.len());
        let mut columns = cover::improve(&instance, &start, target, patience, self.control);
        let cost = instance.total(&columns);
        if cost > self.bound && (proved || cost >= self.cost_of_best()) {
            let bound;
            (columns, bound) = cover::prove(&instance, columns, Method::Exact, self.control);
            self.bound = self.bound.max(bound);
        }
        match &self.best {
            Some(best) if instance.total(&columns) >= self.cost_of_best() => best.clone(),
            _ => columns.into_iter().map(|column| places[column as usize]).collect(),
        }
    }

    fn look_from(&mut self, guards: &[u32]) {
        let new: Vec<u32> =
            guards.iter().copied().filter(|guard| !self.views.contains_key(guard)).collect();
        let views = self.control.map(&new, 1, |&guard| self.places.view(guard));
        self.views.extend(new.into_iter().zip(views));
    }

    /// The views of `guards`, which must have been looked from.
    fn views<'b>(&'b self, guards: &'b [u32]) -> Views<'b> {
        Views::new(guards.len(), 4096, move |index| self.views[&guards[index]].clone())
    }

    fn shortfall(&self, demand: &Demand, guards: &[u32]) -> Demand {
        ViewCount::new(demand, &self.views(guards), self.control).shortfall()
    }

    fn gaps_of(&mut self, guards: &[u32]) -> Demand {
        self.look_from(guards);
        self.shortfall(&self.demand, guards)
    }

    /// Takes the ground around the `hidden` witnesses, which too few places see, out of the demand.
    fn survey(&mut self, hidden: Vec<Pos>) -> Result<()> {
        if self.job.problem.is_points() {
            self.demand = self
                .demand
                .without(&spans::union(hidden.into_iter().map(|at| [at.clone(), at]).collect()));
            return Ok(());
        }
        let (mut edges, mut lost): (Vec<usize>, _) =
            (hidden.iter().map(Pos::floor).collect(), Vec::new());
        while !edges.is_empty() {
            edges.retain(|&edge| {
                !self.demand.within(&[edge, edge + 1].map(Pos::vertex)).spans.is_empty()
                    && self.surveyed.insert(edge)
            });
            let found = self
                .control
                .map(&edges, 1, |&edge| self.places.out_of_sight(&self.demand, edge, self.control))
                .concat();
            let ends = found.iter().flatten().filter(|end| end.is_vertex()).map(Pos::floor);
            edges = ends.flat_map(|end| end.saturating_sub(STRIDE)..end + STRIDE).collect();
            lost.extend(found);
        }
        let lost = spans::union(lost);
        if !hidden.iter().all(|at| spans::holds(&lost, at)) {
            bail!(Internal, "a point that no place sees was found to be in sight");
        }
        self.demand = self.demand.without(&lost);
        Ok(())
    }

    /// Of a few of `row`, the place that closes most of `gaps` for its cost, and its view of them.
    fn best_offer(&self, row: &[u32], gaps: &[Span]) -> Option<(u32, Vec<Span>)> {
        let promise = |&place: &u32| {
            (self.pool.rows(place).len(), std::cmp::Reverse(self.places.cost(place)))
        };
        let runs = row.chunks(row.len().div_ceil(OFFERS).max(1));
        let offers: Vec<u32> =
            runs.filter_map(|run| run.iter().copied().max_by_key(promise)).collect();
        let track = self.places.track_of(gaps);
        let worth = |(place, view): &(u32, Vec<Span>)| {
            self.job.problem.measure(&spans::intersect(gaps, view))
                / (self.places.cost(*place) as f64).max(1e-9)
        };
        let views =
            self.control.map(&offers, 1, |&place| (place, self.places.view_of(place, &track)));
        views.into_iter().max_by(|a, b| worth(a).total_cmp(&worth(b)))
    }

    /// Adds guards until no gap is left, each one that sees the longest gap. A stop waits for this,
    /// so a sample of the places is tried first.
    fn complete(&mut self, mut guards: Vec<u32>) -> Result<Vec<u32>> {
        let (mut gaps, sample) = (self.gaps_of(&guards), self.places.sample(SAMPLE));
        while let Some(at) = probes(&gaps.spans, 1).pop() {
            let (mut row, need) =
                (self.places.row_among(&sample, &at), self.demand.need(&at) as usize);
            if row.len() < need {
                row = self.places.row(&at);
            }
            if row.len() < need {
                self.survey(vec![at])?;
                gaps = self.gaps_of(&guards);
                continue;
            }
            row.retain(|place| !guards.contains(place));
            let Some((guard, view)) = self.best_offer(&row, &gaps.spans) else {
                bail!(Internal, "the guards see a witness in their own gap");
            };
            guards.push(guard);
            gaps = gaps.relieved_by(&view, self.control);
        }
        self.look_from(&guards);
        Ok(guards)
    }

    fn prune(&self, guards: Vec<u32>) -> Vec<u32> {
        let (cost, patient) =
            (|index: usize| self.places.cost(guards[index]), self.control.patient());
        let keep = views::irredundant(&self.demand, &self.views(&guards), cost, &patient);
        guards
            .iter()
            .enumerate()
            .filter(|&(index, _)| keep.as_ref().is_none_or(|keep| keep[index]))
            .map(|(_, &guard)| guard)
            .collect()
    }

    fn finish(mut self, closed: bool, rounds: usize) -> Result<Plan<u32>> {
        let guards = match self.best.take() {
            Some(best) => best,
            None => self.complete(self.guards.clone())?,
        };
        let guards = self.prune(guards);
        let cost = self.places.total(&guards);
        if self.bound < cost {
            self.bound =
                self.bound.max(cover::quick_bound(&self.pool.instance(&[]).0, self.control));
        }
        let least = u128::from(!self.job.problem.options.has_costs());
        // The views are counted afresh against all that was asked for.
        let unseen = spans::union(self.shortfall(self.whole, &guards).spans);
        let bound = self.bound.max(least).min(cost);
        let outcome = FoundCover {
            guards,
            bound,
            witnesses: self.witnesses,
            closed,
            unseen: Vec::new(),
            rounds,
            swap_size: 0,
            hints: LeewayHints::default(),
        };
        Ok(Plan { outcome, unseeable: (!unseen.is_empty()).then_some(unseen) })
    }
}
