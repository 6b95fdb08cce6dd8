//! What the points weigh as outliers, in whole units.

use std::sync::{Arc, OnceLock};

use metric_core::Metric;

use super::measure::Measured;
use super::points::Space;

pub(super) struct PointWeights {
    each: Arc<[u64]>,
    total: u64,
    /// The weight of the lightest 1, 2, ... points.
    lightest: OnceLock<Vec<u64>>,
}

impl PointWeights {
    pub fn new(each: Arc<[u64]>) -> Self {
        Self { total: each.iter().sum(), each, lightest: OnceLock::new() }
    }
}

impl Space<'_> {
    /// Without `weights`, each point weighs 1.
    pub(crate) fn weighted(self, weights: Option<Arc<[u64]>>) -> Self {
        let mut space = self;
        space.weights = weights.map(PointWeights::new);
        space
    }

    pub(crate) fn weights(&self) -> Option<&[u64]> {
        self.weights.as_ref().map(|weights| &*weights.each)
    }

    /// What a point counts for as an outlier.
    #[inline]
    pub fn weight(&self, point: usize) -> u64 {
        self.weights().map_or(1, |weights| weights[point])
    }

    pub(crate) fn weight_of(&self, points: &[usize]) -> u64 {
        self.weights()
            .map_or(points.len() as u64, |all| points.iter().map(|&point| all[point]).sum())
    }

    pub(crate) fn total_weight(&self) -> u64 {
        self.weights.as_ref().map_or(self.len() as u64, |weights| weights.total)
    }

    /// Of the points in none of some disjoint clusters.
    pub(crate) fn left_out(&self, clusters: &[Measured]) -> u64 {
        self.total_weight() - clusters.iter().map(|own| self.weight_of(own.members())).sum::<u64>()
    }

    /// Says of one point after another whether it still fits into `spare`, and takes it if so.
    pub(crate) fn dropping(&self, mut spare: u64) -> impl FnMut(usize) -> bool {
        move |point| spare.checked_sub(self.weight(point)).map(|rest| spare = rest).is_some()
    }

    /// The most points that weigh no more than `spare`.
    pub(crate) fn most_outliers(&self, spare: u64) -> usize {
        let Some(weights) = &self.weights else { return spare.min(self.len() as u64) as usize };
        weights
            .lightest
            .get_or_init(|| lightest(&weights.each))
            .partition_point(|&sum| sum <= spare)
    }
}

/// The weight of the lightest 1, 2, ... of these.
pub(crate) fn lightest(weights: &[u64]) -> Vec<u64> {
    let mut sums = weights.to_vec();
    sums.sort_unstable();
    (1..sums.len()).for_each(|at| sums[at] += sums[at - 1]);
    sums
}

/// The least distance beyond which these points, each with its distance and its weight, weigh at most `spare`.
pub(crate) fn trimmed(points: impl Iterator<Item = (f64, u64)>, mut spare: u64) -> f64 {
    let points = points.filter(|point| point.1 > 0);
    if spare == 0 {
        return points.map(|point| point.0).fold(0.0, f64::max);
    }
    let mut rest = &mut Vec::from_iter(points)[..];
    while !rest.is_empty() {
        let middle = rest.len() / 2;
        let (far, &mut (distance, weight), near) =
            rest.select_nth_unstable_by(middle, |a, b| b.0.total_cmp(&a.0));
        match spare.checked_sub(far.iter().map(|point| point.1).sum()) {
            None => rest = far,
            Some(left) if left < weight => return distance,
            Some(left) => (rest, spare) = (near, left - weight),
        }
    }
    0.0
}
