//! Whether a task's balls are too large to solve directly, and a sample of them for the greedy method.

use metric_core::Metric;

use super::tuning::{LARGE_BALL, LARGE_FAMILY, QUICK_PAIRS, SAMPLE_ENTRIES};
use crate::proof::job::Task;
use crate::proof::space::Space;
use crate::proof::space::balls::{BallLists, Survey};
use crate::set_cover::greedy::Greedy;

/// Whether set cover on all of these balls would be slow to get anywhere, or impossible.
pub fn are_large(balls: Survey) -> bool {
    !balls.fits()
        || (balls.mean_size > LARGE_BALL.get() as f64 && balls.entries > LARGE_FAMILY.get())
}

/// The given centres, and random others whose balls have about `entries` members together.
pub fn sample_centers(
    space: &Space<'_>,
    balls: Survey,
    given: &[usize],
    entries: usize,
    seed: u64,
) -> Vec<usize> {
    let mut count = (entries as f64 / balls.mean_size.max(1.0)) as usize;
    if has_tiles(space) {
        count = count.min(QUICK_PAIRS / 8 / space.len());
    }
    let mut centers =
        fastrand::Rng::with_seed(seed).choose_multiple(0..space.candidate_count(), count.max(1));
    centers.extend(given);
    centers.sort_unstable();
    centers.dedup();
    centers
}

fn has_tiles(space: &Space<'_>) -> bool {
    space.finder().is_some_and(|finder| finder.index().tile_side().is_some())
}

/// Whether finding all balls takes seconds at most, beside the time to store them.
pub fn lists_quickly(space: &Space<'_>) -> bool {
    !has_tiles(space) || space.len().saturating_mul(space.candidate_count()) <= QUICK_PAIRS
}

/// The centres that `choose` takes from all balls if those are quick to list, and else from a sample that
/// includes `given`. `None` if the clock runs out.
pub fn choose_greedily(
    task: &Task<'_>,
    balls: Survey,
    given: &[usize],
    choose: impl FnOnce(&Greedy<'_>) -> Option<Vec<u32>>,
) -> Option<Vec<usize>> {
    let (space, clock) = (task.space, task.clock);
    let sample;
    let lists: &BallLists = match lists_quickly(space).then(|| space.list_balls(clock)).flatten() {
        Some(all) => Some(all).filter(|all| all.is_complete())?,
        None => {
            sample = space.list_balls_of(
                sample_centers(space, balls, given, SAMPLE_ENTRIES.get(), 1),
                clock,
            )?;
            &sample
        }
    };
    let weights = lists.order.iter().map(|&point| space.weight(point)).collect();
    let sets = choose(&Greedy { points_of: &lists.lists, sets: lists.lists.indices(), weights })?;
    Some(sets.into_iter().map(|set| lists.centers[set as usize]).collect())
}
