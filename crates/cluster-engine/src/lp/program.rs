//! The data of a linear program in equality form.

use super::sparse::{BLOCK, Entry, NEGLIGIBLE, is_zero, sum_at};

/// What it costs to leave a row unsatisfied. Costs are scaled so that 1 is too expensive.
pub const PENALTY: f64 = 4.0;

/// How a row's sum relates to its right-hand side.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sense {
    AtMost,
    Exactly,
    AtLeast,
}

/// A column whose entries all equal `sign`, but for the first. A row that is listed twice has twice
/// that.
#[derive(Clone)]
pub struct Variable {
    pub cost: f64,
    pub rows: Vec<u32>,
    pub sign: f64,
    /// The first entry over `sign`. All columns for which it is not 1 start in one row.
    pub first: f64,
    /// Further rows, whose entries are the negative of `sign`. Few programs have any.
    pub negated_rows: Vec<u32>,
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
    pub fn new(cost: f64, rows: Vec<u32>) -> Self {
        let (negated_rows, range) = (Vec::new(), Range::NON_NEGATIVE);
        Self { cost, rows, sign: 1.0, first: 1.0, negated_rows, range }
    }

    #[inline]
    pub fn dot(&self, vector: &[f64]) -> f64 {
        let excess = if self.first == 1.0 {
            0.0
        } else {
            (self.first - 1.0) * vector[self.rows[0] as usize]
        };
        let negated: f64 = self.negated_rows.iter().map(|&row| vector[row as usize]).sum();
        self.sign * (sum_at(&self.rows, vector) + excess - negated)
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry> {
        let value = |at| if at == 0 { self.sign * self.first } else { self.sign };
        let negated = self.negated_rows.iter().map(|&index| Entry { index, value: -self.sign });
        let rows = self.rows.iter().enumerate();
        rows.map(move |(at, &index)| Entry { index, value: value(at) }).chain(negated)
    }
}

#[derive(Clone)]
pub struct Row {
    pub rhs: f64,
    /// The variable that makes the row an equation.
    pub slack: usize,
    /// The variable that satisfies the row at a high price (an artificial variable), if it needs
    /// one.
    pub penalty: Option<usize>,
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
    /// The variables whose entry is negated. Rows past the end have none.
    negated_of: Vec<Vec<u32>>,
    /// The row of the first entries that are not 1, and by how much each exceeds that.
    uneven: (u32, Vec<Entry>),
    sums: Vec<f64>,
    pub is_current: bool,
}

impl RowIndex {
    /// Lists the nonzeros of `weights` times the matrix, each times its variable's `scale`, which
    /// must be zero for fixed variables. Returns the work.
    pub fn multiply(
        &mut self,
        program: &Program,
        weights: &[Entry],
        scale: &[f64],
        product: &mut Vec<Entry>,
    ) -> usize {
        self.update(program);
        let (sums, mut work) = (&mut self.sums[..], scale.len() / 4);
        for weight in weights {
            let variables = &self.variables_of[weight.at()];
            variables.iter().for_each(|&variable| sums[variable as usize] += weight.value);
            work += variables.len();
            if let Some(negated) = self.negated_of.get(weight.at()) {
                negated.iter().for_each(|&variable| sums[variable as usize] -= weight.value);
                work += negated.len();
            }
            if weight.index == self.uneven.0 {
                self.uneven
                    .1
                    .iter()
                    .for_each(|excess| sums[excess.at()] += excess.value * weight.value);
            }
            let slack = program.rows[weight.at()].slack;
            sums[slack] = weight.value * program.variables[slack].sign;
        }
        product.clear();
        for (start, block) in (0..scale.len()).step_by(BLOCK).zip(sums.as_chunks_mut::<BLOCK>().0) {
            if is_zero(block) {
                continue;
            }
            // Without a branch, which would be a coin toss.
            let (mut entries, mut count) = ([Entry::default(); BLOCK], 0);
            for (offset, (sum, scale)) in block.iter_mut().zip(&scale[start..]).enumerate() {
                let value = std::mem::take(sum) * scale;
                entries[count % BLOCK] = Entry::new(start + offset, value);
                count += usize::from(value.abs() > NEGLIGIBLE);
            }
            product.extend_from_slice(&entries[..count]);
        }
        work + 8 * product.len()
    }

    /// Leaves out fixed variables, and those of negative sign: slacks, which `multiply` sees to.
    pub fn update(&mut self, program: &Program) {
        if std::mem::replace(&mut self.is_current, true) {
            return;
        }
        self.variables_of.resize(program.rows.len(), Vec::new());
        self.variables_of.iter_mut().chain(&mut self.negated_of).for_each(Vec::clear);
        self.uneven.1.clear();
        for (index, variable) in program.variables.iter().enumerate() {
            if variable.sign > 0.0 && variable.range.low < variable.range.high {
                let rows = variable.rows.iter();
                rows.for_each(|&row| self.variables_of[row as usize].push(index as u32));
                for &row in &variable.negated_rows {
                    self.negated_of.resize(program.rows.len(), Vec::new());
                    self.negated_of[row as usize].push(index as u32);
                }
                if variable.first != 1.0 {
                    self.uneven.0 = variable.rows[0];
                    self.uneven.1.push(Entry::new(index, variable.first - 1.0));
                }
            }
        }
        self.sums.resize(program.variables.len().next_multiple_of(BLOCK), 0.0);
    }
}
