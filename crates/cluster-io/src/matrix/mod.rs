//! Distance matrices in all their layouts.

pub(crate) mod grid;
pub(crate) mod pairs;
pub(crate) mod phylip;
pub(crate) mod tabular;

use metric_core::{Matrix, Metric};

use crate::dataset::counted;
use crate::error::fault;
use crate::{Data, Dataset, Format, Ids, ReadError};

/// What the diagonal of similarities holds, as a share or in per cent.
const FULL_SIMILARITY: [f64; 2] = [1.0, 100.0];

/// Whether two copies of a distance differ by no more than rounding would explain.
pub(crate) fn agree(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-6 * a.abs().max(b.abs())
}

/// The place of a pair of different points in a condensed matrix of `side` points.
pub(crate) fn condensed_index(a: usize, b: usize, side: usize) -> usize {
    let (low, high) = (a.min(b), a.max(b));
    low * (2 * side - low - 1) / 2 + high - low - 1
}

/// `layout` says in a few words how the file held the distances.
pub(crate) fn dataset(
    format: Format,
    condensed: Vec<f64>,
    ids: Option<Ids>,
    layout: &str,
) -> Result<Dataset, ReadError> {
    let matrix = Matrix::condensed(condensed)
        .map_err(|error| fault!(CountMismatch, "{error}; is the file cut short?"))?;
    let description = format!("distances between {} ({layout})", counted(matrix.len(), "point"));
    let ids = ids.unwrap_or_else(|| Ids::numbered(matrix.len()));
    Ok(Dataset::new(format, Data::Matrix(matrix), ids, description))
}
