//! A profile put on the integer grid, with its masts, clutter and curvature: who sees what.

use crate::control::Control;
use crate::earth::SightSettings;
use crate::error::{Result, bail};
use crate::geometry::grid::Grid;
use crate::geometry::{Direction, Eye, Pos, Sight, Span, Terrain, Vertex, spans};
use crate::profile::{Lowered, Profile};
use crate::solve::results::Point;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;

/// How many views of a profile one thread takes at a time.
pub(super) const VIEWS_AT_ONCE: usize = 64;

pub(crate) struct ProfileSight {
    pub profile: Profile,
    /// What blocks sight: the ground with its clutter, lowered by curvature.
    pub terrain: Terrain,
    pub grids: [Grid; 2],
    /// For each terrain vertex, the last profile vertex at or before it.
    sources: Vec<u32>,
    /// The clutter at each terrain vertex; empty if there is none.
    clutter: Vec<i64>,
    has_clutter: bool,
    /// The mast of a guard without a height of its own.
    pub mast: i64,
    /// What guards look for. Where targets have their own heights, this has the greatest.
    pub sight: Sight,
    /// The targets, if any has a height of its own; then a view holds only these points.
    own_targets: Vec<Eye>,
}

fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, |most, value| value.abs().max(most))
}

impl ProfileSight {
    /// `heights` are all the other masts and targets that the height grid must hold.
    pub fn new(
        profile: &Profile,
        settings: &SightSettings,
        heights: &[f64],
        control: &Control,
    ) -> Result<Self> {
        let fine = profile.grid();
        let range = settings.max_range.filter(|&range| range < profile.length());
        if range.is_some_and(|range| profile.length() / range > 2.0 * crate::limits::GUARDS) {
            bail!(
                Limit,
                "the max range is so short that over {} guards are needed",
                crate::limits::GUARDS
            );
        }
        let ground = Lowered::new(profile, settings.refraction)?;
        let mut x: Vec<i64> = ground.distance.iter().map(|&x| fine.snap(x)).collect();
        // A range may be up to twice the largest magnitude, which the integers still hold.
        let mut range: Vec<i64> = range.iter().map(|&range| fine.snap(range).max(1)).collect();
        let x_grid = fine.coarsen(&mut [&mut x, &mut range]);

        let masts = [&[settings.observer_height, settings.target_height], heights].concat();
        let all = [&ground.elevation[..], &ground.clutter, &masts];
        let fine = Grid::holding(largest(all.into_iter().flatten().copied()));
        let snap = |values: &[f64]| -> Vec<i64> {
            values.iter().map(|&v| if v.is_nan() { 0 } else { fine.snap(v) }).collect()
        };
        let [mut y, mut cover, mut masts] = all.map(snap);
        let y_grid = fine.coarsen(&mut [&mut y, &mut cover, &mut masts]);

        let mut vertices: Vec<Vertex> = Vec::with_capacity(x.len());
        let mut sources = Vec::with_capacity(x.len());
        let mut clutter = Vec::new();
        let mut pieces: Vec<[usize; 2]> = Vec::new();
        let known = |i: usize| !ground.elevation[i].is_nan();
        for i in (0..x.len()).filter(|&i| known(i)) {
            let vertex = [x[i], y[i] + cover.get(i).unwrap_or(&0)];
            match pieces.last_mut().filter(|_| i > 0 && known(i - 1)) {
                // A wall lower than one step of the grid is no wall.
                Some(_) if vertices.last() == Some(&vertex) => {
                    sources[vertices.len() - 1] = ground.source(i);
                    continue;
                }
                Some(piece) => piece[1] += 1,
                None => pieces.push([vertices.len(); 2]),
            }
            vertices.push(vertex);
            sources.push(ground.source(i));
            clutter.extend(cover.get(i));
        }
        Ok(Self {
            profile: profile.clone(),
            terrain: Terrain::new(&vertices, pieces, control),
            grids: [x_grid, y_grid],
            sources,
            has_clutter: clutter.iter().any(|&height| height > 0),
            clutter,
            mast: masts[0],
            sight: Sight { lift: masts[1], range: range.first().copied() },
            own_targets: Vec::new(),
        })
    }

    /// One of the `heights` that the scene was made for, on the grid.
    pub fn lift(&self, height: f64) -> i64 {
        self.grids[1].snap(height)
    }

    pub fn has_clutter(&self) -> bool {
        self.has_clutter
    }

    /// Whether this is the paper's problem: eyes and targets on the ground, and no range.
    pub fn is_ground_level(&self) -> bool {
        self.mast == 0 && self.sight.lift == 0 && self.sight.range.is_none() && !self.has_clutter()
    }

    /// The eye on a mast that stands on the ground at `at`, unless the clutter is above it.
    pub fn eye(&self, at: Pos, mast: i64) -> Option<Eye> {
        let lift = [at.floor(), at.ceil()].map(|i| mast - self.clutter.get(i).unwrap_or(&0));
        let clear = lift[0].min(lift[1]) >= 0 || {
            let (p, q) = at.fraction();
            q * lift[0] + p * (lift[1] - lift[0]) >= BigInt::ZERO
        };
        clear.then_some(Eye { at, lift })
    }

    /// The height of the mast that carries `eye`.
    pub fn mast_of(&self, eye: &Eye) -> i64 {
        eye.lift[0] + self.clutter.get(eye.at.floor()).unwrap_or(&0)
    }

    /// Gives each of the sorted, distinct `targets` its own height.
    pub fn set_targets(&mut self, targets: Vec<Eye>) {
        self.sight.lift = targets.iter().map(|target| target.lift[0]).max().unwrap_or(0);
        self.own_targets = targets;
    }

    pub fn has_own_targets(&self) -> bool {
        !self.own_targets.is_empty()
    }

    /// The point above `at` that must be seen.
    pub fn target(&self, at: Pos) -> Eye {
        match self.own_targets.binary_search_by(|target| target.at.cmp(&at)) {
            Ok(index) => self.own_targets[index].clone(),
            Err(_) => Eye::new(at, self.sight.lift),
        }
    }

    /// What to look for from a target, to find the masts of height `mast` that see it.
    pub fn looking_for(&self, mast: i64) -> Sight {
        Sight { lift: mast, ..self.sight }
    }

    pub fn sees(&self, eye: &Eye, target: &Eye) -> bool {
        self.terrain.sees(eye, self.looking_for(target.lift[0]), &target.at)
    }

    /// What a guard sees of `window`: the `limit` nearest intervals on each side.
    pub fn view(&self, eye: &Eye, window: Option<&Span>, limit: usize) -> Vec<Span> {
        let view = self.terrain.view(eye, self.sight, window, limit);
        if !self.has_own_targets() {
            return view;
        }
        let inside = |[from, to]: Span| {
            let first = self.own_targets.partition_point(|target| target.at < from);
            self.own_targets[first..].iter().take_while(move |target| target.at <= to)
        };
        let seen = view.into_iter().flat_map(inside).filter(|target| self.sees(eye, target));
        seen.map(|target| [target.at.clone(), target.at.clone()]).collect()
    }

    /// The unbroken interval around `eye` that it sees.
    pub fn core(&self, eye: &Eye, sight: Sight) -> Span {
        [Direction::Left, Direction::Right].map(|side| self.terrain.reach(eye, sight, side))
    }

    /// The profile's own vertices, without those that curvature added.
    pub fn vertices(&self) -> impl Iterator<Item = Pos> {
        let own = |&i: &usize| i == 0 || self.sources[i] != self.sources[i - 1];
        (0..self.sources.len()).filter(own).map(Pos::vertex)
    }

    /// The positions at an exact distance in metres.
    pub fn locate(&self, distance: &BigRational) -> Option<Span> {
        self.terrain.locate(&(distance / self.grids[0].step()))
    }

    /// A distance within the profile as an exact number, rounded as the profile's own were.
    pub fn exact(&self, distance: f64) -> BigRational {
        let fine = self.profile.grid();
        fine.step() * BigInt::from(fine.snap(distance))
    }

    /// What remains of the sorted `spans` without the inside of any of `stretches`.
    pub fn without(&self, spans: Vec<Span>, stretches: &[[f64; 2]]) -> Vec<Span> {
        let vertices = self.terrain.vertices();
        let ends = [0, vertices.len() - 1].map(Pos::vertex);
        let [start, end] = ends.clone().map(|at| self.distance(&at));
        let mut stretches = stretches.to_vec();
        stretches.retain(|&[from, to]| from < end && to > start);
        stretches.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let at = |distance: f64| self.locate(&self.exact(distance));
        let mut kept = Vec::new();
        let mut from = start;
        for [low, high] in stretches.into_iter().chain([[end, f64::INFINITY]]) {
            if from <= low
                && let Some(([from, _], [_, to])) = at(from).zip(at(low))
            {
                kept.push([from, to]);
            }
            from = from.max(high);
        }
        spans::intersect(&spans, &spans::union(kept))
    }

    pub fn distance(&self, at: &Pos) -> f64 {
        self.grids[0].value(self.terrain.x_near(at))
    }

    pub fn stretch(&self, span: &Span) -> [f64; 2] {
        [self.distance(&span[0]), self.distance(&span[1])]
    }

    /// The total length of `spans` along the distance axis.
    pub fn length<'a>(&self, spans: impl IntoIterator<Item = &'a Span>) -> f64 {
        let steps = |[from, to]: &Span| self.terrain.x_near(to) - self.terrain.x_near(from);
        self.grids[0].value(spans.into_iter().fold(0.0, |sum, span| sum + steps(span)))
    }

    /// The distance of `at` in lowest terms, if that fits.
    fn fraction(&self, at: &Pos) -> Option<(i128, i128)> {
        let exponent = self.grids[0].exponent;
        let ((p, q), power) =
            (self.terrain.x_small(at)?, 10i128.checked_pow(exponent.unsigned_abs())?);
        let (p, q) =
            if exponent < 0 { (p, q.checked_mul(power)?) } else { (p.checked_mul(power)?, q) };
        Some(if q == 1 { (p, q) } else { (p / p.gcd(&q), q / p.gcd(&q)) })
    }

    /// The distance of `at`, which is the nearest double where it is a short decimal, and as text.
    fn distances(&self, at: &Pos) -> (f64, String) {
        match self.fraction(at) {
            Some((p, 1)) => (p as f64, p.to_string()),
            Some((p, q)) if p.abs().max(q) < 1 << 53 => (p as f64 / q as f64, format!("{p}/{q}")),
            Some((p, q)) => (self.distance(at), format!("{p}/{q}")),
            None => (
                self.distance(at),
                (self.terrain.x(at).reduced() * self.grids[0].step()).to_string(),
            ),
        }
    }

    pub fn point(&self, at: &Pos) -> Point {
        let ((distance, distance_exact), source) =
            (self.distances(at), self.sources[at.floor()] as usize);
        let (elevation, xy) = self.profile.on_edge(source, distance, at.near());
        let (x, y) = xy.map(|[x, y]| (x, y)).unzip();
        Point { distance, distance_exact, elevation, x, y, ..Point::default() }
    }
}
