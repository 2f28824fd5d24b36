//! The two rules for choosing pivots: the dual one meets new rows, the primal one takes new columns.
//!
//! Both use the two-pass ratio test of Harris (1973), which prefers large pivots.

use super::kernel::add_multiple;
use super::tableau::Tableau;
use crate::control::Control;

/// A value or a reduced cost may be this far on the wrong side.
const TOLERANCE: f64 = 1e-9;
const LEAST_PIVOT: f64 = 1e-7;
/// The kernel is inverted afresh after this many pivots.
const REFRESH: usize = 500;

/// Of the `options`, each a variable with its room and the pace at which that is used up, one that
/// runs out about first.
fn first_to_block(options: &[(usize, f64, f64)]) -> Option<(usize, f64, f64)> {
    let reach = |&(_, room, pace): &(usize, f64, f64)| (room.max(0.0) + TOLERANCE) / pace;
    let limit = options.iter().map(reach).fold(f64::INFINITY, f64::min);
    let blocking = options.iter().filter(|(_, room, pace)| *room <= limit * pace);
    blocking.max_by(|a, b| a.2.total_cmp(&b.2)).copied()
}

impl Tableau<'_> {
    pub fn objective(&self) -> f64 {
        super::kernel::dot(&self.costs, &self.values[..self.costs.len()])
    }

    /// `None` if the search must end after this many `pivots`.
    fn go_on(&mut self, pivots: usize, control: &Control) -> Option<()> {
        if pivots.is_multiple_of(REFRESH) {
            self.refresh()?;
        }
        (!pivots.is_multiple_of(16) || !control.stopped()).then_some(())
    }

    /// The basic variable that is farthest outside its limits for its norm.
    fn most_violated(&self) -> Option<usize> {
        let mut worst = None;
        let mut most = 0.0;
        for (variable, (value, upper)) in self.values.iter().zip(&self.uppers).enumerate() {
            let excess = if *value < 0.0 { -value } else { value - upper };
            if excess > TOLERANCE
                && excess * excess > most * self.norms[variable]
                && self.is_basic(variable)
            {
                most = excess * excess / self.norms[variable];
                worst = Some(variable);
            }
        }
        worst
    }

    /// Makes the values feasible, in at most `limit` pivots, unless the objective passes `cutoff`
    /// first. No reduced cost may have the wrong sign. Returns `None` if it ends early.
    fn run_dual(&mut self, cutoff: f64, limit: usize, control: &Control) -> Option<()> {
        let mut options = Vec::new();
        for pivots in 1..=limit {
            let Some(leaving) = self.most_violated() else { return Some(()) };
            let full = self.values[leaving] > 0.0;
            let sign = if full { -1.0 } else { 1.0 };
            let slopes = self.slopes(leaving);
            options.clear();
            let mut reach = f64::INFINITY;
            for (variable, (way, slope)) in self.ways.iter().zip(&slopes.all).enumerate() {
                let room = way * self.reduced[variable];
                let pace = sign * way * slope;
                // One test of both, as the sign of the pace alone is hard to predict.
                if (pace > LEAST_PIVOT) & (room <= reach * pace) {
                    reach = reach.min((room.max(0.0) + TOLERANCE) / pace);
                    options.push((variable, room, pace));
                }
            }
            let (entering, room, _) = first_to_block(&options)?;
            if room < 0.0 {
                self.reduced[entering] = 0.0;
            }
            self.pivot([entering, leaving], full, &self.moves(entering), &slopes);
            if self.objective() > cutoff {
                return None;
            }
            self.go_on(pivots, control)?;
        }
        None
    }

    /// The variable whose move saves most for its weight.
    fn most_promising(&self, weights: &[f64]) -> Option<usize> {
        let mut best = None;
        let mut most = 0.0;
        for (variable, (way, reduced)) in self.ways.iter().zip(&self.reduced).enumerate() {
            let saving = -way * reduced;
            if saving > 10.0 * TOLERANCE && saving * saving > most * weights[variable] {
                most = saving * saving / weights[variable];
                best = Some(variable);
            }
        }
        best
    }

    /// Makes feasible values optimal, in at most `limit` pivots, with Devex weights.
    fn run_primal(&mut self, limit: usize, control: &Control) -> Option<()> {
        let mut weights = vec![1.0; self.values.len()];
        for pivots in 1..=limit {
            let Some(entering) = self.most_promising(&weights) else { return Some(()) };
            let way = self.ways[entering];
            let moves = self.moves(entering);
            let mut options = vec![(entering, self.uppers[entering], 1.0)];
            for basic in self.basics() {
                let value = self.values[basic];
                let pace = way * moves[basic];
                if pace < -LEAST_PIVOT {
                    options.push((basic, value, -pace));
                } else if pace > LEAST_PIVOT && self.uppers[basic].is_finite() {
                    options.push((basic, self.uppers[basic] - value, pace));
                }
            }
            let (leaving, ..) = first_to_block(&options).filter(|first| first.1.is_finite())?;
            if leaving == entering {
                add_multiple(&mut self.values, way, &moves);
                self.ways[entering] = -way;
                continue;
            }
            let slopes = self.slopes(leaving);
            let scale = weights[entering] / moves[leaving].powi(2);
            for (weight, slope) in weights.iter_mut().zip(&slopes.all) {
                *weight = f64::max(*weight, slope * slope * scale);
            }
            if scale > 1e6 {
                weights.fill(1.0);
            }
            self.pivot([entering, leaving], way * moves[leaving] > 0.0, &moves, &slopes);
            self.go_on(pivots, control)?;
        }
        None
    }

    /// Makes the values optimal from any basis. Columns that would save something are first made
    /// just too dear, so that the dual rule applies.
    pub fn optimize(&mut self, cutoff: f64, control: &Control) -> Option<()> {
        let limit = 1000 + 20 * self.needs.len();
        let true_costs = self.costs.clone();
        let mut cutoff = cutoff;
        for column in 0..self.costs.len() {
            let way = self.ways[column];
            if way * self.reduced[column] < -100.0 * TOLERANCE {
                let shift = -1.01 * self.reduced[column];
                self.costs[column] += shift;
                self.reduced[column] += shift;
                cutoff = f64::INFINITY;
            }
        }
        self.run_dual(cutoff, limit, control)?;
        self.costs = true_costs;
        self.find_reduced_costs();
        self.run_primal(limit, control)
    }
}
