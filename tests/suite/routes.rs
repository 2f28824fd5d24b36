//! Routes: optima against brute force, a straight line against the profile, and the formats.

use crate::cases::{seeds, sites};
use fastrand::Rng;
use tguard::{
    Area, Dem, ErrorKind, Format, Guards, Options, Point, ReadOptions, Report, Route, Site,
    Solution, Solver, Status,
};

const SIDE: usize = 12;
const CRS: Option<&str> = Some("EPSG:32632");

/// A place given in cells.
fn place(column: f64, row: f64) -> [f64; 2] {
    [500_000.0 + 30.0 * (column + 0.5), 5_000_000.0 - 30.0 * (row + 0.5)]
}

fn heights(rng: &mut Rng) -> Vec<f64> {
    (0..SIDE * SIDE).map(|_| 100.0 + 25.0 * rng.f64()).collect()
}

fn reading(heights: Vec<f64>, columns: usize) -> ReadOptions {
    let rows = heights.len() / columns;
    let transform = [500_000.0, 30.0, 0.0, 5_000_000.0, 0.0, -30.0];
    let mut reading = ReadOptions::new();
    reading.dem(Dem::from_grid(heights, columns, rows, transform, CRS, None).unwrap());
    reading
}

fn anywhere(rng: &mut Rng) -> [f64; 2] {
    place(11.0 * rng.f64(), 11.0 * rng.f64())
}

/// Lines that may cross, close, retrace themselves and meet a void.
fn random_route(rng: &mut Rng) -> Route {
    let mut heights = heights(rng);
    if rng.u8(..4) == 0 {
        heights[rng.usize(..SIDE * SIDE)] = f64::NAN;
    }
    let line = |rng: &mut Rng| {
        let mut points: Vec<_> = (0..rng.usize(3..5)).map(|_| anywhere(rng)).collect();
        let again = points[rng.usize(..2)];
        points.extend(rng.bool().then_some(again));
        points
    };
    let lines: Vec<_> = (0..rng.usize(1..3)).map(|_| line(rng)).collect();
    Route::from_lines(&lines, &reading(heights, SIDE)).unwrap()
}

fn site([x, y]: [f64; 2]) -> Site {
    Site::at_point(x, y, CRS).unwrap()
}

fn masts(height: f64) -> Options {
    let mut options = Options::new();
    options.observer_height(height).unwrap().target_height(2.0).unwrap();
    options
}

#[test]
fn optima_and_alternatives_match_brute_force() {
    let mut feasible = 0;
    for seed in seeds(80) {
        let rng = &mut Rng::with_seed(seed);
        let (route, mut options) = (random_route(rng), masts(40.0 + 100.0 * rng.f64()));
        let costs: Vec<u32> = (0..7).map(|_| rng.u32(1..4)).collect();
        let offer = |(id, &cost): (usize, &u32)| {
            site(anywhere(rng)).with_id(id.to_string()).with_cost(cost.into()).unwrap()
        };
        let offers: Vec<Site> = costs.iter().enumerate().map(offer).collect();
        options.redundancy(rng.u32(1..3)).unwrap().curvature(rng.bool());
        rng.bool().then(|| options.max_range(300.0).unwrap());
        rng.bool().then(|| options.existing(vec![site(anywhere(rng))]));
        let solution = match route.solve(options.clone().sites(offers.clone())) {
            Err(error) if error.kind() == ErrorKind::Input => continue,
            solution => solution.unwrap(),
        };
        if solution.warnings().iter().any(|warning| warning.contains("sites are outside")) {
            continue;
        }
        let members = |set: usize| (0..7).filter(move |index| set >> index & 1 == 1);
        let covers = |set: usize| {
            let guards: Vec<_> = members(set).map(|index| offers[index].clone()).collect();
            route.verify(&guards, &options).unwrap().complete
        };
        let cost = |set: usize| f64::from(members(set).map(|index| costs[index]).sum::<u32>());
        assert_eq!(
            solution.status,
            if covers(127) { Status::Optimal } else { Status::Infeasible },
            "{seed}"
        );
        if solution.status == Status::Optimal {
            let index = |guard: &Point| guard.id.as_ref().unwrap().parse::<usize>().unwrap();
            let chosen: usize = solution.guards.iter().map(|guard| 1 << index(guard)).sum();
            assert!(
                covers(chosen) && (0..128).all(|set| cost(set) >= cost(chosen) || !covers(set)),
                "{seed}"
            );
            for guard in &solution.guards {
                let swapped = members(!chosen).map(|other| chosen ^ 1 << index(guard) | 1 << other);
                let equals = swapped.filter(|&set| cost(set) <= cost(chosen) && covers(set));
                assert_eq!(guard.alternatives, Some(equals.count()), "{seed}");
            }
            feasible += 1;
        }
    }
    assert!(feasible > 20, "{feasible}");
}

/// The plan for a road along row 6 of a plain, with a high wall along row 8. Its corridor holds rows
/// 2 to 10, and exactly the places on rows 2 to 8 see all of the road.
fn plan_beside_a_wall(columns: usize) -> Solution {
    let height = |cell: usize| if cell / columns == 8 { 100.0 } else { 0.0 };
    let heights = (0..13 * columns).map(height).collect();
    let road = vec![place(0.0, 6.0), place(columns as f64 - 1.0, 6.0)];
    let route = Route::from_lines(&[road], &reading(heights, columns)).unwrap();
    route.solve(masts(10.0).corridor(130.0).unwrap()).unwrap()
}

#[test]
fn a_large_job_lists_some_true_alternatives_and_says_at_least() {
    let small = plan_beside_a_wall(40);
    assert_eq!(small.count, 1);
    assert_eq!(small.guards[0].alternatives, Some(7 * 40 - 1));
    assert!(!small.guards[0].more_alternatives);

    let large = plan_beside_a_wall(2000);
    let listed = &large.alternative_places[0];
    assert_eq!(large.count, 1);
    assert_eq!(large.guards[0].alternatives, Some(listed.len()));
    assert!(large.guards[0].more_alternatives);
    assert!((20..7 * 2000 - 1).contains(&listed.len()), "{}", listed.len());
    let behind_the_wall = place(0.0, 8.5)[1];
    assert!(listed.iter().all(|&[_, y]| y > behind_the_wall), "{listed:?}");
}

#[test]
fn a_straight_line_needs_as_many_as_its_profile() {
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let (reading, mut options) = (reading(heights(rng), SIDE), masts(12.0 * rng.f64()));
        let route = Route::from_lines(&[vec![anywhere(rng), anywhere(rng)]], &reading).unwrap();
        let on_route = route.solve(&options).unwrap();
        let on_profile =
            tguard::solve(&route.lines()[0], options.guards(Guards::Vertices)).unwrap();
        assert_eq!(
            (on_route.status, on_route.count),
            (on_profile.status, on_profile.count),
            "{seed}"
        );
    }
}

#[test]
fn every_option_gives_a_plan_that_verify_agrees_with() {
    let [[west, north], [east, south]] = [place(3.2, 3.2), place(6.4, 7.1)];
    let square = format!(
        r#"{{"type":"Polygon","crs":{{"type":"name","properties":{{"name":"EPSG:32632"}}}},"coordinates":[[[{west},{north}],[{east},{north}],[{east},{south}],[{west},{south}],[{west},{north}]]]}}"#
    );
    let square = Area::parse(square.as_bytes(), &ReadOptions::new()).unwrap();
    for seed in seeds(90) {
        let rng = &mut Rng::with_seed(seed);
        let (mut route, mut options) = (random_route(rng), masts(10.0));
        options.corridor(40.0).unwrap();
        match seed % 9 {
            0 => _ = options.forbid_area(square.clone()),
            1 => _ = options.ignore_area(square.clone()),
            2 => _ = options.forbid(50.0, 150.0).unwrap().ignore(100.0, 120.0).unwrap(),
            3 => _ = options.targets((0..9).map(|_| site(anywhere(rng))).collect()),
            4 => _ = options.budget(2).unwrap(),
            5 => _ = options.solver(Solver::Greedy),
            6 => _ = options.time_limit(0.0).unwrap(),
            7 => _ = options.redundancy(2).unwrap().witnesses(true),
            _ => {
                let trees = (0..SIDE * SIDE).map(|_| f64::from(rng.u8(..12))).collect();
                let transform = [500_000.0, 30.0, 0.0, 5_000_000.0, 0.0, -30.0];
                route = route
                    .with_clutter_model(
                        &Dem::from_grid(trees, SIDE, SIDE, transform, CRS, None).unwrap(),
                    )
                    .unwrap();
            }
        }
        let solution = match route.solve(&options) {
            Err(error) if error.kind() != ErrorKind::Internal && [2, 3].contains(&(seed % 9)) => {
                continue;
            }
            solution => solution.unwrap_or_else(|error| panic!("{seed}: {error}")),
        };
        let checked = route.verify(&sites(&solution.guards), &options).unwrap();
        assert!(checked.violations.is_empty() && solution.lower_bound <= solution.count, "{seed}");
        assert_eq!(checked.complete, solution.unseen.is_empty(), "{seed}");
        assert!((checked.share - solution.share).abs() < 1e-6, "{seed}");
    }
}

#[test]
fn every_format_reads_back() {
    let (route, mut options) = (random_route(&mut Rng::with_seed(1)), masts(10.0));
    let solution = route.solve(options.corridor(60.0).unwrap().witnesses(true)).unwrap();
    let (count, report) = (solution.count, Report::from(solution));
    for format in
        [Format::Text, Format::Json, Format::GeoJson, Format::Csv, Format::Kml, Format::Gpx]
    {
        let guards =
            Site::parse_all(report.render(format).unwrap().as_bytes(), &ReadOptions::new())
                .unwrap();
        assert!(
            guards.len() == count && route.verify(&guards, &options).unwrap().complete,
            "{format}"
        );
    }
    let json = report.render(Format::Json).unwrap();
    assert_eq!(Report::from_route_json(&route, &json).unwrap().render(Format::Json).unwrap(), json);
}

#[test]
fn a_route_across_180_degrees_on_two_tiles_is_as_any_other() {
    let count = |middle: f64| {
        let rng = &mut Rng::with_seed(3);
        let wrapped = |longitude: f64| (longitude + 180.0).rem_euclid(360.0) - 180.0;
        let tiles = [middle - 0.012, middle].map(|west| {
            let transform = [wrapped(west), 0.001, 0.0, 10.0, 0.0, -0.001];
            Dem::from_grid(heights(rng), SIDE, SIDE, transform, Some("EPSG:4326"), None).unwrap()
        });
        let line = [(-0.009, 9.998), (0.0031, 9.9905), (0.009, 9.997)]
            .map(|(x, y)| [wrapped(middle + x), y]);
        let route = Route::from_lines(
            &[line.to_vec()],
            ReadOptions::new().dem(Dem::merge(&tiles).unwrap()),
        );
        let solution = route.unwrap().solve(masts(3.0).corridor(150.0).unwrap()).unwrap();
        (solution.status, solution.count)
    };
    assert_eq!(count(180.0), (Status::Optimal, count(20.0).1));
}

#[test]
fn what_has_no_meaning_is_refused_by_name() {
    let route = random_route(&mut Rng::with_seed(1));
    for (options, words) in [
        (Options::new().solver(Solver::Ptas).clone(), "ptas"),
        (Options::new().guards(Guards::Anywhere).clone(), "anywhere"),
        (Options::new().max_offset(5.0).unwrap().clone(), "max offset"),
        (
            Options::new().sites(vec![site(place(1.0, 1.0))]).corridor(9.0).unwrap().clone(),
            "corridor and sites",
        ),
    ] {
        assert!(route.solve(&options).unwrap_err().to_string().contains(words), "{words}");
    }
}
