//! Holds rows of numbers as they came: as doubles, as singles or as bits.

use std::borrow::Cow;

use metric_core::{Error, Metric, PointMetric, Points};

/// The numbers of an array, row after row. NaN is a missing value.
#[derive(Debug, Clone)]
pub enum Values<'a> {
    /// Double precision.
    Doubles(Cow<'a, [f64]>),
    /// Single precision.
    Singles(Cow<'a, [f32]>),
    /// Zeros and ones.
    Bits {
        /// Whole bytes for each row, which start at their lowest bit.
        bytes: Cow<'a, [u8]>,
        /// The rows that have no values, in rising order.
        missing: Vec<usize>,
    },
}

/// An array of one or two dimensions.
#[derive(Debug, Clone)]
pub struct Array<'a> {
    /// The numbers.
    pub values: Values<'a>,
    /// The number of columns.
    pub width: usize,
    /// Whether it has one dimension, which stands as a column.
    pub is_flat: bool,
}

fn bit(row: &[u8], column: usize) -> f64 {
    f64::from(row[column / 8] >> (column % 8) & 1)
}

impl<'a> Array<'a> {
    pub(crate) fn of_doubles(values: impl Into<Cow<'a, [f64]>>, width: usize) -> Self {
        Self { values: Values::Doubles(values.into()), width, is_flat: false }
    }

    pub(crate) fn of_bits(bytes: Vec<u8>, missing: Vec<usize>, width: usize) -> Self {
        Self { values: Values::Bits { bytes: bytes.into(), missing }, width, is_flat: false }
    }

    /// Holds `rows` in the smallest form that keeps every value.
    pub fn of_rows(rows: impl IntoIterator<Item = impl AsRef<[f64]>>, width: usize) -> Self {
        let mut array = Self::of_bits(Vec::new(), Vec::new(), width);
        rows.into_iter().for_each(|row| array.push_rows(row.as_ref()));
        array
    }

    /// The coordinates of `points`, in the smallest form that keeps them.
    pub fn of_points(points: &Points<'_>) -> Self {
        let rows = (0..points.len()).map(|point| points.coordinates_of(point));
        Self::of_rows(rows, points.dimension())
    }

    /// Adds whole rows. The array first changes to a larger form if they need one.
    pub(crate) fn push_rows(&mut self, rows: &[f64]) {
        let is_single = |&x: &f64| f64::from(x as f32) == x || x.is_nan();
        let is_bit = |&x: &f64| x == 0.0 || x == 1.0;
        match &mut self.values {
            Values::Doubles(values) => values.to_mut().extend(rows),
            Values::Singles(values) if rows.iter().all(is_single) => {
                values.to_mut().extend(rows.iter().map(|&x| x as f32));
            }
            Values::Bits { bytes, .. } if rows.iter().all(is_bit) => {
                let byte = |bits: &[f64]| bits.iter().rfold(0, |byte, &x| byte << 1 | x as u8);
                let bytes = bytes.to_mut();
                for row in rows.chunks_exact(self.width) {
                    bytes.extend(row.chunks(8).map(byte));
                }
            }
            Values::Bits { .. } => {
                let mut singles = Vec::with_capacity(self.len() * self.width);
                self.rows().for_each(|row| singles.extend(row.iter().map(|&x| x as f32)));
                self.values = Values::Singles(singles.into());
                self.push_rows(rows);
            }
            Values::Singles(_) => self.doubles_mut().extend(rows),
        }
    }

    /// How many bytes `len` rows take in the form that the array has now.
    pub(crate) fn bytes_for(&self, len: usize) -> usize {
        len.saturating_mul(match self.values {
            Values::Doubles(_) => self.width * size_of::<f64>(),
            Values::Singles(_) => self.width * size_of::<f32>(),
            Values::Bits { .. } => self.width.div_ceil(8),
        })
    }

    /// Makes room for `len` rows in all, so that growing never copies the values.
    pub(crate) fn reserve(&mut self, len: usize) {
        let (more, width) = (len.saturating_sub(self.len()), self.width);
        match &mut self.values {
            Values::Doubles(values) => values.to_mut().reserve_exact(more * width),
            Values::Singles(values) => values.to_mut().reserve_exact(more * width),
            Values::Bits { bytes, .. } => bytes.to_mut().reserve_exact(more * width.div_ceil(8)),
        }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        match &self.values {
            _ if self.width == 0 => 0,
            Values::Doubles(values) => values.len() / self.width,
            Values::Singles(values) => values.len() / self.width,
            Values::Bits { bytes, .. } => bytes.len() / self.width.div_ceil(8),
        }
    }

    /// Whether it has no values.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether the numbers are borrowed from a caller, and not from a file.
    pub(crate) fn is_lent(&self) -> bool {
        matches!(
            self.values,
            Values::Doubles(Cow::Borrowed(_))
                | Values::Singles(Cow::Borrowed(_))
                | Values::Bits { bytes: Cow::Borrowed(_), .. }
        )
    }

    /// Whether it is one row or one column, and no square.
    pub(crate) fn is_list(&self) -> bool {
        self.is_flat || (self.width == 1) != (self.len() == 1)
    }

    pub(crate) fn at(&self, row: usize, column: usize) -> f64 {
        match &self.values {
            Values::Doubles(values) => values[row * self.width + column],
            Values::Singles(values) => values[row * self.width + column].into(),
            Values::Bits { missing, .. } if missing.binary_search(&row).is_ok() => f64::NAN,
            Values::Bits { bytes, .. } => bit(&bytes[row * self.width.div_ceil(8)..], column),
        }
    }

    /// One row in doubles.
    pub fn row(&self, row: usize) -> Cow<'_, [f64]> {
        match &self.values {
            Values::Doubles(values) => values[row * self.width..][..self.width].into(),
            _ => (0..self.width).map(|column| self.at(row, column)).collect(),
        }
    }

    pub(crate) fn rows(&self) -> impl ExactSizeIterator<Item = Cow<'_, [f64]>> + Clone {
        (0..self.len()).map(|row| self.row(row))
    }

    /// The first column in which `row` lacks a value.
    pub(crate) fn first_gap(&self, row: usize) -> Option<usize> {
        let span = row * self.width..(row + 1) * self.width;
        match &self.values {
            Values::Doubles(values) => values[span].iter().position(|x| x.is_nan()),
            Values::Singles(values) => values[span].iter().position(|x| x.is_nan()),
            Values::Bits { missing, .. } => missing.binary_search(&row).ok().map(|_| 0),
        }
    }

    /// A copy of some columns, in their given order.
    pub(crate) fn with_columns(&self, columns: &[usize]) -> Array<'static> {
        let row = |row| Vec::from_iter(columns.iter().map(|&column| self.at(row, column)));
        Array::of_rows((0..self.len()).map(row), columns.len())
    }

    /// Changes the array to doubles, for work that needs them.
    pub(crate) fn doubles_mut(&mut self) -> &mut Vec<f64> {
        if !matches!(self.values, Values::Doubles(_)) {
            self.values = Values::Doubles(self.doubles().into_owned().into());
        }
        let Values::Doubles(values) = &mut self.values else { unreachable!("they were changed") };
        values.to_mut()
    }

    /// All values in doubles, which are a copy unless they are held so.
    pub(crate) fn doubles(&self) -> Cow<'_, [f64]> {
        match &self.values {
            Values::Doubles(values) => Cow::Borrowed(values),
            Values::Singles(values) => values.iter().map(|&x| f64::from(x)).collect(),
            Values::Bits { .. } => self.rows().flat_map(Cow::into_owned).collect(),
        }
    }

    pub(crate) fn into_doubles(self) -> Cow<'a, [f64]> {
        match self.values {
            Values::Doubles(values) => values,
            _ => self.doubles().into_owned().into(),
        }
    }

    /// An array that borrows nothing.
    pub fn into_owned(self) -> Array<'static> {
        let values = match self.values {
            Values::Doubles(values) => Values::Doubles(values.into_owned().into()),
            Values::Singles(values) => Values::Singles(values.into_owned().into()),
            Values::Bits { bytes, missing } => {
                Values::Bits { bytes: bytes.into_owned().into(), missing }
            }
        };
        Array { values, width: self.width, is_flat: self.is_flat }
    }

    /// A point for each row, in the form that the values have.
    ///
    /// # Errors
    /// As [`Points::new`].
    pub fn into_points(self, metric: PointMetric) -> Result<Points<'a>, Error> {
        match self.values {
            Values::Doubles(values) => Points::new(values, self.width, metric),
            Values::Singles(values) => Points::from_singles(values, self.width, metric),
            Values::Bits { bytes, missing } => match missing.first() {
                Some(&point) => Err(Error::BadCoordinate { point, axis: 0, value: f64::NAN }),
                None => Points::from_bits(&bytes, self.width, metric),
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_held_in_the_smallest_form_that_keeps_them() {
        let mut rows = vec![[1.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0]];
        for (last, bytes) in [(0.0, 2), (0.5, 36), (0.1, 72), (1.0, 72)] {
            rows.push([last; 9]);
            let array = Array::of_rows(&rows, 9);
            assert_eq!(array.bytes_for(1), bytes);
            assert_eq!(array.doubles(), rows.concat());
        }
    }
}
