//! Makes a complete cover out of one that was cut short.

use super::credits::{CheckedCover, CreditTable, CreditedGuard};
use super::{CoverProblem, NoCover};
use crate::control::concat;
use crate::geometry::{Pos, Span, spans};
use crate::solve::profile::places::Places;
use crate::solve::views;
use std::collections::BTreeSet;

/// How many guards may be spent on one gap beyond a few for each edge, when the places
/// are not a finite set. Only forbidden ground with a
/// range can need more: there, each guard may close just a share of what is left.
const ATTEMPTS: usize = 200;
/// Long gaps are swept in parts of this many edges, in parallel.
const PART: usize = 1 << 15;

fn split([from, to]: Span) -> Vec<Span> {
    let cuts = (from.ceil() + PART..to.floor()).step_by(PART).map(Pos::vertex);
    let ends: Vec<Pos> = [from].into_iter().chain(cuts).chain([to]).collect();
    ends.windows(2).map(|pair| [pair[0].clone(), pair[1].clone()]).collect()
}

impl<P: Places> CoverProblem<'_, P> {
    /// Closes `gap` with guards from anywhere in the regions of its probes.
    fn fill_from_afar(
        &self,
        gap: Span,
        credited: &mut Vec<CreditedGuard<P::Place>>,
    ) -> Result<(), NoCover> {
        let edges = gap[1].ceil() - gap[0].floor();
        let mut stack = vec![gap];
        for _ in 0..self.round_limit.saturating_add(ATTEMPTS + 4 * edges) {
            let Some(span) = stack.pop() else { break };
            let probe = spans::probe(&span);
            let row = self.row(probe.clone());
            let offer = |stretch| {
                let place = self.places.pick(self.scene, stretch);
                let credits = self.scene.view(&self.places.eye(&place), Some(&span), usize::MAX);
                CreditedGuard { place, credits }
            };
            let gain = |credited_guard: &CreditedGuard<P::Place>| {
                self.scene.length(&credited_guard.credits)
            };
            let ends = row
                .spans
                .iter()
                .take(4)
                .flatten()
                .map(|place| [place.clone(), place.clone()])
                .collect::<Vec<_>>();
            let offers = ends.iter().chain(row.spans.iter().take(4)).map(offer);
            let credited_guard =
                offers.max_by(|a, b| gain(a).total_cmp(&gain(b))).ok_or(NoCover)?;
            let rest = spans::subtract(&span, &credited_guard.credits);
            if rest.first() == Some(&span) {
                let [from, to] = span;
                stack.extend([[probe.clone(), to], [from, probe]]);
            } else {
                stack.extend(rest);
                credited.push(credited_guard);
            }
        }
        Ok(())
    }

    /// Adds guards for all that is open in `credit_table`.
    fn fill(&self, credit_table: &mut CreditTable<P::Place>) -> Result<(), NoCover> {
        if credit_table.open.is_empty() {
            return Ok(());
        }
        let open: Vec<Span> = credit_table.open.drain(..).flat_map(split).collect();
        let filled = self.control.pieces(open.len(), open.len().div_ceil(64), |batch| {
            let (mut credited, left) = self.sweep(&open[batch], &[], usize::MAX);
            left.into_iter().try_for_each(|gap| self.fill_from_afar(gap, &mut credited))?;
            Ok(credited)
        });
        credit_table.enlist(concat(filled.into_iter().collect::<Result<_, _>>()?));
        Ok(())
    }

    /// Adds to `guards` until enough of them see `at`. Places in plain sight usually suffice, and
    /// are far quicker to find than all that see it.
    fn serve(&self, at: Pos, guards: &mut BTreeSet<P::Place>) -> Result<(), NoCover> {
        let need = self.demand.need(&at) as usize;
        let target = self.scene.target(at.clone());
        let core = self.scene.core(&target, self.scene.looking_for(self.places.lift()));
        let nearby = self.places.seers(self.scene, &target, vec![core]);
        let places =
            if self.places.count(&nearby) >= need { nearby } else { self.row(at).spans.into() };
        let seers = |guards: &BTreeSet<P::Place>| {
            places.iter().flat_map(|[from, to]| guards.range(from..=to)).take(need).count()
        };
        if seers(guards) < need {
            let mut offers =
                self.places.cheapest(&places.iter().collect::<Vec<_>>(), need).into_iter();
            while seers(guards) < need {
                guards.insert(offers.next().ok_or(NoCover)?);
            }
        }
        Ok(())
    }

    /// Adds guards until every point is seen as often as it needs. The places are a finite set.
    fn fill_multiple(&self, credit_table: &mut CreditTable<P::Place>) -> Result<(), NoCover> {
        let control = &self.control.patient();
        let patient = CoverProblem { control, ..*self };
        while let Some(gaps) = credit_table.check(&patient, false).filter(|gaps| !gaps.is_empty()) {
            let mut guards = credit_table
                .credited
                .iter()
                .map(|credited_guard| credited_guard.place.clone())
                .collect();
            gaps.iter().try_for_each(|gap| self.serve(spans::probe(&gap.span), &mut guards))?;
            credit_table.update(self, &Vec::from_iter(guards));
        }
        Ok(())
    }

    /// Completes the guards in `credit_table`, and returns them with what is still unseen.
    pub(super) fn complete(
        &self,
        mut credit_table: CreditTable<P::Place>,
    ) -> Result<CheckedCover<P::Place>, NoCover> {
        if self.need > 1 {
            self.fill_multiple(&mut credit_table)
        } else {
            self.fill(&mut credit_table)
        }?;
        Ok(credit_table.verifier(self))
    }

    /// Drops guards that the others make redundant. The credits then no longer hold.
    pub(super) fn prune(&self, cover: &mut CheckedCover<P::Place>) {
        let cost = |guard: usize| self.places.cost(&cover.guards[guard]);
        let keep = views::irredundant(self.demand, &self.views(&cover.guards), cost, self.control);
        if let Some(keep) = keep.filter(|keep| keep.contains(&false)) {
            let mut keep = keep.into_iter();
            cover.guards.retain(|_| keep.next() == Some(true));
            cover.credits.clear();
        }
    }
}
