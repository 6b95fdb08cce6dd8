//! The steps for the paper's objectives, whose optimum is mostly one large cluster beside small
//! ones, or a cluster for each far-apart group.

use metric_core::Error;

use crate::improve::merging::warm_up;
use crate::improve::{balanced, cells};
use crate::plan::steps::{Search, traverse};
use crate::proof::bounds::Traversal;
use crate::proof::bounds::islands::Islands;
use crate::proof::run::job::Job;
use crate::search::{WarmStart, plant};
use crate::tuning::{LINE_LIKE, MANY_CLUSTERS};

pub fn solve(search: &Search<'_>, job: &mut Job<'_>) -> Result<(), Error> {
    let (traversal, seeds) = offer_starts(job);
    let start = WarmStart::of_points(seeds, job);
    match Islands::find(traversal, job) {
        Some(islands) => islands.solve(search, search.0, start, job)?,
        None => drop(plant(start, job).advance(search.0, job, usize::MAX)),
    }
    Ok(())
}

/// Also returns the points that decided them.
fn offer_starts(job: &mut Job<'_>) -> (Traversal, Vec<usize>) {
    if job.k > MANY_CLUSTERS.get() {
        cells::offer_farthest_alone(job);
    }
    let traversal = traverse(job);
    balanced::offer_islands(job, &traversal);
    let seeds = warm_up(job, traversal.ids());
    if job.goes_on() && job.lower_bound() > LINE_LIKE * job.cost() {
        cells::offer_intervals(job);
    }
    (traversal, seeds)
}
