//! The line bound. If |f(u) - f(v)| <= d(u, v), then f maps clusters to intervals no longer than
//! their diameters, so k clusters cost at least the range of f less its k - 1 widest gaps.

use rayon::prelude::*;

use crate::engine::{Space, position_of_largest};
use crate::{Metric, Objective};

/// Lower bounds for 1 to `most` clusters; none without the triangle inequality.
pub fn bounds(space: &Space<'_>, objective: Objective, most: usize) -> Vec<f64> {
    if !space.obeys_triangle_inequality() {
        return Vec::new();
    }
    let from_a = space.shared_row(position_of_largest(&space.shared_row(0)));
    let from_b = space.shared_row(position_of_largest(&from_a));
    let across = from_a.iter().zip(from_b.iter()).map(|(a, b)| (a - b) / 2.0);
    // Each interval's ends carry the rounding of distances as long as the whole space.
    let rounding = 1e-13 * from_a[position_of_largest(&from_a)];
    let share = if objective == Objective::Radii { 0.5 } else { 1.0 };
    let lengths = interval_lengths(across.collect(), most).into_iter().zip(1..);
    lengths.map(|(length, k)| (share * (length - rounding * f64::from(k))).max(0.0)).collect()
}

/// The least total length of 1 to `most` intervals that cover `values`.
fn interval_lengths(mut values: Vec<f64>, most: usize) -> Vec<f64> {
    values.par_sort_unstable_by(f64::total_cmp);
    let mut gaps: Vec<f64> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let narrow_count = gaps.len().saturating_sub(most - 1);
    if narrow_count < gaps.len() {
        gaps.select_nth_unstable_by(narrow_count, f64::total_cmp);
    }
    let (narrow, wide) = gaps.split_at_mut(narrow_count);
    wide.sort_unstable_by(f64::total_cmp);
    // Adding in blocks keeps the rounding of millions of terms far below the precision promised.
    let mut lengths = vec![narrow.chunks(4096).map(|block| block.iter().sum::<f64>()).sum()];
    for gap in wide {
        lengths.push(lengths[lengths.len() - 1] + *gap);
    }
    lengths.reverse();
    lengths
}
