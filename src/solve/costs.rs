//! The costs of sites as whole numbers of one step, so that sums are compared exactly.

use crate::earth::Site;
use crate::error::{Result, bail};
use crate::geometry::grid::{Grid, decimal};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

/// The most steps in one cost. Millions of them still add up in 128 bits.
const MOST: u128 = 10u128.pow(30);
/// The step is at most this many decimal places below the median cost.
const PLACES: i32 = 22;

/// A cost keeps 15 significant digits. One that no 128-bit sum could hold beside the others is
/// counted as less than it is, so a bound stays true.
#[derive(Clone, Copy)]
pub(crate) struct Costs(Grid);

/// The digits of a cost without their last zeros, and the power of ten of the last one.
fn digits(cost: f64) -> (u128, i32) {
    let fine = Grid::holding(cost);
    let mut digits = [fine.snap(cost)];
    let exponent = fine.coarsen(&mut [&mut digits]).exponent;
    (digits[0].unsigned_abs().into(), exponent)
}

impl Costs {
    /// Every guard costs one step.
    pub const COUNT: Self = Self(Grid { exponent: 0 });

    /// All of `sites` must have a cost, or none.
    pub fn new(sites: &[Site]) -> Result<Self> {
        let mut costs: Vec<f64> = sites.iter().filter_map(|site| site.cost).collect();
        let free = sites.iter().position(|site| site.cost.is_none());
        if let Some(index) = free.filter(|_| !costs.is_empty()) {
            bail!(
                Input,
                "{} has no cost, though other sites have one",
                sites[index].describe("site", index)
            );
        }
        costs.retain(|&cost| cost > 0.0);
        costs.sort_by(f64::total_cmp);
        let finest = costs.iter().map(|&cost| digits(cost).1).min().unwrap_or(0);
        let least = costs.get(costs.len() / 2).map_or(0, |median| median.log10() as i32 - PLACES);
        Ok(Self(Grid { exponent: finest.max(least) }))
    }

    pub fn steps(self, cost: Option<f64>) -> u128 {
        let Some((digits, exponent)) = cost.map(digits) else { return 1 };
        let shift = exponent - self.0.exponent;
        let power = 10u128.saturating_pow(shift.unsigned_abs());
        if shift < 0 { digits / power } else { digits.saturating_mul(power).min(MOST) }
    }

    /// Whether `cost` is counted in full.
    pub fn holds(self, cost: f64) -> bool {
        cost == 0.0 || (digits(cost).1 >= self.0.exponent && self.steps(Some(cost)) < MOST)
    }

    pub fn value(self, steps: u128) -> f64 {
        (self.0.step() * BigInt::from(steps)).to_f64().unwrap_or(f64::NAN)
    }
}

/// The sum of `costs` as the decimals that they are, rounded once.
pub(crate) fn total(costs: impl Iterator<Item = f64>) -> f64 {
    let costs: Vec<(i128, i32)> = costs.map(decimal).collect();
    let exponent = costs.iter().map(|cost| cost.1).min().unwrap_or(0);
    let steps =
        |&(digits, own): &(i128, i32)| BigInt::from(10).pow(own.abs_diff(exponent)) * digits;
    let sum: BigRational = Grid { exponent }.step() * costs.iter().map(steps).sum::<BigInt>();
    sum.to_f64().unwrap_or(f64::NAN)
}
