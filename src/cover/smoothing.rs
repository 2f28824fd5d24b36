//! Prices for a cover that is too large for the simplex method.
//!
//! Let a column be taken to the amount exp(−margin / μ). Each row in turn then gets the price at which
//! its columns add up to its need, as in Sinkhorn's scaling. As μ falls, the prices near the best.

use super::Instance;

/// μ falls between these shares of what a guard costs, in so many sweeps over the rows.
const SOFTNESS: [f64; 2] = [0.03, 0.008];
pub(super) const SWEEPS: usize = 60;
/// Exponents are cut off here, so that amounts stay finite and above 0.
const STEEPEST: f64 = 200.0;

/// How much is taken of each column at these `prices`.
fn amounts(instance: &Instance, prices: &[f64], softness: f64) -> Vec<f64> {
    let amount = |column: u32| {
        let load: f64 = instance.columns.get(column).iter().map(|&row| prices[row as usize]).sum();
        let margin = instance.costs[column as usize] as f64 - load;
        (-margin / softness).clamp(-STEEPEST, STEEPEST).exp()
    };
    instance.columns.indices().map(amount).collect()
}

/// Better prices than `earlier`, where a guard costs about `unit`.
pub(super) fn prices(instance: &Instance, earlier: &[(u32, f64)], unit: f64) -> Vec<(u32, f64)> {
    let mut prices = vec![0.0; instance.rows.len()];
    for &(row, price) in earlier {
        prices[row as usize] = price;
    }
    let [first, last] = SOFTNESS;
    for sweep in 1..=SWEEPS {
        let softness = unit * first * (last / first).powf(sweep as f64 / SWEEPS as f64);
        let mut amounts = amounts(instance, &prices, softness);
        for (row, price) in (0..).zip(&mut prices) {
            let columns = instance.rows.get(row);
            let taken: f64 = columns.iter().map(|&column| amounts[column as usize]).sum();
            let wanted = (f64::from(instance.needs[row as usize]) / taken).ln();
            let exponent = wanted.max(-*price / softness).clamp(-STEEPEST, STEEPEST);
            if exponent != 0.0 {
                *price = (*price + softness * exponent).max(0.0);
                let factor = exponent.exp();
                columns.iter().for_each(|&column| amounts[column as usize] *= factor);
            }
        }
    }
    (0..).zip(prices).filter(|&(_, price)| price > 0.0).collect()
}
