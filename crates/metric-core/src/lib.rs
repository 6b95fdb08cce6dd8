#![doc = include_str!("../README.md")]

mod assign;
mod balls;
mod budget;
mod checked;
mod clock;
mod cluster;
mod error;
mod extent;
mod knapsack;
mod lanes;
mod limits;
mod matrix;
mod metric;
mod model;
mod options;
mod pair;
mod points;
mod rows;
mod site_view;
mod sites;
mod solution;
mod step;
#[doc(hidden)]
pub mod support;
mod triangle;
mod verify;
mod widest;

pub use assign::{Assignment, assign, assign_point};
pub use balls::{Ball, cover_to_partition, maximal_balls};
pub use budget::{Budget, CancelToken, Progress};
pub use cluster::Cluster;
pub use error::Error;
pub use extent::{diameter, radius};
pub use knapsack::{Allocation, allocate_clusters};
pub use limits::{ANY_K, MAX_COORDINATE, MAX_DISTANCE, MAX_POWER};
pub use matrix::Matrix;
pub use metric::{FnMetric, Metric};
pub use model::Model;
pub use options::Options;
pub use points::coordinates::Points;
pub use points::kernel::PointMetric;
pub use sites::{SiteDistances, Sites, WithSites};
pub use solution::{Objective, Solution, Status};
pub use triangle::{TriangleViolation, find_triangle_violation};
pub use verify::{Rules, VerifyError, verify};
