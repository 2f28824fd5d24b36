//! Options applied to some ground with true sight: its places, and what must be seen from them.

use super::siting::{Observer, Purpose, Siting};
use super::targets::{Coverable, Part, Targets};
use crate::control::Control;
use crate::error::Result;
use crate::geometry::{Pos, Span};
use crate::ground::PlaceIndex;
use crate::solve::options::Options;
use crate::solve::problem::{Problem, Stretches};
use crate::solve::results::{Context, Point};
use crate::solve::views::{Demand, ViewCount, Views};
use crate::surface::{Dip, Eye, GridPoint, Sight};

pub(in crate::solve) struct GroundProblem<'a> {
    pub options: &'a Options,
    pub siting: Siting<'a>,
    pub targets: Box<dyn Targets + 'a>,
    wanted: Demand,
    context: Context,
}

impl<'a> GroundProblem<'a> {
    /// At most `cells` of the model are read.
    pub fn new(
        ground: &'a dyn Coverable,
        options: &'a Options,
        purpose: Purpose,
        cells: usize,
        control: &Control,
    ) -> Result<Self> {
        ground.check(options)?;
        let mut warnings = ground.warnings().to_vec();
        let siting = Siting::new(ground, options, purpose, "guard", cells, control, &mut warnings)?;
        let (targets, context) = ground.targets(&siting, warnings)?;
        let wanted = Demand::new(targets.wanted().to_vec(), options.need());
        Ok(Self { options, siting, targets, wanted, context })
    }

    /// Whether a search without a time limit ends when it makes no more progress.
    pub fn ends_when_stalled(&self) -> bool {
        self.targets.ends_when_stalled() && self.options.time_limit.is_none()
    }

    pub fn sight(&self, dip: Dip) -> Sight<'_> {
        self.siting.ground.surface.sight(dip)
    }

    /// What `eye` sees, of `part` at least.
    pub fn view_of(&self, eye: &Eye, dip: Dip, part: &Part) -> Vec<Span> {
        self.targets.view(self.sight(dip).of(eye), &eye.point, part)
    }

    pub fn view(&self, eye: Option<&Eye>) -> Vec<Span> {
        eye.map_or_else(Vec::new, |eye| self.view_of(eye, Dip::View, &Part::default()))
    }

    /// What `eye` looks for at `at`.
    pub fn top_for(&self, eye: &Eye, at: &Pos) -> GridPoint {
        let top = self.targets.top(at);
        if self.targets.has_own_height(at) { top } else { top.raised(eye.own.lift) }
    }

    pub fn sees(&self, eye: &Eye, dip: Dip, at: &Pos) -> bool {
        let sight = self.sight(dip).of(eye);
        let top = self.top_for(eye, at);
        sight.faces(&eye.point, &top) && sight.sees(&eye.point, &mut top.into())
    }

    /// The eyes of `observers`, in their order. For redundancy, only the tallest in a place counts.
    pub fn eyes(&self, observers: &[Observer]) -> Vec<Option<Eye>> {
        let mut eyes: Vec<Option<Eye>> = observers.iter().map(|observer| observer.eye).collect();
        if self.options.need() == 1 {
            return eyes;
        }
        let mut order: Vec<(usize, GridPoint)> =
            eyes.iter().enumerate().filter_map(|(i, eye)| Some((i, (*eye)?.point))).collect();
        order.sort_by(|a, b| b.1.z.total_cmp(&a.1.z));
        let mut taken = PlaceIndex::default();
        for (index, point) in order {
            if taken.insert(point.cell, index).is_some() {
                eyes[index] = None;
            }
        }
        eyes
    }

    pub fn views(&self, observers: &[Observer]) -> Views<'_> {
        let eyes = self.eyes(observers);
        Views::new(eyes.len(), 1, move |index| self.view(eyes[index].as_ref()))
    }

    /// What the new guards must see.
    pub fn demand(&self, control: &Control) -> Demand {
        ViewCount::new(&self.wanted, &self.views(&self.siting.existing), control).shortfall()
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
        self.targets.is_points()
    }

    fn has_clutter(&self) -> bool {
        self.siting.ground.has_clutter()
    }

    fn existing(&self) -> Vec<Point> {
        self.siting.existing.iter().map(|observer| self.siting.point(&observer.place)).collect()
    }

    fn along(&self, at: &Pos) -> f64 {
        self.targets.along(at)
    }

    fn extent(&self) -> f64 {
        self.targets.extent()
    }

    fn length(&self, spans: &[Span]) -> f64 {
        spans.iter().fold(0.0, |sum, [from, to]| sum + (self.along(to) - self.along(from)))
    }

    fn measure(&self, spans: &[Span]) -> f64 {
        if !self.is_points() {
            return self.length(spans);
        }
        spans.iter().fold(0.0, |sum, [at, _]| sum + self.targets.weight(at))
    }

    fn stretches(&self, spans: &[Span]) -> Stretches {
        self.targets.stretches(spans)
    }

    fn witness(&self, at: &Pos) -> Point {
        self.siting.point(&self.targets.located(at))
    }

    fn targets_in(&self, spans: &[Span]) -> Vec<Point> {
        let given = spans.iter().filter_map(|[at, _]| self.targets.given(at));
        given.map(|target| self.siting.point(target)).collect()
    }
}
