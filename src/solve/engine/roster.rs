//! The guards by position, to find some that see a probe without working out its whole region.

use super::Engine;
use crate::geometry::{Direction, Eye, Pos, Span, spans};
use crate::solve::positions::Positions;

pub(super) struct Roster<'a, P: Positions> {
    engine: &'a Engine<'a, P>,
    keys: Vec<&'a P::Key>,
    eyes: Vec<Eye>,
    edges: Vec<u32>,
}

impl<'a, P: Positions> Roster<'a, P> {
    /// The guards `keys` are in order.
    pub fn new(engine: &'a Engine<'a, P>, keys: Vec<&'a P::Key>) -> Self {
        let eyes: Vec<Eye> = keys.iter().map(|key| engine.positions.eye(key)).collect();
        Self { engine, keys, edges: eyes.iter().map(|eye| eye.at.floor() as u32).collect(), eyes }
    }

    /// Puts in `found` up to `need` guards that see `at`.
    pub fn seers(&self, at: &Pos, need: usize, found: &mut Vec<usize>) {
        let Engine { scene, positions, .. } = *self.engine;
        let (target, lift) = (scene.target(at.clone()), positions.lift());
        let home = self.edges.partition_point(|&edge| (edge as usize) < at.floor());
        let sees = |i: usize| {
            (self.eyes[i].lift == [lift; 2] || scene.sees(&self.eyes[i], &target))
                && positions.added(self.keys[i]).is_none_or(|added| spans::holds(added, at))
        };
        found.clear();
        let mut look = |direction: Direction| {
            let mut cursor = home;
            scene.terrain.scan(&target, scene.looking_for(lift), direction, None, |[from, to]| {
                cursor = self.seek(cursor, from.floor() as u32);
                let near = (cursor..self.edges.len())
                    .take_while(|&i| self.edges[i] as usize <= to.floor());
                for i in near.filter(|&i| (&from..=&to).contains(&&self.eyes[i].at) && sees(i)) {
                    found.extend((!found.contains(&i)).then_some(i));
                    if found.len() == need {
                        return false;
                    }
                }
                true
            })
        };
        _ = look(Direction::Right) && look(Direction::Left);
    }

    /// What all the guards `seers` see of `window`.
    pub fn common_view(&self, seers: &[usize], window: &Span) -> Vec<Span> {
        let view = |&i: &usize| {
            let view = self.engine.scene.view(&self.eyes[i], Some(window), usize::MAX);
            let added = self.engine.positions.added(self.keys[i]);
            added.map(|added| spans::intersect(&view, added)).unwrap_or(view)
        };
        seers.iter().map(view).reduce(|a, b| spans::intersect(&a, &b)).unwrap_or_default()
    }

    /// The first guard on or after `edge`, searched outwards from `hint`.
    fn seek(&self, hint: usize, edge: u32) -> usize {
        let (low, high) = (hint.saturating_sub(8), (hint + 8).min(self.edges.len()));
        let near =
            (low == 0 || self.edges[low] < edge) && self.edges.get(high).is_none_or(|&e| e >= edge);
        let (low, high) = if near { (low, high) } else { (0, self.edges.len()) };
        low + self.edges[low..high].partition_point(|&e| e < edge)
    }
}
