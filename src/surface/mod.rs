//! True sight over a grid of heights, without files or coordinate systems.
//!
//! The ground is a frame of straight wires between neighbouring cell centres, which stand at whole
//! columns and rows. A sight line is straight in the grid. It is blocked if it passes below a wire,
//! or crosses one that touches unknown ground. Grazing counts as seeing.
//!
//! Everything is worked out in doubles, against ground that is lowered by a *dip*. The dips below
//! differ by far more than any rounding, so each test errs to a known side, and all lie within the
//! tolerance of 1 mm.

mod beam;
pub(crate) mod clearance;
mod doubts;
mod eye;
mod lattice;
pub(crate) mod outer;
mod outline;
mod pyramid;
mod ray;
mod shadow;
#[cfg(test)]
mod tests;
mod track;
mod tree;
pub(crate) mod viewshed;
mod wedge;
mod wire;

pub(crate) use eye::{Eye, OwnSight, Sector};
pub(crate) use lattice::{Lattice, SIDE};
pub(crate) use outline::{Outline, Square};
pub(crate) use ray::Target;
pub(crate) use track::{Pieces, Track};
pub(crate) use wire::OUTSIDE;

use crate::error::{Result, bail};
use doubts::Doubts;
use pyramid::Pyramid;
use ray::Screen;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use tree::{Bounds, Tree};

/// How far the ground may have to be lowered for a plan to hold, in metres.
pub(crate) const TOLERANCE: f64 = 1e-3;

/// What a test of sight is for. Each sees all that those before it see.
#[derive(Clone, Copy)]
pub(crate) enum Dip {
    /// Finding what no place sees. Whatever remains then has a place in its row.
    Survey,
    /// The places that see a witness: at least those that do on the ground as it is.
    Row,
    /// What a guard sees. A point in its gaps never has the guard in its row.
    View,
    /// Choosing the sight lines that the last check must find clear.
    Check,
}

impl Dip {
    fn metres(self) -> f64 {
        TOLERANCE
            * match self {
                Self::Survey => 0.3,
                Self::Row => 0.5,
                Self::View => 0.7,
                Self::Check => 0.9,
            }
    }
}

/// An eye or a target.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct GridPoint {
    /// Its column and row.
    pub cell: [f64; 2],
    pub z: f64,
    /// The point under it at sea level, in metres. Distances are measured between these.
    pub space: [f64; 3],
}

impl GridPoint {
    pub fn toward(&self, other: &Self, t: f64) -> Self {
        let mix = |a: f64, b: f64| a + (b - a) * t;
        Self {
            cell: [0, 1].map(|axis| mix(self.cell[axis], other.cell[axis])),
            z: mix(self.z, other.z),
            space: [0, 1, 2].map(|axis| mix(self.space[axis], other.space[axis])),
        }
    }

    pub fn raised(&self, height: f64) -> Self {
        Self { z: self.z + height, ..*self }
    }
}

/// `a.min(b)` in one instruction, as NaN needs no care.
#[inline]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn minus(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

pub(crate) fn squared_distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    dot(minus(a, b), minus(a, b))
}

/// The ground, and the rules of sight over it.
pub(crate) struct Surface {
    heights: Lattice<f64>,
    peaks: Pyramid,
    /// How far the Earth drops at 1 m.
    drop: f64,
    range: f64,
    /// The length of the longest wire, in metres.
    spacing: f64,
    /// Whether a sight line has met a cell that was not read.
    met_unread: AtomicBool,
}

impl Surface {
    /// `heights` must store every cell that a sight line passes. NaN is a void.
    pub fn new(mut heights: Lattice<f64>, spacing: f64, drop: f64, range: Option<f64>) -> Self {
        heights.set_elsewhere(wire::UNREAD);
        let peaks = Pyramid::new(&heights);
        let range = range.unwrap_or(f64::INFINITY);
        Self { heights, peaks, drop, range, spacing, met_unread: AtomicBool::new(false) }
    }

    #[cold]
    fn note_unread(&self) {
        self.met_unread.store(true, Relaxed);
    }

    /// Fails if a sight line has met ground that was not read, which is neither air nor a wall.
    pub fn check_read(&self) -> Result<()> {
        if self.met_unread.load(Relaxed) {
            bail!(Internal, "a sight line met ground that was not read");
        }
        Ok(())
    }

    pub fn heights(&self) -> &Lattice<f64> {
        &self.heights
    }

    pub fn sight(&self, dip: Dip) -> Sight<'_> {
        let dip = dip.metres();
        let reach = (self.range + dip).powi(2);
        Sight { surface: self, dip, reach, lift: 0.0, sector: None, decides: true, doubts: None }
    }
}

/// A surface with one dip.
#[derive(Clone, Copy)]
pub(crate) struct Sight<'a> {
    surface: &'a Surface,
    dip: f64,
    /// The square of the range.
    reach: f64,
    /// How far above the common target height an eye with its own looks. Only views honour it.
    lift: f64,
    /// Where an eye with its own sector looks. Only views honour it.
    sector: Option<&'a Sector>,
    /// Whether its answers count. A guess at a screen may stray onto ground that was not read.
    decides: bool,
    /// All the ground that may block the sight lines of one wedge.
    doubts: Option<&'a Doubts>,
}

/// Many eyes, arranged so that those behind one hill are dropped together.
pub(crate) struct EyeTree {
    pub eyes: Vec<GridPoint>,
    tree: Tree,
}

impl EyeTree {
    pub fn new(eyes: Vec<GridPoint>) -> Self {
        Self { tree: Tree::new(eyes.len(), |index| Bounds::around(&eyes[index])), eyes }
    }

    /// The eyes that see `target`, in no order.
    pub fn seers(&self, sight: Sight, target: &GridPoint) -> Vec<u32> {
        let mut found = Vec::new();
        self.tree.in_sight(sight, target, |index, sight, screen| {
            if sight.sees_past(target, &self.eyes[index as usize], screen) {
                found.push(index);
            }
        });
        found
    }

    /// Tells `hear` the parts of `edge`, as shares of it, that each eye sees. It returns the part that
    /// it still wants to hear of, and eyes that see none of that may be passed over.
    fn glimpses(
        &self,
        sight: Sight,
        edge: &[GridPoint; 2],
        mut hear: impl FnMut(u32, Vec<[f64; 2]>) -> Option<[f64; 2]>,
    ) {
        let mut wanted = Some([0.0, 1.0]);
        self.tree.unhidden(sight, edge, |index, last| {
            let (eye, Some(part @ [from, to])) = (&self.eyes[index as usize], wanted) else {
                return false;
            };
            let shades = |screen: &Screen| sight.shades(*screen, eye, edge, part);
            let blocker = || sight.screen(&edge[0].toward(&edge[1], from.midpoint(to)), eye);
            let is_shaded = last.as_ref().is_some_and(shades)
                || blocker().is_some_and(|new| shades(last.insert(new)));
            if !is_shaded {
                wanted = hear(index, sight.parts_seen(eye, edge));
            }
            wanted.is_some()
        });
    }
}
