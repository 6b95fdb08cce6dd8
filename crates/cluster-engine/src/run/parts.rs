//! Independent parts, which share no cluster, solved one by one and combined by Proposition 3.

use std::collections::BTreeMap;
use std::sync::Arc;

use metric_core::support::{Clock, center_of, measure_radius};
use metric_core::{Cluster, Metric, Objective, allocate_clusters};
use rayon::prelude::*;

use crate::active::{Space, measure};
use crate::run::job::{Job, total};
use crate::run::solver::Solver;

/// How many entries of a part's curve are solved just as they are asked for.
const SINGLE_STEPS: usize = 2;

/// Some of a metric's points.
struct Subset<'a> {
    metric: &'a dyn Metric,
    ids: &'a [usize],
}

impl Metric for Subset<'_> {
    fn len(&self) -> usize {
        self.ids.len()
    }

    fn distance(&self, a: usize, b: usize) -> f64 {
        self.metric.distance(self.ids[a], self.ids[b])
    }

    fn row(&self, from: usize, out: &mut [f64]) {
        self.metric.distances(self.ids[from], self.ids, out);
    }

    fn obeys_triangle_inequality(&self) -> bool {
        self.metric.obeys_triangle_inequality()
    }

    fn has_integer_distances(&self) -> bool {
        self.metric.has_integer_distances()
    }
}

pub(crate) fn submetrics<'a>(
    metric: &'a dyn Metric,
    groups: &'a [Vec<usize>],
) -> Vec<Box<dyn Metric + 'a>> {
    let submetric = |ids: &'a Vec<usize>| -> Box<dyn Metric + 'a> {
        match metric.as_points() {
            Some(points) => Box::new(metric_core::support::subset(points, ids)),
            None => Box::new(Subset { metric, ids }),
        }
    };
    groups.iter().map(submetric).collect()
}

pub(crate) struct Context<'a, M> {
    pub method: &'a M,
    pub clock: &'a Clock,
    pub ratio: f64,
}

/// What is known about one part's cost curve.
struct Part<'a> {
    space: &'a Space<'a>,
    whole: Arc<[Cluster]>,
    /// The best clustering for each k that has been worked on.
    solved: BTreeMap<usize, Arc<[Cluster]>>,
    /// Bounds for 1, 2, ... clusters, up to the most that this part can use.
    lower_bounds: Vec<f64>,
}

impl<'a> Part<'a> {
    fn new<M: Solver>(context: &Context<'_, M>, space: &'a Space<'a>, most: usize) -> Self {
        let most = most.min(space.len());
        let members = (0..space.len()).collect();
        let whole = match context.method.objective() {
            Objective::Radii => measure(space, members, Some(0), context.clock),
            _ => measure(space, members, None, &Clock::unlimited()),
        };
        let mut lower_bounds = Vec::new();
        if most > 1 && !context.clock.expired() {
            lower_bounds = context.method.quick_bounds(space, most);
        }
        lower_bounds.resize(most, 0.0);
        Self { space, whole: whole.into_iter().collect(), solved: BTreeMap::new(), lower_bounds }
    }

    fn best(&self, k: usize) -> &Arc<[Cluster]> {
        let known = self.solved.range(..=k).rev().map(|(_, clusters)| clusters);
        known.min_by(|a, b| total(a).total_cmp(&total(b))).unwrap_or(&self.whole)
    }

    /// Which k to solve, given that the bound for `wanted` is too weak. A bound holds for all
    /// smaller k, so a part that keeps being asked looks further ahead, and then bisects.
    fn next_k(&self, wanted: usize) -> usize {
        if self.solved.len() < SINGLE_STEPS {
            return wanted;
        }
        match self.solved.range(wanted..).next() {
            Some((&above, _)) => wanted.midpoint(above),
            None => (wanted + wanted / 2).min(self.lower_bounds.len()),
        }
    }

    fn solve<M: Solver>(
        &mut self,
        context: &Context<'_, M>,
        k: usize,
        clock: &Clock,
    ) -> Result<(), M::Error> {
        let (space, objective) = (self.space, context.method.objective());
        let best = self.best(k).clone();
        let mut job =
            Job { space, objective, k, clock, ratio: context.ratio, best, lower_bound: 0.0 };
        job.prove(self.lower_bounds[k - 1]);
        if k == 1 {
            solve_single(&mut job);
        } else if k == space.len() {
            let alone =
                |p| measure(space, vec![p], (objective == Objective::Radii).then_some(p), clock);
            job.offer((0..k).filter_map(alone).collect::<Vec<_>>());
        } else if !job.is_done() && !clock.expired() {
            context.method.improve(&mut job)?;
        }
        self.lower_bounds[..k].iter_mut().for_each(|bound| *bound = bound.max(job.lower_bound));
        self.solved.insert(k, job.best);
        Ok(())
    }
}

fn solve_single(job: &mut Job<'_>) {
    if let Some(first) = job.best[0].center() {
        let members = job.best[0].members().to_vec();
        let (center, is_best) = center_of(job.space, &members, first, job.clock);
        job.offer([measure_radius(job.space, members, center, job.clock)]);
        if !is_best {
            return;
        }
    }
    job.prove(job.cost());
}

pub(crate) struct Parts<'a, M> {
    context: Context<'a, M>,
    parts: Vec<Part<'a>>,
    /// Each part's points; empty if there is one part, which is everything.
    ids: &'a [Vec<usize>],
}

impl<'a, M: Solver> Parts<'a, M> {
    /// `most` is the largest k that will be asked for, and at least the number of parts.
    pub fn new(
        context: Context<'a, M>,
        spaces: &'a [Space<'a>],
        ids: &'a [Vec<usize>],
        most: usize,
    ) -> Self {
        let most = most - (spaces.len() - 1);
        let parts = spaces.par_iter().map(|space| Part::new(&context, space, most)).collect();
        Self { context, parts, ids }
    }

    /// The best clustering found, and a lower bound. The parts' curves are worked on only where
    /// the best sharing of the lower bounds uses them, and not at all once the bound is `enough`.
    pub fn solve(&mut self, k: usize, enough: f64) -> Result<(Arc<[Cluster]>, f64), M::Error> {
        let context = &self.context;
        if let [part] = &mut self.parts[..] {
            let k = k.min(part.space.len());
            part.solve(context, k, context.clock)?;
            return Ok((part.best(k).clone(), part.lower_bounds[k - 1]));
        }
        let muted = context.clock.muted();
        loop {
            let bounds: Vec<&[f64]> =
                self.parts.iter().map(|part| &part.lower_bounds[..]).collect();
            let plan = allocate_clusters(&bounds, k).expect("there is a cluster for each part");
            let costs = |part: &Part<'_>| -> Vec<f64> {
                let most = part.solved.last_key_value().map_or(1, |(&k, _)| k);
                (1..=most).map(|k| total(part.best(k))).collect()
            };
            let costs: Vec<Vec<f64>> = self.parts.iter().map(costs).collect();
            let best = allocate_clusters(&costs, k).expect("there is a cluster for each part");
            context.clock.report(k, best.cost, plan.cost);

            let open = self.parts.iter_mut().zip(plan.counts);
            let open: Vec<_> = open.filter(|(part, k)| !part.solved.contains_key(k)).collect();
            if open.is_empty() || plan.cost >= enough || muted.expired() {
                let parts = self.parts.iter().zip(self.ids).zip(best.counts);
                let clusters = parts.flat_map(|((part, ids), k)| {
                    part.best(k).iter().map(|cluster| metric_core::support::renamed(cluster, ids))
                });
                return Ok((clusters.collect(), plan.cost));
            }
            let solve =
                |(part, k): (&mut Part<'_>, usize)| part.solve(context, part.next_k(k), &muted);
            open.into_par_iter()
                .map(solve)
                .collect::<Vec<_>>()
                .into_iter()
                .collect::<Result<(), _>>()?;
        }
    }
}
