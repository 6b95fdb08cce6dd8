//! What every method on a [`Metric`] has in common: validation, components and the range of k.

use std::ops::RangeInclusive;
use std::sync::Arc;

use metric_core::support::{self, Checked, Clock, allowed_units, check_model, weight_of_units};
use metric_core::{ANY_K, Error, Metric, Minimize, Model, Objective, Options, Solution};

use crate::proof::fewest::apart::{self, CoverApart};
use crate::proof::fewest::existence::{FirstCover, first_clusters};
use crate::proof::job::Task;
use crate::proof::job::clustering::{Allowance, Clustering};
use crate::proof::job::reduction::Reduction;
use crate::proof::job::representatives;
use crate::proof::job::solver::{Context, Solver};
use crate::proof::job::verdict::{judged, solution};
use crate::proof::k_center::state::KCenter;
use crate::proof::max_coverage::curve::{CoverMost, MaxCoverage};
use crate::proof::space::{Measured, Space, Tariff, components, submetric};
use crate::proof::sum::part::Part;
use crate::proof::sum::sharing::{Combined, Sharing};
use crate::proof::weights::trimmed_radius;

/// A curve holds a whole partition for each k.
const MAX_CURVE_LENGTH: usize = 1000;

/// What the core asks of the code that guesses.
#[derive(Clone, Copy)]
pub(crate) struct Proposals {
    pub first_cover: FirstCover,
    pub cover_apart: CoverApart,
    pub cover_most: CoverMost,
    /// Works on k-center, for each of some rising k.
    pub k_center: fn(&mut [KCenter<'_>]) -> Result<(), Error>,
}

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
    let run = Run::start(solver, metric, Model::new(), ks, options)?;
    if metric.sites().is_some() || metric.has_forbidden_pairs() || !metric.demand().is_plain() {
        return Err(Error::NeedsSearch.into());
    }
    run.by_components()
}

/// As [`solve_curve`], under any model. Where one cluster of everything is not allowed, it starts
/// from what is proposed.
pub(crate) fn solve_model(
    solver: &impl Solver<Error = Error>,
    input: &dyn Metric,
    model: &Model,
    ks: RangeInclusive<usize>,
    options: &Options,
    proposals: Proposals,
) -> Result<Vec<Solution>, Error> {
    let objective = solver.objective();
    // Without new centres there is something to measure only if some exist, or if all may be left out.
    let can_do_without = input.demand().existing.is_some() || model.minimize == Minimize::Outliers;
    let (from_zero, last) =
        (*ks.start() == 0 && objective == Objective::Radii && can_do_without, *ks.end());
    let run =
        Run::start(solver, input, *model, if from_zero { 1..=last.max(1) } else { ks }, options)?;
    check_model(input, objective, model)?;
    // From here on the cap allows for rounding. Results report `run.model`, as it was given.
    let model = &support::widen_cap(input, model);
    let outliers = allowed_units(model, input.demand().weights);
    let splits = outliers == 0 && model.max_extent.is_none() && input.sites().is_none();
    if splits
        && model.minimize == Minimize::Sum
        && !input.has_forbidden_pairs()
        && input.demand().is_plain()
    {
        return run.by_components();
    }
    let checked = run.metric.allowing_infinity();
    let reduction = Reduction::of(&checked, model);
    checked.result()?;
    let metric = Checked::new(reduction.metric(input))?.allowing_infinity();
    let run = Run { metric, reduction: &reduction, ..run };
    // Where the extent is minimised, so is the reach of the existing centres.
    let reach = if model.minimize == Minimize::Largest { f64::NEG_INFINITY } else { f64::INFINITY };
    let weights = reduction.weights(input, model, reach);
    let mut space = Space::under(&run.metric, model).weighted(weights);
    let mut curve = if from_zero { run.without_new_centers(&space, outliers)? } else { Vec::new() };
    if last > 0 {
        curve.extend(match model.minimize {
            Minimize::Outliers => run.max_coverage(&space, proposals),
            Minimize::Largest => run.k_center(&space, outliers, proposals),
            _ if model.apart => run.apart(&space, proposals),
            _ => run.sum_or_count(&mut space, model, outliers, proposals),
        }?);
    }
    let curve = representatives::review(input, &space, &reduction, curve, &run.clock, run.ratio);
    run.metric.result().and(curve)
}

/// A validated call, whose clock is running.
struct Run<'a, S> {
    solver: &'a S,
    input: &'a dyn Metric,
    reduction: &'a Reduction,
    /// The input after the reduction.
    metric: Checked<'a>,
    model: Model,
    ks: RangeInclusive<usize>,
    clock: Clock,
    ratio: f64,
}

impl<'a, S: Solver> Run<'a, S> {
    fn start(
        solver: &'a S,
        input: &'a dyn Metric,
        model: Model,
        ks: RangeInclusive<usize>,
        options: &Options,
    ) -> Result<Self, Error> {
        let (metric, clock) = (Checked::new(input)?, Clock::start(options));
        check_range(&ks)?;
        let ratio = ratio(options, S::DEFAULT_EPSILON)?;
        let ratio = if S::HAS_RATIO { ratio } else { 1.0 };
        Ok(Self { solver, input, reduction: &Reduction::None, metric, model, ks, clock, ratio })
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
        self.judge(self.ks.clone().map(|k| {
            self.metric.result()?;
            Ok((sharing.solve(k, f64::INFINITY)?, f64::INFINITY))
        }))
    }

    /// Solves for a sum that does not split into components, or for the fewest clusters. `model` has the
    /// widened cap.
    fn sum_or_count(
        &self,
        space: &mut Space<'_>,
        model: &Model,
        outliers: u64,
        proposals: Proposals,
    ) -> Result<Vec<Solution>, Error>
    where
        S: Solver<Error = Error>,
    {
        let (objective, least_k) = (self.solver.objective(), *self.ks.start());
        let allowance = Allowance { objective, clusters: *self.ks.end(), outliers };
        let first = (!space.is_unrestricted()).then(|| {
            let (least, clock) = (Allowance { clusters: least_k, ..allowance }, self.clock.muted());
            space.set_tariff(Tariff::new(model).counting());
            let task = Task::new(space, least, &clock);
            let clusters = first_clusters(self.solver, task, least_k, proposals.first_cover);
            space.set_tariff(Tariff::new(model));
            clusters
                .map(|found| Clustering::new(space, least, found.into()).expect("it was allowed"))
        });
        self.metric.result()?;
        let overtime = self.clock.overtime(least_k);
        let part = Part::new(&self.context(), space, allowance, first.transpose()?, &overtime);
        self.curve(Sharing::of_one(self.context(), part.expect("overtime does not end")))
    }

    /// The one solution for k = 0, which leaves nothing to choose.
    fn without_new_centers(
        &self,
        space: &Space<'_>,
        outliers: u64,
    ) -> Result<Vec<Solution>, S::Error> {
        let (reach, is_allowed) = match self.model.minimize {
            Minimize::Largest => {
                let distances = self.reduction.to_existing().into_iter().enumerate();
                let reach =
                    trimmed_radius(distances.map(|(at, to)| (to, space.weight(at))), outliers);
                (reach, reach.is_finite())
            }
            Minimize::Outliers => (f64::INFINITY, true),
            _ => (f64::INFINITY, space.total_weight() <= outliers),
        };
        if !is_allowed {
            return Err(Error::TooFewClusters { needed: 1, k: 0 }.into());
        }
        let found = solution(self.input, Objective::Radii, self.model, self.reduction, &[], reach)?;
        let cost = found.cost();
        Ok(vec![judged(found, cost, 1.0)])
    }

    fn apart(&self, space: &Space<'_>, proposals: Proposals) -> Result<Vec<Solution>, Error>
    where
        S: Solver<Error = Error>,
    {
        let allowance =
            Allowance { objective: Objective::Radii, clusters: usize::MAX, outliers: 0 };
        let task = Task { ratio: self.ratio, k: ANY_K, ..Task::new(space, allowance, &self.clock) };
        let outcome = apart::solve(&task, *self.ks.start(), proposals.cover_apart);
        let (clusters, bound) = self.metric.result().and(outcome)?;
        let (clusters, lower_bound) = (Arc::<[Measured]>::from(clusters), bound as f64);
        let answer =
            |_| Ok((Combined { clusters: Arc::clone(&clusters), lower_bound }, f64::INFINITY));
        self.judge(self.ks.clone().map(answer))
    }

    fn max_coverage(&self, space: &Space<'_>, proposals: Proposals) -> Result<Vec<Solution>, Error>
    where
        S: Solver<Error = Error>,
    {
        let weights = self.input.demand().weights;
        let weight =
            |units| weights.map_or(units as f64, |weights| weight_of_units(weights, units));
        let Proposals { first_cover, cover_most, .. } = proposals;
        let problem = MaxCoverage {
            context: self.context(),
            space,
            first_cover,
            cover_most,
            unit: weight(1),
        };
        let curve = problem.solve(self.ks.clone())?.into_iter();
        self.judge(curve.map(|best| {
            Ok((
                Combined { clusters: best.clusters, lower_bound: weight(best.bound) },
                f64::INFINITY,
            ))
        }))
    }

    fn k_center(
        &self,
        space: &Space<'_>,
        outliers: u64,
        proposals: Proposals,
    ) -> Result<Vec<Solution>, Error>
    where
        S: Solver<Error = Error>,
    {
        let (objective, existing) = (self.solver.objective(), self.reduction.to_existing());
        let existence =
            |task: Task<'_>| first_clusters(self.solver, task, task.k, proposals.first_cover);
        let task = |clusters| Task {
            ratio: self.ratio,
            ..Task::new(space, Allowance { objective, clusters, outliers }, &self.clock)
        };
        let mut curve =
            Vec::from_iter(self.ks.clone().map(|k| KCenter::new(task(k), &existing, &existence)));
        let outcome = (proposals.k_center)(&mut curve);
        self.metric.result().and(outcome)?;
        self.judge(curve.into_iter().map(|mut state| {
            if !self.clock.expired() {
                state.tighten(|job| self.solver.finish(job));
            }
            Ok((
                Combined { clusters: Arc::clone(state.clusters()), lower_bound: state.bound() },
                state.cost(),
            ))
        }))
    }

    /// Makes the solutions, given the answer for each k and how far the existing centres reach in it.
    fn judge(
        &self,
        answers: impl Iterator<Item = Result<(Combined, f64), S::Error>>,
    ) -> Result<Vec<Solution>, S::Error> {
        let (mut outcomes, mut last) = (Vec::new(), None::<(Arc<[Measured]>, Solution)>);
        for answer in answers {
            self.metric.result()?;
            let (Combined { clusters, lower_bound }, reach) = answer?;
            let solution = match last.take() {
                Some((before, solution)) if Arc::ptr_eq(&before, &clusters) => solution,
                _ => solution(
                    self.input,
                    self.solver.objective(),
                    self.model,
                    self.reduction,
                    &clusters,
                    reach,
                )?,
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
