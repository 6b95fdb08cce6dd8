//! The fewest clusters under a cap: the search for covers, and all that steers `proof::cover`.

mod branching;
mod colouring;
mod diameters;
mod greedy;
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

use crate::proof::cover::bound::Bound;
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
pub(crate) fn solve(
    task: &Task<'_>,
    goal: Goal,
    report: &(dyn Fn(usize, usize) + Sync),
) -> Option<Found> {
    let will_do = |count: usize, bound: usize| {
        report(count, bound);
        count <= goal.enough.max(bound)
            || bound >= goal.too_many
            || count as f64 <= task.ratio * bound as f64
    };
    let terms = Terms { will_do: &will_do, work_limit: usize::MAX, clock: task.clock };
    match task.objective {
        Objective::Radii if task.space.has_free_centers() => radii::fewest_discs(task, terms),
        Objective::Radii => radii::fewest_balls(task, terms),
        _ => diameters::fewest_cliques(task, tuning::CLIQUE_WORK, terms),
    }
}
