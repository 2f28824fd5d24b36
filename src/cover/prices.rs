//! The bound that prices on the rows prove, worked out in integers.
//!
//! Give the rows any prices. A column's *margin* is its cost less the prices of its rows. Every
//! cover costs at least the prices of all needs, plus the margins of its own columns. So the margins
//! below 0 give a bound, and a large margin rules a column out of every cheap cover.

use super::Instance;

/// Prices are counted in steps of cost divided by this.
const SCALE: i128 = 1 << 30;
/// Costs and prices are cut off here, which keeps the sums in range and the bound true.
const MOST: u128 = 1 << 64;

pub(super) struct Prices {
    /// The rows that have a price, with it.
    pub rows: Vec<(u32, f64)>,
    /// Times `SCALE`.
    pub margins: Vec<i128>,
    /// The bound, times `SCALE`.
    total: i128,
}

impl Prices {
    /// `columns` gives those of a row, as indices of `costs`.
    pub fn new<I: Iterator<Item = u32>>(
        prices: &[(u32, f64)],
        costs: impl Iterator<Item = u128>,
        needs: &[u32],
        columns: impl Fn(u32) -> I,
    ) -> Self {
        let mut margins: Vec<i128> = costs.map(|cost| cost.min(MOST) as i128 * SCALE).collect();
        let mut total = 0;
        for &(row, price) in prices {
            let price = (price.clamp(0.0, MOST as f64) * SCALE as f64) as i128;
            total += price * i128::from(needs[row as usize]);
            columns(row).for_each(|column| margins[column as usize] -= price);
        }
        total += margins.iter().filter(|&&margin| margin < 0).sum::<i128>();
        Self { rows: prices.to_vec(), margins, total }
    }

    /// For the columns of `instance` that are `open`.
    pub fn of(instance: &Instance, prices: &[(u32, f64)], open: impl Fn(u32) -> bool) -> Self {
        let columns = |row| instance.rows.get(row).iter().copied().filter(|&column| open(column));
        Self::new(prices, instance.costs.iter().copied(), &instance.needs, columns)
    }

    /// No cover costs less.
    pub fn bound(&self) -> u128 {
        (self.total.max(0) as u128).div_ceil(SCALE as u128)
    }

    /// The bound before it is rounded up.
    pub fn fractional_bound(&self) -> f64 {
        self.total as f64 / SCALE as f64
    }

    pub fn margin(&self, column: u32) -> f64 {
        self.margins[column as usize] as f64 / SCALE as f64
    }

    /// Whether a cover that costs at most `most` may hold `column`.
    pub fn admits(&self, column: u32, most: u128) -> bool {
        most >= MOST || self.total + self.margins[column as usize].max(0) <= most as i128 * SCALE
    }
}
