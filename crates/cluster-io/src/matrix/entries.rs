//! What all layouts of distances share.

use metric_core::{Matrix, Metric};

use super::similarity;
use crate::dataset::counted;
use crate::error::fault;
use crate::number::check_distance;
use crate::{Data, Dataset, Format, Ids, ReadError};

/// What the diagonal of similarities holds, as a share or in per cent.
pub(crate) const FULL_SIMILARITY: [f64; 2] = [1.0, 100.0];

/// Whether two copies of a distance differ by no more than rounding would explain.
pub(crate) fn agree(a: f64, b: f64) -> bool {
    a == b || ((a - b).is_finite() && (a - b).abs() <= 1e-6 * a.abs().max(b.abs()))
}

pub(crate) fn largest_finite(values: impl Iterator<Item = f64>) -> f64 {
    values.filter(|value| value.is_finite()).fold(0.0, f64::max)
}

/// How far from 0 single precision may leave a distance of 0, as in 1 - cos, among these values.
pub(crate) fn noise(values: impl Iterator<Item = f64>) -> f64 {
    1e-6 * largest_finite(values).min(1.0)
}

/// Refuses what cannot be a distance. A negative value within `noise` is 0.
pub(crate) fn check(value: f64, noise: f64) -> Result<f64, ReadError> {
    check_distance(if (-noise..0.0).contains(&value) { 0.0 } else { value })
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
    let matrix = Matrix::condensed_with_infinities(condensed)
        .map_err(|error| fault!(CountMismatch, "{error}; is the file cut short?"))?;
    let description = format!("distances between {} ({layout})", counted(matrix.len(), "point"));
    let ids = ids.unwrap_or_else(|| Ids::numbered(matrix.len()));
    let notices = Vec::from_iter(similarity::doubt(&matrix));
    Ok(Dataset { notices, ..Dataset::new(format, Data::Matrix(matrix), ids, description) })
}
