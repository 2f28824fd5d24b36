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

use super::Engine;
use super::credits::{Gap, Ledger, Post};
use super::relaxation::Relaxation;
use super::witnesses::Row;
use crate::control::concat;
use crate::geometry::{Pos, Span, spans};
use crate::solve::profile::places::Positions;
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
    posts: Range<usize>,
    gaps: Range<usize>,
}

enum Verdict<K> {
    /// These guards close the gaps, helped by these further credits to the chain's neighbours.
    Moved(Vec<Post<K>>, Vec<(usize, Span)>),
    Witnesses(Vec<Pos>),
}

impl<P: Positions> Engine<'_, P> {
    fn find_chains(&self, posts: &[Post<P::Key>], gaps: &[Gap<P::Key>]) -> Vec<Chain> {
        let at = |post: &Post<P::Key>| self.positions.eye(&post.key).at;
        let plain = |post: &&Post<P::Key>| {
            let core = self.guard_core(&post.key);
            post.credits.iter().all(|[from, to]| core[0] <= *from && *to <= core[1])
        };
        let (mut chains, mut first) = (Vec::new(), 0);
        while first < gaps.len() && !self.control.stopped() {
            let next = posts.partition_point(|post| at(post) <= gaps[first].span[0]);
            let start = next - posts[..next].iter().rev().take_while(plain).count();
            let end = next + posts[next..].iter().take_while(plain).count();
            let limit = posts.get(end).map(at);
            let before =
                |gap: &&Gap<P::Key>| limit.as_ref().is_none_or(|limit| gap.span[0] < *limit);
            let count = gaps[first..].iter().take_while(before).count();
            chains.push(Chain { posts: start..end, gaps: first..first + count });
            first += count;
        }
        chains
    }

    fn judge(
        &self,
        posts: &[Post<P::Key>],
        gaps: &[Gap<P::Key>],
        chain: &Chain,
    ) -> Verdict<P::Key> {
        let members = &posts[chain.posts.clone()];
        let credits = members.iter().flat_map(|post| &post.credits);
        let mut wanted = spans::union(
            credits.chain(gaps[chain.gaps.clone()].iter().map(|gap| &gap.span)).cloned().collect(),
        );
        let mut gifts = Vec::new();
        for neighbour in [chain.posts.start.wrapping_sub(1), chain.posts.end]
            .into_iter()
            .filter(|&i| i < posts.len())
        {
            let core = [self.guard_core(&posts[neighbour].key)];
            gifts
                .extend(spans::intersect(&core, &wanted).into_iter().map(|span| (neighbour, span)));
            wanted = spans::without(&wanted, &core);
        }
        if !self.positions.has_costs() && !self.control.stopped() {
            let known = self
                .control
                .map(members, 4096, |post| (post.key.clone(), self.guard_core(&post.key)));
            let (moved, left) = self.sweep(&wanted, &known, members.len());
            if left.is_empty() {
                return Verdict::Moved(moved, gifts);
            }
        }
        Verdict::Witnesses(self.witness_chain(&wanted, !members.is_empty()))
    }

    /// The chains that are worth a sweep in this `round`.
    fn ripe_chains(
        &self,
        posts: &[Post<P::Key>],
        gaps: &[Gap<P::Key>],
        round: usize,
    ) -> Vec<Chain> {
        if self.scene.has_own_targets() || self.need > 1 {
            return Vec::new();
        }
        let long = |chain: &Chain| {
            chain.posts.len() >= LONG_CHAIN || gaps[chain.gaps.clone()].iter().any(|gap| gap.long)
        };
        let mut chains = self.find_chains(posts, gaps);
        chains.retain(|chain| round >= PATIENCE || long(chain));
        chains
    }

    /// The rows of those `links` that are seen mostly from their own surroundings.
    fn link_rows(&self, links: &[Pos]) -> Vec<Row<P::Key>> {
        let link = |at: &Pos| {
            let (row, extent) =
                (!self.control.stopped()).then(|| self.short_row(at.clone(), WITNESS_INTERVALS))?;
            row.filter(|_| extent.is_local())
        };
        self.control.map(links, 512, link).into_iter().flatten().collect()
    }

    fn end_rows(&self, gaps: &[Span]) -> Vec<Row<P::Key>> {
        let ends = |span: &Span| spans::end_probes(span).map(|at| self.row(at)).collect::<Vec<_>>();
        concat(self.control.map(gaps, 128, ends))
    }
}

/// Moves guards of `members` to the places of `posts`, and returns which. A place that already has
/// a guard keeps it, and guards that are left over stay where they are.
fn relocate<K: Ord + Clone + Send + Sync>(
    members: &[Post<K>],
    posts: &[Post<K>],
    relaxation: &mut Relaxation<K>,
) -> Vec<usize> {
    let mut places: Vec<&K> = posts.iter().map(|post| &post.key).collect();
    places.sort();
    places.dedup();
    let free: Vec<&K> = places.iter().copied().filter(|key| !relaxation.has_guard(key)).collect();
    let movers = (0..members.len()).filter(|&i| places.binary_search(&&members[i].key).is_err());
    let moves = movers.zip(free);
    moves
        .inspect(|&(i, place)| relaxation.move_guard(&members[i].key, place.clone()))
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
        ledger: &mut Ledger<K>,
        relaxation: &mut Relaxation<K>,
        gaps: usize,
    ) -> (Vec<Pos>, Vec<bool>) {
        let (mut links, mut recruits) = (Vec::new(), Vec::new());
        let (mut closed, mut retired) = (vec![false; gaps], vec![false; ledger.posts.len()]);
        for (chain, verdict) in verdicts {
            match verdict {
                Verdict::Witnesses(witnesses) => {
                    links
                        .extend(witnesses.into_iter().filter(|at| self.offered.insert(at.clone())));
                }
                Verdict::Moved(posts, gifts) => {
                    let members = &mut ledger.posts[chain.posts.clone()];
                    for mover in relocate(members, &posts, relaxation) {
                        retired[chain.posts.start + mover] = true;
                    }
                    members.iter_mut().for_each(|post| post.credits.clear());
                    gifts
                        .into_iter()
                        .for_each(|(post, span)| ledger.posts[post].credits.push(span));
                    closed[chain.gaps].fill(true);
                    recruits.extend(posts);
                }
            }
        }
        if closed.contains(&true) {
            let mut retired = retired.into_iter();
            ledger.posts.retain(|_| retired.next() == Some(false));
            ledger.enlist(recruits);
        }
        (links, closed)
    }

    /// Closes the gaps that moving a chain can close, and returns witnesses for the others.
    pub fn follow<P: Positions>(
        &mut self,
        engine: &Engine<P>,
        ledger: &mut Ledger<P::Key>,
        relaxation: &mut Relaxation<P::Key>,
        gaps: Vec<Gap<P::Key>>,
        round: usize,
    ) -> Vec<Row<P::Key>> {
        let chains = engine.ripe_chains(&ledger.posts, &gaps, round);
        let verdicts =
            engine.control.map(&chains, 64, |chain| engine.judge(&ledger.posts, &gaps, chain));
        let (links, closed) =
            self.apply(chains.into_iter().zip(verdicts), ledger, relaxation, gaps.len());
        let open = gaps.into_iter().zip(closed).filter(|(_, closed)| !closed);
        let probes: Vec<_>;
        (ledger.open, probes) = open.map(|(gap, _)| (gap.span, gap.row)).unzip();
        let mut rows = engine.link_rows(&links);
        if round >= PATIENCE && !engine.control.stopped() {
            rows.extend(engine.end_rows(&ledger.open));
        }
        rows.extend(probes.into_iter().flatten());
        rows
    }
}
