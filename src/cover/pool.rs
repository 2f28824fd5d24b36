//! A set cover problem that grows row by row, over far more places than matter.
//!
//! Places in the same rows form a class, and each new row splits the classes that it meets. An
//! instance takes the best places of each class, less those that others dominate.

use super::bits::{Bits, Choice};
use super::{Core, Instance, Lists};
use std::cmp::Reverse;

/// The rows of this many places are looked up at a time.
const BATCH: usize = 2048;

#[derive(Default)]
struct Class {
    rows: u32,
    size: u32,
    /// How many of its places the newest row holds, and the class that they move to.
    leaving: u32,
    heir: Option<u32>,
}

pub(crate) struct Pool {
    pub(super) costs: Vec<u128>,
    merits: Vec<f64>,
    class_of: Vec<u32>,
    classes: Vec<Class>,
    pub(super) rows: Vec<Bits>,
    pub(super) needs: Vec<u32>,
    entries: usize,
    dearest: u128,
}

impl Pool {
    /// `merit` decides among places that are alike in rows and cost.
    pub fn new(costs: Vec<u128>, merit: impl Fn(u32) -> f64) -> Self {
        Self {
            merits: (0..costs.len() as u32).map(merit).collect(),
            class_of: vec![0; costs.len()],
            classes: vec![Class { size: costs.len() as u32, ..Class::default() }],
            entries: 0,
            dearest: costs.iter().copied().max().unwrap_or(0),
            costs,
            rows: Vec::new(),
            needs: Vec::new(),
        }
    }

    /// Adds a row that needs `need` of its `places`.
    pub fn add(&mut self, places: &[u32], need: u32) {
        self.rows.push(Bits::new(places));
        self.needs.push(need);
        self.entries += places.len();
        let mut met = Vec::new();
        for &place in places {
            let index = self.class_of[place as usize] as usize;
            if self.classes[index].leaving == 0 {
                met.push(index);
            }
            self.classes[index].leaving += 1;
        }
        for index in met {
            let next = self.classes.len() as u32;
            let class = &mut self.classes[index];
            let size = std::mem::take(&mut class.leaving);
            let rows = class.rows + 1;
            if size == class.size {
                class.heir = None;
                class.rows = rows;
            } else {
                class.heir = Some(next);
                class.size -= size;
                self.classes.push(Class { rows, size, ..Class::default() });
            }
        }
        for &place in places {
            let class = &mut self.class_of[place as usize];
            *class = self.classes[*class as usize].heir.unwrap_or(*class);
        }
    }

    /// How many places all rows have together.
    pub fn entries(&self) -> usize {
        self.entries
    }

    /// The greatest cost of a place.
    pub fn dearest(&self) -> u128 {
        self.dearest
    }

    /// How many rows hold `place`.
    pub fn count_rows(&self, place: u32) -> u32 {
        self.classes[self.class_of[place as usize] as usize].rows
    }

    pub(super) fn most_needed(&self) -> usize {
        self.needs.iter().copied().max().unwrap_or(1) as usize
    }

    pub(super) fn choice(&self, places: &[u32]) -> Choice {
        Choice::new(places, self.costs.len())
    }

    /// As many of the best places of each class as a row can need, in order.
    pub(super) fn leaders(&self) -> Vec<u32> {
        let rank = |place: usize| (self.costs[place], -self.merits[place]);
        let mut leads = vec![false; self.costs.len()];
        for _ in 0..self.most_needed() {
            let mut best: Vec<Option<u32>> = vec![None; self.classes.len()];
            for (place, &class) in self.class_of.iter().enumerate() {
                let best = &mut best[class as usize];
                if !leads[place] && best.is_none_or(|best| rank(place) < rank(best as usize)) {
                    *best = Some(place as u32);
                }
            }
            best.into_iter().flatten().for_each(|place| leads[place as usize] = true);
        }
        let places = 0..self.costs.len() as u32;
        places.filter(|&place| leads[place as usize] && self.count_rows(place) > 0).collect()
    }

    /// Each row, as positions in `places`.
    fn rows_among(&self, places: &[u32]) -> Lists {
        let choice = self.choice(places);
        let mut rows = Lists::new();
        self.rows.iter().for_each(|row| rows.push(row.among(&choice)));
        rows
    }

    /// The first of `ranked` that earlier ones do not dominate, until `is_enough` says so of
    /// their number.
    pub(super) fn undominated(
        &self,
        ranked: &[u32],
        is_enough: impl Fn(usize) -> bool,
    ) -> Vec<u32> {
        let most = self.most_needed();
        let mut kept: Vec<(u32, Bits)> = Vec::new();
        let mut kept_in_row = vec![Vec::<u32>::new(); self.rows.len()];
        for batch in ranked.chunks(BATCH) {
            let columns = self.rows_among(batch).transpose(batch.len());
            for (&place, index) in batch.iter().zip(0..) {
                let rows = columns.get(index);
                let bits = Bits::new(rows);
                let dominates = |&&rival: &&u32| {
                    let (rival, theirs) = &kept[rival as usize];
                    bits.is_subset(theirs)
                        && self.costs[*rival as usize] <= self.costs[place as usize]
                };
                let rarest =
                    rows.iter().map(|&row| &kept_in_row[row as usize]).min_by_key(|k| k.len());
                if rarest
                    .is_none_or(|rivals| rivals.iter().filter(dominates).nth(most - 1).is_some())
                {
                    continue;
                }
                rows.iter().for_each(|&row| kept_in_row[row as usize].push(kept.len() as u32));
                kept.push((place, bits));
            }
            if is_enough(kept.len()) {
                break;
            }
        }
        kept.into_iter().map(|(place, _)| place).collect()
    }

    /// All rows, on `places` alone.
    pub(super) fn core(&self, mut places: Vec<u32>) -> Core {
        places.sort_unstable();
        places.dedup();
        let costs = places.iter().map(|&place| self.costs[place as usize]).collect();
        let instance = Instance::new(self.rows_among(&places), costs, self.needs.clone());
        Core { instance, places }
    }

    /// An instance with the optimum of the whole pool, and the place of each of its columns, in
    /// order. The places `also` are among them.
    pub fn instance(&self, also: &[u32]) -> (Instance, Vec<u32>) {
        let mut ranked = self.leaders();
        ranked.sort_by_key(|&place| (Reverse(self.count_rows(place)), self.costs[place as usize]));
        let core = self.core([&self.undominated(&ranked, |_| false), also].concat());
        (core.instance, core.places)
    }
}
