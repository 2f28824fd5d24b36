//! Observers with a range, a sector and a target height of their own, against brute force.

use crate::cases::seeds;
use crate::naive_model::{Model, masts, site};
use fastrand::Rng;
use tguard::{Dem, Format, Profile, ReadOptions, Report, Route, Site, Status};

struct Camera {
    xy: [f64; 2],
    range: f64,
    sector: [f64; 2],
    target_height: f64,
}

const COMMON_RANGE: f64 = 350.0;

impl Camera {
    /// A camera at `xy`, and its site. Each part of its sight may be the common one.
    fn random(rng: &mut Rng, xy: [f64; 2]) -> (Self, Site) {
        let mut camera = Self { xy, range: COMMON_RANGE, sector: [0.0, 360.0], target_height: 1.0 };
        let mut site = site(xy);
        if rng.bool() {
            camera.range = 100.0 + 700.0 * rng.f64();
            site = site.with_range(camera.range).unwrap();
        }
        if rng.bool() {
            let from = 360.0 * rng.f64();
            camera.sector = [from, from + 20.0 + 300.0 * rng.f64()];
            site = site.with_sector(from, camera.sector[1]).unwrap();
        }
        if rng.bool() {
            camera.target_height = 20.0 * rng.f64() * rng.f64();
            site = site.with_target_height(camera.target_height).unwrap();
        }
        (camera, site)
    }

    fn sees(&self, model: &Model, target: [f64; 2]) -> bool {
        let (east, north) = (target[0] - self.xy[0], target[1] - self.xy[1]);
        let turn = (east.atan2(north).to_degrees() - self.sector[0]).rem_euclid(360.0);
        east.hypot(north) <= self.range
            && turn <= self.sector[1] - self.sector[0]
            && model.sees(model.above(self.xy, 6.0), model.above(target, self.target_height), 5e-4)
    }
}

#[test]
fn the_fewest_cameras_match_brute_force_on_routes_and_profiles() {
    let mut guards = 0;
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let model = Model::hills(rng, [70, 40]);
        let is_profile = seed % 2 == 1;
        let place = |rng: &mut Rng| match is_profile {
            true => [(6900.0 * rng.f64()).round() / 10.0, -200.0],
            false => model.anywhere(rng),
        };
        let (cameras, offers): (Vec<_>, Vec<_>) = (0..9)
            .map(|_| {
                let xy = place(rng);
                Camera::random(rng, xy)
            })
            .unzip();
        let targets: Vec<_> = (0..25).map(|_| place(rng)).collect();
        let mut options = masts(6.0, 1.0);
        options.max_range(COMMON_RANGE).unwrap().sites(offers);
        options.targets(targets.iter().copied().map(site).collect());
        let solution = if is_profile {
            let line = Profile::from_line(&[0.0, 690.0], &[-200.0; 2], None, &model.reading());
            tguard::solve(&line.unwrap(), &options).unwrap()
        } else {
            model.route(&[vec![[0.0, -200.0], [690.0, -200.0]]]).solve(&options).unwrap()
        };
        let row = |&target: &[f64; 2]| -> u32 {
            (0..9).filter(|&i| cameras[i].sees(&model, target)).map(|i| 1 << i).sum()
        };
        let rows: Vec<u32> = targets.iter().map(row).filter(|&row| row != 0).collect();
        let covers = (0..512u32).filter(|set| rows.iter().all(|row| row & set != 0));
        assert_eq!(solution.unseen_targets.len(), 25 - rows.len(), "{seed}");
        assert_eq!(solution.count as u32, covers.map(u32::count_ones).min().unwrap(), "{seed}");
        assert_eq!(solution.lower_bound, solution.count, "{seed}");
        guards += solution.count;
    }
    assert!(guards > 80);
}

#[test]
fn a_camera_sees_the_stretches_that_plain_rays_find() {
    for seed in seeds(30) {
        let rng = &mut Rng::with_seed(seed);
        let model = Model::hills(rng, [70, 40]);
        let route = model.route(&[vec![[0.0, -200.0], [690.0, -200.0]]]);
        let xy = model.anywhere(rng);
        let (camera, site) = Camera::random(rng, xy);
        let options = masts(6.0, 1.0).max_range(COMMON_RANGE).unwrap().clone();
        let view = route.visibility(std::slice::from_ref(&site), &options).unwrap().remove(0);
        for x in (0..300).map(|_| 690.0 * rng.f64()) {
            let within = |slack: f64| view.iter().any(|s| s.from - slack <= x && x <= s.to + slack);
            if within(0.1) == within(-0.1) {
                assert_eq!(camera.sees(&model, [x, -200.0]), within(0.0), "{seed} at {x}");
            }
        }
        let solution = route.solve(options.clone().sites(vec![site])).unwrap();
        let seen: f64 = view.iter().map(|stretch| stretch.to - stretch.from).sum();
        assert!((solution.share - seen / 690.0).abs() < 1e-3, "{seed}");
    }
}

/// Far from its central meridian, the grid's north is 2° from the true one.
#[test]
fn sectors_are_from_true_north_and_survive_every_format() {
    let transform = [720_000.0, 10.0, 0.0, 5_000_000.0, 0.0, -10.0];
    let dem = Dem::from_grid(vec![0.0; 40 * 120], 40, 120, transform, Some("EPSG:32632"), None);
    let line = vec![[720_005.0, 4_999_995.0], [720_395.0, 4_999_995.0]];
    let route = Route::from_lines(&[line], ReadOptions::new().dem(dem.unwrap())).unwrap();
    let camera = site([720_205.0, 4_998_995.0]).with_sector(0.0, 90.0).unwrap();
    let camera = camera.with_range(2000.0).unwrap().with_target_height(3.0).unwrap();
    let mut options = masts(6.0, 0.0);
    let solution = route.solve(options.max_range(5.0).unwrap().sites(vec![camera])).unwrap();
    assert_eq!(solution.status, Status::Infeasible);
    assert!((solution.unseen[0][1] - 165.4).abs() < 0.5, "{:?}", solution.unseen);
    for format in
        [Format::Text, Format::Json, Format::GeoJson, Format::Csv, Format::Kml, Format::Gpx]
    {
        let stored = Report::from(solution.clone()).render(format).unwrap();
        assert!(stored.contains("number"), "{format}");
        let guards = Site::parse_all(stored.as_bytes(), &ReadOptions::new()).unwrap();
        let checked = route.verify(&guards, &options).unwrap();
        assert!((checked.share - solution.share).abs() < 1e-6, "{format}");
        assert_eq!(checked.guards[0].point.target_height, Some(3.0), "{format}");
    }
}
