//! Outer views: the edges of a track that a whole group of eyes may see.
//!
//! An edge is left out only if the range or one screen hides all of it from the box around the group.
//! So no eye of the group sees anything else, at far less cost than their own views.

use super::tree::{Bounds, Tree};
use super::{GridPoint, Sight};

/// Groups of eyes that stand close together.
pub(crate) struct EyeGroups {
    bounds: Vec<Bounds>,
    tree: Tree,
}

impl EyeGroups {
    /// Each of `groups` lists some of `eyes`, and none is empty.
    pub fn new(eyes: &[GridPoint], groups: &[Vec<u32>]) -> Self {
        let around = |group: &Vec<u32>| {
            group.iter().map(|&eye| Bounds::around(&eyes[eye as usize])).reduce(Bounds::join)
        };
        let bounds: Vec<Bounds> = groups.iter().filter_map(around).collect();
        Self { tree: Tree::new(groups.len(), |group| bounds[group]), bounds }
    }

    /// The groups that may see some point between `ends`, in no order.
    pub fn seers(&self, sight: Sight, ends: &[GridPoint; 2]) -> Vec<u32> {
        let mut found = Vec::new();
        self.tree.unhidden(sight, ends, |group, screen| {
            if !self.bounds[group as usize].is_hidden(sight, ends, screen) {
                found.push(group);
            }
            true
        });
        found
    }
}
