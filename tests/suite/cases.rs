//! Seeded random terrains, most of them full of ties, and what the tests share.

use crate::naive::{Land, Q, Spot, near, q};
use fastrand::Rng;
use tguard::{Options, Point, Profile, Site};

/// Seeds `0..count`. `TGUARD_SEEDS` multiplies the count, for a longer search.
pub fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("TGUARD_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

#[derive(Clone, Debug, Default)]
pub struct Case {
    pub x: Vec<i64>,
    pub y: Vec<i64>,
    pub clutter: Vec<i64>,
    pub mast: i64,
    pub target: i64,
    pub range: Option<i64>,
}

impl Case {
    /// Up to `most` vertices. One case in five has 15-digit numbers that are nearly in line, which
    /// only exact arithmetic tells apart.
    pub fn terrain(rng: &mut Rng, most: usize, walls: bool) -> Self {
        let (spread, stride) = rng.choice([(1, 1), (2, 1), (3, 2), (6, 3), (40, 20)]).unwrap();
        let (scale, noise) = if rng.u8(..5) == 0 { (999_999_999_989, 2) } else { (1, 0) };
        let mut case = Self { x: vec![rng.i64(-3..3) * scale], y: vec![0], ..Self::default() };
        for i in 1..rng.usize(2..=most) {
            let (x, y) = (case.x[i - 1], rng.i64(-spread..=spread) * scale + rng.i64(0..=noise));
            let wall =
                walls && i > 1 && rng.u8(..5) == 0 && case.x[i - 2] != x && y != case.y[i - 1];
            case.x.push(if wall {
                x
            } else {
                x + rng.i64(1..=stride) * scale + rng.i64(0..=noise)
            });
            case.y.push(y);
        }
        case
    }

    pub fn length(&self) -> i64 {
        self.x[self.x.len() - 1] - self.x[0]
    }

    /// A height of the order of the terrain's own.
    pub fn height(&self, rng: &mut Rng) -> i64 {
        rng.i64(0..=4) * (self.y.iter().map(|y| y.abs()).max().unwrap() / 3).max(1)
    }

    pub fn with_sight(mut self, rng: &mut Rng) -> Self {
        self.mast = self.height(rng);
        self.target = if rng.bool() { self.height(rng) } else { 0 };
        self.range = (rng.u8(..3) == 0).then(|| (self.length() / rng.i64(2..8)).max(1));
        self
    }

    pub fn profile(&self) -> Profile {
        let floats = |values: &[i64]| values.iter().map(|&value| value as f64).collect::<Vec<_>>();
        let profile = Profile::new(floats(&self.x), floats(&self.y)).unwrap();
        if self.clutter.is_empty() {
            profile
        } else {
            profile.with_clutter(&floats(&self.clutter)).unwrap()
        }
    }

    pub fn options(&self) -> Options {
        let mut options = Options::new();
        options
            .observer_height(self.mast as f64)
            .unwrap()
            .target_height(self.target as f64)
            .unwrap();
        self.range.map(|range| options.max_range(range as f64).unwrap());
        options
    }

    pub fn land(&self) -> Land {
        let top = self.y.iter().enumerate().map(|(i, y)| q(y + self.clutter.get(i).unwrap_or(&0)));
        let exact = |values: &[i64]| values.iter().copied().map(q).collect();
        Land {
            x: exact(&self.x),
            top: top.collect(),
            ground: exact(&self.y),
            range: self.range.map(q),
        }
    }

    pub fn eyes(&self, guards: &[Point]) -> Vec<Spot> {
        let land = self.land();
        let mast = |guard: &Point| q(guard.height.map_or(self.mast, |height| height as i64));
        guards.iter().map(|guard| land.eye(&land.place(&exact(guard)), &mast(guard))).collect()
    }

    /// Whether `guards` see the whole terrain, by the naive test.
    pub fn is_covered_by(&self, guards: &[Point]) -> bool {
        let (land, eyes, height) = (self.land(), self.eyes(guards), q(self.target));
        let seen = |pair: &[Q]| {
            let target = land.target(&((&pair[0] + &pair[1]) / q(2)), &height);
            eyes.iter().any(|eye| land.sees(eye, &target))
        };
        land.cuts(&eyes, &height, &[]).windows(2).all(seen)
    }
}

pub fn exact(point: &Point) -> Q {
    let distance: Q = point.distance_exact.parse().unwrap();
    assert!((near(&distance) - point.distance).abs() <= 1e-9 * point.distance.abs().max(1e6));
    distance
}

pub fn sites(points: &[Point]) -> Vec<Site> {
    points.iter().map(|point| point.try_into().unwrap()).collect()
}

/// A random walk with whole heights.
pub fn walk(seed: u64, count: usize, step: i32) -> Profile {
    let (mut rng, mut y) = (Rng::with_seed(seed), 0.0);
    let height = |_| {
        y += f64::from(rng.i32(-step..=step));
        y
    };
    Profile::new((0..count).map(|x| 10.0 * x as f64).collect(), (0..count).map(height).collect())
        .unwrap()
}
