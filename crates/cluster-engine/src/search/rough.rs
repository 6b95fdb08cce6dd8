//! Adds clusters and points to a rough LP, side by side, until its value settles.

use metric_core::Metric;

use crate::active::Coverage;
use crate::run::job::Job;
use crate::search::generation::{Generation, Interruption};
use crate::search::master::Master;
use crate::search::pricing::Effort;
use crate::tuning::rough::*;

pub fn converge(
    node: &mut Generation<'_>,
    job: &mut Job<'_>,
    is_brief: bool,
) -> Result<(), Interruption> {
    let mut last_mean = f64::INFINITY;
    for _ in 0..if is_brief { WINDOWS_PER_BRIEF_TURN } else { WINDOWS_PER_TURN } {
        let mean = window(node, job)?;
        let (gap, fine) = (job.cutoff() - mean, FINE_GAP * node.master.stake(job));
        let change = (mean - std::mem::replace(&mut last_mean, mean)).abs() / gap.abs().max(fine);
        let is_settled = change < SETTLED && change * gap.abs() < STILL_RISING * mean.abs();

        // With its anchors held, the LP's duals come closest to being feasible.
        node.solve(0, job)?;
        let value = node.master.value();
        let unproven = value.min(job.cutoff()) - node.bound;
        let is_due = change < NEARLY_SETTLED || gap < -fine || unproven > OVERDUE * job.cutoff();
        let slack = slack(job.cutoff() - value).max(UNPROVEN_SHARE * unproven);
        if is_due {
            node.prove(slack, job)?;
        } else {
            node.price(Effort::Exact, slack, job)?;
        }
        node.round(job);
        if is_settled && gap.abs() < fine {
            return Err(Interruption::TooClose);
        }
        if is_settled && gap > fine && mean - node.bound < BOUND_SHORTFALL * gap + fine {
            return Ok(());
        }
    }
    let is_close = (job.cutoff() - last_mean).abs() < FINE_GAP * node.master.stake(job);
    Err(if is_close || job.space.len() < TINY_LP {
        Interruption::TooClose
    } else {
        Interruption::Paused
    })
}

/// Some passes of solving, pricing and adding points. Returns the mean of the LP's values.
fn window(node: &mut Generation<'_>, job: &Job<'_>) -> Result<f64, Interruption> {
    let mut sum = 0.0;
    for pass in 1..=PASSES_PER_WINDOW {
        node.solve(STEPS_PER_PASS, job)?;
        let value = node.master.value();
        let gap = job.cutoff() - value;
        sum += value;
        if !node.price(Effort::Quick, slack(gap), job)? && pass % 2 == 1 {
            node.price(Effort::Exact, slack(gap), job)?;
        }
        let may_stay_open = -gap < AMPLE_EXCESS * node.master.stake(job);
        if pass % 2 == 0 && pass < PASSES_PER_WINDOW && may_stay_open {
            add_violators(&mut node.master, job);
        }
    }
    Ok(sum / PASSES_PER_WINDOW as f64)
}

fn slack(gap: f64) -> f64 {
    if gap < 0.0 { -SPARE_SHARE * gap } else { SLACK_SHARE * gap }
}

/// Adds points that a rough solution clearly leaves uncovered.
pub fn add_violators(master: &mut Master<'_>, job: &Job<'_>) {
    let (active, solution) = (&master.active, master.solution());
    let notable = solution.iter().filter(|(_, share)| *share > NOTABLE_SHARE);
    let columns = notable.map(|(entry, share)| (&entry.column, share * SHARE_BOOST)).collect();
    let is_starved = master.value() < STARVED * job.cutoff();
    let limit =
        crate::tuning::points_per_round(active.len()) + if is_starved { EXTRA_POINTS } else { 0 };
    let violators =
        Coverage::shared(active, columns, job.clock).violators(active, limit, job.clock);
    master.add_points(&violators, job.clock);
}
