//! The last look at the centres of finished solutions. It lends metric-core what has been measured already.

use metric_core::support::{Clock, Known, KnownBalls, with_crowding, with_preferred_centers};
use metric_core::{Error, Metric, Minimize, Solution};

use super::reduction::Reduction;
use super::verdict::judged;
use crate::proof::space::Space;

/// Swaps centres for preferred ones, and counts the centres that are not apart.
pub(in crate::proof) fn review(
    input: &dyn Metric,
    space: &Space<'_>,
    reduction: &Reduction,
    curve: Vec<Solution>,
    clock: &Clock,
    ratio: f64,
) -> Result<Vec<Solution>, Error> {
    // Where copies were merged, the lists are of other points.
    let balls =
        space.complete_balls().filter(|balls| balls.is_symmetric && space.len() == input.len());
    let listed = balls.map(|balls| |center| balls.ball(center).map(|point| point as u32).collect());
    let served = if let Reduction::Served(nearest) = reduction { Some(&nearest[..]) } else { None };
    let review = |mut solution: Solution| {
        let has_cap_as_radius = solution.model().minimize != Minimize::Largest;
        let balls =
            listed.as_ref().filter(|_| has_cap_as_radius).map(|list| list as KnownBalls<'_>);
        let known = Known { balls, served };
        if input.demand().scores.is_some() {
            let bound = solution.lower_bound();
            solution = judged(with_preferred_centers(input, solution, known, clock)?, bound, ratio);
        }
        Ok(with_crowding(input, solution, known, clock))
    };
    curve.into_iter().map(review).collect()
}
