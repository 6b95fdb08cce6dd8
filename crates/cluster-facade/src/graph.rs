//! The problems that only unweighted graphs have.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::RangeInclusive;

use graph_msr::{Cover, GraphMetric};
use metric_core::support::Clock;
use metric_core::{Options, Solution, Status};

use crate::error::misapplied;
use crate::{Error, Method};

type Covered = Result<Cover<usize>, graph_msr::Error>;

/// What is known about the singletons of a graph's clustering.
pub(crate) enum Given {
    NoSingletons,
    Singletons(Vec<usize>),
    Centers(Vec<usize>),
}

impl Given {
    pub(crate) fn default_method(&self) -> Method {
        if matches!(self, Self::Centers(_)) { Method::SingleBall } else { Method::Chain }
    }
}

/// The point of each node. An unknown node gets no point's number, so that solving refuses it.
pub(crate) fn points_of<N: Eq + Hash>(graph: &GraphMetric<N>, nodes: &[N]) -> Vec<usize> {
    let index: HashMap<&N, usize> = graph.nodes().iter().zip(0..).collect();
    nodes.iter().map(|node| index.get(node).copied().unwrap_or(usize::MAX)).collect()
}

pub(crate) fn solve(
    graph: &GraphMetric<usize>,
    given: &Given,
    method: Method,
    ks: RangeInclusive<usize>,
    options: &Options,
) -> Result<Vec<Solution>, Error> {
    let clock = Clock::start(options);
    let for_each_k = |solve: &dyn Fn(usize, &Options) -> Covered| {
        let mut solutions: Vec<Solution> = Vec::new();
        for k in ks.clone() {
            solutions.push(match solutions.last() {
                Some(last) if last.cost() == 0.0 => last.clone(),
                // The clustering for a smaller k still serves, but its bound does not.
                Some(last) if clock.expired() => last.clone().claiming(Status::Stopped, 0.0),
                _ => solve(k, &clock.remaining(options))?.into_solution(),
            });
        }
        Ok(solutions)
    };
    let covers = match (given, method) {
        (Given::NoSingletons, Method::Chain) => graph_msr::chain_curve(graph, ks.clone(), options),
        (Given::NoSingletons, Method::BestCover) => {
            graph_msr::best_cover_curve(graph, ks.clone(), options)
        }
        (Given::NoSingletons, Method::SingleBall) => {
            graph_msr::single_ball_curve(graph, ks.clone(), options)
        }
        (Given::NoSingletons, _) => return Err(misapplied(method, Method::Chain)),
        (Given::Singletons(points), Method::Chain) => {
            return for_each_k(&|k, options| graph_msr::with_singletons(graph, k, points, options));
        }
        (Given::Centers(points), Method::SingleBall) => {
            return for_each_k(&|k, options| graph_msr::with_centers(graph, k, points, options));
        }
        _ => {
            let needs = "a problem without given singletons or centres";
            return Err(Error::NotApplicable { method, needs, instead: given.default_method() });
        }
    };
    Ok(covers?.into_iter().map(Cover::into_solution).collect())
}
