//! The farthest pair in many dimensions. By the triangle inequality, only pairs whose distances from a
//! middle add up to more than the best distance so far need to be measured.

use rayon::prelude::*;

use super::coordinates::Points;
use crate::clock::Clock;
use crate::lanes::position_of_largest;
use crate::pair::{Pair, wider};

/// How many points are compared with all others before the best pair is shared.
const WAVE: usize = 256;

/// A point and its distance from the middle.
#[derive(Clone, Copy)]
pub(super) struct Outer {
    pub point: usize,
    pub reach: f64,
}

/// How many of `sorted`, outermost first, can be more than `distance` from a point of this `reach`.
pub(super) fn partners(sorted: &[Outer], reach: f64, distance: f64) -> usize {
    sorted.partition_point(|other| reach + other.reach > distance)
}

/// Improves on `best` among `sorted`, outermost first. `None` if the clock ran out.
pub(super) fn by_scans(
    points: &Points<'_>,
    sorted: &[Outer],
    mut best: Pair,
    clock: &Clock,
) -> Option<Pair> {
    let (kernel, width) = (points.kernel().underlying(), points.width());
    let vectors: Vec<f64> =
        Vec::from_iter(sorted.iter().map(|outer| points.vector(outer.point))).concat();
    for start in (0..sorted.len()).step_by(WAVE) {
        let (known, share) = (best, (start as f64 / sorted.len() as f64).powi(2));
        let farthest_from = |row: &mut Vec<f64>, at: usize| {
            clock.measured(share)?;
            let Outer { point: a, reach } = sorted[at];
            row.resize(partners(&sorted[..at], reach, known.distance), 0.0);
            kernel.scan(&points.vector(a), &vectors[..row.len() * width], row);
            let other = position_of_largest(row);
            let pair = |&distance| Pair { a, b: sorted[other].point, distance };
            Some(row.get(other).map_or(known, pair))
        };
        let wave = (start..sorted.len().min(start + WAVE)).into_par_iter().with_min_len(32);
        let found: Vec<Pair> = wave.map_init(Vec::new, farthest_from).collect::<Option<_>>()?;
        best = found.into_iter().fold(best, wider);
    }
    Some(best)
}
