//! Eyes that have a range, a sector or a target height of their own.

use super::{GridPoint, Sight, greater, lesser};

/// The directions that an eye looks in: those clockwise of one line through it, and those
/// anticlockwise of another. Both lines are straight in the grid, as sight lines are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sector {
    /// For each line, how many metres one column and one row lead to its inner side.
    inwards: [[f64; 2]; 2],
    /// Whether it spans over 180°, and so holds what is on the inner side of either line.
    wide: bool,
}

impl Sector {
    /// Clockwise between two `bearings`, in degrees from north. `axes` are the metres east and
    /// north of one column, and of one row.
    pub fn new([from, to]: [f64; 2], axes: [[f64; 2]; 2]) -> Self {
        let towards = |bearing: f64| {
            let (east, north) = bearing.to_radians().sin_cos();
            axes.map(|axis| axis[0] * east + axis[1] * north)
        };
        let wide = (to - from).rem_euclid(360.0) > 180.0;
        Self { inwards: [towards(from + 90.0), towards(to - 90.0)], wide }
    }

    /// The metres from each line to the point that lies `way` columns and rows from the eye.
    fn depths(&self, way: [f64; 2]) -> [f64; 2] {
        self.inwards.map(|inward| inward[0] * way[0] + inward[1] * way[1])
    }

    /// Whether it holds the point `way` from the eye, or misses it by at most `slack` metres.
    pub fn holds(&self, way: [f64; 2], slack: f64) -> bool {
        let [first, second] = self.depths(way).map(|depth| depth + slack >= 0.0);
        if self.wide { first || second } else { first && second }
    }

    /// The sorted parts that it holds of the segment between two `ways`, as shares of that.
    fn parts(&self, ways: [[f64; 2]; 2], slack: f64) -> Vec<[f64; 2]> {
        let [start, end] = ways.map(|way| self.depths(way).map(|depth| depth + slack));
        let inner_part = |line: usize| {
            let crossing = start[line] / (start[line] - end[line]);
            match (start[line] >= 0.0, end[line] >= 0.0) {
                (true, true) => [0.0, 1.0],
                (true, false) => [0.0, crossing],
                (false, true) => [crossing, 1.0],
                (false, false) => [0.0, 0.0],
            }
        };
        let (a, b) = (inner_part(0), inner_part(1));
        let common = [greater(a[0], b[0]), lesser(a[1], b[1])];
        if !self.wide {
            return vec![common];
        }
        if common[0] <= common[1] {
            return vec![[lesser(a[0], b[0]), greater(a[1], b[1])]];
        }
        if a[0] < b[0] { vec![a, b] } else { vec![b, a] }
    }
}

/// How an eye's sight differs from the common one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct OwnSight {
    pub range: Option<f64>,
    pub sector: Option<Sector>,
    /// Its target height less the common one.
    pub lift: f64,
}

/// The eye of an observer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Eye {
    pub point: GridPoint,
    pub own: OwnSight,
}

impl Eye {
    /// An eye with the common sight.
    pub fn plain(point: GridPoint) -> Self {
        Self { point, own: OwnSight::default() }
    }

    pub fn is_plain(&self) -> bool {
        self.own == OwnSight::default()
    }
}

fn way(eye: &GridPoint, target: &GridPoint) -> [f64; 2] {
    [0, 1].map(|axis| target.cell[axis] - eye.cell[axis])
}

impl<'a> Sight<'a> {
    /// The sight of `eye`.
    pub fn of(self, eye: &'a Eye) -> Self {
        let reach = eye.own.range.map_or(self.reach, |range| (range + self.dip).powi(2));
        Self { reach, lift: eye.own.lift, sector: eye.own.sector.as_ref(), ..self }
    }

    /// Whether `target` is in the sector of `eye`.
    pub fn faces(&self, eye: &GridPoint, target: &GridPoint) -> bool {
        self.sector.is_none_or(|sector| sector.holds(way(eye, target), self.dip))
    }

    /// What is in the sector of `eye` of the sorted `parts` of `edge`.
    pub(super) fn parts_faced(
        &self,
        eye: &GridPoint,
        edge: &[GridPoint; 2],
        parts: Vec<[f64; 2]>,
    ) -> Vec<[f64; 2]> {
        let Some(sector) = self.sector else { return parts };
        let mut common = Vec::new();
        for faced in sector.parts(edge.each_ref().map(|end| way(eye, end)), self.dip) {
            for part in &parts {
                common.push([greater(faced[0], part[0]), lesser(faced[1], part[1])]);
            }
        }
        common.retain(|[from, to]| from < to);
        common
    }
}
