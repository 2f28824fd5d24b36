//! The terrain: a chain of integer vertices whose x never falls, in one or more known pieces.
//!
//! Two vertices with the same x form a wall. A wall runs one way only: it never turns back.

use super::bands::Bands;
use super::vertex::{Mirror, Vertex, turn};
use super::{Pos, Span};
use crate::control::Control;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

/// The terrain as seen by a scan that runs towards larger x. Looking left uses a mirrored copy.
pub(super) struct Chain {
    pub vertices: Vec<Vertex>,
    /// For each vertex, the first at or after it where the chain turns downwards or ends.
    pub crest: Vec<u32>,
    pub bands: Bands,
    pub mirror: Mirror,
}

impl Chain {
    fn new(vertices: &[Vertex], mirrored: bool) -> Self {
        let vertices: Vec<Vertex> = match mirrored {
            true => vertices.iter().rev().map(|&[x, y]| [-x, y]).collect(),
            false => vertices.to_vec(),
        };
        let mut crest: Vec<u32> = (0..vertices.len() as u32).collect();
        for i in (1..vertices.len() - 1).rev() {
            if turn(vertices[i - 1], vertices[i], vertices[i + 1]) >= 0 {
                crest[i] = crest[i + 1];
            }
        }
        let mirror = Mirror { last: mirrored.then_some(vertices.len() - 1) };
        Self { bands: Bands::new(&vertices), vertices, crest, mirror }
    }

    #[inline]
    pub fn index(&self, vertex: usize) -> usize {
        self.mirror.index(vertex)
    }
}

pub(crate) struct Terrain {
    pub(super) chains: Vec<Chain>,
    /// The first and last vertex of each known piece. Nothing sees from one piece to another.
    pieces: Vec<[usize; 2]>,
    /// No two vertices differ by more than this on either axis.
    pub(super) extent: i64,
}

impl Terrain {
    pub fn new(vertices: &[Vertex], pieces: Vec<[usize; 2]>, control: &Control) -> Self {
        let heights = || vertices.iter().map(|v| v[1]);
        let height = heights().max().unwrap_or(0) - heights().min().unwrap_or(0);
        let extent = height.max(vertices[vertices.len() - 1][0] - vertices[0][0]);
        let piece = if vertices.len() < 10_000 { 2 } else { 1 };
        let chains = control.map(&[false, true], piece, |&mirrored| Chain::new(vertices, mirrored));
        Self { chains, pieces, extent }
    }

    pub fn vertices(&self) -> &[Vertex] {
        &self.chains[0].vertices
    }

    /// The known pieces.
    pub fn ground(&self) -> Vec<Span> {
        self.pieces.iter().map(|piece| piece.map(Pos::vertex)).collect()
    }

    /// The first and last vertex of the piece that holds `at`.
    #[inline]
    pub fn piece(&self, at: &Pos) -> Option<[usize; 2]> {
        let index = self.pieces.partition_point(|piece| piece[1] < at.ceil());
        self.pieces.get(index).copied().filter(|piece| piece[0] <= at.floor())
    }

    /// Whether the ground turns strictly upwards at `vertex`.
    pub fn is_valley(&self, vertex: usize) -> bool {
        let v = self.vertices();
        vertex > 0 && vertex + 1 < v.len() && turn(v[vertex - 1], v[vertex], v[vertex + 1]) > 0
    }

    /// The x of the start of `at`'s edge, and that edge's width.
    fn run(&self, at: &Pos) -> (i64, i64) {
        let start = self.vertices()[at.floor()][0];
        (start, self.vertices()[at.ceil()][0] - start)
    }

    pub fn x_near(&self, at: &Pos) -> f64 {
        let (start, width) = self.run(at);
        start as f64 + width as f64 * at.near()
    }

    /// The x of `at` as a fraction, if that fits.
    pub fn x_small(&self, at: &Pos) -> Option<(i128, i128)> {
        let ((start, width), (p, q)) = (self.run(at), at.small()?);
        Some((i128::from(start) * i128::from(q) + i128::from(width) * i128::from(p), q.into()))
    }

    /// The x of `at`, not in lowest terms.
    pub fn x(&self, at: &Pos) -> BigRational {
        let ((start, width), (p, q)) = (self.run(at), at.fraction());
        BigRational::new_raw(&q * start + p * width, q)
    }

    /// The last vertex whose x is at most `x`, searched outwards from where it would be if all
    /// edges were as wide as the one at `near`.
    fn last_at_or_before(&self, x: i64, near: usize) -> usize {
        let v = self.vertices();
        let mut reach = 2;
        let width = v.get(near + 1).map_or(0, |next| next[0] - v[near][0]);
        let steps = (x - v[near][0]).checked_div(width).unwrap_or(0);
        let hint = (near as i64 + steps).clamp(0, v.len() as i64 - 1) as usize;
        loop {
            let low = hint.saturating_sub(reach);
            let high = (hint + reach).min(v.len());
            if (low == 0 || v[low][0] <= x) && (high == v.len() || v[high][0] > x) {
                return low + v[low..high].partition_point(|p| p[0] <= x) - 1;
            }
            reach *= 16;
        }
    }

    /// All positions at x = `whole + part`, where `0 ≤ part < 1`: more than one only on a wall.
    /// `inside` makes the position from an edge, the whole steps along it, and its width.
    fn column(
        &self,
        whole: i64,
        has_part: bool,
        hint: usize,
        inside: impl FnOnce(usize, i64, i64) -> Pos,
    ) -> Option<Span> {
        let v = self.vertices();
        if whole < v[0][0] || (whole, has_part) > (v[v.len() - 1][0], false) {
            return None;
        }
        let last = self.last_at_or_before(whole, hint);
        if v[last][0] == whole && !has_part {
            let wall = v[..last].iter().rev().take_while(|p| p[0] == whole).count();
            return Some([Pos::vertex(last - wall), Pos::vertex(last)]);
        }
        let at = inside(last, whole - v[last][0], v[last + 1][0] - v[last][0]);
        Some([at.clone(), at])
    }

    /// The positions at `x`, or `None` past either end.
    pub fn locate(&self, x: &BigRational) -> Option<Span> {
        let whole = x.floor().to_integer();
        let q = x.denom();
        let part = x.numer() - &whole * q;
        self.column(whole.to_i64()?, part != BigInt::ZERO, 0, |edge, steps, width| {
            Pos::big(edge, q * steps + part, q * width)
        })
    }

    /// The positions `shift` to the right of `at`, or `None` past either end.
    pub fn shifted(&self, at: &Pos, shift: i64) -> Option<Span> {
        let Some((p, q)) = self.x_small(at) else {
            let (p, q) = self.x(at).into_raw();
            return self.locate(&BigRational::new_raw(p + &q * shift, q));
        };
        self.locate_small((p, q), shift, at.floor())
    }

    /// The positions at `p / q + shift`, searched for from the vertex `near`.
    pub fn locate_small(&self, (p, q): (i128, i128), shift: i64, near: usize) -> Option<Span> {
        let whole = p.div_euclid(q);
        let part = p - whole * q;
        self.column(whole as i64 + shift, part != 0, near, |edge, steps, width| {
            Pos::new(edge, (q * i128::from(steps) + part) as u128, (q * i128::from(width)) as u128)
        })
    }

    /// The top of the wall that `at` is on, or else `at`. The top sees all that the wall's other
    /// points see, so a distance alone names a guard.
    pub fn summit(&self, at: &Pos) -> Pos {
        let (v, (x, width)) = (self.vertices(), self.run(at));
        let Some([first, last]) = self.piece(at).filter(|_| width == 0) else { return at.clone() };
        let before = (first..=at.floor()).rev().take_while(|&i| v[i][0] == x);
        let after = (at.floor()..=last).take_while(|&i| v[i][0] == x);
        Pos::vertex(before.chain(after).max_by_key(|&i| v[i][1]).unwrap_or(at.floor()))
    }

    /// A vertex among `first..=last` that is likely to see much: near their middle, and far above
    /// their chord.
    pub fn lookout(&self, first: usize, last: usize) -> usize {
        let v = self.vertices();
        let middle = (first + last) / 2;
        let a = v[first.saturating_sub(1)];
        let b = v[(last + 1).min(v.len() - 1)];
        let near = first.max(middle.saturating_sub(32))..=last.min(middle + 32);
        near.min_by_key(|&i| (turn(a, v[i], b), i.abs_diff(middle))).unwrap_or(middle)
    }
}
