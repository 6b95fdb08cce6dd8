//! Recomputes a clustering's cost from the distances alone.

use crate::metric::check_distance;
use crate::{Cluster, Error, Metric, Objective, Solution, diameter};

/// What a clustering must obey besides being a partition.
#[derive(Debug, Clone)]
pub struct Rules {
    k: usize,
    no_singletons: bool,
    allowed_singletons: Vec<usize>,
}

impl Rules {
    /// At most `k` clusters.
    pub fn new(k: usize) -> Self {
        Self { k, no_singletons: false, allowed_singletons: Vec::new() }
    }

    /// Every cluster has two or more members.
    #[must_use]
    pub fn no_singletons(self) -> Self {
        self.singletons(Vec::new())
    }

    /// Only these points may be clusters by themselves.
    #[must_use]
    pub fn singletons(mut self, mut points: Vec<usize>) -> Self {
        points.sort_unstable();
        (self.no_singletons, self.allowed_singletons) = (true, points);
        self
    }
}

/// Why a clustering is not what it claims to be. Clusters and points count from 0.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)] // Each message explains its fields.
pub enum VerifyError {
    #[error("the clustering has {found} points, but the input has {expected}")]
    WrongPointCount { found: usize, expected: usize },
    #[error("there are {found} clusters, more than k = {k}")]
    TooManyClusters { found: usize, k: usize },
    #[error("cluster {cluster} is the single point {point}, which is not allowed")]
    ForbiddenSingleton { cluster: usize, point: usize },
    #[error("cluster {cluster} spans two components")]
    SpansComponents { cluster: usize },
    #[error("cluster {cluster} has no centre among its members")]
    BadCenter { cluster: usize },
    #[error("cluster {cluster} has no farthest pair among its members, or a farther one exists")]
    BadFarthestPair { cluster: usize },
    #[error("cluster {cluster} claims an extent of {claimed}, but it measures {actual}")]
    WrongExtent { cluster: usize, claimed: f64, actual: f64 },
    #[error(transparent)]
    Input(#[from] Error),
}

/// Checks `solution` against `metric` and `rules`, and returns its recomputed cost.
///
/// A radius is measured from the stated centre. It checks the cost, to a relative 1e-9, and not
/// optimality or the lower bound.
///
/// # Errors
/// The first fault found.
pub fn verify(metric: &dyn Metric, solution: &Solution, rules: &Rules) -> Result<f64, VerifyError> {
    let (found, expected) = (solution.labels().len(), metric.len());
    if found != expected {
        return Err(VerifyError::WrongPointCount { found, expected });
    }
    if solution.clusters().len() > rules.k {
        return Err(VerifyError::TooManyClusters { found: solution.clusters().len(), k: rules.k });
    }
    let mut cost = 0.0;
    for (index, cluster) in solution.clusters().iter().enumerate() {
        let members = cluster.members();
        if let &[point] = members
            && rules.no_singletons
            && rules.allowed_singletons.binary_search(&point).is_err()
        {
            return Err(VerifyError::ForbiddenSingleton { cluster: index, point });
        }
        if members.iter().any(|&point| metric.component(point) != metric.component(members[0])) {
            return Err(VerifyError::SpansComponents { cluster: index });
        }
        let actual = match solution.objective() {
            Objective::Radii => measure_radius(metric, cluster, index)?,
            Objective::Diameters => measure_diameter(metric, cluster, index)?,
        };
        if !agree(cluster.extent(), actual) {
            let claimed = cluster.extent();
            return Err(VerifyError::WrongExtent { cluster: index, claimed, actual });
        }
        cost += actual;
    }
    Ok(cost)
}

fn agree(claimed: f64, actual: f64) -> bool {
    (claimed - actual).abs() <= 1e-9 * actual
}

fn measure_radius(
    metric: &dyn Metric,
    cluster: &Cluster,
    index: usize,
) -> Result<f64, VerifyError> {
    let members = cluster.members();
    let center = cluster.center().filter(|center| members.contains(center));
    let center = center.ok_or(VerifyError::BadCenter { cluster: index })?;
    let mut distances = vec![0.0; members.len()];
    metric.distances(center, members, &mut distances);
    let mut radius: f64 = 0.0;
    for (&member, distance) in members.iter().zip(distances) {
        radius = radius.max(check_distance(center, member, distance)?);
    }
    Ok(radius)
}

fn measure_diameter(
    metric: &dyn Metric,
    cluster: &Cluster,
    index: usize,
) -> Result<f64, VerifyError> {
    let members = cluster.members();
    let actual = diameter(metric, members)?.extent();
    let is_farthest = |[a, b]: [usize; 2]| {
        members.contains(&a) && members.contains(&b) && agree(metric.distance(a, b), actual)
    };
    // A wrong extent is the more telling fault, so it is left for the caller to report.
    if agree(cluster.extent(), actual) && !cluster.farthest_pair().is_some_and(is_farthest) {
        return Err(VerifyError::BadFarthestPair { cluster: index });
    }
    Ok(actual)
}
