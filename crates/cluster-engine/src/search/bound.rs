//! The bound on which every proof of the search rests.
//!
//! Give each active point a weight of 0 or more, and let a cluster's *value* be its cost less its
//! members' weights. A clustering then costs the values of its clusters plus the weights of all
//! points but its outliers. So it costs at least the least value that each slot can have, the least
//! value in the pool times the pool's size, and all weights but the heaviest that may be dropped.
//!
//! This holds for any weights. The LP only proposes them, so its rounding cannot make it false.

use std::ops::RangeInclusive;

/// A cluster's least value, and how many such clusters there are.
pub struct ClusterTerm {
    pub least_value: f64,
    pub count: RangeInclusive<usize>,
}

/// `may_drop` tells which positions may be among the `outliers`.
pub fn bound(
    weights: &[f64],
    outliers: usize,
    may_drop: impl Fn(usize) -> bool,
    terms: impl Iterator<Item = ClusterTerm>,
) -> f64 {
    let (mut optional, mut paid) = (Vec::new(), 0.0);
    for (position, &weight) in weights.iter().enumerate() {
        match outliers > 0 && may_drop(position) {
            true => optional.push(weight),
            false => paid += weight,
        }
    }
    optional.sort_unstable_by(|a, b| b.total_cmp(a));
    paid += optional.iter().skip(outliers).sum::<f64>();
    let least = |ClusterTerm { least_value, count }| {
        least_value * *if least_value < 0.0 { count.end() } else { count.start() } as f64
    };
    // A little is taken off for the rounding of sums of weights, here and in pricing.
    paid + terms.map(least).sum::<f64>() - 1e-13 * weights.iter().sum::<f64>()
}
