//! The exact check of a cover, kept up to date as guards come and go.
//!
//! Every part of the demand is either credited to as many seeing guards as it needs, or open. A new guard
//! takes what is open in its nearest intervals. For the rest, a probe is scanned until its region
//! meets a guard, which is then credited; if it meets none, the probe is an unseen witness. So no
//! guard's whole view is ever needed, and a round costs what changed in it.

use super::CoverProblem;
use super::witnesses::Row;
use crate::control::concat;
use crate::geometry::{Pos, Span, spans};
use crate::solve::profile::guard_index::GuardIndex;
use crate::solve::profile::places::Places;
use crate::solve::views::Demand;

/// How many intervals on each side a new guard looks at.
const NEAREST: usize = 4;
/// Where an unseen point has more edges than this in plain sight, a row for each of its neighbours
/// would make a quadratic model. They wait for a later round.
const WIDE: usize = 16;

#[derive(Clone)]
pub(super) struct CreditedGuard<K> {
    pub place: K,
    pub credits: Vec<Span>,
}

#[derive(Clone)]
pub(super) struct CreditTable<K> {
    /// The guards, in order.
    pub credited: Vec<CreditedGuard<K>>,
    /// Sorted and disjoint.
    pub open: Vec<Span>,
}

/// Guards whose credits have been added up.
pub(super) struct CheckedCover<K> {
    pub guards: Vec<K>,
    pub credits: Vec<Vec<Span>>,
    /// The part of the demand that is credited to too few.
    pub unseen: Vec<Span>,
}

/// An open stretch, and a witness in it that no guard sees.
pub(super) struct Gap<K> {
    pub span: Span,
    /// `None` for a point that was left open unchecked, in plain sight of an unseen one.
    pub row: Option<Row<K>>,
    /// Whether the stretch is longer than what surrounds the witness in plain sight.
    pub long: bool,
}

/// Credits the sorted `open` stretches to the `views`, always to the one that reaches farthest.
/// Returns the credits and what stays open.
fn assign(
    open: impl Iterator<Item = Span>,
    mut views: Vec<(Span, u32)>,
) -> (Vec<(Span, u32)>, Vec<Span>) {
    views.sort_by(|a, b| a.0[0].cmp(&b.0[0]));
    let mut credits = Vec::new();
    let mut rest = Vec::new();
    let (mut views, mut best): (_, Option<&(Span, u32)>) = (views.iter().peekable(), None);
    for [mut from, to] in open {
        loop {
            while let Some(view) = views.next_if(|(span, _)| span[0] <= from) {
                best = best.filter(|(span, _)| span[1] >= view.0[1]).or(Some(view));
            }
            let seer = best.filter(|(span, _)| span[1] > from || span[1] >= to);
            let end = seer.map(|(span, _)| &span[1]).or(views.peek().map(|(span, _)| &span[0]));
            let end = end.map_or(&to, |end| end.min(&to)).clone();
            match seer {
                Some(&(_, guard)) => credits.push(([from, end.clone()], guard)),
                None => rest.push([from, end.clone()]),
            }
            if end == to {
                break;
            }
            from = end;
        }
    }
    (credits, rest)
}

/// The check of some open stretches.
struct Findings<K> {
    /// The next is last.
    unchecked: Vec<Span>,
    credits: Vec<(Span, usize)>,
    gaps: Vec<Gap<K>>,
    wants_rows: bool,
    /// Single points before this edge are in plain sight of an unseen one.
    passed: usize,
    seers: Vec<usize>,
}

impl<K> Findings<K> {
    fn new(open: &[Span], wants_rows: bool) -> Self {
        let unchecked = open.iter().rev().cloned().collect();
        Self {
            unchecked,
            credits: Vec::new(),
            gaps: Vec::new(),
            wants_rows,
            passed: 0,
            seers: Vec::new(),
        }
    }

    fn add_gap<P: Places<Place = K>>(&mut self, engine: &CoverProblem<P>, span: Span, probe: Pos) {
        let target = engine.scene.target(probe.clone());
        let core = engine.scene.core(&target, engine.scene.looking_for(engine.places.lift()));
        let long = span[0] < core[0] && core[1] < span[1];
        if core[1].floor() > probe.floor() + WIDE
            && !engine.scene.has_own_targets()
            && self.wants_rows
        {
            self.passed = core[1].floor();
        }
        self.gaps.push(Gap { span, row: self.wants_rows.then(|| engine.row(probe)), long });
    }

    /// Credits what the guards that see a probe of `span` see of it, or else makes it a gap.
    fn examine<P: Places<Place = K>>(
        &mut self,
        engine: &CoverProblem<P>,
        guard_index: &GuardIndex,
        span: Span,
    ) {
        if span[0] == span[1] && span[0].floor() < self.passed {
            return self.gaps.push(Gap { span, row: None, long: true });
        }
        let probe = spans::probe(&span);
        let (part, need) =
            engine.demand.holding(&probe).filter(|_| engine.need > 1).unwrap_or((&span, 1));
        guard_index.seers(&probe, need as usize, &mut self.seers, |_| true);
        if self.seers.len() < need as usize {
            return self.add_gap(engine, span, probe);
        }
        let window = spans::clip(&span, part).expect("stretches that both hold the probe");
        let mut seen = guard_index.common_view(&self.seers, &window);
        seen.retain(|[from, to]| from < to || span[0] == span[1]);
        if seen.is_empty() {
            assert!(span[0] < span[1], "sight is symmetric");
            // The guards see only the probe itself.
            let [from, to] = span;
            return self.unchecked.extend([[probe.clone(), to], [from, probe]]);
        }
        self.unchecked.extend(spans::subtract(&span, &seen).into_iter().rev());
        for &credited_guard in &self.seers {
            self.credits.extend(seen.iter().map(|span| (span.clone(), credited_guard)));
        }
    }
}

impl<K: Ord + Clone + Send + Sync> CreditTable<K> {
    pub fn new(demand: &Demand) -> Self {
        Self { credited: Vec::new(), open: demand.spans.clone() }
    }

    /// Makes the sorted `guards` the current ones.
    pub fn update<P: Places<Place = K>>(&mut self, engine: &CoverProblem<P>, guards: &[K]) {
        let mut old = std::mem::replace(&mut self.credited, Vec::with_capacity(guards.len()))
            .into_iter()
            .peekable();
        let mut fresh = Vec::new();
        for place in guards {
            while let Some(gone) = old.next_if(|credited_guard| credited_guard.place < *place) {
                self.open.extend(gone.credits);
            }
            let kept = old.next_if(|credited_guard| credited_guard.place == *place);
            if kept.is_none() {
                fresh.push(self.credited.len() as u32);
            }
            self.credited.push(
                kept.unwrap_or_else(|| CreditedGuard { place: place.clone(), credits: Vec::new() }),
            );
        }
        self.open.extend(old.flat_map(|gone| gone.credits));
        self.open = spans::union(std::mem::take(&mut self.open));
        if !fresh.is_empty() && engine.need == 1 {
            self.credit_nearest(engine, &fresh);
        }
    }

    /// Credits the `fresh` guards with what is open in their nearest intervals. Each batch of them
    /// serves the ground up to the first guard of the next.
    fn credit_nearest<P: Places<Place = K>>(&mut self, engine: &CoverProblem<P>, fresh: &[u32]) {
        let eye =
            |credited_guard: u32| engine.places.eye(&self.credited[credited_guard as usize].place);
        let batches = engine.control.pieces(fresh.len(), 512, |batch| {
            let from = if batch.start == 0 { Pos::vertex(0) } else { eye(fresh[batch.start]).at };
            let last = Pos::vertex(engine.scene.terrain.vertices().len());
            let territory =
                [from, fresh.get(batch.end).map_or(last, |&credited_guard| eye(credited_guard).at)];
            let mut views = Vec::new();
            for &credited_guard in &fresh[batch] {
                views.extend(
                    engine
                        .scene
                        .view(&eye(credited_guard), None, NEAREST)
                        .into_iter()
                        .map(|span| (span, credited_guard)),
                );
            }
            let part = |span: &Span| {
                spans::clip(span, &territory).filter(|[a, b]| a < b || span[0] == span[1])
            };
            assign(spans::meeting(&self.open, &territory).iter().filter_map(part), views)
        });
        let (credits, open): (Vec<_>, Vec<_>) = batches.into_iter().unzip();
        self.open = spans::union(concat(open));
        let mut counts = vec![0; self.credited.len()];
        credits
            .iter()
            .flatten()
            .for_each(|&(_, credited_guard)| counts[credited_guard as usize] += 1);
        self.credited
            .iter_mut()
            .zip(counts)
            .for_each(|(credited_guard, count)| credited_guard.credits.reserve_exact(count));
        credits.into_iter().flatten().for_each(|(span, credited_guard)| {
            self.credited[credited_guard as usize].credits.push(span)
        });
    }

    /// Credits all that can be, and returns the gaps, which are then the open stretches. They come
    /// with their `rows` if those are wanted. Returns `None` if stopped.
    pub fn check<P: Places<Place = K>>(
        &mut self,
        engine: &CoverProblem<P>,
        rows: bool,
    ) -> Option<Vec<Gap<K>>> {
        if self.open.is_empty() {
            return Some(Vec::new());
        }
        let guard_index = GuardIndex::new(
            engine.scene,
            engine.places,
            self.credited.iter().map(|credited_guard| &credited_guard.place),
        );
        let batches =
            engine.control.pieces(self.open.len(), 128 / engine.need.min(4) as usize, |batch| {
                let mut findings = Findings::new(&self.open[batch], rows);
                while let Some(span) = findings.unchecked.pop_if(|_| !engine.control.stopped()) {
                    findings.examine(engine, &guard_index, span);
                }
                findings
            });
        let mut all = Vec::new();
        let mut stopped = false;
        self.open.clear();
        for Findings { credits, gaps, unchecked, .. } in batches {
            credits.into_iter().for_each(|(span, credited_guard)| {
                self.credited[credited_guard].credits.push(span)
            });
            stopped |= !unchecked.is_empty();
            self.open
                .extend(gaps.iter().map(|gap| gap.span.clone()).chain(unchecked.into_iter().rev()));
            all.extend(gaps);
        }
        (!stopped).then_some(all)
    }

    /// Adds guards, which may be ones that are already there.
    pub fn enlist(&mut self, credited: impl IntoIterator<Item = CreditedGuard<K>>) {
        self.credited.extend(credited);
        self.credited.sort_by(|a, b| a.place.cmp(&b.place));
        self.credited.dedup_by(|next, kept| {
            (next.place == kept.place).then(|| kept.credits.append(&mut next.credits)).is_some()
        });
    }

    /// The guards with their credits, which are added up afresh. So a slip in keeping the open
    /// stretches cannot pass for a cover.
    pub fn verifier<P: Places<Place = K>>(self, engine: &CoverProblem<P>) -> CheckedCover<K> {
        let (guards, credits): (Vec<_>, Vec<_>) = self
            .credited
            .into_iter()
            .map(|credited_guard| (credited_guard.place, credited_guard.credits))
            .unzip();
        CheckedCover { guards, unseen: engine.demand.uncredited(&credits, engine.control), credits }
    }
}
