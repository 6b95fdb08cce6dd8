//! Square matrices as NumPy and scikit-learn compute them.

use cluster_facade::Matrix;
use cluster_facade::metric_core::Error;

/// What single precision can do to a distance.
const ROUNDING: f64 = 1e-6;

/// Borrows an exact matrix. Of one that is off by rounding, it copies the upper triangle.
pub fn square(values: &[f64], side: usize) -> Result<Matrix<'_>, Error> {
    match Matrix::square_with_infinities(values, side) {
        Err(Error::Asymmetric { .. } | Error::NonZeroDiagonal { .. }) => {}
        outcome => return outcome,
    }
    let largest = values.iter().copied().filter(|value| value.is_finite()).fold(0.0, f64::max);
    let noise = ROUNDING * largest.min(1.0);
    let mut upper = Vec::with_capacity(side * (side - 1) / 2);
    for a in 0..side {
        let value = values[a * side + a];
        if !(-noise..=noise).contains(&value) {
            return Err(Error::NonZeroDiagonal { point: a, value });
        }
        for b in a + 1..side {
            let (forward, backward) = (values[a * side + b], values[b * side + a]);
            let slack = ROUNDING * forward.min(backward);
            if forward != backward && !(0.0..=slack).contains(&(forward - backward).abs()) {
                return Err(Error::Asymmetric { a, b, forward, backward });
            }
            upper.push(forward);
        }
    }
    Matrix::condensed_with_infinities(upper)
}
