//! Moves and scales Euclidean or unit vectors, so that single precision keeps their digits and cannot overflow.

use super::coordinates::Points;
use super::point_metric::PointMetric;
use crate::lanes::{fold, larger};

/// The margin for rounding is worked out for vectors up to this width.
const MAX_WIDTH: usize = 1 << 20;
/// The middle is the mean of about this many points.
const SAMPLE: usize = 1024;

/// Where vectors are seen from, and the length that counts as 1.
#[derive(Debug, Clone)]
pub(crate) struct Frame {
    pub middle: Vec<f64>,
    pub unit: f64,
}

impl Frame {
    /// A frame in which no coordinate of `points` or `centers` is above 1. `None` unless their distances
    /// follow from products.
    pub fn around(points: &Points<'_>, centers: Option<&Points<'_>>) -> Option<Self> {
        let kernel = points.kernel();
        let is_quadratic = matches!(kernel.metric, PointMetric::Euclidean | PointMetric::Cosine);
        if !is_quadratic || kernel.map.is_some() || points.width() > MAX_WIDTH {
            return None;
        }
        let sample = (0..points.count()).step_by(points.count().div_ceil(SAMPLE));
        let middle = centroid(points, &Vec::from_iter(sample));
        if kernel.metric == PointMetric::Cosine {
            // Unit vectors are at most this far apart.
            return Some(Self { middle, unit: 2.0 });
        }
        let (mut unit, mut offsets) = (f64::MIN_POSITIVE, Vec::new());
        for side in [points].into_iter().chain(centers) {
            for point in 0..side.count() {
                offsets.clear();
                offsets.extend(side.vector(point).iter().zip(&middle).map(|(x, m)| x - m));
                unit = larger(unit, fold(&offsets, f64::abs, larger));
            }
        }
        Some(Self { middle, unit })
    }

    /// The coordinates of a vector in this frame.
    #[inline]
    pub fn place<'v>(&'v self, vector: &'v [f64]) -> impl Iterator<Item = f64> {
        let factor = self.unit.recip();
        vector.iter().zip(&self.middle).map(move |(x, middle)| (x - middle) * factor)
    }

    /// Two limits on the squared distance in this frame: pairs below the first are within `radius`, and pairs
    /// above the second are not. They allow for their own rounding, for that of the exact distance, and for
    /// underflow.
    pub fn limits(&self, metric: PointMetric, radius: f64) -> [f32; 2] {
        let square = |radius: f64| match metric {
            PointMetric::Cosine => ((2.0 * radius).sqrt() / self.unit).powi(2),
            _ => (radius / self.unit).powi(2),
        };
        let underflow = match metric {
            PointMetric::Cosine => 1e-300,
            _ => f64::from_bits(1),
        };
        let inner = square((radius - underflow).max(0.0)) * (1.0 - 1e-6) - 1e-30;
        [inner as f32, (square(radius + underflow) * (1.0 + 1e-6) + 1e-30) as f32]
    }
}

pub(super) fn centroid(points: &Points<'_>, members: &[usize]) -> Vec<f64> {
    let mut mean = vec![0.0; points.dimension()];
    for &member in members {
        mean.iter_mut()
            .zip(points.vector(member).iter())
            .for_each(|(mean, x)| *mean += x / members.len() as f64);
    }
    mean
}
