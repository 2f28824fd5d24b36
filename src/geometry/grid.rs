//! The decimal grid: each axis counts in steps of one power of ten.
//!
//! A double means its shortest decimal. It is rounded, half to even, to the step that keeps 15
//! significant digits of the axis's largest magnitude.

use num_bigint::BigInt;
use num_rational::BigRational;

/// The largest magnitude of a coordinate on the grid.
pub(crate) const LIMIT: i64 = 1_000_000_000_000_000;

/// The powers of ten that a double holds exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// A step of `10^exponent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Grid {
    pub exponent: i32,
}

/// The shortest decimal of a finite double, as digits and the power of ten of the last one.
pub(crate) fn decimal(value: f64) -> (i128, i32) {
    let text = format!("{value:e}");
    let (mantissa, exponent) = text.split_once('e').expect("a finite number");
    let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let digits = mantissa.replace('.', "").parse().expect("decimal digits");
    (digits, exponent.parse::<i32>().expect("an exponent") - places as i32)
}

impl Grid {
    /// The grid that keeps 15 significant digits of `largest`.
    pub fn holding(largest: f64) -> Self {
        let (digits, last) = decimal(largest);
        Self { exponent: digits.abs().checked_ilog10().map_or(0, |n| last + n as i32 - 14) }
    }

    /// `value` in steps. Its magnitude must not exceed what the grid was made to hold.
    pub fn snap(self, value: f64) -> i64 {
        if let Some(power) = usize::try_from(-self.exponent).ok().and_then(|i| POWERS.get(i)) {
            // The double and the product are each within 2^-53 of the truth, which is under 0.23
            // steps in all, so a product this near an integer rounds as the decimal does.
            let scaled = value * power;
            let nearest = (scaled + 0.5f64.copysign(scaled)) as i64;
            if (scaled - nearest as f64).abs() < 0.25 {
                return nearest;
            }
        }
        let (digits, last) = decimal(value);
        let steps = match last - self.exponent {
            _ if digits == 0 => 0,
            ..-20 => 0,
            shift @ ..0 => {
                let unit = 10i128.pow(shift.unsigned_abs());
                let (floor, rest) = (digits.div_euclid(unit), digits.rem_euclid(unit));
                floor + i128::from(2 * rest > unit || (2 * rest == unit && floor % 2 != 0))
            }
            shift => digits * 10i128.pow(shift as u32),
        };
        i64::try_from(steps).expect("a value that the grid holds")
    }

    /// Divides every common power of ten out of `values`, and returns the coarser grid.
    pub fn coarsen(self, values: &mut [&mut [i64]]) -> Self {
        let mut unit = LIMIT;
        let mut zeros = 15;
        let mut any = false;
        for &value in values.iter().flat_map(|list| list.iter()) {
            any |= value != 0;
            while value % unit != 0 {
                unit /= 10;
                zeros -= 1;
            }
        }
        values.iter_mut().flat_map(|list| list.iter_mut()).for_each(|value| *value /= unit);
        Self { exponent: if any { self.exponent + zeros } else { 0 } }
    }

    /// The double nearest to `steps` steps.
    pub fn value(self, steps: f64) -> f64 {
        match POWERS.get(self.exponent.unsigned_abs() as usize) {
            Some(power) if self.exponent < 0 => steps / power,
            Some(power) => steps * power,
            None => format!("{steps}e{}", self.exponent).parse().expect("a number"),
        }
    }

    /// The length of one step.
    pub fn step(self) -> BigRational {
        BigRational::from(BigInt::from(10)).pow(self.exponent)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn float_noise_is_rounded_away() {
        let grid = Grid::holding(0.300_000_000_000_000_04);
        let mut steps = [0.1, 0.2, 0.300_000_000_000_000_04].map(|value| grid.snap(value));
        assert_eq!(grid.coarsen(&mut [&mut steps]).exponent, -1);
        assert_eq!(steps, [1, 2, 3]);
    }

    #[test]
    fn halves_of_the_decimal_round_to_even() {
        let grid = Grid { exponent: -2 };
        assert_eq!([1.005, 1.015, -1.005, -1.015].map(|v| grid.snap(v)), [100, 102, -100, -102]);
    }

    #[test]
    fn extreme_magnitudes_keep_their_digits() {
        for value in [1.234_567_890_123_45e-200, 9.876_543_210_987_65e29, 5e-324] {
            let grid = Grid::holding(value);
            assert_eq!(grid.value(grid.snap(value) as f64), value);
            assert_eq!(grid.snap(0.0), 0);
        }
    }
}
