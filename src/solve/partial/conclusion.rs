//! The solution that was asked for on a list of candidates: a complete cover, or a part of one.

use super::Layout;
use crate::error::Result;
use crate::solve::job::{Job, Plan};
use crate::solve::problem::Problem;
use crate::solve::results::Solution;
use crate::solve::views::Demand;

impl<T: Problem> Job<'_, T> {
    /// The solution, and the places of its guards. `cover` seeks a complete cover, which a budget
    /// or a share mostly does without.
    pub fn conclude(
        &self,
        candidates: &impl Layout,
        demand: &Demand,
        cover: impl FnOnce() -> Result<Plan<u32>>,
    ) -> Result<(Solution, Vec<u32>)> {
        let options = self.problem.options();
        if let Some(budget) = options.budget {
            return self.solve_budget(candidates, demand, budget, cover);
        }
        if let Some(share) = options.min_share {
            return self.solve_share(candidates, demand, share, cover);
        }
        let mut plan = cover()?;
        let places = plan.outcome.guards.clone();
        let proof = plan.outcome.take_proof();
        let mut solution = self.solution_among(candidates, plan);
        if options.witnesses {
            self.add_proof(candidates, demand, proof, &mut solution)?;
        }
        Ok((solution, places))
    }
}
