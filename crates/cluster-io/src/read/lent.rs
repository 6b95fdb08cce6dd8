//! Uses a caller's array without a copy, where its numbers need no conversion.

use metric_core::{Matrix, PointMetric};

use super::array::Array;
use super::source::Source;
use crate::meaning::{Magnitude, Meaning};
use crate::{Data, Format, ReadError, ReadOptions, headings};

/// The square or condensed distances in `array`, by the rules for a file. `name` stands in messages.
pub fn lent_matrix<'a>(array: Array<'a>, name: &str) -> Result<Matrix<'a>, ReadError> {
    let exact = match array.is_flat {
        true => Matrix::condensed_with_infinities(array.clone().into_doubles()),
        false => Matrix::square_with_infinities(array.clone().into_doubles(), array.width),
    };
    exact.or_else(|_| {
        match Source::Array(array).read(name, &ReadOptions::new().format(Format::Matrix))?.data {
            Data::Matrix(matrix) => Ok(matrix),
            _ => unreachable!("the format is that of a matrix"),
        }
    })
}

impl Meaning {
    /// The number of points in an array whose columns are taken as they stand, and their meaning:
    /// coordinates if there is a `metric`, and else distances.
    pub fn of_array(
        array: &Array<'_>,
        headings: Vec<String>,
        metric: Option<PointMetric>,
    ) -> (usize, Self) {
        let width = array.width;
        let dimension = if metric.is_some() { width } else { 0 };
        let len = match array.len() {
            // Validation then says that the rows are empty.
            _ if width == 0 => 1,
            count if array.is_flat && metric.is_none() => (2 * count).isqrt() + 1,
            count => count,
        };
        let has_axes = metric.is_some() && !headings::only_count(&headings);
        let meaning = Self {
            metric,
            dimension,
            axes: if has_axes { headings.clone() } else { Vec::new() },
            magnitude: Magnitude::of(array.rows(), dimension),
            table_width: width,
            columns: (0..width).collect(),
            headings,
            is_as_given: true,
            ..Self::default()
        };
        (len, meaning)
    }
}
