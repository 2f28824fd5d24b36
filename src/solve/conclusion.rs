//! From a complete cover on a list of candidates to the solution that was asked for.

use super::job::{Job, Plan};
use super::problem::{Candidates, Problem};
use super::results::Solution;
use super::views::Demand;
use crate::error::Result;

impl<T: Problem> Job<'_, T> {
    /// The solution, within the budget or with its proof, and the places of its guards.
    pub fn conclude(
        &self,
        candidates: &impl Candidates,
        demand: &Demand,
        mut plan: Plan<u32>,
    ) -> Result<(Solution, Vec<u32>)> {
        if let Some(budget) = self.problem.options().budget {
            return self.solve_budget(candidates, demand, plan, budget);
        }
        let (places, proof) = (plan.outcome.guards.clone(), plan.outcome.take_proof());
        let mut solution = self.solution_among(candidates, plan);
        if self.problem.options().witnesses {
            self.add_proof(candidates, demand, proof, &mut solution)?;
        }
        Ok((solution, places))
    }
}
