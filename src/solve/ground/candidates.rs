//! Where new guards may stand on a route: its vertices and the cells of its corridor, or sites.

use super::problem::GroundProblem;
use crate::control::{Control, concat};
use crate::earth::Site;
use crate::error::{Result, bail};
use crate::geometry::{Pos, Span, spans};
use crate::ground::PlaceIndex;
use crate::route::Located;
use crate::solve::costs::Costs;
use crate::solve::problem::Candidates;
use crate::solve::results::Point;
use crate::solve::views::{Demand, Views};
use crate::surface::{Dip, EyeTree, GridPoint, Pieces, Square, Target};
use std::collections::BTreeMap;

#[derive(Clone, Copy)]
enum Kind {
    Vertex(u32),
    Cell,
    Site(u32),
}

pub(in crate::solve) struct GroundCandidates<'a> {
    problem: &'a GroundProblem<'a>,
    pub eye_tree: EyeTree,
    kinds: Vec<Kind>,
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

fn sites(problem: &GroundProblem) -> Result<Vec<(GridPoint, Kind)>> {
    let (mut taken, mut all) = (PlaceIndex::default(), Vec::new());
    for (index, site) in problem.sites.iter().enumerate() {
        let Some(eye) = site.eye else { continue };
        if taken.insert(eye.cell, index).is_some() && problem.options.need() > 1 {
            let [x, y] = site.place.xy;
            bail!(
                Unsupported,
                "two sites are at {x}, {y}, but redundancy counts different positions: remove one"
            );
        }
        all.push((eye, Kind::Site(index as u32)));
    }
    Ok(all)
}

fn vertices_and_cells(problem: &GroundProblem, control: &Control) -> Vec<(GridPoint, Kind)> {
    let GroundProblem { route, ground, corridor, .. } = problem;
    let (mast, vertices) = (problem.options.sight.observer_height, &route.track().vertices);
    let vertex =
        |vertex: usize| Some((ground.eye(&vertices[vertex], mast)?, Kind::Vertex(vertex as u32)));
    let on_route: std::collections::BTreeSet<[i64; 2]> = route
        .known_cells()
        .filter_map(crate::ground::centre)
        .map(|c| c.map(|c| c as i64))
        .collect();
    let cell = |cell: [f64; 2]| {
        let foot = route.globe().point(cell, ground.bare(cell)?);
        let new = !foot.z.is_nan() && !on_route.contains(&cell.map(|c| c as i64));
        Some((ground.eye(&foot, mast).filter(|_| new)?, Kind::Cell))
    };
    let cells = |range: std::ops::Range<usize>| {
        corridor[range].iter().copied().flat_map(Square::cells).filter_map(cell).collect()
    };
    let mut parts: Vec<Vec<_>> = control.pieces(corridor.len(), 256, cells);
    parts.insert(0, route.vertex_places().numbers().into_iter().filter_map(vertex).collect());
    concat(parts)
}

impl GroundProblem<'_> {
    fn xy(&self, eye: &GridPoint, kind: Kind) -> Result<[f64; 2]> {
        match kind {
            Kind::Vertex(vertex) => Ok(self.route.xy(&Pos::vertex(vertex as usize))),
            Kind::Cell => self.route.globe().xy(eye.cell),
            Kind::Site(site) => Ok(self.sites[site as usize].place.xy),
        }
    }
}

impl<'a> GroundCandidates<'a> {
    pub fn new(problem: &'a GroundProblem<'a>, control: &Control) -> Result<Self> {
        let (all, costs) = match &problem.options.sites {
            Some(given) => (sites(problem)?, Costs::new(given)?),
            None => (vertices_and_cells(problem, control), Costs::COUNT),
        };
        let spots: Vec<GridPoint> = all.iter().map(|place| place.0).collect();
        let xy =
            || control.map(&all, 4096, |(eye, kind)| problem.xy(eye, *kind)).into_iter().collect();
        let forbidden = problem.forbid.holds(&spots, xy)?;
        drop(spots);
        let allowed = all.into_iter().zip(forbidden).filter(|(_, forbidden)| !forbidden);
        let (eyes, kinds): (Vec<_>, Vec<_>) = allowed.map(|(place, _)| place).unzip();
        let shared =
            if problem.options.need() > 1 { shared(problem, &eyes) } else { BTreeMap::new() };
        Ok(Self { problem, eye_tree: EyeTree::new(eyes), kinds, costs, shared })
    }

    pub fn view(&self, place: u32) -> Vec<Span> {
        self.view_of(place, &self.problem.track.whole)
    }

    pub fn track_of(&self, spans: &[Span]) -> Pieces {
        self.problem.track.part(spans)
    }

    /// What `place` adds, of `pieces` at least.
    pub fn view_of(&self, place: u32, pieces: &Pieces) -> Vec<Span> {
        let (sight, eye) =
            (self.problem.ground.surface.sight(Dip::View), &self.eye_tree.eyes[place as usize]);
        self.shared
            .get(&place)
            .cloned()
            .unwrap_or_else(|| self.problem.track.view_of(pieces, sight, eye))
    }

    pub fn target(&self, at: &Pos) -> Target {
        self.problem.track.point(at).into()
    }

    /// Whether `place` may see `target`, by the measure of rows.
    pub fn sees(&self, place: u32, target: &mut Target) -> bool {
        self.problem
            .ground
            .surface
            .sight(Dip::Row)
            .sees(&self.eye_tree.eyes[place as usize], target)
    }

    /// The places that see `at`, of an `eye_tree` that has every `stride`th.
    fn seers(&self, eye_tree: &EyeTree, stride: usize, at: &Pos) -> Vec<u32> {
        let sight = self.problem.ground.surface.sight(Dip::Row);
        let seers = eye_tree.seers(sight, &self.problem.track.point(at)).into_iter();
        let adds = |place: &u32| self.shared.get(place).is_none_or(|added| spans::holds(added, at));
        seers.map(|index| index * stride as u32).filter(adds).collect()
    }

    /// At most `count` places from all over.
    pub fn sample(&self, count: usize) -> Sample {
        let stride = self.kinds.len() / count + 1;
        Sample {
            eye_tree: EyeTree::new(self.eye_tree.eyes.iter().step_by(stride).copied().collect()),
            stride,
        }
    }

    pub fn row_among(&self, sample: &Sample, at: &Pos) -> Vec<u32> {
        self.seers(&sample.eye_tree, sample.stride, at)
    }

    /// What too few places surely see of `demand` on one edge.
    pub fn out_of_sight(&self, demand: &Demand, edge: usize, control: &Control) -> Vec<Span> {
        let sight = self.problem.ground.surface.sight(Dip::Survey);
        let mut wanted = demand.within(&[edge, edge + 1].map(Pos::vertex));
        self.problem.track.glimpses(sight, &self.eye_tree, edge, |place, seen| {
            let added = self.shared.get(&place).map(|added| spans::intersect(&seen, added));
            wanted = wanted.relieved_by(&added.unwrap_or(seen), control);
            spans::hull(&wanted.spans)
        });
        spans::union(wanted.spans)
    }

    fn site(&self, place: u32) -> Option<&Located> {
        let Kind::Site(site) = self.kinds[place as usize] else { return None };
        Some(&self.problem.sites[site as usize].place)
    }

    pub fn xy(&self, place: u32) -> [f64; 2] {
        let eye = &self.eye_tree.eyes[place as usize];
        self.problem.xy(eye, self.kinds[place as usize]).unwrap_or([f64::NAN; 2])
    }

    /// `places` in the order that results list them.
    pub fn in_order(&self, places: &[u32]) -> Vec<u32> {
        let order = |&place: &u32| {
            let (line, distance, _) = self.problem.beside(&self.eye_tree.eyes[place as usize]);
            (line, distance.to_bits(), place)
        };
        let mut places = places.to_vec();
        places.sort_by_cached_key(order);
        places
    }

    fn point(&self, place: u32) -> Point {
        let (problem, eye) = (self.problem, &self.eye_tree.eyes[place as usize]);
        let plain = || Located {
            foot: eye.raised(-problem.options.sight.observer_height),
            xy: self.xy(place),
            site: Site::default(),
        };
        problem.point(&self.site(place).cloned().unwrap_or_else(plain))
    }
}

fn shared(problem: &GroundProblem, eyes: &[GridPoint]) -> BTreeMap<u32, Vec<Span>> {
    let (old, mut taken) = (problem.eyes(&problem.existing), PlaceIndex::default());
    for (index, eye) in old.iter().enumerate() {
        eye.map(|eye| taken.insert(eye.cell, index));
    }
    let added = |(eye, place): (&GridPoint, u32)| {
        let seen = problem.view(old[taken.find(eye.cell)?].as_ref());
        Some((place, Demand::new(problem.view(Some(eye)), 1).without(&seen).spans))
    };
    eyes.iter().zip(0..).filter(|_| !old.is_empty()).filter_map(added).collect()
}

impl Candidates for GroundCandidates<'_> {
    fn count(&self) -> usize {
        self.kinds.len()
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
