//! Eyes, and the two predicates on a ray from an eye through a vertex.
//!
//! An eye with a short parameter decides in `i128`. Any other decides with a floating-point filter
//! and falls back on big integers.

use super::Pos;
use super::vertex::{Mirror, Vertex};
use num_bigint::BigInt;
use num_traits::Signed;

/// A point at or above the terrain.
#[derive(Clone, Debug)]
pub(crate) struct Eye {
    pub at: Pos,
    /// The height above the two ends of its edge; between them it is interpolated.
    pub lift: [i64; 2],
}

impl Eye {
    pub fn new(at: Pos, lift: i64) -> Self {
        Self { at, lift: [lift; 2] }
    }
}

pub(super) trait Origin {
    fn through(&self, vertex: Vertex) -> impl Ray;
}

pub(super) trait Ray {
    /// Whether `point` is on or above the ray.
    fn reaches(&self, point: Vertex) -> bool;
    /// True only if `point` cannot raise the horizon: it is below the ray, or on one that is not
    /// vertical.
    fn tops(&self, point: Vertex) -> bool;
    /// Whether the line from `a` on through `b`, which is to its right, never gains on the ray.
    fn clears(&self, a: Vertex, b: Vertex) -> bool;
    /// Where the ray crosses `edge`, raised to run from `a` to `b`, of which one reaches it.
    fn crossing(&self, mirror: Mirror, edge: usize, a: Vertex, b: Vertex) -> Pos;
}

/// The eye at `anchor + offset / scale`. The scaled vector from it to any vertex fits in an `i64`.
pub(super) struct Short {
    anchor: Vertex,
    offset: [i64; 2],
    scale: i64,
}

impl Short {
    /// The eye at parameter `at` along `step` from `anchor`, if it is short enough for a terrain
    /// in which no two points differ by more than `extent` on either axis.
    #[inline]
    pub fn new(anchor: Vertex, step: [i64; 2], at: &Pos, extent: i64) -> Option<Self> {
        let (p, q) = at.small()?;
        let scale = i64::try_from(q).ok().filter(|q| q.checked_mul(4 * extent).is_some())?;
        Some(Self { anchor, offset: [step[0] * p as i64, step[1] * p as i64], scale })
    }
}

struct ShortRay {
    vertex: Vertex,
    direction: [i64; 2],
}

impl Origin for Short {
    #[inline]
    fn through(&self, vertex: Vertex) -> impl Ray {
        let along =
            |axis: usize| (vertex[axis] - self.anchor[axis]) * self.scale - self.offset[axis];
        ShortRay { vertex, direction: [along(0), along(1)] }
    }
}

impl ShortRay {
    #[inline(always)]
    fn products(&self, from: Vertex, to: Vertex) -> (i128, i128) {
        let dx = i128::from(self.direction[0]);
        let dy = i128::from(self.direction[1]);
        (dx * i128::from(to[1] - from[1]), dy * i128::from(to[0] - from[0]))
    }
}

impl Ray for ShortRay {
    #[inline(always)]
    fn reaches(&self, point: Vertex) -> bool {
        let (up, along) = self.products(self.vertex, point);
        up >= along
    }

    #[inline(always)]
    fn tops(&self, point: Vertex) -> bool {
        let (up, along) = self.products(self.vertex, point);
        up <= along && self.direction[0] > 0
    }

    #[inline(always)]
    fn clears(&self, a: Vertex, b: Vertex) -> bool {
        let (up, along) = self.products(a, b);
        up <= along && a[0] < b[0]
    }

    #[inline]
    fn crossing(&self, mirror: Mirror, edge: usize, a: Vertex, b: Vertex) -> Pos {
        let a = self.products(self.vertex, a);
        let b = self.products(self.vertex, b);
        let (a, b) = (a.0.abs_diff(a.1), b.0.abs_diff(b.1));
        let (edge, before) = mirror.undo(edge, a, b);
        Pos::new(edge, before, a + b)
    }
}

/// The eye at `anchor + offset / scale`, with numbers of any size.
pub(super) struct Long {
    anchor: Vertex,
    offset: [BigInt; 2],
    scale: BigInt,
    /// `offset / scale`, to within `5 · 2^-53 · size`.
    near: [f64; 2],
    size: [f64; 2],
}

impl Long {
    pub fn new(anchor: Vertex, step: [i64; 2], at: &Pos) -> Self {
        let (p, scale) = at.fraction();
        let near = step.map(|d| d as f64 * at.near());
        let size = step.map(|d| d.abs() as f64);
        Self { anchor, offset: step.map(|d| &p * d), scale, near, size }
    }
}

struct LongRay<'a> {
    eye: &'a Long,
    vertex: Vertex,
    direction: [f64; 2],
    size: [f64; 2],
}

impl Origin for Long {
    fn through(&self, vertex: Vertex) -> impl Ray {
        let to = [0, 1].map(|axis| (vertex[axis] - self.anchor[axis]) as f64);
        let direction = [0, 1].map(|axis| to[axis] - self.near[axis]);
        let size = [0, 1].map(|axis| to[axis].abs() + self.size[axis]);
        LongRay { eye: self, vertex, direction, size }
    }
}

impl LongRay<'_> {
    fn height(&self, point: Vertex) -> BigInt {
        let Long { anchor, offset, scale, .. } = self.eye;
        let along = |axis: usize| scale * (self.vertex[axis] - anchor[axis]) - &offset[axis];
        along(0) * (point[1] - self.vertex[1]) - along(1) * (point[0] - self.vertex[0])
    }
}

impl Ray for LongRay<'_> {
    fn reaches(&self, point: Vertex) -> bool {
        // Differences of coordinates are below 2^53, so they are exact. With u = 2^-53, each part
        // of `direction` is within 6u · size; the products and their difference add 2u more.
        let [x, y] = [0, 1].map(|axis| (point[axis] - self.vertex[axis]) as f64);
        let height = self.direction[0] * y - self.direction[1] * x;
        let error = 8.0 * f64::EPSILON * (self.size[0] * y.abs() + self.size[1] * x.abs());
        if height.abs() > error { height > 0.0 } else { !self.height(point).is_negative() }
    }

    fn tops(&self, point: Vertex) -> bool {
        !self.reaches(point)
    }

    fn clears(&self, a: Vertex, b: Vertex) -> bool {
        // The step from `a` to `b`, laid off from the ray's own vertex, must end below the ray.
        a[0] < b[0] && !self.reaches([0, 1].map(|axis| self.vertex[axis] + b[axis] - a[axis]))
    }

    fn crossing(&self, mirror: Mirror, edge: usize, a: Vertex, b: Vertex) -> Pos {
        let (a, b) = (self.height(a).abs(), self.height(b).abs());
        let total = &a + &b;
        let (edge, before) = mirror.undo(edge, a, b);
        Pos::big(edge, before, total)
    }
}
