//! What guards look for on a route: its known ground, its vertices, or given targets.

use super::zones::RouteZones;
use crate::earth::{Side, Site};
use crate::error::Result;
use crate::geometry::{Pos, Span, spans};
use crate::ground::{Footprint, Located};
use crate::route::Route;
use crate::solve::ground::rules::{is_inside, sides};
use crate::solve::ground::siting::Siting;
use crate::solve::ground::targets::{Part, Targets};
use crate::solve::options::Cover;
use crate::solve::problem::Stretches;
use crate::surface::{EyeTree, GridPoint, Sight, Track};

pub(super) struct RouteTargets<'a> {
    route: &'a Route,
    /// The route's vertices and then the given targets, at the heights that guards look for.
    track: Track,
    given: Vec<Located>,
    wanted: Vec<Span>,
    is_points: bool,
    /// What runs along an earlier line, and so has no length.
    repeats: Vec<Span>,
    /// The length of the repeats before each, and last of them all.
    repeated: Vec<f64>,
}

/// A vertex of the track that may have to be seen.
struct Vertex {
    number: usize,
    xy: [f64; 2],
    /// The distance of each pass of the route that it belongs to.
    passes: Vec<f64>,
}

/// Those of `vertices` that are not ignored. Of a place that is passed twice, both passes must be.
fn not_ignored(siting: &Siting, vertices: Vec<Vertex>) -> Result<Vec<Span>> {
    let ignore = &siting.options.ignore;
    let xy: Vec<_> = vertices.iter().map(|vertex| vertex.xy).collect();
    let mut wanted = Vec::new();
    for (vertex, side) in vertices.iter().zip(sides(siting.footprint, &ignore.areas, &xy)?) {
        let in_stretch = vertex.passes.iter().all(|&pass| is_inside(&ignore.stretches, pass));
        if side != Side::Inside && !in_stretch {
            wanted.push([vertex.number; 2].map(Pos::vertex));
        }
    }
    Ok(wanted)
}

/// What must be seen: the given targets, the route's vertices, or else all its `open` ground.
fn wanted(route: &Route, siting: &Siting, open: &[Span]) -> Result<Vec<Span>> {
    if siting.options.targets.is_some() {
        let vertex = |(target, number): (&Located, usize)| Vertex {
            number,
            xy: target.xy,
            passes: route.passes(&target.foot),
        };
        let numbered = siting.targets.iter().zip(route.track().vertices.len()..);
        return not_ignored(siting, numbered.map(vertex).collect());
    }
    if siting.options.cover == Some(Cover::Vertices) {
        let vertex = |number: usize| {
            let at = Pos::vertex(number);
            Vertex { number, xy: route.xy(&at), passes: vec![route.distance(&at).1] }
        };
        return not_ignored(siting, route.known_vertices().map(vertex).collect());
    }
    Ok(open.to_vec())
}

/// What guards look for above the route's vertices, and then above the given targets.
fn track(route: &Route, siting: &Siting, looked_at: &[Span]) -> Track {
    let common = siting.options.sight.target_height;
    let mut tops = Vec::new();
    for (vertex, foot) in route.track().vertices.iter().enumerate() {
        let clutter = (siting.ground.clutter(foot.cell) - route.rise(vertex)).max(0.0);
        tops.push(foot.raised(clutter + common));
    }
    let mut own_heights = Vec::new();
    for Located { foot, site, .. } in &siting.targets {
        if site.height.is_some() {
            own_heights.push(tops.len() as u32);
        }
        tops.push(foot.raised(siting.ground.clutter(foot.cell) + site.height.unwrap_or(common)));
    }
    Track { own_heights, ..Track::new(tops, looked_at) }
}

impl<'a> RouteTargets<'a> {
    pub fn new(route: &'a Route, siting: &Siting, ignore: &RouteZones) -> Result<Self> {
        let ignored = ignore.spans();
        let open: Vec<Span> =
            route.known().iter().flat_map(|span| spans::subtract(span, &ignored)).collect();
        let wanted = wanted(route, siting, &open)?;
        let looked_at = match siting.is_check {
            true => spans::union([route.known(), &wanted].concat()),
            false => wanted.clone(),
        };
        let repeats = route.repeats(&open);
        let mut repeated = vec![0.0];
        for (index, [from, to]) in repeats.iter().enumerate() {
            repeated.push(repeated[index] + (route.along(to) - route.along(from)));
        }
        Ok(Self {
            route,
            track: track(route, siting, &looked_at),
            given: siting.targets.clone(),
            wanted,
            is_points: siting.options.wants_points(),
            repeats,
            repeated,
        })
    }

    /// The metres that run along an earlier line.
    pub fn repeated_length(&self) -> f64 {
        self.repeated[self.repeats.len()]
    }

    /// Whether all that the vertex `at` joins is repeated.
    fn is_repeated(&self, at: &Pos) -> bool {
        let at = [at.clone(), at.clone()];
        let Some(repeat) = spans::meeting(&self.repeats, &at).first() else { return false };
        let known = spans::meeting(self.route.known(), &at).first();
        (0..2).all(|end| repeat[end] != at[0] || known.is_some_and(|known| known[end] == at[0]))
    }
}

impl Targets for RouteTargets<'_> {
    fn wanted(&self) -> &[Span] {
        &self.wanted
    }

    fn is_points(&self) -> bool {
        self.is_points
    }

    fn top(&self, at: &Pos) -> GridPoint {
        self.track.point(at)
    }

    fn has_own_height(&self, at: &Pos) -> bool {
        self.track.has_own_height(at.floor())
    }

    fn part(&self, spans: &[Span]) -> Part {
        Part::Pieces(self.track.part(spans))
    }

    fn view(&self, sight: Sight, eye: &GridPoint, part: &Part) -> Vec<Span> {
        match part {
            Part::Pieces(pieces) => self.track.view_of(pieces, sight, eye),
            _ => self.track.view(sight, eye),
        }
    }

    fn glimpses(
        &self,
        sight: Sight,
        eye_tree: &EyeTree,
        edge: usize,
        hear: &mut dyn FnMut(u32, Vec<Span>) -> Option<Span>,
    ) {
        self.track.glimpses(sight, eye_tree, edge, hear);
    }

    fn along(&self, at: &Pos) -> f64 {
        if self.given(at).is_some() {
            return self.extent();
        }
        let before = self.repeats.partition_point(|repeat| repeat[1] <= *at);
        let counted_to = self.repeats.get(before).map_or(at, |repeat| at.min(&repeat[0]));
        self.route.along(counted_to) - self.repeated[before]
    }

    fn extent(&self) -> f64 {
        self.route.length() - self.repeated_length()
    }

    fn weight(&self, at: &Pos) -> f64 {
        match self.given(at) {
            Some(target) => target.site.weight.unwrap_or(1.0),
            None if self.is_repeated(at) => 0.0,
            None => 1.0,
        }
    }

    fn stretches(&self, spans: &[Span]) -> Stretches {
        let mut stretches = Stretches::default();
        for [from, to] in spans {
            if let Some(target) = self.given(from) {
                let beside = self.route.beside(&target.foot);
                stretches.push(beside.line.unwrap_or_default().1, [beside.distance; 2]);
            } else {
                let (line, start) = self.route.distance(from);
                stretches.push(self.route.id(line), [start, self.route.distance(to).1]);
            }
        }
        stretches
    }

    fn located(&self, at: &Pos) -> Located {
        self.given(at).cloned().unwrap_or_else(|| Located {
            foot: self.route.track().point(at),
            xy: self.route.xy(at),
            site: Site::default(),
        })
    }

    fn given(&self, at: &Pos) -> Option<&Located> {
        self.given.get(at.floor().checked_sub(self.route.track().vertices.len())?)
    }
}
