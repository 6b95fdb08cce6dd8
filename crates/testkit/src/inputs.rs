//! Seeded point sets and matrices.

use std::f64::consts::TAU;

use fastrand::Rng;
use metric_core::{Matrix, Metric, PointMetric, Points, SparseMatrix};

use crate::graphs;

/// A standard normal variate.
pub fn normal(rng: &mut Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (TAU * rng.f64()).cos()
}

/// Euclidean points from their coordinates.
pub fn euclidean(coordinates: Vec<f64>, dimension: usize) -> Points<'static> {
    Points::new(coordinates, dimension, PointMetric::Euclidean).expect("valid coordinates")
}

/// Standard Gaussian points.
pub fn gaussian(seed: u64, len: usize, dimension: usize) -> Points<'static> {
    let mut rng = Rng::with_seed(seed);
    euclidean((0..len * dimension).map(|_| normal(&mut rng)).collect(), dimension)
}

/// Uniform points in the unit cube.
pub fn uniform(seed: u64, len: usize, dimension: usize) -> Points<'static> {
    let mut rng = Rng::with_seed(seed);
    euclidean((0..len * dimension).map(|_| rng.f64()).collect(), dimension)
}

/// Standard Gaussian blobs in the plane, on a jittered grid with the given spacing.
pub fn blobs(seed: u64, len: usize, count: usize, spacing: f64) -> Points<'static> {
    let mut rng = Rng::with_seed(seed);
    let side = (count - 1).isqrt() + 1;
    let mut center =
        |blob: usize| [blob % side, blob / side].map(|at| (at as f64 + rng.f64() / 4.0) * spacing);
    let centers: Vec<[f64; 2]> = (0..count).map(&mut center).collect();
    euclidean(
        (0..2 * len).map(|at| centers[at / 2 % count][at % 2] + normal(&mut rng)).collect(),
        2,
    )
}

/// Gaussian blobs of very different sizes and widths, in a square of side 100.
pub fn towns(seed: u64, len: usize, count: usize) -> Points<'static> {
    let mut rng = Rng::with_seed(seed);
    let town = |_| ([100.0 * rng.f64(), 100.0 * rng.f64()], 0.2 * 15_f64.powf(rng.f64()));
    let towns = Vec::from_iter((0..count).map(town));
    let place = |_| {
        let (center, width) = towns[(rng.f64().powi(2) * count as f64) as usize];
        center.map(|x| x + width * normal(&mut rng))
    };
    euclidean((0..len).flat_map(place).collect(), 2)
}

/// Points with whole coordinates below `side`, which may repeat.
pub fn lattice(seed: u64, len: usize, side: usize) -> Points<'static> {
    let mut rng = Rng::with_seed(seed);
    euclidean((0..2 * len).map(|_| rng.usize(..side) as f64).collect(), 2)
}

/// Points in the plane: scattered, on a coarse grid, on a line, repeated or in clumps.
pub fn awkward_plane(rng: &mut Rng, len: usize) -> Vec<[f64; 2]> {
    let kind = rng.u8(0..6);
    let side = 2 + len.isqrt() as i32;
    let mut points: Vec<[f64; 2]> = Vec::new();
    while points.len() < len {
        let step = f64::from(rng.i32(0..3 * side));
        let clump = f64::from(rng.i32(0..3));
        points.push(match kind {
            0 => [rng.f64(), rng.f64()],
            1 => [f64::from(rng.i32(0..side)), f64::from(rng.i32(0..side))],
            2 => [0.1 * step, 0.3 * step],
            3 if !points.is_empty() && rng.bool() => points[rng.usize(..points.len())],
            4 => [6.0 * clump + rng.f64(), 4.0 * clump * clump + rng.f64()],
            5 => [(step * TAU / 12.0).cos(), (step * TAU / 12.0).sin()],
            _ => [normal(rng), normal(rng)],
        });
    }
    points
}

/// A few pairs with tied distances, some given twice, and the same as a matrix with infinities.
pub fn sparse(rng: &mut Rng, len: usize) -> (SparseMatrix, Matrix<'static>) {
    let (mut dense, mut pairs) = (vec![f64::INFINITY; len * len], Vec::new());
    (0..len).for_each(|point| dense[point * len + point] = 0.0);
    for _ in 0..rng.usize(..=3 * len) {
        let (a, b) = (rng.usize(..len), rng.usize(..len));
        let distance = dense[a * len + b];
        let distance = if distance.is_finite() { distance } else { f64::from(rng.u8(..5)) / 10.0 };
        (dense[a * len + b], dense[b * len + a]) = (distance, distance);
        pairs.push((a, b, distance));
    }
    let dense = Matrix::square_with_infinities(dense, len).expect("it is symmetric");
    (SparseMatrix::new(len, pairs).expect("valid pairs"), dense)
}

/// Distances that obey the triangle inequality, of many kinds and full of ties.
pub fn awkward_metric(rng: &mut Rng, len: usize) -> Box<dyn Metric> {
    let points = |coordinates: Vec<f64>, dimension, metric| -> Box<dyn Metric> {
        Box::new(Points::new(coordinates, dimension, metric).expect("valid coordinates"))
    };
    match rng.u8(0..12) {
        11 => {
            let dimension = [1, 3, 7, 70][rng.usize(..4)];
            let bits = (0..dimension * len).map(|_| f64::from(rng.u8(..3) == 0)).collect();
            points(bits, dimension, [PointMetric::Jaccard, PointMetric::Hamming][rng.usize(..2)])
        }
        10 => {
            let (dimension, step) = (rng.usize(1..3), [1, 3, 25][rng.usize(..3)]);
            let place = |_| f64::from(7 + step * rng.i32(-9..9)) / 100.0;
            points((0..dimension * len).map(place).collect(), dimension, PointMetric::Manhattan)
        }
        8 => {
            // Gaps of every magnitude, so that the optimum can be tiny beside the diameter.
            let place = |_| f64::from(rng.u8(0..3)) * 1e3 + rng.f64() * 10_f64.powi(rng.i32(-9..1));
            points((0..len).map(place).collect(), 1, PointMetric::Euclidean)
        }
        9 => {
            let unit = [1e3, 3e7, 1e12, 1e17][rng.usize(..4)];
            let place = |_| f64::from(rng.u8(0..4)) * unit + f64::from(rng.u8(0..4));
            points((0..2 * len).map(place).collect(), 2, PointMetric::Manhattan)
        }
        0 => points(
            (0..3 * len).map(|_| f64::from(rng.u8(0..4))).collect(),
            3,
            PointMetric::Manhattan,
        ),
        1 => points(
            (0..2 * len).map(|_| f64::from(rng.u8(0..7))).collect(),
            2,
            PointMetric::Chebyshev,
        ),
        2 => {
            let degrees = (0..2 * len).map(|at| f64::from(rng.i32(-3..=3) * [30, 60][at % 2]));
            points(degrees.collect(), 2, PointMetric::Haversine)
        }
        3 => Box::new(gaussian(rng.u64(..), len, [6, 14][rng.usize(..2)])),
        4 => {
            let longest = rng.u32(1..6);
            let edges = graphs::connected(rng, len, len / 3);
            let edges: Vec<_> =
                edges.iter().map(|&(a, b)| (a, b, rng.u32(1..=longest).into())).collect();
            Box::new(
                Matrix::from_rows(graphs::shortest_paths(len, &edges)).expect("it is connected"),
            )
        }
        _ => Box::new(euclidean(awkward_plane(rng, len).concat(), 2)),
    }
}

/// A symmetric matrix that most likely breaks the triangle inequality, with zeros and ties.
pub fn non_metric(rng: &mut Rng, len: usize) -> Matrix<'static> {
    let is_whole = rng.bool();
    let entry = |_| if is_whole { f64::from(rng.u8(0..9)) } else { rng.f64().powi(2) };
    Matrix::condensed((0..len * (len - 1) / 2).map(entry).collect::<Vec<_>>())
        .expect("valid entries")
}

/// [`awkward_metric`] or [`non_metric`].
pub fn awkward(rng: &mut Rng, len: usize) -> Box<dyn Metric> {
    if rng.u8(0..4) == 0 { Box::new(non_metric(rng, len)) } else { awkward_metric(rng, len) }
}

/// Points as CSV without a header.
pub fn to_csv(points: &Points<'_>) -> String {
    let cell = |(at, x): (usize, &f64)| {
        format!("{x:.9}{}", if (at + 1) % points.dimension() == 0 { '\n' } else { ',' })
    };
    points.coordinates().iter().enumerate().map(cell).collect()
}
