//! All places of a pool at some prices: the bound, and which places are worth a look.

use super::bits::Choice;
use super::prices::Prices;
use super::{Core, Pool};
use crate::control::Control;
use std::cmp::Reverse;

/// A core has about this many places, and more for each guard. They are taken from `SIFTED` times
/// as many.
const CORE: usize = 1000;
const CORE_EACH: usize = 20;
const SIFTED: usize = 3;
/// Each row has so many places in a core beyond its need, if it has them at all.
const SPARE: usize = 8;
/// How often prices are scaled to fit the costs.
const FITTINGS: usize = 3;

pub(super) struct Ranking<'a> {
    pool: &'a Pool,
    /// The places that stand for all others. They are the columns of `prices`.
    leaders: Vec<u32>,
    choice: Choice,
    prices: Prices,
}

fn priced(pool: &Pool, leaders: &[u32], choice: &Choice, rows: &[(u32, f64)]) -> Prices {
    let costs = leaders.iter().map(|&place| pool.costs[place as usize]);
    Prices::new(rows, costs, &pool.needs, |row| pool.rows[row as usize].among(choice))
}

impl<'a> Ranking<'a> {
    pub fn new(pool: &'a Pool, prices: &[(u32, f64)]) -> Self {
        let leaders = pool.leaders();
        let choice = pool.choice(&leaders);
        let prices = priced(pool, &leaders, &choice, prices);
        Self { pool, leaders, choice, prices }
    }

    /// About how many entries were read to make it.
    pub fn work(&self) -> u64 {
        (10 * self.pool.costs.len() + 100 * self.leaders.len()) as u64
    }

    pub fn bound(&self) -> u128 {
        self.prices.bound()
    }

    pub fn fractional_bound(&self) -> f64 {
        self.prices.fractional_bound()
    }

    /// The prices, each scaled so that the most loaded place of its row just pays for it.
    fn fitted(&self, prices: &Prices) -> Prices {
        let fit = |(&place, leader): (&u32, u32)| {
            let cost = self.pool.costs[place as usize] as f64;
            cost / (cost - prices.margin(leader))
        };
        let fits: Vec<f64> = self.leaders.iter().zip(0..).map(fit).collect();
        let mut rows = prices.rows.clone();
        for (row, price) in &mut rows {
            let leaders = self.pool.rows[*row as usize].among(&self.choice);
            *price *= leaders.map(|leader| fits[leader as usize]).fold(2.0, f64::min);
        }
        priced(self.pool, &self.leaders, &self.choice, &rows)
    }

    /// A bound that holds up when the prices are rough. Each of many twins whose margin is just
    /// below 0 lowers the plain one.
    pub fn fitted_bound(&self) -> u128 {
        let mut prices = self.fitted(&self.prices);
        for _ in 1..FITTINGS {
            prices = self.fitted(&prices);
        }
        prices.bound().max(self.bound())
    }

    /// The places of the `count` best of `leaders`. No place comes before one that dominates it.
    fn best(&self, leaders: impl Iterator<Item = u32>, count: usize) -> Vec<u32> {
        let rank = |leader: u32| {
            let place = self.leaders[leader as usize];
            (self.prices.margins[leader as usize], Reverse(self.pool.count_rows(place)), place)
        };
        let mut ranks: Vec<_> = leaders.map(rank).collect();
        if count < ranks.len() {
            ranks.select_nth_unstable(count);
            ranks.truncate(count);
        }
        ranks.sort_unstable();
        ranks.into_iter().map(|(.., place)| place).collect()
    }

    /// A core for a cover of about so many `guards`, which holds the places `also`.
    pub fn core(&self, guards: usize, also: &[u32]) -> Core {
        let size = CORE + CORE_EACH * guards;
        let ranked = self.best(0..self.leaders.len() as u32, SIFTED * size);
        let mut places = self.pool.undominated(&ranked, |count| count >= size);
        places.truncate(size);
        if ranked.len() < self.leaders.len() || places.len() == size {
            let chosen = self.pool.choice(&places);
            for (row, &need) in self.pool.rows.iter().zip(&self.pool.needs) {
                let wanted = need as usize + SPARE;
                if row.among(&chosen).nth(wanted - 1).is_none() {
                    places.extend(self.best(row.among(&self.choice), wanted));
                }
            }
        }
        places.extend(also);
        self.pool.core(places)
    }

    /// A core that has a cover of at most `cost` if the pool has. `None` if it would have more than
    /// `limit` places, or the job is stopped.
    pub fn core_within(&self, cost: u128, limit: usize, control: &Control) -> Option<Core> {
        let admitted = (0..self.leaders.len() as u32).filter(|&i| self.prices.admits(i, cost));
        let must_end = |count: usize| count > limit || control.stopped();
        let places = self.pool.undominated(&self.best(admitted, usize::MAX), must_end);
        (!must_end(places.len())).then(|| self.pool.core(places))
    }
}
