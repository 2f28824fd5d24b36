//! Set cover as an integer program, and its linear relaxation as a lower bound.

use super::highs::{Outcome, Program};
use super::prices::Prices;
use super::scale::Scale;
use super::{Cover, Instance, greedy};
use crate::control::Control;

/// HiGHS works to absolute tolerances, so it is given costs of at most this many bits.
const BITS: u32 = 36;

/// The program with these costs, and the cost that one unit of its objective stands for.
fn program(instance: &Instance, costs: &[u128], binary: bool) -> (Program, f64) {
    let unit = (costs.iter().max().unwrap_or(&1) >> BITS).next_power_of_two() as f64;
    let program = Program {
        costs: costs.iter().map(|&cost| cost as f64 / unit).collect(),
        binary: vec![binary; costs.len()],
        rows: instance.rows.clone(),
        coefficients: vec![1.0; instance.rows.items.len()],
        lower: instance.needs.iter().map(|&need| need.into()).collect(),
        start: None,
        gap: 0.0,
        node_limit: None,
    };
    (program, unit)
}

/// The whole cost that the bound of `outcome` proves, whatever its status says. Where rounding may
/// hide a step of cost, that is less than the optimum.
pub(super) fn proved(outcome: &Outcome, unit: f64) -> u128 {
    let rounding = 1e-11 * outcome.bound.abs() + 1e-6;
    ((outcome.bound - rounding) * unit).ceil() as u128
}

/// One search by HiGHS from `cover`.
fn search(instance: &Instance, mut cover: Cover, control: &Control) -> Cover {
    let scale = Scale::new(&instance.costs, instance.total(&cover.columns));
    let (mut program, unit) = program(instance, &scale.costs, true);
    let mut start = vec![0.0; instance.costs.len()];
    cover.columns.iter().for_each(|&column| start[column as usize] = 1.0);
    program.start = Some(start);
    let Some(outcome) = program.solve(control) else { return cover };
    let chosen: Vec<u32> =
        instance.columns.indices().filter(|&c| outcome.values[c as usize] > 0.5).collect();
    if instance.is_cover(&chosen) && instance.total(&chosen) <= instance.total(&cover.columns) {
        cover.columns = greedy::prune(instance, chosen);
        let bound = scale.restore(proved(&outcome, unit));
        cover.bound = cover.bound.max(bound.min(instance.total(&cover.columns)));
    }
    cover
}

/// Improves `cover` to an optimal one, or as far as HiGHS gets before it is stopped. A cheaper cover
/// rules out dear columns, and so may let a second search tell the rest apart.
pub(super) fn solve(instance: &Instance, mut cover: Cover, control: &Control) -> Cover {
    let mut before = u128::MAX;
    while (cover.bound + 1..before).contains(&instance.total(&cover.columns)) && !control.stopped()
    {
        before = instance.total(&cover.columns);
        cover = search(instance, cover, control);
    }
    cover
}

/// The bound of the linear relaxation. HiGHS only proposes the row prices: any prices give a bound,
/// and it is worked out here in integers.
pub(super) fn linear_bound(instance: &Instance, control: &Control) -> u128 {
    let (program, unit) = program(instance, &instance.costs, false);
    let Some(outcome) = program.solve(control) else { return 0 };
    let prices: Vec<_> = (0..).zip(outcome.duals.iter().map(|dual| dual * unit)).collect();
    Prices::of(instance, &prices, |_| true).bound()
}
