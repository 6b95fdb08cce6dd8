//! Works out whether rows of numbers form a square or a triangle.

use crate::error::{fault, quoted};
use crate::read::array::Array;
use crate::{Ids, ReadError};

#[derive(Debug, Default)]
pub(crate) struct GridRow {
    pub line: usize,
    /// The field that holds the first value.
    pub first_field: usize,
    /// The row's numbers, with NaN where one is missing.
    pub values: Vec<f64>,
}

#[derive(Debug, Default)]
pub(crate) struct Grid {
    pub rows: Vec<GridRow>,
    /// A name for each point, if the file has them.
    pub names: Option<Ids>,
    /// How many points the file says there are.
    pub stated_side: Option<usize>,
    /// Whether the source is an array or a frame, whose errors name rows and not lines.
    pub has_no_lines: bool,
    /// Whether the upper of two nearly equal distances counts, as SciPy has it, and not their mean.
    pub keeps_upper: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum GridShape {
    Square,
    Lower { diagonal: bool },
    Upper { diagonal: bool },
}

impl GridShape {
    pub fn name(self) -> &'static str {
        match self {
            Self::Square => "square",
            Self::Lower { .. } => "lower triangle",
            Self::Upper { .. } => "upper triangle",
        }
    }

    /// The points whose distances to `point` its row holds.
    fn span(self, point: usize, side: usize) -> std::ops::Range<usize> {
        match self {
            Self::Square => 0..side,
            Self::Lower { diagonal } => 0..point + usize::from(diagonal),
            Self::Upper { diagonal } => point + usize::from(!diagonal)..side,
        }
    }
}

impl Grid {
    /// A square from the rows of an array or a frame, each from its column `start` on.
    pub fn square(
        rows: std::slice::ChunksExact<'_, f64>,
        start: usize,
        keeps_upper: bool,
    ) -> Result<Self, ReadError> {
        let (height, width) = (rows.len(), rows.clone().next().map_or(0, <[f64]>::len) - start);
        if height != width {
            return Err(fault!(
                CountMismatch,
                "a matrix is square, but this is {height} by {width}; for a column for each site, give `--format site-distances`"
            ));
        }
        let row = |(values, line): (&[f64], usize)| GridRow {
            line,
            first_field: start,
            values: values[start..].to_vec(),
        };
        let rows = rows.zip(1..).map(row).collect();
        Ok(Self { rows, names: None, stated_side: Some(width), has_no_lines: true, keeps_upper })
    }

    /// The square that an array holds.
    pub fn of_array(array: &Array<'_>) -> Result<Self, ReadError> {
        Self::square(array.doubles().chunks_exact(array.width), 0, array.is_lent())
    }

    /// What a message calls `point`.
    pub fn name(&self, point: usize) -> String {
        match self.names.as_ref().filter(|names| point < names.len()) {
            Some(names) => quoted(&names.get(point)),
            None if self.has_no_lines => format!("`row {}`", point + 1),
            None => (point + 1).to_string(),
        }
    }

    /// The shape and the number of points. A triangle without a diagonal has an empty row, which
    /// is added if the file leaves it out.
    fn shape(&mut self) -> (GridShape, usize) {
        let (first, count) = (self.rows[0].values.len(), self.rows.len());
        let second = self.rows.get(1).map_or(first, |row| row.values.len());
        // A diagonal of similarities must be seen as a diagonal too, to be refused as such.
        let is_diagonal = |end: fn(&[f64]) -> Option<&f64>| match self.stated_side {
            Some(side) => side == count && self.rows.iter().all(|row| !row.values.is_empty()),
            None => [0.0, 1.0, 100.0, f64::NAN].iter().any(|fixed| {
                let is_fixed = |value: &f64| value == fixed || (value.is_nan() && fixed.is_nan());
                self.rows.iter().all(|row| end(&row.values).is_some_and(is_fixed))
            }),
        };
        let empty = GridRow { line: self.rows[0].line, ..GridRow::default() };
        if first <= 1 && (second > first || first == 0) {
            let diagonal = first == 1
                && (self.rows[0].values[0] == 0.0 && self.rows[1].values[1] == 0.0
                    || is_diagonal(<[f64]>::last));
            if first == 1 && !diagonal {
                self.rows.insert(0, empty);
            }
            (GridShape::Lower { diagonal }, self.stated_side.unwrap_or(self.rows.len()))
        } else if second + 1 == first
            && self.rows.get(2).is_none_or(|third| third.values.len() + 2 == first)
        {
            let diagonal =
                self.stated_side.map_or_else(|| is_diagonal(<[f64]>::first), |side| side == first);
            if !diagonal && count == first {
                self.rows.push(empty);
            }
            (
                GridShape::Upper { diagonal },
                self.stated_side.unwrap_or(first + usize::from(!diagonal)),
            )
        } else {
            (GridShape::Square, self.stated_side.unwrap_or(first))
        }
    }

    /// Finds the shape, and checks that the rows fill it and have usable names. `self.rows` must
    /// not be empty, and afterwards has a row for each point.
    pub fn checked_shape(&mut self) -> Result<GridShape, ReadError> {
        let (shape, side) = self.shape();
        self.check_counts(shape, side)?;
        match self.names.as_ref().and_then(Ids::first_unusable) {
            None => Ok(shape),
            Some(point) => {
                Err(fault!(BadValue, "the name {} is empty or repeated", self.name(point))
                    .at(self.rows[point].line, 0))
            }
        }
    }

    /// The row, the column and the value of every entry.
    pub fn entries(&self, shape: GridShape) -> impl Iterator<Item = (usize, usize, f64)> {
        self.rows.iter().enumerate().flat_map(move |(point, row)| {
            let columns = shape.span(point, self.rows.len());
            columns.zip(&row.values).map(move |(other, &value)| (point, other, value))
        })
    }

    pub fn get(&self, shape: GridShape, point: usize, other: usize) -> Option<f64> {
        let at = other.checked_sub(shape.span(point, self.rows.len()).start)?;
        self.rows[point].values.get(at).copied()
    }

    /// Places `error` at an entry.
    pub fn locate(
        &self,
        error: ReadError,
        shape: GridShape,
        point: usize,
        other: usize,
    ) -> ReadError {
        let (row, start) = (&self.rows[point], shape.span(point, self.rows.len()).start);
        match self.has_no_lines {
            true => error.in_cell(point, row.first_field + other - start),
            false => error.at(row.line, row.first_field + other - start),
        }
    }

    /// If one half of a square is nothing but zeros or blanks, and the other is not, keeps only
    /// that other. Returns its shape.
    pub fn drop_zero_half(&mut self, shape: GridShape) -> Option<GridShape> {
        let is_blank = |is_in_half: fn(&usize, &usize) -> bool| {
            let mut half = self.entries(shape).filter(|(point, other, _)| is_in_half(point, other));
            half.all(|(.., value)| value == 0.0 || value.is_nan())
        };
        let triangle = match shape {
            GridShape::Square if self.rows.len() < 3 => return None,
            GridShape::Square => match [is_blank(usize::gt), is_blank(usize::lt)] {
                [true, false] => GridShape::Upper { diagonal: false },
                [false, true] => GridShape::Lower { diagonal: false },
                _ => return None,
            },
            _ => return None,
        };
        let side = self.rows.len();
        for (point, row) in self.rows.iter_mut().enumerate() {
            let span = triangle.span(point, side);
            row.first_field += span.start;
            row.values = row.values[span].to_vec();
        }
        Some(triangle)
    }

    fn check_counts(&self, shape: GridShape, side: usize) -> Result<(), ReadError> {
        for (point, row) in self.rows.iter().enumerate().take(side) {
            let (found, expected) = (row.values.len(), shape.span(point, side).len());
            if found != expected {
                let error = fault!(
                    CountMismatch,
                    "the row of {} has {found} distances, but a matrix of {side} points needs {expected} here",
                    self.name(point)
                );
                return Err(error.at(row.line, row.first_field + found.min(expected)));
            }
        }
        let count = self.rows.len();
        if count != side || self.names.as_ref().is_some_and(|names| names.len() != side) {
            let advice = if count < side { "is the file cut short? If" } else { "if" };
            let error = fault!(
                CountMismatch,
                "the matrix has {count} rows, but {side} are expected; {advice} the rows are points, give `--format points`"
            );
            return Err(error.on_line(self.rows[side.min(count - 1)].line));
        }
        Ok(())
    }
}
