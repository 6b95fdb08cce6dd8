//! What the exact and the rough work on a node's LP share.

use metric_core::Metric;

use crate::active::{Column, WHOLE};
use crate::improve::rounding;
use crate::run::job::Job;
use crate::search::master::Master;
use crate::search::pricing::{Effort, Pricing};
use crate::tuning::{SLACK_GROWTH, STALE_SCALE};

/// Why the work on a node's LP ended before the node was ready to be split.
pub enum Interruption {
    /// The bound has met the cutoff.
    Closed,
    /// The node should wait its turn again, and then start afresh.
    Paused,
    /// The same, with an exact LP.
    TooClose,
    /// Time or room ran out.
    CutShort,
}

/// A node's LP, and the best bound that pricing has proven from it.
pub struct Generation<'a> {
    pub master: Master<'a>,
    pub bound: f64,
    pricing: &'a dyn Pricing,
}

impl<'a> Generation<'a> {
    pub fn new(master: Master<'a>, pricing: &'a dyn Pricing, bound: f64) -> Self {
        Self { master, pricing, bound }
    }

    /// Solves the LP as [`Master::solve`] does, unless the work must end.
    pub fn solve(&mut self, steps: usize, job: &Job<'_>) -> Result<bool, Interruption> {
        if self.bound >= job.cutoff() {
            return Err(Interruption::Closed);
        }
        let has_moved = self.master.solve(steps, job.clock);
        if job.clock.expired() || self.master.active.overflows(self.master.active.len()) {
            return Err(Interruption::CutShort);
        }
        if self.master.active.len() > job.most_active {
            return Err(Interruption::CutShort);
        }
        if self.master.stake(job) < STALE_SCALE * self.master.scale {
            return Err(Interruption::Paused);
        }
        Ok(has_moved)
    }

    /// Returns whether it found clusters, unless that closes the node.
    pub fn price(
        &mut self,
        effort: Effort,
        slack: f64,
        job: &Job<'_>,
    ) -> Result<bool, Interruption> {
        let pass = self.master.price(self.pricing, effort, slack, job.clock);
        self.bound = self.bound.max(pass.bound.unwrap_or(0.0));
        if self.bound >= job.cutoff() { Err(Interruption::Closed) } else { Ok(pass.found_columns) }
    }

    /// Proves a bound within about `slack` of the LP's value, or as near as pricing allows. More
    /// slack shrinks the weights, until no cluster is found that would have to be paid for.
    pub fn prove(&mut self, mut slack: f64, job: &Job<'_>) -> Result<(), Interruption> {
        let unproven = |own: &Self| own.master.value() - own.bound.max(job.lower_bound);
        while self.price(Effort::Exact, slack, job)? && slack > 0.0 {
            slack *= SLACK_GROWTH;
            if self.master.is_rough() {
                self.solve(0, job)?;
            }
            if slack >= unproven(self) || job.clock.expired() {
                break;
            }
        }
        Ok(())
    }

    pub fn is_whole(&self) -> bool {
        self.master.solution().iter().all(|(_, share)| *share >= WHOLE)
    }

    /// Rounds the LP's solution to a clustering. Returns whether that gave new points or a new
    /// cutoff.
    pub fn round(&mut self, job: &mut Job<'_>) -> bool {
        let cutoff = job.cutoff();
        let shares: Vec<(&Column, f64)> = self.master.likeliest();
        let found = rounding::offer(job, &self.master.active, &shares, self.master.is_rough());
        self.master.add_points(&found, job.clock);
        !found.is_empty() || job.cutoff() < cutoff
    }
}
