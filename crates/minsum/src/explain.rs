//! The libraries' errors in the user's terms: points by their ids, and ways out as options.

use anyhow::anyhow;
use cluster_facade::metric_core::Error as InputError;
use cluster_facade::{Error, VerifyError};
use cluster_io::Ids;

use crate::args::WrongCall;

pub fn solving(error: Error, ids: &Ids) -> anyhow::Error {
    match error {
        Error::NotApplicable { method, needs, instead } => {
            anyhow!("--method {method} needs {needs}; use --method {instead}")
        }
        Error::NotMetric { method, violation } => {
            let [a, b, via] = [violation.a, violation.b, violation.via].map(|point| ids.get(point));
            anyhow!(
                "{a:?} and {b:?} are {} apart, but only {} through {via:?}; --method {method} needs the triangle inequality, so use --method search",
                violation.direct,
                violation.detour
            )
        }
        Error::Input(InputError::TooManyComponents { components, k }) => anyhow!(
            "the graph has {components} components and no cluster can span two, so -k {k} is too small; give -k {components} or more, or --largest-component"
        ),
        Error::Input(error @ InputError::RangeTooLong { .. }) => {
            WrongCall(error.to_string()).into()
        }
        other => other.into(),
    }
}

pub fn verifying(error: VerifyError, ids: &Ids) -> anyhow::Error {
    match error {
        VerifyError::ForbiddenSingleton { cluster, point } => {
            anyhow!("cluster {cluster} is the singleton {:?}, which is not allowed", ids.get(point))
        }
        VerifyError::WrongExtent { .. } => {
            anyhow!(
                "{error}; the result is wrong, or belongs to another input or to other input options"
            )
        }
        other => other.into(),
    }
}
