//! The steps under any other model. Its optimum may have many clusters of similar size, which the
//! tree alone is slow to find, so that alternates with dives and regrouping.

use metric_core::{Error, Metric};
use ordered_float::OrderedFloat;
use rayon::prelude::*;

use crate::improve::balanced;
use crate::improve::merging::{suits_merging, warm_up};
use crate::improve::regroup::regroup;
use crate::plan::counting;
use crate::plan::steps::{Search, traverse};
use crate::proof::bounds::islands::Islands;
use crate::proof::run::job::{Job, Task};
use crate::proof::space::Measured;
use crate::proof::tree::node::Node;
use crate::proof::tree::pricing::Pricing;
use crate::search::{self, WarmStart, plant};
use crate::tuning::{
    DIVES, FIRST_NEIGHBOURHOOD, GAP_WORTH_GUESSING, LEAST_K_FOR_REGROUPING, MAX_REGROUPED_SIZE,
    NEIGHBOURHOOD_GROWTH, NEIGHBOURHOOD_NODES, NODES_GROWTH, PROMISING_DIVE, SMALL_CLUSTER_SIZE,
};

pub fn solve(search: &Search<'_>, job: &mut Job<'_>) -> Result<(), Error> {
    let (pricing, is_counting) = (search.0, job.space.tariff().is_flat());
    if !is_counting || job.target.is_some() {
        let traversal = traverse(job);
        balanced::offer_starts(job, &traversal);
        if !job.cost().is_finite() {
            // Even these starts overflow, which the driver refuses.
            return Ok(());
        }
        if suits_merging(job) {
            warm_up(job, traversal.ids());
        }
        if let Some(islands) = Islands::find(traversal, job) {
            return islands.solve(search, pricing, WarmStart::of_incumbent(job, false), job);
        }
    }
    if is_counting && job.goes_on() {
        counting::cover(job);
    }
    if job.space.len() < SMALL_CLUSTER_SIZE * job.incumbent().len() {
        improve_locally(pricing, job, FIRST_NEIGHBOURHOOD);
    }
    if job.goes_on() {
        alternate(pricing, job);
    }
    Ok(())
}

/// Searches ever more nodes of the tree, with dives and regrouping in between.
fn alternate(pricing: &dyn Pricing, job: &mut Job<'_>) {
    let mut frontier = plant(WarmStart::of_incumbent(job, job.is_balanced()), job);
    let (mut nodes, mut size) = (frontier.waiting().count(), FIRST_NEIGHBOURHOOD + 1);
    while job.goes_on() && frontier.advance(pricing, job, nodes) {
        let mut starts = Vec::from_iter(frontier.waiting());
        starts.retain(|node| node.guide().estimate < (1.0 - GAP_WORTH_GUESSING) * job.cost());
        starts.sort_by_key(|node| OrderedFloat(node.guide().estimate));
        starts.truncate(DIVES);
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
fn dive(pricing: &dyn Pricing, job: &Job<'_>, node: &Node<WarmStart>) -> Option<Vec<Measured>> {
    let (found, clock) = (search::dive(node, pricing, job)?, job.clock.muted());
    let mut trial = Job::new(Task::new(job.space, job.allowance(), &clock), found)?;
    if trial.cost() < PROMISING_DIVE * job.cost() {
        improve_locally(pricing, &mut trial, FIRST_NEIGHBOURHOOD);
    }
    Some(trial.incumbent().to_vec())
}

/// Solves neighbourhoods of `size` clusters by short searches, where they are a small part of all.
fn improve_locally(pricing: &dyn Pricing, job: &mut Job<'_>, size: usize) {
    let count = job.incumbent().len();
    let is_local = count >= LEAST_K_FOR_REGROUPING.get().max(2 * size);
    if is_local
        && job.space.len() < MAX_REGROUPED_SIZE * count
        && job.is_balanced()
        && job.goes_on()
    {
        regroup(job, size, &|part: &mut Job<'_>| {
            plant(WarmStart::of_incumbent(part, false), part).advance(
                pricing,
                part,
                NEIGHBOURHOOD_NODES,
            );
        });
    }
}
