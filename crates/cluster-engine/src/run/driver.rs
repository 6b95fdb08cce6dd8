//! What every method on a [`Metric`] has in common: validation, components and the range of k.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use metric_core::support::{Checked, Clock};
use metric_core::{Cluster, Error, Metric, Objective, Options, Solution, Status};

use crate::active::Space;
use crate::run::parts::{Context, Parts, submetrics};
use crate::run::solver::Solver;

/// A curve holds a whole partition for each k.
const MAX_CURVE_LENGTH: usize = 1000;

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

/// One plus the validated epsilon.
pub fn ratio(options: &Options, default_epsilon: f64) -> Result<f64, Error> {
    match metric_core::support::epsilon(options).unwrap_or(default_epsilon) {
        value if value.is_finite() && value >= 0.0 => Ok(1.0 + value),
        value => Err(Error::BadEpsilon { value }),
    }
}

/// A solution whose status follows from its cost, its bound and the accepted ratio.
pub fn conclude(
    objective: Objective,
    clusters: Vec<Cluster>,
    lower_bound: f64,
    ratio: f64,
) -> Result<Solution, Error> {
    Ok(judged(ordered(objective, clusters)?, lower_bound, ratio))
}

pub fn solve<M: Solver>(
    method: &M,
    metric: &dyn Metric,
    k: usize,
    options: &Options,
) -> Result<Solution, M::Error> {
    Ok(solve_curve(method, metric, k..=k, options)?.swap_remove(0))
}

pub fn solve_curve<M: Solver>(
    method: &M,
    metric: &dyn Metric,
    ks: RangeInclusive<usize>,
    options: &Options,
) -> Result<Vec<Solution>, M::Error> {
    let clock = Clock::start(options);
    let metric = Checked::new(metric)?;
    check_range(&ks)?;
    if metric.sites().is_some() || metric.has_forbidden_pairs() {
        return Err(Error::NeedsSearch.into());
    }
    let ratio = ratio(options, M::DEFAULT_EPSILON)?;
    let ratio = if M::HAS_RATIO { ratio } else { 1.0 };
    let components = components(&metric);
    if components.len() > *ks.start() {
        return Err(
            Error::TooManyComponents { components: components.len(), k: *ks.start() }.into()
        );
    }
    let submetrics = submetrics(&metric, &components);
    let spaces: Vec<Space<'_>> = match components.len() {
        0 => vec![Space::new(&metric)],
        _ => submetrics.iter().map(|metric| Space::new(metric.as_ref())).collect(),
    };
    let context = Context { method, clock: &clock, ratio };
    let mut parts = Parts::new(context, &spaces, &components, *ks.end());
    let (mut outcomes, mut last) = (Vec::new(), None::<(Arc<[Cluster]>, Solution)>);
    for k in ks {
        metric.result()?;
        let outcome = parts.solve(k, f64::INFINITY);
        metric.result()?;
        let (clusters, lower_bound) = outcome?;
        let solution = match last.take() {
            Some((before, solution)) if Arc::ptr_eq(&before, &clusters) => solution,
            _ => ordered(method.objective(), clusters.to_vec())?,
        };
        last = Some((clusters, solution.clone()));
        let ratio = if M::HAS_RATIO || clock.expired() { ratio } else { f64::INFINITY };
        outcomes.push((solution, lower_bound, ratio));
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

/// The members of each component, or nothing if there is only one.
fn components(metric: &dyn Metric) -> Vec<Vec<usize>> {
    let mut components = BTreeMap::<usize, Vec<usize>>::new();
    let first = metric.component(0);
    if (1..metric.len()).any(|point| metric.component(point) != first) {
        for point in 0..metric.len() {
            components.entry(metric.component(point)).or_default().push(point);
        }
    }
    components.into_values().collect()
}

/// The clusters in the order of a solver's results, with nothing proven.
fn ordered(objective: Objective, mut clusters: Vec<Cluster>) -> Result<Solution, Error> {
    clusters.sort_by_key(|c| (std::cmp::Reverse(c.members().len()), c.members().first().copied()));
    Solution::from_clusters(objective, clusters)
}

/// The status follows from the numbers, so that no solver can claim more than its bound shows.
fn judged(solution: Solution, lower_bound: f64, ratio: f64) -> Solution {
    let cost = solution.cost();
    let nearly = cost * (1.0 - 1e-9);
    debug_assert!(lower_bound <= cost * (1.0 + 1e-9), "bound {lower_bound} above cost {cost}");
    let (status, lower_bound) = match lower_bound {
        // Only a broken promise of the metric can lead here, and then no bound is to be trusted.
        bound if bound > cost * (1.0 + 1e-9) => (Status::Stopped, 0.0),
        bound if bound >= nearly => (Status::Optimal, cost),
        bound if bound * ratio >= nearly || ratio.is_infinite() => (Status::Approximate, bound),
        bound => (Status::Stopped, bound),
    };
    solution.claiming(status, lower_bound)
}
