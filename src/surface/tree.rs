//! A quadtree of eyes or edges. One screen hides a whole branch, so a search costs about as much
//! as what is in sight.

use super::doubts::Doubts;
use super::ray::Screen;
use super::{GridPoint, Sight, greater, lesser};
use std::ops::Range;

const LEAF: usize = 16;
/// A branch with fewer items than this does not repay doubts of its own.
const CROWD: usize = 5;

/// A box around some points.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub low: [f64; 2],
    pub high: [f64; 2],
    pub top: f64,
    pub bottom: f64,
    /// The lowest and the highest corner in space.
    space: [[f64; 3]; 2],
}

impl Bounds {
    pub fn around(point: &GridPoint) -> Self {
        Self {
            low: point.cell,
            high: point.cell,
            top: point.z,
            bottom: point.z,
            space: [point.space; 2],
        }
    }

    pub fn join(self, other: Self) -> Self {
        fn each<const N: usize>(a: [f64; N], b: [f64; N], pick: fn(f64, f64) -> f64) -> [f64; N] {
            std::array::from_fn(|axis| pick(a[axis], b[axis]))
        }
        Self {
            low: each(self.low, other.low, lesser),
            high: each(self.high, other.high, greater),
            top: greater(self.top, other.top),
            bottom: lesser(self.bottom, other.bottom),
            space: [
                each(self.space[0], other.space[0], lesser),
                each(self.space[1], other.space[1], greater),
            ],
        }
    }

    /// The sum of the squares of `measure`, which is given how far the box lies ahead of `points`
    /// and behind them on one axis.
    fn squared(&self, points: &[GridPoint], measure: impl Fn([f64; 2], [f64; 2]) -> f64) -> f64 {
        let a = points[0].space;
        let b = points[points.len() - 1].space;
        let along = |axis: usize| {
            let own = [self.space[0][axis], self.space[1][axis]];
            measure(own, [lesser(a[axis], b[axis]), greater(a[axis], b[axis])]).powi(2)
        };
        along(0) + along(1) + along(2)
    }

    /// No point between `points` is nearer to the box than the root of this.
    pub fn squared_gap(&self, points: &[GridPoint]) -> f64 {
        self.squared(points, |own, other| {
            greater(greater(own[0] - other[1], other[0] - own[1]), 0.0)
        })
    }

    /// No point between `points` is farther from any of the box than the root of this.
    pub fn squared_span(&self, points: &[GridPoint]) -> f64 {
        self.squared(points, |own, other| greater(own[1] - other[0], other[1] - own[0]))
    }

    /// Whether the range or one screen surely hides the box from all points between `eyes`. The
    /// `last` screen is tried first, and is replaced by a new one.
    #[inline]
    pub fn is_hidden(&self, sight: Sight, eyes: &[GridPoint], last: &mut Option<Screen>) -> bool {
        let hides = |screen: &Screen| sight.hides(*screen, eyes, self);
        self.squared_gap(eyes) > sight.reach
            || last.as_ref().is_some_and(hides)
            || sight.screen(&eyes[0], &self.summit()).is_some_and(|new| hides(last.insert(new)))
    }

    pub fn summit(&self) -> GridPoint {
        GridPoint {
            cell: [0, 1].map(|axis| self.low[axis].midpoint(self.high[axis])),
            z: self.top,
            space: [0, 1, 2].map(|axis| self.space[0][axis].midpoint(self.space[1][axis])),
        }
    }
}

struct Node {
    bounds: Bounds,
    items: Range<u32>,
    /// The next node outside its branch. Its children, if it has any, follow it.
    after: u32,
}

pub(super) struct Tree {
    nodes: Vec<Node>,
    /// The items, branch by branch.
    order: Vec<u32>,
}

/// The bits of `value` in the even places.
fn spread(value: u32) -> u64 {
    let masks =
        [0xffff_0000_ffff, 0xff_00ff_00ff_00ff, 0xf0f_0f0f_0f0f_0f0f, u64::MAX / 5, u64::MAX / 3];
    masks
        .iter()
        .zip([16, 8, 4, 2, 1])
        .fold(value.into(), |bits, (mask, by)| (bits | bits << by) & mask)
}

impl Tree {
    pub fn new(count: usize, bounds: impl Fn(usize) -> Bounds) -> Self {
        let code = |item: usize| {
            let [x, y] = bounds(item).low.map(|c| spread((c as i64).wrapping_add(1 << 31) as u32));
            (x | y << 1, item as u32)
        };
        let mut coded: Vec<(u64, u32)> = (0..count).map(code).collect();
        coded.sort();
        let mut tree = Self { nodes: Vec::new(), order: coded.iter().map(|item| item.1).collect() };
        if count > 0 {
            tree.grow(&coded, 0, &bounds);
        }
        tree
    }

    fn grow(
        &mut self,
        items: &[(u64, u32)],
        first: usize,
        of: &impl Fn(usize) -> Bounds,
    ) -> Bounds {
        let index = self.nodes.len();
        let start = of(items[0].1 as usize);
        self.nodes.push(Node {
            bounds: start,
            items: first as u32..(first + items.len()) as u32,
            after: 0,
        });
        let bounds = if items.len() <= LEAF {
            items.iter().map(|item| of(item.1 as usize)).fold(start, Bounds::join)
        } else {
            let half = match (items[0].0 ^ items[items.len() - 1].0).checked_ilog2() {
                Some(bit) => items.partition_point(|item| item.0 >> bit & 1 == 0),
                None => items.len() / 2,
            };
            self.grow(&items[..half], first, of).join(self.grow(&items[half..], first + half, of))
        };
        (self.nodes[index].bounds, self.nodes[index].after) = (bounds, self.nodes.len() as u32);
        bounds
    }

    fn items(&self, node: &Node) -> &[u32] {
        &self.order[node.items.start as usize..node.items.end as usize]
    }

    /// Calls `look` on every item that `eye` may see, with the doubts of its leaf and the last screen
    /// found.
    pub fn in_sight(
        &self,
        sight: Sight,
        eye: &GridPoint,
        mut look: impl FnMut(u32, Sight, &mut Option<Screen>),
    ) {
        if !self.nodes.is_empty() {
            self.descend(0, 0, sight, eye, &mut None, &mut look);
        }
    }

    fn descend(
        &self,
        index: usize,
        depth: usize,
        sight: Sight,
        eye: &GridPoint,
        screen: &mut Option<Screen>,
        look: &mut impl FnMut(u32, Sight, &mut Option<Screen>),
    ) {
        let node = &self.nodes[index];
        if node.bounds.is_hidden(sight, std::slice::from_ref(eye), screen) {
            return;
        }
        let is_leaf = node.after as usize == index + 1;
        // It takes two levels to halve a branch both ways.
        let narrows = node.items.len() >= CROWD && (is_leaf || depth.is_multiple_of(2));
        let own = if narrows { Doubts::narrowed(&sight, eye, &node.bounds) } else { None };
        let sight = Sight { doubts: own.as_ref().or(sight.doubts), ..sight };
        if is_leaf {
            self.items(node).iter().for_each(|&item| look(item, sight, screen));
        } else {
            self.descend(index + 1, depth + 1, sight, eye, screen, look);
            self.descend(self.nodes[index + 1].after as usize, depth + 1, sight, eye, screen, look);
        }
    }

    /// Calls `look` on every item that a point between `eyes` may see, with the last screen found,
    /// until it returns false.
    pub fn unhidden(
        &self,
        sight: Sight,
        eyes: &[GridPoint],
        mut look: impl FnMut(u32, &mut Option<Screen>) -> bool,
    ) {
        let mut index = 0;
        let mut screen = None;
        while let Some(node) = self.nodes.get(index) {
            let hidden = node.bounds.is_hidden(sight, eyes, &mut screen);
            let open_leaf = !hidden && node.after as usize == index + 1;
            if open_leaf && !self.items(node).iter().all(|&item| look(item, &mut screen)) {
                return;
            }
            index = if hidden { node.after as usize } else { index + 1 };
        }
    }

    /// The items of the leaves that come within `metres` of `point`.
    pub fn near(&self, point: &GridPoint, metres: f64) -> Vec<u32> {
        let mut found = Vec::new();
        let mut index = 0;
        while let Some(node) = self.nodes.get(index) {
            if node.bounds.squared_gap(&[*point]) > metres * metres {
                index = node.after as usize;
                continue;
            }
            if node.after as usize == index + 1 {
                found.extend(self.items(node));
            }
            index += 1;
        }
        found
    }

    /// The item for which `squared`, its squared distance from `point`, is least.
    pub fn nearest(&self, point: &GridPoint, squared: impl Fn(u32) -> f64) -> Option<(f64, u32)> {
        let gap = |index: usize| (self.nodes[index].bounds.squared_gap(&[*point]), index);
        let mut best: Option<(f64, u32)> = None;
        let mut stack: Vec<_> = self.nodes.first().map(|_| gap(0)).into_iter().collect();
        while let Some((least, index)) = stack.pop() {
            let node = &self.nodes[index];
            if best.is_some_and(|best| best.0 < least) {
                continue;
            }
            if node.after as usize == index + 1 {
                let found = self.items(node).iter().map(|&item| (squared(item), item)).chain(best);
                best = found.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            } else {
                let a = gap(index + 1);
                let b = gap(self.nodes[index + 1].after as usize);
                stack.extend(if a.0 < b.0 { [b, a] } else { [a, b] });
            }
        }
        best
    }
}
