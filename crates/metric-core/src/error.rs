use crate::{MAX_COORDINATE, MAX_DISTANCE};

/// Input that cannot be clustered. Points, rows and axes count from 0.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)] // Each message explains its fields.
pub enum Error {
    #[error("there are no points")]
    NoPoints,
    #[error("there are {count} points; the limit is {limit}")]
    TooManyPoints { count: usize, limit: usize },
    #[error("k is 0; at least one cluster is needed")]
    ZeroClusters,
    #[error("the range of k, {first} to {last}, is empty")]
    EmptyRange { first: usize, last: usize },
    #[error("the range of k has {count} values; the limit is {limit}")]
    RangeTooLong { count: usize, limit: usize },
    #[error("epsilon is {value}; it must be a finite number, 0 or more")]
    BadEpsilon { value: f64 },
    #[error("the points have no coordinates")]
    ZeroDimension,
    #[error("row {row} has {found} values, but {expected} are expected")]
    RaggedRow { row: usize, found: usize, expected: usize },
    #[error(
        "coordinate {axis} of point {point} is {value:e}; it must be a number within ±{MAX_COORDINATE:e}"
    )]
    BadCoordinate { point: usize, axis: usize, value: f64 },
    #[error("haversine needs 2 coordinates, latitude and longitude, but there are {dimension}")]
    NotLatitudeLongitude { dimension: usize },
    #[error("the latitude of point {point} is {value}, outside -90..90")]
    BadLatitude { point: usize, value: f64 },
    #[error("the longitude of point {point} is {value}, outside -360..360")]
    BadLongitude { point: usize, value: f64 },
    #[error("{len} values do not make a square matrix of side {side}")]
    NotSquare { len: usize, side: usize },
    #[error("{len} values are not the n(n-1)/2 distances of any number of points")]
    NotTriangular { len: usize },
    #[error(
        "the distance between points {a} and {b} is {value:?}; it must be a number from 0 to {MAX_DISTANCE:e}"
    )]
    BadDistance { a: usize, b: usize, value: f64 },
    #[error("the distance from point {point} to itself is {value}, not 0")]
    NonZeroDiagonal { point: usize, value: f64 },
    #[error("the distance from point {a} to point {b} is {forward}, but {backward} the other way")]
    Asymmetric { a: usize, b: usize, forward: f64, backward: f64 },
    #[error("there is no point {point}; there are {len} points")]
    UnknownPoint { point: usize, len: usize },
    #[error("point {point} is in no cluster")]
    Uncovered { point: usize },
    #[error("point {point} is in more than one cluster")]
    Repeated { point: usize },
    #[error("cluster {cluster} is empty")]
    EmptyCluster { cluster: usize },
    #[error("no cluster can span two of the {components} components, so k = {k} is too small")]
    TooManyComponents { components: usize, k: usize },
}
