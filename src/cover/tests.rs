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
