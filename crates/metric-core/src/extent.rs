//! The exact diameter and radius of a set of points.

use crate::checked::Checked;
use crate::clock::Clock;
use crate::error::check_point;
use crate::lanes::{larger, position_of_smallest};
use crate::pair::Pair;
use crate::widest::{sweep, widest_pair};
use crate::{Cluster, Error, Metric};

/// `members` as a cluster, with their diameter and a farthest pair.
///
/// It is close to linear on [`Points`](crate::Points) of low dimension, and uses matrix products on
/// wide Euclidean and cosine vectors. Otherwise it prunes by the triangle inequality where that is
/// known to hold, or reads all pairs.
///
/// # Errors
/// If `members` is empty or names an unknown point, or on meeting a distance that is not finite.
pub fn diameter(metric: &dyn Metric, members: &[usize]) -> Result<Cluster, Error> {
    let metric = checked(metric, members)?;
    let pair = widest_pair(&metric, members, &Clock::unlimited()).expect("no time limit");
    metric.result()?;
    Ok(Cluster::with_farthest_pair(members.to_vec(), [pair.a, pair.b], pair.distance))
}

/// `members` as a cluster, with their radius and a centre, which is one of them.
///
/// It usually reads the distances from a few members only, and needs no triangle inequality.
///
/// # Errors
/// If `members` is empty or names an unknown point, or on meeting a distance that is not finite.
pub fn radius(metric: &dyn Metric, members: &[usize]) -> Result<Cluster, Error> {
    let metric = checked(metric, members)?;
    let best = best_center(&metric, members, members[0], || false);
    metric.result()?;
    Ok(Cluster::with_center(members.to_vec(), best.a, best.distance))
}

fn checked<'a>(metric: &'a dyn Metric, members: &[usize]) -> Result<Checked<'a>, Error> {
    if members.is_empty() {
        return Err(Error::NoPoints);
    }
    members.iter().try_for_each(|&point| check_point(point, metric.len()))?;
    Checked::new(metric)
}

/// A centre of `members`, and whether it is proven to be the best before the clock runs out.
pub fn center_of(
    metric: &dyn Metric,
    members: &[usize],
    first: usize,
    clock: &Clock,
) -> (usize, bool) {
    let mut is_cut_short = false;
    let best = best_center(metric, members, first, || {
        is_cut_short = clock.expired();
        is_cut_short
    });
    (best.a, !is_cut_short)
}

/// `members`, in rising order, with a centre at least as good as `first` if that is one of them.
pub fn measure_radius(
    metric: &dyn Metric,
    members: Vec<usize>,
    first: usize,
    clock: &Clock,
) -> Cluster {
    let first = if members.binary_search(&first).is_ok() { first } else { members[0] };
    // On very symmetric input the best centre takes a sweep from every member to prove.
    let mut sweeps = 0..32;
    let best = best_center(metric, &members, first, || sweeps.next().is_none() || clock.expired());
    Cluster::with_center(members, best.a, best.distance)
}

/// A centre (`a`) and its farthest member (`b`). It is the best one unless `stop` ends the
/// search, and never worse than `first`. Each sweep bounds every member's radius from below.
fn best_center(
    metric: &dyn Metric,
    members: &[usize],
    first: usize,
    mut stop: impl FnMut() -> bool,
) -> Pair {
    if members.len() == 1 {
        return Pair { a: first, b: first, distance: 0.0 };
    }
    let mut row = Vec::new();
    let mut best = sweep(metric, first, members, &mut row);
    let mut lower = row.clone();
    let mut outlier = best.b;
    while !stop() {
        sweep(metric, outlier, members, &mut row);
        lower.iter_mut().zip(&row).for_each(|(low, &d)| *low = larger(*low, d));
        let at = position_of_smallest(&lower);
        if lower[at] >= best.distance {
            break;
        }
        let candidate = sweep(metric, members[at], members, &mut row);
        lower[at] = f64::INFINITY;
        outlier = candidate.b;
        if candidate.distance < best.distance {
            best = candidate;
        }
    }
    best
}
