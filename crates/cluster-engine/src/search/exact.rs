//! Adds clusters to an exact LP until it is optimal, and then points, for as long as that pays.

use metric_core::Metric;

use crate::active::Coverage;
use crate::run::job::Job;
use crate::search::branch::charge_doubt;
use crate::search::generation::{Generation, Interruption};
use crate::search::master::Master;
use crate::search::pricing::Effort;
use crate::tuning::exact::*;
use crate::tuning::points_per_round;

struct Work<'w, 'a> {
    node: &'w mut Generation<'a>,
    /// The LP's value when points were last added, and how often in a row it has barely moved.
    last_value: f64,
    stalls: usize,
    roundings: usize,
}

pub fn converge(node: &mut Generation<'_>, job: &mut Job<'_>) -> Result<(), Interruption> {
    let mut work = Work { node, last_value: f64::MIN, stalls: 0, roundings: 0 };
    let (mut has_new_columns, mut passes, mut coarse_pass) = (false, 0, FIRST_COARSE_PASS);
    loop {
        let has_moved = work.node.solve(0, job)?;
        passes += 1;
        // Rounding can make pricing offer what the LP will not take, or go round in circles.
        let is_stuck = (has_new_columns && !has_moved) || passes > MAX_PASSES;
        let gap = job.cutoff() - work.node.master.value();
        let slack = if gap < 0.0 { -SPARE_SHARE * gap } else { SLACK_SHARE * gap };
        if let Some(more) = work.coarse_slack(job).filter(|_| passes >= coarse_pass) {
            work.node.prove(slack + more, job)?;
            coarse_pass = 2 * passes;
        }
        has_new_columns = !is_stuck && work.node.price(Effort::Quick, slack, job)?;
        if has_new_columns || (gap > 0.0 && work.add_violators(job)) {
            continue;
        }
        // Exact pricing can take long, and a run stopped during it should have a good clustering.
        if gap > 0.0 && work.roundings == 0 && work.round(job) {
            continue;
        }
        let master = &work.node.master;
        match work.coarse_slack(job) {
            Some(more) if !is_stuck => {
                has_new_columns = work.node.price(Effort::Exact, slack + more, job)?;
                if has_new_columns {
                    continue;
                }
            }
            // It will be split whatever pricing finds, and the pieces are quicker to price.
            None if gap > 0.0
                && master.active.len() > MANY_ACTIVE_POINTS
                && is_torn(master, job) =>
            {
                return Ok(());
            }
            _ => {}
        }
        has_new_columns = work.node.price(Effort::Exact, slack, job)? && !is_stuck;
        if !has_new_columns && !work.round(job) {
            return if job.clock.expired() { Err(Interruption::CutShort) } else { Ok(()) };
        }
    }
}

/// Whether the LP mixes wide clusters with narrow ones, which takes one split to end, or very many
/// points.
fn is_torn(master: &Master<'_>, job: &Job<'_>) -> bool {
    charge_doubt(master) > DOUBT_SHARE * (job.cutoff() - master.value())
}

impl Work<'_, '_> {
    /// More slack makes a bound much quicker to prove, so that a stopped run has a fair one.
    fn coarse_slack(&self, job: &Job<'_>) -> Option<f64> {
        let node = &self.node;
        let unproven = job.cutoff().min(node.master.value()) - node.bound.max(job.lower_bound);
        let pays =
            node.master.active.len() > MANY_ACTIVE_POINTS && unproven > FAIR_GAP * job.cutoff();
        pays.then_some(COARSE_SHARE * unproven)
    }

    /// Adds points that the LP's solution leaves uncovered, while that raises its value.
    fn add_violators(&mut self, job: &Job<'_>) -> bool {
        let (is_whole, master) = (self.node.is_whole(), &mut self.node.master);
        if master.active.len() < job.space.len() && master.wants_all_points(job) {
            master.add_points(&Vec::from_iter(0..job.space.len()), job.clock);
            return true;
        }
        let value = master.value();
        let has_paid = value - self.last_value > PAYING_SHARE * (job.cutoff() - value);
        self.stalls = if has_paid { 0 } else { self.stalls + 1 };
        self.last_value = value;
        if self.stalls >= 2 && !is_whole {
            return false;
        }
        if is_torn(master, job) {
            return false;
        }
        let (active, solution) = (&master.active, master.solution());
        let columns = solution.iter().map(|(entry, share)| (&entry.column, *share)).collect();
        let limit = points_per_round(active.len());
        let violators =
            Coverage::shared(active, columns, job.clock).violators(active, limit, job.clock);
        master.add_points(&violators, job.clock);
        !violators.is_empty()
    }

    fn round(&mut self, job: &mut Job<'_>) -> bool {
        self.roundings += 1;
        (self.roundings <= 2 || self.node.is_whole()) && self.node.round(job)
    }
}
