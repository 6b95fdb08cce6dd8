//! Hands a job that only counts clusters to the set cover solver.

use metric_core::Metric;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::fewest::{self, Effort, Goal, Memory, Pick};
use crate::improve::greedy::within;
use crate::proof::run::existence::{Partial, Report};
use crate::proof::run::job::{Job, Task};
use crate::proof::space::{Center, Measured, around, measure};

/// Offers the cover that it finds, and hands over its bound. Either may leave work for the search.
pub fn cover(job: &mut Job<'_>) {
    let goal = Goal {
        enough: job.target.map_or(0, |target| target as usize),
        too_many: job.target.map_or(job.incumbent().len(), |target| target as usize + 1),
    };
    let report = |count: u64, bound: u64| {
        job.clock.report(job.k, job.cost().min(count as f64), job.lower_bound().max(bound as f64));
    };
    let Some(found) = fewest::solve(job, goal, &report) else { return };
    if (found.picks.len() as f64) < job.cost() {
        clusters(job, job.incumbent(), found.picks)
            .into_iter()
            .for_each(|clusters| job.offer(clusters));
    }
    found.bound.hand_to(job);
}

/// At most k clusters that leave out little weight.
pub fn lightest(task: &Task<'_>, work: usize, report: Report<'_>) -> Option<Partial> {
    let found = fewest::lightest(task, work, report)?;
    Some((clusters(task, &[], found.picks)?, found.bound))
}

/// Clusters that the task allows, or the nearest to that after so much work.
pub fn fit(task: &Task<'_>, memory: &Memory, effort: Effort<'_>) -> Option<Partial> {
    let found = fewest::fit(task, memory, effort)?;
    Some((clusters(task, &[], found.picks)?, found.bound))
}

/// Each point joins the first pick that holds it. This is finished even past the time limit, since
/// the solver returns its cover only then; it reads no distance but within a cluster.
fn clusters(task: &Task<'_>, known: &[Measured], picks: Vec<Pick>) -> Option<Vec<Measured>> {
    let (space, overtime) = (task.space, task.clock.overtime(task.k));
    let own_point = |pick: &Pick| match pick {
        Pick::Ball(center) => center.listed().filter(|_| space.centers_are_members()),
        Pick::Members(_) => None,
    };
    let mut is_left = vec![true; space.len()];
    picks.iter().filter_map(own_point).for_each(|center| is_left[center] = false);
    let mut group = |pick: Pick| -> (Vec<usize>, Option<Center>) {
        let own = own_point(&pick);
        let (mut members, center) = match pick {
            Pick::Ball(at) => (within(space, &at, space.tariff().cap(), &is_left), Some(at)),
            Pick::Members(members) => (members, None),
        };
        members.iter().for_each(|&member| is_left[member] = false);
        members.extend(own);
        members.sort_unstable();
        (members, center)
    };
    let groups = Vec::from_iter(picks.into_iter().map(&mut group).filter(|own| !own.0.is_empty()));
    let known: FxHashMap<usize, &Measured> =
        known.iter().map(|cluster| (cluster.members()[0], cluster)).collect();
    let measured = |(members, center): (Vec<usize>, Option<Center>)| match center {
        Some(center) => Some(around(space, members, &center)),
        None => match known.get(&members[0]).filter(|same| same.members() == members) {
            Some(&same) => Some(same.clone()),
            None => measure(space, members, None, &overtime),
        },
    };
    groups.into_par_iter().map(measured).collect()
}
