//! The links that join given masts: a spanning tree by Prim's method, whose worst link has the most
//! room. Of links that have ample room, it takes the shortest.

use crate::link::{Masts, Screen, TOLERANCE};

/// A link of a tree, from the end that is nearer to the root.
#[derive(Clone, Copy)]
pub(in crate::solve::link) struct Branch {
    pub ends: [u32; 2],
    pub holds: bool,
    /// The room that counts, in whole centimetres. A link that fails has none at all.
    room: f64,
    length: f64,
}

impl Branch {
    /// Its other end, if `mast` is one.
    pub fn other(&self, mast: u32) -> Option<u32> {
        let index = self.ends.iter().position(|&end| end == mast)?;
        Some(self.ends[1 - index])
    }

    fn is_better_than(&self, other: &Self) -> bool {
        (self.room, -self.length) > (other.room, -other.length)
    }
}

struct Prim<'a> {
    masts: &'a Masts<'a>,
    /// More centimetres of room than this count for nothing.
    ample: f64,
}

impl Prim<'_> {
    fn branch(&self, ends @ [from, to]: [u32; 2]) -> Branch {
        // Measuring a link takes far longer than finding that it fails.
        let holds = self.masts.are_linked(from, to, -TOLERANCE, &mut Screen::default());
        let spare = if holds { self.masts.spare(from, to) } else { f64::NEG_INFINITY };
        let room = (spare * 100.0).floor().min(self.ample);
        Branch { ends, holds, room, length: self.masts.path(from, to).length }
    }

    /// Starts `branch` at `from`, if that is better.
    fn improve(&self, branch: &mut Branch, from: u32) {
        let to = branch.ends[1];
        let margin = branch.room / 100.0;
        if branch.holds && !self.masts.are_linked(from, to, margin, &mut Screen::default()) {
            return;
        }
        let rival = self.branch([from, to]);
        if rival.is_better_than(branch) {
            *branch = rival;
        }
    }

    fn span(&self, members: &[u32]) -> Vec<Branch> {
        let mut offers: Vec<Branch> =
            members[1..].iter().map(|&mast| self.branch([members[0], mast])).collect();
        let mut tree = Vec::new();
        while !offers.is_empty() {
            let mut best = 0;
            for (index, offer) in offers.iter().enumerate() {
                if offer.is_better_than(&offers[best]) {
                    best = index;
                }
            }
            let branch = offers.remove(best);
            for offer in &mut offers {
                self.improve(offer, branch.ends[1]);
            }
            tree.push(branch);
        }
        tree
    }
}

/// A tree from the first of `members` to all others, in which a mast is reached before it is left.
/// Where no link holds, it has the shortest that fails.
pub(in crate::solve::link) fn span(masts: &Masts, members: &[u32]) -> Vec<Branch> {
    let roomiest = Prim { masts, ample: f64::INFINITY }.span(members);
    let worst = roomiest.iter().map(|branch| branch.room).fold(f64::INFINITY, f64::min);
    // No link has more room than its lower mast, and half of that is ample.
    let lowest = members.iter().map(|&mast| masts.get(mast).room()).fold(f64::INFINITY, f64::min);
    Prim { masts, ample: worst.max(100.0 * lowest / 2.0).max(0.0) }.span(members)
}
