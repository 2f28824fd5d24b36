//! Exact positions on a terrain: an edge, and a rational parameter in `[0, 1)` along it.
//!
//! Parameters are not kept in lowest terms, since most are only compared and then dropped.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use std::cmp::Ordering;
use std::num::NonZeroU64;
use std::sync::Arc;

/// A point of the terrain. Vertex `i` is parameter 0 on edge `i`. Positions order left to right.
#[derive(Clone, Debug)]
pub(crate) struct Pos {
    edge: u32,
    parameter: Parameter,
}

#[derive(Clone, Debug)]
enum Parameter {
    Small(u64, NonZeroU64),
    /// Never zero.
    Large(Arc<Large>),
}

#[derive(Debug)]
struct Large {
    /// Within `4 · 2^-53` of the parameter.
    near: f64,
    exact: Exact,
}

#[derive(Debug)]
enum Exact {
    Wide(u128, u128),
    Big(BigRational),
}

/// Rounding moves a parameter to a multiple of the inverse of this.
const FINE: u64 = 1 << 32;

impl Pos {
    pub fn vertex(index: usize) -> Self {
        Self { edge: index as u32, parameter: Parameter::Small(0, NonZeroU64::MIN) }
    }

    /// The point `numerator / denominator` of the way along `edge`, ends included.
    #[inline]
    pub fn new(edge: usize, numerator: u128, denominator: u128) -> Self {
        if numerator == 0 || numerator == denominator {
            return Self::vertex(edge + usize::from(numerator != 0));
        }
        let parameter = match u64::try_from(denominator).ok().and_then(NonZeroU64::new) {
            Some(denominator) => Parameter::Small(numerator as u64, denominator),
            None => Parameter::Large(Arc::new(Large {
                near: numerator as f64 / denominator as f64,
                exact: Exact::Wide(numerator, denominator),
            })),
        };
        Self { edge: edge as u32, parameter }
    }

    /// As [`Pos::new`], for numbers of any size.
    pub fn big(edge: usize, numerator: BigInt, denominator: BigInt) -> Self {
        if let (Some(numerator), Some(denominator)) = (numerator.to_u128(), denominator.to_u128()) {
            return Self::new(edge, numerator, denominator);
        }
        if numerator.is_zero() || numerator == denominator {
            return Self::vertex(edge + usize::from(!numerator.is_zero()));
        }
        let exact = BigRational::new_raw(numerator, denominator);
        let large = Large { near: exact.to_f64().unwrap_or(0.0), exact: Exact::Big(exact) };
        Self { edge: edge as u32, parameter: Parameter::Large(Arc::new(large)) }
    }

    pub fn rational(edge: usize, parameter: BigRational) -> Self {
        let (numerator, denominator) = parameter.into_raw();
        Self::big(edge, numerator, denominator)
    }

    /// The last vertex at or before this position.
    #[inline]
    pub fn floor(&self) -> usize {
        self.edge as usize
    }

    /// The first vertex at or after this position.
    #[inline]
    pub fn ceil(&self) -> usize {
        self.floor() + usize::from(!self.is_vertex())
    }

    #[inline]
    pub fn is_vertex(&self) -> bool {
        matches!(self.parameter, Parameter::Small(0, _))
    }

    /// The parameter as numerator and denominator, if they fit in 64 bits.
    #[inline]
    pub fn small(&self) -> Option<(u64, u64)> {
        match self.parameter {
            Parameter::Small(numerator, denominator) => Some((numerator, denominator.get())),
            Parameter::Large(_) => None,
        }
    }

    /// The parameter, to within `4 · 2^-53`.
    #[inline]
    pub fn near(&self) -> f64 {
        match &self.parameter {
            Parameter::Small(numerator, denominator) => {
                *numerator as f64 / denominator.get() as f64
            }
            Parameter::Large(large) => large.near,
        }
    }

    /// The parameter as numerator and denominator.
    pub fn fraction(&self) -> (BigInt, BigInt) {
        match &self.parameter {
            Parameter::Small(p, q) => ((*p).into(), q.get().into()),
            Parameter::Large(large) => match &large.exact {
                Exact::Wide(p, q) => ((*p).into(), (*q).into()),
                Exact::Big(ratio) => ratio.clone().into_raw(),
            },
        }
    }

    fn ratio(&self) -> BigRational {
        let (p, q) = self.fraction();
        BigRational::new(p, q)
    }

    /// The same point in lowest terms, which makes it a cheaper eye.
    pub fn reduced(&self) -> Self {
        match self.small() {
            Some((p, q)) => {
                let common = p.gcd(&q);
                Self::new(self.floor(), (p / common).into(), (q / common).into())
            }
            None => Self::rational(self.floor(), self.ratio()),
        }
    }

    fn fine_steps(&self) -> u128 {
        if let Some((p, q)) = self.small() {
            return u128::from(p) * u128::from(FINE) / u128::from(q);
        }
        let (p, q) = self.fraction();
        (p * FINE / q).to_u128().expect("a parameter below 1")
    }

    fn short(&self) -> Option<Self> {
        let reduced = self.small().map(|_| self.reduced())?;
        reduced.small().is_some_and(|(_, q)| q <= FINE).then_some(reduced)
    }

    /// This position if its parameter is short, otherwise a short one just before it.
    pub fn round_down(&self) -> Self {
        self.short().unwrap_or_else(|| Self::new(self.floor(), self.fine_steps(), FINE.into()))
    }

    /// This position if its parameter is short, otherwise a short one just after it.
    pub fn round_up(&self) -> Self {
        self.short().unwrap_or_else(|| self.just_after())
    }

    /// A short position that is strictly, but barely, after this one.
    pub fn just_after(&self) -> Self {
        Self::new(self.floor(), self.fine_steps() + 1, FINE.into())
    }

    /// A short position that is barely before this one, or else the first vertex.
    pub fn just_before(&self) -> Self {
        let steps = (self.floor() as u128 * u128::from(FINE) + self.fine_steps()).saturating_sub(1);
        Self::new((steps / u128::from(FINE)) as usize, steps % u128::from(FINE), FINE.into())
    }

    /// A short position inside an edge and strictly between `from < to`, about `share` of the way.
    pub fn between(from: &Self, to: &Self, share: f64) -> Self {
        let edge = from.floor() + ((to.ceil() - from.floor()) as f64 * share) as usize;
        let (start, end) = (Self::vertex(edge), Self::vertex(edge + 1));
        let from = from.max(&start);
        let to = to.min(&end);
        let low = from.near();
        let high = if *to == end { 1.0 } else { to.near() };
        // A step is at most half the way to the nearer end, which dwarfs the error of `near`.
        let fineness = 2.0 / share.min(1.0 - share);
        if high - low > 1e-13 * fineness {
            let steps = ((fineness / (high - low)) as u64 + 1).next_power_of_two();
            let at = ((low + share * (high - low)) * steps as f64 + 0.5) as u64;
            let zeros = at.trailing_zeros();
            return Self::new(edge, (at >> zeros).into(), (steps >> zeros).into());
        }
        let low = from.ratio();
        let high = if *to == end { One::one() } else { to.ratio() };
        let width = high - &low;
        let steps =
            BigInt::from(fineness.ceil() as u64) << width.recip().ceil().to_integer().bits();
        let at = low + width * BigRational::from_float(share).expect("a share");
        Self::big(edge, (at * &steps).round().to_integer(), steps)
    }

    /// The position with the smallest denominator from `from` to `to`, inside one edge.
    pub fn simplest(from: &Self, to: &Self) -> Self {
        // The continued fractions of the two ends agree up to the term that is chosen.
        let (mut low, mut high) = (from.fraction(), to.fraction());
        let mut last = (BigInt::one(), BigInt::zero());
        let mut before = (BigInt::zero(), BigInt::one());
        loop {
            let whole = low.0.div_ceil(&low.1);
            if &whole * &high.1 <= high.0 {
                return Self::big(
                    from.floor(),
                    &whole * last.0 + before.0,
                    whole * last.1 + before.1,
                );
            }
            let term: BigInt = whole - 1;
            let next = (&term * &last.0 + before.0, &term * &last.1 + before.1);
            before = std::mem::replace(&mut last, next);
            let invert = |(p, q): (BigInt, BigInt)| (q.clone(), p - &term * q);
            (low, high) = (invert(high), invert(low));
        }
    }

    #[cold]
    fn compare_large(&self, other: &Self) -> Ordering {
        if let (Parameter::Large(a), Parameter::Large(b)) = (&self.parameter, &other.parameter)
            && Arc::ptr_eq(a, b)
        {
            return Ordering::Equal;
        }
        // Each is within 4 · 2^-53 of the truth, and 1e-15 exceeds twice that.
        let difference = self.near() - other.near();
        if difference.abs() > 1e-15 {
            return difference.total_cmp(&0.0);
        }
        let ((a, b), (c, d)) = (self.fraction(), other.fraction());
        (a * d).cmp(&(c * b))
    }
}

impl Ord for Pos {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.edge.cmp(&other.edge).then_with(|| match (self.small(), other.small()) {
            (Some((a, b)), Some((c, d))) => {
                (u128::from(a) * u128::from(d)).cmp(&(u128::from(c) * u128::from(b)))
            }
            _ => self.compare_large(other),
        })
    }
}

impl PartialOrd for Pos {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Pos {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Pos {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn simplest_finds_a_knife_edge_inside_or_at_an_end() {
        let [below, above] =
            [-1, 1].map(|side: i128| Pos::new(2, ((5 << 70) + side) as u128, 13 << 70));
        let edge = Pos::new(2, 10, 26);
        for (from, to) in [(&below, &above), (&edge, &above), (&below, &edge), (&edge, &edge)] {
            assert_eq!(Pos::simplest(from, to).small(), Some((5, 13)));
        }
    }

    #[test]
    fn between_is_strict_at_every_scale() {
        for bits in [2u32, 30, 45, 63, 100, 127, 400, 2000] {
            let q: BigInt = (BigInt::one() << bits) + 1;
            for p in [BigInt::zero(), &q / 3, &q - 1] {
                let from = Pos::big(7, p.clone(), q.clone());
                let to = Pos::big(7, p + 1, q.clone());
                for share in [1.0 / 4096.0, 0.5, 4095.0 / 4096.0] {
                    let inner = Pos::between(&from, &to, share);
                    assert!(from < inner && inner < to, "{bits} bits");
                }
                assert!(from.round_down() <= from && from <= from.round_up());
                assert!(from.just_before() < from && from < from.just_after());
            }
        }
    }
}
