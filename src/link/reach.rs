//! Which of many masts are linked to any of many others.
//!
//! Both sets are trees, which are descended together. One screen parts a whole branch of one from a
//! whole branch of the other, so the cost follows what is in sight, and not the number of pairs.

use super::group::{Bounds, Group, cut};
use super::masts::Masts;
use super::obstacles::Screen;
use crate::control::{Control, concat};
use std::sync::{Mutex, PoisonError};

/// The most masts that one thread takes at a time.
const PATCH: usize = 2048;
/// A stop is looked for after this many pairs of branches.
const POLL: u32 = 4096;

/// A mast, and one that it is linked to.
#[derive(Clone, Copy)]
pub(crate) struct Reached {
    pub mast: u32,
    pub from: u32,
}

/// The masts that no link has reached yet.
#[derive(Clone)]
pub(crate) struct Unreached {
    patches: Vec<Group>,
}

/// The search in one patch.
struct Descent<'a> {
    masts: &'a Masts<'a>,
    control: &'a Control,
    margin: f64,
    sources: &'a Group,
    patch: &'a mut Group,
    last: Screen,
    steps: u32,
    is_stopped: bool,
    reached: Vec<Reached>,
}

impl Descent<'_> {
    fn pair_leaves(&mut self, source: usize, around: &Bounds, leaf: usize) {
        let masts = self.masts;
        let sources = self.sources.members(source);
        for index in (0..self.patch.members(leaf).len()).rev() {
            let mast = self.patch.members(leaf)[index];
            let own = Bounds::around(masts, mast);
            if sources.len() > 2 && masts.parts([around, &own], self.margin, &mut self.last) {
                continue;
            }
            let is_linked = |from: &u32| masts.are_linked(*from, mast, self.margin, &mut self.last);
            if let Some(from) = sources.iter().copied().find(is_linked) {
                self.reached.push(Reached { mast, from });
                self.patch.remove(leaf, index);
            }
        }
    }

    fn visit(&mut self, source: usize, node: usize) {
        let (Some(around), Some(own)) = (self.sources.bounds(source), self.patch.bounds(node))
        else {
            return;
        };
        self.steps += 1;
        if self.steps == POLL {
            self.steps = 0;
            self.is_stopped = self.control.stopped();
        }
        if self.is_stopped || self.masts.parts([around, own], self.margin, &mut self.last) {
            return;
        }
        let known = self.reached.len();
        match (self.sources.children(source), self.patch.children(node)) {
            (Some([a, b]), children) if children.is_none() || around.size() > own.size() => {
                // The higher half is the likelier to reach, and then leaves the other less to do.
                let is_higher = self.sources.bounds(a).is_some_and(|half| half.top == around.top);
                for half in if is_higher { [a, b] } else { [b, a] } {
                    self.visit(half, node);
                }
                return;
            }
            (_, Some(children)) => {
                for child in children {
                    self.visit(source, child);
                }
            }
            (_, None) => self.pair_leaves(source, around, node),
        }
        if self.reached.len() > known {
            self.patch.refit(self.masts, node);
        }
    }
}

impl Unreached {
    pub fn new(masts: &Masts, mut members: Vec<u32>, control: &Control) -> Self {
        let mut patches = Vec::new();
        cut(masts, &mut members, PATCH, &mut patches);
        Self { patches: control.map(&patches, 4, |patch| Group::new(masts, patch)) }
    }

    /// Takes out those that one of `sources` is linked to with `margin` metres to spare. After a stop,
    /// some may be missed.
    pub fn reach(
        &mut self,
        masts: &Masts,
        sources: &[u32],
        margin: f64,
        control: &Control,
    ) -> Vec<Reached> {
        let sources = &Group::new(masts, sources);
        let patches: Vec<Mutex<&mut Group>> = self.patches.iter_mut().map(Mutex::new).collect();
        concat(control.map(&patches, 1, |patch| {
            let patch = &mut **patch.lock().unwrap_or_else(PoisonError::into_inner);
            let root = patch.root();
            let mut descent = Descent {
                masts,
                control,
                margin,
                sources,
                patch,
                last: Screen::default(),
                steps: 0,
                is_stopped: control.stopped(),
                reached: Vec::new(),
            };
            descent.visit(sources.root(), root);
            descent.reached
        }))
    }
}
