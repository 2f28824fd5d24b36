//! A set cover problem that grows row by row, over far more places than matter.
//!
//! Places in the same rows form a class, and each new row splits the classes that it meets. An
//! instance takes the best places of each class, less those that others dominate.

use super::reduce::is_subset;
use super::{Instance, Lists};

#[derive(Default)]
struct Class {
    rows: Vec<u32>,
    size: u32,
    /// How many of its places the newest row holds, and the class that they move to.
    leaving: u32,
    heir: Option<u32>,
}

pub(crate) struct Pool {
    /// The places from the cheapest on, and the better first among those of one cost.
    order: Vec<u32>,
    costs: Vec<u128>,
    class_of: Vec<u32>,
    classes: Vec<Class>,
    needs: Vec<u32>,
}

/// A column that is kept, with one bit for each of its rows modulo 128.
struct Kept<'a> {
    place: u32,
    rows: &'a [u32],
    signature: u128,
}

impl Pool {
    /// `merit` decides among places that are alike in rows and cost.
    pub fn new(costs: Vec<u128>, merit: impl Fn(u32) -> f64) -> Self {
        let mut ranked: Vec<(u32, f64)> =
            (0..costs.len() as u32).map(|place| (place, merit(place))).collect();
        ranked.sort_by(|a, b| {
            costs[a.0 as usize].cmp(&costs[b.0 as usize]).then(b.1.total_cmp(&a.1))
        });
        let all = Class { size: costs.len() as u32, ..Class::default() };
        let order = ranked.into_iter().map(|(place, _)| place).collect();
        Self { order, class_of: vec![0; costs.len()], costs, classes: vec![all], needs: Vec::new() }
    }

    /// Adds a row that needs `need` of its `places`.
    pub fn add(&mut self, places: &[u32], need: u32) {
        let (row, mut met) = (self.needs.len() as u32, Vec::new());
        self.needs.push(need);
        for &place in places {
            let class = self.class_of[place as usize];
            self.classes[class as usize].leaving += 1;
            met.extend((self.classes[class as usize].leaving == 1).then_some(class));
        }
        for index in met {
            let count = self.classes.len() as u32;
            let class = &mut self.classes[index as usize];
            let size = std::mem::take(&mut class.leaving);
            class.heir = (size < class.size).then_some(count);
            if class.heir.is_none() {
                class.rows.push(row);
                continue;
            }
            class.size -= size;
            let rows = [&class.rows[..], &[row]].concat();
            self.classes.push(Class { rows, size, ..Class::default() });
        }
        for &place in places {
            let class = &mut self.class_of[place as usize];
            *class = self.classes[*class as usize].heir.unwrap_or(*class);
        }
    }

    /// The rows that hold `place`, in order.
    pub fn rows(&self, place: u32) -> &[u32] {
        &self.classes[self.class_of[place as usize] as usize].rows
    }

    /// The `most` best places of each class, those with more rows first.
    fn leaders(&self, most: u32) -> Vec<u32> {
        let mut taken = vec![0; self.classes.len()];
        let leads = |&place: &u32| {
            let taken = &mut taken[self.class_of[place as usize] as usize];
            *taken += 1;
            *taken <= most
        };
        let mut leaders: Vec<u32> = self.order.iter().copied().filter(leads).collect();
        leaders.sort_by_cached_key(|&place| std::cmp::Reverse(self.rows(place).len()));
        leaders
    }

    /// The places that an optimal cover may need, in order.
    fn undominated(&self) -> Vec<u32> {
        let most = self.needs.iter().copied().max().unwrap_or(1);
        let (mut kept, mut by_row) =
            (Vec::<Kept>::new(), vec![Vec::<u32>::new(); self.needs.len()]);
        for place in self.leaders(most) {
            let rows = self.rows(place);
            let Some(rivals) =
                rows.iter().map(|&row| &by_row[row as usize]).min_by_key(|kept| kept.len())
            else {
                break;
            };
            let signature = rows.iter().fold(0, |bits, row| bits | 1 << (row % 128));
            let dominates = |rival: &&Kept| {
                signature & !rival.signature == 0
                    && self.costs[rival.place as usize] <= self.costs[place as usize]
                    && is_subset(rows, rival.rows)
            };
            if rivals
                .iter()
                .map(|&rival| &kept[rival as usize])
                .filter(dominates)
                .nth(most as usize - 1)
                .is_none()
            {
                rows.iter().for_each(|&row| by_row[row as usize].push(kept.len() as u32));
                kept.push(Kept { place, rows, signature });
            }
        }
        kept.iter().map(|kept| kept.place).collect()
    }

    /// An instance with the optimum of the whole pool, and the place of each of its columns, in
    /// order. The places `also` are among them.
    pub fn instance(&self, also: &[u32]) -> (Instance, Vec<u32>) {
        let mut places = [&self.undominated(), also].concat();
        places.sort_unstable();
        places.dedup();
        let mut columns = Lists::new();
        places.iter().for_each(|&place| columns.push(self.rows(place).iter().copied()));
        let costs = places.iter().map(|&place| self.costs[place as usize]).collect();
        let rows = columns.transpose(self.needs.len());
        (Instance { rows, columns, costs, needs: self.needs.clone() }, places)
    }
}
