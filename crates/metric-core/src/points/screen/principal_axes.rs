//! The directions in which a sample of vectors varies most, by subspace iteration.

use crate::points::gemm::times_transposed;

/// A rough basis is enough, since any orthonormal one is correct.
const ITERATIONS: usize = 3;
/// The product of two axes is off by at most this, as computed.
const ORTHOGONALITY: f64 = 1e-13;

/// `count` axes of `width` entries, about in order of falling variance. They are orthonormal, but some are zero if
/// the sample spans fewer. `None` if rounding has left them askew. The sample needs at least `count` vectors.
pub(super) fn principal_axes(sample: &[f64], width: usize, count: usize) -> Option<Vec<f64>> {
    let len = sample.len() / width;
    let by_coordinate =
        Vec::from_iter((0..width).flat_map(|at| sample[at..].iter().step_by(width).copied()));
    let mut axes = sample[..count * width].to_vec();
    for _ in 0..ITERATIONS {
        let scores = times_transposed(&axes, sample, width);
        axes.copy_from_slice(&times_transposed(&scores, &by_coordinate, len));
        orthonormalize(&mut axes, width);
    }
    // The second pass removes what cancellation has left of the earlier axes.
    orthonormalize(&mut axes, width);
    let is_sound = |(at, &product): (usize, &f64)| {
        let (row, column) = (at / count, at % count);
        let is_unit = row == column && axes[row * width..][..width].iter().any(|&x| x != 0.0);
        (product - f64::from(is_unit)).abs() <= ORTHOGONALITY
    };
    let are_sound = times_transposed(&axes, &axes, width).iter().enumerate().all(is_sound);
    are_sound.then_some(axes)
}

/// Gram and Schmidt's method. A vector that lies in the span of the earlier ones becomes zero.
fn orthonormalize(vectors: &mut [f64], width: usize) {
    for start in (0..vectors.len()).step_by(width) {
        let (earlier, rest) = vectors.split_at_mut(start);
        let vector = &mut rest[..width];
        let before = dot(vector, vector);
        for axis in earlier.chunks(width) {
            let along = dot(vector, axis);
            vector.iter_mut().zip(axis).for_each(|(x, axis)| *x -= along * axis);
        }
        let after = dot(vector, vector);
        let factor =
            if after > 1e-24 * before && after.is_normal() { after.sqrt().recip() } else { 0.0 };
        vector.iter_mut().for_each(|x| *x *= factor);
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_octets, a_rest), (b_octets, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut lanes = [0.0; 8];
    for (a, b) in a_octets.iter().zip(b_octets) {
        (0..8).for_each(|lane| lanes[lane] += a[lane] * b[lane]);
    }
    a_rest.iter().zip(b_rest).map(|(a, b)| a * b).chain(lanes).sum()
}
