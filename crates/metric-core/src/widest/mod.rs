//! The exact farthest pair of a set, by whichever way its metric allows.

mod eccentricities;
mod landmarks;
mod sweep;

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::Metric;
use crate::clock::Clock;
use crate::pair::{Pair, wider};
use crate::points::farthest::farthest_pair;
use eccentricities::by_eccentricities;
pub(crate) use sweep::sweep;

/// A farthest pair of `members`, which must not be empty. `None` if the clock ran out.
pub fn widest_pair(metric: &dyn Metric, members: &[usize], clock: &Clock) -> Option<Pair> {
    match metric.as_points() {
        _ if members.len() == 1 => Some(Pair { a: members[0], b: members[0], distance: 0.0 }),
        Some(points) if members.len() > 32 => farthest_pair(points, members, clock),
        _ if metric.obeys_triangle_inequality() => by_eccentricities(metric, members, clock),
        _ => by_all_pairs(metric, members, clock),
    }
}

fn by_all_pairs(metric: &dyn Metric, members: &[usize], clock: &Clock) -> Option<Pair> {
    let (read, all) =
        (AtomicUsize::new(0), members.len() as f64 * (members.len() + 1) as f64 / 2.0);
    let from = |out: &mut Vec<f64>, at: usize| {
        clock.measured(read.fetch_add(members.len() - at, Ordering::Relaxed) as f64 / all)?;
        Some(sweep(metric, members[at], &members[at..], out))
    };
    let positions = (0..members.len()).into_par_iter().with_min_len(128);
    positions.map_init(Vec::new, from).try_reduce_with(|a, b| Some(wider(a, b)))?
}
