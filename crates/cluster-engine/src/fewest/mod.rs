//! The fewest clusters under a cap, or the least weight left out: the search for covers, and all that steers `proof::cover`.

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
