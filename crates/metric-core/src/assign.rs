use crate::{Error, Solution};

/// Where a new point fits best.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Assignment {
    /// The index of the cluster.
    pub cluster: usize,
    /// By how much its diameter, or its radius about the same centre, grows; 0 if the point fits.
    pub growth: f64,
}

/// The cluster that a new point enlarges least, given its `distances` to all clustered points.
/// Among clusters that it fits, it gets the one whose centre or farthest member is nearest.
///
/// # Errors
/// If there is not one distance for each point, or one is negative or NaN. A distance may be
/// infinite, unless that leaves no cluster within reach.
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
    let mut best = (f64::INFINITY, f64::INFINITY, None);
    for (index, cluster) in solution.clusters().iter().enumerate() {
        let reach = match cluster.center() {
            Some(point) => *distances.get(point).ok_or(Error::UnknownPoint { point, len: new })?,
            None => cluster.members().iter().map(|&member| distances[member]).fold(0.0, f64::max),
        };
        let growth = (reach - cluster.extent()).max(0.0);
        if (growth, reach) < (best.0, best.1) {
            best = (growth, reach, Some(index));
        }
    }
    Ok(Assignment { cluster: best.2.ok_or(Error::Uncovered { point: new })?, growth: best.0 })
}
