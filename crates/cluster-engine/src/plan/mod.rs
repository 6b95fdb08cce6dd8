//! Which starts, bounds and searches run for a model, and in which order.

mod bisection;
mod coarse;
mod counting;
mod general;
mod plain;
mod probe;
mod steps;

use std::ops::RangeInclusive;

use metric_core::{Error, Metric, Model, Options, Solution};

use crate::improve::greedy;
use crate::proof::run::driver::solve_model;
use crate::proof::run::existence::Proposals;
use crate::proof::tree::pricing::Pricing;

/// Solves `model` for each k, with the clusters that `pricing` knows.
///
/// # Errors
/// If the input, the model, k or the options are not valid, if no clustering exists for the least
/// k, or if the budget ends before one is found.
pub fn search_curve(
    pricing: &dyn Pricing,
    metric: &dyn Metric,
    model: &Model,
    ks: RangeInclusive<usize>,
    options: &Options,
) -> Result<Vec<Solution>, Error> {
    let proposals =
        Proposals { cover: greedy::cover, lightest: counting::lightest, narrow: bisection::narrow };
    solve_model(&steps::Search(pricing), metric, model, ks, options, proposals)
}
