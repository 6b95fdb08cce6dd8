//! A sparse simplex method for covering programs that grow by rows and columns.
//!
//! Every row has a variable of its own that can satisfy it, so the program is always feasible.

use metric_core::support::Clock;

use super::program::{PENALTY, Range, Sense, Variable};
use super::stabilisation::Ceilings;
use super::tableau::Tableau;
use super::{dual, primal};

/// Each method may undo a little of the other's work when its shifts are taken back. They
/// alternate at most this often.
const MAX_ALTERNATIONS: usize = 8;

/// A column of the caller's, and the variable that stands for it.
pub(super) struct Tagged<T> {
    payload: T,
    pub variable: usize,
}

pub struct Simplex<T> {
    pub(super) columns: Vec<Tagged<T>>,
    pub(super) tableau: Tableau,
    ceilings: Ceilings,
}

impl<T> Simplex<T> {
    pub fn new() -> Self {
        Self { columns: Vec::new(), tableau: Tableau::default(), ceilings: Ceilings::default() }
    }

    fn add_variable(&mut self, cost: f64, rows: Vec<u32>, first: f64) -> usize {
        self.tableau.add_variable(Variable { first, ..Variable::new(cost, rows) })
    }

    /// Adds a column with a 1 in each of `rows`, but `first` in the first. Only one row may have
    /// entries other than 1.
    pub fn add_column(&mut self, payload: T, cost: f64, rows: Vec<u32>, first: f64) {
        let variable = self.add_variable(cost, rows, first);
        self.columns.push(Tagged { payload, variable });
    }

    /// Adds a row with a 1 in each column for which `enters` says so. Only a row of sense
    /// `AtLeast` may have a negative right-hand side.
    pub fn add_row(&mut self, sense: Sense, rhs: f64, mut enters: impl FnMut(&mut T) -> bool) {
        let row = self.tableau.basis.len() as u32;
        for column in &mut self.columns {
            if enters(&mut column.payload) {
                self.tableau.program.variables[column.variable].rows.push(row);
            }
        }
        self.finish_row(sense, rhs);
    }

    /// Adds a row that has a 1 for each time that a column is listed in `columns`, or -1 for each
    /// time in `negated`. Columns count from 0, in the order of [`columns`](Self::columns).
    pub fn add_listed_row(&mut self, sense: Sense, rhs: f64, columns: &[u32], negated: &[u32]) {
        let row = self.tableau.basis.len() as u32;
        for &column in columns {
            self.tableau.program.variables[self.columns[column as usize].variable].rows.push(row);
        }
        for &column in negated {
            let variable = self.columns[column as usize].variable;
            self.tableau.program.variables[variable].negated_rows.push(row);
        }
        self.finish_row(sense, rhs);
    }

    fn finish_row(&mut self, sense: Sense, rhs: f64) {
        let row = self.tableau.basis.len();
        match sense {
            Sense::AtMost => self.tableau.add_row(rhs, 1.0, Range::NON_NEGATIVE),
            Sense::Exactly => self.tableau.add_row(rhs, 1.0, Range::only(0.0)),
            Sense::AtLeast => self.tableau.add_row(rhs, -1.0, Range::NON_NEGATIVE),
        }
        if sense != Sense::AtMost {
            self.tableau.program.rows[row].penalty =
                Some(self.add_variable(PENALTY, vec![row as u32], 1.0));
        }
    }

    /// Keeps the duals of some rows near these guesses, as far as an optimum allows.
    pub fn suggest(&mut self, guesses: &[(usize, f64)]) {
        self.ceilings = Ceilings::above(guesses);
    }

    /// Pivots until the basis is optimal, and returns whether it changed. It gives up on a long
    /// stall, and when the clock runs out.
    pub fn solve(&mut self, clock: &Clock) -> bool {
        let first_pivot = self.tableau.pivot_count;
        loop {
            self.ceilings.impose(&mut self.tableau);
            self.optimize(clock);
            if !self.ceilings.raise(&self.tableau) || clock.expired() {
                return self.tableau.pivot_count > first_pivot;
            }
        }
    }

    pub fn duals(&self) -> &[f64] {
        &self.tableau.duals
    }

    /// The columns in the basis, with their values.
    pub fn solution(&self) -> impl Iterator<Item = (&T, f64)> {
        self.columns.iter().filter_map(|column| {
            Some((&column.payload, self.tableau.values[self.tableau.position(column.variable)?]))
        })
    }

    pub fn columns(&self) -> impl Iterator<Item = &T> {
        self.columns.iter().map(|column| &column.payload)
    }

    /// Drops all but the `keep` most promising columns outside the basis, of those that `may_go`.
    pub fn prune(&mut self, keep: usize, may_go: impl Fn(&T) -> bool) {
        let tableau = &mut self.tableau;
        let variables = self.columns.iter().filter(|c| may_go(&c.payload)).map(|c| c.variable);
        let mut spare: Vec<usize> = variables.filter(|&v| tableau.position(v).is_none()).collect();
        if spare.len() <= keep {
            return;
        }
        spare.select_nth_unstable_by(keep, |&a, &b| {
            tableau.signed_costs[a].total_cmp(&tableau.signed_costs[b]).then(b.cmp(&a))
        });
        let mut stays = vec![true; tableau.directions.len()];
        spare[keep..].iter().for_each(|&variable| stays[variable] = false);
        let new_index = tableau.retain_variables(&stays);
        self.columns.retain(|column| stays[column.variable]);
        self.columns.iter_mut().for_each(|column| column.variable = new_index[column.variable]);
    }

    fn optimize(&mut self, clock: &Clock) {
        let tableau = &mut self.tableau;
        let last_pivot = tableau.pivot_count + 1000 + 50 * tableau.basis.len();
        let must_stop = |tableau: &Tableau| tableau.pivot_count >= last_pivot || clock.expired();
        tableau.settle();
        for _ in 0..MAX_ALTERNATIONS {
            if !dual::is_feasible(tableau) {
                dual::shift_costs(tableau);
                dual::run(tableau, must_stop);
                tableau.settle();
            }
            if primal::is_optimal(tableau) {
                if dual::is_feasible(tableau) {
                    break;
                }
            } else {
                primal::run(tableau, must_stop);
                tableau.settle();
            }
        }
    }
}
