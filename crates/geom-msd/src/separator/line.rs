//! The line bound. On any line, clusters cast intervals no longer than their diameters, so k of
//! them cost at least the points' whole range less its k - 1 widest gaps, and half that as radii.

use metric_core::Objective;
use ordered_float::OrderedFloat;

use super::shapes::{PairTable, members};
use crate::Plane;
use crate::plane::vector;

/// The bound for the points of `set`, on the line through a farthest pair.
pub(super) fn line_bound(
    plane: &Plane<'_>,
    distances: &PairTable,
    set: u64,
    k: usize,
    objective: Objective,
) -> f64 {
    let pairs = members(set).flat_map(|a| members(set >> a << a).map(move |b| [a, b]));
    let farthest = pairs.max_by_key(|&[a, b]| OrderedFloat(distances.between(a, b)));
    let Some([a, b]) = farthest.filter(|_| set.count_ones() as usize > k) else { return 0.0 };
    let (origin, range) = (vector(plane.coord(a)), distances.between(a, b));
    let direction = (vector(plane.coord(b)) - origin) / range;
    let mut along: Vec<f64> =
        members(set).map(|point| direction.dot(&(vector(plane.coord(point)) - origin))).collect();
    along.sort_unstable_by(f64::total_cmp);
    let mut gaps: Vec<f64> = along.windows(2).map(|pair| pair[1] - pair[0]).collect();
    gaps.sort_unstable_by(f64::total_cmp);
    // The ends of each interval carry the rounding of lengths as long as the range.
    let length = gaps[..along.len() - k].iter().sum::<f64>() - 2e-14 * range * k as f64;
    length.max(0.0) * if objective == Objective::Radii { 0.5 } else { 1.0 }
}
