//! The steps under any other model. Its optimum may have many clusters of similar size, which the
//! tree alone is slow to find, so that takes turns with dives and regrouping.

use metric_core::{Cluster, Metric};
use rayon::prelude::*;

use crate::improve::balanced;
use crate::improve::merging::{suits_merging, warm_up};
use crate::improve::regroup::regroup;
use crate::plan::counting;
use crate::plan::spreading::spread_out;
use crate::run::job::{Clustering, Job};
use crate::search::frontier::Frontier;
use crate::search::heritage::Heritage;
use crate::search::node::Node;
use crate::search::pricing::Pricing;
use crate::tuning::{
    DIVES, FIRST_NEIGHBOURHOOD, GAP_WORTH_GUESSING, LEAST_K_FOR_REGROUPING, MAX_REGROUPED_SIZE,
    NEIGHBOURHOOD_GROWTH, NEIGHBOURHOOD_NODES, NODES_GROWTH, PROMISING_DIVE, SMALL_CLUSTER_SIZE,
};

pub fn solve(pricing: &dyn Pricing, job: &mut Job<'_>) {
    let is_counting = job.space.tariff().is_flat();
    if !is_counting || job.target.is_some() {
        let spread = spread_out(job);
        balanced::offer_starts(job, &spread);
        if !job.cost().is_finite() {
            // Even these starts overflow, which the driver refuses.
            return;
        }
        if suits_merging(job) {
            warm_up(job, &spread.ids);
        }
    }
    if is_counting && job.goes_on() {
        counting::cover(job);
    }
    if job.space.len() < SMALL_CLUSTER_SIZE * job.best().len() {
        improve_locally(pricing, job, FIRST_NEIGHBOURHOOD);
    }
    if !job.goes_on() {
        return;
    }
    let roots = Node::roots(Heritage::of_best(job, job.is_balanced()), job);
    let (mut nodes, mut size) = (roots.len(), FIRST_NEIGHBOURHOOD + 1);
    let mut frontier = Frontier::new(roots);
    while job.goes_on() && frontier.advance(pricing, job, nodes) {
        let mut starts = frontier.likeliest(DIVES);
        starts.retain(|node| node.estimate < (1.0 - GAP_WORTH_GUESSING) * job.cost());
        if !starts.is_empty() && job.is_balanced() && job.goes_on() {
            let dives = starts.into_par_iter().filter_map(|node| dive(pricing, job, node));
            dives.collect::<Vec<_>>().into_iter().for_each(|clusters| job.offer(clusters));
            improve_locally(pricing, job, size);
            size += NEIGHBOURHOOD_GROWTH;
        }
        nodes = nodes.saturating_mul(NODES_GROWTH);
    }
}

/// What a dive from `node` finds, regrouped if that may make it the best.
fn dive(pricing: &dyn Pricing, job: &Job<'_>, node: Node) -> Option<Vec<Cluster>> {
    let (found, clock) = (Clustering::new(job.space, node.dive(pricing, job)?), job.clock.muted());
    let mut trial = Job::new(job.space, job.allowance(), found, &clock);
    if trial.cost() < PROMISING_DIVE * job.cost() && job.allows(&trial.best) {
        improve_locally(pricing, &mut trial, FIRST_NEIGHBOURHOOD);
    }
    Some(trial.best().to_vec())
}

/// Solves neighbourhoods of `size` clusters by short searches, where they are a small part of all.
fn improve_locally(pricing: &dyn Pricing, job: &mut Job<'_>, size: usize) {
    let count = job.best().len();
    let is_local = count >= LEAST_K_FOR_REGROUPING.max(2 * size);
    if is_local
        && job.space.len() < MAX_REGROUPED_SIZE * count
        && job.is_balanced()
        && job.goes_on()
    {
        regroup(job, size, &|part: &mut Job<'_>| {
            let roots = Node::roots(Heritage::of_best(part, false), part);
            Frontier::new(roots).advance(pricing, part, NEIGHBOURHOOD_NODES);
        });
    }
}
