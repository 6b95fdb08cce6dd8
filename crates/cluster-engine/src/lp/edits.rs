//! Adds and removes rows and variables, and keeps the basis for a warm start.

use super::program::{Range, Row, Variable};
use super::tableau::{NOT_BASIC, Tableau};

impl Tableau {
    pub fn add_variable(&mut self, variable: Variable) -> usize {
        self.directions.push(if variable.range.low < variable.range.high { 1.0 } else { 0.0 });
        self.signed_costs.push(0.0);
        self.cost_shifts.push(0.0);
        self.position_of.push(NOT_BASIC);
        self.program.variables.push(variable);
        self.row_index.is_current = false;
        self.directions.len() - 1
    }

    /// Adds a row whose slack variable is basic, which leaves the duals as they are.
    pub fn add_row(&mut self, rhs: f64, sign: f64, range: Range) {
        let position = self.basis.len();
        let rows = vec![position as u32];
        let slack = self.add_variable(Variable { sign, range, ..Variable::new(0.0, rows) });
        (self.position_of[slack], self.directions[slack]) = (position as u32, 0.0);
        self.program.rows.push(Row { rhs, slack, penalty: None });
        self.basis.push(slack);
        self.values.push(0.0);
        self.ranges.push(range);
        self.row_weights.push(1.0);
        self.rhs_shifts.push(0.0);
        self.duals.push(0.0);
    }

    /// Drops the variables that are not marked, none of them basic or slack. Returns the new index
    /// of each that stays.
    pub fn retain_variables(&mut self, stays: &[bool]) -> Vec<usize> {
        retain_marked(&mut self.program.variables, stays);
        retain_marked(&mut self.directions, stays);
        retain_marked(&mut self.signed_costs, stays);
        retain_marked(&mut self.cost_shifts, stays);
        retain_marked(&mut self.position_of, stays);
        let new_index = ranks(stays);
        self.basis.iter_mut().for_each(|variable| *variable = new_index[*variable]);
        for row in &mut self.program.rows {
            row.slack = new_index[row.slack];
            row.penalty = row.penalty.map(|penalty| new_index[penalty]);
        }
        self.row_index.is_current = false;
        new_index
    }

    /// Drops the rows that are not marked, whose slack variables must be basic, with their own
    /// variables. Returns the new index of each variable that stays.
    pub fn retain_rows(&mut self, stays: &[bool]) -> Vec<usize> {
        let mut variable_stays = vec![true; self.directions.len()];
        for (row, _) in self.program.rows.iter().zip(stays).filter(|(_, stays)| !**stays) {
            row.penalty
                .into_iter()
                .chain([row.slack])
                .for_each(|variable| variable_stays[variable] = false);
        }
        let position_stays: Vec<bool> = self.basis.iter().map(|&v| variable_stays[v]).collect();
        retain_marked(&mut self.basis, &position_stays);
        retain_marked(&mut self.values, &position_stays);
        retain_marked(&mut self.ranges, &position_stays);
        retain_marked(&mut self.row_weights, &position_stays);
        self.basis.iter().zip(0..).for_each(|(&variable, at)| self.position_of[variable] = at);
        retain_marked(&mut self.program.rows, stays);
        retain_marked(&mut self.rhs_shifts, stays);
        retain_marked(&mut self.duals, stays);
        let new_row = ranks(stays);
        let renumber =
            |row: &mut u32| stays[std::mem::replace(row, new_row[*row as usize] as u32) as usize];
        for Variable { rows, negated_rows, .. } in &mut self.program.variables {
            self.factors.work += 4 + 3 * (rows.len() + negated_rows.len());
            rows.retain_mut(renumber);
            negated_rows.retain_mut(renumber);
        }
        self.factors.discard();
        self.retain_variables(&variable_stays)
    }

    /// A variable outside the basis goes to the low end of its new range.
    pub fn set_range(&mut self, variable: usize, range: Range) {
        self.program.variables[variable].range = range;
        match self.position(variable) {
            Some(position) => self.ranges[position] = range,
            None => self.directions[variable] = if range.low < range.high { 1.0 } else { 0.0 },
        }
    }
}

fn retain_marked<T>(items: &mut Vec<T>, stays: &[bool]) {
    let mut marks = stays.iter();
    items.retain(|_| marks.next() == Some(&true));
}

/// For each item, how many before it are marked.
fn ranks(marks: &[bool]) -> Vec<usize> {
    let count =
        |total: &mut usize, &mark| Some(std::mem::replace(total, *total + usize::from(mark)));
    marks.iter().scan(0, count).collect()
}
