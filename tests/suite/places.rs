//! Where new guards may stand: polygons with holes, places passed twice, slope, and lines nearby.

use crate::cases::{seeds, sites};
use crate::naive_model::{CELL, Model, masts, path, polygon, rectangle, site};
use fastrand::Rng;
use tguard::{Options, Point, Profile, Route, Site, Solution, Status};

fn level() -> Model {
    Model::new([70, 40], |_, _| 5.0)
}

fn xy(guard: &Point) -> [f64; 2] {
    [guard.x.unwrap(), guard.y.unwrap()]
}

fn violations(route: &Route, guard: [f64; 2], options: &Options) -> usize {
    route.verify(&[site(guard)], options).unwrap().violations.len()
}

#[test]
fn a_hole_is_outside_whichever_way_its_ring_runs() {
    let route = level().route(&[vec![[0.0, -100.0], [600.0, -100.0]]]);
    for reversed in 0..4 {
        let mut rings = [[400.0, -300.0, 690.0, 1.0], [500.0, -200.0, 550.0, -50.0]].map(rectangle);
        for (index, ring) in rings.iter_mut().enumerate() {
            if reversed >> index & 1 == 1 {
                ring.reverse();
            }
        }
        let forbid = masts(5.0, 0.0).forbid_area(polygon(&rings)).clone();
        let within = masts(5.0, 0.0).within(polygon(&rings)).clone();
        for (x, forbidden, outside) in
            [(300.0, 0, 1), (399.995, 0, 0), (400.005, 0, 0), (400.1, 1, 0), (520.0, 0, 1)]
        {
            assert_eq!(violations(&route, [x, -100.0], &forbid), forbidden, "{reversed} {x}");
            assert_eq!(violations(&route, [x, -100.0], &within), outside, "{reversed} {x}");
        }
        let mut ignore = masts(5.0, 0.0);
        ignore
            .ignore_area(polygon(&rings))
            .targets(vec![site([450.0, -90.0]), site([520.0, -90.0])]);
        assert_eq!(route.verify(&[], &ignore).unwrap().unseen_targets.len(), 1);
    }
}

#[test]
fn one_pass_forbids_a_place_and_all_passes_ignore_it() {
    let route = level().route(&[vec![[0.0, -100.0], [100.0, -100.0], [0.0, -100.0]]]);
    for [from, to] in [[15.0, 85.0], [115.0, 185.0]] {
        let forbid = masts(5.0, 0.0).forbid(from, to).unwrap().max_range(55.0).unwrap().clone();
        assert_eq!(route.solve(&forbid).unwrap().count, 2);
        assert_eq!(violations(&route, [50.0, -120.0], &forbid), 1);
        let mut ignore = masts(5.0, 0.0);
        ignore.ignore(from, to).unwrap().targets(vec![site([50.0, -100.0])]);
        assert!(!route.verify(&[], &ignore).unwrap().complete);
        ignore.ignore(200.0 - to, 200.0 - from).unwrap();
        assert!(route.verify(&[], &ignore).unwrap().complete);
    }
}

/// Horn's slope of the cell that holds a point, which is not at the rim.
fn slope(model: &Model, [x, y]: [f64; 2]) -> f64 {
    let [i, j] = [x / CELL, -y / CELL].map(|c| (c + 0.5001).floor() as usize);
    let column = |i: usize| model.at(i, j - 1) + 2.0 * model.at(i, j) + model.at(i, j + 1);
    let row = |j: usize| model.at(i - 1, j) + 2.0 * model.at(i, j) + model.at(i + 1, j);
    let rise = (column(i + 1) - column(i - 1)).hypot(row(j + 1) - row(j - 1));
    (rise / (8.0 * CELL)).atan().to_degrees()
}

/// The plans for a straight line over `model`: as a route with a corridor, and as a profile.
fn plans(model: &Model, [from, to]: [[f64; 2]; 2], options: &Options) -> [Solution; 2] {
    let route = model.route(&[vec![from, to]]);
    let on_route = route.solve(options.clone().corridor(40.0).unwrap()).unwrap();
    assert!(route.verify(&sites(&on_route.guards), options).unwrap().violations.is_empty());
    let profile = Profile::from_line(&[from[0], to[0]], &[from[1], to[1]], None, &model.reading());
    let profile = profile.unwrap();
    let on_profile = tguard::solve(&profile, options).unwrap();
    let checked = tguard::verify(&profile, &sites(&on_profile.guards), options).unwrap();
    assert!(checked.violations.is_empty());
    [on_route, on_profile]
}

#[test]
fn guards_keep_to_slopes_polygons_and_lines() {
    let mut count = 0;
    for seed in seeds(18) {
        let rng = &mut Rng::with_seed(seed);
        let model = Model::hills(rng, [100, 50]);
        let line = [[70.0, -70.0 - 300.0 * rng.f64()], [900.0, -70.0 - 300.0 * rng.f64()]];
        let mut options = masts(4.0, 1.0);
        match seed % 3 {
            0 => options.max_slope(5.0).unwrap(),
            1 => options.within(polygon(&[rectangle([300.0, -490.0, 620.0, 0.0])])),
            _ => options.near(path(&[[500.0, 0.0], [500.0, -490.0]]), 120.0).unwrap(),
        };
        for guard in plans(&model, line, &options).iter().flat_map(|plan| &plan.guards) {
            let (x, slope) = (xy(guard)[0], slope(&model, xy(guard)));
            assert!((guard.slope.unwrap() - slope).abs() < 2e-3, "{seed}");
            let allowed = [slope <= 5.0, (300.0..=620.0).contains(&x), (x - 500.0).abs() < 120.001];
            assert!(allowed[seed as usize % 3], "{seed}");
            count += 1;
        }
    }
    assert!(count > 36);
}

#[test]
fn the_rules_leave_every_place_that_keeps_them() {
    let line = [[0.0, -100.0], [600.0, -100.0]];
    let mut options = masts(5.0, 0.0);
    options.max_range(350.5).unwrap().max_slope(0.0).unwrap();
    options.near(path(&[[380.0, -60.0], [380.0, 0.0]]), 50.0).unwrap();
    for plan in plans(&level(), line, &options) {
        assert_eq!((plan.status, plan.count), (Status::Optimal, 1));
    }
}

#[test]
fn steep_ground_is_warned_of_and_ground_beside_a_void_is_forbidden() {
    let ramp = Model::new([40, 40], |x, _| x);
    for plan in plans(&ramp, [[0.0, 0.0], [390.0, 0.0]], &masts(5.0, 0.0)) {
        assert!(plan.guards.iter().all(|guard| (guard.slope.unwrap() - 45.0).abs() < 2e-3));
        assert!(plan.warnings().iter().any(|warning| warning.contains("--max-slope")));
    }
    let holed = Model::new([40, 40], |x, y| if [x, y] == [200.0, -200.0] { f64::NAN } else { 0.0 });
    let route = holed.route(&[vec![[0.0, -100.0], [390.0, -100.0]]]);
    let options = masts(5.0, 0.0).max_slope(10.0).unwrap().clone();
    assert_eq!(violations(&route, [190.0, -190.0], &options), 1);
    assert_eq!(violations(&route, [180.0, -190.0], &options), 0);
}

#[test]
fn sites_outside_the_model_are_left_out_with_one_warning() {
    let route = level().route(&[vec![[0.0, -100.0], [600.0, -100.0]]]);
    let offers: Vec<Site> = [[-500.0, 0.0], [300.0, -50.0], [9e5, 9e5]].map(site).to_vec();
    let mut options = masts(5.0, 0.0);
    let solution = route.solve(options.sites(offers.clone())).unwrap();
    let told = solution.warnings().iter().filter(|warning| warning.contains("2 of the 3 sites"));
    assert_eq!((solution.count, told.count()), (1, 1));
    assert_eq!(route.solve(masts(5.0, 0.0).existing(offers.clone())).unwrap().count, 0);
    let error = route.solve(options.sites(offers[..1].to_vec())).unwrap_err();
    assert!(error.to_string().contains("outside the elevation model"));
}
