//! The libraries' errors as exceptions. A point is always written `row N`, which the package turns
//! into its name where it has one.

use std::fmt::Display;

use cluster_facade::graph_msr::Error as GraphError;
use cluster_facade::metric_core::{Error as CoreError, MAX_COORDINATE, MAX_DISTANCE};
use cluster_facade::{Error, VerifyError};
use pyo3::create_exception;
use pyo3::exceptions::{PyTimeoutError, PyValueError};
use pyo3::prelude::*;

create_exception!(minsum, InputError, PyValueError, "The data or the options are not valid.");
create_exception!(minsum, NoClusteringError, InputError, "It is proven that no clustering exists.");

/// A `ValueError` in which no row is one of the input's.
pub fn plainly(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// A fault in the rows of sites or of new points.
pub fn of_other_rows(subject: &str, error: CoreError) -> PyErr {
    plainly(format_args!("{subject}: {}", of_values(&error)))
}

pub fn explain(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    if let Some(cause) = why_none_exists(&error) {
        return NoClusteringError::new_err(format!("no clustering exists: {cause}"));
    }
    InputError::new_err(match error {
        Error::Input(CoreError::NoneFound { found, k }) => {
            let other_way = found.map(|found| format!(", or allow {found} clusters"));
            return PyTimeoutError::new_err(format!(
                "time ran out before a clustering with k = {k} was found or ruled out; raise time_limit{}",
                other_way.unwrap_or_default()
            ));
        }
        Error::Input(error) => of_values(&error),
        Error::NotApplicable { method, needs, instead } => {
            format!("method='{method}' needs {needs}; use method='{instead}'")
        }
        Error::NotMetric { method, violation } => format!(
            "row {} and row {} are {} apart, but only {} through row {}; method='{method}' needs the triangle inequality, so use method='search'",
            violation.a, violation.b, violation.direct, violation.detour, violation.via
        ),
        Error::Graph(GraphError::Weighted) => {
            "no_singletons, singletons and centers count hops, but this graph has weights; give weight=None to ignore them".to_owned()
        }
        Error::Graph(GraphError::BadLength { a, b, length }) => format!(
            "the edge between row {a} and row {b} has the length {length:?}; it must be a number from 0 to 1e190"
        ),
        other => other.to_string(),
    })
}

fn why_none_exists(error: &Error) -> Option<String> {
    Some(match *error {
        Error::Input(CoreError::TooManyComponents { components, k }) => format!(
            "the graph has {components} components and no cluster can span two, so k = {k} is too small"
        ),
        Error::Input(CoreError::Unreachable { point, count, .. }) => format!(
            "no site reaches row {point} ({count} in all); add sites, raise any cap, or give outliers={count}"
        ),
        Error::Input(CoreError::TooFewClusters { needed, k }) => format!(
            "at least {needed} clusters are needed, but k = {k}; raise k or any cap, or allow more outliers"
        ),
        Error::Graph(GraphError::Isolated { vertex, count }) => format!(
            "row {vertex} has no neighbour to share a cluster with ({count} in all); remove it, or list it in singletons"
        ),
        _ => return None,
    })
}

fn of_values(error: &CoreError) -> String {
    let distance = format!("it must be a number from 0 to {MAX_DISTANCE:e}");
    match *error {
        CoreError::BadCoordinate { point, axis, value } => format!(
            "row {point}, column {axis} is {value:?}; it must be a number within ±{MAX_COORDINATE:e}"
        ),
        CoreError::BadDistance { a, b, value } => {
            format!("the distance between row {a} and row {b} is {value:?}; {distance}")
        }
        CoreError::BadSiteDistance { point, site, value } => {
            format!("row {point}, column {site} is {value:?}; {distance}, or infinite")
        }
        CoreError::BadLatitude { .. }
        | CoreError::BadLongitude { .. }
        | CoreError::NonZeroDiagonal { .. }
        | CoreError::Asymmetric { .. }
        | CoreError::ZeroVector { .. } => error.to_string().replace("point ", "row "),
        _ => error.to_string(),
    }
}

pub fn of_verifying(error: VerifyError) -> PyErr {
    match error {
        VerifyError::Input(error) => explain(error),
        other => InputError::new_err(other.to_string().replace("point ", "row ")),
    }
}
