//! The steps of the search on one space, for one k.

use metric_core::support::Clock;
use metric_core::{Error, Metric, Objective};
use rayon::prelude::*;

use crate::active::{Allowance, Space, Spread, submetric};
use crate::bounds::islands::Islands;
use crate::bounds::{intervals, line, packing};
use crate::improve::merging::{suits_merging, warm_up};
use crate::improve::regroup::regroup;
use crate::improve::{balanced, cells, membership};
use crate::plan::counting;
use crate::run::job::{Clustering, Job};
use crate::run::part::Context;
use crate::run::sharing::Sharing;
use crate::run::solver::Solver;
use crate::search::frontier::Frontier;
use crate::search::heritage::{Heritage, Precision};
use crate::search::node::Node;
use crate::search::pricing::Pricing;
use crate::tuning::*;

/// The search as a [`Solver`].
pub struct Search<'a>(pub &'a dyn Pricing);

impl Solver for Search<'_> {
    type Error = Error;

    fn objective(&self) -> Objective {
        self.0.objective()
    }

    fn improve(&self, job: &mut Job<'_>) -> Result<(), Error> {
        job.is_top = true;
        if let Some(best) = intervals::solve(job) {
            cells::offer_cells(job, &best.middles, best.labels.into_iter());
            job.prove(best.cost * (1.0 - 1e-12));
        } else if job.is_plain() {
            self.plain(job)?;
        } else {
            self.general(job);
        }
        Ok(())
    }

    fn finish(&self, job: &mut Job<'_>) {
        if !job.is_plain() {
            membership::settle(job);
        }
    }

    fn quick_bounds(
        &self,
        space: &Space<'_>,
        most: usize,
        outliers: usize,
        clock: &Clock,
    ) -> Vec<f64> {
        let objective = self.objective();
        if space.obeys_triangle_inequality() || objective == Objective::Radii {
            return line::bounds(space, objective, most, outliers);
        }
        // Beside all pairs, which the first diameter takes here, a few rows are nothing.
        let wanted = most.saturating_add(outliers).min(space.len() / 16);
        let spread = Spread::new(space, 0, clock, |radii| radii.len() < wanted);
        (1..=most.min(wanted))
            .map(|k| packing::bound(space, objective, &spread, k, outliers))
            .collect()
    }
}

impl Search<'_> {
    /// The optimum is mostly one large cluster beside small ones, or a cluster for each island.
    fn plain(&self, job: &mut Job<'_>) -> Result<(), Error> {
        let whole = (job.best().len() <= 12).then(|| job.best.clone());
        if job.k > MANY_CLUSTERS {
            cells::offer_farthest_alone(job);
            cells::offer_equal_points_together(job);
        }
        let spread = spread_out(job);
        let t = std::time::Instant::now();
        let say = |what: &str, job: &Job<'_>| {
            if knob("LOG", 0.0) > 0.0 {
                eprintln!(
                    "== {what} {:.3} cost {:.6e} ({}) bound {:.4}",
                    t.elapsed().as_secs_f64(),
                    job.cost(),
                    job.best().len(),
                    job.lower_bound / job.cost()
                )
            }
        };
        balanced::offer_islands(job, &spread);
        if let Some(whole) = whole.filter(|_| job.k > knob("BIGK", 120.0) as usize && job.goes_on())
        {
            let quiet = job.clock.muted();
            let mut fewer =
                Job::new(job.space, Allowance { clusters: 12, ..job.allowance() }, whole, &quiet);
            let seeds = warm_up(&mut fewer, &spread.ids[..spread.ids.len().min(26)]);
            Frontier::new(Node::roots(Heritage::of_points(seeds, &fewer), &fewer))
                .advance(self.0, &mut fewer, 16);
            job.offer(fewer.best.clusters);
            say("fewer", job);
        }
        let seeds = warm_up(job, &spread.ids);
        let mut heritage = Heritage::of_points(seeds, job);
        heritage.precision = Precision::Exact;
        say("warm", job);
        if job.goes_on() && job.lower_bound > LINE_LIKE * job.cost() {
            cells::offer_intervals(job);
        }
        let Some(islands) = Islands::find(spread, job) else {
            Frontier::new(Node::roots(heritage, job)).finish(self.0, job, f64::INFINITY);
            return Ok(());
        };
        // Either a cluster spans the gap between islands, or they are independent parts. Nothing
        // is proven until both cases have a bound, so the first is only finished after the second.
        let mut spanning = Frontier::new(Node::with_wide_cluster(heritage, islands.gap, job));
        spanning.survey(self.0, job);
        if !job.goes_on() {
            return Ok(());
        }
        let metrics: Vec<_> = islands.members.iter().map(|ids| submetric(job.space, ids)).collect();
        let spaces: Vec<Space<'_>> = metrics.iter().map(|own| Space::new(own.as_ref())).collect();
        let clock = job.clock.muted();
        let context = Context { solver: self, clock: &clock, ratio: job.ratio };
        if let Some(mut sharing) = Sharing::new(context, &spaces, &islands.members, job.k, &clock) {
            let answer = sharing.solve(job.k, job.cutoff())?;
            job.offer(answer.clusters);
            spanning.finish(self.0, job, answer.lower_bound);
        }
        Ok(())
    }

    /// The optimum may have many clusters of similar size, so the tree takes turns with regrouping.
    fn general(&self, job: &mut Job<'_>) {
        let t = std::time::Instant::now();
        let say = |what: &str, job: &Job<'_>| {
            if knob("LOG", 0.0) > 0.0 {
                eprintln!(
                    "== {what} {:.3} cost {:.6e} ({}) bound {:.4}",
                    t.elapsed().as_secs_f64(),
                    job.cost(),
                    job.best().len(),
                    job.lower_bound / job.cost()
                )
            }
        };
        let is_flat = job.space.tariff().is_flat();
        if !is_flat || job.target.is_some() {
            let spread = spread_out(job);
            balanced::offer_starts(job, &spread);
            say("balanced", job);
            if suits_merging(job) {
                warm_up(job, &spread.ids);
            }
        }
        if is_flat && job.goes_on() {
            counting::cover(job);
        }
        say("start", job);
        let briefly = |job: &mut Job<'_>| {
            job.is_top = false;
            let mut frontier =
                Frontier::new(Node::roots(Heritage::of_best(job, Precision::Either), job));
            frontier.advance(self.0, job, NEIGHBOURHOOD_NODES);
        };
        let regroup = |job: &mut Job<'_>, size: usize| {
            if job.goes_on() && job.best().len() >= LEAST_K_FOR_REGROUPING.max(2 * size) {
                regroup(job, size, &briefly);
                say("regroup", job);
            }
        };
        let (mut size, mut nodes) = (knob("SZ", FIRST_NEIGHBOURHOOD as f64) as usize, 2);
        if job.space.len() < 2000 * job.best().len() {
            regroup(job, size);
        }
        let mut nodes_so_far = 2;
        let mut frontier = Frontier::new(Node::roots(
            Heritage::of_best(
                job,
                if job.is_balanced() { Precision::Rough } else { Precision::Either },
            ),
            job,
        ));
        while job.goes_on() && frontier.advance(self.0, job, nodes) {
            say("tree", job);
            let shared = &*job;
            let trial = |node: Node| {
                let clock = shared.clock.muted();
                let start = Clustering::new(shared.space, node.dive(self.0, shared)?);
                let mut trial = Job::new(shared.space, shared.allowance(), start, &clock);
                say("  dived", &trial);
                if trial.cost().is_finite() {
                    regroup(&mut trial, FIRST_NEIGHBOURHOOD);
                }
                Some(trial.best.clusters)
            };
            if job.goes_on() && job.lower_bound < (1.0 - knob("DG", 0.005)) * job.cost() {
                let nodes: Vec<Node> =
                    frontier.waiting().take(knob("DN", 2.0) as usize).cloned().collect();
                let found: Vec<_> = nodes.into_par_iter().filter_map(trial).collect();
                found.into_iter().for_each(|clusters| job.offer(clusters));
                if nodes_so_far > 2 {
                    size += 2;
                    regroup(job, size);
                }
            }
            nodes *= 3;
            nodes_so_far += nodes;
        }
        say("end", job);
    }
}

/// Points far apart, from which the packing bound follows. If k of them are all that there is, each
/// is a cluster.
fn spread_out(job: &mut Job<'_>) -> Spread {
    let first = job.best().first().and_then(|cluster| cluster.farthest_pair());
    let k = job.target.map_or(job.k, |target| target as usize);
    let wanted = (k + 1).max(MAX_SEEDS.min(2 * (k + job.outliers) + 2));
    let (fee, mut least) = (job.space.tariff().fee(), job.cost());
    let spread = Spread::new(job.space, first.map_or(0, |pair| pair[0]), job.clock, |radii| {
        least = least.min(balanced::estimate(job, radii));
        radii.len() < wanted && (radii.len() as f64 - 1.0) * fee <= 2.0 * least
    });
    if spread.radii.last() == Some(&0.0) && spread.ids.len() <= job.k {
        cells::offer_cells(job, &spread.ids, spread.nearest.iter().map(|own| own.1 as usize));
    }
    job.prove(packing::bound(job.space, job.objective, &spread, job.k, job.outliers));
    spread
}
