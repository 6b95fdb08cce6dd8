//! Shortens Euclidean and unit vectors to their first principal coordinates, and the length of the rest as one more.
//!
//! A rotation keeps distances, and two rests are at least as far apart as their lengths are.

use multiversion::multiversion;
use multiversion::target::match_target;

use super::panels::{Found, LANES, Lanes, Shortening, View};
use super::principal_axes::principal_axes;
use crate::lanes::{each_true, fold};
use crate::points::coordinates::Points;
use crate::points::frame::Frame;
use crate::points::gemm::times_transposed;
use crate::points::point_metric::PointMetric;

const WIDTHS: [usize; 10] = [8, 12, 16, 24, 32, 48, 64, 80, 96, 128];
/// The margin for rounding is worked out for vectors up to this dimension.
const MAX_DIMENSION: usize = 1 << 14;
/// The axes come from one in so many points, within these limits.
const SAMPLE_STEP: usize = 32;
const SAMPLE: [usize; 2] = [512, 4096];

/// No squared distance of shortened vectors a and b, as computed, exceeds the true one by more than this share
/// of |a|² + |b|².
///
/// In doubles, the square of the rest is off by under 1e-9 |a|², and so the rest by 3.2e-5 |a|. That moves a
/// squared distance by under 1.3e-4 of the sum. Singles then add under 2 (128 + 16) `f32::EPSILON`, or 4e-5.
const MARGIN: f32 = 2e-4;

pub(crate) struct Projection {
    frame: Frame,
    metric: PointMetric,
    /// One after another. Each is zero or has length 1, and is at right angles to the others.
    axes: Vec<f64>,
}

impl Projection {
    /// `frame` must hold all vectors that will be shortened.
    pub fn new(points: &Points<'_>, frame: &Frame) -> Option<Self> {
        let dimension = points.dimension();
        let widest =
            WIDTHS.into_iter().rfind(|&width| width <= dimension && dimension <= MAX_DIMENSION)?;
        let (mut random, len) = (fastrand::Rng::with_seed(1), points.count() / SAMPLE_STEP);
        let ids = (0..len.clamp(SAMPLE[0], SAMPLE[1])).map(|_| random.usize(..points.count()));
        let axes =
            principal_axes(&placed(points, &Vec::from_iter(ids), frame), dimension, widest - 1)?;
        Some(Self { frame: frame.clone(), metric: points.metric(), axes })
    }

    fn dimension(&self) -> usize {
        self.frame.middle.len()
    }
}

fn placed(points: &Points<'_>, ids: &[usize], frame: &Frame) -> Vec<f64> {
    let mut vectors = Vec::with_capacity(ids.len() * points.dimension());
    ids.iter().for_each(|&id| vectors.extend(frame.place(&points.vector(id))));
    vectors
}

impl Shortening for Projection {
    type Entry = f32;

    fn widths(&self) -> Vec<usize> {
        WIDTHS.into_iter().filter(|&width| width <= self.dimension()).collect()
    }

    fn costs(&self) -> [f64; 2] {
        let dimension = self.dimension() as f64;
        [1.2 * dimension + 32.0, 50.0 * (dimension + 64.0)]
    }

    /// The size is half the squared length, less the margin.
    fn shorten(&self, points: &Points<'_>, ids: &[usize], width: usize) -> Vec<f32> {
        let (dimension, vectors) = (self.dimension(), placed(points, ids, &self.frame));
        let heads = times_transposed(&vectors, &self.axes[..(width - 1) * dimension], dimension);
        let square = |vector: &[f64]| fold(vector, |x| x * x, |a, b| a + b);
        let mut shortened = Vec::with_capacity(ids.len() * (width + 1));
        for (vector, head) in vectors.chunks(dimension).zip(heads.chunks(width - 1)) {
            let (whole, kept) = (square(vector), square(head));
            shortened.push(whole as f32 * (0.5 - MARGIN / 2.0));
            shortened.extend(head.iter().map(|&x| x as f32));
            shortened.push((whole - kept).max(0.0).sqrt() as f32);
        }
        shortened
    }

    fn survivors(
        &self,
        rows: View<'_, f32>,
        columns: View<'_, f32>,
        radius: f64,
        found: Found<'_>,
    ) {
        let [_, outer] = self.frame.limits(self.metric, radius);
        near_products(rows, columns, outer / 2.0, found);
    }
}

/// Finds the pairs for which the two sizes less the product are at most `limit`. Unlike a library's matrix
/// product, it stores nothing: with so few entries, writing and reading the results would take as long again.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw+fma", "x86_64+avx2+fma"))]
fn near_products(rows: View<'_, f32>, columns: View<'_, f32>, limit: f32, found: Found<'_>) {
    // As many rows at a time as keep their sums in registers.
    match_target! {
        "x86_64+avx512f" => in_groups::<8>(rows, columns, limit, found, f32::mul_add),
        "x86_64+fma" | "aarch64" => in_groups::<2>(rows, columns, limit, found, f32::mul_add),
        _ => in_groups::<1>(rows, columns, limit, found, |a, b, sum| a * b + sum),
    }
}

#[inline(always)]
fn in_groups<const ROWS: usize>(
    rows: View<'_, f32>,
    columns: View<'_, f32>,
    limit: f32,
    found: Found<'_>,
    multiply_add: impl Fn(f32, f32, f32) -> f32,
) {
    for (first_row, row_sizes, row_entries) in rows.panels() {
        for (first_column, column_sizes, column_entries) in columns.panels() {
            for group in (0..LANES).step_by(ROWS) {
                let mut sums = [[0.0; LANES]; ROWS];
                for row in 0..ROWS {
                    for lane in 0..LANES {
                        sums[row][lane] = limit - row_sizes[group + row] - column_sizes[lane];
                    }
                }
                for (Lanes(left), Lanes(right)) in row_entries.iter().zip(column_entries) {
                    for row in 0..ROWS {
                        for lane in 0..LANES {
                            sums[row][lane] =
                                multiply_add(left[group + row], right[lane], sums[row][lane]);
                        }
                    }
                }
                for (row, sums) in sums.into_iter().enumerate() {
                    each_true(
                        LANES,
                        |lane| sums[lane] >= 0.0,
                        |lane| found(first_row + group + row, first_column + lane),
                    );
                }
            }
        }
    }
}
