//! The linear relaxation of set cover, by a simplex method that starts from an earlier basis.
//!
//! It only proposes prices and fractional covers. No bound rests on its rounding: see
//! [`Prices`](super::prices::Prices).

mod kernel;
mod simplex;
mod tableau;

use super::Core;
use crate::control::Control;
use kernel::Kernel;
use tableau::Tableau;

/// Costs and needs are lowered by up to this share, so that ties do not stall the pivots.
const PERTURBATION: f64 = 1e-6;

/// A basis, by places and rows. It stays one when others are added.
#[derive(Clone, Default)]
pub(super) struct Basis {
    pub places: Vec<u32>,
    pub rows: Vec<u32>,
    /// The places that are taken whole without being basic.
    pub full: Vec<u32>,
}

pub(super) struct Linear<'a> {
    core: &'a Core,
    tableau: Tableau<'a>,
    /// The cost that 1 stands for in the tableau.
    unit: f64,
}

/// A factor just below 1 that depends only on `name`, so that a basis stays optimal in the next core.
fn perturbation(name: u32) -> f64 {
    1.0 - PERTURBATION * fastrand::Rng::with_seed(name.into()).f64()
}

impl<'a> Linear<'a> {
    /// Starts from `basis`, whose places `core` must hold. Only `open` columns may be taken.
    pub fn new(core: &'a Core, basis: &Basis, open: impl Fn(u32) -> bool) -> Self {
        let Core { instance, places } = core;
        let unit = instance.costs.iter().copied().max().unwrap_or(1).max(1) as f64;
        let cost = |(&cost, &place): (&u128, &u32)| cost as f64 / unit * perturbation(place);
        let costs = instance.costs.iter().zip(places).map(cost).collect();
        let need = |(&need, row): (&u32, u32)| f64::from(need) * perturbation(!row);
        let needs = instance.needs.iter().zip(0..).map(need).collect();
        // Where every row needs one column, no optimum takes more than one of any.
        let most = if instance.is_multiple() { 1.0 } else { f64::INFINITY };
        let upper = |column| if open(column) { most } else { 0.0 };
        let uppers = instance.columns.indices().map(upper).collect();
        let kernel = Kernel::new(instance, core.columns(&basis.places), basis.rows.clone());
        let full = core.columns(&basis.full);
        let tableau =
            Tableau::new(instance, kernel.unwrap_or_default(), [costs, needs, uppers], &full);
        Self { core, tableau, unit }
    }

    /// Returns whether it reached the optimum. It gives up once that is known to exceed `cutoff`.
    pub fn solve(&mut self, cutoff: f64, control: &Control) -> bool {
        self.tableau.optimize(cutoff / self.unit, control).is_some()
    }

    /// The cost of the fractional cover.
    pub fn cost(&self) -> f64 {
        self.tableau.objective() * self.unit
    }

    /// The rows that have a price, with it.
    pub fn prices(&self) -> Vec<(u32, f64)> {
        let price = |&row: &u32| (row, self.tableau.reduced[self.tableau.surplus(row)] * self.unit);
        self.tableau.kernel.rows.iter().map(price).filter(|(_, price)| *price > 0.0).collect()
    }

    /// The columns of the fractional cover, and how much it takes of each.
    pub fn fractions(&self) -> Vec<(u32, f64)> {
        let all = self.core.instance.columns.indices().zip(self.tableau.values.iter().copied());
        all.filter(|(_, value)| *value > 100.0 * PERTURBATION).collect()
    }

    pub fn basis(&self) -> Basis {
        let Tableau { kernel, ways, .. } = &self.tableau;
        let full = self.core.places.iter().zip(ways).filter(|(_, way)| **way < 0.0);
        Basis {
            places: self.core.places_of(&kernel.columns),
            rows: kernel.rows.clone(),
            full: full.map(|(&place, _)| place).collect(),
        }
    }

    pub fn work(&self) -> u64 {
        self.tableau.work
    }
}
