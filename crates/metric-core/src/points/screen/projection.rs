//! Shortens Euclidean and unit vectors to their first principal coordinates, and the length of the rest as one more.
//!
//! A rotation keeps distances, and two rests are at least as far apart as their lengths are.

use multiversion::multiversion;

use super::principal_axes::principal_axes;
use super::shortened::{Found, Shortening, View};
use crate::lanes::{each_passing, fold};
use crate::points::coordinates::Points;
use crate::points::frame::Frame;
use crate::points::gemm::times_transposed;
use crate::points::point_metric::PointMetric;
use crate::points::scratch::Scratch;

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

fn placed(points: &Points<'_>, ids: &[usize], frame: &Frame) -> Scratch<f64> {
    let mut vectors = Scratch::with_capacity(ids.len() * points.dimension());
    ids.iter().for_each(|&id| vectors.extend(frame.place(&points.vector(id))));
    vectors
}

impl Shortening for Projection {
    type Entry = f32;

    fn widths(&self) -> Vec<usize> {
        WIDTHS.into_iter().filter(|&width| width <= self.dimension()).collect()
    }

    /// A survivor is fetched, widened and summed in doubles. The factors are measured, and need only be rough.
    fn costs(&self) -> [f64; 2] {
        let dimension = self.dimension() as f64;
        [1.05 * dimension + 4.0, 28.0 * (dimension + 64.0)]
    }

    /// The size is half the squared length, less the margin.
    fn shorten(&self, points: &Points<'_>, ids: &[usize], sizes: &mut [f32], entries: &mut [f32]) {
        let (dimension, kept) = (self.dimension(), entries.len() / ids.len() - 1);
        let vectors = placed(points, ids, &self.frame);
        let heads = times_transposed(&vectors, &self.axes[..kept * dimension], dimension);
        let square = |vector: &[f64]| fold(vector, |x| x * x, |a, b| a + b);
        for (at, (head, out)) in heads.chunks(kept).zip(entries.chunks_mut(kept + 1)).enumerate() {
            let whole = square(&vectors[at * dimension..][..dimension]);
            sizes[at] = whole as f32 * (0.5 - MARGIN / 2.0);
            out.iter_mut().zip(head).for_each(|(out, &x)| *out = x as f32);
            out[kept] = (whole - square(head)).max(0.0).sqrt() as f32;
        }
    }

    fn survivors(
        &self,
        rows: View<'_, f32>,
        columns: View<'_, f32>,
        radius: f64,
        found: Found<'_>,
    ) {
        let [_, outer] = self.frame.limits(self.metric, radius);
        let products = times_transposed(rows.entries, columns.entries, rows.width);
        large_products(&products, [rows.sizes, columns.sizes], outer / 2.0, found);
    }
}

/// Finds the pairs whose two sizes less their product are at most `limit`.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw", "x86_64+avx2"))]
fn large_products(products: &[f32], sizes: [&[f32]; 2], limit: f32, found: Found<'_>) {
    let [row_sizes, column_sizes] = sizes;
    for (row, products) in products.chunks_exact(column_sizes.len()).enumerate() {
        let needed = row_sizes[row] - limit;
        each_passing(
            products,
            column_sizes,
            |product, size| product - size >= needed,
            |column| found(row, column),
        );
    }
}
