//! The fewest clusters under a cap, as a set cover problem in which every set costs the same.
//!
//! The bound rests on `listing`, `sets` and `proof`. Nothing in `guess` can make it false.

mod alternation;
mod diameters;
mod goal;
mod guess;
mod listing;
mod partition;
mod proof;
mod radii;
mod sets;
mod task;
#[cfg(test)]
mod tests;
mod tuning;

use metric_core::support::Clock;
use metric_core::{Metric, Objective};

use alternation::Terms;
pub(crate) use goal::{Found, Goal, Pick};

/// Covers all but the allowed outliers, and calls `report` with each count and bound on the way.
///
/// `None` if the clusters are too many to list, no cover exists, or the clock runs out before the
/// first. The goal is missed with time left only where this method can get no further.
pub(crate) fn solve(
    metric: &dyn Metric,
    goal: &Goal,
    clock: &Clock,
    report: &(dyn Fn(usize, usize) + Sync),
) -> Option<Found> {
    let will_do = |count, bound| {
        report(count, bound);
        goal.is_met(count, bound)
    };
    let terms = Terms { will_do: &will_do, work_limit: usize::MAX, clock };
    match goal.objective {
        Objective::Radii if goal.free_centers => {
            radii::fewest_discs(metric.as_points()?, goal, terms)
        }
        Objective::Radii => radii::fewest_balls(metric, goal, terms),
        _ => diameters::fewest_cliques(metric, goal, terms),
    }
}
