//! Adds clusters and points to a rough LP, side by side, until its value settles.

use metric_core::Metric;

use crate::active::Coverage;
use crate::run::job::Job;
use crate::search::branch::charge_doubt;
use crate::search::generation::{Ending, Generation};
use crate::search::master::Master;
use crate::search::pricing::Effort;
use crate::tuning::*;

pub fn converge(node: &mut Generation<'_>, job: &mut Job<'_>) -> Ending {
    let window = knob("WIN", 8.0) as usize;
    let (mut last_mean, mut passes) = (f64::INFINITY, 0);
    let ending = 'work: loop {
        let (mut sum, rows) = (0.0, node.master.active.len());
        for pass in 0..window {
            if let Err(ending) = node.solve(knob("STEPS", 4.0) as usize, job) {
                break 'work ending;
            }
            node.log("  r", passes, job);
            passes += 1;
            let value = node.master.value();
            sum += value;
            if !node.price(Effort::Quick, slack(job.cutoff() - value), job) && pass % 2 == 0 {
                node.price(Effort::Exact, slack(job.cutoff() - value), job);
            }
            if node.bound >= job.cutoff() {
                break 'work Ending::Converged;
            }
            if pass % 2 == 1
                && pass + 1 < window
                && value < job.cutoff() + knob("OVER", 0.1) * node.master.stake(job)
            {
                let t = std::time::Instant::now();
                add_violators(&mut node.master, job);
                node.times[3] += t.elapsed().as_secs_f64();
            }
        }
        let (mean, stake) = (sum / window as f64, node.master.stake(job));
        let (gap, fine) = (job.cutoff() - mean, knob("FINE", 0.003) * stake);
        let change = (mean - std::mem::replace(&mut last_mean, mean)).abs();
        let is_starved = mean < node.master.region.slot_charges() + fine
            && node.master.active.len() > rows + rows / 50;
        let is_settled = !is_starved && change < knob("STALL", 0.1) * gap.abs().max(fine);
        let is_torn =
            change < gap && charge_doubt(&node.master) > knob("TORN", 1.0) * gap.max(fine);

        if let Err(ending) = node.solve(0, job) {
            break ending;
        }
        let value = node.master.value();
        let unproven = value.min(job.cutoff()) - node.bound;
        let is_due = change < 3.0 * knob("STALL", 0.1) * gap.abs().max(fine)
            || is_torn
            || gap < -fine
            || unproven > 0.3 * job.cutoff();
        let effort = if is_due { Effort::Complete } else { Effort::Exact };
        let spare = if value > job.cutoff() + fine {
            knob("SPARE", 0.7) * (value - job.cutoff())
        } else {
            0.0
        };
        node.price(
            effort,
            slack(job.cutoff() - value).max(spare).max(knob("CO", 0.2) * unproven),
            job,
        );
        if node.bound >= job.cutoff() {
            break Ending::Converged;
        }
        node.round(job);
        if is_settled && gap.abs() < fine {
            break Ending::TooClose;
        }
        if gap > fine
            && (is_settled || is_torn)
            && (is_torn || mean - node.bound < 0.3 * gap + fine)
        {
            break Ending::Converged;
        }
        if passes >= knob("PAUSE", 64.0) as usize {
            break if is_settled { Ending::TooClose } else { Ending::Paused };
        }
    };
    node.log("rough", passes, job);
    ending
}

fn slack(gap: f64) -> f64 {
    if gap < 0.0 { -0.5 * gap } else { knob("SL", 0.05) * gap }
}

/// Adds points that a rough solution clearly leaves uncovered.
pub fn add_violators(master: &mut Master<'_>, job: &Job<'_>) {
    let (active, solution) = (&master.active, master.solution());
    let (boost, tiny) = (knob("BOOST", 1.1), knob("TINY", 0.01));
    let notable = solution.iter().filter(|(_, share)| *share > tiny);
    let columns = notable.map(|(entry, share)| (&entry.column, share * boost)).collect();
    let limit = 4 + (active.len() as f64 * knob("PR", 0.14)) as usize;
    let violators = Coverage::shared(active, columns).violators(active, limit, job.clock);
    master.add_points(&violators, job.clock);
}
