//! Shares and budgets, against brute force.
//!
//! The judge knows what each place sees alone, from `visibility` or from `verify`, and tries every
//! set of places. It shares no code with the search.

use crate::cases::{Case, seeds, sites, walk};
use fastrand::Rng;
use tguard::{
    Dem, Format, Guards, Options, Profile, ReadOptions, Report, Route, Site, Solution, Solver,
    Status, Stop, solve, solve_with_progress, verify,
};

/// Ground or a target: how much it counts, how many more guards it needs, and a bit for each place
/// that sees it.
struct Item {
    weight: f64,
    need: u32,
    seers: u32,
}

struct Judge {
    items: Vec<Item>,
    costs: Vec<f64>,
    /// The share by which a cover of all that can be seen may miss it.
    blur: f64,
}

/// What is wanted: the ground between two distances, or targets with their weights.
enum Wanted {
    Ground([f64; 2]),
    Targets(Vec<(f64, f64)>),
}

impl Judge {
    /// `unseen` has what each place misses, and then what each existing observer does.
    fn new(wanted: &Wanted, unseen: &[Vec<[f64; 2]>], costs: Vec<f64>, need: u32) -> Self {
        let points = match wanted {
            Wanted::Targets(targets) => targets.clone(),
            Wanted::Ground(ends) => {
                let mut cuts: Vec<f64> = unseen.concat().concat();
                cuts.extend(ends);
                cuts.sort_by(f64::total_cmp);
                cuts.dedup();
                cuts.windows(2).map(|cut| (cut[0].midpoint(cut[1]), cut[1] - cut[0])).collect()
            }
        };
        let item = |(at, weight): (f64, f64)| {
            let sees = |gaps: &Vec<[f64; 2]>| !gaps.iter().any(|gap| gap[0] <= at && at <= gap[1]);
            let all: u32 =
                unseen.iter().enumerate().map(|(i, gaps)| u32::from(sees(gaps)) << i).sum();
            let need = need.saturating_sub((all >> costs.len()).count_ones());
            Item { weight, need, seers: all }
        };
        Self { items: points.into_iter().map(item).collect(), costs, blur: 1e-8 }
    }

    fn share(&self, set: u32) -> f64 {
        let seen = self.items.iter().filter(|item| (item.seers & set).count_ones() >= item.need);
        let total: f64 = self.items.iter().map(|item| item.weight).sum();
        seen.map(|item| item.weight).sum::<f64>() / total
    }

    fn cost(&self, set: u32) -> f64 {
        (0..self.costs.len()).filter(|i| set >> i & 1 == 1).map(|i| self.costs[i]).sum()
    }

    fn sets(&self) -> std::ops::Range<u32> {
        0..1 << self.costs.len()
    }

    fn most(&self, count: usize) -> f64 {
        let sets = self.sets().filter(|set| set.count_ones() as usize <= count);
        sets.map(|set| self.share(set)).fold(0.0, f64::max)
    }

    /// The places of `solution`, whose ids are their numbers.
    fn chosen(&self, solution: &Solution) -> u32 {
        let number = |id: &Option<String>| id.as_ref().unwrap().parse::<u32>().unwrap();
        let chosen = solution.guards.iter().map(|guard| 1 << number(&guard.id)).sum();
        assert!((self.share(chosen) - solution.share).abs() < 1e-7, "{solution:?}");
        chosen
    }

    /// Every bound is true, and every point is one that some plan reaches.
    fn check_curve(&self, solution: &Solution, seed: u64) {
        let total: f64 = self.items.iter().map(|item| item.weight).sum();
        assert_eq!(solution.curve.len(), solution.count + 1, "{seed}");
        assert!((solution.curve[solution.count].share - solution.share).abs() < 1e-7, "{seed}");
        assert!(solution.curve.is_sorted_by(|a, b| a.seen <= b.seen), "{seed}");
        for point in &solution.curve {
            let most = self.most(point.count);
            assert!(point.share < most + 1e-7, "{seed}: {point:?}");
            // A bound may rest on a cover of all that can be seen.
            let bound = point.seen_bound / total;
            let blur = if bound > self.most(32) - self.blur { self.blur } else { 0.0 };
            assert!(bound > most - blur - 1e-7, "{seed}: {point:?} against {most}");
        }
    }

    fn check_share(&self, solution: &Solution, share: f64, is_exact: bool, seed: u64) {
        let chosen = self.chosen(solution);
        self.check_curve(solution, seed);
        assert_eq!(solution.min_share, Some(share));
        let enough = || self.sets().filter(|&set| self.share(set) >= share - 1e-12);
        let Some(least) = enough().map(|set| self.cost(set)).min_by(f64::total_cmp) else {
            assert_eq!(solution.status, Status::Infeasible, "{seed}");
            assert!((solution.share - self.most(32)).abs() < self.blur, "{seed}");
            assert!(solution.reason.as_ref().unwrap().contains("can be seen"), "{seed}");
            return;
        };
        assert!(self.share(chosen) >= share - 1e-9, "{seed}: {solution:?}");
        assert!(enough().all(|set| set.count_ones() as usize >= solution.lower_bound), "{seed}");
        assert!(solution.cost_lower_bound.is_none_or(|bound| bound <= least), "{seed}");
        assert!(!is_exact || solution.status == Status::Optimal, "{seed}: {solution:?}");
        assert!(solution.status != Status::Optimal || self.cost(chosen) == least, "{seed}");
    }

    fn check_budget(&self, solution: &Solution, budget: usize, is_exact: bool, seed: u64) {
        let chosen = self.chosen(solution);
        self.check_curve(solution, seed);
        assert!(solution.count <= budget, "{seed}");
        assert!(!is_exact || solution.status == Status::Optimal, "{seed}: {solution:?}");
        let as_good = |set: &u32| self.share(*set) >= self.share(chosen) - 1e-13;
        let fewest = self.sets().filter(as_good).map(u32::count_ones).min().unwrap();
        // A cover of all that can be seen also sees what has no weight.
        let is_cover = self.share(chosen) > self.most(32) - self.blur;
        assert!(is_cover || solution.lower_bound <= fewest as usize, "{seed}: {solution:?}");
        if solution.status == Status::Optimal {
            assert!(
                is_cover || self.share(chosen) > self.most(budget) - 1e-8,
                "{seed}: {solution:?}"
            );
        }
        if is_exact && !is_cover {
            let rivals = self.sets().filter(|set| set.count_ones() as usize <= budget);
            assert!(
                rivals.filter(as_good).all(|set| self.cost(set) >= self.cost(chosen)),
                "{seed}"
            );
        }
    }

    /// Asks both questions of every solver, and of one that is stopped at once.
    fn check(&self, options: &Options, solve: impl Fn(&Options) -> Solution, seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        // A share that some plan sees exactly is the hardest to judge.
        let tie = self.share(rng.u32(self.sets()));
        let share =
            if rng.bool() && tie > 0.0 && tie < 0.999 { tie } else { 0.01 + 0.98 * rng.f64() };
        let budget = rng.usize(1..6);
        let mut ways = [options.clone(), options.clone(), options.clone()];
        ways[1].solver(Solver::Greedy);
        ways[2].time_limit(0.0).unwrap();
        for (index, way) in ways.into_iter().enumerate() {
            self.check_share(
                &solve(way.clone().min_share(share).unwrap()),
                share,
                index == 0,
                seed,
            );
            self.check_budget(
                &solve(way.clone().budget(budget).unwrap()),
                budget,
                index == 0,
                seed,
            );
        }
    }
}

/// Makes the last few of `places` existing observers, and the others sites, perhaps with costs.
/// Returns the costs and the redundancy.
fn constrain(options: &mut Options, places: &[Site], rng: &mut Rng) -> (Vec<f64>, u32) {
    let (new, old) = places.split_at(places.len() - rng.choice([0, 0, 1, 2]).unwrap());
    let has_costs = rng.bool();
    let costs: Vec<f64> =
        new.iter().map(|_| if has_costs { rng.u8(..40).into() } else { 1.0 }).collect();
    let site = |(index, site): (usize, &Site)| {
        let site = site.clone().with_id(index.to_string());
        if has_costs { site.with_cost(costs[index]).unwrap() } else { site }
    };
    let need = rng.choice([1, 1, 1, 2, 3]).unwrap();
    options.sites(new.iter().enumerate().map(site).collect()).existing(old.to_vec());
    options.redundancy(need).unwrap();
    (costs, need)
}

#[test]
fn profiles_match_brute_force() {
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let case = Case::terrain(rng, 40, false).with_sight(rng);
        let profile = case.profile();
        let mut options = case.options();
        let distance = |step: i64| (case.x[0] * 64 + case.length() * step) as f64 / 64.0;
        if case.length() > 10_000 {
            continue;
        }
        let mut wanted = Wanted::Ground([0, 64].map(distance));
        if rng.u8(..3) == 0 {
            let steps = rng.choose_multiple(0..=64, 20).into_iter();
            let targets: Vec<_> =
                steps.map(|i| (distance(i), f64::from(rng.u8(..30)) / 10.0)).collect();
            let site = |&(at, weight)| Site::at(at).unwrap().with_weight(weight).unwrap();
            options.targets(targets.iter().map(site).collect());
            wanted = Wanted::Targets(targets);
        }
        let count = rng.usize(3..=10);
        let mut steps = rng.choose_multiple(0..=64, count);
        rng.shuffle(&mut steps);
        let places: Vec<Site> = steps.iter().map(|&i| Site::at(distance(i)).unwrap()).collect();
        let missed =
            |place: &Site| verify(&profile, std::slice::from_ref(place), &options).unwrap().unseen;
        let unseen: Vec<_> = places.iter().map(missed).collect();
        let (costs, need) = constrain(&mut options, &places, rng);
        let judge = Judge::new(&wanted, &unseen, costs, need);
        judge.check(&options, |options| solve(&profile, options).unwrap(), seed);
    }
}

const SIDE: usize = 90;
const CRS: Option<&str> = Some("EPSG:32632");

/// A winding road over hills that span several blocks of a model.
fn road(rng: &mut Rng) -> Route {
    let waves: Vec<[f64; 3]> =
        (0..6).map(|_| [0.5, 0.5, 6.0].map(|most| most * (rng.f64() - 0.5))).collect();
    let height = |cell: usize| -> f64 {
        let [x, y] = [cell % SIDE, cell / SIDE].map(|index| index as f64);
        waves.iter().map(|[a, b, phase]| 25.0 * (a * x + b * y + phase).sin()).sum()
    };
    let heights = (0..SIDE * SIDE).map(height).collect();
    let transform = [500_000.0, 30.0, 0.0, 5_000_000.0, 0.0, -30.0];
    let model = Dem::from_grid(heights, SIDE, SIDE, transform, CRS, None).unwrap();
    let bend = |step: u32| [500_100.0 + 300.0 * f64::from(step), 4_999_900.0 - 2400.0 * rng.f64()];
    let line: Vec<[f64; 2]> = (0..9).map(bend).collect();
    Route::from_lines(&[line], ReadOptions::new().dem(model)).unwrap()
}

fn masts(height: f64) -> Options {
    let mut options = Options::new();
    options.observer_height(height).unwrap().leeway(false);
    options
}

#[test]
fn routes_match_brute_force() {
    for seed in seeds(20) {
        let rng = &mut Rng::with_seed(seed);
        let route = road(rng);
        let mut options = masts(40.0);
        let place = |_| {
            Site::at_point(500_100.0 + 2400.0 * rng.f64(), 4_999_900.0 - 2400.0 * rng.f64(), CRS)
        };
        let places: Vec<Site> = (0..10).map(place).map(Result::unwrap).collect();
        let missed =
            |place: &Site| route.verify(std::slice::from_ref(place), &options).unwrap().unseen;
        let unseen: Vec<_> = places.iter().map(missed).collect();
        let (costs, need) = constrain(&mut options, &places, rng);
        let judge = Judge::new(
            &Wanted::Ground([0.0, *route.lines()[0].distances().last().unwrap()]),
            &unseen,
            costs,
            need,
        );
        // What is seen only thanks to the tolerance of 1 mm need not be covered.
        let judge = Judge { blur: 1e-4, ..judge };
        judge.check(&options, |options| route.solve(options).unwrap(), seed);
    }
}

/// A corridor has too many places to look from all, so most are ruled out by outer views. Given as
/// sites, the same places all have their views worked out.
#[test]
fn no_place_in_a_corridor_beats_the_bound() {
    let route = road(&mut Rng::with_seed(1));
    let mut options = masts(15.0);
    let centre = |cell: usize| {
        let [x, y] = [cell % SIDE, cell / SIDE].map(|index| 15.0 + 30.0 * index as f64);
        Site::at_point(500_000.0 + x, 5_000_000.0 - y, CRS).unwrap()
    };
    let centres: Vec<Site> = (0..SIDE * SIDE).map(centre).collect();
    let views = route.visibility(&centres, &options).unwrap();
    let lengths = views.iter().map(|view| view.iter().map(|part| part.to - part.from).sum::<f64>());
    let widest = lengths.fold(0.0, f64::max);

    options.corridor(4000.0).unwrap();
    let one = route.solve(options.clone().budget(1).unwrap()).unwrap();
    assert!(one.status == Status::Optimal && one.curve[1].seen > widest - 1e-6, "{one:?}");
    let four = route.solve(options.clone().budget(4).unwrap()).unwrap();
    assert!(four.curve[1].seen_bound > widest - 1e-6);
    let alone = route.solve(options.clone().budget(4).unwrap().threads(1)).unwrap();
    assert_eq!((&four.guards, &four.curve), (&alone.guards, &alone.curve));
    let share = route.solve(options.min_share(four.share - 0.01).unwrap()).unwrap();
    assert!(share.count <= 4 && share.share >= four.share - 0.01);
    assert!(route.verify(&sites(&share.guards), &options).unwrap().violations.is_empty());
}

/// The search then works on samples of the ground and a shortlist of the places.
#[test]
fn a_share_and_a_budget_agree_on_a_long_profile() {
    let profile = walk(5, 4000, 4);
    let share = solve(&profile, masts(10.0).min_share(0.5).unwrap()).unwrap();
    assert!(share.share >= 0.5 && share.lower_bound + 1 >= share.count, "{share:?}");
    let checked = verify(&profile, &sites(&share.guards), &masts(10.0)).unwrap();
    assert!((checked.share - share.share).abs() < 1e-9);
    let fewer = solve(&profile, masts(10.0).budget(share.lower_bound - 1).unwrap()).unwrap();
    assert!(fewer.share < 0.5);
    for (a, b) in share.curve.iter().zip(&fewer.curve) {
        assert!(a.seen <= b.seen_bound + 1e-4 && b.seen <= a.seen_bound + 1e-4, "{a:?} {b:?}");
    }
}

#[test]
fn a_cancelled_share_is_still_seen() {
    let profile = walk(3, 2000, 4);
    let solution =
        solve_with_progress(&profile, masts(5.0).min_share(0.9).unwrap(), |_| false).unwrap();
    assert_eq!((solution.status, solution.stopped), (Status::Feasible, Some(Stop::Cancelled)));
    assert!((0.9..0.95).contains(&solution.share), "{}", solution.share);
}

#[test]
fn all_of_the_ground_is_a_complete_cover() {
    let profile = walk(2, 300, 6);
    let cover = solve(&profile, masts(5.0).guards(Guards::Vertices)).unwrap();
    let all = solve(&profile, masts(5.0).min_share(1.0).unwrap()).unwrap();
    assert_eq!((all.status, all.count, all.share), (Status::Optimal, cover.count, 1.0));
    assert_eq!(all.curve.len(), all.count + 1);
}

#[test]
fn the_summary_and_the_picture_say_what_is_given_up() {
    let peaks = Profile::new(
        vec![0.0, 10.0, 20.0, 30.0, 40.0, 50.0, 60.0],
        vec![0.0, 9.0, 0.0, 9.0, 0.0, 9.0, 0.0],
    );
    let report =
        Report::from(solve(&peaks.unwrap(), Options::new().min_share(0.6).unwrap()).unwrap());
    let summary = report.render(Format::Summary).unwrap();
    assert!(summary.contains("1 guard, optimal for a share of 60%: 66.66% is seen"), "{summary}");
    assert!(summary.contains("given up: 33.34% in 2 gaps, the longest 10 m"), "{summary}");
    assert!(report.render(Format::Svg).unwrap().contains("60% asked for"));
}

#[test]
fn a_budget_below_the_redundancy_sees_nothing_and_says_why() {
    let route = road(&mut Rng::with_seed(1));
    let mut options = masts(15.0);
    options.corridor(4000.0).unwrap().budget(1).unwrap().redundancy(2).unwrap();
    let plan = route.solve(&options).unwrap();
    assert_eq!((plan.status, plan.count, plan.share), (Status::Optimal, 0, 0.0));
    assert!(plan.reason.unwrap().contains("fewer than 2 new guards"));
}
