//! A basic solution of the linear relaxation, and the pivot that leads to the next.
//!
//! The variables are the columns, and after them the surplus of each row.

use super::kernel::{Kernel, add_multiple, dot};
use crate::cover::Instance;

pub(super) struct Tableau<'a> {
    pub instance: &'a Instance,
    pub kernel: Kernel,
    /// Where each basic column and each tight row is in the kernel.
    slots: Vec<Option<u32>>,
    pub costs: Vec<f64>,
    pub needs: Vec<f64>,
    pub uppers: Vec<f64>,
    pub values: Vec<f64>,
    /// What one more of each variable costs. For a surplus, that is the price of its row.
    pub reduced: Vec<f64>,
    /// 1 for a variable that may rise from 0, -1 for one that may fall from its upper limit, and 0
    /// for one that is basic or held at 0.
    pub ways: Vec<f64>,
    /// For each basic variable, the squared length of its row of the whole inverse.
    pub norms: Vec<f64>,
    /// The entries that have been read, as a measure of work.
    pub work: u64,
}

/// How one basic variable grows with the others.
pub(super) struct Slopes {
    /// With the surplus of each row of the kernel.
    tight: Vec<f64>,
    /// With each variable, and -1 with itself.
    pub all: Vec<f64>,
}

impl<'a> Tableau<'a> {
    /// The columns `full` stand at their upper limits.
    pub fn new(
        instance: &'a Instance,
        kernel: Kernel,
        [costs, needs, mut uppers]: [Vec<f64>; 3],
        full: &[u32],
    ) -> Self {
        let count = costs.len() + needs.len();
        uppers.resize(count, f64::INFINITY);
        let mut tableau = Self {
            instance,
            kernel,
            slots: vec![None; count],
            costs,
            needs,
            uppers,
            values: vec![0.0; count],
            reduced: Vec::new(),
            ways: vec![0.0; count],
            norms: vec![1.0; count],
            work: 0,
        };
        tableau.number_slots();
        for variable in 0..count {
            if !tableau.is_basic(variable) && tableau.uppers[variable] > 0.0 {
                tableau.ways[variable] = 1.0;
            }
        }
        for column in full.iter().map(|&column| column as usize) {
            if tableau.uppers[column] == 1.0 {
                tableau.ways[column] = -tableau.ways[column];
            }
        }
        tableau.find_values();
        tableau.find_reduced_costs();
        tableau.find_norms();
        tableau
    }

    pub fn surplus(&self, row: u32) -> usize {
        self.costs.len() + row as usize
    }

    /// The row of a surplus.
    fn row_of(&self, variable: usize) -> Option<u32> {
        variable.checked_sub(self.costs.len()).map(|row| row as u32)
    }

    pub fn is_basic(&self, variable: usize) -> bool {
        self.slots[variable].is_some() == (variable < self.costs.len())
    }

    /// The basic variables.
    pub fn basics(&self) -> impl Iterator<Item = usize> {
        let loose = (self.costs.len()..self.slots.len()).filter(|&row| self.slots[row].is_none());
        self.kernel.columns.iter().map(|&column| column as usize).chain(loose)
    }

    fn number_slots(&mut self) {
        for (slot, (&column, &row)) in (0..).zip(self.kernel.columns.iter().zip(&self.kernel.rows))
        {
            self.slots[column as usize] = Some(slot);
            self.slots[self.costs.len() + row as usize] = Some(slot);
        }
    }

    /// Adds `amount` of `column` to `values`, with the surplus that it brings.
    fn raise(&self, values: &mut [f64], column: u32, amount: f64) {
        values[column as usize] += amount;
        let surpluses = &mut values[self.costs.len()..];
        for &row in self.instance.columns.get(column) {
            surpluses[row as usize] += amount;
        }
    }

    /// Moves the basic columns in `values` so that the tight rows gain `gains`.
    fn supply(&self, values: &mut [f64], gains: &[f64]) {
        for (&column, line) in self.kernel.columns.iter().zip(&self.kernel.inverse) {
            self.raise(values, column, dot(line, gains));
        }
    }

    /// Moves the basic columns in `values` so that the tight rows have no surplus.
    fn tighten(&self, values: &mut [f64]) {
        let lack = |&row: &u32| -values[self.surplus(row)];
        let gains: Vec<f64> = self.kernel.rows.iter().map(lack).collect();
        self.supply(values, &gains);
    }

    /// Adds to `reduced` the effect of `prices` on the tight rows.
    fn charge(&self, reduced: &mut [f64], prices: &[f64]) {
        for (&row, &price) in self.kernel.rows.iter().zip(prices) {
            reduced[self.surplus(row)] += price;
            if price.abs() > 1e-13 {
                for &column in self.instance.rows.get(row) {
                    reduced[column as usize] -= price;
                }
            }
        }
    }

    pub fn find_values(&mut self) {
        let mut values = vec![0.0; self.costs.len()];
        values.extend(self.needs.iter().map(|need| -need));
        for column in self.instance.columns.indices() {
            if self.ways[column as usize] < 0.0 {
                self.raise(&mut values, column, 1.0);
            }
        }
        self.tighten(&mut values);
        self.values = values;
    }

    pub fn find_reduced_costs(&mut self) {
        let mut prices = vec![0.0; self.kernel.len()];
        for (&column, line) in self.kernel.columns.iter().zip(&self.kernel.inverse) {
            add_multiple(&mut prices, self.costs[column as usize], line);
        }
        let mut reduced = self.costs.clone();
        reduced.resize(self.slots.len(), 0.0);
        self.charge(&mut reduced, &prices);
        self.reduced = reduced;
    }

    fn find_norms(&mut self) {
        let mut holders = vec![Vec::new(); self.needs.len()];
        for (&column, line) in self.kernel.columns.iter().zip(&self.kernel.inverse) {
            self.norms[column as usize] = dot(line, line);
            for &row in self.instance.columns.get(column) {
                holders[row as usize].push(line);
            }
        }
        for (row, lines) in (self.costs.len()..).zip(holders) {
            let mut sum = vec![0.0; self.kernel.len()];
            lines.iter().for_each(|line| add_multiple(&mut sum, 1.0, line));
            self.norms[row] = 1.0 + dot(&sum, &sum);
        }
        self.work += (self.kernel.len().pow(3) / 2 + 8 * self.instance.rows.items.len()) as u64;
    }

    /// Inverts the kernel afresh, which clears the rounding of many pivots.
    pub fn refresh(&mut self) -> Option<()> {
        let Kernel { columns, rows, .. } = &self.kernel;
        self.kernel = Kernel::new(self.instance, columns.clone(), rows.clone())?;
        self.number_slots();
        self.find_values();
        self.find_reduced_costs();
        Some(())
    }

    /// How all variables move when the nonbasic `entering` rises by 1.
    pub fn moves(&self, entering: usize) -> Vec<f64> {
        let mut moves = vec![0.0; self.slots.len()];
        if let Some(slot) = self.slots[entering] {
            for (&column, line) in self.kernel.columns.iter().zip(&self.kernel.inverse) {
                self.raise(&mut moves, column, line[slot as usize]);
            }
        } else {
            self.raise(&mut moves, entering as u32, 1.0);
            self.tighten(&mut moves);
        }
        moves
    }

    pub fn slopes(&self, leaving: usize) -> Slopes {
        let mut all = vec![0.0; self.slots.len()];
        let mut tight = vec![0.0; self.kernel.len()];
        if let Some(row) = self.row_of(leaving) {
            all[leaving] = -1.0;
            for &column in self.instance.rows.get(row) {
                all[column as usize] = 1.0;
                if let Some(slot) = self.slots[column as usize] {
                    add_multiple(&mut tight, 1.0, &self.kernel.inverse[slot as usize]);
                }
            }
        } else if let Some(slot) = self.slots[leaving] {
            tight.clone_from(&self.kernel.inverse[slot as usize]);
        }
        self.charge(&mut all, &tight);
        Slopes { tight, all }
    }

    /// The steepest-edge update of Forrest and Goldfarb (1992).
    fn update_norms(&mut self, entering: usize, leaving: usize, moves: &[f64], slopes: &Slopes) {
        let own = dot(&slopes.tight, &slopes.tight) + f64::from(leaving >= self.costs.len());
        let mut products = vec![0.0; self.slots.len()];
        self.supply(&mut products, &slopes.tight);
        let pace = moves[leaving].recip();
        for ((norm, change), product) in self.norms.iter_mut().zip(moves).zip(products) {
            let ratio = change * pace;
            let next = *norm + ratio * (ratio * own - 2.0 * product);
            *norm = if next > 1e-4 { next } else { 1e-4 };
        }
        self.norms[entering] = own * pace * pace;
    }

    fn update_kernel(&mut self, entering: usize, leaving: usize, moves: &[f64], slopes: &Slopes) {
        let pace = moves[leaving].recip();
        for (&column, line) in self.kernel.columns.iter().zip(&mut self.kernel.inverse) {
            add_multiple(line, -moves[column as usize] * pace, &slopes.tight);
        }
        match self.slots[entering].take() {
            Some(slot) => self.kernel.remove_row(slot as usize),
            None => {
                let line = slopes.tight.iter().map(|slope| -slope * pace).collect();
                self.kernel.push_column(entering as u32, line);
            }
        }
        if let Some(slot) = self.slots[leaving].take() {
            self.kernel.remove_column(slot as usize);
        } else if let Some(row) = self.row_of(leaving) {
            self.kernel.push_row(row, |column| moves[column as usize] * pace);
        }
        self.number_slots();
    }

    /// Makes `entering` basic. `leaving` goes to its upper limit if it is to be `full`, or else to 0.
    pub fn pivot(
        &mut self,
        [entering, leaving]: [usize; 2],
        full: bool,
        moves: &[f64],
        slopes: &Slopes,
    ) {
        let limit = if full { self.uppers[leaving] } else { 0.0 };
        let step = (limit - self.values[leaving]) / moves[leaving];
        add_multiple(&mut self.values, step, moves);
        let rate = self.reduced[entering] / slopes.all[entering];
        add_multiple(&mut self.reduced, -rate, &slopes.all);
        self.ways[entering] = 0.0;
        if self.uppers[leaving] > 0.0 {
            self.ways[leaving] = if full { -1.0 } else { 1.0 };
        }
        self.update_norms(entering, leaving, moves, slopes);
        self.update_kernel(entering, leaving, moves, slopes);
        let entries = self.instance.rows.items.len();
        let lines = 2 * entries / self.costs.len() + entries / self.needs.len();
        let size = self.kernel.len();
        self.work += (size * (size + lines) + 6 * self.slots.len()) as u64;
    }
}
