//! The search under any model: a first clustering, or the proof that there is none.

use std::ops::RangeInclusive;

use metric_core::support::{Checked, check_model};
use metric_core::{Cluster, Error, Metric, Model, Options, Solution};

use crate::active::{Allowance, Space};
use crate::improve::greedy;
use crate::plan::steps::Search;
use crate::run::driver::Run;
use crate::run::job::{Clustering, Job};
use crate::run::part::Part;
use crate::run::sharing::Sharing;
use crate::run::solver::Solver;
use crate::search::pricing::Pricing;
use crate::tariff::Tariff;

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
    let (search, objective) = (Search(pricing), pricing.objective());
    let checked = Checked::new(metric)?;
    check_model(metric, objective, model)?;
    let splits = model.outliers == 0 && model.max_extent.is_none() && metric.sites().is_none();
    if splits && !metric.has_forbidden_pairs() {
        return Run::start(&search, checked, *model, ks, options)?.by_components();
    }
    let run = Run::start(&search, checked.allowing_infinity(), *model, ks, options)?;
    let mut space = Space::under(&run.metric, model);
    let allowance = Allowance { objective, clusters: *run.ks.end(), outliers: model.outliers };
    let first = (!space.is_unrestricted()).then(|| {
        space.set_tariff(Tariff::new(model).counting());
        let clusters = first_clusters(&run, &space, allowance);
        space.set_tariff(Tariff::new(model));
        clusters.map(|clusters| Clustering::new(&space, clusters))
    });
    run.metric.result()?;
    let overtime = run.clock.overtime(*run.ks.start());
    let part = Part::new(&run.context(), &space, allowance, first.transpose()?, &overtime);
    run.curve(Sharing::of_one(run.context(), part.expect("overtime does not end")))
}

/// Some clustering for the least k. There is one exactly if the fewest clusters are that few, so
/// `space` must count them.
fn first_clusters(
    run: &Run<'_, Search<'_>>,
    space: &Space<'_>,
    allowance: Allowance,
) -> Result<Vec<Cluster>, Error> {
    let (k, clock) = (*run.ks.start(), run.clock.muted());
    let first = Clustering::new(
        space,
        greedy::cover(space, Allowance { clusters: k, ..allowance }, &clock)?,
    );
    let mut job = Job::new(space, Allowance { clusters: usize::MAX, ..allowance }, first, &clock);
    job.target = Some(k as f64);
    if space.is_split_only() {
        // The first clustering drops the most components that it can, so none has fewer clusters.
        job.prove(job.cost());
    }
    if job.goes_on() {
        run.context().solver.improve(&mut job)?;
    }
    match job.best().len() {
        found if found <= k => Ok(job.best().to_vec()),
        _ if job.is_done() => {
            Err(Error::TooFewClusters { needed: (job.lower_bound.ceil() as usize).max(k + 1), k })
        }
        found if clock.expired() => Err(Error::NoneFound { found: Some(found), k }),
        found => Err(Error::Undecided { found, k }),
    }
}
