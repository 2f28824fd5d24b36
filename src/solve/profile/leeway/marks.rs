//! Marks: the places whose distance is a multiple of a power of ten.

use crate::geometry::grid::{Grid, LIMIT};
use crate::geometry::{Eye, Pos, Span, spans};
use crate::solve::profile::places::{Anywhere, Places};
use crate::solve::profile::sight::ProfileSight;

#[derive(Clone, Copy)]
pub(super) struct Marks<'a> {
    scene: &'a ProfileSight,
    grid: Grid,
    /// The way from one mark to the next, as a fraction of the scene's step.
    step: (i128, i128),
}

impl<'a> Marks<'a> {
    /// Marks every `10^exponent` metres, unless a double cannot count them.
    pub fn new(scene: &'a ProfileSight, exponent: i32) -> Option<Self> {
        let grid = Grid { exponent };
        let coarser = exponent - scene.grids[0].exponent;
        let power =
            10i128.checked_pow(coarser.unsigned_abs()).filter(|&power| power <= LIMIT.into())?;
        let step = if coarser < 0 { (1, power) } else { (power, 1) };
        let countable = scene.profile.ends().iter().all(|end| end.abs() < grid.value(LIMIT as f64));
        countable.then_some(Self { scene, grid, step })
    }

    fn number(&self, at: &Pos) -> f64 {
        self.scene.distance(at) / self.grid.value(1.0)
    }

    /// Mark `number` if it is in `span`. On a wall it is the top.
    fn mark(&self, number: f64, span: &Span) -> Option<Pos> {
        let terrain = &self.scene.terrain;
        let x = (number as i128 * self.step.0, self.step.1);
        let [at, _] = spans::clip(&terrain.locate_small(x, 0, span[0].floor())?, span)?;
        Some(terrain.summit(&at.reduced()))
    }

    /// The first (`side` 0) or last mark in `span`, with its distance.
    pub fn outermost(&self, span: &Span, side: usize) -> Option<(Pos, f64)> {
        let nearest = self.number(&span[side]).round();
        let inwards = [1.0, -1.0][side];
        let found = |number: f64| Some((self.mark(number, span)?, self.grid.value(number) + 0.0));
        found(nearest).or_else(|| found(nearest + inwards))
    }

    /// The mark in `span` that is nearest to its middle.
    pub fn middle(&self, span: &Span) -> Option<Pos> {
        self.mark(self.number(&span[0]).midpoint(self.number(&span[1])).round(), span)
    }

    pub fn holds(&self, at: &Pos) -> bool {
        self.middle(&[at.clone(), at.clone()]).is_some()
    }
}

/// The marks among the allowed places.
pub(super) struct OnMarks<'a> {
    pub marks: Marks<'a>,
    pub allowed: &'a Anywhere,
}

impl OnMarks<'_> {
    fn inside(&self, span: &Span) -> Option<Span> {
        Some([self.marks.outermost(span, 0)?.0, self.marks.outermost(span, 1)?.0])
    }
}

impl Places for OnMarks<'_> {
    type Place = Pos;

    fn eye(&self, place: &Pos) -> Eye {
        self.allowed.eye(place)
    }

    fn lift(&self) -> i64 {
        self.allowed.lift()
    }

    fn seers(&self, scene: &ProfileSight, target: &Eye, region: Vec<Span>) -> Vec<Span> {
        let seers = self.allowed.seers(scene, target, region);
        spans::union(seers.iter().filter_map(|span| self.inside(span)).collect())
    }

    fn count(&self, spans: &[Span]) -> usize {
        self.allowed.count(spans)
    }

    fn pick(&self, _: &ProfileSight, stretch: &Span) -> Pos {
        self.marks.middle(stretch).unwrap_or_else(|| stretch[0].clone())
    }

    fn last_in(&self, _: &ProfileSight, span: &Span, _: bool) -> Option<Pos> {
        let parts = spans::meeting(&self.allowed.allowed, span).iter().rev();
        parts
            .filter_map(|part| self.marks.outermost(&spans::clip(part, span)?, 1))
            .map(|(at, _)| at)
            .next()
    }
}
