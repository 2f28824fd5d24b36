//! The places that new guards may stand on over a model, with their rows and views.

use super::problem::GroundProblem;
use super::siting::Origin;
use super::targets::Part;
use crate::control::Control;
use crate::earth::Site;
use crate::error::Result;
use crate::geometry::{Pos, Span, spans};
use crate::ground::{Located, PlaceIndex};
use crate::solve::costs::Costs;
use crate::solve::problem::Candidates;
use crate::solve::results::Point;
use crate::solve::views::{Demand, Views};
use crate::surface::{Dip, Eye, EyeTree, GridPoint, Target};
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// A site with a range, a sector or a target height of its own. The tree of eyes knows only the
/// common sight, so it is asked singly.
struct OwnEye {
    eye: Eye,
    /// What it surely sees.
    survey: OnceLock<Vec<Span>>,
}

pub(in crate::solve) struct GroundCandidates<'a> {
    pub problem: &'a GroundProblem<'a>,
    pub eye_tree: EyeTree,
    origins: Vec<Origin>,
    own_eyes: BTreeMap<u32, OwnEye>,
    costs: Costs,
    /// Redundancy counts positions. So a place where an observer already stands adds only this:
    /// what it sees and that one does not.
    shared: BTreeMap<u32, Vec<Span>>,
}

/// Every `stride`th place.
pub(in crate::solve) struct Sample {
    eye_tree: EyeTree,
    stride: usize,
}

fn own_eyes(problem: &GroundProblem, origins: &[Origin]) -> BTreeMap<u32, OwnEye> {
    let mut found = BTreeMap::new();
    for (origin, place) in origins.iter().zip(0..) {
        if let Origin::Site(site) = origin
            && let Some(eye) = problem.siting.sites[*site as usize].eye
            && !eye.is_plain()
        {
            found.insert(place, OwnEye { eye, survey: OnceLock::new() });
        }
    }
    found
}

impl<'a> GroundCandidates<'a> {
    pub fn new(problem: &'a GroundProblem<'a>, control: &Control) -> Result<Self> {
        let (eyes, origins) = problem.siting.places(control)?;
        let mut candidates = Self {
            problem,
            eye_tree: EyeTree::new(eyes),
            own_eyes: own_eyes(problem, &origins),
            origins,
            costs: problem.options.sites.as_deref().map_or(Ok(Costs::COUNT), Costs::new)?,
            shared: BTreeMap::new(),
        };
        if problem.options.need() > 1 && !problem.siting.existing.is_empty() {
            candidates.shared = candidates.shared();
        }
        Ok(candidates)
    }

    fn shared(&self) -> BTreeMap<u32, Vec<Span>> {
        let existing = self.problem.eyes(&self.problem.siting.existing);
        let mut taken = PlaceIndex::default();
        for (index, eye) in existing.iter().enumerate() {
            if let Some(eye) = eye {
                taken.insert(eye.point.cell, index);
            }
        }
        let mut shared = BTreeMap::new();
        for (point, place) in self.eye_tree.eyes.iter().zip(0..) {
            if let Some(index) = taken.find(point.cell) {
                let seen = self.problem.view(existing[index].as_ref());
                shared.insert(place, Demand::new(self.view(place), 1).without(&seen).spans);
            }
        }
        shared
    }

    fn point_of_eye(&self, place: u32) -> &GridPoint {
        &self.eye_tree.eyes[place as usize]
    }

    pub fn eye(&self, place: u32) -> Eye {
        self.own_eyes.get(&place).map_or(Eye::plain(*self.point_of_eye(place)), |own| own.eye)
    }

    /// Whether `place` has a sight of its own, so that what the tree of eyes says of it is void.
    pub fn has_own_sight(&self, place: u32) -> bool {
        self.own_eyes.contains_key(&place)
    }

    pub fn view(&self, place: u32) -> Vec<Span> {
        self.view_of(place, &Part::default())
    }

    pub fn track_of(&self, spans: &[Span]) -> Part {
        self.problem.targets.part(spans)
    }

    /// What `place` adds, of `part` at least.
    pub fn view_of(&self, place: u32, part: &Part) -> Vec<Span> {
        match self.shared.get(&place) {
            Some(added) => added.clone(),
            None => self.problem.view_of(&self.eye(place), Dip::View, part),
        }
    }

    pub fn target(&self, at: &Pos) -> Target {
        self.problem.targets.top(at).into()
    }

    /// Whether `place` may see `target`, by the measure of rows.
    pub fn sees(&self, place: u32, target: &mut Target) -> bool {
        self.has_own_sight(place)
            || self.problem.sight(Dip::Row).sees(self.point_of_eye(place), target)
    }

    /// The places that see `at`, of an `eye_tree` that has every `stride`th.
    fn seers(&self, eye_tree: &EyeTree, stride: usize, at: &Pos) -> Vec<u32> {
        let mut row = eye_tree.seers(self.problem.sight(Dip::Row), &self.problem.targets.top(at));
        for place in &mut row {
            *place *= stride as u32;
        }
        row.retain(|&place| !self.has_own_sight(place));
        for (&place, own) in &self.own_eyes {
            if self.problem.sees(&own.eye, Dip::Row, at) {
                row.push(place);
            }
        }
        row.retain(|place| self.shared.get(place).is_none_or(|added| spans::holds(added, at)));
        row
    }

    /// About `count` places from all over.
    pub fn sample(&self, count: usize) -> Sample {
        let stride = self.count() / count + 1;
        let eyes = self.eye_tree.eyes.iter().step_by(stride).copied().collect();
        Sample { eye_tree: EyeTree::new(eyes), stride }
    }

    pub fn row_among(&self, sample: &Sample, at: &Pos) -> Vec<u32> {
        self.seers(&sample.eye_tree, sample.stride, at)
    }

    /// What too few places surely see of `demand` on one edge.
    pub fn out_of_sight(&self, demand: &Demand, edge: usize, control: &Control) -> Vec<Span> {
        let whole = [edge, edge + 1].map(Pos::vertex);
        let mut wanted = demand.within(&whole);
        let relieved = |wanted: &Demand, place: u32, seen: Vec<Span>| {
            let added = self.shared.get(&place).map(|added| spans::intersect(&seen, added));
            wanted.relieved_by(&added.unwrap_or(seen), control)
        };
        for (&place, own) in &self.own_eyes {
            let survey = || self.problem.view_of(&own.eye, Dip::Survey, &Part::default());
            let seen = spans::meeting(own.survey.get_or_init(survey), &whole);
            if !seen.is_empty() {
                wanted = relieved(&wanted, place, seen.to_vec());
            }
        }
        let sight = self.problem.sight(Dip::Survey);
        self.problem.targets.glimpses(sight, &self.eye_tree, edge, &mut |place, seen| {
            if !self.has_own_sight(place) {
                wanted = relieved(&wanted, place, seen);
            }
            spans::hull(&wanted.spans)
        });
        spans::union(wanted.spans)
    }

    fn site(&self, place: u32) -> Option<&Located> {
        let Origin::Site(site) = self.origins[place as usize] else { return None };
        Some(&self.problem.siting.sites[site as usize].place)
    }

    pub fn xy(&self, place: u32) -> [f64; 2] {
        let xy = self.problem.siting.xy(self.point_of_eye(place), self.origins[place as usize]);
        xy.unwrap_or([f64::NAN; 2])
    }

    /// `places` in the order that results list them.
    pub fn in_order(&self, places: &[u32]) -> Vec<u32> {
        let order = |&place: &u32| {
            let beside = self.problem.siting.footprint.beside(self.point_of_eye(place));
            (beside.line.map(|(index, _)| index), beside.distance.to_bits(), place)
        };
        let mut places = places.to_vec();
        places.sort_by_cached_key(order);
        places
    }

    fn point(&self, place: u32) -> Point {
        let plain = || Located {
            foot: self.point_of_eye(place).raised(-self.problem.options.sight.observer_height),
            xy: self.xy(place),
            site: Site::default(),
        };
        self.problem.siting.point(&self.site(place).cloned().unwrap_or_else(plain))
    }
}

impl Candidates for GroundCandidates<'_> {
    fn count(&self) -> usize {
        self.origins.len()
    }

    fn costs(&self) -> Costs {
        self.costs
    }

    fn cost(&self, place: u32) -> u128 {
        self.costs.steps(self.site(place).and_then(|located| located.site.cost))
    }

    fn views<'a>(&'a self, places: &'a [u32]) -> Views<'a> {
        Views::new(places.len(), 4, move |index| self.view(places[index]))
    }

    fn row(&self, at: &Pos) -> Vec<u32> {
        self.seers(&self.eye_tree, 1, at)
    }

    fn label(&self, place: u32) -> String {
        let [x, y] = self.xy(place);
        format!("x {x}, y {y}")
    }

    fn points(&self, places: &[u32]) -> Vec<Point> {
        self.in_order(places).into_iter().map(|place| self.point(place)).collect()
    }
}
