//! How far rounding can have moved a distance between points with coordinates.
//!
//! A decimal coordinate is off by a share of its magnitude, and subtraction keeps that error
//! however small the difference is. The arithmetic of the distance adds a share of the distance.

use super::coordinates::Points;
use super::kernel::EARTH_RADIUS_KM;
use super::point_metric::PointMetric;
use crate::rounding::{MAX_EXACT, default_error, is_exact_integer};

/// The difference of two coordinates is off by at most this share of their magnitude, if each was
/// rounded when it was read and once more by a change of unit.
const COORDINATE_ERROR: f64 = 2.0 * f64::EPSILON;

/// A coordinate that is this many times a distance has no digits left to state that distance. It
/// is ignored, so that a placeholder such as 1e30 does not blur the distances of the other points.
const MAX_MAGNITUDE: f64 = 1e13;

/// Which coordinates may have been rounded.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rounded {
    /// Whole numbers are exact.
    Fractions,
    /// The other end of the distance is not among the points, and need not be whole.
    All,
}

/// One of some points, at which a distance may end.
type End<'p> = (&'p Points<'p>, usize);

impl Points<'_> {
    /// How far above `distance` a computed distance can lie if the true one does not, where one of
    /// its ends is among these points and the other is rounded no more than they are.
    pub(crate) fn distance_error(&self, distance: f64, rounded: Rounded) -> f64 {
        self.error_among((0..self.count()).map(|point| (self, point)), distance, rounded)
    }

    /// As [`distance_error`](Self::distance_error), for one of these points and one of others like them.
    pub(crate) fn pair_error(
        &self,
        point: usize,
        other: (&Points<'_>, usize),
        distance: f64,
    ) -> f64 {
        self.error_among([(self, point), other].into_iter(), distance, Rounded::Fractions)
    }

    fn error_among<'p>(
        &self,
        ends: impl Iterator<Item = End<'p>>,
        distance: f64,
        rounded: Rounded,
    ) -> f64 {
        let arithmetic = (self.dimension() + 4) as f64 * f64::EPSILON;
        match self.metric() {
            _ if self.kernel().map.is_some() => default_error(distance),
            // These ratios are rounded once, but their cap is often computed as 1 - similarity.
            PointMetric::Jaccard | PointMetric::Hamming => default_error(distance),
            PointMetric::Haversine => 32.0 * f64::EPSILON * EARTH_RADIUS_KM,
            PointMetric::Cosine => {
                // The distance is half the square of the chord between two unit vectors.
                let (chord, error) = ((2.0 * distance).sqrt(), arithmetic + self.scaling_error);
                chord * error + error * error + default_error(distance)
            }
            PointMetric::Euclidean | PointMetric::Manhattan | PointMetric::Chebyshev => {
                let errors = self.axis_errors(ends, distance, rounded);
                let from_axes = self.kernel().between(&errors, &vec![0.0; errors.len()]);
                if from_axes == 0.0 && self.has_exact_sums(distance) {
                    return 0.0;
                }
                from_axes + (arithmetic + self.scaling_error) * distance
            }
        }
    }

    /// For each axis, how far off a difference of at most `distance` can be.
    fn axis_errors<'p>(
        &self,
        ends: impl Iterator<Item = End<'p>>,
        distance: f64,
        rounded: Rounded,
    ) -> Vec<f64> {
        let mut magnitudes = vec![f64::NEG_INFINITY; self.dimension()];
        for (points, point) in ends {
            for (largest, &x) in magnitudes.iter_mut().zip(points.coordinates_of(point).iter()) {
                if x.abs() > *largest
                    && x.abs() <= MAX_MAGNITUDE * distance
                    && (rounded == Rounded::All || !is_exact_integer(x))
                {
                    *largest = x.abs();
                }
            }
        }
        let error = |magnitude: f64| COORDINATE_ERROR * (magnitude + distance).max(0.0);
        magnitudes.into_iter().map(|magnitude| error(magnitude) + self.scaling_error).collect()
    }

    /// Whether whole coordinates that are `distance` apart give sums without rounding.
    fn has_exact_sums(&self, distance: f64) -> bool {
        let adds_squares = self.metric() == PointMetric::Euclidean && self.dimension() > 1;
        let sum = if adds_squares { distance * distance } else { distance };
        sum <= MAX_EXACT
    }
}
