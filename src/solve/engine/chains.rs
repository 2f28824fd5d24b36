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
/// How often a guard steps back to see the shadows behind it.
const RETREATS: usize = 8;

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
    fn guard_core(&self, key: &P::Key) -> Span {
        self.scene.core(&self.positions.eye(key), self.scene.sight)
    }

    /// The unbroken interval of places around `at` that see it.
    fn seen_from(&self, at: Pos) -> Span {
        self.scene.core(&self.scene.target(at), self.scene.looking_for(self.positions.lift()))
    }

    /// The farthest place that sees all the ground back to `from`, with its core, and the point
    /// that holds it back. A guard that sees both ends of an edge sees all of it, so that is `from`
    /// or a vertex. With `outwards` the place is rounded away from `from`, and may just miss it.
    fn farthest(&self, from: &Pos, outwards: bool) -> Option<(P::Key, Span, Pos)> {
        let [near, mut far] = self.seen_from(from.clone());
        let mut binding = from.clone();
        for _ in 0..RETREATS {
            let key = self.positions.last_in(self.scene, &[near.clone(), far.clone()], false)?;
            let (eye, core) = (self.positions.eye(&key), self.guard_core(&key));
            if core[0] <= *from {
                let rounded = if outwards {
                    self.positions.last_in(self.scene, &[near, far], true)?
                } else {
                    key.clone()
                };
                let core = if rounded == key { core } else { self.guard_core(&rounded) };
                return Some((rounded, core, binding));
            }
            let behind = [from.clone(), eye.at.clone()];
            let shadows =
                spans::subtract(&behind, &self.scene.view(&eye, Some(&behind), usize::MAX));
            let hidden = shadows.iter().flat_map(|[a, b]| {
                (a.ceil()..=b.floor()).step_by((b.floor() - a.floor()) / 16 + 1)
            });
            let reach = |at: Pos| (self.seen_from(at.clone())[1].clone(), at);
            (far, binding) =
                hidden.map(Pos::vertex).map(reach).min().filter(|(end, _)| *end < far)?;
        }
        None
    }

    /// The guard whose core holds the start of `span` and reaches farthest, and that core. `known`
    /// are guards with their cores, of which those that end before `span` have been dropped.
    fn step(&self, [from, to]: [&Pos; 2], known: &[(P::Key, Span)]) -> Option<(P::Key, Span)> {
        let holds =
            |(_, core): &(P::Key, Span)| core[0] <= *from && (core[1] > *from || core[1] >= *to);
        let nearby = || {
            let [near, far] = self.seen_from(from.clone());
            let key = self.positions.last_in(
                self.scene,
                &[near, far.min(Pos::vertex(from.floor() + 1))],
                false,
            )?;
            Some((key.clone(), self.guard_core(&key))).filter(holds)
        };
        let far = self.farthest(&from.round_down(), false).map(|(key, core, _)| (key, core));
        let old = known.iter().take(3).filter(|guard| holds(guard)).cloned();
        far.filter(holds).or_else(nearby).into_iter().chain(old).max_by(|a, b| a.1[1].cmp(&b.1[1]))
    }

    /// Covers the sorted `spans` with cores, using at most `limit` guards. Returns the guards and
    /// what is left.
    pub(super) fn sweep(
        &self,
        spans: &[Span],
        mut known: &[(P::Key, Span)],
        limit: usize,
    ) -> (Vec<Post<P::Key>>, Vec<Span>) {
        let (mut posts, mut left): (Vec<Post<P::Key>>, _) = (Vec::new(), Vec::new());
        let mut reach: Option<Pos> = None;
        for [start, to] in spans {
            let mut from = start.clone();
            loop {
                if let Some((post, end)) =
                    posts.last_mut().zip(reach.as_ref().filter(|&end| *end > from || end >= to))
                {
                    post.credits.push([from, end.min(to).clone()]);
                    if end >= to {
                        break;
                    }
                    from = end.clone();
                }
                known = &known[known.iter().take_while(|(_, core)| core[1] < from).count()..];
                // A sweep with a limit is only a trial, and is given up when the job is stopped.
                let given_up = limit < usize::MAX && self.control.stopped();
                let allowed = posts.len() < limit && !given_up && !self.scene.has_own_targets();
                let Some((key, [_, end])) =
                    allowed.then(|| self.step([&from, to], known)).flatten()
                else {
                    left.push([from, to.clone()]);
                    break;
                };
                posts.push(Post { key, credits: Vec::with_capacity(1) });
                reach = Some(end);
            }
        }
        (posts, left)
    }

    /// The first and the last place that sees `at`, as far as its nearest intervals show.
    fn hull(&self, at: &Pos) -> Span {
        let sight = self.scene.looking_for(self.positions.lift());
        let region = self.scene.terrain.view(&self.scene.target(at.clone()), sight, None, RETREATS);
        [region[0][0].clone(), region[region.len() - 1][1].clone()]
    }

    /// The first point from `at` on that no place up to `taken` sees, or the last one tried.
    fn out_of_sight(&self, mut at: Pos, taken: &Pos, limit: &Pos) -> Pos {
        for _ in 0..RETREATS {
            let sight = self.scene.looking_for(self.positions.lift());
            let (target, behind) = (self.scene.target(at.clone()), [Pos::vertex(0), taken.clone()]);
            let seers = self.scene.terrain.view(&target, sight, Some(&behind), 1);
            let ahead = [at.clone(), limit.clone()];
            let end = |place: &Pos| {
                let key = self.positions.last_in(
                    self.scene,
                    &[seers[0][0].clone(), place.clone()],
                    true,
                )?;
                let view = self.scene.view(&self.positions.eye(&key), Some(&ahead), 1);
                view.into_iter().find(|[from, _]| *from <= at).map(|[_, end]| end)
            };
            match seers
                .first()
                .into_iter()
                .flatten()
                .filter_map(end)
                .max()
                .filter(|end| end < limit)
            {
                Some(end) if end.just_after() < *limit => at = end.just_after(),
                _ => break,
            }
        }
        at
    }

    /// Witnesses in the sorted `spans`, each out of sight of the places that see the last.
    /// Unless `careful`, only the ground in plain sight is considered, which is right where it is
    /// smooth.
    fn witness_chain(&self, spans: &[Span], careful: bool) -> Vec<Pos> {
        let (mut witnesses, mut reach, mut taken): (_, Option<Pos>, Option<Pos>) =
            (Vec::new(), None, None);
        for [from, to] in spans {
            while reach.as_ref().is_none_or(|reach| reach < to) && !self.control.stopped() {
                let rest =
                    [reach.as_ref().map_or(from, |reach| reach.max(from)).clone(), to.clone()];
                let mut at = Some(rest[0].just_after())
                    .filter(|at| at < to)
                    .unwrap_or_else(|| spans::probe(&rest));
                if let Some(taken) = taken.as_ref().filter(|_| from < to) {
                    at = self.out_of_sight(at, taken, to);
                }
                let passed = to.min(&Pos::vertex(at.floor() + 1)).clone();
                let found = self.farthest(&at, true).filter(|(_, core, _)| core[1] > at);
                let (end, binding) =
                    found.map_or((passed, None), |(_, [_, end], binding)| (end, Some(binding)));
                let rivals = binding
                    .filter(|binding| *binding != at && self.demand.need(binding) > 0)
                    .into_iter()
                    .chain([at]);
                reach = Some(end);
                if !careful {
                    witnesses.extend(rivals);
                    continue;
                }
                let rivals: Vec<_> = rivals.map(|at| (self.hull(&at), at)).collect();
                let clear = |[first, _]: &Span| taken.as_ref().is_none_or(|taken| first > taken);
                taken = rivals
                    .iter()
                    .min_by_key(|(hull, _)| (!clear(hull), &hull[1]))
                    .map(|(hull, _)| hull[1].clone());
                witnesses.extend(rivals.into_iter().map(|(_, at)| at));
            }
        }
        witnesses
    }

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
