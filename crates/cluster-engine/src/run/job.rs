use std::sync::Arc;

use metric_core::support::Clock;
use metric_core::{Cluster, Objective};

use crate::active::{Active, Column, Coverage, Space};

/// Searches prove that nothing is cheaper than this share of the best cost, which is within the
/// relative 1e-9 that "optimal" promises.
const PRECISION: f64 = 1.0 - 5e-10;

pub(crate) fn total(clusters: &[Cluster]) -> f64 {
    clusters.iter().map(Cluster::extent).sum()
}

/// The state of solving one component for one k: the best clustering and the proven bound.
#[derive(Clone)]
pub struct Job<'a> {
    pub space: &'a Space<'a>,
    pub objective: Objective,
    pub k: usize,
    pub clock: &'a Clock,
    /// A cost within this factor of the optimum is accepted.
    pub ratio: f64,
    pub(crate) best: Arc<[Cluster]>,
    pub(crate) lower_bound: f64,
}

impl Job<'_> {
    pub fn cost(&self) -> f64 {
        total(&self.best)
    }

    pub fn best(&self) -> &[Cluster] {
        &self.best
    }

    /// Only clusterings that cost less than this are still wanted. It must never rise as the cost
    /// falls, since what was pruned under one cutoff counts as pruned under the next.
    pub fn cutoff(&self) -> f64 {
        // A subnormal quotient has too few digits to prove the ratio.
        let least = self.cost().min(f64::MIN_POSITIVE);
        let target = (self.cost() / self.ratio * PRECISION).max(least);
        match self.space.step() {
            // The wanted costs are whole steps, at most the ceiling less one.
            Some(step) if self.cost() < 1e8 * step => {
                target.min(((target / step).ceil() - 0.9) * step)
            }
            _ => target,
        }
    }

    pub fn is_done(&self) -> bool {
        self.lower_bound >= self.cutoff()
    }

    /// Records that no clustering costs less than `bound`.
    pub fn prove(&mut self, bound: f64) {
        let whole_steps = |step: f64| ((bound - 1e-10 * self.cost()) / step).ceil() * step;
        let bound = self.space.step().map_or(bound, |step| bound.max(whole_steps(step)));
        self.lower_bound = self.lower_bound.max(bound);
        self.clock.report(self.k, self.cost(), self.lower_bound);
    }

    /// Keeps a partition of the whole space if it is the cheapest so far.
    pub fn offer(&mut self, clusters: impl Into<Arc<[Cluster]>>) {
        let clusters = clusters.into();
        debug_assert!(clusters.len() <= self.k);
        if total(&clusters) < self.cost() {
            self.best = clusters;
            // A lower cost narrows the tolerance with which the bound is rounded up.
            self.prove(self.lower_bound);
        }
    }

    /// Extends a cover of the active points to the whole space and offers it. Returns the ends of
    /// any diameter that came out longer than planned.
    pub fn offer_cover(&mut self, active: &Active<'_>, columns: &[Column]) -> Vec<usize> {
        let Some(extension) = Coverage::whole(active, columns).extend(self.clock) else {
            return Vec::new();
        };
        self.offer(extension.clusters);
        extension.violators
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use metric_core::Matrix;

    #[test]
    fn the_cutoff_never_rises_as_the_cost_falls() {
        let clock = Clock::unlimited();
        for (distance, ratio) in [(1.0, 1.0), (1.0, 51.0), (0.5, 1.3), (0.5, 51.0), (0.5, 1e308)] {
            let matrix = Matrix::condensed(vec![distance]).unwrap();
            let space = Space::new(&matrix);
            let cutoff = |cost: f64| {
                let best = [Cluster::with_center(vec![0, 1], 0, cost)].into();
                let (objective, clock) = (Objective::Radii, &clock);
                Job { space: &space, objective, k: 1, clock, ratio, best, lower_bound: 0.0 }
                    .cutoff()
            };
            let costs = std::iter::successors(Some(1e12), |cost| Some(cost * 0.9));
            let cutoffs: Vec<f64> = costs.take(7400).map(cutoff).collect();
            assert!(cutoffs.is_sorted_by(|a, b| a >= b), "distance {distance}, ratio {ratio}");
        }
    }
}
