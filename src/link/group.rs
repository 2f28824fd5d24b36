//! Some masts in a k-d tree, from which they can be taken one by one.

use super::masts::Masts;
use std::ops::Range;

const LEAF: usize = 8;

/// A box around the tops of some masts.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub low: [f64; 2],
    pub high: [f64; 2],
    /// The highest mast, and the height of its top.
    pub summit: u32,
    pub top: f64,
    /// The lowest and the highest corner in space.
    space: [[f64; 3]; 2],
}

impl Bounds {
    pub fn around(masts: &Masts, mast: u32) -> Self {
        let top = masts.get(mast).top;
        Self { low: top.cell, high: top.cell, summit: mast, top: top.z, space: [top.space; 2] }
    }

    fn join(mut self, other: Self) -> Self {
        for axis in 0..2 {
            self.low[axis] = self.low[axis].min(other.low[axis]);
            self.high[axis] = self.high[axis].max(other.high[axis]);
        }
        for axis in 0..3 {
            self.space[0][axis] = self.space[0][axis].min(other.space[0][axis]);
            self.space[1][axis] = self.space[1][axis].max(other.space[1][axis]);
        }
        if other.top > self.top {
            self.top = other.top;
            self.summit = other.summit;
        }
        self
    }

    /// The box around `members`, unless there are none.
    fn of(masts: &Masts, members: &[u32]) -> Option<Self> {
        members.iter().map(|&mast| Self::around(masts, mast)).reduce(Self::join)
    }

    /// No mast in this box is nearer to one in the `other`, in metres.
    pub fn gap(&self, other: &Self) -> f64 {
        let along = |axis: usize| {
            let ahead = other.space[0][axis] - self.space[1][axis];
            let behind = self.space[0][axis] - other.space[1][axis];
            ahead.max(behind).max(0.0).powi(2)
        };
        (along(0) + along(1) + along(2)).sqrt()
    }

    fn side(&self, axis: usize) -> f64 {
        self.high[axis] - self.low[axis]
    }

    pub fn size(&self) -> f64 {
        self.side(0).max(self.side(1))
    }
}

/// Cuts `members` in two across the longer side of their box.
fn halve<'a>(masts: &Masts, members: &'a mut [u32]) -> [&'a mut [u32]; 2] {
    // A few of them tell the longer side well enough.
    let some: Vec<u32> = members.iter().copied().step_by(members.len() / 32 + 1).collect();
    let is_tall = Bounds::of(masts, &some).is_some_and(|bounds| bounds.side(1) > bounds.side(0));
    let coordinate = |mast: &u32| masts.get(*mast).top.cell[usize::from(is_tall)];
    let half = members.len() / 2;
    members.select_nth_unstable_by(half, |a, b| coordinate(a).total_cmp(&coordinate(b)));
    members.split_at_mut(half).into()
}

/// Cuts `members` into `patches` of at most `most` that lie close together.
pub(crate) fn cut<'a>(
    masts: &Masts,
    members: &'a mut [u32],
    most: usize,
    patches: &mut Vec<&'a [u32]>,
) {
    if members.len() > most {
        for half in halve(masts, members) {
            cut(masts, half, most, patches);
        }
    } else if !members.is_empty() {
        patches.push(members);
    }
}

#[derive(Clone)]
enum Content {
    Members(Range<usize>),
    Children([usize; 2]),
}

#[derive(Clone)]
struct Node {
    /// `None` once it is empty.
    bounds: Option<Bounds>,
    content: Content,
}

/// A node is named by its index, and the root comes last.
#[derive(Clone)]
pub(super) struct Group {
    nodes: Vec<Node>,
    members: Vec<u32>,
}

impl Group {
    pub fn new(masts: &Masts, members: &[u32]) -> Self {
        let mut group = Self { nodes: Vec::new(), members: Vec::with_capacity(members.len()) };
        group.grow(masts, &mut members.to_vec());
        group
    }

    fn grow(&mut self, masts: &Masts, members: &mut [u32]) -> usize {
        let content = if members.len() > LEAF {
            Content::Children(halve(masts, members).map(|half| self.grow(masts, half)))
        } else {
            self.members.extend_from_slice(members);
            Content::Members(self.members.len() - members.len()..self.members.len())
        };
        self.nodes.push(Node { bounds: None, content });
        self.refit(masts, self.root());
        self.root()
    }

    pub fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    pub fn bounds(&self, node: usize) -> Option<&Bounds> {
        self.nodes[node].bounds.as_ref()
    }

    pub fn children(&self, node: usize) -> Option<[usize; 2]> {
        match self.nodes[node].content {
            Content::Children(children) => Some(children),
            Content::Members(_) => None,
        }
    }

    /// The masts that are left in a leaf.
    pub fn members(&self, leaf: usize) -> &[u32] {
        match &self.nodes[leaf].content {
            Content::Members(range) => &self.members[range.clone()],
            Content::Children(_) => &[],
        }
    }

    /// Takes the member at `index` out of a leaf. The last one moves into its place.
    pub fn remove(&mut self, leaf: usize, index: usize) {
        if let Content::Members(range) = &mut self.nodes[leaf].content {
            range.end -= 1;
            self.members.swap(range.start + index, range.end);
        }
    }

    /// Shrinks the box of `node` to its members or its children.
    pub fn refit(&mut self, masts: &Masts, node: usize) {
        self.nodes[node].bounds = match self.children(node) {
            Some(children) => {
                children.iter().filter_map(|&child| self.nodes[child].bounds).reduce(Bounds::join)
            }
            None => Bounds::of(masts, self.members(node)),
        };
    }
}
