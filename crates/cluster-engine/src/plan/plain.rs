//! Starts for the paper's objectives, whose optimum is mostly one large cluster beside small ones,
//! or a cluster for each far-apart group.

use crate::active::{Allowance, Spread};
use crate::improve::merging::warm_up;
use crate::improve::{balanced, cells};
use crate::plan::spreading::spread_out;
use crate::run::job::{Clustering, Job};
use crate::search::frontier::Frontier;
use crate::search::heritage::Heritage;
use crate::search::node::Node;
use crate::search::pricing::Pricing;
use crate::tuning::{LINE_LIKE, MANY_CLUSTERS, QUICK_K, QUICK_NODES, VERY_MANY_CLUSTERS};

pub struct Start {
    pub spread: Spread,
    /// What the first nodes start from.
    pub heritage: Heritage,
}

pub fn start(pricing: &dyn Pricing, job: &mut Job<'_>) -> Start {
    let first = job.best.clone();
    if job.k > MANY_CLUSTERS {
        cells::offer_farthest_alone(job);
        cells::offer_equal_points_together(job);
    }
    let spread = spread_out(job);
    let before = job.cost();
    balanced::offer_islands(job, &spread);
    if job.k > VERY_MANY_CLUSTERS && job.cost() < before {
        // Each far-apart group will get a start of its own.
        return Start { heritage: Heritage::of_points(spread.ids.clone(), job), spread };
    }
    if job.k > VERY_MANY_CLUSTERS && first.clusters.len() <= QUICK_K && job.goes_on() {
        offer_fewer(pricing, job, first, &spread);
    }
    let seeds = warm_up(job, &spread.ids);
    if job.goes_on() && job.lower_bound > LINE_LIKE * job.cost() {
        cells::offer_intervals(job);
    }
    Start { heritage: Heritage::of_points(seeds, job), spread }
}

/// A short search with few clusters, so that a stopped run with many is no dearer.
fn offer_fewer(pricing: &dyn Pricing, job: &mut Job<'_>, first: Clustering, spread: &Spread) {
    let (allowance, clock) =
        (Allowance { clusters: QUICK_K, ..job.allowance() }, job.clock.muted());
    let mut fewer = Job::new(job.space, allowance, first, &clock);
    let seeds = warm_up(&mut fewer, &spread.ids[..spread.ids.len().min(2 * QUICK_K + 2)]);
    let roots = Node::roots(Heritage::of_points(seeds, &fewer), &fewer);
    Frontier::new(roots).advance(pricing, &mut fewer, QUICK_NODES);
    job.offer(fewer.best.clusters);
}
