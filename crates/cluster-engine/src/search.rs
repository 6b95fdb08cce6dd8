//! The method `search`: it joins the trusted driver to the code that guesses for each question.

use std::ops::RangeInclusive;

use metric_core::{Error, Metric, Model, Options, Solution};

use crate::proof::driver::{Proposals, solve_model};
use crate::proof::sum::tree::pricing::Pricing;
use crate::{fewest, k_center, max_coverage, sum};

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
    let proposals = Proposals {
        first_cover: fewest::first_cover::cover,
        cover_apart: fewest::apart::cover,
        cover_most: max_coverage::steps::cover_most,
        k_center: k_center::steps::solve,
    };
    solve_model(&sum::steps::Search(pricing), metric, model, ks, options, proposals)
}
