//! Proposition 1: on a metric, radius <= diameter <= 2 radius, so each objective's optimum is
//! within twice the other's.

use std::ops::RangeInclusive;

use metric_core::support::Clock;
use metric_core::{Cluster, Metric, Objective, Options, Solution};

use crate::{Error, Method};

pub(crate) fn solve(
    metric: &dyn Metric,
    method: Method,
    ks: RangeInclusive<usize>,
    options: &Options,
) -> Result<Vec<Solution>, Error> {
    // The inner search reports costs of the other objective.
    let clock = Clock::start(options).muted();
    let ratio = 2.0 * cluster_engine::ratio(options, 0.0)?;
    let mut is_metric = metric.obeys_triangle_inequality();
    if !is_metric {
        if let Some(violation) = metric_core::support::first_violation(metric, &clock) {
            return Err(Error::NotMetric { method, violation });
        }
        is_metric = !clock.expired();
    }
    let options = clock.remaining(options);
    let (objective, solutions, share) = match method {
        Method::ViaRadii => {
            (Objective::Diameters, metric_msr::search_curve(metric, ks, &options)?, 1.0)
        }
        _ => (
            Objective::Radii,
            fixedk_msd::search_curve(metric, ks, &options)?,
            if is_metric { 0.5 } else { 0.0 },
        ),
    };
    let measure = |cluster: &Cluster| match (objective, cluster.members()) {
        (Objective::Radii, members) => Ok(metric_core::support::measure_radius(
            metric,
            members.to_vec(),
            members[0],
            &Clock::unlimited(),
        )),
        (_, members) => metric_core::diameter(metric, members),
    };
    let convert = |solution: &Solution| {
        let clusters = solution.clusters().iter().map(measure).collect::<Result<_, _>>()?;
        Ok(cluster_engine::conclude(objective, clusters, share * solution.lower_bound(), ratio)?)
    };
    solutions.iter().map(convert).collect()
}
