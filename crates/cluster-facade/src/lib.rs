#![doc = include_str!("../README.md")]

mod error;
#[cfg(feature = "graph")]
mod graph;
mod method;
mod plane;
mod problem;
mod via;

pub use error::Error;
#[cfg(feature = "geom")]
pub use geom_msd;
#[cfg(feature = "graph")]
pub use graph_msr::{self, GraphMetric};
pub use method::Method;
pub use metric_core::{
    self, ANY_K, Assignment, Budget, CancelToken, Cluster, FnMetric, Matrix, Metric, Minimize,
    Model, Objective, Options, PointMetric, Points, Progress, Rules, SiteDistances, Sites,
    Solution, SparseMatrix, Status, VerifyError, Weights, WithDemand, WithSites, assign,
    assign_point, nearest_labels, verify,
};
pub use problem::Problem;
pub use {fixedk_msd, metric_msr};
