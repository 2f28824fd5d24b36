//! The proof of a bound, for others to check: a few witnesses, and the integer program over them.

use super::job::Job;
use super::problem::{Candidates, Problem};
use super::results::{Model, Point, Solution};
use super::views::Demand;
use crate::cover::{self, Pool};
use crate::error::{Result, bail};
use crate::geometry::Pos;
use crate::limits;

/// More witnesses than this are listed as they are.
const THINNED: usize = 5000;

type Rows = Vec<(Vec<u32>, u32)>;

/// The program over `rows`, with every place that sees any of them.
fn model(candidates: &impl Candidates, mut rows: Rows, witnesses: &[Point]) -> Model {
    let mut places: Vec<u32> = rows.iter().flat_map(|(row, _)| row).copied().collect();
    places.sort_unstable();
    places.dedup();
    for place in rows.iter_mut().flat_map(|(row, _)| row) {
        *place = places.partition_point(|other| other < place) as u32;
    }
    Model {
        costs: places
            .iter()
            .map(|&place| candidates.costs().value(candidates.cost(place)))
            .collect(),
        places: places.iter().map(|&place| candidates.label(place)).collect(),
        witnesses: witnesses.iter().map(Point::label).collect(),
        rows,
    }
}

impl<T: Problem> Job<'_, T> {
    /// Few of `rows`, which still need `bound`.
    fn thin(&self, candidates: &impl Candidates, rows: &Rows, bound: u128) -> Vec<u32> {
        if rows.len() > THINNED || self.control.stopped() {
            return (0..rows.len() as u32).collect();
        }
        let costs = (0..candidates.count() as u32).map(|place| candidates.cost(place)).collect();
        let mut pool = Pool::new(costs, |_| 0.0);
        rows.iter().for_each(|(row, need)| pool.add(row, *need));
        cover::hard_rows(&pool.instance(&[]).0, bound, self.control)
    }

    /// Adds to `solution` the proof of `bound`, which the sorted `witnesses` carry.
    pub fn add_proof(
        &self,
        candidates: &impl Candidates,
        demand: &Demand,
        (witnesses, bound): (Vec<Pos>, u128),
        solution: &mut Solution,
    ) -> Result<()> {
        let (mut rows, mut entries): (Rows, usize) = (Vec::new(), 0);
        for batch in witnesses.chunks(256) {
            let found = self.control.map(batch, 8, |at| (candidates.row(at), demand.need(at)));
            entries += found.iter().map(|(row, _)| row.len()).sum::<usize>();
            if entries > limits::INTERVALS {
                bail!(
                    Limit,
                    "the model over the witnesses has more than {} entries: give a max range, or less ground",
                    limits::INTERVALS
                );
            }
            rows.extend(found);
        }
        let kept = self.thin(candidates, &rows, bound);
        solution.witnesses =
            kept.iter().map(|&row| self.problem.witness(&witnesses[row as usize])).collect();
        let rows = kept.iter().map(|&row| std::mem::take(&mut rows[row as usize])).collect();
        solution.model = Some(model(candidates, rows, &solution.witnesses).into());
        Ok(())
    }
}
