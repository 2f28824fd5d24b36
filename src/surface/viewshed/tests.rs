//! Whole views, against one ray to each cell.

use super::*;
use crate::surface::{Dip, Eye, Lattice, OUTSIDE, OwnSight, SIDE, Sector};
use fastrand::Rng;

struct Case {
    size: i64,
    surface: Surface,
    /// The radians of one column and one row, and the latitude of row 0.
    steps: [f64; 2],
    latitude: f64,
    /// How many columns each row is shifted by.
    shear: f64,
}

impl Case {
    /// Hills in degrees, sometimes with voids, and with a tile missing.
    fn new(rng: &mut Rng) -> Self {
        let size = *rng.choice(&[7, 40, 75, 140]).unwrap();
        let (relief, noise) = *rng.choice(&[(0.0, 0), (0.0, 2), (40.0, 1), (300.0, 9)]).unwrap();
        let voids = *rng.choice(&[0.0, 0.0, 0.003, 0.05]).unwrap();
        let missing = if rng.u8(..4) == 0 { size / 2 } else { 0 };
        let phase = rng.f64() * 9.0;
        let side = -1..=size / SIDE as i64;
        let blocks: Vec<_> = side.clone().flat_map(|x| side.clone().map(move |y| [x, y])).collect();
        let mut heights = Lattice::new(blocks, OUTSIDE);
        for (x, y) in (0..size * size).map(|i| (i % size, i / size)) {
            let (u, v) = (x as f64, y as f64);
            let hills = relief * (u / 7.0 + phase).sin() * (v / 11.0 + u / 23.0).cos();
            let height = hills.round() + f64::from(rng.i32(0..=noise));
            if x >= missing || y >= missing {
                heights.row_mut(x, y, 1)[0] = if rng.f64() < voids { f64::NAN } else { height };
            }
        }
        let cell = *rng.choice(&[1.0, 30.0, 90.0, 900.0, 20_000.0]).unwrap();
        let drop = *rng.choice(&[0.0, 6.7e-8, 6.7e-8, -1e-7]).unwrap();
        let range = rng.bool().then(|| cell * size as f64 * (0.1 + rng.f64() / 2.0));
        Self {
            size,
            surface: Surface::new(heights, 1.5 * cell, drop, range),
            steps: [cell / 6.4e6; 2],
            latitude: *rng.choice(&[0.0, 0.7, 1.1]).unwrap(),
            shear: *rng.choice(&[0.0, 0.0, 0.4]).unwrap(),
        }
    }

    fn space(&self, [x, y]: [f64; 2]) -> [f64; 3] {
        let (east, north) =
            ((x + self.shear * y) * self.steps[0], self.latitude - y * self.steps[1]);
        [north.cos() * east.cos(), north.cos() * east.sin(), north.sin()].map(|c| c * 6.4e6)
    }

    /// The cells of a ring, with its voids.
    fn cells(&self, rng: &mut Rng) -> CellSet {
        let middle = [(); 2].map(|()| rng.i64(0..self.size));
        let outer = rng.i64(self.size / 3..2 * self.size);
        let radii = (outer / 5 * rng.i64(0..2)).pow(2)..outer.pow(2);
        let mut runs = Vec::new();
        for (x, row) in (0..self.size * self.size).map(|i| (i % self.size, i / self.size)) {
            let is_inside = radii.contains(&((x - middle[0]).pow(2) + (row - middle[1]).pow(2)));
            if is_inside && self.surface.heights.get(x, row) != OUTSIDE {
                runs.push(CellRun { row, columns: x..x + 1 });
            }
        }
        CellSet::new(runs)
    }

    /// Often on a centre or a wire, and sometimes in the outer half of an edge cell.
    fn eye(&self, rng: &mut Rng) -> Option<GridPoint> {
        let centre = [(); 2].map(|()| rng.i64(-3..self.size + 3).clamp(0, self.size - 1));
        let shifts = [0.0, 0.0, 0.0, 0.5, 1e-5, rng.f64() - 0.5, rng.f64() - 0.5];
        let cell = centre.map(|c| c as f64 + rng.choice(&shifts).unwrap());
        let mast = *rng.choice(&[0.0, 2.0, 30.0, 500.0]).unwrap();
        let z = self.surface.heights.get(centre[0], centre[1]) + mast;
        z.is_finite().then(|| GridPoint { cell, z, space: self.space(cell) })
    }
}

/// Mostly the common one.
fn own_sight(rng: &mut Rng) -> OwnSight {
    if rng.u8(..4) > 0 {
        return OwnSight::default();
    }
    let sector = Sector::new([(); 2].map(|()| 360.0 * rng.f64()), [[1.0, 0.0], [0.0, -1.0]]);
    OwnSight { range: Some(3000.0 * rng.f64()), sector: Some(sector), lift: 5.0 * rng.f64() }
}

#[test]
fn whole_views_agree_with_rays() {
    let factor = std::env::var("TGUARD_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    let mut outcomes = [0; 2];
    for seed in 0..150 * factor {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(rng);
        let (cells, sight) = (case.cells(rng), case.surface.sight(Dip::View));
        for _ in 0..4 {
            let Some(eye) = case.eye(rng) else { continue };
            let height = *rng.choice(&[0.0, 2.0, 20.0]).unwrap();
            let observer = Eye { point: eye, own: own_sight(rng) };
            let sight = sight.of(&observer);
            let marks = sight.viewshed(&eye, &cells, height, &|cell| case.space(cell));
            let view = cells.numbers_of(&marks.runs());
            assert!(view.windows(2).all(|pair| pair[0].end < pair[1].start), "{seed}");
            let mut seen = vec![false; cells.count()];
            view.into_iter().flatten().for_each(|number| seen[number as usize] = true);
            for (number, seen) in (0..).zip(seen) {
                let [x, y] = cells.cell(number);
                assert_eq!(cells.number([x, y]), Some(number));
                let (cell, z) = ([x as f64, y as f64], case.surface.heights.get(x, y));
                let target =
                    GridPoint { cell, z: z + height + observer.own.lift, space: case.space(cell) };
                let expected = z.is_finite()
                    && sight.faces(&eye, &target)
                    && sight.sees(&eye, &mut target.into());
                assert_eq!(seen, expected, "{seed}: {eye:?} {target:?}");
                outcomes[usize::from(seen)] += 1;
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 100_000), "{outcomes:?}");
}
