//! What a guard sees that always stands exactly one range from the point that it looks at.
//!
//! While both slide along their edges, that a vertex between them blocks the sight is a quadratic
//! condition with whole coefficients. Its rational roots are exact. An irrational one is moved, by
//! less than 2⁻⁶⁴ of a step, to the side that is seen.

use super::sight::ProfileSight;
use crate::geometry::{Pos, Span, Vertex, spans};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

/// The bits to which an irrational root is worked out.
const BITS: u32 = 64;

type Interval = Span<BigRational>;

/// The parts of `whole` where `a·s² + b·s + c` is not positive.
fn not_positive([a, b, c]: [BigInt; 3], whole: &Interval) -> Vec<Interval> {
    let [low, high] = whole.clone();
    let discriminant: BigInt = (&b * &b - 4 * &a * &c) << (2 * BITS);
    let parts = if a.is_zero() && !b.is_zero() {
        let root = BigRational::new(-c, b.clone());
        vec![if b.is_positive() { [low, root] } else { [root, high] }]
    } else if !discriminant.is_positive() {
        Vec::from_iter((!a.is_positive() && !c.is_positive()).then_some([low, high]))
    } else {
        let mut spread = discriminant.sqrt();
        spread += u8::from(a.is_negative() && &spread * &spread != discriminant);
        let root = |sign: i8| BigRational::new(sign * &spread - (&b << BITS), &a << (BITS + 1));
        match a.is_positive() {
            true => vec![[root(-1), root(1)]],
            false => vec![[low, root(1)], [root(-1), high]],
        }
    };
    parts
        .iter()
        .filter_map(|part| spans::clip(part, whole))
        .filter(|[from, to]| from < to)
        .collect()
}

/// A point on one edge, and an eye `shift` to its right on another. The point is `s` steps along its
/// edge, from whose start all coordinates count.
struct Slide {
    origin: Vertex,
    shift: i64,
    /// The point is `s · rise / scale` high, and the eye `(start + s · slope) / scale` above it.
    rise: BigInt,
    start: BigInt,
    slope: BigInt,
    scale: BigInt,
}

impl Slide {
    fn new(scene: &ProfileSight, [own, other]: [usize; 2], shift: i64) -> Self {
        let v = scene.terrain.vertices();
        let origin = [v[own][0], v[own][1] + scene.sight.lift];
        let run = |edge: usize| [0, 1].map(|axis| BigInt::from(v[edge + 1][axis] - v[edge][axis]));
        let ([width, rise], [far_width, far_rise]) = (run(own), run(other));
        let [x, y] = [v[other][0] - origin[0], v[other][1] + scene.mast - origin[1]];
        Self {
            origin,
            shift,
            start: &width * (y * &far_width + (shift - x) * &far_rise),
            slope: far_rise * &width - &rise * &far_width,
            rise: rise * &far_width,
            scale: width * far_width,
        }
    }

    fn local(&self, vertex: Vertex) -> Vertex {
        [0, 1].map(|axis| vertex[axis] - self.origin[axis])
    }

    /// A polynomial in `s` that is positive where `vertex` is above the sight line.
    fn blocking(&self, vertex: Vertex) -> [BigInt; 3] {
        let (Self { shift, rise, start, slope, scale, .. }, [x, y]) = (self, self.local(vertex));
        [slope.clone(), start - slope * x - rise * shift, scale * shift * y - start * x]
            .map(|term| term * shift.signum())
    }

    /// The one of `vertices` that seems highest above the sight line. It is only tried first.
    fn likely_blocker<'v>(&self, vertices: &'v [Vertex]) -> Option<&'v Vertex> {
        let near = |value: &BigInt| value.to_f64().unwrap_or(0.0);
        let climb = near(&self.start) / near(&self.scale) / self.shift as f64;
        let height = |vertex: &&Vertex| {
            let [x, y] = self.local(**vertex);
            y as f64 - x as f64 * climb
        };
        vertices.iter().max_by(|a, b| height(a).total_cmp(&height(b)))
    }

    /// What the vertices `between` the two edges leave of `parts`.
    fn clear(&self, mut parts: Vec<Interval>, between: &[Vertex]) -> Vec<Interval> {
        for &vertex in self.likely_blocker(between).into_iter().chain(between) {
            if parts.is_empty() {
                break;
            }
            parts =
                parts.iter().flat_map(|part| not_positive(self.blocking(vertex), part)).collect();
        }
        parts
    }
}

/// The parts of the edge `own` that are seen from the `allowed` places `shift` to their right.
fn seen_of_edge(scene: &ProfileSight, allowed: &[Span], own: usize, shift: i64) -> Vec<Span> {
    let terrain = &scene.terrain;
    let v = scene.terrain.vertices();
    let [first, last] = terrain.piece(&Pos::vertex(own)).unwrap_or_default();
    let start = v[own][0] + shift;
    let width = BigInt::from(v[own + 1][0] - v[own][0]);
    let whole = [BigRational::zero(), width.clone().into()];
    let near = v.partition_point(|vertex| vertex[0] <= start).saturating_sub(1).max(first);
    let mut found = Vec::new();
    for other in (near..last).take_while(|&edge| v[edge][0] < v[own + 1][0] + shift) {
        let places = spans::intersect(&[[other, other + 1].map(Pos::vertex)], allowed).into_iter();
        let parts = places.map(|place| place.map(|at| terrain.x(&at) - BigInt::from(start)));
        let parts =
            parts.filter_map(|part| spans::clip(&part, &whole)).filter(|[from, to]| from < to);
        let between = &v[own.min(other) + 1..own.max(other) + 1];
        found.extend(Slide::new(scene, [own, other], shift).clear(parts.collect(), between));
    }
    found.into_iter().map(|part| part.map(|s| Pos::rational(own, s / &width))).collect()
}

/// The parts of `gap` that are seen from the `allowed` places one `range` away, on either side.
pub(super) fn seen(scene: &ProfileSight, allowed: &[Span], gap: &Span, range: i64) -> Vec<Span> {
    let slides = (gap[0].floor()..gap[1].ceil()).flat_map(|edge| [(edge, range), (edge, -range)]);
    let found = slides.flat_map(|(edge, shift)| seen_of_edge(scene, allowed, edge, shift));
    spans::intersect(&spans::union(found.collect()), std::slice::from_ref(gap))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_kept_is_never_positive_and_all_that_is_negative_is_kept() {
        let mut rng = fastrand::Rng::with_seed(1);
        let ratio = |p: i32| BigRational::new(p.into(), 12.into());
        for _ in 0..500 {
            let terms = [(); 3].map(|()| BigInt::from(rng.i32(-4..=4)));
            let value = |s: &BigRational| (s * &terms[0] + &terms[1]) * s + &terms[2];
            let kept = not_positive(terms.clone(), &[ratio(-40), ratio(40)]);
            assert!(kept.iter().flatten().all(|end| !value(end).is_positive()), "{terms:?}");
            for s in (-39..40).map(ratio).filter(|s| !value(s).is_zero()) {
                assert_eq!(spans::holds(&kept, &s), value(&s).is_negative(), "{terms:?} at {s}");
            }
        }
    }
}
