#![doc = include_str!("../README.md")]

mod error;
mod method;
mod problem;

pub use error::Error;
pub use fixedk_msd;
pub use method::Method;
pub use metric_core::{
    self, Budget, CancelToken, Cluster, FnMetric, Matrix, Metric, Objective, Options, PointMetric,
    Points, Progress, Rules, Solution, Status, VerifyError, verify,
};
pub use problem::Problem;
