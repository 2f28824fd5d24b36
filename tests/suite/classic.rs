//! Visibility, the discretization and the three solvers, against the naive implementation.

use crate::cases::{Case, exact, seeds, sites, walk};
use crate::naive::{Q, fewest, near, q};
use fastrand::Rng;
use tguard::{
    Cover, Guards, Options, Profile, Site, Solver, Status, discretize, solve, verify, visibility,
};

#[test]
fn visibility_matches_the_definition() {
    for seed in seeds(1500) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::terrain(rng, if seed % 20 == 0 { 70 } else { 12 }, true);
        let case = if seed % 3 == 0 { case } else { case.with_sight(rng) };
        // Parameters of every size, so that each of the library's number types is used.
        let parts = Q::from_integer(
            num_bigint::BigInt::from(3).pow(rng.choice([0, 1, 2, 30, 60, 120]).unwrap()),
        );
        let share = (&parts * q(rng.i64(0..=16)) / q(16)).floor() / parts;
        let distance = if rng.bool() {
            q(case.x[0]) + q(case.length()) * share
        } else {
            q(*rng.choice(&case.x).unwrap())
        };
        let land = case.land();
        let expected = land.view(&land.eye(&land.place(&distance), &q(case.mast)), &q(case.target));
        let site = Site::at_exact(&distance.to_string()).unwrap();
        let found = visibility(&case.profile(), &[site], &case.options()).unwrap().remove(0);
        assert_eq!(found.len(), expected.len(), "{seed}: {case:?} from {distance}: {found:?}");
        for (found, expected) in found.iter().flatten().zip(expected.iter().flatten()) {
            assert!(
                (found - near(&land.distance(expected))).abs()
                    < 1e-13 * case.length() as f64 + 1e-12,
                "{seed}"
            );
        }
    }
}

#[test]
fn the_discretization_and_the_optimum_match_brute_force() {
    for seed in seeds(2000) {
        let case = Case::terrain(&mut Rng::with_seed(seed), 10, false);
        let (land, profile, mut options) = (case.land(), case.profile(), case.options());
        let places = if seed % 4 == 0 { land.vertices() } else { land.candidates() };
        options.guards(if seed % 4 == 0 { Guards::Vertices } else { Guards::Anywhere });
        let eyes: Vec<_> = places.iter().map(|place| land.eye(place, &q(0))).collect();
        let sets = land.minimal_sets(&eyes, &q(0));

        let finite = discretize(&profile, &options).unwrap();
        let distances: Vec<Q> = places.iter().map(|place| land.distance(place)).collect();
        assert_eq!(finite.candidates.iter().map(exact).collect::<Vec<_>>(), distances, "{seed}");
        let set = |witness| land.seers(&eyes, &land.target(&land.place(&exact(witness)), &q(0)));
        let mut found: Vec<u128> = finite.witnesses.iter().map(set).collect();
        found.sort_unstable();
        assert_eq!(found, sets, "{seed}");

        let solution = solve(&profile, &options).unwrap();
        let best = fewest(&sets).unwrap();
        assert_eq!(
            (solution.status, solution.count, solution.lower_bound),
            (Status::Optimal, best, best),
            "{seed}"
        );
        assert!(case.is_covered_by(&solution.guards), "{seed}");

        let corners: Vec<_> =
            land.vertices().iter().map(|v| land.seers(&eyes, &land.target(v, &q(0)))).collect();
        assert_eq!(
            Some(solve(&profile, options.cover(Cover::Vertices)).unwrap().count),
            fewest(&corners),
            "{seed}"
        );
    }
}

/// No finite set is known to hold an optimum here, so the test is that a fine one does no better.
#[test]
fn masts_anywhere_are_complete_and_never_beaten() {
    for seed in seeds(500) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::terrain(rng, 9, true).with_sight(rng);
        let (profile, mut options) = (case.profile(), case.options());
        let solution = solve(&profile, &options).unwrap();
        assert_eq!(solution.status, Status::Optimal, "{seed}: {case:?}");
        assert!(case.is_covered_by(&solution.guards), "{seed}");
        let fine = case
            .x
            .windows(2)
            .flat_map(|x| (0..=60).map(|i| q(x[0]) + q(x[1] - x[0]) * q(i) / q(60)));
        let fine =
            fine.map(|x| Site::at_exact(&x.to_string()).unwrap()).chain(sites(&solution.guards));
        assert_eq!(
            solve(&profile, options.sites(fine.collect())).unwrap().count,
            solution.count,
            "{seed}"
        );
    }
}

#[test]
fn approximations_keep_their_promises() {
    for seed in seeds(60) {
        let profile = walk(seed, 400, 1 + seed as i32 % 9);
        let mut options = Options::new();
        options.observer_height((seed % 3 * 4) as f64).unwrap();
        (seed % 5 == 0).then(|| options.max_range(75.0).unwrap());
        let best = solve(&profile, &options).unwrap();
        assert_eq!(best.status, Status::Optimal, "{seed}");

        let greedy = solve(&profile, options.solver(Solver::Greedy)).unwrap();
        let checked = verify(&profile, &sites(&greedy.guards), &options).unwrap();
        assert!(
            checked.complete && checked.guards.iter().all(|guard| !guard.alone.is_empty()),
            "{seed}"
        );
        assert!(greedy.lower_bound <= best.count && best.count <= greedy.count, "{seed}");

        for epsilon in [0.2, 0.01] {
            let ptas =
                solve(&profile, options.solver(Solver::Ptas).epsilon(epsilon).unwrap()).unwrap();
            assert!(ptas.count as f64 <= (1.0 + epsilon) * ptas.lower_bound as f64, "{seed}");
            assert!(
                ptas.lower_bound <= best.count
                    && ptas.swap_size >= Some(1)
                    && ptas.stopped.is_none(),
                "{seed}"
            );
            assert!(verify(&profile, &sites(&ptas.guards), &options).unwrap().complete, "{seed}");
        }
    }
}

fn mirrored(profile: &Profile) -> Profile {
    let distances = profile.distances().iter().map(|x| -x).collect();
    Profile::new(distances, profile.elevations().to_vec()).unwrap()
}

/// Large enough for the pool to be solved in pieces, and judged by the separate code of `verify`.
#[test]
fn large_answers_are_complete_and_the_same_for_any_number_of_threads() {
    for (seed, mast) in [(1, 0.0), (2, 3.0)] {
        let (profile, mut options) = (walk(seed, 40_000, 3), Options::new());
        let one = solve(&profile, options.observer_height(mast).unwrap().threads(1)).unwrap();
        assert_eq!(one.guards, solve(&profile, options.threads(5)).unwrap().guards);
        assert_eq!(one.status, Status::Optimal);
        assert!(verify(&profile, &sites(&one.guards), &options).unwrap().complete);
        // The mirror image is cut into other pieces, and has the same optimum.
        assert_eq!(solve(&mirrored(&profile), &options).unwrap().count, one.count);
    }
}

/// Past the reach of brute force, where the integer program has to search. A false proof shows as
/// two different optima.
#[test]
fn a_mirror_image_has_the_same_optimum_with_redundancy() {
    for seed in 0..12 {
        let (profile, mut options) = (walk(seed, 1500, 3), Options::new());
        options.observer_height(6.0).unwrap().max_range(120.0).unwrap();
        options.redundancy(2 + seed as u32 % 2).unwrap();
        let [one, other] = [&profile, &mirrored(&profile)].map(|p| solve(p, &options).unwrap());
        assert_eq!((one.status, other.status), (Status::Optimal, Status::Optimal), "{seed}");
        assert_eq!(one.count, other.count, "{seed}");
    }
}

#[test]
fn chains_on_smooth_ground_are_proved() {
    let plain = |count: usize| {
        Profile::new(
            (0..count).map(|i| 6e4 * i as f64 / (count - 1) as f64).collect(),
            vec![0.0; count],
        )
    };
    for (vertices, range, guards) in [(2, 30.0, 1000), (2, 29.999, 1001), (6001, 37.0, 811)] {
        let solution =
            solve(&plain(vertices).unwrap(), Options::new().max_range(range).unwrap()).unwrap();
        assert_eq!((solution.status, solution.count), (Status::Optimal, guards));
    }
    // On a strict dome an eye on the ground sees two edges at most.
    let dome = Profile::new(
        (0..5001).map(f64::from).collect(),
        (0..5001).map(|x| -f64::from(x * x)).collect(),
    );
    let solution = solve(&dome.unwrap(), &Options::new()).unwrap();
    assert_eq!((solution.status, solution.count), (Status::Optimal, 2500));
}

/// A mast of height h sees √(2Rh / (1 − k)) to each side.
#[test]
fn curvature_gives_the_distance_to_the_horizon() {
    let sea = Profile::new(vec![0.0, 100_000.0], vec![0.0, 0.0]).unwrap();
    let mut options = Options::new();
    assert!(solve(&sea, &options).unwrap().warnings()[0].contains("--curvature"));
    for (mast, guards) in [(10.0, 5), (30.0, 3)] {
        let solution = solve(&sea, options.curvature(true).observer_height(mast).unwrap()).unwrap();
        assert_eq!((solution.status, solution.count), (Status::Optimal, guards));
    }
    for k in [0.0, 0.25] {
        let view =
            visibility(&sea, &[Site::at(0.0).unwrap()], options.refraction(k).unwrap()).unwrap();
        let horizon = (2.0 * 6_371_000.0 * 30.0 / (1.0 - k)).sqrt();
        assert!((view[0][0][1] - horizon).abs() < 450.0, "{view:?} against {horizon}");
    }
}
