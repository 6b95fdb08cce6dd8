//! A clustering, with its cost and what is proven about it.

use std::fmt;
use std::sync::Arc;

use crate::error::check_point;
use crate::{Cluster, Error, Minimize, Model, Weights};

/// What is added up over the clusters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Objective {
    /// The largest distance from a cluster's centre to a member. Without sites or free centres,
    /// the centre is a member too.
    Radii,
    /// The largest distance between two members of a cluster.
    Diameters,
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Radii => "radii",
            Self::Diameters => "diameters",
        })
    }
}

/// What is proven about a solution's cost.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Status {
    /// No clustering is cheaper, to a relative 1e-9.
    Optimal,
    /// The method's guarantee holds.
    Approximate,
    /// The budget ran out first. The lower bound still holds.
    Stopped,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::Approximate => "approximate",
            Self::Stopped => "stopped",
        })
    }
}

/// A partition of the points into clusters and outliers, with its cost and what is proven about it.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "StoredSolution"))]
pub struct Solution {
    objective: Objective,
    status: Status,
    lower_bound: f64,
    /// Shared, since a cost curve can repeat one clustering of millions of points.
    clusters: Arc<[Cluster]>,
    #[cfg_attr(feature = "serde", serde(skip_serializing))]
    labels: Arc<Vec<usize>>,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Model::is_plain"))]
    model: Model,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Vec::is_empty"))]
    outliers: Vec<usize>,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    outlier_weight: Option<f64>,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Rounding::has_no_cap"))]
    pub(crate) rounding: Rounding,
    #[cfg_attr(feature = "serde", serde(skip_serializing))]
    pub(crate) crowding: Crowding,
}

/// How many new centres are within the cap of another centre, if the solver has counted them.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Crowding(pub Option<usize>);

/// The count follows from the centres, so it does not tell two clusterings apart.
impl PartialEq for Crowding {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// The [rounding error](crate::Metric::rounding_error) of the input that a solution was found on.
#[derive(Debug, Clone, Copy, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Rounding {
    /// The error at the cap, or `None` if there is no cap or the input is not known.
    pub at_cap: Option<f64>,
    /// The error at the largest radius or diameter, or 0 if the input is not known.
    pub at_largest_extent: f64,
}

#[cfg(feature = "serde")]
impl Rounding {
    fn has_no_cap(&self) -> bool {
        self.at_cap.is_none()
    }
}

/// Rounding describes the input, so it does not tell two clusterings apart.
impl PartialEq for Rounding {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Solution {
    /// The [label](Self::labels) of a point that is in no cluster.
    pub const OUTLIER: usize = usize::MAX;

    /// A solution from elsewhere, such as a file, over the points `0..n`, where n is the number
    /// of members. It has [`Status::Stopped`] and a lower bound of 0, and keeps the order of
    /// the clusters.
    ///
    /// # Errors
    /// If the clusters are not a partition of those points into non-empty sets.
    pub fn from_clusters(objective: Objective, clusters: Vec<Cluster>) -> Result<Self, Error> {
        Self::from_parts(objective, Model::new(), clusters, Vec::new())
    }

    /// As [`from_clusters`](Self::from_clusters), under any model and with outliers.
    ///
    /// # Errors
    /// If the model is not valid, or clusters and outliers are not a partition of the points.
    pub fn from_parts(
        objective: Objective,
        model: Model,
        clusters: Vec<Cluster>,
        mut outliers: Vec<usize>,
    ) -> Result<Self, Error> {
        const UNSEEN: usize = Solution::OUTLIER - 1;
        model.validate()?;
        outliers.sort_unstable();
        let len = clusters.iter().map(|c| c.members.len()).sum::<usize>() + outliers.len();
        let mut labels = vec![UNSEEN; len];
        let groups = clusters.iter().map(Cluster::members).enumerate();
        for (label, members) in groups.chain([(Self::OUTLIER, &outliers[..])]) {
            if members.is_empty() && label != Self::OUTLIER {
                return Err(Error::EmptyCluster { cluster: label });
            }
            for &point in members {
                check_point(point, len)?;
                if std::mem::replace(&mut labels[point], label) != UNSEEN {
                    return Err(Error::Repeated { point });
                }
            }
        }
        if len == 0 {
            return Err(Error::NoPoints);
        }
        let (clusters, labels) = (clusters.into(), Arc::new(labels));
        let (status, lower_bound) = (Status::Stopped, 0.0);
        Ok(Self {
            objective,
            status,
            lower_bound,
            clusters,
            labels,
            model,
            outliers,
            outlier_weight: None,
            rounding: Rounding::default(),
            crowding: Crowding::default(),
        })
    }

    /// The same solution with the weight of each cluster and of the outliers, as a solver gives them.
    ///
    /// # Errors
    /// If there is not one weight for each point.
    pub fn weighed(mut self, weights: &Weights) -> Result<Self, Error> {
        if weights.len() != self.labels.len() {
            return Err(Error::WeightCount { found: weights.len(), expected: self.labels.len() });
        }
        for cluster in Arc::make_mut(&mut self.clusters) {
            cluster.weight = Some(weights.of(&cluster.members));
        }
        Ok(Self { outlier_weight: Some(weights.of(&self.outliers)), ..self })
    }

    /// The same clustering with the status and the bound that were stored with it, unchecked.
    #[must_use]
    pub fn claiming(self, status: Status, lower_bound: f64) -> Self {
        Self { status, lower_bound, ..self }
    }

    /// What the cost adds up.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// What is proven about the cost.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The model under which it was found.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The sum of the clusters' costs, which for the plain objective are their extents; or what else
    /// the model minimises. An existing centre adds nothing to a count.
    pub fn cost(&self) -> f64 {
        if self.model.minimize == Minimize::Outliers {
            return self.outlier_weight.unwrap_or(self.outliers.len() as f64);
        }
        if self.model.minimize == Minimize::Largest {
            return self.largest_extent();
        }
        let new = self.clusters.iter().filter(|cluster| cluster.existing().is_none());
        new.map(|cluster| self.model.cost_of(cluster.extent())).sum::<f64>() + 0.0
    }

    pub(crate) fn largest_extent(&self) -> f64 {
        self.clusters.iter().map(Cluster::extent).fold(0.0, f64::max)
    }

    /// No clustering costs less than this, to a relative 1e-9.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// The share of the cost that is not proven necessary: 0 when optimal, and at most 1.
    pub fn gap(&self) -> f64 {
        let cost = self.cost();
        if cost > 0.0 { (cost - self.lower_bound) / cost } else { 0.0 }
    }

    /// The clusters, none empty. Solvers order them by falling size, and may use fewer than k:
    /// none at all, if every point may be an outlier.
    pub fn clusters(&self) -> &[Cluster] {
        &self.clusters
    }

    /// The points in no cluster, in rising order.
    pub fn outliers(&self) -> &[usize] {
        &self.outliers
    }

    /// The weight of the outliers, if the points have weights.
    pub fn outlier_weight(&self) -> Option<f64> {
        self.outlier_weight
    }

    /// For each point, the index of its cluster, or [`OUTLIER`](Self::OUTLIER).
    pub fn labels(&self) -> &[usize] {
        &self.labels
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct StoredSolution {
    objective: Objective,
    status: Status,
    lower_bound: f64,
    clusters: Vec<Cluster>,
    #[serde(default)]
    model: Model,
    #[serde(default)]
    outliers: Vec<usize>,
    #[serde(default)]
    outlier_weight: Option<f64>,
    #[serde(default)]
    rounding: Rounding,
}

#[cfg(feature = "serde")]
impl TryFrom<StoredSolution> for Solution {
    type Error = Error;

    fn try_from(mut stored: StoredSolution) -> Result<Self, Error> {
        stored.clusters.iter_mut().for_each(|cluster| cluster.members.sort_unstable());
        let solution =
            Self::from_parts(stored.objective, stored.model, stored.clusters, stored.outliers)?;
        Ok(Self { outlier_weight: stored.outlier_weight, rounding: stored.rounding, ..solution }
            .claiming(stored.status, stored.lower_bound))
    }
}
