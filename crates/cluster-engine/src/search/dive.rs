//! A clustering from a node's LP: its surest clusters are fixed a few at a time, and the LP makes
//! the best of the rest.

use metric_core::Metric;

use crate::extend::Coverage;
use crate::improve::rounding;
use crate::lp::Lp;
use crate::proof::run::job::Job;
use crate::proof::space::Measured;
use crate::proof::tree::node::Node;
use crate::proof::tree::pricing::{Effort, Pricing};
use crate::search::master::{Allotted, Master};
use crate::search::rough::add_violators;
use crate::search::warm_start::WarmStart;
use crate::tuning::rough::{DIVE_PASSES, DIVE_SHARE, DIVE_STEPS};

/// The clusters may break the cap, or cost more than the incumbent.
pub fn dive(node: &Node<WarmStart>, pricing: &dyn Pricing, job: &Job<'_>) -> Option<Vec<Measured>> {
    let mut subproblem = node.open(pricing, job).ok()?;
    let mut master = Master::new(&mut subproblem, node.guide(), true, job);
    let (mut passes, mut fixed) = (2 * DIVE_PASSES, 0);
    loop {
        for pass in 0..passes {
            master.solve(DIVE_STEPS, job).ok()?;
            master.price(Effort::Quick, 0.0, job).ok()?;
            if pass + 1 < passes {
                add_violators(&mut master, job);
            }
        }
        master.solve(DIVE_STEPS, job).ok()?;
        passes = DIVE_PASSES;
        let total: f64 = master.solution().iter().map(|(_, share)| share).sum();
        let left = total - fixed as f64;
        let newly =
            if left < 1.5 { 0 } else { fix_surest(&mut master, 1 + (left * DIVE_SHARE) as usize) };
        if newly == 0 {
            break;
        }
        fixed += newly;
    }
    let columns = rounding::distinct(&master.likeliest(), master.active().len(), job.k);
    let coverage = Coverage::whole(master.active(), &columns, job.clock);
    Some(coverage.extend(job.allowance(), job.clock)?.clusters)
}

/// Fixes up to `most` disjoint clusters, and returns how many.
fn fix_surest(master: &mut Master<'_, '_>, most: usize) -> usize {
    let (mut is_taken, mut count) = (vec![false; master.active().len()], 0);
    let Lp::Rough(lp) = &mut master.lp else { return 0 };
    let mut largest: f64 = 0.0;
    lp.fix(|variable, share| {
        let Some(Allotted { column, slot }) = variable.cluster() else { return false };
        let is_apart = column.members.iter().all(|&position| !is_taken[position]);
        let takes =
            count < most && is_apart && share > 0.5 * largest && (slot.is_none() || count == 0);
        if takes {
            column.members.iter().for_each(|&position| is_taken[position] = true);
            (count, largest) = (count + 1, largest.max(share));
        }
        takes
    });
    count
}
