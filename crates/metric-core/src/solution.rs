use std::cmp::Reverse;
use std::fmt;
use std::sync::Arc;

use crate::Error;
use crate::metric::check_point;

/// What is added up over the clusters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Objective {
    /// The largest distance from a cluster's centre, which is a member, to another member.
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

/// A set of points with its centre and radius, or its farthest pair and diameter.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Cluster {
    members: Vec<usize>,
    extent: f64,
    center: Option<usize>,
    farthest_pair: Option<[usize; 2]>,
}

impl Cluster {
    /// A cluster for [`Objective::Radii`], as claimed: [`verify`](crate::verify) checks it.
    pub fn with_center(members: Vec<usize>, center: usize, radius: f64) -> Self {
        Self::sorted(members, radius, Some(center), None)
    }

    /// A cluster for [`Objective::Diameters`], as claimed: [`verify`](crate::verify) checks it.
    pub fn with_farthest_pair(members: Vec<usize>, [a, b]: [usize; 2], diameter: f64) -> Self {
        Self::sorted(members, diameter, None, Some([a.min(b), a.max(b)]))
    }

    fn sorted(
        mut members: Vec<usize>,
        extent: f64,
        center: Option<usize>,
        farthest_pair: Option<[usize; 2]>,
    ) -> Self {
        members.sort_unstable();
        Self { members, extent, center, farthest_pair }
    }

    /// The points of the cluster, in rising order.
    pub fn members(&self) -> &[usize] {
        &self.members
    }

    /// The radius or the diameter.
    pub fn extent(&self) -> f64 {
        self.extent
    }

    /// The centre, if the extent is a radius.
    pub fn center(&self) -> Option<usize> {
        self.center
    }

    /// Two members that are farthest apart, if the extent is a diameter. A single point is
    /// paired with itself.
    pub fn farthest_pair(&self) -> Option<[usize; 2]> {
        self.farthest_pair
    }

    /// The same cluster among more points, in which its point `p` is `ids[p]`.
    pub(crate) fn renamed(&self, ids: &[usize]) -> Self {
        let members = self.members.iter().map(|&p| ids[p]).collect();
        let pair = self.farthest_pair.map(|pair| pair.map(|p| ids[p]));
        Self::sorted(members, self.extent, self.center.map(|p| ids[p]), pair)
    }
}

/// A partition of the points into clusters, with its cost and what is proven about it.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(try_from = "Stored"))]
pub struct Solution {
    objective: Objective,
    status: Status,
    lower_bound: f64,
    /// Shared, since a cost curve can repeat one clustering of millions of points.
    clusters: Arc<[Cluster]>,
    #[cfg_attr(feature = "serde", serde(skip_serializing))]
    labels: Arc<Vec<usize>>,
}

impl Solution {
    /// A solution from elsewhere, such as a file, over the points `0..n`, where n is the number
    /// of members. It has [`Status::Stopped`] and a lower bound of 0, and keeps the order of
    /// the clusters.
    ///
    /// # Errors
    /// If the clusters are not a partition of those points into non-empty sets.
    pub fn from_clusters(objective: Objective, clusters: Vec<Cluster>) -> Result<Self, Error> {
        let len = clusters.iter().map(|cluster| cluster.members.len()).sum();
        let mut labels = vec![usize::MAX; len];
        for (label, cluster) in clusters.iter().enumerate() {
            if cluster.members.is_empty() {
                return Err(Error::EmptyCluster { cluster: label });
            }
            for &point in &cluster.members {
                check_point(point, len)?;
                if std::mem::replace(&mut labels[point], label) != usize::MAX {
                    return Err(Error::Repeated { point });
                }
            }
        }
        if len == 0 {
            return Err(Error::NoPoints);
        }
        let (clusters, labels) = (clusters.into(), Arc::new(labels));
        Ok(Self { objective, status: Status::Stopped, lower_bound: 0.0, clusters, labels })
    }

    /// The same clustering with the status and the bound that were stored with it, unchecked.
    #[must_use]
    pub fn claiming(self, status: Status, lower_bound: f64) -> Self {
        Self { status, lower_bound, ..self }
    }

    /// The clusters in the order of a solver's results, with nothing proven.
    pub(crate) fn ordered(objective: Objective, mut clusters: Vec<Cluster>) -> Result<Self, Error> {
        clusters.sort_by_key(|c| (Reverse(c.members.len()), c.members.first().copied()));
        Self::from_clusters(objective, clusters)
    }

    /// The status follows from the numbers, so that no solver can claim more than its bound shows.
    pub(crate) fn judged(self, lower_bound: f64, ratio: f64) -> Self {
        let cost = self.cost();
        let nearly = cost * (1.0 - 1e-9);
        debug_assert!(lower_bound <= cost * (1.0 + 1e-9), "bound {lower_bound} above cost {cost}");
        let (status, lower_bound) = match lower_bound {
            // Only a broken promise of the metric can lead here, and then no bound is to be trusted.
            bound if bound > cost * (1.0 + 1e-9) => (Status::Stopped, 0.0),
            bound if bound >= nearly => (Status::Optimal, cost),
            bound if bound * ratio >= nearly || ratio.is_infinite() => (Status::Approximate, bound),
            bound => (Status::Stopped, bound),
        };
        self.claiming(status, lower_bound)
    }

    /// What the cost adds up.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// What is proven about the cost.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The sum of the clusters' extents.
    pub fn cost(&self) -> f64 {
        self.clusters.iter().map(Cluster::extent).sum::<f64>() + 0.0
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

    /// The clusters, none empty. Solvers order them by falling size, and may use fewer than k.
    pub fn clusters(&self) -> &[Cluster] {
        &self.clusters
    }

    /// For each point, the index of its cluster.
    pub fn labels(&self) -> &[usize] {
        &self.labels
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Stored {
    objective: Objective,
    status: Status,
    lower_bound: f64,
    clusters: Vec<Cluster>,
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for Solution {
    type Error = Error;

    fn try_from(mut stored: Stored) -> Result<Self, Error> {
        stored.clusters.iter_mut().for_each(|cluster| cluster.members.sort_unstable());
        let solution = Self::from_clusters(stored.objective, stored.clusters)?;
        Ok(solution.claiming(stored.status, stored.lower_bound))
    }
}
