//! The exact search: metric-core's branch and price, with balls as columns.

mod centers;
mod window;

use std::ops::RangeInclusive;

use metric_core::engine::{self, Effort, Priced, Pricing, Request, Search};
use metric_core::{Metric, Objective, Options, Solution};

use crate::Error;

/// The clustering into at most `k` clusters with the least sum of radii.
///
/// **Guarantee:** optimal, or within `1 + epsilon` if the options give one, for any symmetric
/// distances. If the budget ends first, the result is the best found, with a proven lower bound.
///
/// **Time:** exponential at worst. In practice it depends on k and the data's shape, and is
/// about linear in n for points of low dimension. **Space:** linear in n.
///
/// # Errors
/// If there are no points, `k` is 0 or below the number of components, epsilon is negative, or a
/// distance is not valid.
pub fn search(metric: &dyn Metric, k: usize, options: &Options) -> Result<Solution, Error> {
    Ok(engine::solve(&Search(Radii), metric, k, options)?)
}

/// [`search`] for each k in `ks`, within one budget. Each clustering starts from the last.
///
/// # Errors
/// As [`search`], and if the range is empty or has more than 1,000 values.
pub fn search_curve(
    metric: &dyn Metric,
    ks: RangeInclusive<usize>,
    options: &Options,
) -> Result<Vec<Solution>, Error> {
    Ok(engine::solve_curve(&Search(Radii), metric, ks, options)?)
}

struct Radii;

impl Pricing for Radii {
    fn objective(&self) -> Objective {
        Objective::Radii
    }

    fn price(&self, request: &Request<'_>, effort: Effort) -> Priced {
        match effort {
            Effort::Quick => centers::try_likely(request),
            Effort::Exact => centers::try_all(request),
        }
    }
}
