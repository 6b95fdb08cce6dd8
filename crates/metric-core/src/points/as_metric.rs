//! Points with coordinates as a [`Metric`].

use super::coordinates::Points;
use super::point_metric::PointMetric;
use super::rounding::Rounded;
use crate::metric::Metric;

impl Metric for Points<'_> {
    fn len(&self) -> usize {
        self.count()
    }

    #[inline]
    fn distance(&self, a: usize, b: usize) -> f64 {
        self.between(a, b)
    }

    fn row(&self, from: usize, out: &mut [f64]) {
        self.scan(&self.vector(from), out);
    }

    fn distances(&self, from: usize, targets: &[usize], out: &mut [f64]) {
        self.gather(self.kernel(), &self.vector(from), targets, out);
    }

    fn obeys_triangle_inequality(&self) -> bool {
        self.kernel().map.is_none() && self.metric() != PointMetric::Cosine
    }

    fn has_integer_distances(&self) -> bool {
        self.adds_differences() && self.each_coordinate().all(|x| x.fract() == 0.0)
    }

    fn distance_step(&self) -> Option<f64> {
        if self.metric() == PointMetric::Hamming && self.kernel().map.is_none() {
            return Some(1.0 / self.dimension() as f64);
        }
        let on_lattice = self.adds_differences().then(|| self.lattice_step())?;
        on_lattice.or_else(|| self.has_integer_distances().then_some(1.0))
    }

    fn rounding_error(&self, distance: f64) -> f64 {
        self.distance_error(distance, Rounded::Fractions)
    }

    fn as_points(&self) -> Option<&Points<'_>> {
        Some(self)
    }
}
