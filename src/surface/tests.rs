//! Rows and views, against a ray test that follows the definition and skips nothing.

use super::*;
use crate::geometry::{Pos, spans};
use fastrand::Rng;

struct Case {
    size: usize,
    heights: Vec<f64>,
    cell: f64,
    drop: f64,
    range: Option<f64>,
}

impl Case {
    fn new(rng: &mut Rng) -> Self {
        let size = *rng.choice(&[9, 40, 150]).unwrap();
        let (relief, noise) = *rng.choice(&[(0.0, 0), (0.0, 2), (40.0, 1), (300.0, 9)]).unwrap();
        let (voids, phase) = (*rng.choice(&[0.0, 0.0, 0.004]).unwrap(), rng.f64() * 9.0);
        let cell = *rng.choice(&[1.0, 30.0, 900.0]).unwrap();
        let drop = *rng.choice(&[0.0, 0.0, 6.7e-8, -1e-7]).unwrap();
        let range = rng.bool().then(|| cell * size as f64 * (0.2 + rng.f64() / 2.0));
        let height = |i: usize| {
            let (x, y) = ((i % size) as f64, (i / size) as f64);
            let hills = relief * ((x / 7.0 + phase).sin() * (y / 11.0 + x / 23.0).cos());
            if rng.f64() < voids { f64::NAN } else { hills.round() + f64::from(rng.i32(0..=noise)) }
        };
        Self { size, heights: (0..size * size).map(height).collect(), cell, drop, range }
    }

    fn surface(&self) -> Surface {
        let side = -1..=(self.size / SIDE) as i64;
        let blocks = side.clone().flat_map(|x| side.clone().map(move |y| [x, y]));
        let mut lattice = Lattice::new(blocks.collect(), OUTSIDE);
        for (i, &height) in self.heights.iter().enumerate() {
            lattice.row_mut((i % self.size) as i64, (i / self.size) as i64, 1)[0] = height;
        }
        Surface::new(lattice, self.cell, self.drop, self.range)
    }

    /// Bilinear; NaN where a void has a share.
    fn ground(&self, cell: [f64; 2]) -> f64 {
        let [x, y] = cell.map(|c| c.clamp(0.0, (self.size - 1) as f64));
        let corners = [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)].map(|(i, j)| {
            let (column, row) = (x.floor() + i, y.floor() + j);
            let share = (1.0 - (x - column).abs()) * (1.0 - (y - row).abs());
            let height = || self.heights[row as usize * self.size + column as usize];
            if share > 1e-9 { share * height() } else { 0.0 }
        });
        corners.iter().sum()
    }

    fn point(&self, cell: [f64; 2], lift: f64) -> GridPoint {
        let space = [cell[0] * self.cell, cell[1] * self.cell, 0.0];
        GridPoint { cell, z: self.ground(cell) + lift, space }
    }

    /// Often on a centre or a wire, and sometimes in the outer half of an edge cell.
    fn place(&self, rng: &mut Rng) -> [f64; 2] {
        [(); 2].map(|()| {
            rng.usize(..self.size) as f64 + if rng.bool() { rng.f64() - 0.5 } else { 0.0 }
        })
    }

    fn sees(&self, eye: &GridPoint, target: &GridPoint, dip: f64) -> bool {
        let squared = squared_distance(eye.space, target.space);
        let clear = |t: f64| {
            let at = eye.toward(target, t);
            self.ground(at.cell) + self.drop * squared * t * (1.0 - t) <= at.z + dip
        };
        self.range.is_none_or(|range| squared.sqrt() <= range + dip)
            && crossings(eye.cell, target.cell).into_iter().all(clear)
    }

    /// A line with bends, with a vertex on every wire that it crosses.
    fn track(&self, rng: &mut Rng, lift: f64) -> (Track, Vec<usize>) {
        let corners: Vec<_> = (0..4).map(|_| self.point(self.place(rng), 0.0)).collect();
        let mut vertices = vec![self.point(corners[0].cell, lift)];
        for pair in corners.windows(2) {
            for t in crossings(pair[0].cell, pair[1].cell).into_iter().chain([1.0]) {
                let snap = |c: f64| if (c - c.round()).abs() < 1e-9 { c.round() } else { c };
                vertices.push(self.point(pair[0].toward(&pair[1], t).cell.map(snap), lift));
            }
        }
        let known = |&edge: &usize| !(vertices[edge].z + vertices[edge + 1].z).is_nan();
        let edges: Vec<usize> = (0..vertices.len() - 1).filter(known).collect();
        let spans = spans::union(edges.iter().map(|&e| [e, e + 1].map(Pos::vertex)).collect());
        (Track::new(vertices, &spans), edges)
    }

    fn eyes(&self, rng: &mut Rng, count: usize) -> Vec<GridPoint> {
        let mast = *rng.choice(&[0.0, 2.0, 30.0]).unwrap();
        let eyes = (0..count).map(|_| self.point(self.place(rng), mast));
        eyes.filter(|eye| !eye.z.is_nan()).collect()
    }
}

fn crossings(a: [f64; 2], b: [f64; 2]) -> Vec<f64> {
    let lines = |axis: usize| {
        let whole = a[axis].min(b[axis]).ceil() as i64..=a[axis].max(b[axis]).floor() as i64;
        whole.map(move |line| (line as f64 - a[axis]) / (b[axis] - a[axis]))
    };
    let mut found: Vec<f64> =
        (0..2).flat_map(lines).filter(|t| *t > 1e-9 && *t < 1.0 - 1e-9).collect();
    found.sort_by(f64::total_cmp);
    found.dedup_by(|a, b| *a - *b < 1e-12);
    found
}

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("TGUARD_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

#[test]
fn rows_agree_with_plain_rays() {
    let mut outcomes = [0; 2];
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(rng);
        let (surface, eye_tree) = (case.surface(), EyeTree::new(case.eyes(rng, 1500)));
        for target in case.eyes(rng, 4) {
            let row = eye_tree.seers(surface.sight(Dip::Row), &target);
            for (eye, index) in eye_tree.eyes.iter().zip(0..) {
                let listed = row.contains(&index);
                let dip = Dip::Row.metres() + if listed { 1e-5 } else { -1e-5 };
                assert_eq!(case.sees(eye, &target, dip), listed, "{seed}: {eye:?} {target:?}");
                outcomes[usize::from(listed)] += 1;
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 10_000));
}

/// Points are tried at random, and just to either side of each end of the view.
#[test]
fn views_agree_with_plain_rays() {
    let mut outcomes = [0; 2];
    for seed in seeds(120) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(rng);
        let (surface, (track, edges)) = (case.surface(), case.track(rng, (seed % 2 * 2) as f64));
        let own = edges.iter().step_by(50).map(|&edge| track.vertices[edge]);
        for eye in case.eyes(rng, 5).into_iter().chain(own) {
            let view = track.view(surface.sight(Dip::View), &eye);
            let ends = view.iter().flatten().map(|end| end.floor() as f64 + end.near());
            let random: Vec<f64> = edges.iter().map(|&edge| edge as f64 + rng.f64()).collect();
            for at in ends.flat_map(|end| [end - 1e-4, end + 1e-4]).chain(random) {
                if at < 0.0 || !edges.contains(&(at as usize)) {
                    continue;
                }
                let at = Pos::new(at as usize, (at.fract() * 1e15) as u128, 10u128.pow(15));
                let seen = !spans::meeting(&view, &[at.clone(), at.clone()]).is_empty();
                let dip = Dip::View.metres() + if seen { 1e-4 } else { -1e-4 };
                let target = track.point(&at);
                assert_eq!(case.sees(&eye, &target, dip), seen, "{seed}: {eye:?} {target:?}");
                outcomes[usize::from(seen)] += 1;
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 5_000));
}

#[test]
fn an_outer_view_leaves_out_only_what_plain_rays_miss() {
    let mut outcomes = [0; 2];
    for seed in seeds(120) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(rng);
        let surface = case.surface();
        let (track, edges) = case.track(rng, (seed % 2 * 2) as f64);
        let ends = |&edge: &usize| [track.vertices[edge], track.vertices[edge + 1]];
        let ends: Vec<_> = edges.iter().map(ends).collect();
        let chain = outer::EdgeChain::new(ends.clone());
        let eyes = case.eyes(rng, 8);
        for (eye, view) in eyes.iter().zip(chain.outer_views(surface.sight(Dip::View), &eyes)) {
            for (index, [a, b]) in ends.iter().enumerate() {
                let kept = view.contains(&index);
                outcomes[usize::from(kept)] += 1;
                for share in [0.0, rng.f64(), rng.f64(), 1.0].into_iter().filter(|_| !kept) {
                    let target = a.toward(b, share);
                    let dip = Dip::View.metres() - 1e-6;
                    assert!(!case.sees(eye, &target, dip), "{seed}: {eye:?} {target:?}");
                }
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 10_000));
}

#[test]
fn glimpses_of_an_edge_are_the_views_of_all_eyes() {
    let mut found = 0;
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(rng);
        let (surface, (track, edges)) = (case.surface(), case.track(rng, 1.0));
        let (eye_tree, sight) = (EyeTree::new(case.eyes(rng, 200)), surface.sight(Dip::Survey));
        let views: Vec<_> = eye_tree.eyes.iter().map(|eye| track.view(sight, eye)).collect();
        for &edge in edges.iter().step_by(7) {
            let mut glimpses = Vec::new();
            track.glimpses(sight, &eye_tree, edge, |eye, seen| {
                glimpses.push((eye, seen));
                Some([edge, edge + 1].map(Pos::vertex))
            });
            for (view, index) in views.iter().zip(0..) {
                let mut expected = spans::intersect(view, &[[edge, edge + 1].map(Pos::vertex)]);
                expected.retain(|[from, to]| from < to);
                let own = glimpses.iter().find(|glimpse| glimpse.0 == index);
                assert_eq!(
                    spans::union(own.map_or(Vec::new(), |own| own.1.clone())),
                    expected,
                    "{seed}"
                );
                found += expected.len();
            }
        }
    }
    assert!(found > 1000);
}

#[test]
fn unread_ground_is_neither_air_nor_a_wall() {
    for missing in 1..9 {
        let blocks = (0..10).filter(|&x| x != missing).map(|x| [x, 0]).collect();
        let surface = Surface::new(Lattice::new(blocks, 0.0), 1.0, 0.0, None);
        let high = |x: f64| GridPoint { cell: [x, 16.0], z: 500.0, space: [x, 16.0, 0.0] };
        let sight = surface.sight(Dip::Row);
        assert!(sight.sees(&high(2.0), &mut high(28.0).into()) && surface.check_read().is_ok());
        let row = EyeTree::new((0..40).map(|x| high(300.0 + f64::from(x) / 4.0)).collect());
        assert!(row.seers(sight, &high(2.0)).is_empty());
        assert!(surface.check_read().is_err(), "{missing}");
    }
}

/// The points of draped legs are all but in line.
#[test]
fn an_outline_meets_every_cell_between_two_of_its_points() {
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let corners: Vec<[f64; 2]> =
            (0..rng.usize(1..7)).map(|_| [rng.f64() * 400.0, rng.f64() * 400.0]).collect();
        let mix = |a: [f64; 2], b: [f64; 2], t: f64| [0, 1].map(|i| a[i] + (b[i] - a[i]) * t);
        let mut points = corners.clone();
        for leg in corners.windows(2) {
            points.extend(crossings(leg[0], leg[1]).into_iter().map(|t| mix(leg[0], leg[1], t)));
        }
        let outline = Outline::new(points.iter().copied());
        for _ in 0..200 {
            let [a, b] = [(); 2].map(|()| *rng.choice(&points).unwrap());
            let between = mix(a, b, rng.f64());
            let wire_end = between.map(|c| c.floor() as i64 + rng.i64(0..2));
            assert!(outline.meets(Square { first: wire_end, side: 1 }), "{seed}");
        }
        assert!(!outline.meets(Square { first: [-9, 200], side: 1 }), "{seed}");
    }
}
