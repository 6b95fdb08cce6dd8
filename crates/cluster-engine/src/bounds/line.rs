//! The line bound. If |f(u) - f(v)| <= d(u, v), then f maps clusters to intervals no longer than
//! their diameters, so k clusters cost at least the range of f less its k - 1 widest gaps.

use metric_core::support::position_of_largest;
use metric_core::{Metric, Objective, Points};
use rayon::prelude::*;

use crate::active::Space;
use crate::improve::start::offer_cells;
use crate::run::job::Job;

/// Lower bounds for 1 to `most` clusters; none without the triangle inequality.
pub fn bounds(space: &Space<'_>, objective: Objective, most: usize) -> Vec<f64> {
    if !space.obeys_triangle_inequality() {
        return Vec::new();
    }
    let (places, range) = project(space);
    // Each interval's ends carry the rounding of distances as long as the whole space.
    let terms = space.as_points().map_or(0, Points::dimension);
    let rounding = (1e-13 + terms as f64 * f64::EPSILON) * range;
    let share = if objective == Objective::Radii { 0.5 } else { 1.0 };
    let lengths = interval_lengths(places, most).into_iter().zip(1..);
    lengths.map(|(length, k)| (share * (length - rounding * f64::from(k))).max(0.0)).collect()
}

/// Offers the clustering that cuts the line at its k - 1 widest gaps. Where the points nearly lie
/// on one, a gap among many small ones is hard to find by adding violators.
pub fn offer_intervals(job: &mut Job<'_>) {
    let (places, _) = project(job.space);
    let mut sorted: Vec<(f64, usize)> = places.iter().copied().zip(0..).collect();
    sorted.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let gap_before = |at: usize| sorted[at].0 - sorted[at - 1].0;
    let mut starts: Vec<usize> = (1..sorted.len()).collect();
    starts.select_nth_unstable_by(job.k - 1, |&a, &b| gap_before(b).total_cmp(&gap_before(a)));
    starts.truncate(job.k - 1);
    starts.push(0);
    starts.sort_unstable();
    let sites: Vec<usize> = starts.iter().map(|&at| sorted[at].1).collect();
    let label = |&place: &f64| sites.partition_point(|&site| places[site] <= place) - 1;
    offer_cells(job, &sites, places.iter().map(label));
}

/// Half the difference of each point's distances to two far points, and the distance of those.
fn project(space: &Space<'_>) -> (Vec<f64>, f64) {
    let from_a = space.shared_row(position_of_largest(&space.shared_row(0)));
    let b = position_of_largest(&from_a);
    let from_b = space.shared_row(b);
    (from_a.iter().zip(from_b.iter()).map(|(a, b)| (a - b) / 2.0).collect(), from_a[b])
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
