//! Random ground on a plane, and links over it worked out naively.

use fastrand::Rng;
use tguard::{Dem, Options, Point, Profile, ReadOptions, Site, Stations, Unit};

/// The metres between cell centres.
pub const CELL: f64 = 200.0;

/// A column, a row, and the height of a mast there.
pub type Mast = [f64; 3];

pub struct Land {
    pub size: [usize; 2],
    pub ground: Vec<f64>,
    pub clutter: Option<Vec<f64>>,
    pub height: f64,
    pub megahertz: Option<f64>,
    pub clearance: f64,
    pub refraction: f64,
    pub range: Option<f64>,
}

/// The least value of a convex function between two arguments.
fn least(mut low: f64, mut high: f64, value: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..36 {
        let third = (high - low) / 3.0;
        if value(low + third) < value(high - third) {
            high -= third;
        } else {
            low += third;
        }
    }
    value(low).min(value(high))
}

impl Land {
    /// Hills or a plain, which may have voids and clutter. With one row it is a profile.
    pub fn random(rng: &mut Rng, size @ [columns, rows]: [usize; 2]) -> Self {
        let relief = [2.0, 15.0, 60.0][rng.usize(..3)];
        let waves: Vec<[f64; 3]> =
            (0..5).map(|_| [rng.f64() - 0.5, rng.f64() - 0.5, 7.0 * rng.f64()]).collect();
        let mut ground = Vec::new();
        for cell in 0..columns * rows {
            let [x, y] = [(cell % columns) as f64, (cell / columns) as f64];
            let hills: f64 = waves.iter().map(|[a, b, phase]| (a * x + b * y + phase).sin()).sum();
            ground.push(400.0 + relief * (hills + 0.5 * rng.f64()));
        }
        if rng.u8(..4) == 0 {
            for _ in 0..rows / 3 {
                ground[rng.usize(..columns * rows)] = f64::NAN;
            }
        }
        let has_clutter = rng.u8(..3) == 0;
        let tree = |rng: &mut Rng| if rng.u8(..5) == 0 { 12.0 * rng.f64() } else { 0.0 };
        Self {
            size,
            clutter: has_clutter.then(|| ground.iter().map(|_| tree(rng)).collect()),
            ground,
            height: 5.0 + 10.0 * rng.f64(),
            megahertz: [None, Some(433.0), Some(5800.0)][rng.usize(..3)],
            clearance: [0.6, 0.6, 1.0][rng.usize(..3)],
            refraction: [0.25, 0.25, -4.0][rng.usize(..3)],
            range: (rng.u8(..3) == 0).then(|| CELL * columns as f64 * (0.2 + 0.3 * rng.f64())),
        }
    }

    pub fn options(&self) -> Options {
        let mut options = Options::new();
        options.observer_height(self.height).unwrap().refraction(self.refraction).unwrap();
        if let Some(megahertz) = self.megahertz {
            options.frequency(megahertz * 1e6).unwrap().clearance(self.clearance).unwrap();
        }
        if let Some(range) = self.range {
            options.max_range(range).unwrap();
        }
        options
    }

    fn dem(&self, values: &[f64]) -> Dem {
        let transform = [-CELL / 2.0, CELL, 0.0, CELL / 2.0, 0.0, -CELL];
        Dem::from_grid(values.to_vec(), self.size[0], self.size[1], transform, None, None).unwrap()
    }

    pub fn site(&self, [column, row, height]: Mast) -> Site {
        let site = match self.size[1] {
            1 => Site::at(column * CELL),
            _ => Site::at_point(column * CELL, -row * CELL, None),
        };
        site.unwrap().with_height(height).unwrap()
    }

    pub fn sites(&self, masts: &[Mast]) -> Vec<Site> {
        masts.iter().map(|&mast| self.site(mast)).collect()
    }

    pub fn mast_of(&self, point: &Point) -> Mast {
        let [x, y] = [point.x.unwrap_or(point.distance), point.y.unwrap_or(0.0)];
        [x / CELL, -y / CELL, point.height.unwrap_or(self.height)]
    }

    /// The ends of a profile, or else `count` masts anywhere on the known ground.
    pub fn stations(&self, rng: &mut Rng, count: usize) -> (Stations, Vec<Mast>) {
        if self.size[1] == 1 {
            let distances = (0..self.size[0]).map(|vertex| vertex as f64 * CELL).collect();
            let mut profile = Profile::new(distances, self.ground.clone()).unwrap();
            if let Some(clutter) = &self.clutter {
                profile = profile.with_clutter(clutter).unwrap();
            }
            let ends = [0, self.size[0] - 1].map(|vertex| [vertex as f64, 0.0, self.height]);
            return (Stations::from_profile(&profile).unwrap(), ends.into());
        }
        let masts = self.masts(rng, count);
        (self.stations_at(&masts), masts)
    }

    pub fn stations_at(&self, masts: &[Mast]) -> Stations {
        let mut reading = ReadOptions::new();
        reading.dem(self.dem(&self.ground)).distance_unit(Unit::Metre);
        let mut stations = Stations::from_sites(&self.sites(masts), &reading).unwrap();
        if let Some(clutter) = &self.clutter {
            stations = stations.with_clutter_model(&self.dem(clutter)).unwrap();
        }
        stations
    }

    /// Masts in different places, some of them on cell centres.
    pub fn masts(&self, rng: &mut Rng, count: usize) -> Vec<Mast> {
        let mut masts: Vec<Mast> = Vec::new();
        while masts.len() < count {
            let mut place = self.size.map(|cells| (cells - 1) as f64 * rng.f64());
            if rng.bool() {
                place = place.map(f64::round);
            }
            if !self.at(&self.ground, place).is_nan() && masts.iter().all(|mast| mast[..2] != place)
            {
                masts.push([place[0], place[1], 4.0 + 25.0 * rng.f64()]);
            }
        }
        masts
    }

    /// A mast on each known cell centre.
    pub fn centres(&self) -> Vec<Mast> {
        let known = (0..self.ground.len()).filter(|&cell| !self.ground[cell].is_nan());
        known
            .map(|cell| [(cell % self.size[0]) as f64, (cell / self.size[0]) as f64, self.height])
            .collect()
    }

    fn at(&self, values: &[f64], [x, y]: [f64; 2]) -> f64 {
        let mut sum = 0.0;
        for column in [x.floor(), x.floor() + 1.0] {
            for row in [y.floor(), y.floor() + 1.0] {
                let weight = (1.0 - (column - x).abs()) * (1.0 - (row - y).abs());
                if weight > 1e-9 {
                    sum += weight * values[row as usize * self.size[0] + column as usize];
                }
            }
        }
        sum
    }

    pub fn length(a: Mast, b: Mast) -> f64 {
        CELL * (b[0] - a[0]).hypot(b[1] - a[1])
    }

    /// The least room to spare between two masts, or some value below `floor` if it is below that.
    pub fn spare(&self, a: Mast, b: Mast, floor: f64) -> f64 {
        let place = |t: f64| [0, 1].map(|axis| a[axis] + (b[axis] - a[axis]) * t);
        let top = |t: f64| {
            self.at(&self.ground, place(t))
                + self.clutter.as_ref().map_or(0.0, |c| self.at(c, place(t)))
        };
        let [start, end] =
            [self.at(&self.ground, place(0.0)) + a[2], self.at(&self.ground, place(1.0)) + b[2]];
        let length = Self::length(a, b);
        let room = |t: f64, ground: f64| {
            let [near, far] = [t * length, (1.0 - t) * length];
            let bulge = (1.0 - self.refraction) * near * far / (2.0 * 6_371_000.0);
            let zone = self
                .megahertz
                .map_or(0.0, |f| (299.792458 / f * near * far / length.max(1e-9)).sqrt());
            start + (end - start) * t - ground - bulge - self.clearance * zone
        };
        let mut knots = vec![[0.0, top(0.0)], [1.0, top(1.0)]];
        for axis in (0..2).filter(|&axis| a[axis] != b[axis]) {
            for line in a[axis].min(b[axis]).ceil() as usize..=a[axis].max(b[axis]) as usize {
                let t = (line as f64 - a[axis]) / (b[axis] - a[axis]);
                let ground = top(t);
                if ground.is_nan() || room(t, ground) < floor {
                    return f64::NEG_INFINITY;
                }
                knots.push([t, ground]);
            }
        }
        knots.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let mut spare = f64::INFINITY;
        for ends in knots.windows(2).filter(|ends| ends[0][0] < ends[1][0]) {
            let [[t0, g0], [t1, g1]] = [ends[0], ends[1]];
            let between = |t: f64| room(t, g0 + (g1 - g0) * (t - t0) / (t1 - t0));
            spare = spare.min(between(t0)).min(between(t1));
            // Room that is ample at both ends cannot be the least in between.
            if between(t0).min(between(t1)) < spare + 5.0 {
                spare = spare.min(least(t0, t1, between));
            }
        }
        spare
    }

    /// The room of a link that holds.
    pub fn link(&self, a: Mast, b: Mast) -> Option<f64> {
        if self.range.is_some_and(|range| Self::length(a, b) > range) {
            return None;
        }
        Some(self.spare(a, b, -0.008)).filter(|&spare| spare >= -0.008)
    }
}
