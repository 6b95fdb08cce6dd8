//! The errors of invalid input, and the checks of single values that raise them.

use crate::limits::{MAX_COORDINATE, MAX_DISTANCE, MAX_POWER};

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
    #[error("point {point} is the zero vector, which has no direction for the cosine distance")]
    ZeroVector { point: usize },
    #[error("the power is {value}; it must be a number from 1 to {MAX_POWER}")]
    BadPower { value: f64 },
    #[error("the cluster cost is {value}; it must be a number from 0 to {MAX_DISTANCE:e}")]
    BadClusterCost { value: f64 },
    #[error("the cap on a cluster's extent is {value}; it must be a finite number, 0 or more")]
    BadCap { value: f64 },
    #[error("asking for the fewest clusters needs a cap on their extent")]
    FewestWithoutCap,
    #[error("the fewest clusters are only counted, so they take no power and no cluster cost")]
    FewestWithCosts,
    #[error("sites and free centres are for radii; a diameter has no centre")]
    CentersOfDiameters,
    #[error("free centres need points with Euclidean distances")]
    FreeCentersNotEuclidean,
    #[error("centres are either free or at sites, not both")]
    FreeCentersWithSites,
    #[error("there are no sites")]
    NoSites,
    #[error("sites with coordinates need points of the same dimension and metric")]
    SitesDoNotMatch,
    #[error(
        "the distance from point {point} to site {site} is {value:?}; it must be a number from 0 to {MAX_DISTANCE:e}, or infinite"
    )]
    BadSiteDistance { point: usize, site: usize, value: f64 },
    #[error("the distance from point {point} to site {site} is given as {first} and as {second}")]
    TwoSiteDistances { point: usize, site: usize, first: f64, second: f64 },
    #[error("there is no site {site}; there are {count} sites")]
    UnknownSite { site: usize, count: usize },
    #[error("only the search method handles sites, weights and infinite distances")]
    NeedsSearch,
    #[error(
        "distances to the power {power} leave the range of floating-point numbers; rescale them or lower the power"
    )]
    CostOutOfRange { power: f64 },
    #[error(
        "no clustering exists: no site reaches point {point} (points like it: {count}, outliers allowed: {outliers})"
    )]
    Unreachable { point: usize, count: usize, outliers: usize },
    #[error("no clustering exists with k = {k}: at least {needed} clusters are needed")]
    TooFewClusters { needed: usize, k: usize },
    /// `found` is the number of clusters with which it did find one, if it got so far.
    #[error("time ran out before a clustering with k = {k} was found or ruled out")]
    NoneFound { found: Option<usize>, k: usize },
    #[error(
        "a clustering with k = {k} was neither found nor ruled out, since the cap is within rounding of a radius or the search ran out of room; there is one with {found} clusters"
    )]
    Undecided { found: usize, k: usize },
    #[error("cluster {cluster} has a centre that these distances do not reach")]
    CenterNotMeasured { cluster: usize },
    #[error(
        "coordinate {axis} of point {point} is {value}, but the Jaccard and Hamming distances take only 0 and 1"
    )]
    NotBinary { point: usize, axis: usize, value: f64 },
    #[error(
        "the weight of point {point} is {value:?}; it must be a number from 0 to {MAX_DISTANCE:e}"
    )]
    BadWeight { point: usize, value: f64 },
    #[error(
        "the weight of point {point} is {value:e}, too little beside a total of {total:e}; it must be 0 or at least 1e-15 of that"
    )]
    TinyWeight { point: usize, value: f64, total: f64 },
    #[error("there are {found} weights for {expected} points")]
    WeightCount { found: usize, expected: usize },
    #[error("the weight allowed for outliers is {value}; it must be a finite number, 0 or more")]
    BadOutlierWeight { value: f64 },
    #[error(
        "minimising the outliers needs a cap, and takes no power, cluster cost, limit on outliers or `fewest`"
    )]
    LeastOutliersMisused,
    #[error("existing centres are for radii, and not for a sum")]
    ExistingWithoutCover,
    #[error("minimising the largest extent takes no power, cluster cost or `fewest`")]
    LargestMisused,
    #[error(
        "centres are kept apart only for the fewest clusters by radii, without sites, free centres or outliers"
    )]
    ApartMisused,
    #[error(
        "scores choose among the points or the sites as centres, so they are not for diameters, sums or free centres"
    )]
    ScoresMisused,
    #[error("there are {found} scores for {expected} possible centres")]
    ScoreCount { found: usize, expected: usize },
    #[error("the score of possible centre {center} is {value}; it must be a finite number")]
    BadScore { center: usize, value: f64 },
}

pub(crate) fn check_distance(a: usize, b: usize, value: f64) -> Result<f64, Error> {
    if (0.0..=MAX_DISTANCE).contains(&value) {
        // Adding zero turns -0 into 0, which sorts as users expect.
        Ok(value + 0.0)
    } else {
        Err(Error::BadDistance { a, b, value })
    }
}

pub(crate) fn check_point(point: usize, len: usize) -> Result<(), Error> {
    if point < len { Ok(()) } else { Err(Error::UnknownPoint { point, len }) }
}

pub(crate) fn check_distance_or_infinity(a: usize, b: usize, value: f64) -> Result<f64, Error> {
    if value == f64::INFINITY { Ok(value) } else { check_distance(a, b, value) }
}
