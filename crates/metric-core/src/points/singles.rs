//! Wide vectors that stay in single precision. Each is widened when it is measured, to exactly the
//! vector that its coordinates would give as doubles.

use std::borrow::Cow;
use std::sync::OnceLock;

use multiversion::multiversion;
use rayon::prelude::*;

use super::kernel::Kernel;
use super::unit_vectors::{Scale, normalize};
use crate::error::Error;

#[derive(Debug, Clone)]
pub(super) struct Singles<'a> {
    coordinates: Cow<'a, [f32]>,
    dimension: usize,
    /// One for each point if directions are measured, and else none.
    scales: Vec<Scale>,
    all_vectors: OnceLock<Vec<f64>>,
}

impl<'a> Singles<'a> {
    /// Vectors that are measured as they stand.
    pub fn new(coordinates: Cow<'a, [f32]>, dimension: usize) -> Self {
        Self { coordinates, dimension, scales: Vec::new(), all_vectors: OnceLock::new() }
    }

    /// Vectors whose directions are measured.
    pub fn directions(coordinates: Cow<'a, [f32]>, dimension: usize) -> Result<Self, Error> {
        let scale = |vector: &mut Vec<f64>, singles: &[f32]| {
            vector.clear();
            widen(singles, None, vector);
            normalize(vector).unwrap_or(Scale { largest: 0.0, factor: 0.0 })
        };
        let points = coordinates.par_chunks(dimension).with_min_len(1024);
        let scales: Vec<Scale> = points.map_with(Vec::new(), scale).collect();
        match scales.iter().position(|scale| scale.largest == 0.0) {
            Some(point) => Err(Error::ZeroVector { point }),
            None => Ok(Self { scales, ..Self::new(coordinates, dimension) }),
        }
    }

    pub fn point(&self, index: usize) -> &[f32] {
        &self.coordinates[index * self.dimension..][..self.dimension]
    }

    /// Adds the vector that is measured for a point to `out`.
    pub fn push_vector(&self, index: usize, out: &mut Vec<f64>) {
        widen(self.point(index), self.scales.get(index).copied(), out);
    }

    /// The distance from a vector to each of `targets`.
    pub fn measure(
        &self,
        kernel: Kernel,
        from: &[f64],
        targets: impl Iterator<Item = usize>,
        out: &mut [f64],
    ) {
        let mut vector = Vec::new();
        for (distance, target) in out.iter_mut().zip(targets) {
            vector.clear();
            self.push_vector(target, &mut vector);
            *distance = kernel.between(from, &vector);
        }
    }

    /// The vectors of all points. The first call makes a copy in doubles.
    pub fn all_vectors(&self) -> &[f64] {
        self.all_vectors.get_or_init(|| {
            let mut all = Vec::with_capacity(self.coordinates.len());
            (0..self.coordinates.len() / self.dimension)
                .for_each(|index| self.push_vector(index, &mut all));
            all
        })
    }

    pub fn subset(&self, members: &[usize]) -> Singles<'static> {
        let coordinates = Vec::from_iter(members.iter().map(|&p| self.point(p))).concat();
        let scales = members.iter().filter_map(|&p| self.scales.get(p)).copied().collect();
        Singles { scales, ..Singles::new(coordinates.into(), self.dimension) }
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn widen(singles: &[f32], scale: Option<Scale>, out: &mut Vec<f64>) {
    let doubles = singles.iter().map(|&x| f64::from(x));
    match scale {
        None => out.extend(doubles),
        Some(Scale { largest, factor }) => {
            let [high, low] = split_reciprocal(largest);
            out.extend(doubles.map(|x| (x * high + x * low) * factor));
        }
    }
}

/// Two parts of 1 / `divisor`, with which `x * high + x * low` is `x / divisor` to the last bit for any two
/// singles, and several times as quick.
///
/// `high` has 29 bits, so its products with singles are exact, and the sum is within 2⁻⁸⁰ of the quotient
/// before it is rounded. A quotient of singles is never within 2⁻⁷⁸ of a tie between two doubles.
#[inline(always)]
fn split_reciprocal(divisor: f64) -> [f64; 2] {
    let high = f64::from_bits(divisor.recip().to_bits() & (u64::MAX << 24));
    [high, (1.0 - divisor * high) / divisor]
}

#[cfg(test)]
mod tests {
    use super::split_reciprocal;

    #[test]
    fn the_split_reciprocal_divides_exactly() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut single = || f64::from(f32::from_bits(random.u32(1..f32::INFINITY.to_bits())));
        for _ in 0..1_000_000 {
            let (x, divisor) = (single(), single());
            let [high, low] = split_reciprocal(divisor);
            assert_eq!(x * high + x * low, x / divisor, "{x:e} / {divisor:e}");
        }
    }
}
