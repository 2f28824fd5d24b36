//! Regions: cells, views, optima and bounds against brute force, and the formats.

use crate::cases::seeds;
use fastrand::Rng;
use tguard::{
    Area, Dem, ErrorKind, Format, Guards, Options, Point, ReadOptions, Region, Report, Site,
    Solution, Solver, Status, Unit, Viewshed,
};

/// Three blocks across and two down, of cells on a plane.
const SIZE: [usize; 2] = [70, 40];
const CELL: f64 = 30.0;
const TRANSFORM: [f64; 6] = [1000.0, CELL, 0.0, 9000.0, 0.0, -CELL];
const TARGET: f64 = 2.0;

type Rings = Vec<Vec<[f64; 2]>>;

fn place([column, row]: [f64; 2]) -> [f64; 2] {
    [TRANSFORM[0] + CELL * (column + 0.5), TRANSFORM[3] - CELL * (row + 0.5)]
}

fn cell_of(point: &Point) -> [f64; 2] {
    [(point.x.unwrap() - TRANSFORM[0]) / CELL - 0.5, (TRANSFORM[3] - point.y.unwrap()) / CELL - 0.5]
}

fn site(cell: [f64; 2]) -> Site {
    let [x, y] = place(cell);
    Site::at_point(x, y, None).unwrap()
}

fn grid(values: &[f64], crs: Option<&str>) -> Dem {
    Dem::from_grid(values.to_vec(), SIZE[0], SIZE[1], TRANSFORM, crs, None).unwrap()
}

fn centre(index: usize) -> [f64; 2] {
    [(index % SIZE[0]) as f64, (index / SIZE[0]) as f64]
}

fn rectangle([left, top]: [f64; 2], [right, bottom]: [f64; 2]) -> Vec<[f64; 2]> {
    vec![[left, top], [right, top], [right, bottom], [left, bottom], [left, top]]
}

fn on_map(rings: &Rings) -> Rings {
    rings.iter().map(|ring| ring.iter().copied().map(place).collect()).collect()
}

fn area(ring: Vec<[f64; 2]>) -> Area {
    let polygon = format!(r#"{{"type":"Polygon","coordinates":{:?}}}"#, on_map(&vec![ring]));
    Area::parse(polygon.as_bytes(), &ReadOptions::new()).unwrap()
}

/// Hills with voids, a polygon with a hole, and a plain test of sight that shares no code.
struct Case {
    heights: Vec<f64>,
    weights: Option<Vec<f64>>,
    rings: Rings,
    mast: f64,
    range: f64,
    is_curved: bool,
}

impl Case {
    /// The polygon lies where four blocks meet, and is at most `radius` cells from there.
    fn new(rng: &mut Rng, radius: f64) -> Self {
        let (phase, voids) = (9.0 * rng.f64(), *rng.choice(&[0.0, 0.01]).unwrap());
        let all = 0..SIZE[0] * SIZE[1];
        let height = |index: usize| {
            let [x, y] = centre(index);
            let hill = 25.0 * (x / 4.0 + phase).sin() * (y / 3.0 + x / 9.0).cos();
            if rng.f64() < voids { f64::NAN } else { 100.0 + hill + 9.0 * rng.f64() }
        };
        let heights = all.clone().map(height).collect();
        let mut ring = |radius: f64| {
            let corner = |i: i32| {
                let (sin, cos) = f64::from(i).sin_cos();
                let reach = radius * (0.6 + 0.4 * rng.f64());
                [32.0 + reach * cos, 31.0 + reach * sin]
            };
            let mut ring: Vec<_> = (0..6).map(corner).collect();
            ring.push(ring[0]);
            ring
        };
        Self {
            heights,
            rings: vec![ring(radius), ring(radius / 3.0)],
            weights: rng.bool().then(|| all.map(|_| f64::from(rng.u32(0..9))).collect()),
            mast: 5.0 + 40.0 * rng.f64(),
            range: if rng.bool() { 1e6 } else { CELL * radius * (0.7 + rng.f64()) },
            is_curved: rng.bool(),
        }
    }

    fn region(&self) -> Region {
        let mut reading = ReadOptions::new();
        reading.dem(grid(&self.heights, None)).distance_unit(Unit::Metre);
        Region::from_polygons(&[on_map(&self.rings)], &reading).unwrap()
    }

    fn options(&self) -> Options {
        let mut options = Options::new();
        options.observer_height(self.mast).unwrap().target_height(TARGET).unwrap();
        options.max_range(self.range).unwrap().curvature(self.is_curved);
        if let Some(weights) = &self.weights {
            options.weights(grid(weights, None));
        }
        options
    }

    /// The known cells inside the polygon.
    fn cells(&self) -> Vec<usize> {
        let is_inside = |[x, y]: [f64; 2]| {
            let passes = |side: &&[[f64; 2]]| {
                let [[x0, y0], [x1, y1]] = [side[0], side[1]];
                (y0 > y) != (y1 > y) && x < x0 + (y - y0) * (x1 - x0) / (y1 - y0)
            };
            self.rings.iter().flat_map(|ring| ring.windows(2)).filter(passes).count() % 2 == 1
        };
        (0..self.heights.len())
            .filter(|&i| is_inside(centre(i)) && !self.heights[i].is_nan())
            .collect()
    }

    /// Bilinear; NaN where a void has a share.
    fn ground(&self, [x, y]: [f64; 2]) -> f64 {
        let mut height = 0.0;
        for [i, j] in [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]] {
            let [column, row] = [x.floor() + i, y.floor() + j];
            let share = (1.0 - (x - column).abs()) * (1.0 - (y - row).abs());
            if share > 1e-9 {
                height += share * self.heights[row as usize * SIZE[0] + column as usize];
            }
        }
        height
    }

    fn sees(&self, foot: [f64; 2], cell: usize) -> bool {
        let end = centre(cell);
        let (eye, top) = (self.ground(foot) + self.mast, self.heights[cell] + TARGET);
        let metres = CELL * (end[0] - foot[0]).hypot(end[1] - foot[1]);
        let bulge =
            if self.is_curved { metres * metres * 6.0 / 7.0 / 2.0 / 6_371_000.0 } else { 0.0 };
        let is_clear = |t: f64| {
            let at = [0, 1].map(|axis| foot[axis] + t * (end[axis] - foot[axis]));
            self.ground(at) + bulge * t * (1.0 - t) <= eye + t * (top - eye) + 7e-4
        };
        let crossings = |axis: usize| {
            let [from, to] = [foot[axis], end[axis]];
            let lines = from.min(to).ceil() as i32..=from.max(to).floor() as i32;
            lines.map(move |line| (f64::from(line) - from) / (to - from))
        };
        let mut inner = (0..2).flat_map(crossings).filter(|&t| t > 1e-9 && t < 1.0 - 1e-9);
        metres <= self.range + 7e-4 && inner.all(is_clear)
    }

    /// For each of `feet`, whether it sees each of `cells`.
    fn views(&self, feet: &[[f64; 2]], cells: &[usize]) -> Vec<Vec<bool>> {
        feet.iter().map(|&foot| cells.iter().map(|&cell| self.sees(foot, cell)).collect()).collect()
    }

    /// The weight of the `cells` that are in at least `need` of `views`.
    fn seen(&self, cells: &[usize], views: &[&Vec<bool>], need: usize) -> f64 {
        let is_seen = |&i: &usize| views.iter().filter(|view| view[i]).count() >= need;
        let weight = |i: usize| self.weights.as_ref().map_or(1.0, |weights| weights[cells[i]]);
        (0..cells.len()).filter(is_seen).map(weight).sum()
    }

    fn seen_by_plan(&self, cells: &[usize], plan: &Solution, need: usize) -> f64 {
        let views = self.views(&Vec::from_iter(plan.guards.iter().map(cell_of)), cells);
        self.seen(cells, &Vec::from_iter(&views), need)
    }

    /// Places on known ground, on centres and off them.
    fn feet(&self, rng: &mut Rng, count: usize) -> Vec<[f64; 2]> {
        let anywhere = || {
            let foot = [12.0 + 40.0 * rng.f64(), 15.0 + 23.0 * rng.f64()];
            if rng.bool() { foot.map(f64::round) } else { foot }
        };
        let mut feet = Vec::new();
        for foot in std::iter::repeat_with(anywhere).filter(|&foot| !self.ground(foot).is_nan()) {
            if !feet.contains(&foot) {
                feet.push(foot);
            }
            if feet.len() == count {
                break;
            }
        }
        feet
    }
}

/// The count of `viewshed` at a cell of the model.
fn count_at(viewshed: &Viewshed, cell: usize) -> u16 {
    let ([x, y], transform) = (place(centre(cell)), viewshed.geotransform());
    let [column, row] = [(x - transform[0]) / transform[1], (y - transform[3]) / transform[5]];
    viewshed.counts()[row as usize * viewshed.width() + column as usize]
}

#[test]
fn viewsheds_count_the_rays_that_are_clear() {
    for seed in seeds(12) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(rng, 36.0);
        let (cells, feet) = (case.cells(), case.feet(rng, 3));
        let (region, views) = (case.region(), case.views(&feet, &cells));
        let sites: Vec<Site> = feet.into_iter().map(site).collect();
        let checked = region.verify(&sites, &case.options()).unwrap();
        let viewshed = region.viewshed(&sites, &case.options()).unwrap();
        assert_eq!(viewshed.counts(), checked.viewshed().unwrap().counts());
        for (index, &cell) in cells.iter().enumerate() {
            let count = views.iter().filter(|view| view[index]).count();
            assert_eq!(usize::from(count_at(&viewshed, cell)), count, "{seed}: cell {cell}");
        }
        let known = viewshed.counts().iter().filter(|&&count| count != Viewshed::NODATA);
        assert_eq!(known.count(), cells.len(), "{seed}");
        let share = case.seen(&cells, &Vec::from_iter(&views), 1) / case.seen(&cells, &[], 0);
        assert!((checked.share - share).abs() < 1e-12, "{seed}");
    }
}

#[test]
fn plans_on_sites_match_brute_force() {
    for seed in seeds(16) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::new(rng, 16.0);
        let (cells, feet, need) = (case.cells(), case.feet(rng, 7), rng.usize(1..3));
        let (region, views) = (case.region(), case.views(&feet, &cells));
        let mut best = vec![0.0f64; feet.len() + 1];
        for set in 0..1u32 << feet.len() {
            let chosen =
                Vec::from_iter((0..feet.len()).filter(|i| set >> i & 1 == 1).map(|i| &views[i]));
            best[chosen.len()] = best[chosen.len()].max(case.seen(&cells, &chosen, need));
        }
        let mut options = case.options();
        options.sites(feet.iter().copied().map(site).collect()).redundancy(need as u32).unwrap();

        let all = region.solve(&options).unwrap();
        assert_eq!(case.seen_by_plan(&cells, &all, need), best[feet.len()], "{seed}");

        let budget = region.solve(options.clone().budget(3).unwrap()).unwrap();
        assert_eq!(case.seen_by_plan(&cells, &budget, need), best[3], "{seed}");
        for point in &budget.curve {
            assert!(point.seen <= best[point.count] + 1e-6, "{seed}");
            assert!(point.seen_bound >= best[point.count] - 1e-6, "{seed}");
        }

        let wanted = 0.8 * best[feet.len()];
        if wanted > 0.0 {
            let share = wanted / case.seen(&cells, &[], 0);
            let plan = region.solve(options.min_share(share).unwrap()).unwrap();
            let fewest = best.iter().position(|&seen| seen >= wanted - 1e-9).unwrap();
            assert_eq!((plan.status, plan.count), (Status::Optimal, fewest), "{seed}");
            assert!(case.seen_by_plan(&cells, &plan, need) >= wanted - 1e-9, "{seed}");
        }
    }
}

#[test]
fn plans_on_all_cells_match_brute_force() {
    for seed in seeds(10) {
        let case = Case::new(&mut Rng::with_seed(seed), 6.5);
        let (region, cells) = (case.region(), case.cells());
        let views = case.views(&Vec::from_iter(cells.iter().copied().map(centre)), &cells);
        let pairs = views.iter().flat_map(|a| views.iter().map(move |b| [a, b]));
        let best = pairs.clone().map(|pair| case.seen(&cells, &pair, 1)).fold(0.0, f64::max);
        let budget = region.solve(case.options().budget(2).unwrap()).unwrap();
        assert_eq!(budget.status, Status::Optimal, "{seed}");
        assert_eq!(case.seen_by_plan(&cells, &budget, 1), best, "{seed}");

        let cover = region.solve(&case.options()).unwrap();
        let feet: Vec<_> = cover.guards.iter().map(cell_of).collect();
        assert!(cells.iter().all(|&cell| feet.iter().any(|&foot| case.sees(foot, cell))), "{seed}");
        let two_suffice = pairs.clone().any(|[a, b]| a.iter().zip(b).all(|(a, b)| a | b));
        assert_eq!((cover.status, cover.count <= 2), (Status::Optimal, two_suffice), "{seed}");
    }
}

fn plain(polygons: &[Rings], crs: Option<&str>) -> tguard::Result<Region> {
    let mut reading = ReadOptions::new();
    let heights: Vec<f64> = (0..SIZE[0] * SIZE[1]).map(|i| (i * i % 23) as f64).collect();
    reading.dem(grid(&heights, crs));
    if crs.is_none() {
        reading.distance_unit(Unit::Metre);
    }
    Region::from_polygons(&Vec::from_iter(polygons.iter().map(on_map)), &reading)
}

#[test]
fn a_centre_on_an_edge_is_inside_and_counts_once() {
    let count = |polygons: &[Rings]| plain(polygons, None).unwrap().cell_count();
    let square = rectangle([2.0, 2.0], [6.0, 6.0]);
    assert_eq!(count(&[vec![square.clone()]]), 25);
    assert_eq!(count(&[vec![square.clone(), rectangle([3.0, 3.0], [5.0, 5.0])]]), 24);
    assert_eq!(count(&[vec![square.clone()], vec![rectangle([4.0, 4.0], [8.0, 8.0])]]), 41);
    assert_eq!(count(&[vec![vec![[0.0, 0.0], [4.0, 4.0], [0.0, 4.0]]]]), 15);

    let beyond = plain(&[vec![rectangle([-1e5, -1e5], [1e5, 1e5])]], None).unwrap();
    assert_eq!(beyond.cell_count(), SIZE[0] * SIZE[1]);
    assert!(beyond.warnings()[0].contains("leaves the elevation model"));
    for (ring, words) in [
        (rectangle([2.2, 2.2], [2.8, 2.8]), "no cell centre"),
        (rectangle([200.0, 2.0], [210.0, 8.0]), "the region misses the elevation model"),
    ] {
        assert!(plain(&[vec![ring]], None).unwrap_err().to_string().contains(words));
    }
}

#[test]
fn a_polygon_in_degrees_may_cross_180_and_leave_the_model() {
    let transform = [179.97, 0.001, 0.0, -16.0, 0.0, -0.001];
    let dem = Dem::from_grid(vec![5.0; 3000], 60, 50, transform, Some("EPSG:4326"), None).unwrap();
    let mut reading = ReadOptions::new();
    reading.dem(dem);
    let halves = [
        rectangle([179.98, -16.01], [180.0, -16.04]),
        rectangle([-180.0, -16.01], [-179.98, -16.04]),
    ];
    for (rings, cells) in [
        (vec![rectangle([179.98, -16.01], [-179.98, -16.04])], 1200),
        (halves.into(), 1200),
        (vec![rectangle([170.0, -20.0], [-170.0, -10.0])], 3000),
    ] {
        let polygons: Vec<Rings> = rings.into_iter().map(|ring| vec![ring]).collect();
        let region = Region::from_polygons(&polygons, &reading).unwrap();
        assert_eq!(region.cell_count(), cells);
        let outline = region.outline(&[], &Options::new()).unwrap();
        assert!(outline.iter().all(|[x, _]| (x - 180.0).abs() < 0.031), "{outline:?}");
        let guard = Site::at_point(-179.99, -16.02, None).unwrap();
        assert!(region.verify(&[guard], &Options::new()).unwrap().complete);
    }
}

#[test]
fn zones_corridors_and_targets_apply() {
    let region = plain(&[vec![rectangle([30.0, 10.0], [36.0, 16.0])]], None).unwrap();
    let mut options = Options::new();
    options.observer_height(60.0).unwrap().target_height(9.0).unwrap();
    options.ignore_area(area(rectangle([31.0, 11.0], [35.0, 15.0])));
    options.forbid_area(area(rectangle([29.5, 9.5], [36.5, 16.5])));
    assert_eq!(region.solve(&options).unwrap().status, Status::Infeasible);

    let plan = region.solve(options.corridor(CELL).unwrap()).unwrap();
    assert_eq!(plan.status, Status::Optimal);
    assert!(plan.guards.iter().all(|guard| (guard.offset.unwrap() - CELL).abs() < 1e-6));
    assert!(Report::from(plan).render(Format::Text).unwrap().contains("region: 40 cells"));

    let far = [[2.0, 2.0], [33.0, 13.0], [68.0, 38.0]].map(site);
    let plan = region.solve(options.targets(far.into()).max_range(1000.0).unwrap()).unwrap();
    assert_eq!(Vec::from_iter(plan.unseen_targets.iter().map(cell_of)), [[68.0, 38.0]]);
}

#[test]
fn what_has_no_meaning_is_refused_by_name() {
    let region = plain(&[vec![rectangle([2.0, 2.0], [6.0, 6.0])]], None).unwrap();
    let negative = grid(&vec![-1.0; SIZE[0] * SIZE[1]], None);
    for (options, words) in [
        (Options::new().guards(Guards::Vertices).clone(), "--guards"),
        (Options::new().solver(Solver::Ptas).clone(), "ptas"),
        (Options::new().forbid(0.0, 9.0).unwrap().clone(), "--forbid"),
        (Options::new().max_offset(9.0).unwrap().clone(), "--max-offset"),
        (Options::new().weights(negative).clone(), "may not be negative"),
    ] {
        assert!(region.solve(&options).unwrap_err().to_string().contains(words), "{words}");
    }
    let error = region.verify(&[Site::at(5.0).unwrap()], &Options::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
}

#[test]
fn stored_results_open_again_and_verify() {
    let crs = Some("EPSG:3857");
    let region = plain(&[vec![rectangle([25.0, 25.0], [38.0, 36.0])]], crs).unwrap();
    let mut options = Options::new();
    options.observer_height(15.0).unwrap().budget(3).unwrap();
    let solution = region.solve(&options).unwrap();
    let (share, report) = (solution.share, Report::from(solution));
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.json", "a.geojson", "a.gpkg", "a.csv", "a.kml", "a.gpx", "a.txt"] {
        let path = folder.path().join(name);
        report.write(&path, Format::of_path(&path).unwrap()).unwrap();
        let guards = Site::read_all(&path, &ReadOptions::new()).unwrap();
        let checked = region.verify(&guards, &options).unwrap();
        assert_eq!((checked.share, checked.violations.len()), (share, 0), "{name}");
    }

    let json = report.render(Format::Json).unwrap();
    let again = Report::from_region_json(&region, &json).unwrap();
    for format in [Format::Json, Format::GeoJson, Format::Svg, Format::Text] {
        assert_eq!(again.render(format).unwrap(), report.render(format).unwrap());
    }
    let other = plain(&[vec![rectangle([2.0, 2.0], [6.0, 6.0])]], crs).unwrap();
    assert!(Report::from_region_json(&other, &json).is_err());

    // The viewshed is a model too, with the same cells.
    let path = folder.path().join("seen.tif");
    report.viewshed().unwrap().write(&path).unwrap();
    let whole = Region::from_model(ReadOptions::new().dem(Dem::open(&[path]).unwrap())).unwrap();
    assert_eq!((whole.cell_count(), whole.crs()), (region.cell_count(), crs));
}
