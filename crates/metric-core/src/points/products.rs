//! The farthest pair of wide Euclidean vectors, by |a - b|² = |a|² + |b|² - 2 a·b.
//!
//! Matrix products in single precision estimate a tile of pairs at a time. They only rule pairs
//! out, with a margin for their rounding; every pair that is left is measured exactly.

use std::ops::Range;

use rayon::prelude::*;

use super::coordinates::Points;
use super::outermost::{Outer, partners};
use crate::clock::Clock;
use crate::pair::{Pair, wider};

/// The side of a tile: long enough to repay packing its vectors, and its products fit the cache.
const TILE: usize = 384;

/// Improves on `best` among `sorted`, which are farthest from `middle` first. `None` if the clock
/// ran out.
pub(super) fn by_products(
    points: &Points<'_>,
    middle: &[f64],
    sorted: &[Outer],
    mut best: Pair,
    clock: &Clock,
) -> Option<Pair> {
    if sorted.is_empty() {
        return Some(best);
    }
    let sketch = Sketch::new(points, middle, sorted);
    for start in (0..sorted.len()).step_by(TILE) {
        let (known, share) = (best, (start as f64 / sorted.len() as f64).powi(2));
        let rows = start..sorted.len().min(start + TILE);
        let end = partners(&sorted[..rows.end], sorted[start].reach, known.distance);
        let compare = |products: &mut Vec<f32>, tile: usize| {
            clock.measured(share)?;
            let columns = tile * TILE..end.min((tile + 1) * TILE);
            Some(sketch.widest(rows.clone(), columns, known, products))
        };
        let tiles = (0..end.div_ceil(TILE)).into_par_iter().map_init(Vec::new, compare);
        best = tiles.collect::<Option<Vec<_>>>()?.into_iter().fold(best, wider);
    }
    Some(best)
}

/// The points in single precision, moved and scaled into the unit ball.
struct Sketch<'a> {
    points: &'a Points<'a>,
    sorted: &'a [Outer],
    vectors: Vec<f32>,
    /// The squared length of each vector.
    squares: Vec<f32>,
}

impl<'a> Sketch<'a> {
    fn new(points: &'a Points<'a>, middle: &[f64], sorted: &'a [Outer]) -> Self {
        let unit = sorted[0].reach;
        let mut vectors = Vec::with_capacity(sorted.len() * middle.len());
        let mut squares = Vec::with_capacity(sorted.len());
        for outer in sorted {
            let scaled = points.vector(outer.point).iter().zip(middle).map(|(x, m)| (x - m) / unit);
            let start = vectors.len();
            vectors.extend(scaled.map(|x| x as f32));
            squares
                .push(vectors[start..].iter().map(|&x| f64::from(x).powi(2)).sum::<f64>() as f32);
        }
        Self { points, sorted, vectors, squares }
    }

    /// No pair wider than `distance` has an estimate below this.
    ///
    /// With u half of `f32::EPSILON`, twice a product of w terms within the unit ball is off by at
    /// most 2wu, in any order of summation. Rounding the vectors, the squares and the sums adds
    /// less than 32u. The margin is twice all that.
    fn threshold(&self, distance: f64) -> f32 {
        let margin = 2.0 * (self.points.dimension() + 16) as f64 * f64::from(f32::EPSILON);
        // A subnormal distance is rounded to few digits, and may have been rounded up.
        let least = (distance - f64::from_bits(1)).max(0.0);
        ((least / self.sorted[0].reach).powi(2) - margin) as f32
    }

    /// The widest of `best` and the pairs of one tile.
    fn widest(
        &self,
        rows: Range<usize>,
        columns: Range<usize>,
        mut best: Pair,
        products: &mut Vec<f32>,
    ) -> Pair {
        let (kernel, width) = (self.points.kernel().underlying(), self.points.dimension());
        let block = |range: &Range<usize>| &self.vectors[range.start * width..range.end * width];
        multiply(block(&rows), block(&columns), width, products);
        let (squares, others) = (&self.squares[columns.clone()], &self.sorted[columns.clone()]);
        for (row, products) in rows.zip(products.chunks_exact(columns.len())) {
            let needed = self.threshold(best.distance) - self.squares[row];
            let passes = || products.iter().zip(squares).map(|(dot, b)| b - 2.0 * dot >= needed);
            // Without an early exit, this is vectorised.
            if !passes().fold(false, |any, passes| any | passes) {
                continue;
            }
            let a = self.sorted[row].point;
            let earlier = others.iter().zip(passes()).take(row.saturating_sub(columns.start));
            for (&Outer { point: b, .. }, _) in earlier.filter(|(_, passes)| *passes) {
                let mut distance = [0.0];
                kernel.scan(self.points.vector(a), self.points.vector(b), &mut distance);
                best = wider(best, Pair { a, b, distance: distance[0] });
            }
        }
        best
    }
}

/// The product of each vector of `rows` with each of `columns`, row after row.
#[allow(unsafe_code)] // The library takes pointers. It is about ten times as fast as exact scans.
fn multiply(rows: &[f32], columns: &[f32], width: usize, out: &mut Vec<f32>) {
    let (row_count, column_count) = (rows.len() / width, columns.len() / width);
    out.resize(row_count * column_count, 0.0);
    // SAFETY: the three shapes were just derived from the lengths of the slices, the strides
    // address each as a dense matrix, and `out` is borrowed exclusively.
    unsafe {
        matrixmultiply::sgemm(
            row_count,
            width,
            column_count,
            1.0,
            rows.as_ptr(),
            width as isize,
            1,
            columns.as_ptr(),
            1,
            width as isize,
            0.0,
            out.as_mut_ptr(),
            column_count as isize,
            1,
        );
    }
}
