//! From a complete cover on a stock of places to the solution that was asked for.

use super::job::{Job, Plan};
use super::problem::{Stock, Task};
use super::results::Solution;
use super::views::Demand;
use crate::error::Result;

impl<T: Task> Job<'_, T> {
    /// The solution, within the budget or with its proof, and the places of its guards.
    pub fn conclude(
        &self,
        stock: &impl Stock,
        demand: &Demand,
        mut plan: Plan<u32>,
    ) -> Result<(Solution, Vec<u32>)> {
        if let Some(budget) = self.problem.options().budget {
            return self.solve_budget(stock, demand, plan, budget);
        }
        let (places, proof) = (plan.outcome.guards.clone(), plan.outcome.take_proof());
        let mut solution = self.stock_solution(stock, plan);
        if self.problem.options().witnesses {
            self.add_proof(stock, demand, proof, &mut solution)?;
        }
        Ok((solution, places))
    }
}
