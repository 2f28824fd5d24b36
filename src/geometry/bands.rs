//! Ray shooting: the first vertex that leaves a band along a ray.
//!
//! Hidden ground is first skipped along the upper hull of what lies ahead, which also shows when
//! the ray has left the terrain for good. Then aligned blocks of 4, 16, 64, … vertices are tried.
//! Each records how far it bulges above and below its chord, and is skipped whole if that
//! parallelogram lies inside the band. Building takes O(n log n). A search takes O(log n) unless
//! the ground hugs the ray, and O(n) at worst.

use super::eye::Ray;
use super::vertex::{Vertex, turn};

pub(super) struct Bands {
    /// For each size, for each block: the bulge above and below its chord, rounded outwards.
    levels: Vec<Vec<[i64; 2]>>,
    /// For each vertex, the next on the upper hull of itself and all after it; for the last,
    /// itself.
    hull: Vec<u32>,
}

/// Each level has `2^FAN` times the block size of the one below.
const FAN: u32 = 2;
/// The most steps along the hull in one search. On a dome each would pass only one vertex.
const HOPS: usize = 12;

fn bulges(block: &[Vertex]) -> [i64; 2] {
    let a = block[0];
    let b = block[block.len() - 1];
    let (dx, dy) = (i128::from(b[0] - a[0]), i128::from(b[1] - a[1]));
    let mut above = 0;
    let mut below = 0;
    for p in block {
        let height = dx * i128::from(p[1] - a[1]) - dy * i128::from(p[0] - a[0]);
        above = above.max(height);
        below = below.min(height);
    }
    // A block without width is one wall, which its two ends bound.
    let outwards = |height: i128| match u64::try_from(height.unsigned_abs()) {
        Ok(small) => small.div_ceil(dx.max(1) as u64) as i64,
        Err(_) => height.unsigned_abs().div_ceil(dx.max(1) as u128) as i64,
    };
    [outwards(above), outwards(below)]
}

fn upper_hull(vertices: &[Vertex]) -> Vec<u32> {
    let last = vertices.len() - 1;
    let mut hull = vec![last as u32; vertices.len()];
    for i in (0..last).rev() {
        let mut next = i + 1;
        while next < last && turn(vertices[i], vertices[next], vertices[hull[next] as usize]) >= 0 {
            next = hull[next] as usize;
        }
        hull[i] = next as u32;
    }
    hull
}

/// The strip between a ray lowered by `floor`, included, and the ray lowered by `ceiling`.
struct Band<'a, R> {
    ray: &'a R,
    ceiling: i64,
    floor: Option<i64>,
}

impl<R: Ray> Band<'_, R> {
    /// Without `roofed`, only the floor is tested.
    #[inline(always)]
    fn holds(&self, [x, y]: Vertex, [above, below]: [i64; 2], roofed: bool) -> bool {
        !(roofed && self.ray.reaches([x, y + self.ceiling + above]))
            && self.floor.is_none_or(|floor| self.ray.reaches([x, y + floor - below]))
    }
}

impl Bands {
    pub fn new(vertices: &[Vertex]) -> Self {
        let sizes = (1..).map(|level| 1usize << (FAN * level));
        let level = |size| vertices.chunks(size).map(bulges).collect();
        let levels = sizes.take_while(|&size| size < vertices.len()).map(level).collect();
        Self { levels, hull: upper_hull(vertices) }
    }

    /// A vertex such that none from `from` up to it, itself excluded, is above `ray`.
    #[inline(always)]
    fn topped_until(&self, vertices: &[Vertex], ray: &impl Ray, mut from: usize) -> usize {
        for _ in 0..if ray.tops(vertices[from]) { HOPS } else { 0 } {
            let next = self.hull[from] as usize;
            if next == from || ray.clears(vertices[from], vertices[next]) {
                return usize::MAX;
            }
            if !ray.tops(vertices[next]) {
                break;
            }
            from = next;
        }
        from
    }

    /// The first vertex in `from..=last` that is on or above the ray when raised by `ceiling`, or
    /// below it when raised by `floor`. With a floor the ceiling is 0, and vertices that only graze
    /// the ray may be passed over: on level ground there can be any number of them.
    #[inline(always)]
    pub fn first_outside(
        &self,
        vertices: &[Vertex],
        ray: &impl Ray,
        [mut from, last]: [usize; 2],
        ceiling: i64,
        floor: Option<i64>,
    ) -> Option<usize> {
        let band = Band { ray, ceiling, floor };
        let mut hops = if floor.is_none() { HOPS } else { 0 };
        let topped = if from <= last && floor.is_some_and(|floor| floor > 0) {
            self.topped_until(vertices, ray, from)
        } else {
            0
        };
        while from <= last {
            if !band.holds(vertices[from], [0, 0], from >= topped) {
                return Some(from);
            }
            while hops > 0 {
                hops -= 1;
                let next = self.hull[from] as usize;
                if !band.holds(vertices[next], [0, 0], true) {
                    break;
                }
                if next >= last || ray.clears(vertices[from], vertices[next]) {
                    return None;
                }
                from = next;
            }
            let mut level = self.levels.len().min((from.trailing_zeros() / FAN) as usize);
            while level > 0 {
                let shift = FAN as usize * level;
                let bulges = self.levels[level - 1][from >> shift];
                let end = (from + (1 << shift)).min(vertices.len()) - 1;
                let roofed = end >= topped;
                if band.holds(vertices[from], bulges, roofed)
                    && band.holds(vertices[end], bulges, roofed)
                {
                    break;
                }
                level -= 1;
            }
            from += 1 << (FAN as usize * level);
        }
        None
    }
}
