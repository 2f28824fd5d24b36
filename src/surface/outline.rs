//! The convex hull of all eyes and targets, which holds every sight line.

/// The hull is worked out exactly, on points that are rounded to the inverse of this many cells.
/// Draped lines are nearly straight, and in doubles their hull is often not convex.
const STEPS: f64 = 1024.0;
/// Columns and rows are cut off here, far beyond any model, so that products cannot overflow.
const FARTHEST: f64 = 1e12;

/// A square of cells whose side is a power of two, and divides its first column and row.
#[derive(Clone, Copy)]
pub(crate) struct Square {
    pub first: [i64; 2],
    pub side: i64,
}

impl Square {
    /// At most four squares, of at least `side` cells, that hold the box from `low` to `high`.
    pub fn around(low: [f64; 2], high: [f64; 2], side: i64) -> Vec<Self> {
        let ([x0, y0], [x1, y1]) = (low.map(|c| c.floor() as i64), high.map(|c| c.ceil() as i64));
        let side = (((x1 - x0).max(y1 - y0) + 1).max(side) as u64).next_power_of_two() as i64;
        let starts =
            |from: i64, to: i64| (from.div_euclid(side)..=to.div_euclid(side)).map(|c| c * side);
        starts(y0, y1)
            .flat_map(|y| starts(x0, x1).map(move |x| Self { first: [x, y], side }))
            .collect()
    }

    pub fn quarters(self) -> [Self; 4] {
        let ([x, y], side) = (self.first, self.side / 2);
        [[x, y], [x + side, y], [x, y + side], [x + side, y + side]]
            .map(|first| Self { first, side })
    }

    /// The centres of its corner cells, each moved outwards by `margin`.
    pub fn corners(self, margin: f64) -> [[f64; 2]; 4] {
        let [[x0, x1], [y0, y1]] =
            self.first.map(|c| [c as f64 - margin, (c + self.side - 1) as f64 + margin]);
        [[x0, y0], [x1, y0], [x0, y1], [x1, y1]]
    }

    /// Its cell centres, row by row.
    pub fn cells(self) -> impl Iterator<Item = [f64; 2]> {
        let ([x, y], side) = (self.first, self.side);
        (y..y + side).flat_map(move |y| (x..x + side).map(move |x| [x as f64, y as f64]))
    }

    pub fn middle(self) -> [f64; 2] {
        self.first.map(|c| c as f64 + (self.side - 1) as f64 / 2.0)
    }
}

/// Whether the way from `a` through `b` to `c` bends to the left.
fn bends_left(a: [i64; 2], b: [i64; 2], c: [i64; 2]) -> bool {
    let from_a = |point: [i64; 2]| [0, 1].map(|axis| i128::from(point[axis] - a[axis]));
    let (first, second) = (from_a(b), from_a(c));
    first[0] * second[1] > first[1] * second[0]
}

/// One side of the hull of sorted `points`, by Andrew's monotone chain.
fn chain(points: impl Iterator<Item = [i64; 2]>) -> Vec<[i64; 2]> {
    let mut chain: Vec<[i64; 2]> = Vec::new();
    for point in points {
        while let [.., a, b] = chain[..]
            && !bends_left(a, b, point)
        {
            chain.pop();
        }
        chain.push(point);
    }
    chain
}

/// Whether `point` is on `side` of a ring, or to its left.
fn is_left_of(side: &[[f64; 2]], point: [f64; 2]) -> bool {
    let (a, b) = (side[0], side[1]);
    (b[0] - a[0]) * (point[1] - a[1]) >= (b[1] - a[1]) * (point[0] - a[0])
}

pub(crate) struct Outline {
    /// A closed ring with the inside on its left.
    pub ring: Vec<[f64; 2]>,
    pub low: [f64; 2],
    pub high: [f64; 2],
}

impl Outline {
    /// The wires under a sight line, and the cells that give a place its slope, lie within this
    /// many cells of the ring.
    pub const MARGIN: f64 = 2.0;

    /// There must be at least one of `cells`.
    pub fn new(cells: impl Iterator<Item = [f64; 2]>) -> Self {
        let in_steps = |c: f64| (c.clamp(-FARTHEST, FARTHEST) * STEPS).round() as i64;
        let mut points: Vec<[i64; 2]> = cells.map(|cell| cell.map(in_steps)).collect();
        points.sort_unstable();
        points.dedup();
        let mut hull = chain(points.iter().copied());
        hull.pop();
        hull.extend(chain(points.iter().rev().copied()));
        let ring: Vec<_> = hull.iter().map(|point| point.map(|c| c as f64 / STEPS)).collect();
        let [low, high] = [f64::min, f64::max]
            .map(|pick| [0, 1].map(|axis| ring.iter().map(|c| c[axis]).fold(f64::NAN, pick)));
        Self { ring, low, high }
    }

    /// Whether a sight line may need a cell of `square`.
    pub fn meets(&self, square: Square) -> bool {
        let corners = square.corners(Self::MARGIN);
        let overlaps =
            |axis: usize| corners[0][axis] <= self.high[axis] && corners[3][axis] >= self.low[axis];
        let inside = |side: &[[f64; 2]]| corners.iter().any(|&corner| is_left_of(side, corner));
        overlaps(0) && overlaps(1) && self.ring.windows(2).all(inside)
    }

    /// Whether `cell` lies inside the ring or on it.
    pub fn holds(&self, cell: [f64; 2]) -> bool {
        let between = |axis: usize| (self.low[axis]..=self.high[axis]).contains(&cell[axis]);
        between(0) && between(1) && self.ring.windows(2).all(|side| is_left_of(side, cell))
    }
}
