//! The exact search for either objective: branch and price on an active set.
//!
//! A clustering is a cover of the points by at most k clusters. Its linear relaxation is solved
//! over a few active points (rows) and candidate clusters (columns), both added on demand. Every
//! bound is recomputed from the duals by an exact [`Pricing`], so an inaccurate LP solution can
//! weaken a bound but cannot make it false.

mod branch;
mod frontier;
mod master;
mod node;
pub(crate) mod pricing;
mod region;

use metric_core::{Error, Objective};

use crate::active::Space;
use crate::bounds::islands::Islands;
use crate::bounds::line;
use crate::improve::start;
use crate::run::job::Job;
use crate::run::parts::{Context, Parts, submetrics};
use crate::run::solver::Solver;
use crate::search::frontier::Frontier;
use crate::search::node::Node;
use crate::search::pricing::Pricing;

/// Past this, a stopped run may not get beyond its first clustering, so that must be a fair one.
const MANY_CLUSTERS: usize = 50;

/// A first bound above this share of the first cost suggests that the points lie along a line.
const LINE_LIKE: f64 = 0.95;

/// The search as a [`Solver`].
struct Search<'a>(&'a dyn Pricing);

pub fn search_curve(
    pricing: &dyn Pricing,
    metric: &dyn metric_core::Metric,
    model: &metric_core::Model,
    ks: std::ops::RangeInclusive<usize>,
    options: &metric_core::Options,
) -> Result<Vec<metric_core::Solution>, Error> {
    metric_core::support::check_model(metric, pricing.objective(), model)?;
    if !model.is_plain() {
        return Err(Error::NeedsSearch);
    }
    crate::run::driver::solve_curve(&Search(pricing), metric, ks, options)
}

impl Solver for Search<'_> {
    type Error = Error;

    fn objective(&self) -> Objective {
        self.0.objective()
    }

    fn improve(&self, job: &mut Job<'_>) -> Result<(), Error> {
        if job.k > MANY_CLUSTERS {
            start::offer_outliers_alone(job);
            start::offer_equal_points_together(job);
        }
        let sites = start::spread_points(job);
        let seeds = start::warm_up(job, &sites);
        if !job.is_done() && !job.clock.expired() && job.lower_bound > LINE_LIKE * job.cost() {
            line::offer_intervals(job);
        }
        let Some(islands) = Islands::find(sites, job) else {
            Frontier::new(Node::roots(seeds, job)).finish(self.0, job, f64::INFINITY);
            return Ok(());
        };
        // Either a cluster spans the gap between islands, or they are independent parts. Nothing
        // is proven until both cases have a bound, so the first is only finished after the second.
        let mut spanning = Frontier::new(Node::with_wide_cluster(seeds, islands.gap, job));
        spanning.survey(self.0, job);
        let metrics = submetrics(job.space, &islands.members);
        let spaces: Vec<Space<'_>> =
            metrics.iter().map(|metric| Space::new(metric.as_ref())).collect();
        let context = Context { method: self, clock: &job.clock.muted(), ratio: job.ratio };
        if !job.is_done() && !job.clock.expired() {
            let (clusters, bound) =
                Parts::new(context, &spaces, &islands.members, job.k).solve(job.k, job.cutoff())?;
            job.offer(clusters);
            spanning.finish(self.0, job, bound);
        }
        Ok(())
    }

    fn quick_bounds(&self, space: &Space<'_>, most: usize) -> Vec<f64> {
        line::bounds(space, self.objective(), most)
    }
}
