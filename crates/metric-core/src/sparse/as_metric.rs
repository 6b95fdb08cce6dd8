//! Listed pairs as a [`Metric`].

use super::SparseMatrix;
use crate::metric::Metric;

impl Metric for SparseMatrix {
    fn len(&self) -> usize {
        self.count()
    }

    fn distance(&self, a: usize, b: usize) -> f64 {
        assert!(b < self.len(), "there is no point {b}");
        let (others, distances) = self.stored(a);
        others.binary_search(&(b as u32)).map_or(f64::INFINITY, |at| distances[at])
    }

    fn row(&self, from: usize, out: &mut [f64]) {
        out.fill(f64::INFINITY);
        let (others, distances) = self.stored(from);
        others.iter().zip(distances).for_each(|(&to, &distance)| out[to as usize] = distance);
    }

    fn has_integer_distances(&self) -> bool {
        self.is_integer
    }

    fn distance_step(&self) -> Option<f64> {
        self.step.or(self.is_integer.then_some(1.0))
    }

    fn has_forbidden_pairs(&self) -> bool {
        self.others.len() / self.len() < self.len()
    }

    fn has_stored_balls(&self) -> bool {
        true
    }

    fn ball(&self, center: usize, radius: f64, found: &mut dyn FnMut(usize, f64)) {
        let (others, distances) = self.stored(center);
        let near = others.iter().zip(distances).filter(|(_, distance)| **distance <= radius);
        near.for_each(|(&point, &distance)| found(point as usize, distance));
    }
}
