//! Chains: rows of guards on smooth ground, each of which sees one unbroken interval.
//!
//! On a plain with a range, or a dome, a shift of one guard opens a gap at the next, so witnesses
//! alone would mend one link in each round. A chain is an interval cover problem, which a sweep
//! solves: always take the guard that reaches farthest. If that needs no more guards than the chain
//! has, they move there. If it needs more, the points just beyond each reach become witnesses,
//! since no place sees two of them. Both are heuristics: the check and the bound do not rely on
//! them.

use super::Engine;
use super::ledger::{Gap, Ledger, Post};
use super::relaxation::Relaxation;
use super::witnesses::Row;
use crate::geometry::{Pos, Span, spans};
use crate::solve::positions::Positions;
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
            wanted = wanted.iter().flat_map(|span| spans::subtract(span, &core)).collect();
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

    /// Closes the gaps that moving a chain can close, and returns witnesses for the others.
    /// `offered` holds the chains' witnesses so far.
    pub(super) fn follow_chains(
        &self,
        ledger: &mut Ledger<P::Key>,
        relaxation: &mut Relaxation<P::Key>,
        gaps: Vec<Gap<P::Key>>,
        round: usize,
        offered: &mut BTreeSet<Pos>,
    ) -> Vec<Row<P::Key>> {
        let mut chains = if self.scene.has_own_targets() {
            Vec::new()
        } else {
            self.find_chains(&ledger.posts, &gaps)
        };
        let long = |chain: &Chain| {
            chain.posts.len() >= LONG_CHAIN || gaps[chain.gaps.clone()].iter().any(|gap| gap.long)
        };
        chains.retain(|chain| round >= PATIENCE || long(chain));
        let verdicts =
            self.control.map(&chains, 64, |chain| self.judge(&ledger.posts, &gaps, chain));

        let (mut links, mut recruits) = (Vec::new(), Vec::new());
        let (mut closed, mut retired) = (vec![false; gaps.len()], vec![false; ledger.posts.len()]);
        for (chain, verdict) in chains.into_iter().zip(verdicts) {
            let (posts, gifts) = match verdict {
                Verdict::Witnesses(witnesses) => {
                    links.extend(witnesses.into_iter().filter(|at| offered.insert(at.clone())));
                    continue;
                }
                Verdict::Moved(posts, gifts) => (posts, gifts),
            };
            // A place that already has a guard keeps it. The chain's other guards fill the new
            // places, and any that are left over stay where they are.
            let mut places: Vec<&P::Key> = posts.iter().map(|post| &post.key).collect();
            places.sort();
            places.dedup();
            let free: Vec<&P::Key> =
                places.iter().copied().filter(|key| !relaxation.has_guard(key)).collect();
            let movers = chain
                .posts
                .clone()
                .filter(|&i| places.binary_search(&&ledger.posts[i].key).is_err());
            for (post, place) in movers.zip(free) {
                relaxation.move_guard(&ledger.posts[post].key, place.clone());
                retired[post] = true;
            }
            ledger.posts[chain.posts].iter_mut().for_each(|post| post.credits.clear());
            gifts.into_iter().for_each(|(post, span)| ledger.posts[post].credits.push(span));
            closed[chain.gaps].fill(true);
            recruits.extend(posts);
        }
        if closed.contains(&true) {
            let mut retired = retired.into_iter();
            ledger.posts.retain(|_| retired.next() == Some(false));
            ledger.enlist(recruits);
        }
        let open = gaps.into_iter().zip(closed).filter(|(_, closed)| !closed);
        let (open, probes): (Vec<_>, Vec<_>) = open.map(|(gap, _)| (gap.span, gap.row)).unzip();
        let link = |at: &Pos| {
            let (row, extent) =
                (!self.control.stopped()).then(|| self.short_row(at.clone(), WITNESS_INTERVALS))?;
            row.filter(|_| extent.is_local())
        };
        let mut rows: Vec<_> = self.control.map(&links, 512, link).into_iter().flatten().collect();
        if round >= PATIENCE && !self.control.stopped() {
            let ends =
                |span: &Span| spans::end_probes(span).map(|at| self.row(at)).collect::<Vec<_>>();
            rows.extend(self.control.map(&open, 128, ends).into_iter().flatten());
        }
        ledger.open = open;
        rows.extend(probes.into_iter().flatten());
        rows
    }
}
