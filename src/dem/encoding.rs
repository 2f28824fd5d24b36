//! How the numbers that a tile stores become heights.

/// GDAL takes a number for the nodata value if they differ by less than this share of their sum.
const NODATA_TOLERANCE: f64 = 2.0 * f32::EPSILON as f64;

#[derive(Clone, Copy)]
pub(crate) struct Encoding {
    pub nodata: Option<f64>,
    pub scale: f64,
    pub offset: f64,
    /// Whether the numbers are single-precision.
    pub single: bool,
}

impl Default for Encoding {
    fn default() -> Self {
        Self { nodata: None, scale: 1.0, offset: 0.0, single: false }
    }
}

impl Encoding {
    /// For `values` that are heights, and may have been single-precision before they came here.
    pub fn of(values: &[f64], nodata: Option<f64>) -> Self {
        let single = values.iter().all(|&value| f64::from(value as f32) == value || value.is_nan());
        Self { nodata, single, ..Self::default() }
    }

    /// Whether a stored number is the nodata value `void`, which may have been rounded as text.
    #[inline(always)]
    pub fn matches(stored: f64, void: f64) -> bool {
        stored == void || (stored - void).abs() < NODATA_TOLERANCE * (stored + void).abs()
    }

    #[inline(always)]
    pub fn is_void(&self, stored: f64) -> bool {
        stored.is_nan() || self.nodata.is_some_and(|void| Self::matches(stored, void))
    }

    #[inline(always)]
    pub fn height(&self, stored: f64) -> f64 {
        if self.is_void(stored) {
            return f64::NAN;
        }
        let number = if self.single { shortest(stored as f32) } else { stored };
        number * self.scale + self.offset
    }
}

/// The exponent bits of 1/16, the least single that `GRAINS` covers.
const LEAST_EXPONENT: usize = 123;

/// For the singles of each exponent: the greatest power of ten whose reciprocal is more than the
/// gap between two of them, and half that gap times the power.
const GRAINS: [[f64; 2]; 27] = {
    let mut grains = [[0.0; 2]; 27];
    let mut index = 0;
    while index < grains.len() {
        let gap = 1.0 / (1u64 << (grains.len() - index)) as f64;
        let mut power = 1.0;
        while 10.0 * power * gap < 1.0 {
            power *= 10.0;
        }
        grains[index] = [power, power * gap / 2.0];
        index += 1;
    }
    grains
};

/// `value.round()` for a number of at most 48 bits. That is a library call on the processors that
/// we must support.
#[inline(always)]
fn round(value: f64) -> f64 {
    const WHOLE: f64 = (3u64 << 51) as f64;
    const PAST_A_TIE: f64 = 1.0 + 2.0 * f64::EPSILON;
    (value * PAST_A_TIE + WHOLE) - WHOLE
}

/// The double for a single-precision height: its shortest decimal, which is what it was meant as.
///
/// At most one decimal of the single's grain rounds to it, and every shorter one is of that grain
/// too. If none does, the nearest with one more digit does.
#[inline(always)]
fn shortest(value: f32) -> f64 {
    let exponent = (value.to_bits() >> 23 & 0xff) as usize;
    let Some(&[power, reach]) = GRAINS.get(exponent.wrapping_sub(LEAST_EXPONENT)) else {
        return if value == 0.0 { 0.0 } else { shortest_of_any(value) };
    };
    let scaled = f64::from(value) * power;
    let digits = [round(scaled * 10.0), round(scaled) * 10.0];
    // Either is as likely as the other, so a branch would cost more than all the rest.
    let is_short = (scaled - round(scaled)).abs() < reach;
    digits[usize::from(is_short)] / (power * 10.0)
}

#[cold]
fn shortest_of_any(value: f32) -> f64 {
    if value.abs() < 1.0 {
        for power in [1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8] {
            let decimal = round(f64::from(value) * power) / power;
            if decimal as f32 == value {
                return decimal;
            }
        }
    }
    value.to_string().parse().unwrap_or(f64::NAN)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_single_means_its_shortest_decimal() {
        let mut rng = fastrand::Rng::with_seed(1);
        let random = (0..200_000).map(|_| (rng.f32() - 0.3) * 10f32.powi(rng.i32(-4..10)));
        let powers = (-30..30).map(|exponent| 2f32.powi(exponent));
        let edges = powers.flat_map(|power| [power.next_down(), power, power.next_up()]);
        for value in random.chain(edges) {
            let found = super::shortest(value);
            let printed = value.to_string();
            // Two decimals of one length can be equally near.
            assert_eq!((found as f32, found.to_string().len()), (value, printed.len()));
        }
    }
}
