//! Random combinations of sites, targets, costs, heights, existing observers, forbidden and ignored
//! ground, redundancy, a budget and clutter, against brute force over all subsets.

use crate::cases::{Case, exact, seeds, sites};
use crate::naive::{Land, Q, Spot, near, q};
use fastrand::Rng;
use tguard::{Guards, Options, Point, Site, Solver, Status, solve, verify};

#[derive(Clone, Debug)]
struct Given {
    distance: Q,
    height: Option<i64>,
    cost: Option<i64>,
}

#[derive(Debug)]
struct Setup {
    case: Case,
    sites: Option<Vec<Given>>,
    targets: Option<Vec<Given>>,
    existing: Vec<Given>,
    forbid: Vec<[i64; 2]>,
    ignore: Vec<[i64; 2]>,
    need: u32,
    budget: Option<usize>,
}

fn givens(case: &Case, rng: &mut Rng, most: usize, costs: bool) -> Vec<Given> {
    let (own, count) = (rng.u8(..3) == 0, rng.usize(1..=most));
    let steps = rng.choose_multiple(0..=24, count);
    let huge = 10i64.pow(rng.u32(0..13));
    let given = |step: i64| Given {
        distance: q(case.x[0]) + q(case.length()) * q(step) / q(24),
        height: (own && rng.bool()).then(|| case.height(rng)),
        cost: costs.then(|| rng.i64(0..7) * if rng.u8(..8) == 0 { huge } else { 1 }),
    };
    steps.into_iter().map(given).collect()
}

fn inside(stretches: &[[i64; 2]], distance: &Q) -> bool {
    stretches.iter().any(|&[from, to]| q(from) < *distance && *distance < q(to))
}

/// Something that must be seen: how much it measures, how many more guards it needs, and who sees
/// it.
struct Item {
    weight: f64,
    need: u32,
    seers: u128,
}

impl Setup {
    fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let mut case = Case::terrain(rng, 9, true).with_sight(rng);
        if rng.u8(..5) == 0 && case.x.windows(2).all(|x| x[0] < x[1]) {
            case.clutter =
                (0..case.x.len()).map(|_| if rng.bool() { case.height(rng) } else { 0 }).collect();
        }
        let stretches = |rng: &mut Rng| -> Vec<[i64; 2]> {
            let stretch = |rng: &mut Rng| {
                let from = case.x[0] - 1 + rng.i64(0..=case.length());
                [from, from + rng.i64(1..=case.length() / 3 + 1)]
            };
            (0..rng.choice([0, 0, 0, 1, 2]).unwrap()).map(|_| stretch(rng)).collect()
        };
        let (forbid, ignore, costs) = (stretches(rng), stretches(rng), rng.bool());
        Self {
            sites: rng.bool().then(|| givens(&case, rng, 10, costs)),
            targets: (rng.u8(..4) == 0).then(|| givens(&case, rng, 8, false)),
            existing: if rng.u8(..3) == 0 { givens(&case, rng, 2, false) } else { Vec::new() },
            need: rng.choice([1, 1, 1, 2, 3]).unwrap(),
            budget: (rng.u8(..4) == 0).then(|| rng.usize(1..5)),
            case,
            forbid,
            ignore,
        }
    }

    fn options(&self) -> Options {
        let site = |given: &Given| {
            let site = Site::at_exact(&given.distance.to_string())
                .unwrap()
                .with_id(given.distance.to_string());
            let site = given
                .height
                .into_iter()
                .fold(site, |site, height| site.with_height(height as f64).unwrap());
            given
                .cost
                .into_iter()
                .fold(site, |site, cost| site.with_cost(cost as f64 / 4.0).unwrap())
        };
        let list = |givens: &Vec<Given>| givens.iter().map(site).collect();
        let mut options = self.case.options();
        self.sites.as_ref().map(|sites| options.sites(list(sites)));
        self.targets.as_ref().map(|targets| options.targets(list(targets)));
        self.budget.map(|budget| options.budget(budget).unwrap());
        self.forbid
            .iter()
            .for_each(|&[from, to]| _ = options.forbid(from as f64, to as f64).unwrap());
        self.ignore
            .iter()
            .for_each(|&[from, to]| _ = options.ignore(from as f64, to as f64).unwrap());
        options.existing(list(&self.existing)).redundancy(self.need).unwrap();
        options
    }

    fn eye(&self, land: &Land, given: &Given) -> Spot {
        land.eye(&land.place(&given.distance), &q(given.height.unwrap_or(self.case.mast)))
    }

    fn places(&self) -> Vec<Given> {
        let mut distances = self.case.x.clone();
        distances.dedup();
        let vertices =
            distances.iter().map(|&x| Given { distance: q(x), height: None, cost: None });
        let mut places = self.sites.clone().unwrap_or_else(|| vertices.collect());
        places.retain(|place| !inside(&self.forbid, &place.distance));
        places
    }

    fn items(&self, land: &Land, eyes: &[Spot]) -> Vec<Item> {
        let (height, existing) = (
            q(self.case.target),
            self.existing.iter().map(|old| self.eye(land, old)).collect::<Vec<_>>(),
        );
        let targets: Vec<(Spot, f64)> = if let Some(targets) = &self.targets {
            targets
                .iter()
                .map(|t| {
                    (
                        land.target(&land.place(&t.distance), &t.height.map_or(height.clone(), q)),
                        1.0,
                    )
                })
                .collect()
        } else {
            let ends: Vec<Q> = self.ignore.iter().flatten().copied().map(q).collect();
            let cell = |pair: &[Q]| {
                let length = near(&(land.distance(&pair[1]) - land.distance(&pair[0])));
                (land.target(&((&pair[0] + &pair[1]) / q(2)), &height), length)
            };
            land.cuts(&[eyes, &existing].concat(), &height, &ends).windows(2).map(cell).collect()
        };
        // Redundancy counts positions, so an eye does not count where an observer there already sees.
        let repeats = |target: &Spot| -> u128 {
            let sees =
                |eye: &Spot| existing.iter().any(|old| old.x == eye.x && land.sees(old, target));
            eyes.iter().enumerate().map(|(index, eye)| u128::from(sees(eye)) << index).sum()
        };
        let item = |(target, weight): &(Spot, f64)| Item {
            weight: *weight,
            need: self.need.saturating_sub(land.seers(&existing, target).count_ones()),
            seers: land.seers(eyes, target) & !repeats(target),
        };
        targets.iter().filter(|(target, _)| !inside(&self.ignore, &target.x)).map(item).collect()
    }

    /// Whether `guards` see everything, and the share that they see.
    fn judge(&self, guards: &[Point]) -> (bool, f64) {
        let items = self.items(&self.case.land(), &self.case.eyes(guards));
        let total = weight(&items, None);
        let complete = items.iter().all(|item| met(item, u128::MAX));
        (
            complete,
            if total > 0.0 { weight(&items, Some(u128::MAX)) / total } else { complete.into() },
        )
    }
}

fn met(item: &Item, chosen: u128) -> bool {
    (item.seers & chosen).count_ones() >= item.need
}

fn weight(items: &[Item], chosen: Option<u128>) -> f64 {
    items
        .iter()
        .filter(|item| chosen.is_none_or(|chosen| met(item, chosen)))
        .map(|item| item.weight)
        .sum()
}

#[test]
fn finite_places_match_brute_force() {
    for seed in seeds(2000) {
        let setup = Setup::new(seed);
        let (land, profile, mut options) =
            (setup.case.land(), setup.case.profile(), setup.options());
        setup.sites.is_none().then(|| options.guards(Guards::Vertices));
        let places = setup.places();
        let items = setup
            .items(&land, &places.iter().map(|place| setup.eye(&land, place)).collect::<Vec<_>>());
        let cost = |set: u128| {
            (0..places.len())
                .filter(|i| set >> i & 1 == 1)
                .map(|i| places[i].cost.unwrap_or(4))
                .sum::<i64>()
        };
        let subsets = || 0..1u128 << places.len();

        let solution = solve(&profile, &options).unwrap_or_else(|error| panic!("{seed}: {error}"));
        let bit = |guard: &Point| {
            1u128 << places.iter().position(|place| place.distance == exact(guard)).unwrap()
        };
        let chosen: u128 = solution.guards.iter().map(bit).sum();
        assert!(solution.guards.iter().all(|guard| guard.id == setup.sites.as_ref().map(|_| guard.distance_exact.clone())));
        assert!(solution.cost.is_none_or(|total| total == cost(chosen) as f64 / 4.0), "{seed}");
        if let Some(budget) = setup.budget {
            let best = |count: usize| {
                subsets()
                    .filter(|set| set.count_ones() as usize <= count)
                    .map(|set| weight(&items, Some(set)))
                    .fold(0.0, f64::max)
            };
            let close = |a: f64, b: f64| {
                (a - b).abs()
                    <= 1e-8 * setup.case.length() as f64 * f64::from(setup.targets.is_none())
            };
            assert!(
                solution.status == Status::Optimal && solution.count <= budget,
                "{seed}: {setup:?} {solution:?}"
            );
            assert!(close(weight(&items, Some(chosen)), best(budget)), "{seed}: {setup:?}");
            for point in &solution.curve {
                assert!(
                    close(point.seen, best(point.count)) && close(point.seen_bound, point.seen),
                    "{seed}: {point:?} {setup:?}"
                );
            }
        } else {
            let covers =
                |set: u128| items.iter().all(|item| met(item, set) || !met(item, u128::MAX));
            let feasible = items.iter().all(|item| met(item, u128::MAX));
            assert_eq!(
                solution.status,
                if feasible { Status::Optimal } else { Status::Infeasible },
                "{seed}: {setup:?}"
            );
            assert!(covers(chosen) && solution.reason.is_some() != feasible, "{seed}: {setup:?}");
            assert_eq!(
                Some(cost(chosen)),
                subsets().filter(|&set| covers(set)).map(cost).min(),
                "{seed}: {setup:?}"
            );
            let greedy = solve(&profile, options.clone().solver(Solver::Greedy)).unwrap();
            assert!(
                covers(greedy.guards.iter().map(bit).sum()) && greedy.lower_bound <= solution.count,
                "{seed}"
            );
            let cut = solve(&profile, options.clone().time_limit(0.0).unwrap()).unwrap();
            assert!(
                covers(cut.guards.iter().map(bit).sum()) && cut.unseen == solution.unseen,
                "{seed}"
            );
            assert!(
                cut.lower_bound <= solution.count && cut.cost_lower_bound <= solution.cost,
                "{seed}"
            );
        }

        let (complete, share) = setup.judge(&solution.guards);
        let checked = verify(&profile, &sites(&solution.guards), &options).unwrap();
        assert_eq!(
            (checked.complete, solution.unseen.is_empty()),
            (complete, complete),
            "{seed}: {setup:?}"
        );
        assert!(
            (checked.share - share).abs() < 1e-9 && (solution.share - share).abs() < 1e-9,
            "{seed}: {setup:?}"
        );
        assert_eq!((&checked.unseen, checked.violations.len()), (&solution.unseen, 0), "{seed}");
    }
}

#[test]
fn free_places_keep_the_rules_and_are_never_beaten() {
    let mut proved = 0;
    for seed in seeds(700) {
        let mut setup = Setup { sites: None, need: 1, budget: None, ..Setup::new(seed) };
        setup.case.clutter.clear();
        let (case, mut options) = (&setup.case, setup.options());
        let solution = solve(&case.profile(), &options)
            .unwrap_or_else(|error| panic!("{seed}: {error} {setup:?}"));
        let (complete, share) = setup.judge(&solution.guards);
        assert_eq!(complete, solution.unseen.is_empty(), "{seed}: {setup:?}");
        assert!((share - solution.share).abs() < 1e-6, "{seed}: {setup:?}");
        assert!(
            solution.guards.iter().all(|guard| !inside(&setup.forbid, &exact(guard))),
            "{seed}"
        );

        let fine = case
            .x
            .windows(2)
            .flat_map(|x| (0..=24).map(|i| q(x[0]) + q(x[1] - x[0]) * q(i) / q(24)));
        let fine =
            fine.map(|x| Site::at_exact(&x.to_string()).unwrap()).chain(sites(&solution.guards));
        let rival = solve(&case.profile(), options.sites(fine.collect())).unwrap();
        assert!(rival.share <= solution.share + 1e-6, "{seed}: {setup:?}");
        assert_eq!(rival.status == Status::Optimal, complete, "{seed}: {setup:?}");
        assert!(!complete || solution.lower_bound <= rival.count, "{seed}: {setup:?}");
        proved += u64::from(solution.stopped.is_none());
    }
    assert!(proved * 100 >= seeds(700).end * 98, "only {proved} were proved");
}
