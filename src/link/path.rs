//! The line between two mast tops, and the room that it needs above the ground.
//!
//! At the share t of a path of length d, the Earth bulges by drop·d²·t(1 − t), and the first Fresnel
//! zone has the radius √(λ·d·t(1 − t)). Both are concave, so over a straight piece of ground the
//! room to spare is convex and has one least value.

use crate::earth::curvature;
use crate::surface::{GridPoint, squared_distance};

/// A link holds if it lacks no more room than this, in metres.
pub(crate) const TOLERANCE: f64 = 0.01;
/// The speed of light, in metres a second.
const LIGHT: f64 = 299_792_458.0;

/// What every link must keep to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Radio {
    /// How far the Earth drops at 1 m. It is not negative.
    drop: f64,
    /// The root of the wavelength; 0 for sight.
    root: f64,
    /// The share of the Fresnel zone's radius that must be free.
    clearance: f64,
    pub range: f64,
}

impl Radio {
    /// `refraction` is at most 1.
    pub fn new(refraction: f64, hertz: Option<f64>, clearance: f64, range: Option<f64>) -> Self {
        Self {
            drop: curvature::coefficient(refraction),
            root: hertz.map_or(0.0, |hertz| (LIGHT / hertz).sqrt()),
            clearance,
            range: range.unwrap_or(f64::INFINITY),
        }
    }

    /// How far the Earth bulges at the share `t` of a path of this `length`.
    pub fn bulge(&self, length: f64, t: f64) -> f64 {
        self.drop * length * length * t * (1.0 - t)
    }

    /// The radius of the first Fresnel zone there.
    pub fn zone(&self, length: f64, t: f64) -> f64 {
        self.root * (length * t * (1.0 - t)).sqrt()
    }

    /// The room that a link needs there.
    pub fn need(&self, length: f64, t: f64) -> f64 {
        self.bulge(length, t) + self.clearance * self.zone(length, t)
    }
}

/// One end of a link. On a profile, the column and the place in space are the distance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mast {
    pub top: GridPoint,
    /// The height of the ground with its clutter under it.
    pub floor: f64,
}

impl Mast {
    /// How far its top is above the ground and the clutter.
    pub fn room(&self) -> f64 {
        self.top.z - self.floor
    }
}

/// A vertex of the cross section under a path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Knot {
    pub share: f64,
    /// The ground with its clutter. It is not finite where that is unknown.
    pub height: f64,
}

/// The least room to spare on some part of a path, and the share at which that is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tightest {
    pub spare: f64,
    pub share: f64,
}

pub(crate) struct Path<'a> {
    pub radio: &'a Radio,
    pub from: &'a Mast,
    pub to: &'a Mast,
    pub length: f64,
}

impl<'a> Path<'a> {
    #[inline]
    pub fn new(radio: &'a Radio, from: &'a Mast, to: &'a Mast) -> Self {
        Self { radio, from, to, length: squared_distance(from.top.space, to.top.space).sqrt() }
    }

    pub fn is_in_range(&self) -> bool {
        self.length <= self.radio.range + 1e-6
    }

    /// The column (axis 0) or the row (axis 1) at the share `t`.
    #[inline]
    pub fn coordinate(&self, axis: usize, t: f64) -> f64 {
        self.from.top.cell[axis] + (self.to.top.cell[axis] - self.from.top.cell[axis]) * t
    }

    #[inline]
    pub fn cell(&self, t: f64) -> [f64; 2] {
        [self.coordinate(0, t), self.coordinate(1, t)]
    }

    /// The share at which it reaches `coordinate` on `axis`.
    #[inline]
    pub fn share(&self, axis: usize, coordinate: f64) -> f64 {
        let start = self.from.top.cell[axis];
        (coordinate - start) / (self.to.top.cell[axis] - start)
    }

    #[inline]
    pub fn height(&self, t: f64) -> f64 {
        self.from.top.z + (self.to.top.z - self.from.top.z) * t
    }

    /// The knots under its two ends.
    pub fn feet(&self) -> [Knot; 2] {
        [Knot { share: 0.0, height: self.from.floor }, Knot { share: 1.0, height: self.to.floor }]
    }

    #[inline]
    pub fn spare(&self, knot: Knot) -> f64 {
        self.height(knot.share) - knot.height - self.radio.need(self.length, knot.share)
    }

    /// Ground that is no higher than this between two shares leaves the room that is needed.
    #[inline]
    pub fn underside(&self, [from, to]: [f64; 2]) -> f64 {
        let widest = from.max(to.min(0.5));
        self.height(from).min(self.height(to)) - self.radio.need(self.length, widest)
    }

    /// How fast the need grows with the share, at `t`.
    fn growth(&self, t: f64) -> f64 {
        let Radio { drop, root, clearance, .. } = *self.radio;
        let product = (t * (1.0 - t)).max(f64::MIN_POSITIVE);
        let of_zone = clearance * root * self.length.sqrt() / (2.0 * product.sqrt());
        (1.0 - 2.0 * t) * (drop * self.length * self.length + of_zone)
    }

    /// The tightest point over the straight ground from `a` to `b`. Unknown ground leaves no room.
    pub fn tightest(&self, a: Knot, b: Knot) -> Tightest {
        if !(a.height + b.height).is_finite() {
            return Tightest { spare: f64::NEG_INFINITY, share: a.share };
        }
        let at = |knot: Knot| Tightest { spare: self.spare(knot), share: knot.share };
        if b.share <= a.share {
            return at(if a.height > b.height { a } else { b });
        }
        let slope = (b.height - a.height) / (b.share - a.share);
        let gain = self.to.top.z - self.from.top.z - slope;
        let is_tightening = |t: f64| self.growth(t) > gain;
        if !is_tightening(a.share) {
            return at(a);
        }
        if is_tightening(b.share) {
            return at(b);
        }
        let [mut low, mut high] = [a.share, b.share];
        for _ in 0..30 {
            let middle = low.midpoint(high);
            if is_tightening(middle) {
                low = middle;
            } else {
                high = middle;
            }
        }
        at(Knot { share: low, height: a.height + slope * (low - a.share) })
    }
}
