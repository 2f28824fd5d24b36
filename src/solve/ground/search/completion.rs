//! Makes a complete cover out of the pool's, in haste.

use super::{Search, witnesses};
use crate::error::{Result, bail};
use crate::geometry::{Span, spans};
use crate::solve::problem::{Candidates, Problem};
use crate::solve::views;
use std::cmp::Reverse;

/// To close a gap, the views of this many places are compared, from a sample this large.
const OFFERS: usize = 4;
const SAMPLE: usize = 10_000;

impl Search<'_> {
    /// Of a few of `row`, the place that closes most of `gaps` for its cost, and its view of them.
    fn best_offer(&self, row: &[u32], gaps: &[Span]) -> Option<(u32, Vec<Span>)> {
        let promise =
            |&place: &u32| (self.pool.count_rows(place), Reverse(self.places.cost(place)));
        let runs = row.chunks(row.len().div_ceil(OFFERS).max(1));
        let offers: Vec<u32> =
            runs.filter_map(|run| run.iter().copied().max_by_key(promise)).collect();
        let part = self.places.track_of(gaps);
        let offer = |&place: &u32| {
            let view = self.places.view_of(place, &part);
            let closed = self.job.problem.measure(&spans::intersect(gaps, &view));
            (closed / (self.places.cost(place) as f64).max(1e-9), place, view)
        };
        let offers = self.control.map(&offers, 1, offer);
        let (_, place, view) = offers.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((place, view))
    }

    /// Adds guards to the pool's cover until no gap is left, each one that sees the longest gap, and
    /// keeps the result if it is the best. A stop waits for the first complete cover, so a sample of
    /// the places is tried first.
    pub(super) fn complete(&mut self) -> Result<()> {
        let mut guards = self.guards.clone();
        let mut gaps = self.views.gaps(&self.survey.demand, &guards);
        let sample = self.places.sample(SAMPLE);
        while let Some(at) = witnesses::in_gaps(&gaps.spans, 1).pop() {
            let is_beaten = self.places.total(&guards) >= self.ceiling();
            if is_beaten || self.best.is_some() && self.control.stopped() {
                return Ok(());
            }
            let need = self.survey.demand.need(&at) as usize;
            let mut row = self.places.row_among(&sample, &at);
            if row.len() < need {
                row = self.places.row(&at);
            }
            if row.len() < need {
                gaps = self.survey.close(&gaps, &at)?;
                continue;
            }
            row.retain(|place| guards.binary_search(place).is_err());
            let Some((guard, view)) = self.best_offer(&row, &gaps.spans) else {
                bail!(Internal, "the guards see a witness in their own gap");
            };
            guards.insert(guards.partition_point(|&other| other < guard), guard);
            gaps = gaps.relieved_by(&view, self.control);
            self.views.made += OFFERS;
        }
        let guards = self.pruned(guards);
        self.keep(guards);
        Ok(())
    }

    /// The complete cover `guards`, without those that the others make redundant.
    pub(super) fn pruned(&mut self, guards: Vec<u32>) -> Vec<u32> {
        let cost = |index: usize| self.places.cost(guards[index]);
        let views = self.views.of(&guards);
        let keep = views::irredundant(&self.survey.demand, &views, cost, &self.control.patient());
        let is_kept = |index: &usize| keep.as_ref().is_none_or(|keep| keep[*index]);
        (0..guards.len()).filter(is_kept).map(|index| guards[index]).collect()
    }
}
