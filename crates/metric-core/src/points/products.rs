//! The farthest pair of wide Euclidean vectors. Pairs that a sketch leaves are measured exactly.

use std::ops::Range;

use rayon::prelude::*;

use super::coordinates::Points;
use super::frame::Frame;
use super::outermost::{Outer, partners};
use super::sketch::Sketch;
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
    let vectors = sorted.iter().map(|outer| points.vector(outer.point));
    let frame = Frame { middle: middle.to_vec(), unit: sorted[0].reach.max(f64::MIN_POSITIVE) };
    let tiles = Tiles { points, sorted, sketch: Sketch::new(vectors, &frame), unit: frame.unit };
    for start in (0..sorted.len()).step_by(TILE) {
        let (known, share) = (best, (start as f64 / sorted.len() as f64).powi(2));
        let rows = start..sorted.len().min(start + TILE);
        let end = partners(&sorted[..rows.end], sorted[start].reach, known.distance);
        let compare = |tile: usize| {
            clock.measured(share)?;
            let columns = tile * TILE..end.min((tile + 1) * TILE);
            Some(tiles.widest(rows.clone(), columns, known))
        };
        let found = (0..end.div_ceil(TILE)).into_par_iter().map(compare);
        best = found.collect::<Option<Vec<_>>>()?.into_iter().fold(best, wider);
    }
    Some(best)
}

struct Tiles<'a> {
    points: &'a Points<'a>,
    sorted: &'a [Outer],
    /// The vectors of `sorted`, moved and scaled into the unit ball.
    sketch: Sketch,
    /// The length that counts as 1 in the sketch.
    unit: f64,
}

impl Tiles<'_> {
    /// No pair wider than `distance` has an estimate below this.
    ///
    /// With u half of `f32::EPSILON`, twice a product of w terms within the unit ball is off by at
    /// most 2wu, in any order of summation. Rounding the vectors, the squares and the sums adds
    /// less than 32u. The margin is twice all that.
    fn threshold(&self, distance: f64) -> f32 {
        let margin = 2.0 * (self.points.dimension() + 16) as f64 * f64::from(f32::EPSILON);
        // A subnormal distance is rounded to few digits, and may have been rounded up.
        let least = (distance - f64::from_bits(1)).max(0.0);
        ((least / self.unit).powi(2) - margin) as f32
    }

    /// The widest of `best` and the pairs of one tile.
    fn widest(&self, rows: Range<usize>, columns: Range<usize>, mut best: Pair) -> Pair {
        let (kernel, sketch) = (self.points.kernel().underlying(), &self.sketch);
        let products = sketch.products(rows.clone(), sketch, columns.clone());
        let (squares, others) = (&sketch.squares[columns.clone()], &self.sorted[columns.clone()]);
        for (row, products) in rows.zip(products.chunks_exact(columns.len())) {
            let needed = self.threshold(best.distance) - sketch.squares[row];
            let passes = || products.iter().zip(squares).map(|(dot, b)| b - 2.0 * dot >= needed);
            // Without an early exit, this is vectorised.
            if !passes().fold(false, |any, passes| any | passes) {
                continue;
            }
            let a = self.sorted[row].point;
            let earlier = others.iter().zip(passes()).take(row.saturating_sub(columns.start));
            for (&Outer { point: b, .. }, _) in earlier.filter(|(_, passes)| *passes) {
                let mut distance = [0.0];
                kernel.scan(&self.points.vector(a), &self.points.vector(b), &mut distance);
                best = wider(best, Pair { a, b, distance: distance[0] });
            }
        }
        best
    }
}
