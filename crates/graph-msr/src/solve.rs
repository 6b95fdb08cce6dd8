//! What the methods share: checks, components (Proposition 3), and turning balls into clusters.

use metric_core::support::Clock;
use metric_core::{Cluster, Objective, Options, Solution, allocate_clusters};
use rayon::prelude::*;

use crate::component::{Component, Layers, UNSEEN};
use crate::curve::Curve;
use crate::merge::make_disjoint;
use crate::{Cover, Error, GraphMetric};

/// One ball for each component, of that component's radius.
///
/// **Guarantee:** at most 3/2 of the optimum without singletons, for any `k` (Theorem 2).
/// **Time:** a few breadth-first searches on most graphs, and O(nm) at worst. **Space:** O(n + m).
///
/// # Errors
/// As [`chain`](crate::chain).
pub fn single_ball<N: Copy>(
    graph: &GraphMetric<N>,
    k: usize,
    options: &Options,
) -> Result<Cover<N>, Error> {
    let clock = Clock::start(options);
    let ratio = cluster_engine::ratio(options, 0.0)?.max(1.5);
    let curves = start(graph.unweighted_parts()?, k, &clock)?;
    Ok(Cover::new(graph, solution(&curves, k, ratio)?))
}

/// Checks that a solution exists, and finds each component's best single ball.
pub(crate) fn start<'a>(
    parts: &'a [Component],
    k: usize,
    clock: &Clock,
) -> Result<Vec<Curve<'a>>, Error> {
    cluster_engine::check_range(&(k..=k))?;
    let mut isolated = parts.iter().filter(|part| part.ids.len() == 1);
    if let Some(part) = isolated.next() {
        return Err(Error::Isolated { vertex: part.ids[0], count: 1 + isolated.count() });
    }
    if parts.len() > k {
        return Err(metric_core::Error::TooManyComponents { components: parts.len(), k }.into());
    }
    Ok(parts.par_iter().map(|part| Curve::new(part, clock)).collect())
}

/// The best sharing of `k` balls, by `value(curve, count)` for counts up to `most(curve)`.
pub(crate) fn share(
    curves: &[Curve<'_>],
    k: usize,
    most: impl Fn(&Curve<'_>) -> usize,
    value: impl Fn(&Curve<'_>, usize) -> f64,
) -> (Vec<usize>, f64) {
    let spare = k - curves.len();
    // Values never rise with the count, so with enough balls there is nothing to share.
    if curves.len() == 1 || curves.iter().map(&most).sum::<usize>() <= k {
        let counts: Vec<usize> = curves.iter().map(|curve| most(curve).min(spare + 1)).collect();
        let total = curves.iter().zip(&counts).map(|(curve, &count)| value(curve, count)).sum();
        return (counts, total);
    }
    let values = |curve: &Curve<'_>| {
        (1..=most(curve).min(spare + 1)).map(|count| value(curve, count)).collect()
    };
    let values: Vec<Vec<f64>> = curves.iter().map(values).collect();
    let best = allocate_clusters(&values, k).expect("there is a ball for each component");
    (best.counts, best.cost)
}

pub(crate) fn lower_bound(curves: &[Curve<'_>], k: usize) -> f64 {
    share(curves, k, |curve| curve.most_balls(), |curve, count| curve.lower_bound(count).into()).1
}

/// The number of balls for each component: the cheapest choice, and of those the fewest balls.
fn counts(curves: &[Curve<'_>], k: usize) -> Vec<usize> {
    let most = |curve: &Curve<'_>| curve.cover(usize::MAX).len();
    let all = curves.iter().map(most).sum::<usize>() as f64;
    share(curves, k, most, |curve, count| {
        f64::from(curve.cost(count)) * all + curve.cover(count).len() as f64
    })
    .0
}

pub(crate) fn report(curves: &[Curve<'_>], k: usize, clock: &Clock) {
    let costs =
        curves.iter().zip(counts(curves, k)).map(|(curve, count)| f64::from(curve.cost(count)));
    clock.report(k, costs.sum(), lower_bound(curves, k));
}

/// The best covers known, as disjoint clusters of the whole graph's vertices.
pub(crate) fn clusters(curves: &[Curve<'_>], k: usize) -> Vec<Cluster> {
    let mut clusters = Vec::new();
    for (curve, count) in curves.iter().zip(counts(curves, k)) {
        let (part, mut balls) = (curve.graph, curve.cover(count).to_vec());
        debug_assert!(balls.len() <= count);
        let owners = make_disjoint(part, &mut balls);
        debug_assert!(!owners.contains(&UNSEEN));
        let mut layers = Layers::new(part);
        for ball in balls {
            layers.search(ball.center, ball.radius);
            let members =
                layers.ball(ball.radius).iter().map(|&vertex| part.ids[vertex as usize]).collect();
            clusters.push(Cluster::with_center(
                members,
                part.ids[ball.center as usize],
                layers.height().into(),
            ));
        }
    }
    clusters
}

pub(crate) fn solution(curves: &[Curve<'_>], k: usize, ratio: f64) -> Result<Solution, Error> {
    Ok(cluster_engine::conclude(
        Objective::Radii,
        clusters(curves, k),
        lower_bound(curves, k),
        ratio,
    )?)
}
