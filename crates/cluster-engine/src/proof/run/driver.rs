//! What every method on a [`Metric`] has in common: validation, components and the range of k.

use std::ops::RangeInclusive;
use std::sync::Arc;

use metric_core::support::{self, Checked, Clock, check_model};
use metric_core::{Error, Metric, Model, Options, Solution};

use crate::proof::run::clustering::{Allowance, Clustering};
use crate::proof::run::existence::{Cover, first_clusters};
use crate::proof::run::job::Task;
use crate::proof::run::part::{Context, Part};
use crate::proof::run::sharing::{Combined, Sharing};
use crate::proof::run::solver::Solver;
use crate::proof::run::verdict::{judged, solution};
use crate::proof::space::{Measured, Space, Tariff, components, submetric};

/// A curve holds a whole partition for each k.
const MAX_CURVE_LENGTH: usize = 1000;

/// # Errors
/// If the range holds 0, is empty or is too long.
pub fn check_range(ks: &RangeInclusive<usize>) -> Result<(), Error> {
    match (*ks.start(), *ks.end()) {
        (0, _) => Err(Error::ZeroClusters),
        (first, last) if first > last => Err(Error::EmptyRange { first, last }),
        (first, last) if last - first >= MAX_CURVE_LENGTH => {
            Err(Error::RangeTooLong { count: last - first + 1, limit: MAX_CURVE_LENGTH })
        }
        _ => Ok(()),
    }
}

/// One plus epsilon.
///
/// # Errors
/// If epsilon is negative or not finite.
pub fn ratio(options: &Options, default_epsilon: f64) -> Result<f64, Error> {
    match support::epsilon(options).unwrap_or(default_epsilon) {
        value if value.is_finite() && value >= 0.0 => Ok(1.0 + value),
        value => Err(Error::BadEpsilon { value }),
    }
}

/// [`solve_curve`] for one k.
///
/// # Errors
/// As [`solve_curve`].
pub fn solve<S: Solver>(
    solver: &S,
    metric: &dyn Metric,
    k: usize,
    options: &Options,
) -> Result<Solution, S::Error> {
    Ok(solve_curve(solver, metric, k..=k, options)?.swap_remove(0))
}

/// Runs `solver` for the plain objective on each component, and for each k.
///
/// # Errors
/// If the input, k or the options are not valid, or the solver fails.
pub fn solve_curve<S: Solver>(
    solver: &S,
    metric: &dyn Metric,
    ks: RangeInclusive<usize>,
    options: &Options,
) -> Result<Vec<Solution>, S::Error> {
    let run = Run::start(solver, Checked::new(metric)?, Model::new(), ks, options)?;
    if metric.sites().is_some() || metric.has_forbidden_pairs() {
        return Err(Error::NeedsSearch.into());
    }
    run.by_components()
}

/// As [`solve_curve`], under any model. Where one cluster of everything is not allowed, it starts
/// from what `cover` proposes.
pub(crate) fn solve_model(
    solver: &impl Solver<Error = Error>,
    metric: &dyn Metric,
    model: &Model,
    ks: RangeInclusive<usize>,
    options: &Options,
    cover: Cover,
) -> Result<Vec<Solution>, Error> {
    let (checked, objective) = (Checked::new(metric)?, solver.objective());
    check_model(metric, objective, model)?;
    let splits = model.outliers == 0 && model.max_extent.is_none() && metric.sites().is_none();
    if splits && !metric.has_forbidden_pairs() {
        return Run::start(solver, checked, *model, ks, options)?.by_components();
    }
    let run = Run::start(solver, checked.allowing_infinity(), *model, ks, options)?;
    let (mut space, least_k) = (Space::under(&run.metric, model), *run.ks.start());
    let allowance = Allowance { objective, clusters: *run.ks.end(), outliers: model.outliers };
    let first = (!space.is_unrestricted()).then(|| {
        let (least, clock) = (Allowance { clusters: least_k, ..allowance }, run.clock.muted());
        space.set_tariff(Tariff::new(model).counting());
        let clusters = first_clusters(solver, Task::new(&space, least, &clock), least_k, cover);
        space.set_tariff(Tariff::new(model));
        clusters.map(|own| Clustering::new(&space, least, own.into()).expect("it was allowed"))
    });
    run.metric.result()?;
    let overtime = run.clock.overtime(least_k);
    let part = Part::new(&run.context(), &space, allowance, first.transpose()?, &overtime);
    run.curve(Sharing::of_one(run.context(), part.expect("overtime does not end")))
}

/// A validated call, whose clock is running.
struct Run<'a, S> {
    solver: &'a S,
    metric: Checked<'a>,
    model: Model,
    ks: RangeInclusive<usize>,
    clock: Clock,
    ratio: f64,
}

impl<'a, S: Solver> Run<'a, S> {
    fn start(
        solver: &'a S,
        metric: Checked<'a>,
        model: Model,
        ks: RangeInclusive<usize>,
        options: &Options,
    ) -> Result<Self, Error> {
        let clock = Clock::start(options);
        check_range(&ks)?;
        let ratio = ratio(options, S::DEFAULT_EPSILON)?;
        let ratio = if S::HAS_RATIO { ratio } else { 1.0 };
        Ok(Self { solver, metric, model, ks, clock, ratio })
    }

    fn context(&self) -> Context<'_, S> {
        Context { solver: self.solver, clock: &self.clock, ratio: self.ratio }
    }

    /// Solves a model under which each component needs a cluster, and can do with one.
    fn by_components(&self) -> Result<Vec<Solution>, S::Error> {
        let (components, k) = (components(&self.metric), *self.ks.start());
        if components.len() > k {
            return Err(Error::TooManyComponents { components: components.len(), k }.into());
        }
        let metrics: Vec<_> = components.iter().map(|ids| submetric(&self.metric, ids)).collect();
        let spaces: Vec<Space<'_>> = match components.len() {
            0 => vec![Space::under(&self.metric, &self.model)],
            _ => metrics.iter().map(|metric| Space::under(metric.as_ref(), &self.model)).collect(),
        };
        let overtime = self.clock.overtime(k);
        let sharing = Sharing::new(self.context(), &spaces, &components, *self.ks.end(), &overtime);
        self.curve(sharing.expect("overtime does not end"))
    }

    fn curve(&self, mut sharing: Sharing<'_, S>) -> Result<Vec<Solution>, S::Error> {
        let (mut outcomes, mut last) = (Vec::new(), None::<(Arc<[Measured]>, Solution)>);
        for k in self.ks.clone() {
            self.metric.result()?;
            let answer = sharing.solve(k, f64::INFINITY);
            self.metric.result()?;
            let Combined { clusters, lower_bound } = answer?;
            let solution = match last.take() {
                Some((before, solution)) if Arc::ptr_eq(&before, &clusters) => solution,
                _ => solution(&self.metric, self.solver.objective(), self.model, &clusters)?,
            };
            last = Some((clusters, solution.clone()));
            let has_ratio = S::HAS_RATIO || self.clock.expired();
            outcomes.push((
                solution,
                lower_bound,
                if has_ratio { self.ratio } else { f64::INFINITY },
            ));
        }
        // More clusters never cost more, so a bound holds for every smaller k.
        let (mut bound, mut curve) = (0.0_f64, Vec::new());
        for (solution, lower_bound, ratio) in outcomes.into_iter().rev() {
            bound = bound.max(lower_bound);
            curve.push(judged(solution, bound, ratio));
        }
        curve.reverse();
        Ok(curve)
    }
}
