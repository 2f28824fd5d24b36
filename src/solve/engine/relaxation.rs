//! A cover of the pool of witnesses, kept up to date as the pool grows.
//!
//! The cover is a set of groups. Each has guards, and proof rows that need that many. A group
//! claims the places that see its proof, and claims never overlap, so the groups' bounds add up.
//! New rows dissolve only the groups whose claims they meet. Those rows that the remaining guards
//! do not cover are solved again; a new group whose claim meets an old one dissolves that too, and
//! so on. The dissolved neighbourhood doubles each time, so this ends, at worst with the whole
//! pool.

use super::Engine;
use super::model::Group;
use super::witnesses::Row;
use crate::cover::{Method, Score};
use crate::geometry::Span;
use crate::solve::positions::Positions;
use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};

/// A large set of rows is first solved in pieces of this size: in parallel, and in cache.
const PIECE: usize = 2048;

pub(super) struct Relaxation<K> {
    pool: Vec<Row<K>>,
    groups: Vec<Option<Group<K>>>,
    /// Each guard's group.
    guards: BTreeMap<K, u32>,
    /// Each claim's end and group, by its start.
    claims: BTreeMap<K, (K, u32)>,
    method: Method,
    pub score: Score,
    pub swap_size: usize,
    /// Whether any guard has been moved.
    pub moved: bool,
}

impl<K: Ord + Clone + Send + Sync> Relaxation<K> {
    pub fn new(method: Method) -> Self {
        let (guards, claims) = (BTreeMap::new(), BTreeMap::new());
        Self {
            pool: Vec::new(),
            groups: Vec::new(),
            guards,
            claims,
            method,
            score: Score::default(),
            swap_size: 0,
            moved: false,
        }
    }

    pub fn guards(&self) -> Vec<K> {
        self.guards.keys().cloned().collect()
    }

    pub fn count(&self) -> usize {
        self.guards.len()
    }

    pub fn has_guard(&self, key: &K) -> bool {
        self.guards.contains_key(key)
    }

    /// Moves a guard to a free place. Its group's proof does not depend on where it stands.
    pub fn move_guard(&mut self, from: &K, to: K) {
        let name = self.guards.remove(from).expect("a guard of the relaxation");
        let group = self.groups[name as usize].iter_mut().flat_map(|group| &mut group.guards);
        group.filter(|guard| *guard == from).for_each(|guard| *guard = to.clone());
        self.guards.insert(to, name);
        self.moved = true;
    }

    /// Adds to `found` the groups whose claims meet `span` and, if there are any, those of the
    /// `radius` next claims on each side.
    fn rivals(&self, [from, to]: &Span<K>, radius: usize, found: &mut Vec<u32>) {
        let mut before = self.claims.range(..=to).rev().map(|(_, claim)| claim).peekable();
        let known = found.len();
        while let Some((_, group)) = before.next_if(|(end, _)| end >= from) {
            found.push(*group);
        }
        if radius > 0 && found.len() > known {
            let after = self.claims.range((Excluded(to), Unbounded)).map(|(_, claim)| claim);
            found.extend(before.take(radius).chain(after.take(radius)).map(|(_, group)| *group));
        }
    }

    fn settle(&mut self, group: Group<K>) {
        let name = self.groups.len() as u32;
        self.guards.extend(group.guards.iter().map(|guard| (guard.clone(), name)));
        self.claims
            .extend(group.claims.iter().map(|[from, to]| (from.clone(), (to.clone(), name))));
        self.score = [self.score, group.score].into_iter().sum();
        self.swap_size = self.swap_size.max(group.swap_size);
        self.groups.push(Some(group));
    }

    /// Removes the groups `names`, and adds their rows to `loose`.
    fn dissolve(&mut self, names: impl IntoIterator<Item = u32>, loose: &mut Vec<u32>) {
        for name in names {
            let Some(group) = self.groups[name as usize].take() else { continue };
            group.guards.iter().for_each(|guard| _ = self.guards.remove(guard));
            group.claims.iter().for_each(|[from, _]| _ = self.claims.remove(from));
            self.score.cost -= group.score.cost;
            self.score.bound -= group.score.bound;
            loose.extend(group.rows);
        }
    }

    /// Hands each loose row that a settled guard covers to that guard's group.
    fn adopt(&mut self, loose: &mut Vec<u32>) {
        loose.retain(|&row| {
            let seer = |[from, to]: &Span<K>| {
                self.guards.range(from..).next().filter(|(guard, _)| *guard <= to)
            };
            let Some((_, &name)) = self.pool[row as usize].spans.iter().find_map(seer) else {
                return true;
            };
            self.groups[name as usize].iter_mut().for_each(|group| group.rows.push(row));
            false
        });
    }

    fn unproved(&self) -> impl Iterator<Item = u32> {
        let open = |group: &Option<Group<K>>| {
            group.as_ref().is_some_and(|group| group.score.cost > group.score.bound)
        };
        self.groups.iter().zip(0..).filter(move |(group, _)| open(group)).map(|(_, name)| name)
    }

    /// Adds `rows` to the pool and covers it again. A new `method` also takes over what the last
    /// one left unproved. When stopped, the bound stays true, but some rows may be left uncovered.
    pub fn add<P: Positions<Key = K>>(
        &mut self,
        engine: &Engine<P>,
        rows: Vec<Row<K>>,
        method: Method,
    ) {
        let mut doomed = Vec::new();
        if std::mem::replace(&mut self.method, method) != method {
            doomed.extend(self.unproved());
        }
        if engine.need > 1 {
            doomed.extend(0..self.groups.len() as u32);
        } else if !self.claims.is_empty() {
            rows.iter()
                .flat_map(|row| &row.spans)
                .for_each(|span| self.rivals(span, 0, &mut doomed));
        }
        let mut loose: Vec<u32> =
            (self.pool.len()..self.pool.len() + rows.len()).map(|i| i as u32).collect();
        self.pool.extend(rows);
        let mut redone = 0;
        for pass in 0usize.. {
            self.dissolve(doomed.drain(..), &mut loose);
            if !self.guards.is_empty() {
                self.adopt(&mut loose);
            }
            loose.sort_by_key(|&row| self.pool[row as usize].edge);
            let piece = if pass == 0 && engine.need == 1 { PIECE } else { loose.len().max(1) };
            let method = match self.method {
                Method::LocalSearch { epsilon, .. } if loose.len() <= piece => {
                    Method::LocalSearch { epsilon, settled: self.score }
                }
                method => method,
            };
            let cover =
                |range: std::ops::Range<usize>| engine.cover(&self.pool, &loose[range], method);
            let solved = engine.control.pieces(loose.len(), piece, cover);
            redone += if pass > 0 { loose.len() } else { 0 };
            loose.clear();
            let stopped = engine.control.stopped();
            let mut contested = Vec::new();
            for mut group in solved.into_iter().flatten() {
                let known = doomed.len();
                group.claims.iter().for_each(|claim| self.rivals(claim, 0, &mut doomed));
                // A moved guard may stand outside its group's claims.
                if self.moved {
                    doomed.extend(group.guards.iter().filter_map(|guard| self.guards.get(guard)));
                }
                if doomed.len() == known {
                    self.settle(group);
                } else if stopped {
                    // Its guards are still useful, but it proves nothing.
                    group.guards.retain(|guard| !self.guards.contains_key(guard));
                    self.settle(Group { claims: Box::default(), score: Score::default(), ..group });
                } else {
                    loose.extend(group.rows);
                    contested.extend(group.claims);
                }
            }
            // The neighbourhood is taken only now, so that it holds the groups just settled too.
            let radius = pass.checked_sub(1).map_or(0, |doublings| 1usize << doublings.min(30));
            contested.iter().for_each(|claim| self.rivals(claim, radius, &mut doomed));
            // Along a chain, mending goes back and forth over the same rows, so its work is capped.
            let whole =
                4 * radius > self.claims.len() || 2 * (redone + loose.len()) > self.pool.len();
            if !doomed.is_empty() && whole {
                doomed.extend(0..self.groups.len() as u32);
            }
            if let Method::LocalSearch { epsilon, .. } = method
                && doomed.is_empty()
                && !self.score.within(epsilon)
            {
                // The slack that let these groups stop early has since been dissolved.
                doomed.extend(self.unproved());
            }
            if doomed.is_empty() || stopped {
                break;
            }
        }
    }
}
