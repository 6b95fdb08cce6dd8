//! A primal simplex method for small 0/1 covering programs that grow by rows and columns.
//!
//! It keeps a dense basis inverse and picks columns by Devex weights. Every row has a variable
//! of its own that can satisfy it, so every basis is feasible and there is no first phase.

use metric_core::support::Clock;

/// What it costs to leave a row unsatisfied. Costs are scaled so that 1 is too expensive.
const PENALTY: f64 = 4.0;
const OPTIMALITY_TOLERANCE: f64 = 2e-13;
const PIVOT_TOLERANCE: f64 = 1e-7;
const FEASIBILITY_TOLERANCE: f64 = 1e-11;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sense {
    AtMost,
    Exactly,
    AtLeast,
}

struct Variable<T> {
    /// `None` for the slack, surplus and penalty variables of a row.
    payload: Option<T>,
    cost: f64,
    rows: Vec<u32>,
    /// The value of all its entries.
    sign: f64,
    reduced_cost: f64,
    devex_weight: f64,
    is_basic: bool,
}

impl<T> Variable<T> {
    #[inline]
    fn dot(&self, vector: &[f64]) -> f64 {
        let (blocks, rest) = self.rows.as_chunks::<4>();
        let mut lanes = [0.0; 4];
        for block in blocks {
            lanes.iter_mut().zip(block).for_each(|(sum, &row)| *sum += vector[row as usize]);
        }
        let rest: f64 = rest.iter().map(|&row| vector[row as usize]).sum();
        self.sign * (lanes[0] + lanes[1] + lanes[2] + lanes[3] + rest)
    }
}

pub struct Simplex<T> {
    variables: Vec<Variable<T>>,
    rhs: Vec<f64>,
    /// The basic variable at each basis position, and its value.
    basis: Vec<usize>,
    values: Vec<f64>,
    /// `inverse[row][position]`.
    inverse: Vec<Vec<f64>>,
    duals: Vec<f64>,
}

impl<T> Simplex<T> {
    pub fn new() -> Self {
        let (rhs, basis, values, inverse, duals) = Default::default();
        Self { variables: Vec::new(), rhs, basis, values, inverse, duals }
    }

    fn push(&mut self, payload: Option<T>, cost: f64, rows: Vec<u32>, sign: f64) -> usize {
        let (reduced_cost, devex_weight, is_basic) = (0.0, 1.0, false);
        let variable = Variable { payload, cost, rows, sign, reduced_cost, devex_weight, is_basic };
        self.variables.push(variable);
        self.variables.len() - 1
    }

    pub fn add_column(&mut self, payload: T, cost: f64, rows: Vec<u32>) {
        self.push(Some(payload), cost, rows, 1.0);
    }

    /// Adds a row with a 1 in each column for which `enters` says so. Only a row of sense
    /// `AtLeast` may be entered by existing columns or have a negative right-hand side.
    pub fn add_row(&mut self, sense: Sense, rhs: f64, mut enters: impl FnMut(&mut T) -> bool) {
        let row = self.rhs.len() as u32;
        for variable in &mut self.variables {
            if variable.payload.as_mut().is_some_and(&mut enters) {
                variable.rows.push(row);
            }
        }
        let is_entered = |&position: &usize| self.basic(position).rows.last() == Some(&row);
        let entered: Vec<usize> = (0..self.basis.len()).filter(is_entered).collect();
        let missing = rhs - entered.iter().map(|&position| self.values[position]).sum::<f64>();

        let mut own =
            self.push(None, if sense == Sense::AtMost { 0.0 } else { PENALTY }, vec![row], 1.0);
        if sense == Sense::AtLeast {
            let surplus = self.push(None, 0.0, vec![row], -1.0);
            if missing <= 0.0 {
                own = surplus;
            }
        }
        let sign = self.variables[own].sign;
        for column in &mut self.inverse {
            column.push(-sign * entered.iter().map(|&position| column[position]).sum::<f64>());
        }
        let mut column = vec![0.0; self.basis.len()];
        column.push(sign);
        self.inverse.push(column);
        self.variables[own].is_basic = true;
        self.basis.push(own);
        self.values.push(missing.abs());
        self.rhs.push(rhs);
        self.duals.push(0.0);
    }

    fn basic(&self, position: usize) -> &Variable<T> {
        &self.variables[self.basis[position]]
    }

    pub fn duals(&self) -> &[f64] {
        &self.duals
    }

    /// The columns in the basis, with their values.
    pub fn solution(&self) -> impl Iterator<Item = (&T, f64)> {
        let positions = self.values.iter().enumerate();
        positions.filter_map(|(at, &value)| Some((self.basic(at).payload.as_ref()?, value)))
    }

    pub fn columns(&self) -> impl Iterator<Item = &T> {
        self.variables.iter().filter_map(|variable| variable.payload.as_ref())
    }

    /// Drops all but the `keep` most promising columns outside the basis.
    pub fn prune(&mut self, keep: usize) {
        let is_spare = |variable: &Variable<T>| variable.payload.is_some() && !variable.is_basic;
        let spare = self.variables.iter().filter(|variable| is_spare(variable));
        let mut costs: Vec<f64> = spare.map(|variable| variable.reduced_cost).collect();
        if costs.len() <= keep {
            return;
        }
        let limit = *costs.select_nth_unstable_by(keep, f64::total_cmp).1;
        let (mut new_index, mut kept) = (Vec::new(), 0);
        self.variables.retain(|variable| {
            let stays = !is_spare(variable) || variable.reduced_cost < limit;
            new_index.push(kept);
            kept += usize::from(stays);
            stays
        });
        self.basis.iter_mut().for_each(|index| *index = new_index[*index]);
    }

    /// Pivots until the basis is optimal, and returns whether it changed. It gives up on a long
    /// stall, and when the clock runs out.
    pub fn solve(&mut self, clock: &Clock) -> bool {
        self.variables.iter_mut().for_each(|variable| variable.devex_weight = 1.0);
        self.refresh();
        let mut pivots = 0;
        while pivots < 200 + 50 * self.rhs.len() && !clock.expired() {
            let Some(entering) = self.entering() else { break };
            if !self.pivot(entering) {
                // Only rounding makes a column seem to gain without limit.
                self.variables[entering].reduced_cost = 0.0;
                continue;
            }
            pivots += 1;
            if pivots % 256 == 0 {
                self.refresh();
            }
        }
        if pivots > 0 {
            self.refresh();
        }
        pivots > 0
    }

    fn entering(&self) -> Option<usize> {
        let (mut best, mut best_score) = (None, 0.0);
        for (index, variable) in self.variables.iter().enumerate() {
            let gain = variable.reduced_cost;
            if gain < -OPTIMALITY_TOLERANCE && gain * gain > best_score * variable.devex_weight {
                (best, best_score) = (Some(index), gain * gain / variable.devex_weight);
            }
        }
        best
    }

    /// The variable's column in terms of the basis.
    fn direction(&self, variable: usize) -> Vec<f64> {
        let Variable { rows, sign, .. } = &self.variables[variable];
        let mut direction = vec![0.0; self.basis.len()];
        rows.iter()
            .for_each(|&row| add_multiple(&mut direction, *sign, &self.inverse[row as usize]));
        direction
    }

    /// Harris's ratio test: among the nearly tightest positions, the largest pivot.
    fn leaving(&self, direction: &[f64]) -> Option<usize> {
        let blocking = || (0..direction.len()).filter(|&at| direction[at] > PIVOT_TOLERANCE);
        let step = |at: usize, slack: f64| (self.values[at].max(0.0) + slack) / direction[at];
        let limit = blocking().map(|at| step(at, FEASIBILITY_TOLERANCE)).fold(f64::MAX, f64::min);
        let tightest = blocking().filter(|&at| step(at, 0.0) <= limit);
        tightest.max_by(|&a, &b| direction[a].total_cmp(&direction[b]))
    }

    fn pivot(&mut self, entering: usize) -> bool {
        let direction = self.direction(entering);
        let Some(position) = self.leaving(&direction) else { return false };
        let step = self.values[position].max(0.0) / direction[position];
        add_multiple(&mut self.values, -step, &direction);
        self.values[position] = step;

        let pivot_row = self.exchange(position, &direction);
        let Variable { reduced_cost, devex_weight, .. } = self.variables[entering];
        self.variables[self.basis[position]].is_basic = false;
        self.variables[self.basis[position]].devex_weight = 1.0;
        self.basis[position] = entering;
        self.variables[entering].is_basic = true;
        self.variables[entering].reduced_cost = 0.0;
        for variable in self.variables.iter_mut().filter(|variable| !variable.is_basic) {
            let entry = variable.dot(&pivot_row);
            variable.reduced_cost -= reduced_cost * entry;
            variable.devex_weight = variable.devex_weight.max(entry * entry * devex_weight);
        }
        true
    }

    /// Updates the inverse for a new column at `position`, and returns its row there.
    fn exchange(&mut self, position: usize, direction: &[f64]) -> Vec<f64> {
        let update = |column: &mut Vec<f64>| {
            let mut entry = column[position] / direction[position];
            if entry.abs() > 1e-14 {
                add_multiple(column, -entry, direction);
            } else {
                entry = 0.0;
            }
            column[position] = entry;
            entry
        };
        self.inverse.iter_mut().map(update).collect()
    }

    /// Recomputes duals and reduced costs, and starts over if the inverse has decayed.
    fn refresh(&mut self) {
        self.correct_duals();
        if self.correct_duals() > 1e-8 {
            self.reset();
            self.correct_duals();
        }
        for variable in &mut self.variables {
            variable.reduced_cost =
                if variable.is_basic { 0.0 } else { variable.cost - variable.dot(&self.duals) };
        }
    }

    /// One step of iterative refinement. Returns the largest error before it.
    fn correct_duals(&mut self) -> f64 {
        let mut largest: f64 = 0.0;
        let mut errors = Vec::new();
        for position in 0..self.basis.len() {
            let error = self.basic(position).cost - self.basic(position).dot(&self.duals);
            largest = largest.max(if error.is_nan() { f64::MAX } else { error.abs() });
            if error.abs() > 1e-15 {
                errors.push((position, error));
            }
        }
        for (dual, column) in self.duals.iter_mut().zip(&self.inverse) {
            *dual += errors.iter().map(|&(position, error)| error * column[position]).sum::<f64>();
        }
        largest
    }

    /// Returns to the basis of the rows' own variables.
    fn reset(&mut self) {
        self.duals.fill(0.0);
        for (index, variable) in self.variables.iter_mut().enumerate() {
            let row = variable.rows.first().map_or(0, |&row| row as usize);
            variable.is_basic =
                variable.payload.is_none() && (variable.sign < 0.0) == (self.rhs[row] < 0.0);
            if variable.is_basic {
                (self.basis[row], self.values[row]) = (index, self.rhs[row].abs());
                self.inverse[row].fill(0.0);
                self.inverse[row][row] = variable.sign;
            }
        }
    }
}

#[inline]
fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target += factor * source);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(lp: &Simplex<f64>) -> f64 {
        lp.solution().map(|(cost, x)| cost * x).sum()
    }

    #[test]
    fn an_odd_cycle_is_covered_by_halves_until_a_new_row_forbids_it() {
        let mut lp = Simplex::new();
        (0..3).for_each(|_| lp.add_row(Sense::AtLeast, 1.0, |_| false));
        for (cost, rows) in [(0.25, [0, 1]), (0.25, [1, 2]), (0.375, [0, 2])] {
            lp.add_column(cost, cost, rows.to_vec());
        }
        assert!(lp.solve(&Clock::unlimited()));
        assert_eq!(value(&lp), 0.4375);
        assert_eq!(lp.duals().iter().sum::<f64>(), 0.4375);

        lp.add_row(Sense::AtLeast, 1.0, |cost| *cost == 0.375);
        lp.solve(&Clock::unlimited());
        assert_eq!(value(&lp), 0.625);

        lp.reset();
        lp.solve(&Clock::unlimited());
        assert_eq!(value(&lp), 0.625);
    }
}
