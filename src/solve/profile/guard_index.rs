//! The guards by position, to find some that see a probe without working out its whole region.

use super::places::Places;
use super::sight::ProfileSight;
use crate::geometry::{Direction, Eye, Pos, Span, spans};
use std::collections::BTreeMap;

pub(super) struct GuardIndex<'a> {
    scene: &'a ProfileSight,
    /// The height of the tallest eye.
    lift: i64,
    eyes: Vec<Eye>,
    edges: Vec<u32>,
    /// All that a guard adds, where that is less than it sees.
    added: BTreeMap<usize, &'a [Span]>,
}

impl<'a> GuardIndex<'a> {
    /// The guards `chosen` are in order.
    pub fn new<'k, P: Places>(
        scene: &'a ProfileSight,
        places: &'a P,
        chosen: impl Iterator<Item = &'k P::Place> + Clone,
    ) -> Self {
        let eyes: Vec<Eye> = chosen.clone().map(|place| places.eye(place)).collect();
        let added =
            chosen.enumerate().filter_map(|(guard, place)| Some((guard, places.added(place)?)));
        let edges = eyes.iter().map(|eye| eye.at.floor() as u32).collect();
        Self { scene, lift: places.lift(), eyes, edges, added: added.collect() }
    }

    pub fn eyes(&self) -> &[Eye] {
        &self.eyes
    }

    /// Moves a guard to a place between its neighbours.
    pub fn relocate(&mut self, guard: usize, at: Pos) {
        (self.edges[guard], self.eyes[guard].at) = (at.floor() as u32, at);
    }

    /// Puts in `found` up to `need` guards that see `at`, of those that `fit`.
    pub fn seers(
        &self,
        at: &Pos,
        need: usize,
        found: &mut Vec<usize>,
        mut fits: impl FnMut(usize) -> bool,
    ) {
        let scene = self.scene;
        let target = self.scene.target(at.clone());
        let home = self.edges.partition_point(|&edge| (edge as usize) < at.floor());
        let sees = |i: usize| {
            (self.eyes[i].lift == [self.lift; 2] || scene.sees(&self.eyes[i], &target))
                && self.added.get(&i).is_none_or(|added| spans::holds(added, at))
        };
        found.clear();
        let mut look = |direction: Direction| {
            let mut cursor = home;
            scene.terrain.scan(
                &target,
                scene.looking_for(self.lift),
                direction,
                None,
                |[from, to]| {
                    cursor = self.seek(cursor, from.floor() as u32);
                    let near = (cursor..self.edges.len())
                        .take_while(|&i| self.edges[i] as usize <= to.floor());
                    for i in near.filter(|&i| (&from..=&to).contains(&&self.eyes[i].at) && sees(i))
                    {
                        if !found.contains(&i) && fits(i) {
                            found.push(i);
                        }
                        if found.len() == need {
                            return false;
                        }
                    }
                    true
                },
            )
        };
        _ = look(Direction::Right) && look(Direction::Left);
    }

    /// What `guard` adds of `window`.
    pub fn view(&self, guard: usize, window: &Span) -> Vec<Span> {
        let view = self.scene.view(&self.eyes[guard], Some(window), usize::MAX);
        self.added.get(&guard).map(|added| spans::intersect(&view, added)).unwrap_or(view)
    }

    /// What all the guards `seers` see of `window`.
    pub fn common_view(&self, seers: &[usize], window: &Span) -> Vec<Span> {
        let views = seers.iter().map(|&guard| self.view(guard, window));
        views.reduce(|a, b| spans::intersect(&a, &b)).unwrap_or_default()
    }

    /// The first guard on or after `edge`, searched outwards from `hint`.
    fn seek(&self, hint: usize, edge: u32) -> usize {
        let low = hint.saturating_sub(8);
        let high = (hint + 8).min(self.edges.len());
        let near =
            (low == 0 || self.edges[low] < edge) && self.edges.get(high).is_none_or(|&e| e >= edge);
        let (low, high) = if near { (low, high) } else { (0, self.edges.len()) };
        low + self.edges[low..high].partition_point(|&e| e < edge)
    }
}
