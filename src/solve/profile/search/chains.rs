//! Chains: rows of guards on smooth ground, each of which sees one unbroken interval.
//!
//! On a plain with a range, or a dome, a shift of one guard opens a gap at the next, so witnesses
//! alone would mend one link in each round. A chain is an interval cover problem, which a sweep
//! solves: always take the guard that reaches farthest. If that needs no more guards than the chain
//! has, they move there. If it needs more, the points just beyond each reach become witnesses,
//! since no place sees two of them.
//!
//! Invariant: a move keeps the number of guards, and credits each only with what it sees. So the
//! check and the bound do not rely on these heuristics.

use super::CoverProblem;
use super::credits::{CreditTable, CreditedGuard, Gap};
use super::relaxation::Relaxation;
use super::witnesses::Row;
use crate::control::concat;
use crate::geometry::{Pos, Span, spans};
use crate::solve::profile::places::Places;
use std::collections::BTreeSet;
use std::ops::Range;

/// Before this round, only long gaps and chains of `LONG_CHAIN` guards are swept. From it on, a gap
/// also gets witnesses at its ends, which close in on a knife edge faster than its middle does.
const PATIENCE: usize = 4;
const LONG_CHAIN: usize = 24;
/// A chain's witness with this many intervals on one side is left out.
const WITNESS_INTERVALS: usize = 32;

/// Consecutive guards that are credited only within their cores, and the gaps among them.
struct Chain {
    credited: Range<usize>,
    gaps: Range<usize>,
}

enum Verdict<K> {
    /// These guards close the gaps, helped by these further credits to the chain's neighbours.
    Moved(Vec<CreditedGuard<K>>, Vec<(usize, Span)>),
    Witnesses(Vec<Pos>),
}

impl<P: Places> CoverProblem<'_, P> {
    fn find_chains(
        &self,
        credited: &[CreditedGuard<P::Place>],
        gaps: &[Gap<P::Place>],
    ) -> Vec<Chain> {
        let at =
            |credited_guard: &CreditedGuard<P::Place>| self.places.eye(&credited_guard.place).at;
        let plain = |credited_guard: &&CreditedGuard<P::Place>| {
            let core = self.guard_core(&credited_guard.place);
            credited_guard.credits.iter().all(|[from, to]| core[0] <= *from && *to <= core[1])
        };
        let mut chains = Vec::new();
        let mut first = 0;
        while first < gaps.len() && !self.control.stopped() {
            let next = credited
                .partition_point(|credited_guard| at(credited_guard) <= gaps[first].span[0]);
            let start = next - credited[..next].iter().rev().take_while(plain).count();
            let end = next + credited[next..].iter().take_while(plain).count();
            let limit = credited.get(end).map(at);
            let before =
                |gap: &&Gap<P::Place>| limit.as_ref().is_none_or(|limit| gap.span[0] < *limit);
            let count = gaps[first..].iter().take_while(before).count();
            chains.push(Chain { credited: start..end, gaps: first..first + count });
            first += count;
        }
        chains
    }

    fn judge(
        &self,
        credited: &[CreditedGuard<P::Place>],
        gaps: &[Gap<P::Place>],
        chain: &Chain,
    ) -> Verdict<P::Place> {
        let members = &credited[chain.credited.clone()];
        let credits = members.iter().flat_map(|credited_guard| &credited_guard.credits);
        let mut wanted = spans::union(
            credits.chain(gaps[chain.gaps.clone()].iter().map(|gap| &gap.span)).cloned().collect(),
        );
        let mut handovers = Vec::new();
        for neighbour in [chain.credited.start.wrapping_sub(1), chain.credited.end]
            .into_iter()
            .filter(|&i| i < credited.len())
        {
            let core = [self.guard_core(&credited[neighbour].place)];
            handovers
                .extend(spans::intersect(&core, &wanted).into_iter().map(|span| (neighbour, span)));
            wanted = spans::without(&wanted, &core);
        }
        if !self.places.has_costs() && !self.control.stopped() {
            let known = self.control.map(members, 4096, |credited_guard| {
                (credited_guard.place.clone(), self.guard_core(&credited_guard.place))
            });
            let (moved, left) = self.sweep(&wanted, &known, members.len());
            if left.is_empty() {
                return Verdict::Moved(moved, handovers);
            }
        }
        Verdict::Witnesses(self.witness_chain(&wanted, !members.is_empty()))
    }

    /// The chains that are worth a sweep in this `round`.
    fn ripe_chains(
        &self,
        credited: &[CreditedGuard<P::Place>],
        gaps: &[Gap<P::Place>],
        round: usize,
    ) -> Vec<Chain> {
        if self.scene.has_own_targets() || self.need > 1 {
            return Vec::new();
        }
        let long = |chain: &Chain| {
            chain.credited.len() >= LONG_CHAIN
                || gaps[chain.gaps.clone()].iter().any(|gap| gap.long)
        };
        let mut chains = self.find_chains(credited, gaps);
        chains.retain(|chain| round >= PATIENCE || long(chain));
        chains
    }

    /// The rows of those `links` that are seen mostly from their own surroundings.
    fn link_rows(&self, links: &[Pos]) -> Vec<Row<P::Place>> {
        let link = |at: &Pos| {
            let (row, extent) =
                (!self.control.stopped()).then(|| self.short_row(at.clone(), WITNESS_INTERVALS))?;
            row.filter(|_| extent.is_local())
        };
        self.control.map(links, 512, link).into_iter().flatten().collect()
    }

    fn end_rows(&self, gaps: &[Span]) -> Vec<Row<P::Place>> {
        let ends = |span: &Span| spans::end_probes(span).map(|at| self.row(at)).collect::<Vec<_>>();
        concat(self.control.map(gaps, 128, ends))
    }
}

/// Moves guards of `members` to the places of `credited`, and returns which. A place that already has
/// a guard keeps it, and guards that are left over stay where they are.
fn relocate<K: Ord + Clone + Send + Sync>(
    members: &[CreditedGuard<K>],
    credited: &[CreditedGuard<K>],
    relaxation: &mut Relaxation<K>,
) -> Vec<usize> {
    let mut places: Vec<&K> = credited.iter().map(|credited_guard| &credited_guard.place).collect();
    places.sort();
    places.dedup();
    let free: Vec<&K> =
        places.iter().copied().filter(|place| !relaxation.has_guard(place)).collect();
    let movers = (0..members.len()).filter(|&i| places.binary_search(&&members[i].place).is_err());
    let moves = movers.zip(free);
    moves
        .inspect(|&(i, place)| relaxation.move_guard(&members[i].place, place.clone()))
        .map(|(i, _)| i)
        .collect()
}

#[derive(Default)]
pub(super) struct Chains {
    /// The chains' witnesses so far.
    offered: BTreeSet<Pos>,
}

impl Chains {
    /// Carries out the verdicts. Returns the new witnesses, and which of so many `gaps` are closed.
    fn apply<K: Ord + Clone + Send + Sync>(
        &mut self,
        verdicts: impl Iterator<Item = (Chain, Verdict<K>)>,
        credit_table: &mut CreditTable<K>,
        relaxation: &mut Relaxation<K>,
        gaps: usize,
    ) -> (Vec<Pos>, Vec<bool>) {
        let mut links = Vec::new();
        let mut recruits = Vec::new();
        let mut closed = vec![false; gaps];
        let mut retired = vec![false; credit_table.credited.len()];
        for (chain, verdict) in verdicts {
            match verdict {
                Verdict::Witnesses(witnesses) => {
                    links
                        .extend(witnesses.into_iter().filter(|at| self.offered.insert(at.clone())));
                }
                Verdict::Moved(credited, handovers) => {
                    let members = &mut credit_table.credited[chain.credited.clone()];
                    for mover in relocate(members, &credited, relaxation) {
                        retired[chain.credited.start + mover] = true;
                    }
                    members.iter_mut().for_each(|credited_guard| credited_guard.credits.clear());
                    handovers.into_iter().for_each(|(credited_guard, span)| {
                        credit_table.credited[credited_guard].credits.push(span)
                    });
                    closed[chain.gaps].fill(true);
                    recruits.extend(credited);
                }
            }
        }
        if closed.contains(&true) {
            let mut retired = retired.into_iter();
            credit_table.credited.retain(|_| retired.next() == Some(false));
            credit_table.enlist(recruits);
        }
        (links, closed)
    }

    /// Closes the gaps that moving a chain can close, and returns witnesses for the others.
    pub fn follow<P: Places>(
        &mut self,
        engine: &CoverProblem<P>,
        credit_table: &mut CreditTable<P::Place>,
        relaxation: &mut Relaxation<P::Place>,
        gaps: Vec<Gap<P::Place>>,
        round: usize,
    ) -> Vec<Row<P::Place>> {
        let chains = engine.ripe_chains(&credit_table.credited, &gaps, round);
        let verdicts = engine
            .control
            .map(&chains, 64, |chain| engine.judge(&credit_table.credited, &gaps, chain));
        let (links, closed) =
            self.apply(chains.into_iter().zip(verdicts), credit_table, relaxation, gaps.len());
        let open = gaps.into_iter().zip(closed).filter(|(_, closed)| !closed);
        let probes: Vec<_>;
        (credit_table.open, probes) = open.map(|(gap, _)| (gap.span, gap.row)).unzip();
        let mut rows = engine.link_rows(&links);
        if round >= PATIENCE && !engine.control.stopped() {
            rows.extend(engine.end_rows(&credit_table.open));
        }
        rows.extend(probes.into_iter().flatten());
        rows
    }
}
