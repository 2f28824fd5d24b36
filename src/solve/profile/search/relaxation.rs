//! A cover of the pool of witnesses, kept up to date as the pool grows.
//!
//! The cover is a set of groups. Each has guards, and proof rows that need that many. A group
//! claims the places that see its proof, and claims never overlap, so the groups' bounds add up.
//! New rows dissolve only the groups whose claims they meet. Those rows that the remaining guards
//! do not cover are solved again; a new group whose claim meets an old one dissolves that too, and
//! so on. The dissolved neighbourhood doubles each time, so this ends, at worst with the whole
//! pool.

use super::CoverProblem;
use super::model::Group;
use super::witnesses::Row;
use crate::control::concat;
use crate::cover::{Method, Score};
use crate::geometry::{Pos, Span};
use crate::solve::profile::places::Places;
use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};

/// A large set of rows is first solved in pieces of this size: in parallel, and in cache.
const PIECE: usize = 2048;

const SAMPLES: usize = 100;

/// New groups that could not settle: their rows and claims, and the groups in their way.
struct Dispute<K> {
    rows: Vec<u32>,
    claims: Vec<Span<K>>,
    rivals: Vec<u32>,
}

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
        let guards = BTreeMap::new();
        let claims = BTreeMap::new();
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

    pub fn has_guard(&self, place: &K) -> bool {
        self.guards.contains_key(place)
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
        if self.guards.is_empty() {
            return;
        }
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

    fn witnesses(&self, group: &Group<K>) -> impl Iterator<Item = Pos> {
        group.rows[..group.proof].iter().map(|&row| self.pool[row as usize].at.clone())
    }

    /// The witnesses that carry the bound.
    pub fn proof(&self) -> Vec<Pos> {
        self.groups.iter().flatten().flat_map(|group| self.witnesses(group)).collect()
    }

    /// The witnesses of a few groups, each with the bound of all others. Groups with a guard
    /// between vertices come first, as they have least room.
    pub fn samples(&self, places: &impl Places<Place = K>) -> Vec<(Vec<Pos>, u128)> {
        let groups = || self.groups.iter().flatten().filter(|group| group.proof <= PIECE);
        let cramped =
            |group: &&Group<K>| group.guards.iter().any(|place| !places.eye(place).at.is_vertex());
        let sample = |group: &Group<K>| {
            (self.witnesses(group).collect(), self.score.bound - group.score.bound)
        };
        groups().filter(cramped).take(SAMPLES).chain(groups().take(SAMPLES)).map(sample).collect()
    }

    fn all_groups(&self) -> Vec<u32> {
        (0..self.groups.len() as u32).collect()
    }

    /// The groups that new `rows` call into question. A row that needs several guards may count on
    /// those of any group.
    fn disturbed_by(&self, rows: &[Row<K>], need: u32) -> Vec<u32> {
        if need > 1 {
            return self.all_groups();
        }
        let mut found = Vec::new();
        if !self.claims.is_empty() {
            rows.iter()
                .flat_map(|row| &row.spans)
                .for_each(|span| self.rivals(span, 0, &mut found));
        }
        found
    }

    /// Covers the `loose` rows, in pieces of at most `piece`.
    fn solve<P: Places<Place = K>>(
        &self,
        engine: &CoverProblem<P>,
        mut loose: Vec<u32>,
        piece: usize,
    ) -> Vec<Group<K>> {
        loose.sort_by_key(|&row| self.pool[row as usize].at.floor());
        let method = match self.method {
            Method::LocalSearch { epsilon, .. } if loose.len() <= piece => {
                Method::LocalSearch { epsilon, settled: self.score }
            }
            method => method,
        };
        let cover = |range: std::ops::Range<usize>| engine.cover(&self.pool, &loose[range], method);
        concat(engine.control.pieces(loose.len(), piece.min(loose.len().max(1)), cover))
    }

    /// Settles each of `groups` that meets no settled one, and returns the others as a dispute.
    /// When `stopped`, their guards are kept too, though they prove nothing.
    fn admit(&mut self, groups: Vec<Group<K>>, stopped: bool) -> Dispute<K> {
        let mut dispute = Dispute { rows: Vec::new(), claims: Vec::new(), rivals: Vec::new() };
        for mut group in groups {
            let known = dispute.rivals.len();
            group.claims.iter().for_each(|claim| self.rivals(claim, 0, &mut dispute.rivals));
            // A moved guard may stand outside its group's claims.
            if self.moved {
                dispute
                    .rivals
                    .extend(group.guards.iter().filter_map(|guard| self.guards.get(guard)));
            }
            if dispute.rivals.len() == known {
                self.settle(group);
            } else if stopped {
                group.guards.retain(|guard| !self.guards.contains_key(guard));
                self.settle(Group {
                    claims: Box::default(),
                    score: Score::default(),
                    proof: 0,
                    ..group
                });
            } else {
                dispute.rows.extend(group.rows);
                dispute.claims.extend(group.claims);
            }
        }
        dispute
    }

    /// The groups to dissolve for `dispute`, after `pass` others in which `redone` rows were solved
    /// again. Along a chain, mending goes back and forth, so in the end it takes the whole pool.
    fn neighbourhood(&self, dispute: &Dispute<K>, pass: usize, redone: usize) -> Vec<u32> {
        let radius = pass.checked_sub(1).map_or(0, |doublings| 1usize << doublings.min(30));
        if 4 * radius > self.claims.len() || 2 * (redone + dispute.rows.len()) > self.pool.len() {
            return self.all_groups();
        }
        let mut found = dispute.rivals.clone();
        dispute.claims.iter().for_each(|claim| self.rivals(claim, radius, &mut found));
        found
    }

    /// The groups where local search stopped early, on slack that has since been dissolved.
    fn overdrawn(&self) -> Vec<u32> {
        match self.method {
            Method::LocalSearch { epsilon, .. } if !self.score.within(epsilon) => {
                self.unproved().collect()
            }
            _ => Vec::new(),
        }
    }

    /// Adds `rows` to the pool and covers it again. A new `method` also takes over what the last
    /// one left unproved. When stopped, the bound stays true, but some rows may be left uncovered.
    pub fn add<P: Places<Place = K>>(
        &mut self,
        engine: &CoverProblem<P>,
        rows: Vec<Row<K>>,
        method: Method,
    ) {
        let mut groups = self.disturbed_by(&rows, engine.need);
        if std::mem::replace(&mut self.method, method) != method {
            groups.splice(..0, self.unproved());
        }
        let mut loose: Vec<u32> = (self.pool.len() as u32..).take(rows.len()).collect();
        self.pool.extend(rows);
        let mut redone = 0;
        for pass in 0.. {
            self.dissolve(groups, &mut loose);
            self.adopt(&mut loose);
            redone += if pass > 0 { loose.len() } else { 0 };
            let piece = if pass == 0 && engine.need == 1 { PIECE } else { usize::MAX };
            let dispute = self.admit(self.solve(engine, loose, piece), engine.control.stopped());
            groups = match dispute.rivals[..] {
                [] => self.overdrawn(),
                _ => self.neighbourhood(&dispute, pass, redone),
            };
            if groups.is_empty() || engine.control.stopped() {
                break;
            }
            loose = dispute.rows;
        }
    }

    /// Panics unless the claims are disjoint, the scores add up, and the guards cover the pool.
    #[cfg(test)]
    pub fn assert_sound(&self) {
        let groups = || self.groups.iter().flatten();
        let mut claims: Vec<&Span<K>> = groups().flat_map(|group| &group.claims).collect();
        claims.sort();
        assert!(claims.windows(2).all(|pair| pair[0][1] < pair[1][0]));
        assert_eq!(self.score, groups().map(|group| group.score).sum());
        let seers =
            |row: &Row<K>| row.spans.iter().flat_map(|[a, b]| self.guards.range(a..=b)).count();
        assert!(self.moved || self.pool.iter().all(|row| seers(row) >= row.need as usize));
    }
}
