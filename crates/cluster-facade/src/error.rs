use metric_core::TriangleViolation;

use crate::Method;

/// Why no clustering was returned. Running out of time is a [`Status`](crate::Status), not an
/// error.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The distances, k or the options are not valid.
    #[error(transparent)]
    Input(#[from] metric_core::Error),
    /// The named method does not solve this problem.
    #[error("the {method} method needs {needs}; the {instead} method applies here")]
    NotApplicable {
        /// The method that was asked for.
        method: Method,
        /// What it needs, in words.
        needs: &'static str,
        /// A method that applies.
        instead: Method,
    },
    /// The named method needs the triangle inequality.
    #[error("{violation}; the {method} method needs it, but the search method does not")]
    NotMetric {
        /// The method that was asked for.
        method: Method,
        /// Points that break it.
        violation: TriangleViolation,
    },
    /// Another fault that fixedk-msd found.
    #[error(transparent)]
    Diameters(fixedk_msd::Error),
}

impl From<fixedk_msd::Error> for Error {
    fn from(error: fixedk_msd::Error) -> Self {
        match error {
            fixedk_msd::Error::Input(error) => Self::Input(error),
            fixedk_msd::Error::NotMetric(violation) => {
                Self::NotMetric { method: Method::Witness, violation }
            }
            other => Self::Diameters(other),
        }
    }
}
