//! The active-set loop, for methods that solve a set of points from scratch.

use crate::active::{Active, Column, Coverage};
use crate::run::job::Job;

/// What a method found on the active points.
#[derive(Debug)]
pub enum Round {
    /// At most k clusters that cover them, and a bound on their optimum. The clusters must cost
    /// at most the job's ratio times the bound.
    Cover {
        /// The clusters.
        columns: Vec<Column>,
        /// The bound.
        lower_bound: f64,
    },
    /// Nothing costs less than the cutoff.
    NothingCheaper,
    /// The clock ran out.
    Stopped,
}

/// The optimum of a subset bounds that of all points. So `solve` is given a small subset and the
/// cutoff, its answer is extended, and the worst violators join the subset, until the two meet.
///
/// # Errors
/// Those of `solve`.
pub fn solve_on_subsets<E>(
    job: &mut Job<'_>,
    mut solve: impl FnMut(&Active<'_>, f64) -> Result<Round, E>,
) -> Result<(), E> {
    let ends = job.best().iter().filter_map(metric_core::Cluster::farthest_pair).flatten();
    let mut active = Active::new(job.space, ends);
    let mut failures = 0;
    while !job.is_done() && !job.clock.expired() {
        let cutoff = job.cutoff();
        match solve(&active, cutoff)? {
            Round::Stopped => break,
            Round::NothingCheaper => job.prove(cutoff),
            Round::Cover { columns, lower_bound } => {
                let mut violators =
                    Coverage::whole(&active, &columns, job.clock).violators(&active, 2, job.clock);
                // Extending costs far more than a round, so a failed cover is only now and then
                // worth it, for the sake of a run that is stopped.
                failures += 1;
                if violators.is_empty() {
                    violators = job.offer_cover(&active, &columns);
                } else if failures % 16 == 0 {
                    job.offer_cover(&active, &columns);
                }
                job.prove(lower_bound);
                if violators.is_empty() {
                    break;
                }
                for point in violators {
                    active.insert(point);
                }
            }
        }
    }
    Ok(())
}
