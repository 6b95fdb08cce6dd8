//! Distances in a caller's array, which are not copied if they need no mending.

use metric_core::Matrix;

use crate::npy::Array;
use crate::reading::Source;
use crate::{Data, Format, ReadError, ReadOptions};

/// The square or condensed distances in `array`, by the rules for a file. `name` stands in messages.
pub fn lent_matrix<'a>(array: Array<'a>, name: &str) -> Result<Matrix<'a>, ReadError> {
    let exact = match array.is_flat {
        true => Matrix::condensed_with_infinities(array.values.clone()),
        false => Matrix::square_with_infinities(array.values.clone(), array.width),
    };
    exact.or_else(|_| {
        match Source::Array(array).read(name, &ReadOptions::new().format(Format::Matrix))?.data {
            Data::Matrix(matrix) => Ok(matrix),
            _ => unreachable!("the format is that of a matrix"),
        }
    })
}
