//! Greedy covers in which the uncovered point with the fullest ball is the next centre, so that the centres
//! are apart. Ties go to the first point. No list of all balls is needed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use metric_core::Metric;
use metric_core::support::Clock;

use super::leaders::Leaders;
use super::tuning::GAIN_BATCH;
use crate::proof::space::Space;

/// The centres of two covers: where a ball counts all its points, as in Butina's method, and where it counts
/// only those that are still uncovered. A cover that the clock leaves no time for is missing.
pub fn covers(space: &Space<'_>, clock: &Clock) -> Vec<Vec<usize>> {
    let needs_cover = Vec::from_iter((0..space.len()).map(|point| space.weight(point) > 0));
    let ones = Vec::from_iter(needs_cover.iter().map(|&needs| u64::from(needs)));
    let ceilings = vec![space.len() as u64; space.len()];
    let sizes = space.bound_ball_sums(&ones, &ceilings, &|least, most| least == most, clock);
    let Some(sizes) = sizes else { return Vec::new() };
    let by_size = by_size(space, &sizes, needs_cover.clone(), clock);
    by_size.into_iter().chain(by_gain(space, sizes, needs_cover, clock)).collect()
}

fn by_size(
    space: &Space<'_>,
    sizes: &[u64],
    is_left: Vec<bool>,
    clock: &Clock,
) -> Option<Vec<usize>> {
    let mut order = Vec::from_iter((0..space.len()).filter(|&point| is_left[point]));
    order.sort_by_key(|&point| Reverse(sizes[point]));
    let leaders = Leaders::in_order(space, order, is_left, clock);
    leaders.is_complete.then_some(leaders.centers)
}

/// `gains` counts the points that are left in each ball.
fn by_gain(
    space: &Space<'_>,
    mut gains: Vec<u64>,
    mut is_left: Vec<bool>,
    clock: &Clock,
) -> Option<Vec<usize>> {
    let points = (0..space.len()).filter(|&point| is_left[point]);
    // Each point waits under the gain that it last had, which can only have fallen since.
    let mut waiting = BinaryHeap::from_iter(points.map(|point| (gains[point], Reverse(point))));
    let mut centers = Vec::new();
    while let Some((gain, Reverse(center))) = waiting.pop().filter(|&(gain, _)| gain > 1) {
        if !is_left[center] {
            continue;
        }
        if gains[center] < gain {
            waiting.push((gains[center], Reverse(center)));
            continue;
        }
        clock.measured(1.0 - waiting.len() as f64 / space.len() as f64)?;
        centers.push(center);
        let ball = space.balls_of(&[center], clock)?.concat().into_iter().map(|at| at as usize);
        let covered = Vec::from_iter(ball.filter(|&point| std::mem::take(&mut is_left[point])));
        for batch in covered.chunks(GAIN_BATCH) {
            for holder in space.balls_of(batch, clock)?.into_iter().flatten() {
                gains[holder as usize] = gains[holder as usize].saturating_sub(1);
            }
        }
    }
    // The points that are left cover only themselves, and their balls are quicker to find many at a time.
    centers.extend(by_size(space, &gains, is_left, clock)?);
    Some(centers)
}
