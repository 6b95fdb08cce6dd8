//! Adds clusters and points to a rough LP, side by side, until its value settles.

use metric_core::Metric;

use crate::active::Coverage;
use crate::run::job::Job;
use crate::search::master::Master;
use crate::tuning::*;

/// Adds points that a rough solution clearly leaves uncovered.
pub fn add_violators(master: &mut Master<'_>, job: &Job<'_>) {
    let (active, solution) = (&master.active, master.solution());
    let (boost, tiny) = (knob("BOOST", 1.1), knob("TINY", 0.01));
    let notable = solution.iter().filter(|(_, share)| *share > tiny);
    let columns = notable.map(|(entry, share)| (&entry.column, share * boost)).collect();
    let limit = 4 + (active.len() as f64 * knob("PR", 0.1)) as usize;
    let violators = Coverage::shared(active, columns).violators(active, limit, job.clock);
    master.add_points(&violators, job.clock);
}
