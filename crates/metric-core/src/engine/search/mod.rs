//! The exact search for either objective: branch and price on an active set.
//!
//! A clustering is a cover of the points by at most k clusters. Its linear relaxation is solved
//! over a few active points (rows) and candidate clusters (columns), both added on demand. Every
//! bound is recomputed from the duals by an exact [`Pricing`], so an inaccurate LP solution can
//! weaken a bound but cannot make it false.

mod branch;
mod groups;
mod islands;
mod line;
mod master;
mod node;
mod region;
mod simplex;
mod start;
mod tree;

use super::parts::{Context, Parts, submetrics};
use super::{Active, Clock, Column, Job, Method, Space};
use crate::{Error, Objective};
use islands::Islands;
use node::Node;
use tree::Tree;

/// Past this, a stopped run may not get beyond its first clustering, so that must be a fair one.
const MANY_CLUSTERS: usize = 50;

/// A first bound above this share of the first cost suggests that the points lie along a line.
const LINE_LIKE: f64 = 0.95;

/// Asks for clusters of low value, where value = max(`low`, extent) - the members' weights.
pub struct Request<'a> {
    pub active: &'a Active<'a>,
    /// For each active point; never negative.
    pub weights: &'a [f64],
    /// The least that a cluster is charged.
    pub low: f64,
    /// The largest extent allowed; at least `low`.
    pub high: f64,
    /// Positions that must be members. Their weights are 0.
    pub inside: &'a [usize],
    /// Only values below this are of interest.
    pub floor: f64,
    /// Whether many different clusters are of use, rather than the best few.
    pub wants_many: bool,
    /// Clusters in use, to start from.
    pub known: &'a [&'a Column],
    pub clock: &'a Clock,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// May miss clusters.
    Quick,
    /// Finds a cluster or proves a bound, unless the clock runs out.
    Exact,
}

#[derive(Debug, Default)]
pub struct Priced {
    /// Clusters with a value below the floor. Each extent is what the cluster is charged.
    pub columns: Vec<Column>,
    /// If proven, a number that no cluster's value is below.
    pub least_value: Option<f64>,
}

/// The part of the search that knows what a cluster is.
pub trait Pricing: Sync {
    fn objective(&self) -> Objective;

    fn price(&self, request: &Request<'_>, effort: Effort) -> Priced;
}

/// Merges, splits and improves a cover of the active points into at most k clusters, by local
/// search. `None` if the clock ran out.
pub fn polish(active: &Active<'_>, columns: &[Column], job: &Job<'_>) -> Option<Vec<Column>> {
    let mut groups = groups::Groups::from_columns(active, job.objective, columns.iter().collect());
    groups.polish(job.k, job.clock);
    (!job.clock.expired()).then(|| groups.into_columns())
}

/// The search as a [`Method`].
pub struct Search<P>(pub P);

impl<P: Pricing> Method for Search<P> {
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
            Tree::new(Node::roots(seeds, job)).finish(&self.0, job, f64::INFINITY);
            return Ok(());
        };
        // Either a cluster spans the gap between islands, or they are independent parts. Nothing
        // is proven until both cases have a bound, so the first is only finished after the second.
        let mut spanning = Tree::new(Node::with_wide_cluster(seeds, islands.gap, job));
        spanning.survey(&self.0, job);
        let metrics = submetrics(job.space, &islands.members);
        let spaces: Vec<Space<'_>> =
            metrics.iter().map(|metric| Space::new(metric.as_ref())).collect();
        let context = Context { method: self, clock: &job.clock.muted(), ratio: job.ratio };
        if !job.is_done() && !job.clock.expired() {
            let (clusters, bound) =
                Parts::new(context, &spaces, &islands.members, job.k).solve(job.k, job.cutoff())?;
            job.offer(clusters);
            spanning.finish(&self.0, job, bound);
        }
        Ok(())
    }

    fn quick_bounds(&self, space: &Space<'_>, most: usize) -> Vec<f64> {
        line::bounds(space, self.objective(), most)
    }
}
