//! The problems that only unweighted graphs have.

use std::hash::Hash;
use std::ops::RangeInclusive;

use graph_msr::{Cover, GraphMetric};
use metric_core::engine::{self, Clock};
use metric_core::{Options, Solution};

use crate::{Error, Method, Problem};

impl<'a> Problem<'a> {
    /// The least sum of radii of an unweighted graph, where each cluster has two or more nodes.
    pub fn radii_without_singletons<N: Copy + Sync>(graph: &'a GraphMetric<N>) -> Self {
        Self::new(
            Method::Chain,
            Box::new(move |method, ks, options| match method {
                Method::Chain => Ok(graph_msr::chain_curve(graph, ks, options)?
                    .into_iter()
                    .map(Cover::into_solution)
                    .collect()),
                Method::BestCover => {
                    for_each_k(ks, options, |k, options| graph_msr::best_cover(graph, k, options))
                }
                Method::SingleBall => {
                    for_each_k(ks, options, |k, options| graph_msr::single_ball(graph, k, options))
                }
                other => Err(other.misapplied(Method::Chain)),
            }),
        )
    }

    /// The sum of radii given the singletons, by [`graph_msr::with_singletons`].
    pub fn radii_with_singletons<N: Copy + Eq + Hash + Send + Sync>(
        graph: &'a GraphMetric<N>,
        singletons: &[N],
    ) -> Self {
        let singletons = singletons.to_vec();
        Self::by_one_method(Method::Chain, move |k, options| {
            graph_msr::with_singletons(graph, k, &singletons, options)
        })
    }

    /// The sum of radii given the centres, by [`graph_msr::with_centers`].
    pub fn radii_with_centers<N: Copy + Eq + Hash + Send + Sync>(
        graph: &'a GraphMetric<N>,
        centers: &[N],
    ) -> Self {
        let centers = centers.to_vec();
        Self::by_one_method(Method::SingleBall, move |k, options| {
            graph_msr::with_centers(graph, k, &centers, options)
        })
    }

    fn by_one_method<N>(
        only: Method,
        solve: impl Fn(usize, &Options) -> Result<Cover<N>, graph_msr::Error> + Send + Sync + 'a,
    ) -> Self {
        Self::new(
            only,
            Box::new(move |method, ks, options| match method == only {
                true => for_each_k(ks, options, &solve),
                false => Err(Error::NotApplicable {
                    method,
                    needs: "a problem without given singletons or centres",
                    instead: only,
                }),
            }),
        )
    }
}

fn for_each_k<N>(
    ks: RangeInclusive<usize>,
    options: &Options,
    solve: impl Fn(usize, &Options) -> Result<Cover<N>, graph_msr::Error>,
) -> Result<Vec<Solution>, Error> {
    let clock = Clock::start(options);
    ks.map(|k| Ok(solve(k, &engine::remaining(options, &clock))?.into_solution())).collect()
}
