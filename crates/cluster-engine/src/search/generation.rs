//! What the exact and the rough work on a node's LP share.

use metric_core::{Metric, Objective};

use crate::active::{Column, WHOLE};
use crate::improve::rounding;
use crate::run::job::Job;
use crate::search::master::Master;
use crate::search::pricing::{Effort, Pricing};
use crate::tuning::{MAX_ACTIVE_DISTANCES, STALE_SCALE};

/// Why the work on a node's LP ended.
pub enum Ending {
    /// The bound has closed the node, or more clusters and points would not pay.
    Converged,
    /// The node should wait its turn again, and then start afresh.
    Paused,
    /// The same, with a rough LP.
    TooLarge,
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
    pub times: [f64; 4],
}

impl<'a> Generation<'a> {
    pub fn new(master: Master<'a>, pricing: &'a dyn Pricing, bound: f64) -> Self {
        Self { master, pricing, bound, times: [0.0; 4] }
    }

    pub fn log(&self, what: &str, passes: usize, job: &Job<'_>) {
        let log = if job.is_top { crate::tuning::knob("LOG", 0.0) as usize } else { 0 };
        if log > 0 && (what.len() > 3 || (log > 1 && passes % (log - 1) == 0)) {
            let m = &self.master;
            let slots: Vec<_> = m
                .region
                .slots
                .iter()
                .map(|s| ((s.low / job.cutoff()) as f32, (s.high / job.cutoff()) as f32))
                .collect();
            eprintln!(
                "{what} p{passes} m{} w{} c{} s{} v {:.5} b {:.5} cut {:.6e} t {:.2?} {slots:.3?}",
                m.active.len(),
                m.prices().weights.iter().filter(|w| **w > 0.0).count(),
                m.columns().count(),
                m.solution().len(),
                m.value() / job.cutoff(),
                self.bound / job.cutoff(),
                job.cutoff(),
                self.times
            );
        }
    }

    /// Solves the LP as [`Master::solve`] does, unless the work must end.
    pub fn solve(&mut self, steps: usize, job: &Job<'_>) -> Result<bool, Ending> {
        let t = std::time::Instant::now();
        let has_moved = self.master.solve(steps, job.clock);
        self.times[0] += t.elapsed().as_secs_f64();
        let count = self.master.active.len();
        let table = if job.objective == Objective::Diameters { 4 * count } else { 0 };
        let row = if job.space.spatial().is_none() { job.space.candidate_count() } else { 0 };
        if job.clock.expired() || (count > 1000 && count * table.max(row) > MAX_ACTIVE_DISTANCES) {
            return Err(Ending::CutShort);
        }
        if self.master.stake(job) < STALE_SCALE * self.master.scale {
            return Err(Ending::Paused);
        }
        Ok(has_moved)
    }

    /// Returns whether it found clusters.
    pub fn price(&mut self, effort: Effort, slack: f64, job: &Job<'_>) -> bool {
        let t = std::time::Instant::now();
        let pass = self.master.price(self.pricing, effort, slack, job.clock);
        self.bound = self.bound.max(pass.bound.unwrap_or(0.0));
        self.times[1 + (effort != Effort::Quick) as usize] += t.elapsed().as_secs_f64();
        pass.found_columns
    }

    pub fn is_whole(&self) -> bool {
        self.master.solution().iter().all(|(_, share)| *share >= WHOLE)
    }

    /// Rounds the LP's solution to a clustering. Returns whether that gave new points or a new
    /// cutoff.
    pub fn round(&mut self, job: &mut Job<'_>) -> bool {
        let t = std::time::Instant::now();
        let cutoff = job.cutoff();
        let shares: Vec<(&Column, f64)> = self.master.likeliest();
        let found = rounding::offer(job, &self.master.active, &shares, self.master.is_rough());
        self.master.add_points(&found, job.clock);
        self.times[3] += t.elapsed().as_secs_f64();
        !found.is_empty() || job.cutoff() < cutoff
    }
}
