//! Covers under a cap, with few clusters or few outliers: the search for them, and all that steers
//! `proof::cover`.

mod annealing;
mod branching;
mod colouring;
mod diameters;
mod greedy;
mod lightest;
mod parities;
mod prover;
mod radii;
mod relaxation;
mod rough;
mod rounds;
mod selection;
mod separation;
mod swaps;
mod task;
#[cfg(test)]
mod tests;
mod tuning;

use metric_core::Objective;
use metric_core::support::Clock;

use crate::proof::cover::bound::{Bound, sufficient};
use crate::proof::cover::family::SetFamily;
use crate::proof::run::existence::Report;
use crate::proof::run::job::Task;
use crate::proof::space::Center;
use rounds::Terms;

/// When to stop.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Goal {
    /// Once a cover has at most this many clusters (0 to minimise).
    pub enough: usize,
    /// Once at least this many are proven necessary (`usize::MAX` to minimise).
    pub too_many: usize,
}

/// A ball of the cap's radius, or a set no wider than the cap.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Pick {
    Ball(Center),
    Members(Vec<usize>),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Found {
    /// They leave at most the allowed outliers uncovered.
    pub picks: Vec<Pick>,
    pub bound: Bound,
}

/// Covers all but the allowed outliers, and calls `report` with each count and bound on the way.
///
/// `None` if the clusters are too many to list, no cover exists, or the clock runs out before the
/// first. The goal is missed with time left only where this method can get no further.
pub(crate) fn solve(task: &Task<'_>, goal: Goal, report: Report<'_>) -> Option<Found> {
    let will_do = |count: u64, bound: u64| {
        report(count, bound);
        count <= bound.max(goal.enough as u64)
            || bound >= goal.too_many as u64
            || count as f64 <= task.ratio * bound as f64
    };
    let terms = Terms { will_do: &will_do, work_limit: usize::MAX, clock: task.clock };
    match task.objective {
        Objective::Radii => radii::balls(task, |family| rounds::fewest_sets(family, terms)),
        _ => diameters::fewest_cliques(task, tuning::CLIQUE_WORK, terms),
    }
}

/// Leaves out the least weight with k clusters, and calls `report` with each weight and bound on the
/// way. The task must allow outliers. `None` as above.
pub(crate) fn lightest(task: &Task<'_>, work_limit: usize, report: Report<'_>) -> Option<Found> {
    let will_do = |weight: u64, bound: u64| {
        report(weight, bound);
        bound >= sufficient(weight, task.ratio)
    };
    let terms = Terms { will_do: &will_do, work_limit, clock: task.clock };
    let solve = |family: &SetFamily| lightest::lightest_sets(family, task.k, task.ratio, terms);
    match task.objective {
        Objective::Radii => radii::balls(task, solve),
        _ => diameters::cliques(task, solve),
    }
}

/// Stops once k clusters leave out no more than the task allows, once that is refuted, or after so
/// much work. `None` as above.
pub(crate) fn fit(task: &Task<'_>, work_limit: usize) -> Option<Found> {
    let (k, clock) = (task.k, task.clock);
    let is_partial = task.objective == Objective::Radii && task.spare > 0;
    let limit = if is_partial { task.spare } else { k as u64 };
    let will_do = |cost: u64, bound: u64| cost <= limit || bound > limit;
    let terms = Terms { will_do: &will_do, work_limit, clock };
    match task.objective {
        _ if is_partial => {
            radii::balls(task, |family| lightest::lightest_sets(family, k, 1.0, terms))
        }
        Objective::Radii => radii::balls(task, |family| rounds::fewest_sets(family, terms)),
        _ => diameters::fewest_cliques(task, work_limit.min(tuning::CLIQUE_WORK), terms),
    }
}

/// The same for at most `k` sets of a family without waivers.
pub(crate) fn fit_sets(
    family: &SetFamily,
    k: usize,
    work_limit: usize,
    clock: &Clock,
) -> Option<(Vec<u32>, Bound)> {
    let will_do = |count: u64, bound: u64| count <= k as u64 || bound > k as u64;
    let cover = rounds::fewest_sets(family, Terms { will_do: &will_do, work_limit, clock })?;
    Some((cover.sets, cover.bound))
}
