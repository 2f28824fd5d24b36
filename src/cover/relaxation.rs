//! The linear relaxation of a growing pool, solved on a core of its places.
//!
//! The last prices rank all places by their margins. The best form the next core, on which the
//! simplex method goes on from its last basis. Any prices bound the whole pool, so a core need not be
//! large enough for the bound to be true.

use super::linear::{Basis, Linear};
use super::ranking::Ranking;
use super::{Core, Pool, smoothing};
use crate::control::Control;

/// With more guards than this, the dense inverse of the simplex method is too slow.
const SIMPLEX_GUARDS: usize = 120;
/// The relaxation is solved when its bound is within this share of its cost, or after so many cores.
const CLOSE: f64 = 1e-4;
const PASSES: usize = 12;
const SMOOTH_PASSES: usize = 2;

#[derive(Default)]
pub(super) struct Relaxation {
    basis: Basis,
    prices: Vec<(u32, f64)>,
    /// The fractional cover, if the simplex method found one: places, and how much it takes of each.
    pub fractions: Vec<(u32, f64)>,
    /// About what the optimum of the last core costs.
    pub cost: f64,
    pub work: u64,
}

impl Relaxation {
    pub fn rank<'a>(&self, pool: &'a Pool) -> Ranking<'a> {
        Ranking::new(pool, &self.prices)
    }

    /// The next core, which holds `guards`.
    pub fn core(&mut self, ranking: &Ranking, guards: &[u32]) -> Core {
        let Basis { places, full, .. } = &self.basis;
        let core = ranking.core(guards.len(), &[guards, places, full].concat());
        self.work += ranking.work() + 60 * core.instance.rows.items.len() as u64;
        core
    }

    fn smooth(&mut self, core: &Core, guards: &[u32]) {
        let unit = core.instance.total(&core.columns(guards)) as f64 / guards.len() as f64;
        self.prices = smoothing::prices(&core.instance, &self.prices, unit.max(1.0));
        let paid =
            |&(row, price): &(u32, f64)| price * f64::from(core.instance.needs[row as usize]);
        self.cost = self.prices.iter().map(paid).sum();
        self.basis = Basis::default();
        self.fractions.clear();
        self.work += (3 * smoothing::SWEEPS * core.instance.rows.items.len()) as u64;
    }

    /// Finds prices for `core`, of which a cover has about as many places as `guards`.
    pub fn solve_on(&mut self, core: &Core, guards: &[u32], control: &Control) {
        if guards.len() > SIMPLEX_GUARDS {
            return self.smooth(core, guards);
        }
        let mut linear = Linear::new(core, &self.basis, |_| true);
        let is_solved = linear.solve(f64::INFINITY, control);
        self.work += linear.work();
        if !is_solved {
            self.basis = Basis::default();
            return;
        }
        self.basis = linear.basis();
        self.prices = linear.prices();
        self.cost = linear.cost();
        self.fractions = linear.fractions();
        for (column, _) in &mut self.fractions {
            *column = core.places[*column as usize];
        }
    }

    /// Goes on from a solved core until no place outside it would make the cover much cheaper, and
    /// returns the bound.
    pub fn solve(&mut self, pool: &Pool, guards: &[u32], control: &Control) -> u128 {
        let mut ranking = self.rank(pool);
        let passes = if guards.len() > SIMPLEX_GUARDS { SMOOTH_PASSES } else { PASSES };
        for _ in 0..passes {
            let is_close = ranking.fractional_bound() >= self.cost * (1.0 - CLOSE);
            if is_close && !self.fractions.is_empty() || control.stopped() {
                break;
            }
            let core = self.core(&ranking, guards);
            self.solve_on(&core, guards, control);
            ranking = self.rank(pool);
        }
        ranking.fitted_bound()
    }
}
