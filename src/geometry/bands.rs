//! Ray shooting: the first vertex that leaves a band along a ray.
//!
//! Aligned blocks of 4, 16, 64, … vertices each record how far they bulge above and below their
//! chord. A block whose parallelogram lies inside the band is skipped whole. Building takes
//! O(n log n). A search takes O(log n) unless the ground hugs the ray, and O(n) at worst.

use super::Vertex;
use super::eye::Ray;

pub(super) struct Bands {
    /// For each size, for each block: the bulge above and below its chord, rounded outwards.
    levels: Vec<Vec<[i64; 2]>>,
}

/// Each level has `2^FAN` times the block size of the one below.
const FAN: u32 = 2;

fn bulges(block: &[Vertex]) -> [i64; 2] {
    let (a, b) = (block[0], block[block.len() - 1]);
    let (dx, dy) = (i128::from(b[0] - a[0]), i128::from(b[1] - a[1]));
    let (mut above, mut below) = (0, 0);
    for p in block {
        let height = dx * i128::from(p[1] - a[1]) - dy * i128::from(p[0] - a[0]);
        (above, below) = (above.max(height), below.min(height));
    }
    // A block without width is one wall, which its two ends bound.
    let outwards = |height: i128| height.unsigned_abs().div_ceil(dx.max(1) as u128) as i64;
    [outwards(above), outwards(below)]
}

impl Bands {
    pub fn new(vertices: &[Vertex]) -> Self {
        let sizes = (1..).map(|level| 1usize << (FAN * level));
        let level = |size| vertices.chunks(size).map(bulges).collect();
        Self { levels: sizes.take_while(|&size| size < vertices.len()).map(level).collect() }
    }

    /// The first vertex in `from..=last` that is on or above the ray when raised by `ceiling`, or
    /// below it when raised by `floor`.
    #[inline]
    pub fn first_outside(
        &self,
        vertices: &[Vertex],
        ray: &impl Ray,
        [mut from, last]: [usize; 2],
        ceiling: i64,
        floor: Option<i64>,
    ) -> Option<usize> {
        let inside = |[x, y]: Vertex, [above, below]: [i64; 2]| {
            !ray.reaches([x, y + ceiling + above])
                && floor.is_none_or(|floor| ray.reaches([x, y + floor - below]))
        };
        while from <= last {
            if !inside(vertices[from], [0, 0]) {
                return Some(from);
            }
            let mut level = self.levels.len().min((from.trailing_zeros() / FAN) as usize);
            while level > 0 {
                let shift = FAN as usize * level;
                let bulges = self.levels[level - 1][from >> shift];
                let end = (from + (1 << shift)).min(vertices.len()) - 1;
                if inside(vertices[from], bulges) && inside(vertices[end], bulges) {
                    break;
                }
                level -= 1;
            }
            from += 1 << (FAN as usize * level);
        }
        None
    }
}
