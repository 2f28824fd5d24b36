//! The best plans so far, and the bounds on all others.

use crate::cover::budget::{Knapsack, Limit, Line, ROUNDING, TOLERANCE};
use std::collections::BTreeMap;

/// Some places for guards, the weight that they see, and what they cost.
#[derive(Clone, Default)]
pub(super) struct Choice {
    pub places: Vec<u32>,
    pub weight: i64,
    pub cost: u128,
}

pub(super) struct Records<'a> {
    line: &'a Line,
    /// For some numbers of guards, the choice that sees most.
    pub by_count: BTreeMap<usize, Choice>,
    /// For a share, the weight to be seen, and the cheapest choice that sees it.
    goal: Option<i64>,
    pub cheapest: Option<Choice>,
    /// No choice that sees the goal costs less.
    pub cost_bound: u128,
    /// For 0, 1, 2, … guards, a weight that they do not exceed. For more, the ceiling holds.
    bounds: Vec<i64>,
    /// No number of guards sees more.
    pub ceiling: i64,
    /// No one guard sees more.
    widest: i64,
}

impl<'a> Records<'a> {
    pub fn new(line: &'a Line, goal: Option<i64>, widest: i64) -> Self {
        let mut records = Self {
            line,
            by_count: BTreeMap::new(),
            goal,
            cheapest: None,
            cost_bound: 0,
            bounds: vec![0],
            ceiling: line.length(),
            widest,
        };
        records.offer(Choice::default());
        records
    }

    pub fn offer(&mut self, choice: Choice) {
        if self.goal.is_some_and(|goal| choice.weight >= goal) {
            let rank = |choice: &Choice| (choice.cost, choice.places.len(), -choice.weight);
            if self.cheapest.as_ref().is_none_or(|known| rank(&choice) < rank(known)) {
                self.cheapest = Some(choice.clone());
            }
        }
        let count = choice.places.len();
        if self.by_count.get(&count).is_none_or(|known| choice.weight > known.weight) {
            self.by_count.insert(count, choice);
        }
    }

    /// The choice of at most `size` guards that sees most. Guards that add nothing are not bought.
    pub fn best(&self, size: usize) -> &Choice {
        let mut best = &self.by_count[&0];
        for (_, choice) in self.by_count.range(..=size) {
            if choice.weight > best.weight + ROUNDING {
                best = choice;
            }
        }
        best
    }

    /// Where a search for `size` guards starts: at the nearest choice that is no smaller, if any is.
    pub fn start(&self, size: usize) -> &Choice {
        let larger = self.by_count.range(size..).map(|(_, choice)| choice).next();
        larger.filter(|choice| choice.weight >= self.best(size).weight).unwrap_or(self.best(size))
    }

    /// The places of all choices.
    pub fn places(&self) -> impl Iterator<Item = u32> {
        let choices = self.by_count.values().chain(&self.cheapest);
        choices.flat_map(|choice| choice.places.iter().copied())
    }

    /// A weight that no `size` guards exceed.
    pub fn bound(&self, size: usize) -> i64 {
        let known = self.bounds.get(size).copied().unwrap_or(i64::MAX);
        let apart = self.widest.saturating_mul(size.min(i64::MAX as usize) as i64);
        self.line.round_down(known.min(apart).min(self.ceiling))
    }

    /// The least weight that is more than `weight` by more than the tolerance.
    pub fn beyond(&self, weight: i64) -> i64 {
        weight + self.line.grain.max(TOLERANCE + 1)
    }

    /// Fewer guards cannot see `weight`. It is at most `most`.
    pub fn fewest(&self, weight: i64, most: usize) -> usize {
        (0..most).find(|&size| self.bound(size) >= weight).unwrap_or(most)
    }

    /// Records that no `size` guards, and so no fewer, exceed `bound`.
    pub fn lower(&mut self, size: usize, bound: i64) {
        if self.bounds.len() <= size {
            self.bounds.resize(size + 1, i64::MAX);
        }
        for known in &mut self.bounds[..=size] {
            *known = bound.min(*known);
        }
    }

    /// Learns from prices with this `surplus`, which give no place more than its one of `profits`.
    pub fn learn(&mut self, surplus: i64, profits: &[i64]) {
        let mut bound = surplus;
        let knapsack = Knapsack::new(profits, Limit::count(1));
        for (size, (_, profit)) in (1..).zip(knapsack.ranked()) {
            bound += profit;
            if bound >= self.ceiling {
                return;
            }
            match self.bounds.get_mut(size) {
                Some(known) => *known = bound.min(*known),
                None => self.bounds.push(bound),
            }
        }
        self.ceiling = bound;
    }
}
