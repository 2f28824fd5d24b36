//! The places of a job on a model: the given points, the corridor, and the ground between them all.

use super::rules::PlaceRules;
use crate::control::{Control, concat};
use crate::earth::{Site, curvature};
use crate::error::{Result, bail};
use crate::geometry::{Pos, Span};
use crate::ground::{self, Footprint, Ground, Located, Reach};
use crate::solve::options::Options;
use crate::solve::results::Point;
use crate::surface::{Eye, GridPoint, Outline, OwnSight, Sector, Square, Track};
use std::collections::BTreeSet;
use std::sync::Arc;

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
    pub eye: Option<Eye>,
}

/// Where a place comes from.
#[derive(Clone, Copy)]
pub(in crate::solve) enum Origin {
    Vertex(u32),
    Cell,
    Site(u32),
}

/// The points that a user gives, as they lie on the model.
struct Given {
    sites: Vec<Located>,
    targets: Vec<Located>,
    existing: Vec<Located>,
    guards: Vec<Located>,
}

impl Given {
    fn new(
        footprint: &dyn Footprint,
        options: &Options,
        guards: &[Site],
        role: &str,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let [sites, targets, existing, guards] = options.given(guards);
        let known_sites = ground::locate_known(footprint, "site", sites, warnings)?;
        if known_sites.is_empty() {
            // Without any site there is no job to go on with, so the first one's fault is the error.
            ground::locate(footprint, "site", sites)?;
        }
        let mut given = Self {
            sites: known_sites,
            targets: ground::locate(footprint, "target", targets)?,
            existing: ground::locate_known(footprint, "existing observer", existing, warnings)?,
            guards: ground::locate(footprint, role, guards)?,
        };
        // A bridge holds no new guard, but what is there already is on its deck.
        let old_guards = given.guards.iter_mut().filter(|guard| guard.site.existing);
        for Located { foot, .. } in
            given.targets.iter_mut().chain(&mut given.existing).chain(old_guards)
        {
            foot.z = footprint.deck_at(foot.cell).map_or(foot.z, |deck| deck.max(foot.z));
        }
        Ok(given)
    }

    fn all(&self) -> impl Iterator<Item = &Located> {
        [&self.sites, &self.targets, &self.existing, &self.guards].into_iter().flatten()
    }

    /// A ring around them, the `footprint` and its `corridor`.
    fn outline(&self, footprint: &dyn Footprint, corridor: &[Square]) -> Outline {
        let points = self.all().map(|located| located.foot.cell);
        let rim = corridor.iter().flat_map(|square| square.corners(0.0));
        Outline::new(footprint.cells().into_iter().chain(points).chain(rim))
    }

    fn track_of_targets(&self) -> Track {
        let spans: Vec<Span> =
            (0..self.targets.len()).map(|target| [target; 2].map(Pos::vertex)).collect();
        Track::new(self.targets.iter().map(|target| target.foot).collect(), &spans)
    }

    /// The longest range of any observer, where the common one is `range`.
    fn longest_range(&self, range: Option<f64>) -> Option<f64> {
        let own = self.all().filter_map(|located| located.site.range);
        range.map(|range| own.fold(range, f64::max))
    }
}

/// About the metres across `outline`.
fn width(footprint: &dyn Footprint, outline: &Outline) -> f64 {
    let ring = &outline.ring;
    let mut widest = 0.0f64;
    for &a in ring.iter().step_by(ring.len() / 16 + 1) {
        for &b in ring {
            widest = widest.max(footprint.globe().metres(a, b));
        }
    }
    widest
}

pub(in crate::solve) struct Siting<'a> {
    pub footprint: &'a dyn Footprint,
    pub options: &'a Options,
    pub ground: Arc<Ground>,
    pub rules: PlaceRules<'a>,
    /// The cells that are places.
    pub corridor: Vec<Square>,
    pub sites: Vec<Observer>,
    pub existing: Vec<Observer>,
    /// The guards to check.
    pub guards: Vec<Observer>,
    /// The given targets.
    pub targets: Vec<Located>,
    /// Whether guards are checked, and not placed.
    pub is_check: bool,
}

impl<'a> Siting<'a> {
    /// At most `cells` of the model are read. Messages call a new observer by its `role`.
    pub fn new(
        footprint: &'a dyn Footprint,
        options: &'a Options,
        purpose: Purpose,
        role: &str,
        cells: usize,
        control: &Control,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let globe = footprint.globe();
        let (guards, is_check) = match purpose {
            Purpose::Check(guards) => (guards, true),
            Purpose::Solve => (&[][..], false),
        };
        let mut corridor = Vec::new();
        if !is_check && options.sites.is_none() && (options.width() > 0.0 || footprint.has_area()) {
            corridor = ground::corridor(footprint, options.width())?;
        }
        options.add_warnings(guards, globe.crs(), globe.xy(globe.home).ok(), warnings);
        let given = Given::new(footprint, options, guards, role, warnings)?;
        let outline = given.outline(footprint, &corridor);
        let has_masts = given.all().any(|located| located.site.height.is_some());
        warnings.extend(curvature::advice(width(footprint, &outline), &options.sight, has_masts));

        let range = given.longest_range(options.sight.max_range);
        let reach =
            Reach { outline: &outline, targets: &given.track_of_targets(), range, limit: cells };
        let ground = Ground::read(footprint, &reach, &options.sight, control, warnings)?;
        warnings.extend(ground::advice(globe, &ground, &outline, range, role));
        let mut siting = Self {
            footprint,
            options,
            ground: Arc::new(ground),
            rules: PlaceRules::new(footprint, options)?,
            corridor,
            sites: Vec::new(),
            existing: Vec::new(),
            guards: Vec::new(),
            targets: given.targets,
            is_check,
        };
        siting.sites = siting.observers(given.sites);
        siting.existing = siting.observers(given.existing);
        siting.guards = siting.observers(given.guards);
        siting.warn_of_buried(warnings);
        Ok(siting)
    }

    fn observers(&self, places: Vec<Located>) -> Vec<Observer> {
        places.into_iter().map(|place| Observer { eye: self.eye(&place), place }).collect()
    }

    fn eye(&self, Located { foot, site, .. }: &Located) -> Option<Eye> {
        let sight = &self.options.sight;
        let point = self.ground.eye(foot, site.height.unwrap_or(sight.observer_height))?;
        let sector = |bearings| Sector::new(bearings, self.footprint.globe().axes(foot.cell));
        let own = OwnSight {
            range: site.range,
            sector: site.sector.map(sector),
            lift: site.target_height.map_or(0.0, |height| height - sight.target_height),
        };
        Some(Eye { point, own })
    }

    fn warn_of_buried(&self, warnings: &mut Vec<String>) {
        let is_buried = |observer: &&Observer| observer.eye.is_none();
        if let Some(observer) = self.existing.iter().chain(&self.guards).find(is_buried) {
            let [x, y] = observer.place.xy;
            warnings
                .push(format!("the observer at {x}, {y} is below the clutter and sees nothing"));
        }
        let buried = self.sites.iter().filter(is_buried).count();
        if buried > 0 && !self.is_check {
            warnings.push(format!("{buried} of the sites are below the clutter and are not used"));
        }
    }

    fn site_places(&self) -> Result<Vec<(GridPoint, Origin)>> {
        let mut taken = ground::PlaceIndex::default();
        let mut places = Vec::new();
        for (index, site) in self.sites.iter().enumerate() {
            let Some(eye) = site.eye else { continue };
            if taken.insert(eye.point.cell, index).is_some() && self.options.need() > 1 {
                let [x, y] = site.place.xy;
                bail!(
                    Unsupported,
                    "two sites are at {x}, {y}, but redundancy counts different positions: remove one"
                );
            }
            places.push((eye.point, Origin::Site(index as u32)));
        }
        Ok(places)
    }

    fn vertices_and_cells(&self, control: &Control) -> Vec<(GridPoint, Origin)> {
        let mast = self.options.sight.observer_height;
        let mut on_lines = Vec::new();
        let mut taken = BTreeSet::new();
        for (vertex, foot) in self.footprint.vertices() {
            taken.extend(ground::centre(foot.cell).map(|cell| cell.map(|c| c as i64)));
            if let Some(eye) = self.ground.eye(&foot, mast) {
                on_lines.push((eye, Origin::Vertex(vertex as u32)));
            }
        }
        let on_cell = |cell: [f64; 2]| {
            let foot = self.footprint.globe().point(cell, self.ground.bare(cell)?);
            if foot.z.is_nan() || taken.contains(&cell.map(|c| c as i64)) {
                return None;
            }
            Some((self.ground.eye(&foot, mast)?, Origin::Cell))
        };
        let mut parts: Vec<Vec<_>> = control.pieces(self.corridor.len(), 256, |squares| {
            self.corridor[squares]
                .iter()
                .copied()
                .flat_map(Square::cells)
                .filter_map(on_cell)
                .collect()
        });
        parts.insert(0, on_lines);
        concat(parts)
    }

    /// The eye on each place that a new guard may stand on.
    pub fn places(&self, control: &Control) -> Result<(Vec<GridPoint>, Vec<Origin>)> {
        let all = match self.options.sites {
            Some(_) => self.site_places()?,
            None => self.vertices_and_cells(control),
        };
        let (mut eyes, mut origins): (Vec<GridPoint>, Vec<Origin>) = all.into_iter().unzip();
        let xy = |index: usize| self.xy(&eyes[index], origins[index]);
        let broken = self.rules.broken(&eyes, &xy, &self.ground, control)?;
        let mut rules = broken.iter();
        eyes.retain(|_| rules.next() == Some(&None));
        let mut rules = broken.iter();
        origins.retain(|_| rules.next() == Some(&None));
        Ok((eyes, origins))
    }

    /// The coordinates of the place of `eye`.
    pub fn xy(&self, eye: &GridPoint, origin: Origin) -> Result<[f64; 2]> {
        let own = match origin {
            Origin::Vertex(vertex) => self.footprint.vertex_xy(vertex as usize),
            Origin::Cell => None,
            Origin::Site(site) => Some(self.sites[site as usize].place.xy),
        };
        own.map_or_else(|| self.footprint.globe().xy(eye.cell), Ok)
    }

    /// A point as results hold it.
    pub fn point(&self, Located { foot, xy: [x, y], site }: &Located) -> Point {
        let beside = self.footprint.beside(foot);
        Point {
            distance: beside.distance,
            elevation: (foot.z * 1e6).round() / 1e6,
            x: Some(*x),
            y: Some(*y),
            line: beside.line.map(|(_, id)| id.into()),
            offset: Some(beside.offset),
            ..Point::default()
        }
        .with_site(site)
    }
}

/// A convex ring, in the model's CRS, around every cell that `guards` and `options` can need.
pub(in crate::solve) fn outline(
    footprint: &dyn Footprint,
    guards: &[Site],
    options: &Options,
) -> Result<Vec<[f64; 2]>> {
    let globe = footprint.globe();
    let mut cells: Vec<[f64; 2]> = Vec::new();
    for sites in options.given(guards) {
        let placed = ground::place(footprint, "point", sites)?;
        cells.extend(placed.iter().flatten().map(|located| located.foot.cell));
    }
    // An octagon of this radius holds the corridor, also where cells are a little smaller.
    let radius = (1.2 * options.width() / globe.spacing[0]).min(1e9);
    for [x, y] in Outline::new(footprint.cells().into_iter()).ring {
        let angles = (0..8).map(|i| f64::from(i) * std::f64::consts::FRAC_PI_4);
        cells.extend(angles.map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()]));
    }
    let ring = Outline::new(cells.into_iter()).ring;
    Ok(ring.into_iter().map(|cell| globe.model().point(cell)).collect())
}
