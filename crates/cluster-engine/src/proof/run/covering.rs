//! The least weight that k clusters within a cap leave out.
//!
//! It rests on the same question as the fewest clusters do: can so many clusters leave out at most
//! so much? Set cover answers that for many weights at once, where the clusters can be listed.

use std::cmp::Reverse;
use std::ops::RangeInclusive;
use std::sync::Arc;

use metric_core::Error;

use super::clustering::{Allowance, Clustering};
use super::existence::{Proposals, first_clusters};
use super::job::{Job, Task};
use super::part::Context;
use super::solver::Solver;
use crate::proof::cover::bound::sufficient;
use crate::proof::space::{Measured, Space};
use crate::proof::thresholds::FIRST_PASS_WORK;

/// Where one k stands. Weights are in the units of the space.
#[derive(Clone)]
pub(super) struct Standing {
    k: usize,
    pub clusters: Arc<[Measured]>,
    left_out: u64,
    pub bound: u64,
}

pub(super) struct Covering<'a, S> {
    pub context: Context<'a, S>,
    /// It must count its clusters.
    pub space: &'a Space<'a>,
    pub proposals: Proposals,
    /// What a unit weighs.
    pub unit: f64,
}

impl<S: Solver<Error = Error>> Covering<'_, S> {
    /// A range gets a short pass first, so that a hard k does not take the time of all later ones.
    pub fn solve(&self, ks: RangeInclusive<usize>) -> Result<Vec<Standing>, Error> {
        let mut all = (self.proposals.cover)(&self.task(usize::MAX, 0)).unwrap_or_default();
        all.sort_by_cached_key(|cluster| Reverse(self.space.weight_of(cluster.members())));
        let left_out = self.space.total_weight();
        let (mut last, mut curve) =
            (Standing { k: 0, clusters: [].into(), left_out, bound: 0 }, Vec::new());
        for k in ks.clone() {
            last = Standing { k, bound: 0, ..last };
            if curve.is_empty() || !self.context.clock.expired() {
                self.offer(&mut last, all[..k.min(all.len())].into());
            }
            if ks.start() < ks.end() {
                self.by_set_cover(&mut last, FIRST_PASS_WORK);
            }
            curve.push(last.clone());
        }
        for at in 0..curve.len() {
            let before = Arc::clone(&curve[at.saturating_sub(1)].clusters);
            let own = &mut curve[at];
            self.offer(own, Arc::clone(&before));
            self.by_set_cover(own, usize::MAX);
            self.by_bisection(own)?;
            if at == 0 || !Arc::ptr_eq(&before, &own.clusters) {
                self.finish(own);
            }
        }
        Ok(curve)
    }

    fn task(&self, clusters: usize, outliers: u64) -> Task<'_> {
        let allowance =
            Allowance { objective: self.context.solver.objective(), clusters, outliers };
        Task { ratio: self.context.ratio, ..Task::new(self.space, allowance, self.context.clock) }
    }

    fn goes_on(&self, own: &Standing) -> bool {
        self.report(own, own.left_out, own.bound);
        own.bound < sufficient(own.left_out, self.context.ratio) && !self.context.clock.expired()
    }

    fn report(&self, own: &Standing, left_out: u64, bound: u64) {
        let [cost, bound] = [left_out.min(own.left_out), bound.max(own.bound)]
            .map(|units| units as f64 * self.unit);
        self.context.clock.report(own.k, cost, bound);
    }

    /// Keeps clusters that are allowed, and leave out no more.
    fn offer(&self, own: &mut Standing, clusters: Arc<[Measured]>) {
        let allowed =
            Clustering::new(self.space, self.task(own.k, own.left_out).allowance(), clusters);
        if let Some(Clustering { clusters, .. }) = allowed.filter(|found| found.cost.is_finite()) {
            (own.left_out, own.clusters) = (self.space.left_out(&clusters), clusters);
        }
    }

    fn by_set_cover(&self, own: &mut Standing, work: usize) {
        let task = self.task(own.k, own.left_out);
        let report = |left_out, bound| self.report(own, left_out, bound);
        if let Some((clusters, bound)) =
            self.goes_on(own).then(|| (self.proposals.lightest)(&task, work, &report)).flatten()
        {
            own.bound = own.bound.max(bound.least_weight_in(&task));
            self.offer(own, clusters.into());
        }
    }

    /// Asks in turn for anything better, which ends a proof, and for half of the gap.
    fn by_bisection(&self, own: &mut Standing) -> Result<(), Error> {
        let (clock, mut halves) = (self.context.clock.muted(), true);
        while self.goes_on(own) {
            let most = sufficient(own.left_out, self.context.ratio) - 1;
            let allowed = if halves { own.bound.midpoint(most) } else { most };
            let task = Task { clock: &clock, ..self.task(own.k, allowed) };
            match first_clusters(self.context.solver, task, own.k, self.proposals) {
                Ok(clusters) => self.offer(own, clusters.into()),
                Err(Error::TooFewClusters { .. } | Error::Unreachable { .. }) => {
                    own.bound = allowed + 1
                }
                Err(Error::NoneFound { .. } | Error::Undecided { .. }) => break,
                Err(error) => return Err(error),
            }
            halves = !halves;
        }
        Ok(())
    }

    fn finish(&self, own: &mut Standing) {
        if let Some(mut job) = Job::new(self.task(own.k, own.left_out), Arc::clone(&own.clusters)) {
            self.context.solver.finish(&mut job);
            self.offer(own, job.incumbent.clusters);
        }
    }
}
