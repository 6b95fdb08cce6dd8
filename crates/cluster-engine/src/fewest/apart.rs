//! The order of the work on the fewest balls whose centres are apart.
//!
//! Greedy covers come first. Where all balls can be listed, set cover with conflicts then improves and proves
//! the best. Elsewhere the bound is that of the fewest balls with any centres.

use metric_core::Metric;

use super::fullest_first;
use super::large_balls::fewest_balls;
use super::leaders::Leaders;
use super::sample::lists_quickly;
use super::tuning::{LISTING_SHARE, OVERTIME_ENTRIES};
use crate::proof::fewest::apart::{conflicting_balls, inherited};
use crate::proof::fewest::packing::Packing;
use crate::proof::job::Task;
use crate::proof::set_cover::bound::Bound;
use crate::proof::thresholds::ROW_WORK;
use crate::set_cover::hints::Hints;
use crate::set_cover::limits::Limits;
use crate::set_cover::rounds::fewest_without_conflict;

/// The best centres found, and a bound on their number.
///
/// No point can just stay alone, so one cover is finished even past the time limit. So are the greedy covers,
/// where listing all balls takes seconds, or little more than that one cover.
pub fn cover(task: &Task<'_>) -> (Vec<usize>, Bound) {
    let (space, overtime) = (task.space, task.clock.overtime(task.k));
    let is_cheap = space.len().saturating_pow(2) <= ROW_WORK
        || space.survey(&overtime).is_some_and(|balls| {
            let is_quick = lists_quickly(space) && balls.entries <= OVERTIME_ENTRIES;
            balls.fits() && (is_quick || balls.cover_share > LISTING_SHARE)
        });
    let clock = if is_cheap { &overtime } else { task.clock };
    let mut covers = Vec::from_iter((!is_cheap).then(|| Leaders::of_all(space, &overtime).centers));
    let fewest = |covers: Vec<Vec<usize>>| {
        covers.into_iter().min_by_key(Vec::len).expect("overtime does not end")
    };
    let of_leaders = Packing::of_known_points(task).count_bound(task);
    let accepts = |count: u64, bound: u64| {
        task.clock.report(task.k, count as f64, bound as f64);
        count <= bound || count as f64 <= task.ratio * bound as f64
    };
    space.list_balls(clock);
    if let Some(sets) = conflicting_balls(task) {
        covers.extend(fullest_first::covers(space, &overtime));
        let (start, limits) = (sets.sets_of(&fewest(covers)), Limits::new(&accepts, task.clock));
        let cover = fewest_without_conflict(&sets.family, start, limits);
        return (sets.centers_of(&cover.sets), cover.bound.max(inherited(task, of_leaders)));
    }
    let of_any_centers = || {
        let most = covers.first().map_or(space.len(), Vec::len) as u64;
        let accepts = |count: u64, bound: u64| accepts(most, bound) || count <= bound;
        fewest_balls(task, &Hints::new(space.len()), Limits::new(&accepts, task.clock))
    };
    let (greedy, relaxed) = rayon::join(|| fullest_first::covers(space, clock), of_any_centers);
    let packing = of_leaders.max(Packing::of_known_points(task).count_bound(task));
    let bound = relaxed.map_or(packing, |cover| cover.bound.max(packing));
    (fewest([covers, greedy].concat()), inherited(task, bound))
}
