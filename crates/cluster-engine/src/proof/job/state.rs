//! A task, and the two numbers from which its status follows: the best cost and the proven bound.

use std::ops::Deref;
use std::sync::Arc;

use metric_core::support::Clock;
use metric_core::{Cluster, Metric, Objective};

use super::clustering::{Allowance, Clustering, cost, outliers};
use crate::proof::precision::PRECISION;
use crate::proof::space::{Measured, Space};

/// What a [`Job`] is asked.
#[derive(Debug, Clone, Copy)]
pub struct Task<'a> {
    /// The points, and what their clusters cost.
    pub space: &'a Space<'a>,
    /// What an extent is.
    pub objective: Objective,
    /// The most clusters.
    pub k: usize,
    /// The most weight that may be left out as outliers.
    pub spare: u64,
    /// The most points that can be left out within that weight. Bounds that count points use this.
    pub outliers: usize,
    /// When to stop.
    pub clock: &'a Clock,
    /// A cost within this factor of the optimum is accepted.
    pub ratio: f64,
    /// If set, the only question is whether some clustering costs at most this.
    pub(crate) target: Option<f64>,
}

impl<'a> Task<'a> {
    /// A task that asks for the optimum.
    pub(crate) fn new(space: &'a Space<'a>, allowance: Allowance, clock: &'a Clock) -> Self {
        Self {
            space,
            objective: allowance.objective,
            k: allowance.clusters.min(space.len()),
            spare: allowance.outliers.min(space.total_weight()),
            outliers: space.most_outliers(allowance.outliers),
            clock,
            ratio: 1.0,
            target: None,
        }
    }

    pub(crate) fn allowance(&self) -> Allowance {
        Allowance { objective: self.objective, clusters: self.k, outliers: self.spare }
    }

    /// Whether this is one of the paper's objectives.
    pub(crate) fn is_plain(&self) -> bool {
        self.space.is_plain() && self.outliers == 0
    }

    /// Whether the model favours many clusters of similar size over one large one.
    pub(crate) fn is_balanced(&self) -> bool {
        self.space.tariff().power() != 1.0 || self.space.tariff().has_cap()
    }
}

/// The state of a [`Task`], which can be read through it but not changed: the incumbent and the
/// proven bound.
///
/// No solver sets a status. It [offers](Self::offer) clusterings and [proves](Self::prove) bounds.
#[derive(Debug, Clone)]
pub struct Job<'a> {
    task: Task<'a>,
    pub(in crate::proof) incumbent: Clustering,
    lower_bound: f64,
}

impl<'a> Deref for Job<'a> {
    type Target = Task<'a>;

    fn deref(&self) -> &Task<'a> {
        &self.task
    }
}

impl<'a> Job<'a> {
    /// A job with nothing proven. `None` if the task does not allow `first`.
    pub(crate) fn new(task: Task<'a>, first: impl Into<Arc<[Measured]>>) -> Option<Self> {
        Some(Self::resume(task, Clustering::new(task.space, task.allowance(), first.into())?))
    }

    /// The task must allow `incumbent`.
    pub(in crate::proof) fn resume(task: Task<'a>, incumbent: Clustering) -> Self {
        Self { task, incumbent, lower_bound: 0.0 }
    }

    /// The best clustering so far.
    pub fn incumbent(&self) -> &[Measured] {
        &self.incumbent.clusters
    }

    /// The outliers of the best clustering.
    pub(crate) fn left_out(&self) -> Vec<usize> {
        outliers(self.incumbent().iter().map(Deref::deref), self.space.len())
    }

    /// The cost of the best clustering.
    pub fn cost(&self) -> f64 {
        self.incumbent.cost
    }

    pub(crate) fn lower_bound(&self) -> f64 {
        self.lower_bound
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
        match self.space.steps().cost {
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
        let bound = self.space.steps().cost.map_or(bound, |step| bound.max(whole_steps(step)));
        self.lower_bound = self.lower_bound.max(bound);
        self.clock.report(self.k, self.cost(), self.lower_bound);
    }

    /// Keeps clusters if they are allowed and the cheapest so far.
    pub fn offer(&mut self, clusters: impl Into<Arc<[Measured]>>) {
        if self.take_below(self.cost(), clusters.into()) {
            // A lower cost narrows the tolerance with which the bound is rounded up.
            self.prove(self.lower_bound);
        }
    }

    /// Measures a few small clusters anew, even past the time limit, and offers them.
    pub fn offer_claimed(&mut self, clusters: &[Cluster]) {
        let anew = |cluster| Measured::anew(self.space, cluster, &Clock::unlimited());
        self.offer(Vec::from_iter(clusters.iter().filter_map(anew)));
    }

    /// As [`offer`](Self::offer), but the same cost will do. It is for use once the work is over,
    /// since the cutoff may rise in its last digits.
    pub(crate) fn prefer(&mut self, clusters: Vec<Measured>) -> bool {
        self.take_below((self.cost() * (1.0 + 1e-12)).next_up(), clusters.into())
    }

    fn take_below(&mut self, limit: f64, clusters: Arc<[Measured]>) -> bool {
        let is_cheap = cost(self.space, &clusters) < limit;
        let checked = is_cheap.then(|| Clustering::new(self.space, self.allowance(), clusters));
        checked.flatten().map(|clustering| self.incumbent = clustering).is_some()
    }
}

#[cfg(test)]
mod tests {
    use metric_core::Matrix;

    use super::*;
    use crate::proof::space::{Center, around, measure};

    const RADII: Allowance = Allowance { objective: Objective::Radii, clusters: 2, outliers: 0 };

    #[test]
    fn the_cutoff_never_rises_as_the_cost_falls() {
        let clock = Clock::unlimited();
        for (distance, ratio) in [(1.0, 1.0), (1.0, 51.0), (0.5, 1.3), (0.5, 51.0), (0.5, 1e308)] {
            // The second matrix has no step.
            for other in [distance, distance * std::f64::consts::PI] {
                let matrix = Matrix::condensed(vec![distance, distance, other]).unwrap();
                let space = Space::new(&matrix);
                let task = Task { ratio, ..Task::new(&space, RADII, &clock) };
                let cutoff =
                    |cost| Job::resume(task, Clustering { clusters: [].into(), cost }).cutoff();
                let costs = std::iter::successors(Some(1e12), |cost| Some(cost * 0.9));
                let cutoffs: Vec<f64> = costs.take(7400).map(cutoff).collect();
                assert!(cutoffs.is_sorted_by(|a, b| a >= b), "distance {distance}, ratio {ratio}");
            }
        }
    }

    #[test]
    fn only_a_partition_that_was_measured_in_its_space_becomes_the_incumbent() {
        let [line, nearer] = [vec![0.0, 1.0, 10.0, 11.0], vec![0.0, 0.5, 1.0, 1.5]]
            .map(|places| testkit::inputs::euclidean(places, 1));
        let (space, other, clock) = (Space::new(&line), Space::new(&nearer), Clock::unlimited());
        let ball =
            |space, members: &[usize], at| around(space, members.into(), &Center::Listed(at));
        let first = [ball(&space, &[0, 1, 2, 3], 1)];
        let mut job = Job::new(Task::new(&space, RADII, &clock), first).unwrap();
        let left = ball(&space, &[0, 1], 0);
        for wrong in [
            vec![ball(&space, &[2], 2)],
            vec![ball(&space, &[2], 2), ball(&space, &[3], 3)],
            vec![ball(&space, &[0, 1], 1)],
            vec![ball(&other, &[2, 3], 2)],
            vec![measure(&space, vec![2, 3], None, &clock).unwrap()],
            vec![around(&space, vec![2, 3], &Center::Free([10.5].into()))],
        ] {
            job.offer([wrong, vec![left.clone()]].concat());
            assert_eq!(job.cost(), 10.0);
        }
        let understated = Cluster::with_center(vec![2, 3], 2, 0.0);
        job.offer_claimed(&[(*left).clone(), understated]);
        assert_eq!(job.cost(), 2.0);
    }
}
