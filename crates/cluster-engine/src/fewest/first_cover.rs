//! The first rung: a greedy clustering within the cap, with however many clusters it takes.

use std::collections::BTreeMap;

use metric_core::support::Clock;
use metric_core::{Metric, Objective};

use super::inner_balls::inner_space;
use super::leaders::Leaders;
use super::picks::{Group, groups_of_balls, measure_groups};
use super::tuning::LISTING_SHARE;
use super::{butina, first_fit};
use crate::proof::fewest::existence::without_lightest;
use crate::proof::job::Task;
use crate::proof::job::clustering::outliers;
use crate::proof::space::{Measured, Space};

/// Once the clock has run out, the points that are left stay alone, or join their nearest sites. The points out
/// of reach and the lightest clusters become outliers.
pub fn cover(task: &Task<'_>) -> Vec<Measured> {
    let (space, clock, unlimited) = (task.space, task.clock, Clock::unlimited());
    // Reading a long list of pairs can use up the whole limit, and the greedy cover takes less than that.
    let ball_clock = if space.has_stored_balls() { &unlimited } else { clock };
    let are_small = space.survey(ball_clock).is_some_and(|balls| balls.cover_share > LISTING_SHARE);
    let mut clusters =
        if let Some(balls) = are_small.then(|| space.list_balls(ball_clock)).flatten() {
            measure_groups(task, butina::groups(task, balls), &unlimited)
        } else if task.objective == Objective::Radii {
            measure_groups(task, groups_of_leaders(space, ball_clock), &unlimited)
        } else {
            // The leaders at the full cap give the packing bound.
            Leaders::of_all(space, clock);
            match inner_space(task) {
                Some(inner) => measure_groups(task, groups_of_leaders(&inner, clock), clock),
                None => first_fit::cliques(task),
            }
        };
    let mut left = outliers(clusters.iter().map(|cluster| &**cluster), space.len());
    left.retain(|&point| space.weight(point) > 0);
    clusters.extend(measure_groups(task, groups_of_latecomers(space, left, clock), &unlimited));
    without_lightest(task, clusters)
}

fn groups_of_leaders(space: &Space<'_>, clock: &Clock) -> Vec<Group> {
    groups_of_balls(space, &Leaders::of_all(space, clock).centers)
}

fn groups_of_latecomers(space: &Space<'_>, points: Vec<usize>, clock: &Clock) -> Vec<Group> {
    if !space.has_sites() {
        return points.into_iter().map(|point| Group::new(point, vec![point])).collect();
    }
    let is_unreachable = points.is_empty() || space.complete_balls().is_some();
    let nearest = (!is_unreachable).then(|| space.nearest_sites(space.tariff().cap(), clock));
    let Some(nearest) = nearest.flatten() else { return Vec::new() };
    let mut members_of = BTreeMap::<usize, Vec<usize>>::new();
    for point in points.into_iter().filter(|&point| nearest[point].0.is_finite()) {
        members_of.entry(nearest[point].1 as usize).or_default().push(point);
    }
    members_of.into_iter().map(|(site, members)| Group::new(site, members)).collect()
}
