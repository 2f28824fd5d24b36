//! Makes a complete cover out of one that was cut short.

use super::credits::{Audited, Ledger, Post};
use super::{Engine, NoCover};
use crate::control::concat;
use crate::geometry::{Pos, Span, spans};
use crate::solve::profile::places::Positions;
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

impl<P: Positions> Engine<'_, P> {
    /// Closes `gap` with guards from anywhere in the regions of its probes.
    fn fill_from_afar(&self, gap: Span, posts: &mut Vec<Post<P::Key>>) -> Result<(), NoCover> {
        let edges = gap[1].ceil() - gap[0].floor();
        let mut stack = vec![gap];
        for _ in 0..self.round_limit.saturating_add(ATTEMPTS + 4 * edges) {
            let Some(span) = stack.pop() else { break };
            let probe = spans::probe(&span);
            let row = self.row(probe.clone());
            let offer = |stretch| {
                let key = self.positions.pick(self.scene, stretch);
                let credits = self.scene.view(&self.positions.eye(&key), Some(&span), usize::MAX);
                Post { key, credits }
            };
            let gain = |post: &Post<P::Key>| self.scene.length(&post.credits);
            let ends = row
                .spans
                .iter()
                .take(4)
                .flatten()
                .map(|key| [key.clone(), key.clone()])
                .collect::<Vec<_>>();
            let offers = ends.iter().chain(row.spans.iter().take(4)).map(offer);
            let post = offers.max_by(|a, b| gain(a).total_cmp(&gain(b))).ok_or(NoCover)?;
            let rest = spans::subtract(&span, &post.credits);
            if rest.first() == Some(&span) {
                let [from, to] = span;
                stack.extend([[probe.clone(), to], [from, probe]]);
            } else {
                stack.extend(rest);
                posts.push(post);
            }
        }
        Ok(())
    }

    /// Adds guards for all that is open in `ledger`.
    fn fill(&self, ledger: &mut Ledger<P::Key>) -> Result<(), NoCover> {
        if ledger.open.is_empty() {
            return Ok(());
        }
        let open: Vec<Span> = ledger.open.drain(..).flat_map(split).collect();
        let filled = self.control.pieces(open.len(), open.len().div_ceil(64), |batch| {
            let (mut posts, left) = self.sweep(&open[batch], &[], usize::MAX);
            left.into_iter().try_for_each(|gap| self.fill_from_afar(gap, &mut posts))?;
            Ok(posts)
        });
        ledger.enlist(concat(filled.into_iter().collect::<Result<_, _>>()?));
        Ok(())
    }

    /// Adds to `guards` until enough of them see `at`. Places in plain sight usually suffice, and
    /// are far quicker to find than all that see it.
    fn serve(&self, at: Pos, guards: &mut BTreeSet<P::Key>) -> Result<(), NoCover> {
        let (need, target) = (self.demand.need(&at) as usize, self.scene.target(at.clone()));
        let core = self.scene.core(&target, self.scene.looking_for(self.positions.lift()));
        let nearby = self.positions.seers(self.scene, &target, vec![core]);
        let places =
            if self.positions.count(&nearby) >= need { nearby } else { self.row(at).spans.into() };
        let seers = |guards: &BTreeSet<P::Key>| {
            places.iter().flat_map(|[from, to]| guards.range(from..=to)).take(need).count()
        };
        if seers(guards) < need {
            let mut offers =
                self.positions.cheapest(&places.iter().collect::<Vec<_>>(), need).into_iter();
            while seers(guards) < need {
                guards.insert(offers.next().ok_or(NoCover)?);
            }
        }
        Ok(())
    }

    /// Adds guards until every point is seen as often as it needs. The places are a finite set.
    fn fill_multiple(&self, ledger: &mut Ledger<P::Key>) -> Result<(), NoCover> {
        let control = &self.control.patient();
        let patient = Engine { control, ..*self };
        while let Some(gaps) = ledger.check(&patient, false).filter(|gaps| !gaps.is_empty()) {
            let mut guards = ledger.posts.iter().map(|post| post.key.clone()).collect();
            gaps.iter().try_for_each(|gap| self.serve(spans::probe(&gap.span), &mut guards))?;
            ledger.update(self, &Vec::from_iter(guards));
        }
        Ok(())
    }

    /// Completes the guards in `ledger`, and returns them with what is still unseen.
    pub(super) fn complete(&self, mut ledger: Ledger<P::Key>) -> Result<Audited<P::Key>, NoCover> {
        if self.need > 1 { self.fill_multiple(&mut ledger) } else { self.fill(&mut ledger) }?;
        Ok(ledger.audit(self))
    }

    /// Drops guards that the others make redundant. The credits then no longer hold.
    pub(super) fn prune(&self, cover: &mut Audited<P::Key>) {
        let cost = |guard: usize| self.positions.cost(&cover.guards[guard]);
        let keep = views::irredundant(self.demand, &self.looks(&cover.guards), cost, self.control);
        if let Some(keep) = keep.filter(|keep| keep.contains(&false)) {
            let mut keep = keep.into_iter();
            cover.guards.retain(|_| keep.next() == Some(true));
            cover.credits.clear();
        }
    }
}
