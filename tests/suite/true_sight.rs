//! Routes of straight legs against plain rays, on models of many blocks and several tiles.

use crate::cases::{seeds, sites};
use crate::naive_model::{Model, masts, plane, samples, site};
use fastrand::Rng;
use tguard::{Format, Point, Report, Route, Site, Status};

/// On both sides of a block of 32 cells, of two blocks, and of the pyramid's block of 256.
const SIDES: [usize; 8] = [31, 32, 33, 63, 65, 130, 255, 258];

fn eye(guard: &Point, mast: f64) -> [f64; 3] {
    [guard.x.unwrap(), guard.y.unwrap(), guard.elevation + mast]
}

#[test]
fn plans_for_straight_legs_hold_by_plain_rays() {
    let mut guards = 0;
    for seed in seeds(24) {
        let rng = &mut Rng::with_seed(seed);
        let size = [SIDES[seed as usize % 8], *rng.choice(&SIDES[..6]).unwrap()];
        let model = Model::hills(rng, size);
        let line: Vec<_> = (0..rng.usize(3..6)).map(|_| model.anywhere(rng)).collect();
        let tiles = model.tiled(*rng.choice(&[17, 32, 50, 300]).unwrap());
        let route = Route::from_lines(&[line], plane().dem(tiles)).unwrap();
        let range = *rng.choice(&[150.0, 700.0, 1e9]).unwrap();
        let mut options = masts(8.0, 1.0);
        options.max_range(range).unwrap().corridor(15.0 * (seed % 3) as f64).unwrap().leeway(false);
        let solution = route.solve(&options).unwrap();
        assert_eq!(solution.status, Status::Optimal, "{seed}");

        let sees = |guard: &Point, target: [f64; 3], dip: f64| {
            let eye = eye(guard, 8.0);
            (eye[0] - target[0]).hypot(eye[1] - target[1]) <= range + dip
                && model.sees(eye, target, dip)
        };
        let targets = samples(&route, rng, 1.0);
        for &target in &targets {
            assert!(solution.guards.iter().any(|guard| sees(guard, target, 1e-3)), "{seed}");
        }
        // No wall is false either: what one guard sees by the rays, tguard finds.
        let first = &solution.guards[0];
        let clear = targets.iter().filter(|&&target| sees(first, target, 0.0));
        let on_line = |&[x, y, _]: &[f64; 3]| site([x, y]);
        options.targets(clear.map(on_line).collect());
        assert!(route.verify(&sites(&solution.guards[..1]), &options).unwrap().complete, "{seed}");
        guards += solution.count;
    }
    assert!(guards > 60, "{guards}");
}

/// The numbers of sites lie on both sides of a leaf of the tree, and of a piece of work.
#[test]
fn what_sites_leave_unseen_is_what_plain_rays_leave() {
    let mut outcomes = [0; 2];
    for (seed, count) in [1, 15, 16, 17, 33, 257, 4097].into_iter().enumerate() {
        let rng = &mut Rng::with_seed(seed as u64);
        let model = Model::hills(rng, [130, 70]);
        let route = model.route(&[vec![model.anywhere(rng), model.anywhere(rng)]]);
        let places: Vec<_> = (0..count).map(|_| model.anywhere(rng)).collect();
        let targets: Vec<_> = (0..40).map(|_| model.anywhere(rng)).collect();
        let named =
            targets.iter().zip(0..).map(|(&xy, id): (_, u32)| site(xy).with_id(id.to_string()));
        let mut options = masts(2.0, 0.0);
        options.sites(places.iter().copied().map(site).collect()).targets(named.collect());
        let solution = route.solve(options.max_range(400.0).unwrap()).unwrap();
        for (id, &target) in targets.iter().enumerate() {
            let is_unseen = solution.unseen_targets.iter().any(|t| t.id == Some(id.to_string()));
            let dip = if is_unseen { 0.0 } else { 1e-3 };
            let sees = |&xy: &[f64; 2]| {
                (xy[0] - target[0]).hypot(xy[1] - target[1]) <= 400.0
                    && model.sees(model.above(xy, 2.0), model.above(target, 0.0), dip)
            };
            assert_eq!(places.iter().any(sees), !is_unseen, "{count} sites, target {id}");
            outcomes[usize::from(is_unseen)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 40), "{outcomes:?}");
}

#[test]
fn clutter_keeps_its_height_to_the_rim() {
    let (ground, trees) = (Model::new([40, 3], |_, _| 0.0), Model::new([40, 3], |_, _| 10.0));
    let route = ground.route(&[vec![[-4.9, 4.9], [394.9, 4.0], [394.9, -24.9]]]);
    let route = route.with_clutter_model(&trees.dem()).unwrap();
    assert!(route.verify(&[site([200.0, -10.0])], &masts(10.5, 0.0)).unwrap().complete);
    assert_eq!(route.verify(&[site([-4.9, 0.0])], &masts(9.0, 0.0)).unwrap().share, 0.0);
}

#[test]
fn a_site_by_distance_is_stored_where_it_stood() {
    for seed in seeds(20) {
        let rng = &mut Rng::with_seed(seed);
        let model = Model::new([6, 6], |_, _| 30.0 * rng.f64());
        let route = model.route(&[vec![model.anywhere(rng), model.anywhere(rng)]]);
        let length = *route.lines()[0].distances().last().unwrap();
        let mut options = masts(0.5, 0.0);
        options.sites(vec![Site::at(length * rng.f64()).unwrap()]);
        let solution = route.solve(&options).unwrap();
        for format in [Format::Json, Format::GeoJson, Format::Csv, Format::Text] {
            let stored = Report::from(solution.clone()).render(format).unwrap();
            let guards = Site::parse_all(stored.as_bytes(), &plane()).unwrap();
            let checked = route.verify(&guards, &options).unwrap();
            assert_eq!(checked.guards[0].point.elevation, solution.guards[0].elevation, "{seed}");
            assert!((checked.share - solution.share).abs() < 1e-6, "{seed} {format}");
        }
    }
}
