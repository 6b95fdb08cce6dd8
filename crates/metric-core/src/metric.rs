//! The trait through which every solver reads distances, and closures as such a metric.

use std::fmt;

use crate::Points;
use crate::clock::Clock;
use crate::demand::Demand;
use crate::limits::MAX_DISTANCE;
use crate::pair::Bulk;
use crate::rounding::{MAX_EXACT, default_error};
use crate::site_view::SiteView;

/// Symmetric, non-negative distances between the points `0..len()`, zero from a point to itself.
///
/// The triangle inequality is not required. Only [`len`](Self::len) and
/// [`distance`](Self::distance) must be written; the other methods let solvers go faster, and
/// what they claim is trusted. Implementations may panic on an index that is out of range.
///
/// An implementation that wraps another metric passes on no weights, sites or existing centres. Add
/// those to your wrapper, by the steps of a `Problem` or with [`WithDemand`](crate::WithDemand) and
/// [`WithSites`](crate::WithSites).
pub trait Metric: Sync {
    /// The number of points.
    fn len(&self) -> usize;

    /// Whether there are no points.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The distance between two points, infinite only between [components](Self::component) and
    /// for [forbidden pairs](Self::has_forbidden_pairs).
    fn distance(&self, a: usize, b: usize) -> f64;

    /// Writes the distance from `from` to every point into `out`, which has `len()` entries.
    fn row(&self, from: usize, out: &mut [f64]) {
        for (to, distance) in out.iter_mut().enumerate() {
            *distance = self.distance(from, to);
        }
    }

    /// Writes the distance from `from` to each of `targets` into `out`, which is as long.
    /// Override it where one distance costs as much as many.
    fn distances(&self, from: usize, targets: &[usize], out: &mut [f64]) {
        for (&to, distance) in targets.iter().zip(out) {
            *distance = self.distance(from, to);
        }
    }

    /// Calls `found` once for each point within `radius` of `center`, with its distance, in any order.
    /// The distances must be exactly those of [`row`](Self::row). `radius` is finite, and points that are
    /// reported from beyond it are ignored.
    ///
    /// The covering questions spend most of their time here, and the default reads a whole row. Override
    /// it if you have an index, or a search that can stop early.
    fn ball(&self, center: usize, radius: f64, found: &mut dyn FnMut(usize, f64)) {
        let mut row = vec![0.0; self.len()];
        self.row(center, &mut row);
        for (point, distance) in row.into_iter().enumerate() {
            // Solvers check the distances that they are given, so those that may not be valid are passed on.
            if !(radius < distance && distance <= MAX_DISTANCE) {
                found(point, distance);
            }
        }
    }

    /// Finds the nearest of `centers` for all points at once, if there is a quicker way than a
    /// [`ball`](Self::ball) for each centre. The default has none, and returns `None`.
    ///
    /// The result holds, for each point, the distance to a nearest centre and its position in `centers`.
    /// The distance must be that of the centre's [`row`](Self::row), or infinite if it is above `radius`.
    fn nearest_centers(&self, _centers: &[usize], _radius: f64) -> Option<Vec<(f64, usize)>> {
        None
    }

    /// Whether the triangle inequality is known to hold, to a relative 1e-14.
    fn obeys_triangle_inequality(&self) -> bool {
        false
    }

    /// Whether every finite distance is known to be a whole number.
    fn has_integer_distances(&self) -> bool {
        false
    }

    /// How far above `distance` a computed distance can lie if the true one does not. A
    /// [cap](crate::Model::max_extent) is widened by this much, so that it holds a distance that
    /// equals it.
    ///
    /// The default is 0 for whole numbers, and otherwise just under a relative 1e-12, which tells
    /// apart any two numbers of twelve digits. [`Points`] allow for the magnitude of their
    /// coordinates. Override it if your distances lose more digits than that, and forward it in a
    /// wrapper.
    fn rounding_error(&self, distance: f64) -> f64 {
        match self.as_points() {
            Some(points) => points.rounding_error(distance),
            None if self.has_integer_distances() && distance <= MAX_EXACT => 0.0,
            None => default_error(distance),
        }
    }

    /// A step of which every finite distance is known to be a multiple, to a relative 3e-12. Not
    /// part of the stable API.
    #[doc(hidden)]
    fn distance_step(&self) -> Option<f64> {
        self.has_integer_distances().then_some(1.0)
    }

    /// A name for the component of `point`. No cluster spans two components.
    fn component(&self, _point: usize) -> usize {
        0
    }

    /// Whether a distance within a component may be infinite. Two such points never share a
    /// cluster under diameters, and neither is the other's centre. Only `search` solves this.
    fn has_forbidden_pairs(&self) -> bool {
        false
    }

    /// The only places for centres, as [`WithSites`](crate::WithSites) and
    /// [`SiteDistances`](crate::SiteDistances) give them. Not part of the stable API.
    #[doc(hidden)]
    fn sites(&self) -> Option<SiteView<'_>> {
        None
    }

    /// Weights and existing centres, as [`WithDemand`](crate::WithDemand) gives them. Not part of
    /// the stable API.
    #[doc(hidden)]
    fn demand(&self) -> Demand<'_> {
        Demand::default()
    }

    /// Whether each [`ball`](Self::ball) is read from stored pairs, so that all of them take less time than
    /// reading the input did. Not part of the stable API.
    #[doc(hidden)]
    fn has_stored_balls(&self) -> bool {
        false
    }

    /// Compares all pairs of `members` faster than their rows could be read. It is asked only
    /// where rows have stopped pruning. A wrapper must forward it. Not part of the stable API.
    #[doc(hidden)]
    fn compare_in_bulk(&self, _members: &[usize], _clock: &Clock) -> Bulk {
        Bulk::Unavailable
    }

    /// The coordinates, if these are exactly the distances of a [`Points`].
    fn as_points(&self) -> Option<&Points<'_>> {
        None
    }
}

/// Whether there are several components.
pub fn is_split(metric: &dyn Metric) -> bool {
    let first = metric.component(0);
    (1..metric.len()).any(|point| metric.component(point) != first)
}

/// A closure as a [`Metric`].
///
/// The closure is only called with `a < b`, so the distances are symmetric. A solver that meets
/// a negative, infinite or NaN value returns [`Error::BadDistance`](crate::Error::BadDistance).
///
/// ```
/// use metric_core::{FnMetric, Metric};
///
/// let codes = [0b0011_u32, 0b0110, 0b1111];
/// let hamming = FnMetric::new(3, |a, b| f64::from((codes[a] ^ codes[b]).count_ones()));
/// assert_eq!(hamming.assume_triangle_inequality().distance(2, 0), 2.0);
/// ```
#[derive(Clone)]
pub struct FnMetric<F> {
    len: usize,
    distance: F,
    obeys_triangle_inequality: bool,
}

impl<F: Fn(usize, usize) -> f64 + Sync> FnMetric<F> {
    /// Distances between `len` points.
    pub fn new(len: usize, distance: F) -> Self {
        Self { len, distance, obeys_triangle_inequality: false }
    }

    /// Promises the triangle inequality to a relative 1e-14, which spares solvers from reading all
    /// pairs. If the promise is false, results and bounds can be wrong.
    #[must_use]
    pub fn assume_triangle_inequality(mut self) -> Self {
        self.obeys_triangle_inequality = true;
        self
    }
}

impl<F: Fn(usize, usize) -> f64 + Sync> Metric for FnMetric<F> {
    fn len(&self) -> usize {
        self.len
    }

    fn distance(&self, a: usize, b: usize) -> f64 {
        if a == b { 0.0 } else { (self.distance)(a.min(b), a.max(b)) }
    }

    fn obeys_triangle_inequality(&self) -> bool {
        self.obeys_triangle_inequality
    }
}

impl<F> fmt::Debug for FnMetric<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FnMetric").field("len", &self.len).finish_non_exhaustive()
    }
}
