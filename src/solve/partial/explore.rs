//! Which places to look from: some from all over, and then those near the good ones.

use super::search::{Aim, Search};
use crate::cover::budget::prices::Prices;
use crate::solve::monitor::Phase;
use std::collections::HashSet;

/// Views that take no more seconds than this in all are worked out at once.
const CHEAP: f64 = 1.0;
/// The first plan is chosen from this many places, and two more for each guard. A stop waits for them.
const FIRST: usize = 32;
/// These many places, or so many for each guard, are in the sample from all over, are looked from
/// in one round near good ones, and are in the shortlist.
const SAMPLE: [usize; 2] = [600, 120];
const NEAR: [usize; 2] = [400, 50];
const SHORTLIST: [usize; 2] = [1500, 40];
/// Views with this few runs in all need no shortlist.
const FEW_RUNS: usize = 100_000;
/// Of a block of this level, one place enters the shortlist at a time.
const BLOCK: u32 = 2;
/// Without a bound to aim at, the search has stalled when a round at each level gains less than this.
const STALLED: f64 = 0.002;

fn count_for([least, each]: [usize; 2], guards: usize) -> usize {
    least.max(each.saturating_mul(guards))
}

/// Puts the greatest `worth` first. It must not be negative.
fn sort_by_worth(places: &mut [u32], worth: impl Fn(u32) -> f64) {
    places.sort_by_cached_key(|&place| std::cmp::Reverse(worth(place).to_bits()));
}

impl Search<'_> {
    /// Looks from `count` places from all over, or from all if that is cheap.
    fn sample(&mut self, count: usize) {
        self.monitor.enter(Phase::Check);
        let all = self.layout.count();
        let is_cheap = self.known.seconds_for_all() <= CHEAP;
        let count = if is_cheap { all } else { count.min(self.known.capacity() / 2) };
        self.known.look(&self.blocks.spread(count), self.control);
        if self.known.is_complete() {
            self.records.ceiling = self.line.covered(&self.known.columns(&self.known.places()));
        }
    }

    /// Records a greedy plan among the known `places`.
    fn plan_greedily(&mut self, aim: Aim, places: Vec<u32>) {
        self.monitor.enter(Phase::Cover);
        self.set_shortlist(places);
        let found = self.plan_among(&self.shortlist, aim, 0);
        self.offer(aim, found);
    }

    /// The fewest guards that can add anything, if anything is wanted.
    pub fn least_need(&self) -> Option<usize> {
        self.line.parts.iter().map(|&(_, need)| need as usize).min()
    }

    /// Makes a first plan of `size` guards, even if the job is stopped.
    pub fn start_budget(&mut self, size: usize) {
        if self.line.length() == 0 || size == 0 {
            self.records.ceiling = 0;
            return;
        }
        if self.least_need().is_some_and(|need| need > size) {
            self.records.lower(size, 0);
        }
        self.known.look(&self.blocks.spread(FIRST + 2 * size), &self.control.patient());
        self.sample(count_for(SAMPLE, size) / 4);
        self.plan_greedily(Aim::Most(size), self.known.some(count_for(SHORTLIST, size) / 2));
    }

    /// Seeks a first plan that sees `goal`, in ever denser samples, as long as they come nearer to it.
    pub fn start_share(&mut self, goal: i64) {
        if self.records.cheapest.is_some() || self.layout.count() == 0 {
            return;
        }
        self.known.look(&self.blocks.spread(FIRST), self.control);
        let mut count = SAMPLE[0] / 2;
        let mut lacking = i64::MAX;
        while !self.control.stopped() && goal <= self.records.ceiling {
            self.sample(count);
            let before = lacking;
            lacking = goal - self.line.covered(&self.known.columns(&self.known.places()));
            if lacking <= 0 {
                return self.plan_greedily(Aim::Reach(goal), self.enough_for(goal, 2 * count));
            }
            if lacking > before / 2 && self.known.seconds > CHEAP {
                return;
            }
            count *= 4;
        }
    }

    /// About `count` of the known places, evenly picked, or as many more as see `goal`.
    fn enough_for(&self, goal: i64, mut count: usize) -> Vec<u32> {
        loop {
            let places = self.known.some(count);
            if count >= self.known.len() || self.line.covered(&self.known.columns(&places)) >= goal
            {
                return places;
            }
            count *= 4;
        }
    }

    /// Takes in the `guards` of a complete cover.
    pub fn start_from(&mut self, aim: Aim, guards: &[u32]) {
        self.known.look(guards, &self.control.patient());
        self.offer(aim, guards.to_vec());
        self.plan_greedily(aim, self.shortlist.clone());
    }

    /// The `count` known places that see most, no two of one block.
    pub fn widest(&self, count: usize) -> Vec<u32> {
        let length =
            |place: u32| self.known.view(place).iter().map(|[from, to]| to - from).sum::<i64>();
        self.best_of_blocks(self.known.places(), |place| length(place) as f64, count)
    }

    /// Of `places`, the best of each block, by falling `worth`. They are `count` at most.
    fn best_of_blocks(
        &self,
        mut places: Vec<u32>,
        worth: impl Fn(u32) -> f64,
        count: usize,
    ) -> Vec<u32> {
        sort_by_worth(&mut places, worth);
        let mut blocks = HashSet::new();
        places.retain(|&place| blocks.insert(self.blocks.block(place, BLOCK)));
        places.truncate(count);
        places
    }

    /// Makes a new shortlist of the `kept` and the used places, the known ones around the guards, and
    /// those with the greatest `profits`. Most of the old list stays, since prices suit only the
    /// list that they were found on.
    pub fn renew(&mut self, aim: Aim, profits: &[i64], mut kept: Vec<u32>) {
        let size = self.size(aim);
        let room = count_for(SHORTLIST, size);
        if self.known.len() <= room || (self.known.runs <= FEW_RUNS && self.known.len() <= 4 * room)
        {
            return self.set_shortlist(self.known.places());
        }
        kept.extend(&self.used);
        let limit = self.limit(aim);
        let worth =
            |place: u32| profits[place as usize] as f64 / (limit.cost(place) as f64).max(1e-9);
        for &guard in &self.records.start(size).places {
            kept.extend(self.blocks.around(guard, 0, |place| self.known.has(place)));
        }
        let mut others = self.known.places();
        others.retain(|place| self.shortlist.binary_search(place).is_err());
        kept.extend(self.best_of_blocks(others, worth, room / 4));
        let mut old = self.shortlist.clone();
        sort_by_worth(&mut old, worth);
        kept.extend(old.iter().take(room / 4 * 3));
        self.set_shortlist(kept);
        self.known.make_room(&self.shortlist, profits);
    }

    /// Looks from new places in the blocks of `level` around the guards, and around the `good` places.
    /// Returns those around the guards.
    fn look_around(&mut self, aim: Aim, good: &[u32], level: u32) -> Vec<u32> {
        self.monitor.enter(Phase::Check);
        let size = self.size(aim);
        let around = |&place: &u32| self.blocks.around(place, level, |p| !self.known.has_tried(p));
        let mut near: Vec<u32> = self.records.start(size).places.iter().flat_map(around).collect();
        let mut all: HashSet<u32> = near.iter().copied().collect();
        // Within small blocks views differ little, so only the very best places gain from a look.
        let count = count_for(NEAR, size) / if level > BLOCK { 1 } else { 3 };
        for place in good {
            if all.len() >= count {
                break;
            }
            all.extend(around(place));
        }
        self.known.look(&Vec::from_iter(all), self.control);
        near.retain(|&place| self.known.has(place));
        near
    }

    /// One round that ends with a look around the best places.
    fn climb_once(&mut self, aim: Aim, level: u32) {
        let prices = self.round(aim);
        let mut good = self.used.clone();
        let mut profits = self.known.profits(&prices, self.control);
        let old = self.known.places();
        let worth = |place: u32| profits[place as usize] as f64;
        good.extend(self.best_of_blocks(old.clone(), worth, count_for(NEAR, self.size(aim))));
        let kept = self.look_around(aim, &good, level);
        let mut new = self.known.places();
        new.retain(|place| old.binary_search(place).is_err());
        self.known.price(&new, &prices, &mut profits, self.control);
        self.renew(aim, &profits, kept);
    }

    /// Looks from `count` more places from all over, and puts them on the shortlist.
    fn sample_again(&mut self, count: usize) {
        self.monitor.enter(Phase::Check);
        let count = count.min(self.known.capacity() / 2);
        let mut places = self.blocks.shoulders(count, |place| !self.known.has_tried(place));
        self.known.look(&places, self.control);
        places.retain(|&place| self.known.has(place));
        places.extend(&self.shortlist);
        self.set_shortlist(places);
    }

    /// Finds good places without looking from all: a sample, and then ever nearer to the best ones.
    /// If no bound can be had, that goes on until it stalls.
    pub fn climb(&mut self, aim: Aim) {
        if self.is_over(aim) {
            return;
        }
        let count = count_for(SAMPLE, self.size(aim));
        self.sample(count);
        let profits = self.known.profits(&Prices::full(self.line), self.control);
        self.set_shortlist(self.known.some(count_for(SHORTLIST, self.size(aim)).max(2 * count)));
        if self.known.is_complete() {
            self.records.learn(0, &profits);
            return self.renew(aim, &profits, self.shortlist.clone());
        }
        let top = self.blocks.level_for(count);
        loop {
            let before = self.answer(aim).clone();
            for level in (0..=top).rev() {
                if self.is_over(aim) {
                    return;
                }
                self.climb_once(aim, level);
            }
            let after = self.answer(aim);
            let gain = (after.weight - before.weight) as f64 / after.weight as f64;
            if self.can_bound() || (gain < STALLED && after.cost >= before.cost) {
                return;
            }
            self.sample_again(count);
        }
    }
}
