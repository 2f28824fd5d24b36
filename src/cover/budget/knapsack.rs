//! The most profit within a limit on count or cost, if a part of one column may be taken.

/// What the columns of a plan may cost in all.
#[derive(Clone, Copy)]
pub(crate) struct Limit<'a> {
    pub amount: u128,
    /// One for each column. Without them, each costs 1.
    pub costs: Option<&'a [u128]>,
}

impl Limit<'_> {
    pub fn count(size: usize) -> Self {
        Self { amount: size as u128, costs: None }
    }

    pub fn cost(&self, column: u32) -> u128 {
        self.costs.map_or(1, |costs| costs[column as usize])
    }
}

pub(crate) struct Knapsack<'a> {
    profits: &'a [i64],
    limit: Limit<'a>,
    /// The columns within the limit, by falling profit for their cost.
    order: Vec<u32>,
    /// The share that is taken of each of the first of them.
    shares: Vec<f64>,
    /// No columns within the limit have more profit.
    pub profit: i64,
    /// The profit for its cost of the last column taken, or 0 if the limit leaves room.
    rate: f64,
}

impl<'a> Knapsack<'a> {
    pub fn new(profits: &'a [i64], limit: Limit<'a>) -> Self {
        let rate =
            |column: u32| profits[column as usize] as f64 / (limit.cost(column) as f64).max(1e-30);
        let affordable = (0..profits.len() as u32).filter(|&c| limit.cost(c) <= limit.amount);
        // Doubles that are not negative are ordered as their bits are.
        let mut ranked: Vec<(u64, u32)> = affordable.map(|c| (!rate(c).to_bits(), c)).collect();
        ranked.sort_unstable();
        let order: Vec<u32> = ranked.into_iter().map(|(_, column)| column).collect();
        let mut knapsack = Self { profits, limit, order, shares: Vec::new(), profit: 0, rate: 0.0 };
        let mut room = limit.amount;
        for &column in &knapsack.order {
            let cost = limit.cost(column);
            let share = if cost <= room { 1.0 } else { room as f64 / cost as f64 };
            let profit = (profits[column as usize] as f64 * share).ceil() as i64;
            knapsack.profit = knapsack.profit.saturating_add(profit);
            knapsack.shares.push(share);
            room = room.saturating_sub(cost);
            if room == 0 && cost > 0 {
                knapsack.rate = rate(column);
                break;
            }
        }
        knapsack
    }

    /// The columns taken, each with the share of it.
    pub fn taken(&self) -> impl Iterator<Item = (u32, f64)> {
        self.order.iter().copied().zip(self.shares.iter().copied())
    }

    /// The profits of the columns within the limit, the best for its cost first.
    pub fn ranked(&self) -> impl Iterator<Item = (u32, i64)> {
        self.order.iter().map(|&column| (column, self.profits[column as usize]))
    }

    /// What a column of this `profit` and `cost` has over those that are just worth taking.
    pub fn advantage(&self, profit: i64, cost: u128) -> f64 {
        profit as f64 - self.rate * cost as f64
    }

    /// The columns that a plan within the limit and with this much `profit` might use, in order.
    pub fn contenders(&self, profit: i64) -> Vec<u32> {
        let spare = (self.profit - profit) as f64 + 2.0 + 1e-12 * self.profit as f64;
        let able = |&(column, own): &(u32, i64)| {
            self.advantage(own, self.limit.cost(column)).min(0.0) + spare >= 0.0
        };
        let mut columns: Vec<u32> = self.ranked().filter(able).map(|(column, _)| column).collect();
        columns.sort_unstable();
        columns
    }

    /// No columns with this much `profit` cost less. It is at most one step over the limit.
    pub fn least_cost(&self, mut profit: i64) -> u128 {
        let mut total = 0;
        for (column, own) in self.ranked() {
            if profit <= 0 {
                break;
            }
            let cost = self.limit.cost(column);
            if own <= profit {
                total += cost;
            } else {
                total += (cost as f64 * profit as f64 / own as f64 * (1.0 - 1e-12)).ceil() as u128;
            }
            profit -= own;
        }
        if profit > 0 { self.limit.amount + 1 } else { total.min(self.limit.amount + 1) }
    }
}
