//! What every method on a [`Metric`] has in common: validation, components and the range of k.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::parts::{Context, Parts, submetrics};
use super::{Checked, Clock, Job, Space};
use crate::{Budget, Cluster, Error, Metric, Objective, Options, Solution};

/// A curve holds a whole partition for each k.
const MAX_CURVE_LENGTH: usize = 1000;

/// A way to solve one component.
pub trait Method: Sync {
    type Error: From<Error> + Send;

    /// The epsilon that applies when the options name none.
    const DEFAULT_EPSILON: f64 = 0.0;

    /// Whether a finished run is within `1 + epsilon`. If not, it promises only its proven gap.
    const HAS_RATIO: bool = true;

    fn objective(&self) -> Objective;

    /// Works until the job is done or its clock runs out. It is given `1 < k < n`.
    fn improve(&self, job: &mut Job<'_>) -> Result<(), Self::Error>;

    /// Quick lower bounds for 1, 2, ... clusters, up to `most` of them.
    fn quick_bounds(&self, _space: &Space<'_>, _most: usize) -> Vec<f64> {
        Vec::new()
    }
}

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
    match options.epsilon.unwrap_or(default_epsilon) {
        value if value.is_finite() && value >= 0.0 => Ok(1.0 + value),
        value => Err(Error::BadEpsilon { value }),
    }
}

/// `options` with what is left of the clock's time, for a solver called by another.
pub fn remaining(options: &Options, clock: &Clock) -> Options {
    let budget = Budget { time_limit: clock.time_left(), ..clock.budget.clone() };
    options.clone().budget(budget)
}

/// A solution whose status follows from its cost, its bound and the accepted ratio.
pub fn conclude(
    objective: Objective,
    clusters: Vec<Cluster>,
    lower_bound: f64,
    ratio: f64,
) -> Result<Solution, Error> {
    Ok(Solution::ordered(objective, clusters)?.judged(lower_bound, ratio))
}

pub fn solve<M: Method>(
    method: &M,
    metric: &dyn Metric,
    k: usize,
    options: &Options,
) -> Result<Solution, M::Error> {
    Ok(solve_curve(method, metric, k..=k, options)?.swap_remove(0))
}

pub fn solve_curve<M: Method>(
    method: &M,
    metric: &dyn Metric,
    ks: RangeInclusive<usize>,
    options: &Options,
) -> Result<Vec<Solution>, M::Error> {
    let clock = Clock::start(options);
    let metric = Checked::new(metric)?;
    check_range(&ks)?;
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
            _ => Solution::ordered(method.objective(), clusters.to_vec())?,
        };
        last = Some((clusters, solution.clone()));
        let ratio = if M::HAS_RATIO || clock.expired() { ratio } else { f64::INFINITY };
        outcomes.push((solution, lower_bound, ratio));
    }
    // More clusters never cost more, so a bound holds for every smaller k.
    let (mut bound, mut curve) = (0.0_f64, Vec::new());
    for (solution, lower_bound, ratio) in outcomes.into_iter().rev() {
        bound = bound.max(lower_bound);
        curve.push(solution.judged(bound, ratio));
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
