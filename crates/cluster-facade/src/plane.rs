//! The methods that need points in the Euclidean plane.

use std::ops::RangeInclusive;

use metric_core::{Metric, Objective, Options, Solution};

use crate::{Error, Method};

#[cfg(feature = "geom")]
pub(crate) fn solve(
    metric: &dyn Metric,
    objective: Objective,
    method: Method,
    ks: RangeInclusive<usize>,
    options: &Options,
) -> Result<Vec<Solution>, Error> {
    let plane = match metric.as_points().map(geom_msd::Plane::from_points) {
        None | Some(Err(geom_msd::Error::NotPlane)) => {
            let needs = "points with two coordinates and Euclidean distances";
            return Err(Error::NotApplicable { method, needs, instead: Method::Search });
        }
        Some(plane) => plane?,
    };
    Ok(match (method, objective) {
        (Method::Directions, _) => geom_msd::directions_curve(&plane, ks, options),
        (_, Objective::Radii) => geom_msd::separator_radii_curve(&plane, ks, options),
        _ => geom_msd::separator_diameters_curve(&plane, ks, options),
    }?)
}

#[cfg(not(feature = "geom"))]
pub(crate) fn solve(
    _: &dyn Metric,
    _: Objective,
    method: Method,
    _: RangeInclusive<usize>,
    _: &Options,
) -> Result<Vec<Solution>, Error> {
    Err(Error::NotApplicable { method, needs: "the geom feature", instead: Method::Search })
}
