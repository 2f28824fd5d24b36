//! Where guards may stand: anywhere in some stretches, or at a finite list of candidates.

use super::sight::{ProfileSight, VIEWS_AT_ONCE};
use crate::earth::Site;
use crate::geometry::{Eye, Pos, Span, spans};
use crate::solve::costs::Costs;
use crate::solve::views::Views;
use std::collections::BTreeMap;

/// An ordered set of places for guards.
pub(crate) trait Places: Sync {
    /// Names a place. These order from left to right.
    type Place: Ord + Clone + Send + Sync + 'static;

    fn eye(&self, place: &Self::Place) -> Eye;

    /// All that a guard there adds, where that is less than it sees.
    fn added(&self, _key: &Self::Place) -> Option<&[Span]> {
        None
    }

    /// The whole view that a guard there adds.
    fn view(&self, scene: &ProfileSight, place: &Self::Place) -> Vec<Span> {
        self.added(place)
            .map_or_else(|| scene.view(&self.eye(place), None, usize::MAX), <[Span]>::to_vec)
    }

    fn views<'a>(&'a self, scene: &'a ProfileSight, chosen: &'a [Self::Place]) -> Views<'a> {
        Views::new(chosen.len(), VIEWS_AT_ONCE, move |index| self.view(scene, &chosen[index]))
    }

    /// The height of the tallest eye.
    fn lift(&self) -> i64;

    /// The places that see `target`, given the `region` from which the tallest eye does.
    fn seers(
        &self,
        scene: &ProfileSight,
        target: &Eye,
        region: Vec<Span>,
    ) -> Vec<Span<Self::Place>>;

    /// All places that see `at`.
    fn seeing(&self, scene: &ProfileSight, at: &Pos) -> Vec<Span<Self::Place>> {
        let target = scene.target(at.clone());
        let region = scene.terrain.view(&target, scene.looking_for(self.lift()), None, usize::MAX);
        self.seers(scene, &target, region)
    }

    /// How many places `spans` hold.
    fn count(&self, spans: &[Span<Self::Place>]) -> usize;

    /// A good place in `stretch`.
    fn pick(&self, scene: &ProfileSight, stretch: &Span<Self::Place>) -> Self::Place;

    /// The last place in `span`, made short by rounding down or, if `outwards`, up.
    fn last_in(&self, scene: &ProfileSight, span: &Span, outwards: bool) -> Option<Self::Place>;

    fn cost(&self, _key: &Self::Place) -> u128 {
        1
    }

    fn total(&self, chosen: &[Self::Place]) -> u128 {
        chosen.iter().map(|place| self.cost(place)).sum()
    }

    fn has_costs(&self) -> bool {
        false
    }

    /// When places differ in cost or several are needed: the `need` cheapest between each two
    /// neighbouring ends of `spans`.
    fn cheapest(&self, _spans: &[&Span<Self::Place>], _need: usize) -> Vec<Self::Place> {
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
    pub fn new(scene: &ProfileSight, allowed: Vec<Span>) -> Self {
        Self { restricted: allowed != scene.terrain.ground(), allowed, lift: scene.mast }
    }
}

impl Places for Anywhere {
    type Place = Pos;

    fn eye(&self, place: &Pos) -> Eye {
        Eye::new(place.clone(), self.lift)
    }

    fn lift(&self) -> i64 {
        self.lift
    }

    fn seers(&self, _: &ProfileSight, _: &Eye, region: Vec<Span>) -> Vec<Span> {
        if self.restricted { spans::intersect(&region, &self.allowed) } else { region }
    }

    fn count(&self, spans: &[Span]) -> usize {
        if spans.is_empty() { 0 } else { usize::MAX }
    }

    fn pick(&self, scene: &ProfileSight, stretch: &Span) -> Pos {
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

    fn last_in(&self, scene: &ProfileSight, span: &Span, outwards: bool) -> Option<Pos> {
        let [from, to] = spans::clip(spans::meeting(&self.allowed, span).last()?, span)?;
        let at = if outwards { to.round_up() } else { to.round_down().max(from) };
        Some(scene.terrain.summit(&at))
    }
}

pub(crate) struct Candidate {
    pub eye: Eye,
    /// In steps of cost.
    pub cost: u128,
    pub site: Option<Box<Site>>,
}

impl Candidate {
    pub fn plain(eye: Eye) -> Self {
        Self { eye, cost: 1, site: None }
    }
}

pub(crate) struct CandidateList {
    pub list: Vec<Candidate>,
    pub costs: Costs,
    /// For each edge, the first candidate on or after it.
    first: Vec<u32>,
    lift: i64,
    /// Whether every eye is at the same height.
    level: bool,
    has_costs: bool,
    /// All that a candidate adds, where that is not its plain view. Redundancy counts positions, so
    /// one where an observer already stands adds only what it sees and that one does not.
    pub added: BTreeMap<u32, Vec<Span>>,
    /// Whether all candidates are in there, since some have a sight of their own.
    pub is_listed: bool,
}

impl CandidateList {
    /// `list` is in order of position.
    pub fn new(scene: &ProfileSight, list: Vec<Candidate>, costs: Costs) -> Self {
        let mut first = vec![0; scene.terrain.vertices().len() + 1];
        list.iter().for_each(|candidate| first[candidate.eye.at.floor() + 1] += 1);
        (1..first.len()).for_each(|edge| first[edge] += first[edge - 1]);
        let lift = list.iter().flat_map(|candidate| candidate.eye.lift).max().unwrap_or(0);
        let level = list.iter().all(|candidate| candidate.eye.lift == [lift; 2]);
        let has_costs = list.iter().any(|candidate| candidate.cost != 1);
        Self {
            list,
            costs,
            first,
            lift,
            level,
            has_costs,
            added: BTreeMap::new(),
            is_listed: false,
        }
    }

    /// The candidates in `span`.
    fn inside(&self, [from, to]: &Span) -> std::ops::Range<u32> {
        let count = |at: &Pos, inclusive: bool| {
            let start = self.first[at.floor()];
            let end = self.first[at.floor() + 1];
            let on_edge = &self.list[start as usize..end as usize];
            start
                + on_edge.partition_point(|s| s.eye.at < *at || (inclusive && s.eye.at == *at))
                    as u32
        };
        count(from, false)..count(to, true)
    }

    pub fn all(&self) -> Vec<u32> {
        (0..self.list.len() as u32).collect()
    }
}

impl Places for CandidateList {
    type Place = u32;

    fn eye(&self, place: &u32) -> Eye {
        self.list[*place as usize].eye.clone()
    }

    fn lift(&self) -> i64 {
        self.lift
    }

    fn added(&self, place: &u32) -> Option<&[Span]> {
        self.added.get(place).map(Vec::as_slice)
    }

    fn seers(&self, scene: &ProfileSight, target: &Eye, region: Vec<Span>) -> Vec<Span<u32>> {
        let mut runs: Vec<Span<u32>> = Vec::with_capacity(region.len());
        let mut add = |from: u32, to: u32| match runs.last_mut() {
            Some(last) if last[1] + 1 >= from => last[1] = to,
            _ => runs.push([from, to]),
        };
        // A candidate with its own sight may see the target from outside its region.
        let region = if self.is_listed { scene.terrain.ground() } else { region };
        for chosen in
            region.iter().map(|span| self.inside(span)).filter(|chosen| !chosen.is_empty())
        {
            if self.level && self.added.range(chosen.clone()).next().is_none() {
                add(chosen.start, chosen.end - 1);
                continue;
            }
            let sees = |eye: &Eye| eye.lift == [self.lift; 2] || scene.sees(eye, target);
            let adds = |place: &u32| match self.added.get(place) {
                Some(added) => spans::holds(added, &target.at),
                None => sees(&self.list[*place as usize].eye),
            };
            chosen.filter(adds).for_each(|place| add(place, place));
        }
        runs
    }

    fn count(&self, spans: &[Span<u32>]) -> usize {
        spans.iter().map(|[from, to]| (to - from + 1) as usize).sum()
    }

    fn pick(&self, scene: &ProfileSight, &[from, to]: &Span<u32>) -> u32 {
        let [first, last] = [from, to].map(|place| self.list[place as usize].eye.at.floor());
        self.first[scene.terrain.lookout(first, last)].clamp(from, to)
    }

    fn last_in(&self, _: &ProfileSight, span: &Span, _: bool) -> Option<u32> {
        self.inside(span).next_back()
    }

    fn cost(&self, place: &u32) -> u128 {
        self.list[*place as usize].cost
    }

    fn has_costs(&self) -> bool {
        self.has_costs
    }

    fn cheapest(&self, spans: &[&Span<u32>], need: usize) -> Vec<u32> {
        let mut cuts: Vec<(u32, i32)> =
            spans.iter().flat_map(|&&[from, to]| [(from, 1), (to + 1, -1)]).collect();
        cuts.sort_unstable();
        let mut chosen = Vec::new();
        let mut depth = 0;
        for pair in cuts.windows(2) {
            depth += pair[0].1;
            if depth > 0 {
                let mut between: Vec<u32> = (pair[0].0..pair[1].0).collect();
                let middle = pair[0].0.midpoint(pair[1].0);
                between.sort_by_key(|place| (self.cost(place), place.abs_diff(middle)));
                chosen.extend(between.into_iter().take(need));
            }
        }
        chosen
    }
}
