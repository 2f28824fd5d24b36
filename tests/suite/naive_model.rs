//! A model on a plane with plain rays from the definition, and the inputs that go with it.

use fastrand::Rng;
use tguard::{Area, Dem, Lines, Options, ReadOptions, Route, Site, Unit};

/// Heights on cells of 10 m. The centre of column `i` and row `j` is at x = 10 i, y = -10 j.
#[derive(Clone)]
pub struct Model {
    pub size: [usize; 2],
    pub heights: Vec<f64>,
}

pub const CELL: f64 = 10.0;

impl Model {
    pub fn new([columns, rows]: [usize; 2], mut height: impl FnMut(f64, f64) -> f64) -> Self {
        let cells = (0..columns * rows).map(|i| [i % columns, i / columns]);
        let heights = cells.map(|[i, j]| height(CELL * i as f64, -CELL * j as f64)).collect();
        Self { size: [columns, rows], heights }
    }

    pub fn hills(rng: &mut Rng, size: [usize; 2]) -> Self {
        let [a, b, c] = [(); 3].map(|()| 6.0 * rng.f64());
        let relief = 15.0 + 40.0 * rng.f64();
        Self::new(size, |x, y| {
            let wave = (x / 60.0 + a).sin() * (y / 80.0 + b).cos() + ((x + y) / 310.0 + c).sin();
            100.0 + relief * wave + rng.f64()
        })
    }

    fn tile(&self, columns: std::ops::Range<usize>) -> Dem {
        let rows = self.heights.chunks(self.size[0]);
        let heights = rows.flat_map(|row| &row[columns.clone()]).copied().collect();
        let transform = [CELL * (columns.start as f64 - 0.5), CELL, 0.0, CELL / 2.0, 0.0, -CELL];
        Dem::from_grid(heights, columns.len(), self.size[1], transform, None, None).unwrap()
    }

    /// In tiles of at most so many columns.
    pub fn tiled(&self, columns: usize) -> Dem {
        let starts = (0..self.size[0]).step_by(columns);
        let tiles: Vec<_> = starts.map(|i| self.tile(i..self.size[0].min(i + columns))).collect();
        Dem::merge(&tiles).unwrap()
    }

    pub fn dem(&self) -> Dem {
        self.tiled(self.size[0])
    }

    pub fn reading(&self) -> ReadOptions {
        plane().dem(self.dem()).clone()
    }

    pub fn route(&self, lines: &[Vec<[f64; 2]>]) -> Route {
        Route::from_lines(lines, &self.reading()).unwrap()
    }

    pub fn anywhere(&self, rng: &mut Rng) -> [f64; 2] {
        let [width, height] = self.size.map(|count| CELL * (count - 1) as f64);
        [width * rng.f64(), -height * rng.f64()]
    }

    pub fn at(&self, column: usize, row: usize) -> f64 {
        self.heights[row.min(self.size[1] - 1) * self.size[0] + column.min(self.size[0] - 1)]
    }

    /// Bilinear, and so straight along each wire.
    pub fn ground(&self, [x, y]: [f64; 2]) -> f64 {
        let [column, row] = [x / CELL, -y / CELL].map(|c| c.max(0.0));
        let (i, j) = (column as usize, row as usize);
        let along = |j: usize| self.at(i, j) + (self.at(i + 1, j) - self.at(i, j)) * column.fract();
        along(j) + (along(j + 1) - along(j)) * row.fract()
    }

    /// Whether the line between two points `[x, y, z]` clears every wire lowered by `dip`.
    pub fn sees(&self, eye: [f64; 3], target: [f64; 3], dip: f64) -> bool {
        (0..2).all(|axis| {
            let (from, to) = (eye[axis] / CELL, target[axis] / CELL);
            (from.min(to).ceil() as i64..=from.max(to).floor() as i64).all(|line| {
                let t = (line as f64 - from) / (to - from);
                let [x, y, z] = [0, 1, 2].map(|i| eye[i] + (target[i] - eye[i]) * t);
                !(t > 1e-9 && t < 1.0 - 1e-9) || self.ground([x, y]) - dip <= z
            })
        })
    }

    pub fn above(&self, [x, y]: [f64; 2], height: f64) -> [f64; 3] {
        [x, y, self.ground([x, y]) + height]
    }
}

pub fn plane() -> ReadOptions {
    ReadOptions::new().distance_unit(Unit::Metre).clone()
}

pub fn masts(observer: f64, target: f64) -> Options {
    Options::new().observer_height(observer).unwrap().target_height(target).unwrap().clone()
}

pub fn site([x, y]: [f64; 2]) -> Site {
    Site::at_point(x, y, None).unwrap()
}

pub fn rectangle([west, south, east, north]: [f64; 4]) -> Vec<[f64; 2]> {
    vec![[west, south], [east, south], [east, north], [west, north], [west, south]]
}

pub fn polygon(rings: &[Vec<[f64; 2]>]) -> Area {
    let text = format!(r#"{{"type":"Polygon","coordinates":{rings:?}}}"#);
    Area::parse(text.as_bytes(), &plane()).unwrap()
}

pub fn path(points: &[[f64; 2]]) -> Lines {
    let text = format!(r#"{{"type":"LineString","coordinates":{points:?}}}"#);
    Lines::parse(text.as_bytes(), &plane()).unwrap()
}

/// GeoJSON of lines, each after the text of its properties.
pub fn features(lines: &[(&str, Vec<[f64; 2]>)]) -> Vec<u8> {
    let feature = |(properties, points): &(&str, Vec<[f64; 2]>)| {
        let geometry = format!(r#"{{"type":"LineString","coordinates":{points:?}}}"#);
        format!(r#"{{"type":"Feature","properties":{{{properties}}},"geometry":{geometry}}}"#)
    };
    let features: Vec<String> = lines.iter().map(feature).collect();
    format!(r#"{{"type":"FeatureCollection","features":[{}]}}"#, features.join(",")).into_bytes()
}

/// Points `[x, y, z]` inside each edge of `route`, `height` above it.
pub fn samples(route: &Route, rng: &mut Rng, height: f64) -> Vec<[f64; 3]> {
    let mut points = Vec::new();
    for line in route.lines() {
        for (xy, z) in line.coordinates().unwrap().windows(2).zip(line.elevations().windows(2)) {
            let t = rng.f64();
            let mix = |a: f64, b: f64| a + (b - a) * t;
            points.push([
                mix(xy[0][0], xy[1][0]),
                mix(xy[0][1], xy[1][1]),
                mix(z[0], z[1]) + height,
            ]);
        }
    }
    points
}
