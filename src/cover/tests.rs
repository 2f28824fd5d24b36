//! Every way of solving, against brute force on random instances.

use super::*;

fn instance(rows: &[Vec<u32>], costs: Vec<u128>, needs: Vec<u32>) -> Instance {
    let mut lists = Lists::new();
    rows.iter().for_each(|row| lists.push(row.iter().copied()));
    Instance::new(lists, costs, needs)
}

fn random(seed: u64, weighted: bool, most: u32) -> Instance {
    let mut rng = fastrand::Rng::with_seed(seed);
    let columns = rng.u32(4..12);
    let row = |_| {
        let size = rng.usize(2..5);
        let mut row = rng.choose_multiple(0..columns, size);
        row.sort_unstable();
        row
    };
    let rows: Vec<Vec<u32>> = (0..4 + seed % 20).map(row).collect();
    let costs = (0..columns).map(|_| if weighted { rng.u64(0..9).into() } else { 1 }).collect();
    instance(&rows, costs, rows.iter().map(|_| rng.u32(1..=most)).collect())
}

fn optimum(instance: &Instance) -> u128 {
    let subset = |bits: u32| instance.columns.indices().filter(|c| bits >> c & 1 == 1).collect();
    let subsets = (0..1u32 << instance.costs.len()).map::<Vec<u32>, _>(subset);
    subsets.filter(|set| instance.is_cover(set)).map(|set| instance.total(&set)).min().unwrap()
}

fn solved(instance: &Instance, method: Method) -> Score {
    let parts = solve(instance, method, &Control::new(1, None));
    let columns: Vec<u32> = parts.iter().flat_map(|part| part.columns.clone()).collect();
    assert!(instance.is_cover(&columns));
    let mut owner = vec![None; instance.costs.len()];
    for (index, part) in parts.iter().enumerate() {
        for &column in part.proof.iter().flat_map(|&row| instance.rows.get(row)) {
            assert_eq!(*owner[column as usize].get_or_insert(index), index, "proofs overlap");
        }
    }
    let score: Score = parts.iter().map(|part| part.score).sum();
    assert_eq!(score.cost, instance.total(&columns));
    score
}

#[test]
fn all_methods_agree_with_brute_force() {
    let control = Control::new(1, None);
    for seed in 0..600 {
        let (weighted, most) = (seed % 3 == 1, if seed % 4 == 3 { 2 } else { 1 });
        let instance = random(seed, weighted, most);
        let best = optimum(&instance);
        assert_eq!(solved(&instance, Method::Exact), Score { cost: best, bound: best }, "{seed}");
        assert!(solved(&instance, Method::Thin).bound <= best, "{seed}");
        assert!(solved(&instance, Method::Greedy).bound <= best, "{seed}");
        if !weighted && most == 1 {
            let method = Method::LocalSearch { epsilon: 0.01, settled: Score::default() };
            assert_eq!(solved(&instance, method), Score { cost: best, bound: best }, "{seed}");
        }
        if seed % 5 == 0 {
            let cover = program::solve(&instance, start(&instance), &control);
            assert_eq!(cover.score(&instance), Score { cost: best, bound: best }, "{seed}");
            assert!(program::linear_bound(&instance, &control) <= best, "{seed}");
        }
    }
}

/// Rows of consecutive columns, as a range makes them, from a poor start. These are too large for
/// brute force, and large enough for HiGHS to search. Serving each row in the order of their ends,
/// with its last free columns, is optimal on them.
#[test]
fn the_integer_program_agrees_with_the_rule_for_intervals() {
    for seed in 0..150 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (need, mut first, mut rows) = (rng.u32(1..=3), 0, Vec::<Vec<u32>>::new());
        while first < 40 {
            rows.push((first..first + need + rng.u32(1..=5)).collect());
            first += rng.u32(0..=3);
        }
        rows.sort_by_key(|row| row.last().copied());
        let mut best: Vec<u32> = Vec::new();
        for row in &rows {
            let (held, free): (Vec<u32>, Vec<u32>) = row.iter().partition(|c| best.contains(c));
            best.extend(free.into_iter().rev().take((need as usize).saturating_sub(held.len())));
        }
        let instance = instance(&rows, vec![1; 50], vec![need; rows.len()]);
        let mut columns: Vec<u32> = (0..50).collect();
        rng.shuffle(&mut columns);
        let poor = Cover { columns: greedy::prune(&instance, columns), bound: 0, swap_size: 0 };
        let (cover, best) = (program::solve(&instance, poor, &Control::new(1, None)), best.len());
        assert_eq!((cover.columns.len(), cover.bound), (best, best as u128), "{seed}");
    }
}

#[test]
fn an_optimal_status_proves_no_more_than_its_bound() {
    let outcome = |optimal, bound| highs::Outcome { values: vec![], duals: vec![], optimal, bound };
    assert_eq!(program::proved(&outcome(true, 13.0), 1.0), 13);
    assert_eq!(program::proved(&outcome(true, 13.999_999_9), 1.0), 14);
    assert_eq!(program::proved(&outcome(false, 12.2), 1.0), 13);
    assert_eq!(program::proved(&outcome(false, f64::NEG_INFINITY), 1.0), 0);
    // Here rounding may hide a step.
    assert!(program::proved(&outcome(true, 1e9), 1024.0) < 1_024_000_000_000);
}

#[test]
fn the_integer_program_tells_small_costs_apart_beside_huge_ones() {
    let control = Control::new(1, None);
    for seed in 0..200 {
        let (mut instance, mut rng) = (random(seed, true, 2), fastrand::Rng::with_seed(seed));
        let huge = 10u128.pow(rng.u32(10..30)) - 10;
        instance
            .costs
            .iter_mut()
            .for_each(|cost| *cost = if rng.u8(..3) == 0 { huge * rng.u128(1..3) } else { *cost });
        let (best, cover) =
            (optimum(&instance), program::solve(&instance, start(&instance), &control));
        assert_eq!(cover.score(&instance), Score { cost: best, bound: best }, "{seed}");
    }
}

#[test]
fn weighted_search_finds_the_optimum_of_small_instances() {
    for seed in 0..300 {
        let instance = random(seed, seed % 2 == 1, 1 + seed as u32 % 3 / 2);
        let found = improve(&instance, &[], 0, 300, &Control::new(1, None));
        assert!(instance.is_cover(&found));
        assert_eq!(instance.total(&found), optimum(&instance), "{seed}");
    }
}

#[test]
fn a_pool_keeps_the_optimum_with_fewer_columns() {
    let mut dropped = 0;
    for seed in 0..300 {
        let whole = random(seed, seed % 2 == 1, 1 + seed as u32 % 3 / 2);
        let mut pool = Pool::new(whole.costs.clone(), f64::from);
        whole
            .rows
            .indices()
            .for_each(|row| pool.add(whole.rows.get(row), whole.needs[row as usize]));
        let (instance, places) = pool.instance(&[]);
        assert_eq!(optimum(&instance), optimum(&whole), "{seed}");
        dropped += whole.costs.len() - places.len();
    }
    assert!(dropped > 100);
}

/// Each of `b + 1` chosen columns shares a row with each of `b` others, so any one of them can be
/// replaced only by all `b`.
#[test]
fn a_swap_of_size_b_fails_where_b_plus_one_succeeds() {
    let control = Control::new(1, None);
    for b in 1..6u32 {
        let rows: Vec<_> = (0..=b).flat_map(|i| (1..=b).map(move |j| vec![i, b + j])).collect();
        // One more column with a row of its own keeps the swap from being the whole cover.
        let rows = [rows, vec![vec![2 * b + 1]]].concat();
        let instance = instance(&rows, vec![1; 2 * b as usize + 2], vec![1; rows.len()]);
        let chosen: Vec<u32> = (0..=b).chain([2 * b + 1]).collect();
        assert_eq!(local_search::improve(&instance, &chosen, b as usize, &control), None);
        let better = local_search::improve(&instance, &chosen, b as usize + 1, &control).unwrap();
        assert!(instance.is_cover(&better));
        assert_eq!(better.len(), chosen.len() - 1);
    }
}

#[test]
fn the_linear_bound_beats_disjoint_rows_on_an_odd_cycle() {
    let rows = [vec![0, 1], vec![1, 2], vec![2, 3], vec![3, 4], vec![0, 4]];
    let instance = instance(&rows, vec![1; 5], vec![1; 5]);
    assert_eq!(greedy::bound(&instance), 2);
    assert_eq!(program::linear_bound(&instance, &Control::new(1, None)), 3);
}

/// Discs that cover points of a square: twins, and a relaxation with a gap, as on real ground.
fn discs(seed: u64, places: usize, points: usize, radius: f64) -> Instance {
    let mut rng = fastrand::Rng::with_seed(seed);
    let centres: Vec<[f64; 2]> = (0..places).map(|_| [rng.f64(), rng.f64()]).collect();
    let most = 1 + seed as u32 % 3 / 2;
    let mut rows = Vec::new();
    let mut needs = Vec::new();
    while rows.len() < points {
        let [x, y] = [rng.f64(), rng.f64()];
        let near = |&place: &u32| {
            let [a, b] = centres[place as usize];
            (a - x).hypot(b - y) < radius && rng.u8(..8) > 0
        };
        let row: Vec<u32> = (0..places as u32).filter(near).collect();
        if row.len() > most as usize {
            rows.push(row);
            needs.push(rng.u32(1..=most));
        }
    }
    let costs = (0..places).map(|_| if seed % 2 == 1 { rng.u128(5..12) } else { 1 }).collect();
    instance(&rows, costs, needs)
}

fn pool_of(instance: &Instance, rows: std::ops::Range<u32>, mut pool: Pool) -> Pool {
    rows.for_each(|row| pool.add(instance.rows.get(row), instance.needs[row as usize]));
    pool
}

/// Branching finds a cover at the optimum `best`, and proves that there is none below it.
fn assert_branching_finds(instance: &Instance, best: u128, seed: u64) {
    let decide = |most: u128| {
        branching::Branching::new(instance, most).run(instance, u64::MAX, &Control::new(1, None))
    };
    let branching::Verdict::Cover(columns) = decide(best) else { panic!("{seed}: no cover") };
    assert!(instance.is_cover(&columns) && instance.total(&columns) == best, "{seed}");
    assert!(best == 0 || matches!(decide(best - 1), branching::Verdict::NoCover), "{seed}");
}

#[test]
fn branching_agrees_with_brute_force() {
    for seed in 0..400 {
        let instance = random(seed, seed % 2 == 1, 1 + seed as u32 % 3 / 2);
        assert_branching_finds(&instance, optimum(&instance), seed);
    }
}

#[test]
fn the_simplex_method_and_branching_agree_with_highs() {
    let control = Control::new(1, None);
    let mut gaps = 0;
    for seed in 0..24 {
        let instance = discs(seed, 70, 120, 0.27);
        let linear = program::linear_bound(&instance, &control);
        let core =
            Core { places: instance.columns.indices().collect(), instance: instance.clone() };
        let mut own = linear::Linear::new(&core, &linear::Basis::default(), |_| true);
        assert!(own.solve(f64::INFINITY, &control), "{seed}");
        assert_eq!(
            prices::Prices::of(&instance, &own.prices(), |_| true).bound(),
            linear,
            "{seed}"
        );
        let best = program::solve(&instance, start(&instance), &control).bound;
        assert_branching_finds(&instance, best, seed);
        gaps += usize::from(linear < best);
    }
    assert!(gaps >= 4, "{gaps}");
}

/// The optimum of `whole` by a search of its pool, which gets its rows in three parts.
fn searched_in_a_pool(whole: &Instance, threads: usize) -> Vec<u32> {
    let control = Control::new(threads, None);
    let mut pool = Pool::new(whole.costs.clone(), f64::from);
    let mut search = PoolSearch::default();
    let mut best = Vec::new();
    let count = whole.rows.len() as u32;
    for part in 0..3 {
        pool = pool_of(whole, part * count / 3..(part + 1) * count / 3, pool);
        // Any cover will do, so the proofs must find the cheaper ones.
        best = search.cover(&pool, &best, u128::MAX, &control);
    }
    search.relax(&pool, &best, &control);
    while search.bound < whole.total(&best) {
        match search.prove(&pool, &best, 0, true, &control) {
            Finding::Cover(cheaper) => best = cheaper,
            Finding::Bound | Finding::Open => {}
            Finding::Undecidable => panic!("small costs were not told apart"),
        }
    }
    assert!(whole.is_cover(&best));
    assert_eq!(search.bound, whole.total(&best));
    best
}

#[test]
fn a_search_of_a_pool_agrees_with_brute_force() {
    for seed in 0..300 {
        let whole = random(seed, seed % 2 == 1, 1 + seed as u32 % 3 / 2);
        assert_eq!(whole.total(&searched_in_a_pool(&whole, 1)), optimum(&whole), "{seed}");
    }
}

#[test]
fn a_search_of_a_pool_agrees_with_highs_beyond_its_core_on_any_threads() {
    for seed in 0..4 {
        let whole = discs(seed, 6000, 90, 0.22);
        let best = searched_in_a_pool(&whole, 1);
        assert_eq!(whole.total(&best), solved(&whole, Method::Exact).bound, "{seed}");
        assert_eq!(best, searched_in_a_pool(&whole, 3), "{seed}");
    }
}

#[test]
fn smoothed_prices_come_near_the_linear_bound_of_a_large_cover() {
    let control = Control::new(1, None);
    let whole = discs(0, 1500, 900, 0.04);
    let pool = pool_of(&whole, whole.rows.indices(), Pool::new(whole.costs.clone(), f64::from));
    let mut search = PoolSearch::default();
    let guards = greedy::cover(&whole);
    search.relax(&pool, &guards, &control);
    assert!(search.fractions().is_empty(), "{} guards", guards.len());
    let linear = program::linear_bound(&whole, &control);
    assert!((linear * 95 / 100..=linear).contains(&search.bound), "{} of {linear}", search.bound);
}

#[test]
fn hard_rows_need_as_much_as_all_and_none_can_go() {
    for seed in 0..150 {
        let whole = random(seed, seed % 2 == 1, 1 + seed as u32 % 3 / 2);
        let best = optimum(&whole);
        let optimum_of = |rows: Vec<u32>| {
            optimum(&instance::Excerpt::new(&whole, rows, &whole.needs, |_| true).instance)
        };
        let rows = hard_rows(&whole, best, &Control::new(1, None));
        assert_eq!(optimum_of(rows.clone()), best, "{seed}");
        for index in 0..rows.len() {
            assert!(optimum_of([&rows[..index], &rows[index + 1..]].concat()) < best, "{seed}");
        }
    }
}
