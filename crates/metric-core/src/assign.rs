//! Places new points, and outliers, in the clusters of a solution.

use rayon::prelude::*;

use crate::centers::to_center;
use crate::points::rounding::Rounded;
use crate::rounding::default_error;
use crate::{Cluster, Error, Metric, Minimize, Objective, Points, Solution};

/// Where a new point fits best.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Assignment {
    /// The index of the cluster.
    pub cluster: usize,
    /// By how much its diameter, or its radius about the same centre, grows; 0 if the point fits.
    pub growth: f64,
}

/// The cluster whose cost a new point raises least, given its `distances` to all clustered points.
/// Among clusters that it fits, it gets the one whose centre or farthest member is nearest. Where the
/// largest radius is minimised, it gets the nearest centre. A cap is widened for rounding as it was
/// by the solver. Bare distances do not show the rounding of a fractional new point beside whole-number
/// data, so such a point at the very cap may be refused here, where [`assign_point`] takes it.
///
/// # Errors
/// If there is not one distance for each point, or one is negative or NaN. A distance may be
/// infinite. [`Error::Uncovered`] if no cluster can take the point, for that or for the cap, and
/// [`Error::CenterNotMeasured`] if a centre is not one of the points.
///
/// ```
/// use metric_core::{Objective, PointMetric, Points, Solution, assign, diameter};
///
/// let points = Points::new(vec![0.0, 2.0, 10.0], 1, PointMetric::Euclidean)?;
/// let clusters = vec![diameter(&points, &[0, 1])?, diameter(&points, &[2])?];
/// let solution = Solution::from_clusters(Objective::Diameters, clusters)?;
/// let found = assign(&solution, &points.distances_from(&[3.0])?)?;
/// assert_eq!((found.cluster, found.growth), (0, 1.0));
/// # Ok::<(), metric_core::Error>(())
/// ```
pub fn assign(solution: &Solution, distances: &[f64]) -> Result<Assignment, Error> {
    let new = solution.labels().len();
    if distances.len() != new {
        return Err(Error::RaggedRow { row: new, found: distances.len(), expected: new });
    }
    if let Some(point) = distances.iter().position(|&distance| distance.is_nan() || distance < 0.0)
    {
        return Err(Error::BadDistance { a: point, b: new, value: distances[point] });
    }
    let limit = widened_cap(solution, default_error);
    cheapest(solution, limit, |index, cluster| match cluster.center() {
        Some(point) => distances.get(point).copied().ok_or(Error::UnknownPoint { point, len: new }),
        None if cluster.farthest_pair().is_some() => {
            Ok(cluster.members().iter().map(|&member| distances[member]).fold(0.0, f64::max))
        }
        None => Err(Error::CenterNotMeasured { cluster: index }),
    })
}

/// As [`assign`], for a new point with `coordinates` among the `points` that were clustered. It
/// also serves sites with coordinates and free centres, and for radii it takes O(k) time.
///
/// # Errors
/// If the coordinates are not those of one valid point, the solution is not of these points, or
/// no cluster can take the point within the cap.
pub fn assign_point(
    solution: &Solution,
    points: &Points<'_>,
    coordinates: &[f64],
) -> Result<Assignment, Error> {
    let (len, expected) = (solution.labels().len(), points.dimension());
    if len != points.count() {
        return Err(Error::RaggedRow { row: len, found: points.count(), expected: len });
    }
    let place = |coordinates: &[f64]| match coordinates.len() {
        found if found != expected => Err(Error::RaggedRow { row: 0, found, expected }),
        _ => Points::new(coordinates.to_vec(), expected, points.metric()),
    };
    let mut new = place(coordinates)?;
    new.scaling_error = points.scaling_error;
    let from = |vector: &[f64]| points.kernel().between(&new.vector(0), vector);
    // A solution that was put together by hand does not say whether its points are whole numbers.
    let rounded =
        if solution.rounding.at_cap.is_some() { Rounded::Fractions } else { Rounded::All };
    let limit = widened_cap(solution, |cap| new.distance_error(cap, rounded));
    cheapest(solution, limit, |index, cluster| {
        match (cluster.center(), cluster.center_coordinates()) {
            (Some(point), _) if point >= len => Err(Error::UnknownPoint { point, len }),
            (Some(point), _) => Ok(from(&points.vector(point))),
            (_, Some(center)) => Ok(from(&place(center)?.vector(0))),
            _ if cluster.farthest_pair().is_some() => {
                Ok(cluster.members().iter().map(|&p| from(&points.vector(p))).fold(0.0, f64::max))
            }
            _ => Err(Error::CenterNotMeasured { cluster: index }),
        }
    })
}

/// The largest distance that the cap holds, if a new point's distances carry `new_error`.
fn widened_cap(solution: &Solution, new_error: impl Fn(f64) -> f64) -> f64 {
    let Some(cap) = solution.model().max_extent else { return f64::MAX };
    (cap + new_error(cap).max(solution.rounding.at_cap.unwrap_or(0.0))).min(f64::MAX)
}

/// The cluster whose cost rises least. `reach` is the distance from the new point to a cluster's centre or farthest member, which may
/// be at most `limit`.
fn cheapest(
    solution: &Solution,
    limit: f64,
    reach: impl Fn(usize, &Cluster) -> Result<f64, Error>,
) -> Result<Assignment, Error> {
    let model = solution.model().cluster_cost(0.0);
    let is_k_center =
        model.minimize == Minimize::Largest && solution.objective() == Objective::Radii;
    let mut best = None;
    for (index, cluster) in solution.clusters().iter().enumerate() {
        let reach = reach(index, cluster)?;
        let growth = (reach - cluster.extent()).max(0.0);
        let rise = (model.cost_of(reach) - model.cost_of(cluster.extent())).max(0.0);
        let rank = [rise, if is_k_center { 0.0 } else { growth }, reach];
        if reach <= limit && best.is_none_or(|(known, _)| rank < known) {
            best = Some((rank, Assignment { cluster: index, growth }));
        }
    }
    best.map(|(_, found)| found).ok_or(Error::Uncovered { point: solution.labels().len() })
}

/// The [labels](Solution::labels), but each outlier has the cluster with the nearest centre, or the one
/// whose diameter it widens least, whatever the cap. It stays an outlier only if none is in reach.
///
/// # Errors
/// If the solution is not of `input`.
///
/// ```
/// use metric_core::{Cluster, Model, Objective, PointMetric, Points, Solution, nearest_labels};
///
/// let points = Points::new(vec![0.0, 10.0, 7.0], 1, PointMetric::Euclidean)?;
/// let balls = [0, 1].map(|point| Cluster::with_center(vec![point], point, 0.0)).into();
/// let solution = Solution::from_parts(Objective::Radii, Model::new().outliers(1), balls, vec![2])?;
/// assert_eq!(nearest_labels(&points, &solution)?, [0, 1, 1]);
/// # Ok::<(), metric_core::Error>(())
/// ```
pub fn nearest_labels(input: &dyn Metric, solution: &Solution) -> Result<Vec<usize>, Error> {
    let (mut labels, outliers) = (solution.labels().to_vec(), solution.outliers());
    if labels.len() != input.len() {
        return Err(Error::RaggedRow { row: 0, found: input.len(), expected: labels.len() });
    }
    if solution.objective() == Objective::Diameters {
        let found = outliers.par_iter().map(|&point| least_widened(input, solution, point));
        let found: Vec<usize> = found.collect();
        outliers.iter().zip(found).for_each(|(&point, label)| labels[point] = label);
    } else if !outliers.is_empty() {
        let mut least = vec![f64::INFINITY; outliers.len()];
        for (label, cluster) in solution.clusters().iter().enumerate() {
            let distances = to_center(input, solution.model(), cluster, outliers);
            let distances = distances.ok_or(Error::CenterNotMeasured { cluster: label })?;
            for ((&point, known), distance) in outliers.iter().zip(&mut least).zip(distances) {
                if distance < *known {
                    (*known, labels[point]) = (distance, label);
                }
            }
        }
    }
    Ok(labels)
}

/// The label of the cluster whose diameter `point` widens least.
fn least_widened(input: &dyn Metric, solution: &Solution, point: usize) -> usize {
    // Without coordinates, each call could search a graph.
    let mut row = vec![0.0; if input.as_points().is_some() { 0 } else { input.len() }];
    if !row.is_empty() {
        input.row(point, &mut row);
    }
    let distance =
        |&other: &usize| row.get(other).copied().unwrap_or_else(|| input.distance(point, other));
    let rank = |cluster: &Cluster, some: &[usize]| {
        let reach = some.iter().map(distance).fold(0.0, f64::max);
        [(reach - cluster.extent()).max(0.0), reach]
    };
    // One member rules out most clusters, if the nearest are tried first.
    let clusters = solution.clusters().iter().enumerate();
    let mut order = Vec::from_iter(
        clusters.map(|(label, cluster)| (rank(cluster, &cluster.members()[..1]), label, cluster)),
    );
    order.sort_by(|a, b| a.0[1].total_cmp(&b.0[1]));
    let mut best = ([f64::MAX; 2], Solution::OUTLIER);
    for (least, label, cluster) in order {
        if (least, label) < best {
            let candidate = (rank(cluster, cluster.members()), label);
            if candidate < best {
                best = candidate;
            }
        }
    }
    best.1
}
