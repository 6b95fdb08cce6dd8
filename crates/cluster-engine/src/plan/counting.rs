//! Hands a job that only counts clusters to the set cover solver, and passes its bound on.

use metric_core::Metric;

use crate::fewest::{self, Goal, Pick};
use crate::improve::greedy::within;
use crate::proof::run::job::Job;
use crate::proof::space::{Center, Measured, measure};

/// Offers the cover that it finds, and proves its bound. Either may leave work for the search.
pub fn cover(job: &mut Job<'_>) {
    let space = job.space;
    let goal = Goal {
        objective: job.objective,
        cap: space.tariff().cap(),
        outliers: job.outliers,
        free_centers: space.has_free_centers(),
        enough: job.target.map_or(0, |target| target as usize),
        too_many: job.target.map_or(job.incumbent().len(), |target| target as usize + 1),
        ratio: job.ratio,
    };
    let report = |count: usize, bound: usize| {
        job.clock.report(job.k, job.cost().min(count as f64), job.lower_bound().max(bound as f64));
    };
    let Some(found) = fewest::solve(space.input(), &goal, job.clock, &report) else { return };
    if (found.picks.len() as f64) < job.cost() {
        clusters(job, found.picks).into_iter().for_each(|clusters| job.offer(clusters));
    }
    job.prove(found.lower_bound as f64);
}

/// Each point joins the first pick that holds it. This is finished even past the time limit, since
/// the solver returns its cover only then.
fn clusters(job: &Job<'_>, picks: Vec<Pick>) -> Option<Vec<Measured>> {
    let (space, overtime) = (job.space, job.clock.overtime(job.k));
    let mut is_left = vec![true; space.len()];
    for pick in &picks {
        if let &Pick::Point(center) = pick {
            is_left[center] = false;
        }
    }
    let mut clusters = Vec::new();
    for pick in picks {
        let (center, mut members) = match pick {
            Pick::Point(point) => (Some(Center::Listed(point)), vec![point]),
            Pick::Site(site) => (Some(Center::Listed(site)), Vec::new()),
            Pick::Free(place) => (Some(Center::Free(place.into())), Vec::new()),
            Pick::Members(members) => (None, members.into_iter().filter(|&p| is_left[p]).collect()),
        };
        members
            .extend(center.iter().flat_map(|at| within(space, at, space.tariff().cap(), &is_left)));
        members.iter().for_each(|&member| is_left[member] = false);
        members.sort_unstable();
        if !members.is_empty() {
            let clock = if center.is_some() { job.clock } else { &overtime };
            clusters.push(measure(space, members, center.as_ref(), clock)?);
        }
    }
    Some(clusters)
}
