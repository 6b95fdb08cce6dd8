#![doc = include_str!("../README.md")]

mod assign;
mod balls;
mod budget;
#[doc(hidden)]
pub mod engine;
mod error;
mod extent;
mod knapsack;
mod matrix;
mod metric;
mod options;
mod points;
mod solution;
mod triangle;
mod verify;

pub use assign::{Assignment, assign};
pub use balls::{Ball, cover_to_partition, maximal_balls};
pub use budget::{Budget, CancelToken, Progress};
pub use error::Error;
pub use extent::{diameter, radius};
pub use knapsack::{Allocation, allocate_clusters};
pub use matrix::Matrix;
pub use metric::{FnMetric, MAX_DISTANCE, Metric};
pub use options::Options;
pub use points::{MAX_COORDINATE, PointMetric, Points};
pub use solution::{Cluster, Objective, Solution, Status};
pub use triangle::{TriangleViolation, find_triangle_violation};
pub use verify::{Rules, VerifyError, verify};
