#![doc = include_str!("../README.md")]

mod directions;
mod hull;
mod plane;
mod rectangle;
mod restricted;
mod separator;
mod widths;

pub use directions::{directions, directions_curve};
pub use hull::{Hull, merge_meeting_hulls};
pub use metric_core::{self, Budget, CancelToken, Cluster, Options, Solution, Status};
pub use plane::{Plane, PlanePoint};
pub use rectangle::BalancedRectangle;
pub use restricted::RestrictedPolygon;
pub use separator::{
    separator_diameters, separator_diameters_curve, separator_radii, separator_radii_curve,
};
pub use {geo, nalgebra};

/// The epsilon of the approximation schemes, if the options name none.
const DEFAULT_EPSILON: f64 = 0.05;

/// Why there is no result. Running out of time is a [`Status`], not an error.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)] // Each message explains its fields.
pub enum Error {
    /// The points, k or the options are not valid.
    #[error(transparent)]
    Input(#[from] metric_core::Error),
    #[error("the points are not in the Euclidean plane")]
    NotPlane,
    #[error(
        "coordinate {axis} of point {point} is {value:e}; it must be 0 or have a magnitude from 1e-100 to 1e100"
    )]
    OutOfRange { point: usize, axis: usize, value: f64 },
    #[error("epsilon must be at least {least:e}; the search method is exact")]
    SmallEpsilon { least: f64 },
    #[error(
        "the separator method takes at most {limit} distinct points; the {instead} method scales"
    )]
    TooLarge { limit: usize, instead: &'static str },
}
