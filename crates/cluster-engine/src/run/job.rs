//! The two numbers that a status follows from.

use std::sync::Arc;

use metric_core::support::Clock;
use metric_core::{Cluster, Metric, Objective};

use crate::active::{Active, Allowance, Column, Coverage, Space};

/// Searches prove that nothing is cheaper than this share of the best cost, which is within the
/// relative 1e-9 that "optimal" promises.
const PRECISION: f64 = 1.0 - 5e-10;

/// Measured clusters with their cost. The points in none of them are outliers.
#[derive(Debug, Clone)]
pub(crate) struct Clustering {
    pub clusters: Arc<[Cluster]>,
    /// Infinite if a cluster is not allowed.
    pub cost: f64,
}

impl Clustering {
    pub fn new(space: &Space<'_>, clusters: impl Into<Arc<[Cluster]>>) -> Self {
        let clusters = clusters.into();
        let costs = clusters.iter().map(|cluster| space.tariff().cost(cluster.extent()));
        Self { cost: costs.sum::<f64>() + 0.0, clusters }
    }

    fn member_count(&self) -> usize {
        self.clusters.iter().map(|cluster| cluster.members().len()).sum()
    }
}

/// The state of solving one space for one k: the best clustering and the proven bound.
///
/// No solver sets a status. It [offers](Self::offer) clusterings and [proves](Self::prove) bounds.
#[derive(Debug, Clone)]
pub struct Job<'a> {
    /// The points, and what their clusters cost.
    pub space: &'a Space<'a>,
    /// What an extent is.
    pub objective: Objective,
    /// The most clusters.
    pub k: usize,
    /// When to stop.
    pub clock: &'a Clock,
    /// A cost within this factor of the optimum is accepted.
    pub ratio: f64,
    /// The most points in no cluster.
    pub(crate) outliers: usize,
    /// If set, the only question is whether some clustering costs at most this.
    pub(crate) target: Option<f64>,
    /// A node with more active points is given up, where a proof is not worth them.
    pub(crate) most_active: usize,
    pub(crate) best: Clustering,
    pub(crate) lower_bound: f64,
}

impl<'a> Job<'a> {
    /// An exact job with nothing proven. `best` must be allowed.
    pub(crate) fn new(
        space: &'a Space<'a>,
        Allowance { objective, clusters, outliers }: Allowance,
        best: Clustering,
        clock: &'a Clock,
    ) -> Self {
        let (k, outliers) = (clusters.min(space.len()), outliers.min(space.len()));
        let (ratio, target, lower_bound) = (1.0, None, 0.0);
        Self {
            space,
            objective,
            k,
            clock,
            ratio,
            outliers,
            target,
            most_active: usize::MAX,
            best,
            lower_bound,
        }
    }

    pub(crate) fn allowance(&self) -> Allowance {
        Allowance { objective: self.objective, clusters: self.k, outliers: self.outliers }
    }

    /// Whether this is one of the paper's objectives.
    pub(crate) fn is_plain(&self) -> bool {
        self.space.is_plain() && self.outliers == 0
    }

    /// Whether the model favours many clusters of similar size over one large one.
    pub(crate) fn is_balanced(&self) -> bool {
        self.space.tariff().power() != 1.0 || self.space.tariff().has_cap()
    }

    /// The cost of the best clustering.
    pub fn cost(&self) -> f64 {
        self.best.cost
    }

    /// The best clustering.
    pub fn best(&self) -> &[Cluster] {
        &self.best.clusters
    }

    /// Only clusterings that cost less than this are still wanted. It must never rise as the cost
    /// falls, since what was pruned under one cutoff counts as pruned under the next.
    pub fn cutoff(&self) -> f64 {
        // A subnormal quotient has too few digits to prove the ratio.
        let least = self.cost().min(f64::MIN_POSITIVE);
        let wanted = match self.target {
            Some(target) if self.cost() <= target => return 0.0,
            Some(target) => target + 0.5,
            None => (self.cost() / self.ratio * PRECISION).max(least),
        };
        match self.space.step() {
            // The wanted costs are whole steps, at most the ceiling less one.
            Some(step) if self.cost() < 1e8 * step => {
                wanted.min(((wanted / step).ceil() - 0.9) * step)
            }
            _ => wanted,
        }
    }

    /// Whether the bound has met the cutoff.
    pub fn is_done(&self) -> bool {
        self.lower_bound >= self.cutoff()
    }

    /// Whether there is work left, and time for it.
    pub(crate) fn goes_on(&self) -> bool {
        !self.is_done() && !self.clock.expired()
    }

    /// Records that no clustering costs less than `bound`.
    pub fn prove(&mut self, bound: f64) {
        let whole_steps = |step: f64| ((bound - 1e-10 * self.cost()) / step).ceil() * step;
        let bound = self.space.step().map_or(bound, |step| bound.max(whole_steps(step)));
        self.lower_bound = self.lower_bound.max(bound);
        self.clock.report(self.k, self.cost(), self.lower_bound);
    }

    /// Keeps disjoint, measured clusters if they are allowed and the cheapest so far.
    pub fn offer(&mut self, clusters: impl Into<Arc<[Cluster]>>) {
        let offered = Clustering::new(self.space, clusters);
        if offered.cost < self.cost() && self.allows(&offered) {
            self.best = offered;
            // A lower cost narrows the tolerance with which the bound is rounded up.
            self.prove(self.lower_bound);
        }
    }

    /// As [`offer`](Self::offer), but the same cost will do.
    pub(crate) fn prefer(&mut self, clusters: Vec<Cluster>) {
        let offered = Clustering::new(self.space, clusters);
        if offered.cost <= self.cost() * (1.0 + 1e-12) && self.allows(&offered) {
            self.best = offered;
        }
    }

    pub(crate) fn allows(&self, clustering: &Clustering) -> bool {
        clustering.clusters.len() <= self.k
            && clustering.member_count() + self.outliers >= self.space.len()
    }

    /// Extends the k widest of some clusters of active points to the whole space, and offers that.
    /// Returns the inactive ends of any diameter that came out longer than planned.
    pub fn offer_cover(&mut self, active: &Active<'_>, columns: &[Column]) -> Vec<usize> {
        let mut widest = columns.to_vec();
        widest.sort_by(|a, b| b.charge.total_cmp(&a.charge));
        widest.truncate(self.k);
        let coverage = Coverage::whole(active, &widest, self.clock);
        let Some(mut extension) = coverage.extend(self.allowance(), self.clock) else {
            return Vec::new();
        };
        self.offer(extension.clusters);
        extension.violators.retain(|&point| active.position(point).is_none());
        extension.violators
    }
}

#[cfg(test)]
mod tests {
    use metric_core::Matrix;

    use super::*;

    #[test]
    fn the_cutoff_never_rises_as_the_cost_falls() {
        let clock = Clock::unlimited();
        for (distance, ratio) in [(1.0, 1.0), (1.0, 51.0), (0.5, 1.3), (0.5, 51.0), (0.5, 1e308)] {
            let matrix = Matrix::condensed(vec![distance]).unwrap();
            let space = Space::new(&matrix);
            let allowance = Allowance { objective: Objective::Radii, clusters: 1, outliers: 0 };
            let cutoff = |cost: f64| {
                let best = Clustering::new(&space, [Cluster::with_center(vec![0, 1], 0, cost)]);
                Job { ratio, ..Job::new(&space, allowance, best, &clock) }.cutoff()
            };
            let costs = std::iter::successors(Some(1e12), |cost| Some(cost * 0.9));
            let cutoffs: Vec<f64> = costs.take(7400).map(cutoff).collect();
            assert!(cutoffs.is_sorted_by(|a, b| a >= b), "distance {distance}, ratio {ratio}");
        }
    }
}
