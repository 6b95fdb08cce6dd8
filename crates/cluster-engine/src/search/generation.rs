//! Adds clusters and points to a node's LP for as long as that pays.

use metric_core::{Metric, Objective};

use crate::active::{Column, Coverage, WHOLE};
use crate::improve::rounding;
use crate::run::job::Job;
use crate::search::branch::charge_doubt;
use crate::search::master::Master;
use crate::search::pricing::{Effort, Pricing};
use crate::tuning::*;

pub enum Ending {
    /// The bound has closed the node, or more clusters and points would not pay.
    Converged,
    /// The cutoff has fallen so far that the LP should start afresh.
    OutOfScale,
    /// The rough LP cannot tell whether the node closes.
    TooRough,
    /// Time or room ran out.
    CutShort,
}

pub struct Generation<'a> {
    pub master: Master<'a>,
    pricing: &'a dyn Pricing,
    pub bound: f64,
    /// The LP's value when points were last added, and how often in a row it has barely moved.
    last_value: f64,
    stalls: usize,
    roundings: usize,
    times: [f64; 4],
    pub anchor: Option<crate::search::master::Prices>,
}

impl<'a> Generation<'a> {
    pub fn new(master: Master<'a>, pricing: &'a dyn Pricing, bound: f64) -> Self {
        Self {
            master,
            pricing,
            bound,
            last_value: f64::MIN,
            stalls: 0,
            roundings: 0,
            times: [0.0; 4],
 anchor: None,
        }
    }

    pub fn run(&mut self, job: &mut Job<'_>) -> Ending {
        let (mut has_new_columns, mut passes) = (false, 0);
        let log = if job.is_top { knob("LOG", 0.0) } else { 0.0 };
        while self.bound < job.cutoff() {
            let t = std::time::Instant::now();
            let has_moved = self.master.solve(0, job.clock);
            self.times[0] += t.elapsed().as_secs_f64();
            if log > 1.0 && passes % (log as usize - 1) == 0 {
                eprintln!(
                    "  p{passes} m{} c{} s{} v {:.5} b {:.5} cut {:.6e} t {:.3?}",
                    self.master.active.len(),
                    self.master.columns().count(),
                    self.master.solution().len(),
                    self.master.value() / job.cutoff(),
                    self.bound / job.cutoff(),
                    job.cutoff(),
                    self.times
                );
            }
            if job.clock.expired() || self.is_out_of_room(job) {
                return Ending::CutShort;
            }
            if job.cutoff() < STALE_SCALE * self.master.scale {
                return Ending::OutOfScale;
            }
            passes += 1;
            // Rounding can make pricing offer what the LP will not take, or go round in circles.
            let is_stuck = (has_new_columns && !has_moved) || passes > MAX_PASSES;
            let gap = job.cutoff() - self.master.value();
            let slack = if gap < 0.0 { -SPARE_SHARE * gap } else { SLACK_SHARE * gap };

            if let Some(anchor) = &self.anchor && !is_stuck && knob("AL", 0.8) > 0.0 {
                let prices = self.master.prices().towards(anchor, knob("AL", 0.8));
                let pass = self.master.price(self.pricing, &prices, (Effort::Quick, slack), job.clock);
                self.bound = self.bound.max(pass.bound.unwrap_or(0.0));
                if !pass.found_columns { self.anchor = Some(prices); }
                else if self.master.solve(0, job.clock) { has_new_columns = false; continue; }
            }
            has_new_columns = !is_stuck && self.price(Effort::Quick, slack, job);
            if has_new_columns
                || self.bound >= job.cutoff()
                || (gap > 0.0 && self.add_violators(job))
            {
                continue;
            }
            // Exact pricing can take long, and a run stopped during it should have a good clustering.
            if gap > 0.0 && self.roundings == 0 && self.round(job) {
                continue;
            }
            has_new_columns = !is_stuck && self.price_coarsely(slack, job);
            if has_new_columns {
                continue;
            }
            has_new_columns = self.price(Effort::Exact, slack, job) && !is_stuck;
            if !has_new_columns && self.bound < job.cutoff() && !self.round(job) {
                break;
            }
        }
        if log > 0.0 {
            eprintln!(
                "node slots {} p{passes} m{} s{} v {:.5} b {:.5} cut {:.6e} t {:.3?}",
                self.master.region.slots.len(),
                self.master.active.len(),
                self.master.solution().len(),
                self.master.value() / job.cutoff(),
                self.bound / job.cutoff(),
                job.cutoff(),
                self.times
            );
        }
        if job.clock.expired() { Ending::CutShort } else { Ending::Converged }
    }

    pub fn run_roughly(&mut self, job: &mut Job<'_>) -> Ending {
        let log = if job.is_top { knob("LOG", 0.0) } else { 0.0 };
        let mut values: Vec<f64> = Vec::new();
        let window = knob("WIN", 8.0) as usize;
        let mut ending = Ending::Converged;
        while self.bound < job.cutoff() {
            let t = std::time::Instant::now();
            self.master.solve(knob("STEPS", 4.0) as usize, job.clock);
            self.times[0] += t.elapsed().as_secs_f64();
            if job.clock.expired() || self.is_out_of_room(job) {
                ending = Ending::CutShort; break;
            }
            if job.cutoff() < STALE_SCALE * self.master.scale {
                return Ending::OutOfScale;
            }
            let value = self.master.value();
            let gap = job.cutoff() - value;
            if log > 1.0 && values.len() % (log as usize - 1) == 0 { eprintln!("  r{} m{} w{} c{} s{} v {:.5} b {:.5} cut {:.6e} t {:.3?}", values.len(), self.master.active.len(), self.master.prices().weights.iter().filter(|w| **w > 0.0).count(), self.master.columns().count(), self.master.solution().len(), value/job.cutoff(), self.bound/job.cutoff(), job.cutoff(), self.times); }
            let slack = if gap < 0.0 { -0.5 * gap } else { knob("SL", 0.05) * gap };
            let is_level = values.len() >= window && (value - values[values.len() - window]).abs() < 0.3 * gap.abs().max(0.003 * job.cutoff());
            if !self.price(Effort::Quick, slack, job) || values.len() % window == window - 1 {
                let unproven = value.min(job.cutoff()) - self.bound;
                let wanted = is_level || (gap < 0.0 && values.len() >= window) || unproven > 0.3 * job.cutoff();
                self.price(if wanted { Effort::Complete } else { Effort::Exact }, slack.max(knob("CO", 0.2) * unproven), job);
            }
            values.push(value);
            if values.len() % knob("EV", 2.0) as usize == 0 {
                let t = std::time::Instant::now();
                crate::search::rough::add_violators(&mut self.master, job);
                self.times[3] += t.elapsed().as_secs_f64();
            }
            if values.len() % window == 0 {
                self.roundings = 0;
                let has_found = self.round(job);
                if values.len() >= 2 * window {
                    let mean = |back: usize| values[values.len() - back * window..][..window].iter().sum::<f64>() / window as f64;
                    let (now, before) = (mean(1), mean(2));
                    let gap = job.cutoff() - now;
                    let fine = knob("FINE", 0.003) * job.cutoff();
                    let _ = has_found;
                    if (now - before).abs() < knob("STALL", 0.1) * gap.abs().max(fine) && (now - self.bound < 0.3 * gap.abs() + fine || (gap.abs() < fine && knob("EARLY", 1.0) > 0.0)) {
                        if gap < fine { ending = Ending::TooRough; }
                        break;
                    }
                    if values.len() > 400 { ending = Ending::TooRough; break; }
                }
            }
        }
        if log > 0.0 { eprintln!("rough slots {} p{} m{} s{} v {:.5} b {:.5} cut {:.6e} t {:.3?}", self.master.region.slots.len(), values.len(), self.master.active.len(), self.master.solution().len(), self.master.value()/job.cutoff(), self.bound/job.cutoff(), job.cutoff(), self.times); }
        ending
    }

    fn is_out_of_room(&self, job: &Job<'_>) -> bool {
        let count = self.master.active.len();
        let table = if job.objective == Objective::Diameters { 4 * count } else { 0 };
        let row = if job.space.spatial().is_none() { job.space.candidate_count() } else { 0 };
        count > 1000 && count * table.max(row) > MAX_ACTIVE_DISTANCES
    }

    fn price(&mut self, effort: Effort, slack: f64, job: &Job<'_>) -> bool {
        let t = std::time::Instant::now();
        let prices = self.master.prices();
        let pass = self.master.price(self.pricing, &prices, (effort, slack), job.clock);
        self.bound = self.bound.max(pass.bound.unwrap_or(0.0));
        self.times[1 + (effort != Effort::Quick) as usize] += t.elapsed().as_secs_f64();
        pass.found_columns
    }

    /// More slack makes a bound much quicker to prove, so that a stopped run has a fair one.
    fn price_coarsely(&mut self, slack: f64, job: &Job<'_>) -> bool {
        let unproven = job.cutoff().min(self.master.value()) - self.bound.max(job.lower_bound);
        self.master.active.len() > MANY_ACTIVE_POINTS
            && unproven > FAIR_GAP * job.cutoff()
            && self.price(Effort::Exact, slack + COARSE_SHARE * unproven, job)
    }

    /// Adds points that the LP's solution leaves uncovered, while that raises its value.
    fn add_violators(&mut self, job: &Job<'_>) -> bool {
        let solution = self.master.solution();
        let is_whole = solution.iter().all(|(_, share)| *share >= WHOLE);
        let value = self.master.value();
        let has_paid = value - self.last_value > PAYING_SHARE * (job.cutoff() - value);
        self.stalls = if has_paid { 0 } else { self.stalls + 1 };
        self.last_value = value;
        if self.stalls >= 2 && !is_whole {
            return false;
        }
        // Telling wide clusters from narrow ones takes one split, or very many points.
        if charge_doubt(&self.master) > DOUBT_SHARE * (job.cutoff() - value) {
            return false;
        }
        let t = std::time::Instant::now();
        let active = &self.master.active;
        let columns = solution.iter().map(|(entry, share)| (&entry.column, *share)).collect();
        let limit = points_per_round(active.len());
        let violators = Coverage::shared(active, columns).violators(active, limit, job.clock);
        self.master.add_points(&violators, job.clock);
        self.times[3] += t.elapsed().as_secs_f64();
        !violators.is_empty()
    }

    /// Rounds the LP's solution to a clustering. Returns whether that gave new points or a new
    /// cutoff.
    fn round(&mut self, job: &mut Job<'_>) -> bool {
        let mut solution = self.master.solution();
        self.roundings += 1;
        let is_whole = solution.iter().all(|(_, share)| *share >= WHOLE);
        if self.roundings > 2 && !is_whole {
            return false;
        }
        solution.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut is_filled = vec![false; self.master.region.slots.len()];
        let shares = solution.into_iter().filter_map(|(entry, share)| match entry.slot {
            Some(slot) => {
                (!std::mem::replace(&mut is_filled[slot], true)).then_some((&entry.column, 1.0))
            }
            None => Some((&entry.column, share)),
        });
        let shares: Vec<(&Column, f64)> = shares.collect();
        let cutoff = job.cutoff();
        let found = rounding::offer(job, &self.master.active, &shares);
        self.master.add_points(&found, job.clock);
        !found.is_empty() || job.cutoff() < cutoff
    }
}
