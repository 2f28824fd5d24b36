//! Smaller costs with the same optimal covers, so that floating point can tell their steps apart.

use num_integer::Integer;

/// Costs in two tiers. One step of the dear tier is worth more than the whole cheap tier, so it may
/// be any amount that is.
pub(super) struct Scale {
    pub costs: Vec<u128>,
    /// The true step of each tier.
    steps: [u128; 2],
    /// What a step of the dear tier costs now.
    worth: u128,
}

/// The least cost of the dear tier and its step, such that the `sorted` costs shrink most.
fn split(sorted: &[u128]) -> (u128, u128) {
    let mut cheap = sorted.iter().sum::<u128>();
    let mut step = 0;
    let mut best = (u128::MAX, 0);
    let mut shrinkage = 0;
    for &cost in sorted.iter().rev() {
        cheap -= cost;
        step = cost.gcd(&step);
        if step / (cheap + 1) > shrinkage {
            best = (cost, step);
            shrinkage = step / (cheap + 1);
        }
    }
    best
}

impl Scale {
    /// No cover that costs more than `most` matters.
    pub fn new(costs: &[u128], most: u128) -> Self {
        let mut sorted: Vec<u128> =
            costs.iter().copied().filter(|cost| (1..=most).contains(cost)).collect();
        sorted.sort_unstable();
        let (least, dear) = split(&sorted);
        let lower = || sorted.iter().filter(|&&cost| cost < least);
        let fine = lower().fold(0, |step, cost| cost.gcd(&step)).max(1);
        let worth = lower().sum::<u128>() / fine + 1;
        let reduce = |cost: u128| if cost < least { cost / fine } else { cost / dear * worth };
        // A column that is dearer than `most` only has to lose.
        let losing = most.checked_div(dear).map_or(most / fine + 1, |steps| (steps + 1) * worth);
        let costs =
            costs.iter().map(|&cost| if cost > most { losing } else { reduce(cost) }).collect();
        Self { costs, steps: [fine, dear], worth: if dear == 0 { u128::MAX } else { worth } }
    }

    /// The least true cost of a cover, within `most`, whose smaller cost is at least `bound`.
    pub fn restore(&self, bound: u128) -> u128 {
        (bound / self.worth)
            .saturating_mul(self.steps[1])
            .saturating_add(bound % self.worth * self.steps[0])
    }
}
