//! The verifier, which recomputes a clustering's cost from the distances alone.

use crate::cap::widen_cap;
use crate::centers::from_center;
use crate::clock::Clock;
use crate::crowding::crowded_clusters;
use crate::error::check_distance;
use crate::preference::{Swap, check_scores, first_swap};
use crate::reach::Known;
use crate::weights::allowed_units;
use crate::{
    Cluster, Error, Metric, Minimize, Model, Objective, PointMetric, Points, Solution, diameter,
};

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
    #[error("cluster {cluster} has no centre where one may stand: among its members, or at a site")]
    BadCenter { cluster: usize },
    #[error("cluster {cluster} has no farthest pair among its members, or a farther one exists")]
    BadFarthestPair { cluster: usize },
    #[error("cluster {cluster} claims an extent of {claimed}, but it measures {actual}")]
    WrongExtent { cluster: usize, claimed: f64, actual: f64 },
    #[error("there are {found} outliers, more than the {allowed} allowed")]
    TooManyOutliers { found: usize, allowed: usize },
    #[error("cluster {cluster} has an extent of {extent}, above the cap of {cap}")]
    AboveCap { cluster: usize, extent: f64, cap: f64 },
    #[error("cluster {cluster} needs an infinite distance to hold point {point}")]
    OutOfReach { cluster: usize, point: usize },
    #[error(transparent)]
    Input(#[from] Error),
    #[error("the outliers weigh {found}, more than the {allowed} allowed")]
    HeavyOutliers { found: f64, allowed: f64 },
    #[error("the weights of the clusters and the outliers are not those of these points")]
    WrongWeights,
    #[error("the centre of cluster {cluster} is within the cap of another centre")]
    NotApart { cluster: usize },
    /// `better` counts the sites, or without sites the points.
    #[error(
        "the centre of cluster {cluster} can be swapped for possible centre {better}, which has a higher score"
    )]
    NotPreferred { cluster: usize, better: usize },
}

/// Checks `solution` against `metric`, `rules` and its own model, and returns its recomputed cost.
///
/// A radius is measured from the stated centre, and may pass the cap only by the metric's
/// [rounding error](Metric::rounding_error). It checks the cost, to a relative 1e-9, and not
/// optimality or the lower bound. If `metric` has [scores](crate::WithDemand::preferring), it also
/// checks that no centre can be swapped for a better one.
///
/// # Errors
/// The first fault found.
pub fn verify(metric: &dyn Metric, solution: &Solution, rules: &Rules) -> Result<f64, VerifyError> {
    let (found, expected) = (solution.labels().len(), metric.len());
    if found != expected {
        return Err(VerifyError::WrongPointCount { found, expected });
    }
    let found = solution.clusters().iter().filter(|cluster| cluster.existing().is_none()).count();
    if found > rules.k {
        return Err(VerifyError::TooManyClusters { found, k: rules.k });
    }
    let model = solution.model();
    check_model(metric, solution.objective(), model)?;
    let left_out = weigh_outliers(metric, solution)?;
    let widened = widen_cap(metric, model);
    let (mut cost, mut largest) = (0.0, 0.0_f64);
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
            Objective::Radii => measure_radius(metric, model, cluster, index),
            Objective::Diameters => measure_diameter(metric, cluster, index),
        };
        let actual = actual.map_err(|error| match error {
            VerifyError::Input(Error::BadDistance { b, value: f64::INFINITY, .. })
                if metric.has_forbidden_pairs() =>
            {
                VerifyError::OutOfReach { cluster: index, point: b }
            }
            other => other,
        })?;
        if !agree(cluster.extent(), actual) {
            let claimed = cluster.extent();
            return Err(VerifyError::WrongExtent { cluster: index, claimed, actual });
        }
        if let Some(cap) = model.max_extent.filter(|_| !widened.allows(actual)) {
            return Err(VerifyError::AboveCap { cluster: index, extent: actual, cap });
        }
        cost += if cluster.existing().is_none() { model.cost_of(actual) } else { 0.0 };
        largest = largest.max(actual);
    }
    let crowded = model
        .apart
        .then(|| crowded_clusters(metric, solution, Known::default(), &Clock::unlimited()));
    if let Some(&cluster) = crowded.flatten().unwrap_or_default().first() {
        return Err(VerifyError::NotApart { cluster });
    }
    if let Some(Swap { cluster, better }) = first_swap(metric, solution) {
        return Err(VerifyError::NotPreferred { cluster, better });
    }
    Ok(match model.minimize {
        Minimize::Sum => cost,
        Minimize::Outliers => left_out,
        Minimize::Largest => largest,
    })
}

/// Checks the stated weights and the model's allowance, and returns the outliers' weight or number.
fn weigh_outliers(metric: &dyn Metric, solution: &Solution) -> Result<f64, VerifyError> {
    let (model, weights, outliers) =
        (solution.model(), metric.demand().weights, solution.outliers());
    let weight = |points| weights.map(|weights| weights.of(points));
    let claims = solution.clusters().iter().map(|cluster| (cluster.weight(), cluster.members()));
    // A solution from elsewhere need not state weights, unless its cost is one.
    let is_right = |(claimed, points): (Option<f64>, _)| match (claimed, weight(points)) {
        (Some(claimed), actual) => actual.is_some_and(|actual| agree(claimed, actual)),
        (None, actual) => actual.is_none() || model.minimize != Minimize::Outliers,
    };
    if !claims.chain([(solution.outlier_weight(), outliers)]).all(is_right) {
        return Err(VerifyError::WrongWeights);
    }
    if model.apart && !outliers.is_empty() {
        return Err(VerifyError::TooManyOutliers { found: outliers.len(), allowed: 0 });
    }
    let units = weights.map_or(outliers.len() as u64, |weights| weights.units_of(outliers));
    let allowed = allowed_units(model, weights);
    match weight(outliers) {
        found if units <= allowed || model.minimize == Minimize::Outliers => {
            Ok(found.unwrap_or(units as f64))
        }
        Some(found) => Err(VerifyError::HeavyOutliers {
            found,
            allowed: model.outlier_weight.max(model.outliers as f64),
        }),
        None => {
            Err(VerifyError::TooManyOutliers { found: outliers.len(), allowed: allowed as usize })
        }
    }
}

/// Checks that a model can be solved on an input.
///
/// # Errors
/// If the model is not valid, or does not suit the input and the objective.
pub fn check_model(metric: &dyn Metric, objective: Objective, model: &Model) -> Result<(), Error> {
    model.validate()?;
    if metric.demand().existing.is_some() && !(objective == Objective::Radii && model.is_covering())
    {
        return Err(Error::ExistingWithoutCover);
    }
    if model.apart && (objective != Objective::Radii || metric.sites().is_some()) {
        return Err(Error::ApartMisused);
    }
    if let Some(scores) = metric.demand().scores {
        if objective != Objective::Radii || !model.is_covering() || model.free_centers {
            return Err(Error::ScoresMisused);
        }
        // Sites may have been added after the scores were.
        check_scores(metric, scores)?;
    }
    let is_euclidean = |points: &Points<'_>| {
        points.metric() == PointMetric::Euclidean && points.obeys_triangle_inequality()
    };
    match (model.free_centers, metric.sites().is_some()) {
        (false, false) => Ok(()),
        _ if objective == Objective::Diameters => Err(Error::CentersOfDiameters),
        (true, true) => Err(Error::FreeCentersWithSites),
        (true, _) if !metric.as_points().is_some_and(is_euclidean) => {
            Err(Error::FreeCentersNotEuclidean)
        }
        _ => Ok(()),
    }
}

fn agree(claimed: f64, actual: f64) -> bool {
    (claimed - actual).abs() <= 1e-9 * actual
}

fn measure_radius(
    metric: &dyn Metric,
    model: &Model,
    cluster: &Cluster,
    index: usize,
) -> Result<f64, VerifyError> {
    let distances = from_center(metric, model, cluster);
    let distances = distances.ok_or(VerifyError::BadCenter { cluster: index })?;
    let mut radius: f64 = 0.0;
    for (&member, distance) in cluster.members().iter().zip(distances) {
        radius = radius.max(check_distance(cluster.center().unwrap_or(member), member, distance)?);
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
