#![doc = include_str!("../README.md")]

#[macro_use]
mod forward;

mod assign;
mod ball_index;
mod balls;
mod budget;
mod cap;
mod centers;
mod checked;
mod clock;
mod cluster;
mod crowding;
mod demand;
mod error;
mod extent;
mod knapsack;
mod lanes;
mod limits;
mod matrix;
mod metric;
mod model;
mod near_pairs;
mod once;
mod options;
mod pair;
mod points;
mod preference;
mod reach;
mod rounding;
mod rows;
mod site_table;
mod site_view;
mod sites;
mod solution;
mod sparse;
mod statement;
mod step;
#[doc(hidden)]
pub mod support;
mod triangle;
mod verify;
mod weights;
mod widest;
mod with_demand;

pub use assign::{Assignment, assign, assign_point, nearest_labels};
pub use balls::{Ball, cover_to_partition, maximal_balls};
pub use budget::{Budget, CancelToken, Progress};
pub use cluster::Cluster;
pub use error::Error;
pub use extent::{diameter, radius};
pub use knapsack::{Allocation, allocate_clusters};
pub use limits::{ANY_K, MAX_COORDINATE, MAX_DISTANCE, MAX_POWER};
pub use matrix::Matrix;
pub use metric::{FnMetric, Metric};
pub use model::{Minimize, Model};
pub use options::Options;
pub use points::coordinates::Points;
pub use points::point_metric::PointMetric;
pub use sites::{SiteDistances, Sites, WithSites};
pub use solution::{Objective, Solution, Status};
pub use sparse::SparseMatrix;
pub use triangle::{TriangleViolation, find_triangle_violation};
pub use verify::{Rules, VerifyError, verify};
pub use weights::Weights;
pub use with_demand::WithDemand;
