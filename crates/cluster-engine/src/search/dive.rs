//! A clustering from a node's LP: its surest clusters are fixed a few at a time, and the LP makes
//! the best of the rest. No bound depends on it.

use metric_core::{Cluster, Metric};

use crate::active::Coverage;
use crate::improve::rounding;
use crate::run::job::Job;
use crate::search::master::Master;
use crate::search::pricing::{Effort, Pricing};
use crate::search::rough::add_violators;
use crate::tuning::rough::{DIVE_PASSES, DIVE_SHARE, DIVE_STEPS};

/// `master` must be rough. The clusters may break the cap, or cost more than the job's best.
pub fn dive(mut master: Master<'_>, pricing: &dyn Pricing, job: &Job<'_>) -> Option<Vec<Cluster>> {
    let (mut passes, mut fixed) = (2 * DIVE_PASSES, 0);
    loop {
        for pass in 0..passes {
            master.solve(DIVE_STEPS, job.clock);
            if job.clock.expired() || master.active.overflows(master.active.len()) {
                return None;
            }
            master.price(pricing, Effort::Quick, 0.0, job.clock);
            if pass + 1 < passes {
                add_violators(&mut master, job);
            }
        }
        master.solve(DIVE_STEPS, job.clock);
        passes = DIVE_PASSES;
        let total: f64 = master.solution().iter().map(|(_, share)| share).sum();
        let left = total - fixed as f64;
        let newly =
            if left < 1.5 { 0 } else { master.fix_surest(1 + (left * DIVE_SHARE) as usize) };
        if newly == 0 {
            break;
        }
        fixed += newly;
    }
    let columns = rounding::distinct(&master.likeliest(), master.active.len(), job.k);
    Some(
        Coverage::whole(&master.active, &columns, job.clock)
            .extend(job.allowance(), job.clock)?
            .clusters,
    )
}
