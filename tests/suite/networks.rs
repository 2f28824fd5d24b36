//! Networks as people download them: tunnels, bridges, doubled lines, and what models hide.

use crate::naive_model::{Model, features, masts, plane, site};
use tguard::{Cover, Dem, ReadOptions, Route, Status};

fn along(from: f64, to: f64) -> Vec<[f64; 2]> {
    vec![[from, -100.0], [to, -100.0]]
}

fn says(warnings: &[String], words: &str) -> bool {
    warnings.iter().any(|warning| warning.contains(words))
}

/// Level ground with a ridge, or a valley, of this `height` from 200 m to 400 m.
fn crossing(height: f64) -> Model {
    Model::new([61, 21], |x, _| 500.0 + height * (1.0 - (x - 300.0).abs() / 100.0).max(0.0))
}

#[test]
fn a_tunnel_is_not_seen_and_holds_no_guard() {
    let lines = [
        ("", along(0.0, 200.0)),
        (r#""tunnel":"yes""#, along(200.0, 400.0)),
        ("", along(400.0, 600.0)),
    ];
    let (file, mut reading) = (features(&lines), crossing(80.0).reading());
    let solution = Route::parse(&file, &reading).unwrap().solve(&masts(5.0, 0.0)).unwrap();
    assert!(
        solution.count == 2 && says(solution.warnings(), "200 m in 1 of the lines are tunnels")
    );
    let draped = Route::parse(&file, reading.drape_all(true)).unwrap();
    assert_eq!(draped.solve(&masts(5.0, 0.0)).unwrap().count, 1);
}

#[test]
fn a_bridge_in_several_lines_is_one_straight_deck() {
    let bridge = r#""bridge":"viaduct""#;
    let lines = [
        ("", along(0.0, 200.0)),
        (bridge, along(200.0, 270.0)),
        (bridge, along(310.0, 270.0)),
        (bridge, along(310.0, 400.0)),
        ("", along(400.0, 600.0)),
    ];
    let route = Route::parse(&features(&lines), &crossing(-80.0).reading()).unwrap();
    let mut heights = route.lines().iter().flat_map(|line| line.elevations());
    assert!(heights.all(|height| (height - 500.0).abs() < 1e-4));
    assert_eq!(route.solve(&masts(1.0, 0.0)).unwrap().count, 1);
    // Only a guard on the deck could reach its middle.
    let short = route.solve(masts(1.0, 0.0).max_range(90.0).unwrap()).unwrap();
    assert_eq!(short.status, Status::Infeasible);
    // The deck blocks nothing, and a guard under it stands on the ground.
    let mut options = masts(100.0, 0.0);
    options.targets(vec![site([300.0, -101.0])]);
    let checked = route.verify(&[site([250.0, -100.0])], &options).unwrap();
    assert!(checked.complete && checked.guards[0].point.elevation == 460.0);
    // A target and an existing observer on its line are on the deck.
    let mut options = masts(1.0, 0.0);
    options.targets(vec![site([300.0, -100.0])]).existing(vec![site([250.0, -100.0])]);
    let checked = route.verify(&[site([0.0, -100.0])], &options).unwrap();
    assert!(checked.guards.iter().all(|guard| guard.alone.is_empty()) && checked.complete);
    assert!((checked.guards[1].point.elevation - 500.0).abs() < 1e-4);
}

#[test]
fn ground_that_lines_share_counts_once() {
    let model = Model::new([61, 21], |_, _| 0.0);
    let slanted = |from: f64, to: f64| [from, to].map(|t| [0.6 * t, -0.8 * t / 4.0]).to_vec();
    let length = 0.6f64.hypot(0.2);
    let route = model.route(&[slanted(0.0, 500.0), slanted(433.3, 0.0), slanted(250.7, 900.0)]);
    let mut options = masts(5.0, 0.0);
    options.max_range(300.0 * length).unwrap();
    let checked = route.verify(&[site([0.0, 0.0])], &options).unwrap();
    assert!((checked.share - 1.0 / 3.0).abs() < 1e-4, "{}", checked.share);
    assert!((checked.guards[0].length_seen - 300.0 * length).abs() < 0.01);
    let best = route.solve(options.budget(1).unwrap()).unwrap();
    assert!((best.share - 2.0 / 3.0).abs() < 1e-4, "{}", best.share);

    let doubled = model.route(&[along(0.0, 100.0), along(100.0, 0.0), along(200.0, 300.0)]);
    let mut options = masts(5.0, 0.0);
    options.max_range(60.0).unwrap().cover(Cover::Vertices);
    assert_eq!(doubled.verify(&[site([50.0, -100.0])], &options).unwrap().share, 0.5);
}

#[test]
fn a_surface_model_is_clutter_above_the_ground() {
    let ground = crossing(20.0);
    let trees = Model::new([61, 21], |x, _| if x % 200.0 == 100.0 { 15.0 } else { 0.0 });
    let tops = ground.heights.iter().zip(&trees.heights).map(|(z, trees)| z + trees).collect();
    let surface = Model { heights: tops, ..ground.clone() }.dem();
    let route = ground.route(&[along(0.0, 600.0)]);
    let plan = |route: tguard::Result<Route>| route.unwrap().solve(&masts(10.0, 1.0)).unwrap();
    let expected = plan(route.with_clutter_model(&trees.dem()));
    let found = plan(route.with_surface_model(&surface));
    assert!(found.count == expected.count && found.count > plan(Ok(route.clone())).count);
    assert!(!says(expected.warnings(), "--surface") && !says(found.warnings(), "--clutter"));
    assert!(says(route.with_clutter_model(&surface).unwrap().warnings(), "--surface"));
    assert!(says(route.with_surface_model(&trees.dem()).unwrap().warnings(), "--clutter"));
    let profile = route.lines()[0].with_surface_model(&surface).unwrap();
    assert_eq!(profile.clutter().unwrap(), &trees.heights[..61]);
}

#[test]
fn what_a_surface_model_cannot_tell_is_warned_of() {
    let grid = |values: Vec<f64>, cell: f64| {
        let columns = (610.0 / cell) as usize;
        let rows = values.len() / columns;
        Dem::from_grid(values, columns, rows, [-5.0, cell, 0.0, 5.0, 0.0, -cell], None, None)
            .unwrap()
    };
    let feet = grid(vec![1000.0; 61 * 21], 10.0).with_heights(1.0, 0.0, Some("ft")).unwrap();
    let route =
        Route::from_lines(&[along(0.0, 600.0), vec![[0.0; 2], [0.0, -50.0]]], plane().dem(feet));
    let route = route.unwrap();
    let warnings = |surface: Dem| {
        let checked =
            route.with_surface_model(&surface).unwrap().verify(&[site([0.0; 2])], &masts(4.0, 0.0));
        // The surface is 10 ft above the ground, since it has the ground's unit.
        assert!(checked.as_ref().unwrap().complete);
        checked.unwrap().warnings().to_vec()
    };
    let mut tops = vec![1010.0; 61 * 21];
    assert!(!says(&warnings(grid(tops.clone(), 10.0)), "surface model: it"));
    assert!(says(&warnings(grid(tops.repeat(4), 5.0)), "finer than the ground's"));
    tops[5 * 61 + 10] = f64::NAN;
    assert!(says(&warnings(grid(tops, 10.0)), "no height under some sight lines"));
}

#[test]
fn unknown_ground_is_warned_of_only_between_the_lines() {
    let banks = [vec![[50.0, -20.0], [50.0, -180.0]], vec![[450.0, -20.0], [450.0, -180.0]]];
    let warns = |dem: Dem| {
        let route = Route::from_lines(&banks, plane().dem(dem)).unwrap();
        says(route.solve(&masts(5.0, 0.0)).unwrap().warnings(), "under sight lines")
    };
    let void_at = |at: f64| Model::new([61, 21], |x, _| if x == at { f64::NAN } else { 0.0 }).dem();
    assert!(warns(void_at(300.0)) && !warns(void_at(470.0)));
    let tile = |west: f64| {
        Dem::from_grid(vec![0.0; 400], 20, 20, [west, 10.0, 0.0, 5.0, 0.0, -10.0], None, None)
            .unwrap()
    };
    assert!(warns(Dem::merge(&[tile(-5.0), tile(295.0)]).unwrap()));
}

#[test]
fn a_grid_that_bends_sight_lines_is_warned_of() {
    let warnings = |latitude: f64, range: f64| {
        let transform = [20.0, 0.001, 0.0, latitude + 0.001, 0.0, -0.0003];
        let dem = Dem::from_grid(vec![0.0; 8000], 800, 10, transform, Some("EPSG:4326"), None);
        let line = vec![[20.01, latitude], [20.79, latitude]];
        let route = Route::from_lines(&[line], ReadOptions::new().dem(dem.unwrap())).unwrap();
        let checked = route.verify(&[], masts(5.0, 0.0).max_range(range).unwrap());
        checked.unwrap().warnings().to_vec()
    };
    assert!(says(&warnings(69.0, 1e6), "gdalwarp -t_srs EPSG:32634"));
    assert!(!says(&warnings(69.0, 5e3), "gdalwarp") && !says(&warnings(0.0, 1e6), "gdalwarp"));
}
