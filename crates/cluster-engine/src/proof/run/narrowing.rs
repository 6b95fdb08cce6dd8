//! The least extent within which k clusters hold all but the outliers.
//!
//! It rests on the same question as the fewest clusters do, under one cap after another. Only a cap
//! that is refuted moves the bound, and only clusters that were measured move the cost.

use std::ops::Deref;
use std::sync::Arc;

use metric_core::{CancelToken, Error, Metric, Objective};

use super::clustering::{Allowance, Clustering, outliers};
use super::existence::Partial;
use super::job::{Job, PRECISION, Task};
use crate::proof::bounds::{Traversal, packing, prices};
use crate::proof::cover::bound::Bound;
use crate::proof::cover::family::SetFamily;
use crate::proof::cover::traces::traces;
use crate::proof::space::{Center, Measured, Space, submetric, trimmed};

/// Clusters that a task allows, or why there are none.
pub(super) type Existence<'a> = &'a (dyn Fn(Task<'_>) -> Result<Vec<Measured>, Error> + Sync);

/// Where one k stands. Its task has the model's own cap.
pub(crate) struct Narrowing<'a> {
    task: Task<'a>,
    /// Each point's distance to the nearest existing centre, or nothing without any.
    pub existing: &'a [f64],
    existence: Existence<'a>,
    clusters: Arc<[Measured]>,
    /// Infinite before the first clustering.
    cost: f64,
    bound: f64,
    /// Whether the proof is to end on the last digit, and not at the precision of "optimal".
    is_exact: bool,
}

impl<'a> Deref for Narrowing<'a> {
    type Target = Task<'a>;

    fn deref(&self) -> &Task<'a> {
        &self.task
    }
}

impl<'a> Narrowing<'a> {
    pub(super) fn new(task: Task<'a>, existing: &'a [f64], existence: Existence<'a>) -> Self {
        let (clusters, is_exact) = ([].into(), !task.space.has_free_centers());
        Self { task, existing, existence, clusters, cost: f64::INFINITY, bound: 0.0, is_exact }
    }

    /// The new ones.
    pub fn clusters(&self) -> &Arc<[Measured]> {
        &self.clusters
    }

    pub fn cost(&self) -> f64 {
        self.cost
    }

    pub fn bound(&self) -> f64 {
        self.bound
    }

    /// The largest extent that is still wanted.
    pub fn wanted(&self) -> f64 {
        let limit = self.cost / self.ratio;
        limit.next_down().min(if self.is_exact { limit } else { limit * PRECISION })
    }

    pub fn goes_on(&self) -> bool {
        self.clock.report(self.k, self.cost, self.bound);
        self.bound <= self.wanted() && !self.clock.expired()
    }

    /// Whether this cap is met or refuted. If not, rounding may be the cause, so the proof is no longer
    /// to end on the last digit.
    pub fn has_decided(&mut self, cap: f64) -> bool {
        let is_decided = self.bound > cap || self.cost <= cap;
        self.is_exact &= is_decided;
        is_decided
    }

    pub fn to_existing(&self, point: usize) -> f64 {
        self.existing.get(point).copied().unwrap_or(f64::INFINITY)
    }

    /// Keeps clusters that are allowed and no wider. The existing centres reach as far as they must.
    pub fn offer(&mut self, clusters: impl Into<Arc<[Measured]>>) {
        let any_outliers = Allowance { outliers: u64::MAX, ..self.allowance() };
        let checked = Clustering::new(self.space, any_outliers, clusters.into());
        let Some(Clustering { clusters, .. }) = checked.filter(|own| own.cost.is_finite()) else {
            return;
        };
        let left = outliers(clusters.iter().map(Deref::deref), self.space.len()).into_iter();
        let reach =
            trimmed(left.map(|at| (self.to_existing(at), self.space.weight(at))), self.spare);
        let cost = clusters.iter().map(|cluster| cluster.extent()).fold(reach, f64::max);
        if cost <= self.cost && cost.is_finite() {
            (self.clusters, self.cost) = (clusters, cost);
        }
    }

    /// Works side by side on two copies, and takes over what both have found. Only the first reports.
    /// If the second proves the optimum, the first is stopped and ignored, so timing changes nothing.
    pub fn in_two(
        &mut self,
        first: impl FnOnce(&mut Narrowing<'_>) -> Result<(), Error> + Send,
        second: impl FnOnce(&mut Narrowing<'_>) -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        let proven = CancelToken::new();
        let clocks = [self.clock.or_until(proven.clone()), self.clock.muted()];
        let [mut one, mut two] = clocks.each_ref().map(|clock| Narrowing {
            task: Task { clock, ..self.task },
            clusters: Arc::clone(&self.clusters),
            ..*self
        });
        let outcomes = rayon::join(
            || first(&mut one),
            || {
                let outcome = second(&mut two);
                if two.ratio == 1.0 && two.bound > two.wanted() {
                    proven.cancel();
                }
                outcome
            },
        );
        let one = (!proven.is_cancelled()).then_some((one, outcomes.0));
        for (copy, outcome) in one.into_iter().chain([(two, outcomes.1)]) {
            outcome?;
            (self.bound, self.is_exact) =
                (self.bound.max(copy.bound), self.is_exact && copy.is_exact);
            if copy.cost < self.cost {
                (self.clusters, self.cost) = (copy.clusters, copy.cost);
            }
        }
        Ok(())
    }

    /// Finds a first clustering, if there is none yet.
    pub fn ensure_clustering(&mut self) -> Result<(), Error> {
        if self.cost.is_infinite() {
            let clusters = self.search(self.space.tariff().cap())?;
            self.offer(clusters);
        }
        Ok(())
    }

    /// The packing bound. An existing centre is one more cluster.
    pub fn pack(&mut self, traversal: &Traversal) {
        let count = self.k + self.space.input().demand().existing.map_or(0, |all| all.count());
        let extent = packing::extent(self.space, self.objective, traversal, count, self.outliers);
        let is_only = self.objective == Objective::Diameters && self.k == 1 && self.outliers == 0;
        self.bound =
            self.bound.max(if is_only && self.cost.is_finite() { self.cost } else { extent });
    }

    /// Leaves this cap to the search, which has no limit on its size.
    pub fn ask_search(&mut self, cap: f64) -> Result<(), Error> {
        match self.search(cap) {
            Ok(clusters) => self.offer(clusters),
            Err(Error::TooFewClusters { .. } | Error::Unreachable { .. }) => self.refute(cap),
            Err(Error::NoneFound { .. } | Error::Undecided { .. }) => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// Has `solve` work under this cap, on all points or on `some`, and returns its clusters. What is
    /// too narrow for some points is so for all, unless centres must be among them.
    pub fn ask(
        &mut self,
        cap: f64,
        some: Option<&[usize]>,
        solve: impl FnOnce(&Task<'_>) -> Option<Partial>,
    ) -> Option<Vec<Measured>> {
        assert!(
            some.is_none()
                || self.objective == Objective::Diameters
                || self.space.has_free_centers()
        );
        let (metric, clock) =
            (some.map(|ids| submetric(self.space.input(), ids)), self.clock.muted());
        let part =
            metric.as_deref().zip(some).map(|(metric, ids)| self.space.restricted(metric, ids));
        let space = self.capped(part.as_ref().unwrap_or(self.space), some, cap);
        if space.total_weight() <= self.spare {
            return Some(Vec::new());
        }
        let task = Task::new(&space, self.allowance(), &clock);
        let (clusters, bound) = solve(&task)?;
        if bound.least_weight_in(&task) > self.spare {
            self.refute(cap);
        }
        Some(
            clusters
                .iter()
                .map(|own| some.map_or_else(|| own.moved(), |ids| own.renamed(ids)))
                .collect(),
        )
    }

    /// The same for balls around any listed centres, and no outliers. It returns their centres.
    pub fn ask_balls(
        &mut self,
        cap: f64,
        some: &[usize],
        solve: impl FnOnce(&SetFamily, &[usize]) -> Option<(Vec<u32>, Bound)>,
    ) -> Option<Vec<Center>> {
        assert!(
            self.objective == Objective::Radii && !self.space.has_free_centers() && self.spare == 0
        );
        let points =
            Vec::from_iter(some.iter().copied().filter(|&at| self.weight_under(cap, at) > 0));
        if points.is_empty() {
            return Some(Vec::new());
        }
        let (lists, centers) = traces(self.space, &points, cap, self.clock)?;
        let family = SetFamily::new(lists, points.len(), 0);
        if family.sets_of.iter().any(<[u32]>::is_empty) {
            self.refute(cap);
            return Some(Vec::new());
        }
        let (sets, bound) = solve(&family, &points)?;
        if bound.count_in(&family) > self.k {
            self.refute(cap);
        }
        Some(sets.into_iter().map(|set| Center::Listed(centers[set as usize])).collect())
    }

    /// Has `solve` work on the points of a traversal, each with the weight of its cell, and returns the
    /// centres that it finds. Moving a centre and a member to those points adds at most twice the
    /// cells' radius to their distance.
    pub fn ask_cells(
        &mut self,
        cells: &Traversal,
        solve: impl FnOnce(&mut Narrowing<'_>) -> Result<(), Error>,
    ) -> Result<Vec<Center>, Error> {
        assert!(
            self.space.obeys_triangle_inequality()
                && !self.space.has_sites()
                && self.existing.is_empty()
        );
        let Some(&radius) = cells.radii().last() else { return Ok(Vec::new()) };
        let mut weights = vec![0; cells.ids().len()];
        for (point, &(_, cell)) in cells.nearest().iter().enumerate() {
            weights[cell as usize] += self.space.weight(point);
        }
        let (metric, clock) = (submetric(self.space.input(), cells.ids()), self.clock.muted());
        let space = self
            .space
            .restricted(&*metric, cells.ids())
            .with_cap(f64::MAX)
            .weighted(Some(weights.into()));
        // More precision would be lost in the cells' width.
        let ratio = self.ratio + radius / self.cost / 4.0;
        let task = Task { ratio, ..Task::new(&space, self.allowance(), &clock) };
        let mut coarse = Narrowing::new(task, &[], self.existence);
        solve(&mut coarse)?;
        self.bound = self.bound.max(coarse.bound * (1.0 - 1e-12) - 2.0 * radius);
        Ok(coarse.clusters.iter().filter_map(|own| Center::of(&own.renamed(cells.ids()))).collect())
    }

    /// Raises the bound by a price on each point, which `share` gives as a share of its weight.
    pub fn ask_prices(&mut self, share: impl Fn(usize) -> f64, step: f64) {
        assert!(self.objective == Objective::Radii && self.existing.is_empty());
        let (allowed, caps) = ((self.k, self.spare), self.bound..=self.cost);
        prices::refuted_radius(self.space, allowed, share, caps, step, self.clock)
            .into_iter()
            .for_each(|cap| self.refute(cap));
    }

    /// Lets `finish` choose among the clusterings that are no wider.
    pub(super) fn tighten(&mut self, finish: impl FnOnce(&mut Job<'_>)) {
        let (space, clock) = (self.capped(self.space, None, self.cost), self.clock.muted());
        let moved = |all: &[Measured]| Vec::from_iter(all.iter().map(Measured::moved));
        if let Some(mut job) =
            Job::new(Task::new(&space, self.allowance(), &clock), moved(&self.clusters))
        {
            finish(&mut job);
            self.offer(moved(job.incumbent()));
        }
    }

    fn search(&self, cap: f64) -> Result<Vec<Measured>, Error> {
        let (space, clock) = (self.capped(self.space, None, cap), self.clock.muted());
        let clusters = (self.existence)(Task::new(&space, self.allowance(), &clock))?;
        Ok(clusters.iter().map(Measured::moved).collect())
    }

    fn refute(&mut self, cap: f64) {
        self.bound = self.bound.max(cap.next_up());
    }

    /// A point that an existing centre reaches may be left out.
    fn weight_under(&self, cap: f64, point: usize) -> u64 {
        if self.to_existing(point) <= cap { 0 } else { self.space.weight(point) }
    }

    /// `space` is that of all points, or of `some`.
    fn capped<'s>(&self, space: &Space<'s>, some: Option<&[usize]>, cap: f64) -> Space<'s> {
        let weight = |at: usize| self.weight_under(cap, some.map_or(at, |ids| ids[at]));
        let is_weighted = self.space.weights().is_some() || !self.existing.is_empty();
        space.with_cap(cap).weighted(is_weighted.then(|| (0..space.len()).map(weight).collect()))
    }
}
