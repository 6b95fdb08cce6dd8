//! What the solvers of this workspace need beyond the stable API: spatial search, the running
//! clock, and measurements that can be stopped. **It may change in any release**, so those crates
//! depend on one exact version of this one.

use std::borrow::Cow;
use std::sync::Arc;

pub use crate::ball_index::{Ball, BallIndex, Detail, IsCloseEnough, Nearest, TILE_SIDE};
pub use crate::balls::maximal_balls_in_time;
pub use crate::cap::{widen_cap, with_rounding_of};
pub use crate::centers::{from_center, from_existing, from_site};
pub use crate::checked::Checked;
pub use crate::clock::Clock;
pub use crate::crowding::{crowded_centers, with_crowding};
pub use crate::demand::Demand;
pub use crate::extent::{center_of, measure_radius};
pub use crate::knapsack::Knapsack;
pub use crate::lanes::{larger, position_of_largest, position_of_smallest, raise, smaller};
pub use crate::metric::is_split;
pub use crate::near_pairs::{NearPairs, Unlisted, near_pairs};
pub use crate::once::get_or_build;
pub use crate::pair::{Bulk, Pair, wider};
pub use crate::points::coordinates::{MAX_TREE_DIMENSION, SCAN_CHUNK};
pub use crate::points::kd_tree::{Cell, KdTree};
pub use crate::points::kernel::{Bounds, Kernel};
pub use crate::preference::with_preferred_centers;
pub use crate::reach::{Known, KnownBalls, nearest_existing};
pub use crate::site_table::SiteTable;
pub use crate::site_view::SiteView;
pub use crate::statement::{Goal, Statement};
pub use crate::step::common_step;
pub use crate::triangle::first_violation;
pub use crate::verify::check_model;
pub use crate::weights::allowed_units;
pub use crate::widest::widest_pair;
use crate::{Cluster, Metric, Options, PointMetric, Points, Solution, Weights};

/// How `points` are measured.
pub fn kernel(points: &Points<'_>) -> Kernel {
    points.kernel()
}

/// What the kernel measures of a point: its coordinates, a unit vector, or packed bits.
#[inline]
pub fn vector<'a>(points: &'a Points<'_>, point: usize) -> Cow<'a, [f64]> {
    points.vector(point)
}

/// As [`vector`], for those who hold on to it. Points in single precision all get a lasting copy in doubles.
#[inline]
pub fn borrowed_vector<'a>(points: &'a Points<'_>, point: usize) -> &'a [f64] {
    points.borrowed_vector(point)
}

/// Whether boxes around the vectors bound their distances, so that a tree can pay.
pub fn has_axes(points: &Points<'_>) -> bool {
    points.has_axes()
}

/// The most by which d(a, b) can exceed the larger of d(c, a) and d(c, b), as a factor, if any is known. It
/// is 2 under the triangle inequality. A cosine distance is half the square of a chord, so there it is 4.
pub fn diameter_to_radius(metric: &dyn Metric) -> Option<f64> {
    let is_cosine = |kernel: Kernel| kernel.metric == PointMetric::Cosine && kernel.map.is_none();
    match metric.obeys_triangle_inequality() {
        true => Some(2.0),
        false => metric.as_points().filter(|points| is_cosine(points.kernel())).map(|_| 4.0),
    }
}

/// The distance from a vector to each of `targets`.
pub fn distances_from(points: &Points<'_>, from: &[f64], targets: &[usize], out: &mut [f64]) {
    points.gather(points.kernel(), from, targets, out);
}

/// The distance from a vector to each point.
pub fn row_from(points: &Points<'_>, from: &[f64], out: &mut [f64]) {
    points.scan(from, out);
}

/// A copy of some of the points.
pub fn subset(points: &Points<'_>, members: &[usize]) -> Points<'static> {
    points.subset(members)
}

/// A step of which every squared distance is a multiple, for Euclidean points on a coarse decimal
/// lattice.
pub fn squared_distance_step(points: &Points<'_>) -> Option<f64> {
    let kernel = points.kernel();
    let is_euclidean = kernel.metric == PointMetric::Euclidean && kernel.map.is_none();
    is_euclidean.then(|| points.lattice_step())?.map(|step| step * step)
}

/// The same cluster among more points, in which its point `p` is `ids[p]`.
pub fn renamed(cluster: &Cluster, ids: &[usize]) -> Cluster {
    cluster.renamed(ids)
}

/// The same centre or farthest pair, with other members that reach as far as `extent`.
pub fn refilled(cluster: &Cluster, members: Vec<usize>, extent: f64) -> Cluster {
    cluster.refilled(members, extent)
}

/// Each weight as a whole number of units.
pub fn units(weights: &Weights) -> &Arc<[u64]> {
    weights.units()
}

/// What so many units weigh.
pub fn weight_of_units(weights: &Weights, units: u64) -> f64 {
    weights.of_units(units)
}

/// The same points, whose coordinates were shifted and scaled. That has left each off by `error`,
/// both as an amount and as a share of its magnitude.
pub fn with_scaling_error(mut points: Points<'_>, error: f64) -> Points<'_> {
    points.scaling_error = error;
    points
}

/// The error that [`with_scaling_error`] has set.
pub fn scaling_error(points: &Points<'_>) -> f64 {
    points.scaling_error
}

/// The rounding error of a solution's largest extent, or 0 if its input is not known. A cap that
/// falls short of that extent by no more than this still holds it.
pub fn extent_rounding(solution: &Solution) -> f64 {
    solution.rounding.at_largest_extent
}

/// The epsilon that the options name, unchecked.
pub fn epsilon(options: &Options) -> Option<f64> {
    options.epsilon
}
