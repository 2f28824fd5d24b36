//! Options applied to a route: the ground to read, and what must be seen over it.

use super::given::Given;
use super::zones::GroundZones;
use crate::control::Control;
use crate::earth::Site;
use crate::error::Result;
use crate::geometry::{Pos, Span, spans};
use crate::ground::PlaceIndex;
use crate::route::{Ground, Located, Route};
use crate::solve::options::{Cover, Options};
use crate::solve::problem::{Problem, Stretches};
use crate::solve::results::{Context, Point, RouteSettings, Settings};
use crate::solve::views::{Demand, ViewCount, Views};
use crate::surface::{Dip, GridPoint, Square, TOLERANCE, Track};

#[derive(Clone, Copy)]
pub(in crate::solve) enum Purpose<'a> {
    Solve,
    /// Looking from these guards.
    Check(&'a [Site]),
}

/// An observer whose place is fixed.
#[derive(Clone)]
pub(in crate::solve) struct Observer {
    pub place: Located,
    /// `None` if the clutter is above it.
    pub eye: Option<GridPoint>,
}

pub(in crate::solve) struct GroundProblem<'a> {
    pub route: &'a Route,
    pub options: &'a Options,
    pub ground: Ground,
    /// What guards look for: the route's vertices and then the given targets, at their heights.
    pub track: Track,
    wanted: Demand,
    targets: Vec<Located>,
    pub corridor: Vec<Square>,
    pub sites: Vec<Observer>,
    pub existing: Vec<Observer>,
    /// The guards to check.
    pub guards: Vec<Observer>,
    pub forbid: GroundZones<'a>,
    context: Context,
}

fn single(vertex: usize) -> Span {
    [vertex; 2].map(Pos::vertex)
}

fn micrometres(metres: f64) -> f64 {
    (metres * 1e6).round() / 1e6
}

/// What must be seen: the `targets`, the route's vertices, or all its known ground.
fn wanted(
    route: &Route,
    options: &Options,
    targets: &[Located],
    ignore: &GroundZones,
) -> Result<Vec<Span>> {
    let vertices = &route.track().vertices;
    let (names, spots, xy): (Vec<usize>, Vec<GridPoint>, Vec<[f64; 2]>) =
        if options.targets.is_some() {
            targets
                .iter()
                .zip(vertices.len()..)
                .map(|(target, name)| (name, target.foot, target.xy))
                .collect()
        } else if options.cover == Some(Cover::Vertices) {
            route.known_vertices().map(|v| (v, vertices[v], route.xy(&Pos::vertex(v)))).collect()
        } else {
            return Ok(Demand::new(route.known().to_vec(), 1).without(&ignore.spans()).spans);
        };
    let ignored = ignore.holds(&spots, || Ok(xy))?;
    Ok(names
        .into_iter()
        .zip(ignored)
        .filter(|(_, ignored)| !ignored)
        .map(|(name, _)| single(name))
        .collect())
}

/// What guards look for above the route's vertices, and then above the `targets`.
fn tops(route: &Route, options: &Options, ground: &Ground, targets: &[Located]) -> Vec<GridPoint> {
    let top = |foot: &GridPoint, height: Option<f64>| {
        foot.raised(ground.clutter(foot.cell) + height.unwrap_or(options.sight.target_height))
    };
    let vertices = route.track().vertices.iter().map(|foot| top(foot, None));
    vertices.chain(targets.iter().map(|target| top(&target.foot, target.site.height))).collect()
}

fn context(
    route: &Route,
    options: &Options,
    [forbid, ignore]: [&GroundZones; 2],
    warnings: Vec<String>,
) -> Context {
    let (forbid, ignore, mut unknown) = (forbid.listed(), ignore.listed(), Stretches::default());
    for (index, line) in route.lines().iter().enumerate() {
        line.unknown().into_iter().for_each(|ends| unknown.push(route.id(index), ends));
    }
    let own = if options.width() > 0.0 { "corridor" } else { "vertices" };
    let route_settings = RouteSettings {
        sight: "3d".into(),
        corridor: options.width(),
        tolerance: TOLERANCE,
        forbid_lines: forbid.lines,
        ignore_lines: ignore.lines,
    };
    Context {
        settings: Settings {
            route: Some(route_settings),
            ..Settings::new(options, own, forbid.ends, ignore.ends)
        },
        grid: None,
        unknown: unknown.ends,
        unknown_lines: unknown.lines,
        true_share: None,
        warnings,
        profile: route.lines()[0].clone(),
        route: Some(route.clone()),
    }
}

impl<'a> GroundProblem<'a> {
    /// At most `cells` of the model are read.
    pub fn new(
        route: &'a Route,
        options: &'a Options,
        purpose: Purpose,
        cells: usize,
        control: &Control,
    ) -> Result<Self> {
        options.check_for_route()?;
        let (guards, corridor) = match purpose {
            Purpose::Check(guards) => (guards, Vec::new()),
            Purpose::Solve if options.width() > 0.0 => (&[][..], route.corridor(options.width())?),
            Purpose::Solve => (&[][..], Vec::new()),
        };
        let given = Given::new(route, options, guards)?;
        let mut warnings =
            [route.warnings(), &options.warnings(guards, &route.lines()[0])].concat();
        let outline = given.outline(route, &corridor);
        warnings.extend(given.curvature_advice(route, &options.sight, &outline));
        let ground = route.ground(
            &outline,
            &given.track_of_targets(),
            &options.sight,
            cells,
            control,
            &mut warnings,
        )?;

        let forbid = GroundZones::new(route, &options.forbid, "forbid", &mut warnings)?;
        let ignore = GroundZones::new(route, &options.ignore, "ignore", &mut warnings)?;
        if ignore.is_off_the_lines() && options.targets.is_none() {
            warnings.push("the route does not enter the ignore polygons".into());
        }
        let Given { sites, targets, existing, guards } = given;
        let wanted = wanted(route, options, &targets, &ignore)?;
        let looked_at = match purpose {
            Purpose::Solve => wanted.clone(),
            Purpose::Check(_) => spans::union([route.known(), &wanted].concat()),
        };
        let observe = |place: Located| {
            let mast = place.site.height.unwrap_or(options.sight.observer_height);
            Observer { eye: ground.eye(&place.foot, mast), place }
        };
        let [sites, existing, guards] =
            [sites, existing, guards].map(|list| list.into_iter().map(observe).collect::<Vec<_>>());
        if let Some([x, y]) =
            existing.iter().chain(&guards).find(|o| o.eye.is_none()).map(|o| o.place.xy)
        {
            warnings
                .push(format!("the observer at {x}, {y} is below the clutter and sees nothing"));
        }
        Ok(Self {
            track: Track::new(tops(route, options, &ground, &targets), &looked_at),
            wanted: Demand::new(wanted, options.need()),
            context: context(route, options, [&forbid, &ignore], warnings),
            route,
            options,
            ground,
            targets,
            corridor,
            sites,
            existing,
            guards,
            forbid,
        })
    }

    pub fn warn_of_buried_sites(&mut self) {
        let buried = self.sites.iter().filter(|site| site.eye.is_none()).count();
        self.context.warnings.extend(
            (buried > 0)
                .then(|| format!("{buried} of the sites are below the clutter and are not used")),
        );
    }

    pub fn view(&self, eye: Option<&GridPoint>) -> Vec<Span> {
        eye.map_or_else(Vec::new, |eye| self.track.view(self.ground.surface.sight(Dip::View), eye))
    }

    /// The eyes of `observers`, in their order. For redundancy, only the tallest in a place counts.
    pub fn eyes(&self, observers: &[Observer]) -> Vec<Option<GridPoint>> {
        let mut eyes: Vec<Option<GridPoint>> =
            observers.iter().map(|observer| observer.eye).collect();
        let mut order: Vec<(usize, GridPoint)> =
            eyes.iter().enumerate().filter_map(|(i, eye)| Some((i, (*eye)?))).collect();
        order.sort_by(|a, b| b.1.z.total_cmp(&a.1.z));
        let mut taken = PlaceIndex::default();
        for (index, eye) in order.into_iter().filter(|_| self.options.need() > 1) {
            eyes[index] = taken.insert(eye.cell, index).is_none().then_some(eye);
        }
        eyes
    }

    pub fn views(&self, observers: &[Observer]) -> Views<'_> {
        let eyes = self.eyes(observers);
        Views::new(eyes.len(), 1, move |index| self.view(eyes[index].as_ref()))
    }

    /// What the new guards must see.
    pub fn demand(&self, control: &Control) -> Demand {
        ViewCount::new(&self.wanted, &self.views(&self.existing), control).shortfall()
    }

    /// The line and the distance of the route's nearest point to `point`, and the metres to it.
    pub fn beside(&self, point: &GridPoint) -> (usize, f64, f64) {
        let (at, offset) = self.route.track().nearest(point).expect("a route has known ground");
        let (line, distance) = self.route.distance(&at);
        (line, micrometres(distance), micrometres(offset))
    }

    pub fn point(&self, Located { foot, xy: [x, y], site }: &Located) -> Point {
        let (line, distance, offset) = self.beside(foot);
        Point {
            distance,
            elevation: micrometres(foot.z),
            x: Some(*x),
            y: Some(*y),
            id: site.id.clone(),
            cost: site.cost,
            height: site.height,
            line: Some(self.route.id(line).into()),
            offset: Some(offset),
            ..Point::default()
        }
    }

    /// The given target that `at` names, unless it is a position on the route.
    fn target(&self, at: &Pos) -> Option<&Located> {
        self.targets.get(at.floor().checked_sub(self.route.track().vertices.len())?)
    }
}

impl Problem for GroundProblem<'_> {
    fn options(&self) -> &Options {
        self.options
    }

    fn context(&self) -> &Context {
        &self.context
    }

    fn wanted(&self) -> &Demand {
        &self.wanted
    }

    fn is_points(&self) -> bool {
        self.options.wants_points()
    }

    fn has_clutter(&self) -> bool {
        self.ground.has_clutter()
    }

    fn existing(&self) -> Vec<Point> {
        self.existing.iter().map(|observer| self.point(&observer.place)).collect()
    }

    fn along(&self, at: &Pos) -> f64 {
        if self.target(at).is_some() { self.extent() } else { self.route.along(at) }
    }

    fn extent(&self) -> f64 {
        self.route.length()
    }

    fn length(&self, spans: &[Span]) -> f64 {
        spans.iter().fold(0.0, |sum, [from, to]| sum + (self.along(to) - self.along(from)))
    }

    fn stretches(&self, spans: &[Span]) -> Stretches {
        let on_line = |at: &Pos| match self.target(at).map(|target| self.beside(&target.foot)) {
            Some((line, distance, _)) => (line, distance),
            None => self.route.distance(at),
        };
        let mut stretches = Stretches::default();
        for [(line, from), (_, to)] in spans.iter().map(|span| span.each_ref().map(on_line)) {
            stretches.push(self.route.id(line), [from, to]);
        }
        stretches
    }

    fn witness(&self, at: &Pos) -> Point {
        let on_route = || Located {
            foot: self.route.track().point(at),
            xy: self.route.xy(at),
            site: Site::default(),
        };
        self.point(&self.target(at).cloned().unwrap_or_else(on_route))
    }

    fn targets_in(&self, spans: &[Span]) -> Vec<Point> {
        spans
            .iter()
            .filter_map(|[at, _]| self.target(at))
            .map(|target| self.point(target))
            .collect()
    }
}
