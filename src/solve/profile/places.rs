//! Where guards may stand: anywhere in some stretches, or at a finite list of stations.

use super::sight::{Scene, VIEWS_AT_ONCE};
use crate::earth::Site;
use crate::geometry::{Eye, Pos, Span, spans};
use crate::solve::costs::Tariff;
use crate::solve::views::Looks;
use std::collections::BTreeMap;

/// An ordered set of places for guards.
pub(crate) trait Positions: Sync {
    /// Names a place. Keys order as their places do.
    type Key: Ord + Clone + Send + Sync + 'static;

    fn eye(&self, key: &Self::Key) -> Eye;

    /// All that a guard there adds, where that is less than it sees.
    fn added(&self, _key: &Self::Key) -> Option<&[Span]> {
        None
    }

    /// The whole view that a guard there adds.
    fn view(&self, scene: &Scene, key: &Self::Key) -> Vec<Span> {
        self.added(key)
            .map_or_else(|| scene.view(&self.eye(key), None, usize::MAX), <[Span]>::to_vec)
    }

    fn looks<'a>(&'a self, scene: &'a Scene, keys: &'a [Self::Key]) -> Looks<'a> {
        Looks::new(keys.len(), VIEWS_AT_ONCE, move |index| self.view(scene, &keys[index]))
    }

    /// The height of the tallest eye.
    fn lift(&self) -> i64;

    /// The places that see `target`, given the `region` from which the tallest eye does.
    fn seers(&self, scene: &Scene, target: &Eye, region: Vec<Span>) -> Vec<Span<Self::Key>>;

    /// All places that see `at`.
    fn seeing(&self, scene: &Scene, at: &Pos) -> Vec<Span<Self::Key>> {
        let target = scene.target(at.clone());
        let region = scene.terrain.view(&target, scene.looking_for(self.lift()), None, usize::MAX);
        self.seers(scene, &target, region)
    }

    /// How many places `spans` hold.
    fn count(&self, spans: &[Span<Self::Key>]) -> usize;

    /// A good place in `stretch`.
    fn pick(&self, scene: &Scene, stretch: &Span<Self::Key>) -> Self::Key;

    /// The last place in `span`, made short by rounding down or, if `outwards`, up.
    fn last_in(&self, scene: &Scene, span: &Span, outwards: bool) -> Option<Self::Key>;

    fn cost(&self, _key: &Self::Key) -> u128 {
        1
    }

    fn total(&self, keys: &[Self::Key]) -> u128 {
        keys.iter().map(|key| self.cost(key)).sum()
    }

    fn has_costs(&self) -> bool {
        false
    }

    /// When places differ in cost or several are needed: the `need` cheapest between each two
    /// neighbouring ends of `spans`.
    fn cheapest(&self, _spans: &[&Span<Self::Key>], _need: usize) -> Vec<Self::Key> {
        Vec::new()
    }
}

/// A stretch narrower than this share of its edge may be closing in on a knife edge, which its
/// middle would never reach. Its simplest fraction does, once the stretch is narrow enough.
const NARROW: f64 = 1e-4;

pub(crate) struct Anywhere {
    pub allowed: Vec<Span>,
    restricted: bool,
    lift: i64,
}

impl Anywhere {
    pub fn new(scene: &Scene, allowed: Vec<Span>) -> Self {
        Self { restricted: allowed != scene.terrain.ground(), allowed, lift: scene.mast }
    }
}

impl Positions for Anywhere {
    type Key = Pos;

    fn eye(&self, key: &Pos) -> Eye {
        Eye::new(key.clone(), self.lift)
    }

    fn lift(&self) -> i64 {
        self.lift
    }

    fn seers(&self, _: &Scene, _: &Eye, region: Vec<Span>) -> Vec<Span> {
        if self.restricted { spans::intersect(&region, &self.allowed) } else { region }
    }

    fn count(&self, spans: &[Span]) -> usize {
        if spans.is_empty() { 0 } else { usize::MAX }
    }

    fn pick(&self, scene: &Scene, stretch: &Span) -> Pos {
        let (first, last) = (stretch[0].ceil(), stretch[1].floor());
        let at = if first <= last {
            Pos::vertex(scene.terrain.lookout(first, last))
        } else if stretch[1].near() - stretch[0].near() > NARROW {
            spans::probe(stretch)
        } else {
            Pos::simplest(&stretch[0], &stretch[1])
        };
        scene.terrain.summit(&at)
    }

    fn last_in(&self, scene: &Scene, span: &Span, outwards: bool) -> Option<Pos> {
        let [from, to] = spans::clip(spans::meeting(&self.allowed, span).last()?, span)?;
        let at = if outwards { to.round_up() } else { to.round_down().max(from) };
        Some(scene.terrain.summit(&at))
    }
}

pub(crate) struct Station {
    pub eye: Eye,
    /// In steps of the tariff.
    pub cost: u128,
    pub site: Option<Box<Site>>,
}

impl Station {
    pub fn plain(eye: Eye) -> Self {
        Self { eye, cost: 1, site: None }
    }
}

pub(crate) struct Stations {
    pub list: Vec<Station>,
    pub tariff: Tariff,
    /// For each edge, the first station on or after it.
    first: Vec<u32>,
    lift: i64,
    /// Whether every eye is at the same height.
    level: bool,
    has_costs: bool,
    /// Redundancy counts positions. So a station where an observer already stands adds only this:
    /// what it sees and that one does not.
    pub shared: BTreeMap<u32, Vec<Span>>,
}

impl Stations {
    /// `list` is in order of position.
    pub fn new(scene: &Scene, list: Vec<Station>, tariff: Tariff) -> Self {
        let mut first = vec![0; scene.terrain.vertices().len() + 1];
        list.iter().for_each(|station| first[station.eye.at.floor() + 1] += 1);
        (1..first.len()).for_each(|edge| first[edge] += first[edge - 1]);
        let lift = list.iter().flat_map(|station| station.eye.lift).max().unwrap_or(0);
        let level = list.iter().all(|station| station.eye.lift == [lift; 2]);
        let has_costs = list.iter().any(|station| station.cost != 1);
        Self { list, tariff, first, lift, level, has_costs, shared: BTreeMap::new() }
    }

    /// The stations in `span`.
    fn inside(&self, [from, to]: &Span) -> std::ops::Range<u32> {
        let count = |at: &Pos, inclusive: bool| {
            let (start, end) = (self.first[at.floor()], self.first[at.floor() + 1]);
            let on_edge = &self.list[start as usize..end as usize];
            start
                + on_edge.partition_point(|s| s.eye.at < *at || (inclusive && s.eye.at == *at))
                    as u32
        };
        count(from, false)..count(to, true)
    }

    pub fn keys(&self) -> Vec<u32> {
        (0..self.list.len() as u32).collect()
    }
}

impl Positions for Stations {
    type Key = u32;

    fn eye(&self, key: &u32) -> Eye {
        self.list[*key as usize].eye.clone()
    }

    fn lift(&self) -> i64 {
        self.lift
    }

    fn added(&self, key: &u32) -> Option<&[Span]> {
        self.shared.get(key).map(Vec::as_slice)
    }

    fn seers(&self, scene: &Scene, target: &Eye, region: Vec<Span>) -> Vec<Span<u32>> {
        let mut runs: Vec<Span<u32>> = Vec::with_capacity(region.len());
        let mut add = |from: u32, to: u32| match runs.last_mut() {
            Some(last) if last[1] + 1 >= from => last[1] = to,
            _ => runs.push([from, to]),
        };
        for keys in region.iter().map(|span| self.inside(span)).filter(|keys| !keys.is_empty()) {
            if self.level && self.shared.range(keys.clone()).next().is_none() {
                add(keys.start, keys.end - 1);
                continue;
            }
            let sees = |eye: &Eye| eye.lift == [self.lift; 2] || scene.sees(eye, target);
            let adds = |key: &u32| match self.shared.get(key) {
                Some(added) => spans::holds(added, &target.at),
                None => sees(&self.list[*key as usize].eye),
            };
            keys.filter(adds).for_each(|key| add(key, key));
        }
        runs
    }

    fn count(&self, spans: &[Span<u32>]) -> usize {
        spans.iter().map(|[from, to]| (to - from + 1) as usize).sum()
    }

    fn pick(&self, scene: &Scene, &[from, to]: &Span<u32>) -> u32 {
        let [first, last] = [from, to].map(|key| self.list[key as usize].eye.at.floor());
        self.first[scene.terrain.lookout(first, last)].clamp(from, to)
    }

    fn last_in(&self, _: &Scene, span: &Span, _: bool) -> Option<u32> {
        self.inside(span).next_back()
    }

    fn cost(&self, key: &u32) -> u128 {
        self.list[*key as usize].cost
    }

    fn has_costs(&self) -> bool {
        self.has_costs
    }

    fn cheapest(&self, spans: &[&Span<u32>], need: usize) -> Vec<u32> {
        let mut cuts: Vec<(u32, i32)> =
            spans.iter().flat_map(|&&[from, to]| [(from, 1), (to + 1, -1)]).collect();
        cuts.sort_unstable();
        let (mut chosen, mut depth) = (Vec::new(), 0);
        for pair in cuts.windows(2) {
            depth += pair[0].1;
            if depth > 0 {
                let mut keys: Vec<u32> = (pair[0].0..pair[1].0).collect();
                let middle = pair[0].0.midpoint(pair[1].0);
                keys.sort_by_key(|key| (self.cost(key), key.abs_diff(middle)));
                chosen.extend(keys.into_iter().take(need));
            }
        }
        chosen
    }
}
