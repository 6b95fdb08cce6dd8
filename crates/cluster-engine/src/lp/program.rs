//! The data of a linear program in equality form.

use super::sparse::{BLOCK, Entry, sweep};

/// A column whose entries all equal `sign`. A row that is listed twice has twice that.
#[derive(Clone)]
pub struct Variable {
    pub cost: f64,
    pub rows: Vec<u32>,
    pub sign: f64,
    pub range: Range,
}

/// The values that a variable may take. Only `high` may be infinite.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Range {
    pub low: f64,
    pub high: f64,
}

impl Range {
    pub const NON_NEGATIVE: Self = Self { low: 0.0, high: f64::INFINITY };

    pub const fn only(value: f64) -> Self {
        Self { low: value, high: value }
    }

    /// How far `value` lies outside, or a negative number.
    #[inline]
    pub fn excess(self, value: f64) -> f64 {
        let (below, above) = (self.low - value, value - self.high);
        if below > above { below } else { above }
    }
}

impl Variable {
    #[inline]
    pub fn dot(&self, vector: &[f64]) -> f64 {
        let (blocks, rest) = self.rows.as_chunks::<4>();
        let mut lanes = [0.0; 4];
        for block in blocks {
            lanes.iter_mut().zip(block).for_each(|(sum, &row)| *sum += vector[row as usize]);
        }
        let rest: f64 = rest.iter().map(|&row| vector[row as usize]).sum();
        self.sign * (lanes[0] + lanes[1] + lanes[2] + lanes[3] + rest)
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        self.rows.iter().map(|&index| Entry { index, value: self.sign })
    }
}

#[derive(Clone)]
pub struct Row {
    pub rhs: f64,
    /// The variable that makes the row an equation.
    pub slack: usize,
}

#[derive(Clone, Default)]
pub struct Program {
    pub variables: Vec<Variable>,
    pub rows: Vec<Row>,
}

/// The program's matrix by rows, to multiply it by sparse vectors.
#[derive(Clone, Default)]
pub struct RowIndex {
    variables_of: Vec<Vec<u32>>,
    sums: Vec<f64>,
    pub is_current: bool,
}

impl RowIndex {
    /// Lists the nonzeros of `weights` times the matrix, each times its variable's `scale`.
    pub fn multiply(
        &mut self,
        program: &Program,
        weights: &[Entry],
        scale: &[f64],
        product: &mut Vec<Entry>,
    ) {
        if !std::mem::replace(&mut self.is_current, true) {
            self.rebuild(program);
        }
        let sums = &mut self.sums[..];
        for weight in weights {
            let variables = &self.variables_of[weight.at()];
            variables.iter().for_each(|&variable| sums[variable as usize] += weight.value);
            let slack = program.rows[weight.at()].slack;
            sums[slack] = weight.value * program.variables[slack].sign;
        }
        product.clear();
        sweep(sums, true, |variable, sums| {
            let sum = std::mem::take(&mut sums[variable]);
            if scale[variable] != 0.0 {
                product.push(Entry::new(variable, sum * scale[variable]));
            }
        });
    }

    /// Only slack variables have a negative sign, and `multiply` sees to those.
    fn rebuild(&mut self, program: &Program) {
        self.variables_of.resize(program.rows.len(), Vec::new());
        self.variables_of.iter_mut().for_each(Vec::clear);
        for (index, variable) in program.variables.iter().enumerate() {
            if variable.sign > 0.0 {
                let rows = variable.rows.iter();
                rows.for_each(|&row| self.variables_of[row as usize].push(index as u32));
            }
        }
        self.sums.resize(program.variables.len().next_multiple_of(BLOCK), 0.0);
    }
}
