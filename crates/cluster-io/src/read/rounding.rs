//! Compares numbers that rounding may have changed.

/// What the diagonal of similarities holds, as a share or in per cent.
pub(crate) const FULL_SIMILARITY: [f64; 2] = [1.0, 100.0];

/// Whether two copies of a distance differ by no more than rounding would explain.
pub(crate) fn agree(a: f64, b: f64) -> bool {
    a == b || ((a - b).is_finite() && (a - b).abs() <= 1e-6 * a.abs().max(b.abs()))
}

pub(crate) fn largest_finite(values: impl Iterator<Item = f64>) -> f64 {
    values.filter(|value| value.is_finite()).fold(0.0, f64::max)
}

/// The similarity that probably means identical, 1 or 100, where this is the largest value.
pub(crate) fn likely_top(largest: f64) -> u32 {
    if largest <= 1.01 { 1 } else { 100 }
}
