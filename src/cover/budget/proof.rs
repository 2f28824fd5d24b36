//! Improves one plan and its bound until they meet, or the effort is spent.

use super::plan::Plan;
use super::prices::{self, Bounds};
use super::{Best, Coverage, Effort, LARGE};
use crate::control::Control;
use crate::cover::Lists;
use crate::cover::highs::Program;
use std::collections::BTreeMap;

/// The most entries in an integer program, and the most nodes in its search.
const ENTRIES: usize = 150_000;
const NODES: i32 = 500;
/// HiGHS sees weights that add up to this, and proves its optimum to within `GAP` of them.
const TOTAL: f64 = 1e6;
const GAP: f64 = 1e-4;

/// The integer program: a binary for each column, then a variable for each class of cells that the
/// same columns cover. Also returns the weight that one unit of its objective stands for.
fn program(
    coverage: &Coverage,
    size: usize,
    start: &[u32],
    effort: Effort,
) -> Option<(Program, f64)> {
    let count = coverage.columns.len() as u32;
    let entries: usize = coverage.columns.iter().flatten().map(|run| run.len()).sum();

    if effort != Effort::Proof || entries > 20 * ENTRIES {
        return None;
    }
    let mut seers = vec![Vec::new(); coverage.weights.len()];
    (0..count).for_each(|column| coverage.cells(column).for_each(|cell| seers[cell].push(column)));
    let mut classes: BTreeMap<(Vec<u32>, u32), i64> = BTreeMap::new();
    for ((columns, &need), &weight) in seers.into_iter().zip(&coverage.needs).zip(&coverage.weights)
    {
        if columns.len() >= need as usize && weight > 0 {
            *classes.entry((columns, need)).or_default() += weight;
        }
    }
    if classes.keys().map(|(columns, _)| columns.len()).sum::<usize>() > ENTRIES {
        return None;
    }
    let unit = coverage.weights.iter().sum::<i64>() as f64 / TOTAL;
    let mut values = vec![0.0; count as usize];
    start.iter().for_each(|&column| values[column as usize] = 1.0);
    let mut program = Program {
        costs: vec![0.0; count as usize],
        binary: vec![true; count as usize],
        rows: Lists::new(),
        coefficients: vec![-1.0; count as usize],
        lower: vec![-(size as f64)],
        start: None,
        gap: GAP,
        node_limit: Some(NODES),
    };
    program.rows.push(0..count);
    for ((columns, need), weight) in classes {
        let covered = columns.iter().map(|&column| values[column as usize]).sum::<f64>();
        values.push((covered >= need.into()).into());
        program.coefficients.extend(columns.iter().map(|_| 1.0).chain([-f64::from(need)]));
        program.rows.push(columns.into_iter().chain([program.costs.len() as u32]));
        program.lower.push(0.0);
        program.costs.push(-(weight as f64) / unit);
        program.binary.push(need > 1);
    }
    program.start = Some(values);
    Some((program, unit))
}

fn chosen<'a>(coverage: &'a Coverage, values: &[f64]) -> Plan<'a> {
    let columns = (0..coverage.columns.len() as u32).filter(|&c| values[c as usize] > 0.5);
    Plan::new(coverage, &columns.collect::<Vec<_>>())
}

/// Tries the columns that the price search used most as a new start for swaps.
fn round<'a>(plan: &mut Plan<'a>, usage: &[f32], size: usize, control: &Control) {
    let mut columns: Vec<u32> =
        (0..usage.len() as u32).filter(|&c| usage[c as usize] > 0.05).collect();
    columns.sort_by(|&a, &b| usage[b as usize].total_cmp(&usage[a as usize]));
    columns.truncate(size + size / 2);
    let mut rival = Plan::new(plan.coverage, &columns);
    rival.shrink_to(size);
    while rival.columns.len() < size && !control.stopped() && rival.grow(control) {}
    rival.swap(3 * size, control);
    if rival.weight > plan.weight {
        *plan = rival;
    }
}

/// The best plan of `size` columns that can be found from `plan`. Bounds go into `bounds`. Unless
/// `whole`, only one short price search is made.
pub(super) fn solve(
    mut plan: Plan,
    size: usize,
    whole: bool,
    effort: Effort,
    bounds: &mut Bounds,
    control: &Control,
) -> Best {
    if plan.weight >= bounds.at(size) || control.stopped() {
        return plan.best(0);
    }
    plan.swap(3 * size, control);
    // A short search already rules out most columns, and so makes the later ones cheaper.
    let steps = if whole && plan.coverage.weights.len() <= LARGE { 400 } else { 50 };
    let (pricing, usage) = prices::search(&plan, size, steps, Some(bounds), control);
    round(&mut plan, &usage, size, control);
    let mut best = plan.best(0);
    // Every plan that beats `best` uses only these columns, so bounds on them hold for all.
    let mut names = pricing.contenders(size, plan.weight);
    let local = |names: &[u32], best: &Best| -> Vec<u32> {
        best.columns.iter().filter_map(|c| names.binary_search(c).ok()).map(|i| i as u32).collect()
    };
    let keep = |best: &mut Best, names: &[u32], plan: &Plan| {
        if plan.weight > best.weight && plan.columns.len() <= size {
            best.weight = plan.weight;
            best.columns = plan.columns.iter().map(|&column| names[column as usize]).collect();
        }
    };
    for last in [false, false, true].into_iter().filter(|_| whole) {
        if best.weight >= bounds.at(size) || control.stopped() {
            break;
        }
        let coverage = plan.coverage.restrict(&names);
        let start = local(&names, &best);
        if !last {
            let mut plan = Plan::new(&coverage, &start);
            let (pricing, usage) = prices::search(&plan, size, 1000, None, control);
            round(&mut plan, &usage, size, control);
            keep(&mut best, &names, &plan);
            bounds.lower(size, pricing.bound(size).max(best.weight));
            names =
                pricing.contenders(size, best.weight).iter().map(|&c| names[c as usize]).collect();
        } else if let Some((program, unit)) = program(&coverage, size, &start, effort)
            && let Some(outcome) = program.solve(control)
        {
            keep(&mut best, &names, &chosen(&coverage, &outcome.values));
            let bound = (-outcome.bound + GAP) * unit;
            if outcome.optimal && bound <= best.weight as f64 + 10.0 * GAP * unit {
                bounds.lower(size, best.weight);
            } else if bound >= best.weight as f64 {
                bounds.lower(size, bound.ceil() as i64);
            }
        }
    }
    best
}

/// Replaces `best` by the cheapest plan within `size` that covers as much, if that can be found.
pub(super) fn cheapen(
    whole: &Coverage,
    best: &mut Best,
    size: usize,
    costs: &[u128],
    effort: Effort,
    control: &Control,
) {
    let (least, cost) = (best.weight - whole.rounding, |columns: &[u32]| {
        columns.iter().map(|&c| costs[c as usize]).sum::<u128>()
    });
    let mut plan = Plan::new(whole, &best.columns);
    plan.economise(least, costs, control);
    best.columns.clone_from(&plan.columns);
    if best.columns.is_empty() || control.stopped() || effort != Effort::Proof {
        return;
    }
    let (pricing, _) = prices::search(&plan, size, 400, None, control);
    let mut names = pricing.contenders(size, least);
    let dearest = cost(&best.columns);
    names.retain(|&name| costs[name as usize] <= dearest);
    let start = best.columns.iter().filter_map(|c| names.binary_search(c).ok()).map(|i| i as u32);
    let coverage = whole.restrict(&names);
    let Some((mut program, unit)) = program(&coverage, size, &start.collect::<Vec<_>>(), effort)
    else {
        return;
    };
    let classes = names.len()..program.costs.len();
    program.coefficients.extend(program.costs[classes.clone()].iter().map(|cost| -cost));
    program.rows.push(classes.map(|class| class as u32));
    program.lower.push(least as f64 / unit - GAP);
    program.costs.fill(0.0);
    let scale = (dearest >> 30).next_power_of_two() as f64;
    for (cost, &name) in program.costs.iter_mut().zip(&names) {
        *cost = costs[name as usize] as f64 / scale;
    }
    let Some(outcome) = program.solve(control) else { return };
    let plan = chosen(&coverage, &outcome.values);
    let columns: Vec<u32> = plan.columns.iter().map(|&column| names[column as usize]).collect();
    if plan.weight >= least && columns.len() <= size && cost(&columns) < cost(&best.columns) {
        *best = Best {
            columns,
            weight: best.weight.max(plan.weight),
            bound: best.bound.max(plan.weight),
        };
    }
}
