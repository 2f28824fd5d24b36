//! Options applied to one profile: where guards may stand, and what they must see.

use super::places::{Anywhere, Candidate, CandidateList};
use super::rules;
use super::sight::{ProfileSight, VIEWS_AT_ONCE};
use crate::control::Control;
use crate::earth::{Site, curvature};
use crate::error::{Result, bail};
use crate::geometry::{Eye, Pos, Span, spans};
use crate::profile::{Locator, Profile};
use crate::solve::costs::Costs;
use crate::solve::options::{Guards, Options, Zones};
use crate::solve::problem::{Problem, Stretches};
use crate::solve::results::{Context, Point, Settings, Steps};
use crate::solve::views::{Demand, ViewCount, Views};
use std::collections::BTreeMap;

/// An observer whose place is fixed.
pub(crate) struct Observer {
    pub point: Point,
    /// `None` if the clutter is above it, or a taller one stands in the same place.
    pub eye: Option<Eye>,
    pub site: Site,
}

pub(crate) struct ProfileProblem<'a> {
    pub options: &'a Options,
    pub scene: ProfileSight,
    /// What must be seen, before existing observers are counted.
    pub wanted: Demand,
    /// Whether `wanted` is a set of points.
    pub points: bool,
    /// Where new guards are not forbidden.
    pub allowed: Vec<Span>,
    pub existing: Vec<Observer>,
    /// The given targets, in order of distance.
    pub targets: Vec<(Pos, &'a Site)>,
    /// Whether any has a weight. Otherwise the targets in one place count as one.
    has_weights: bool,
    pub context: Context,
}

pub(crate) enum Choice {
    Anywhere(Anywhere),
    CandidateList(CandidateList),
}

/// The position of each site that belongs to this profile.
fn place<'s>(
    scene: &ProfileSight,
    options: &Options,
    role: &str,
    sites: &'s [Site],
) -> Result<Vec<(Pos, &'s Site)>> {
    let mut locator = Locator::new(&scene.profile, options.max_offset);
    let mut placed = Vec::with_capacity(sites.len());
    for (index, site) in
        sites.iter().enumerate().filter(|(_, site)| site.belongs_to(&scene.profile))
    {
        let name = || site.describe(role, index);
        let distance = locator.distance(site).map_err(|error| error.at(name()))?;
        let exact = site.exact.clone().unwrap_or_else(|| scene.exact(distance));
        let known =
            scene.locate(&exact).into_iter().flatten().find(|at| scene.terrain.piece(at).is_some());
        let Some(at) = known else {
            bail!(Input, "{}: distance {distance} is off the known ground of the profile", name());
        };
        placed.push((scene.terrain.summit(&at), site));
    }
    Ok(placed)
}

fn stretches(
    zones: &Zones,
    name: &str,
    profile: &Profile,
    warnings: &mut Vec<String>,
) -> Result<Vec<[f64; 2]>> {
    let mut all = zones.stretches.clone();
    let [start, end] = profile.ends();
    for [from, to] in all.iter().filter(|[from, to]| *to <= start || *from >= end) {
        warnings.push(format!(
            "{name} {from}:{to} is outside the profile, which runs from {start} to {end}"
        ));
    }
    for area in &zones.areas {
        let found = area.stretches(profile).map_err(|error| error.at(name))?;
        if found.is_empty() {
            warnings.push(format!("the line does not enter the {name} polygons"));
        }
        all.extend(found);
    }
    Ok(all)
}

impl Context {
    fn of_profile(
        scene: &ProfileSight,
        options: &Options,
        forbid: Vec<[f64; 2]>,
        ignore: Vec<[f64; 2]>,
        warnings: Vec<String>,
    ) -> Self {
        let guards = options.guards.unwrap_or(Guards::Anywhere);
        // A polygon that holds an end of the line gives a stretch without end, which JSON cannot
        // hold.
        let [start, end] = scene.profile.ends();
        let finite =
            |list: Vec<[f64; 2]>| list.iter().map(|s| s.map(|d| d.clamp(start, end))).collect();
        let [distance, elevation] = scene.grids.map(|grid| grid.value(1.0));
        Self {
            settings: Settings::new(options, guards.name(), finite(forbid), finite(ignore)),
            grid: Some(Steps { distance, elevation }),
            unknown_lines: Vec::new(),
            true_share: None,
            route: None,
            region: None,
            record: None,
            unknown: scene.profile.unknown(),
            warnings,
            profile: scene.profile.clone(),
        }
    }
}

fn single(at: Pos) -> Span {
    [at.clone(), at]
}

/// Tells `scene` the heights of `targets`, and returns their places.
fn aim_at(scene: &mut ProfileSight, targets: &[(Pos, &Site)]) -> Vec<Span> {
    let lift = |site: &Site| site.height.map_or(scene.sight.lift, |height| scene.lift(height));
    let mut eyes: Vec<Eye> =
        targets.iter().map(|(at, site)| Eye::new(at.clone(), lift(site))).collect();
    // Whoever sees the lowest target in a place sees the others there.
    eyes.sort_by(|a, b| (&a.at, a.lift).cmp(&(&b.at, b.lift)));
    eyes.dedup_by(|next, kept| next.at == kept.at);
    let places = eyes.iter().map(|eye| single(eye.at.clone())).collect();
    if eyes.iter().any(|eye| eye.lift[0] != scene.sight.lift) {
        scene.set_targets(eyes);
    }
    places
}

impl<'a> ProfileProblem<'a> {
    /// `fixed` are observers that stand besides the existing ones, whose heights the grid must hold.
    pub fn new(
        profile: &Profile,
        options: &'a Options,
        fixed: &[Site],
        control: &Control,
    ) -> Result<Self> {
        options.check_for_profile()?;
        let given = || options.given(fixed).into_iter().flatten();
        let heights: Vec<f64> =
            given().flat_map(|site| [site.height, site.target_height]).flatten().collect();
        let mut scene = ProfileSight::new(profile, &options.sight, &heights, control)?;
        let mut warnings = profile.warnings().to_vec();
        let start = profile.coordinates().map(|xy| xy[0]);
        options.add_warnings(fixed, profile.parsed_crs(), start, &mut warnings);
        warnings.extend(Locator::new(profile, options.max_offset).contradiction(given()));
        warnings.extend(curvature::advice(profile.length(), &options.sight, !heights.is_empty()));
        if profile.coordinates().is_none() && given().any(|site| site.sector.is_some()) {
            warnings
                .push("the sectors of points were not used: the profile has no coordinates".into());
        }

        let mut targets =
            place(&scene, options, "target", options.targets.as_deref().unwrap_or_default())?;
        targets.sort_by(|a, b| a.0.cmp(&b.0));
        let points = options.wants_points();
        let mut wanted = match &options.targets {
            Some(_) => aim_at(&mut scene, &targets),
            None if points => scene.vertices().map(single).collect(),
            None => scene.terrain.ground(),
        };
        let ignore = stretches(&options.ignore, "ignore", profile, &mut warnings)?;
        let mut forbid = stretches(&options.forbid, "forbid", profile, &mut warnings)?;
        forbid.extend(rules::forbidden(profile, options)?);
        if !ignore.is_empty() {
            wanted = scene.without(wanted, &ignore);
            wanted.retain(|[from, to]| points || from < to);
        }
        let allowed = scene.without(scene.terrain.ground(), &forbid);
        let context = Context::of_profile(&scene, options, forbid, ignore, warnings);
        let wanted = Demand::new(wanted, options.need());
        let existing = Vec::new();
        let has_weights = targets.iter().any(|(_, site)| site.weight.is_some());
        let mut problem = Self {
            options,
            scene,
            wanted,
            points,
            allowed,
            existing,
            targets,
            has_weights,
            context,
        };
        problem.existing = problem.observers("existing observer", &options.existing)?;
        Ok(problem)
    }

    /// The point of a guard at `at`, with what its site says of it.
    pub fn guard(&self, at: &Pos, site: Option<&Site>) -> Point {
        let point = self.scene.point(at);
        match site {
            Some(site) => point.with_site(site),
            None => point,
        }
    }

    pub fn mast(&self, site: &Site) -> i64 {
        site.height.map_or(self.scene.mast, |height| self.scene.lift(height))
    }

    pub fn observers(&mut self, role: &str, sites: &[Site]) -> Result<Vec<Observer>> {
        let observe = |(at, site): (Pos, &Site)| Observer {
            point: self.guard(&at, Some(site)),
            eye: self.scene.eye(at, self.mast(site)),
            site: site.clone(),
        };
        let observers: Vec<_> =
            place(&self.scene, self.options, role, sites)?.into_iter().map(observe).collect();
        if let Some(buried) = observers.iter().find(|observer| observer.eye.is_none()) {
            let distance = buried.point.distance;
            self.context
                .warnings
                .push(format!("the {role} at {distance} is below the clutter and sees nothing"));
        }
        Ok(observers)
    }

    /// The eyes of `observers`, in their order. For redundancy, only the tallest in a place counts.
    pub fn eyes<'o>(&self, observers: impl Iterator<Item = &'o Observer>) -> Vec<Option<Eye>> {
        let mut eyes: Vec<Option<Eye>> = observers.map(|observer| observer.eye.clone()).collect();
        if self.options.need() > 1 {
            let mut order: Vec<_> =
                eyes.iter().cloned().zip(0..).filter_map(|(eye, i)| Some((eye?, i))).collect();
            order.sort_by(|(a, _), (b, _)| (&a.at, b.lift).cmp(&(&b.at, a.lift)));
            order
                .windows(2)
                .filter(|pair| pair[0].0.at == pair[1].0.at)
                .for_each(|pair| eyes[pair[1].1] = None);
        }
        eyes
    }

    /// The whole view of `eye`, which stands on `site` if it has one.
    fn view(&self, eye: &Eye, site: Option<&Site>) -> Vec<Span> {
        match site.filter(|site| site.has_own_sight()) {
            Some(site) => self.own_view(eye, site),
            None => self.scene.view(eye, None, usize::MAX),
        }
    }

    /// The views of `observers`, as [`Self::eyes`] counts them.
    pub fn views<'o>(&'o self, observers: &'o [Observer]) -> Views<'o> {
        let eyes = self.eyes(observers.iter());
        Views::new(eyes.len(), VIEWS_AT_ONCE, move |index| match &eyes[index] {
            Some(eye) => self.view(eye, Some(&observers[index].site)),
            None => Vec::new(),
        })
    }

    /// What the new guards must see.
    pub fn demand(&self, control: &Control) -> Demand {
        if self.existing.is_empty() {
            return self.wanted.clone();
        }
        ViewCount::new(&self.wanted, &self.views(&self.existing), control).shortfall()
    }

    pub fn may_stand(&self, at: &Pos) -> bool {
        spans::holds(&self.allowed, at)
    }

    /// The allowed vertices, and for a wall only its top.
    pub fn vertex_candidates(&self) -> Vec<Candidate> {
        let usable = |at: &Pos| self.may_stand(at) && self.scene.terrain.summit(at) == *at;
        let eyes = self
            .scene
            .vertices()
            .filter(usable)
            .filter_map(|at| self.scene.eye(at, self.scene.mast));
        eyes.map(Candidate::plain).collect()
    }

    fn site_candidates(&mut self, sites: &[Site]) -> Result<(Vec<Candidate>, Costs)> {
        let placed = place(&self.scene, self.options, "site", sites)?;
        let costs = Costs::new(sites)?;
        let allowed: Vec<_> = placed.into_iter().filter(|(at, _)| self.may_stand(at)).collect();
        let count = allowed.len();
        let candidate = |(at, site): (Pos, &Site)| {
            let eye = self.scene.eye(at, self.mast(site))?;
            Some(Candidate {
                cost: costs.steps(site.cost),
                site: Some(Box::new(site.clone())),
                ..Candidate::plain(eye)
            })
        };
        let mut candidates: Vec<Candidate> = allowed.into_iter().filter_map(candidate).collect();
        if candidates.len() < count {
            let buried = count - candidates.len();
            self.context
                .warnings
                .push(format!("{buried} of the sites are below the clutter and are not used"));
        }
        candidates.sort_by(|a, b| a.eye.at.cmp(&b.eye.at));
        Ok((candidates, costs))
    }

    /// Where new guards may stand.
    pub fn choice(&mut self) -> Result<Choice> {
        let options = self.options;
        let (candidates, costs) = if let Some(sites) = &options.sites {
            self.site_candidates(sites)?
        } else {
            let reasons = [
                (
                    options.need() > 1,
                    "with redundancy, guards anywhere could stand arbitrarily close",
                ),
                (options.budget.is_some(), "a budget needs a finite set of places"),
                (options.min_share.is_some(), "a share needs a finite set of places"),
                (self.scene.has_clutter(), "free placement does not extend to clutter"),
            ];
            match reasons.iter().find(|(applies, _)| *applies) {
                _ if options.guards == Some(Guards::Vertices) => {}
                Some((_, reason)) => {
                    self.context.warnings.push(format!("{reason}, so guards stand on vertices"))
                }
                None => {
                    return Ok(Choice::Anywhere(Anywhere::new(&self.scene, self.allowed.clone())));
                }
            }
            self.context.settings.guards = Guards::Vertices.to_string();
            (self.vertex_candidates(), Costs::COUNT)
        };
        let mut candidates = CandidateList::new(&self.scene, candidates, costs);
        if options.sites.iter().flat_map(|sites| sites.iter()).any(Site::has_own_sight) {
            let views = candidates.list.iter().map(|own| self.view(&own.eye, own.site.as_deref()));
            candidates.added = (0..).zip(views).collect();
            candidates.is_listed = true;
        }
        if options.need() > 1 {
            if let Some(pair) =
                candidates.list.windows(2).find(|pair| pair[0].eye.at == pair[1].eye.at)
            {
                let distance = self.scene.distance(&pair[0].eye.at);
                bail!(
                    Unsupported,
                    "two sites are at distance {distance}, but redundancy counts different positions: remove one"
                );
            }
            candidates.added.append(&mut self.shared(&candidates.list));
        }
        Ok(Choice::CandidateList(candidates))
    }

    /// What each of `candidates` that shares its place with an existing observer adds to that one.
    fn shared(&self, candidates: &[Candidate]) -> BTreeMap<u32, Vec<Span>> {
        let mut shared = BTreeMap::new();
        for (old, observer) in self.eyes(self.existing.iter()).into_iter().zip(&self.existing) {
            let Some(old) = old else { continue };
            let Ok(place) = candidates.binary_search_by(|candidate| candidate.eye.at.cmp(&old.at))
            else {
                continue;
            };
            let own = self.view(&candidates[place].eye, candidates[place].site.as_deref());
            let own = if self.points { spans::intersect(&own, &self.wanted.spans) } else { own };
            let seen = self.view(&old, Some(&observer.site));
            shared.insert(place as u32, Demand::new(own, 1).without(&seen).spans);
        }
        shared
    }

    /// The set U as candidates, where it is proved to hold an optimal cover.
    pub fn candidates(&self, control: &Control) -> Result<CandidateList> {
        let Self { options, scene, .. } = self;
        let unconstrained = options.existing.is_empty()
            && options.forbid.is_empty()
            && options.ignore.is_empty()
            && !options.has_rules_of_place();
        if !(unconstrained && options.targets.is_none() && scene.is_ground_level()) {
            bail!(
                Unsupported,
                "the candidates U are proved only for eyes and targets on the ground, without a range, given targets, existing observers, or forbidden or ignored ground: use --guards vertices or --sites"
            );
        }
        let places = crate::discretize::candidates(&scene.terrain, control)?.into_iter();
        let tops = places.filter(|at| scene.terrain.summit(at) == *at);
        Ok(CandidateList::new(
            scene,
            tops.map(|at| Candidate::plain(Eye::new(at, 0))).collect(),
            Costs::COUNT,
        ))
    }
}

impl Problem for ProfileProblem<'_> {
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
        self.points
    }

    fn has_clutter(&self) -> bool {
        self.scene.has_clutter()
    }

    fn existing(&self) -> Vec<Point> {
        self.existing.iter().map(|observer| observer.point.clone()).collect()
    }

    fn along(&self, at: &Pos) -> f64 {
        self.scene.distance(at) - self.scene.profile.ends()[0]
    }

    fn extent(&self) -> f64 {
        self.scene.profile.length()
    }

    fn length(&self, spans: &[Span]) -> f64 {
        self.scene.length(spans)
    }

    fn stretches(&self, spans: &[Span]) -> Stretches {
        Stretches {
            ends: spans.iter().map(|span| self.scene.stretch(span)).collect(),
            lines: Vec::new(),
        }
    }

    fn witness(&self, at: &Pos) -> Point {
        self.scene.point(at)
    }

    fn measure(&self, spans: &[Span]) -> f64 {
        if !self.points {
            return self.length(spans);
        }
        if !self.has_weights {
            return spans.len() as f64;
        }
        let weight = |[at, _]: &Span| -> f64 {
            let first = self.targets.partition_point(|target| target.0 < *at);
            let there = self.targets[first..].iter().take_while(|target| target.0 == *at);
            there.map(|(_, site)| site.weight.unwrap_or(1.0)).sum()
        };
        spans.iter().map(weight).sum()
    }

    fn targets_in(&self, spans: &[Span]) -> Vec<Point> {
        let inside = self.targets.iter().filter(|(at, _)| spans::holds(spans, at));
        inside.map(|(at, site)| self.guard(at, Some(site))).collect()
    }
}
