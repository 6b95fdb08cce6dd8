//! The points of one problem, with what makes scans of them quick.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use metric_core::support::{self, Bulk, Clock};
use metric_core::{Metric, Model, Points};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::balls::{BallFinder, BallLists, Survey};
use super::rows::{RowCache, RowSource, filled};
use super::sites::SiteSet;
use super::spatial::Spatial;
use super::steps::{Lattice, Steps};
use super::tariff::Tariff;
use crate::proof::thresholds::{COSTLY_ROW, TREE_POINTS, WIDE_TREE_POINTS, cached_rows};
use crate::proof::weights::PointWeights;

static SPACES_BUILT: AtomicU64 = AtomicU64::new(0);

/// The points of one problem, where centres may stand, and what clusters cost. It is ready for
/// scans: through a tree where that pays, else through rows.
pub struct Space<'a> {
    /// No other space has the same.
    pub(in crate::proof) serial: u64,
    metric: &'a dyn Metric,
    pub(super) spatial: Option<Spatial<'a>>,
    pub(super) sites: Option<SiteSet<'a>>,
    pub(super) has_free_centers: bool,
    /// Whether some distance may be infinite.
    has_gaps: bool,
    pub(super) tariff: Tariff,
    pub(super) weights: Option<PointWeights>,
    rows: Arc<RowCache>,
    /// The distances from points to all sites, where each row takes a search.
    pub(super) rows_to_sites: Arc<RowCache>,
    finder: Arc<BallFinder<'a>>,
    pub(super) at_cap: AtCap,
    is_integer: bool,
    lattice: Option<Lattice>,
    steps: Steps,
}

/// What has been found out about the balls of the cap's radius.
#[derive(Default)]
pub(super) struct AtCap {
    pub survey: OnceLock<Survey>,
    /// It holds `None` if the balls are too many to list.
    pub lists: OnceLock<Option<BallLists>>,
    /// The centres within the cap of some points.
    pub holders: Mutex<FxHashMap<usize, Arc<[u32]>>>,
}

impl<'a> Space<'a> {
    /// The space of the plain objectives.
    pub fn new(metric: &'a dyn Metric) -> Self {
        Self::under(metric, &Model::new())
    }

    /// The space of a valid model that suits `metric`.
    pub fn under(metric: &'a dyn Metric, model: &Model) -> Self {
        Self::build(metric, SiteSet::of(metric), model.free_centers, Tariff::new(model))
    }

    /// The same problem on the points `ids`, whose distances are `metric`.
    pub(crate) fn restricted(&self, metric: &'a dyn Metric, ids: &[usize]) -> Self {
        let sites = self.sites.as_ref().map(|sites| sites.restricted(ids));
        let weights = self.weights().map(|all| ids.iter().map(|&id| all[id]).collect());
        Self {
            has_gaps: self.has_gaps,
            weights: weights.map(PointWeights::new),
            ..Self::build(metric, sites, self.has_free_centers, self.tariff)
        }
    }

    /// The same points under another cap. The two spaces share their tree, their rows and their kept distances.
    pub(crate) fn with_cap(&self, cap: f64) -> Self {
        let tariff = self.tariff.with_cap(cap);
        Self {
            serial: SPACES_BUILT.fetch_add(1, Ordering::Relaxed),
            spatial: self.spatial.clone(),
            sites: self.sites.clone(),
            tariff,
            weights: self.weights.clone(),
            rows: Arc::clone(&self.rows),
            rows_to_sites: Arc::clone(&self.rows_to_sites),
            finder: Arc::clone(&self.finder),
            at_cap: AtCap::default(),
            steps: Steps::new(self.lattice, &tariff),
            ..*self
        }
    }

    /// As [`with_cap`](Self::with_cap), but no centre is free.
    pub(crate) fn with_listed_centers(&self, cap: f64) -> Self {
        Self { has_free_centers: false, ..self.with_cap(cap) }
    }

    fn build(
        metric: &'a dyn Metric,
        sites: Option<SiteSet<'a>>,
        has_free_centers: bool,
        tariff: Tariff,
    ) -> Self {
        let finder = BallFinder::new(metric, metric.sites());
        let pays = |points: &&Points<'_>| match points.dimension() {
            _ if !support::has_axes(points) => false,
            // Where clusters are only counted, the listed pairs take its place.
            wide if wide > support::MAX_TREE_DIMENSION && tariff.is_flat() => false,
            4.. => points.len() > WIDE_TREE_POINTS.get(),
            _ => points.len() > TREE_POINTS.get(),
        };
        let spatial = metric.as_points().filter(pays).and_then(|points| {
            let tree = Arc::clone(finder.among_points.point_tree()?);
            Some(Spatial { points, tree, kernel: support::kernel(points) })
        });
        let lattice = match &sites {
            Some(sites) => sites.lattice(),
            None => Lattice::of(metric).filter(|_| !has_free_centers),
        };
        // Rows stand in for distances where there is a table of sites.
        let is_integer =
            !sites.as_ref().is_some_and(SiteSet::is_table) && metric.has_integer_distances();
        let has_gaps = support::is_split(metric) || metric.has_forbidden_pairs();
        Self {
            serial: SPACES_BUILT.fetch_add(1, Ordering::Relaxed),
            metric,
            spatial,
            sites,
            has_free_centers,
            has_gaps,
            tariff,
            weights: None,
            rows: Arc::default(),
            rows_to_sites: Arc::default(),
            finder: Arc::new(finder),
            at_cap: AtCap::default(),
            is_integer,
            lattice,
            steps: Steps::new(lattice, &tariff),
        }
    }

    /// The distances as they were given, with their sites unless this is a restricted space.
    pub(crate) fn input(&self) -> &'a dyn Metric {
        self.metric
    }

    /// What finds its balls. A restricted space with sites has none.
    pub(crate) fn finder(&self) -> Option<&BallFinder<'a>> {
        (self.has_sites() == self.metric.sites().is_some()).then_some(&self.finder)
    }

    /// Whether only the distances between points and sites are known.
    pub(crate) fn has_site_table(&self) -> bool {
        self.sites.as_ref().is_some_and(SiteSet::is_table)
    }

    /// Whether the distances to `count` points should come from a whole row, which is kept. The search for sums
    /// asks for the same rows again and again. Counted clusters are many and small, and a search of a graph can
    /// then stop early.
    pub(super) fn prefers_row(&self, count: usize) -> bool {
        !self.tariff.is_flat() || count > self.len() / 8
    }

    /// The weight of each point, unless each weighs 1.
    pub(crate) fn weights(&self) -> Option<&[u64]> {
        self.weights.as_ref().map(|weights| &*weights.each)
    }

    /// What clusters cost.
    #[inline]
    pub fn tariff(&self) -> &Tariff {
        &self.tariff
    }

    /// Whether all points may form one cluster.
    pub(crate) fn is_unrestricted(&self) -> bool {
        !self.has_gaps && !self.tariff.has_cap() && !self.tariff.is_flat()
    }

    /// Whether nothing but its components keeps the points from forming one cluster.
    pub(crate) fn is_split_only(&self) -> bool {
        let is_free = !self.tariff.has_cap() && !self.has_sites();
        self.has_gaps && is_free && !self.metric.has_forbidden_pairs()
    }

    pub(crate) fn has_gaps(&self) -> bool {
        self.has_gaps
    }

    /// Whether nothing but outliers could set it apart from the paper's objectives.
    pub(crate) fn is_plain(&self) -> bool {
        self.tariff == Tariff::PLAIN && self.centers_are_members() && !self.has_gaps
    }

    pub(in crate::proof) fn set_tariff(&mut self, tariff: Tariff) {
        assert_eq!(tariff.cap(), self.tariff.cap(), "the listed pairs are for one cap");
        (self.tariff, self.steps) = (tariff, Steps::new(self.lattice, &tariff));
    }

    pub(crate) fn steps(&self) -> &Steps {
        &self.steps
    }

    /// The tree, if there is one.
    #[inline]
    pub fn spatial(&self) -> Option<&Spatial<'a>> {
        self.spatial.as_ref()
    }

    /// Whether a centre may stand anywhere.
    pub fn has_free_centers(&self) -> bool {
        self.has_free_centers
    }

    /// Whether the candidate centres are sites, and not the points.
    pub fn has_sites(&self) -> bool {
        self.sites.is_some()
    }

    /// Whether each centre is a member of its cluster, as in the plain objective.
    pub(crate) fn centers_are_members(&self) -> bool {
        self.sites.is_none() && !self.has_free_centers
    }

    /// Measures the rows of `points` side by side, where each is costly and will be wanted.
    pub(crate) fn prefetch(&self, points: &[usize], clock: &Clock) {
        if self.as_points().is_none() && self.sites.is_none() && self.len() >= COSTLY_ROW.get() {
            let wanted = &points[..points.len().min(cached_rows(self.len()) / 4)];
            wanted.par_iter().filter(|_| !clock.expired()).for_each(|&p| drop(self.shared_row(p)));
        }
    }

    /// The distances from `from` to all points, kept for later calls unless there is a tree.
    ///
    /// Where only distances to sites are known, those from the nearest site stand in. They guide
    /// guesses, and no bound reads them.
    pub(crate) fn shared_row(&self, from: usize) -> Arc<[f64]> {
        self.cached(RowSource::Point(from), |row| {
            if self.has_site_table() {
                row.copy_from_slice(&self.center_row(&self.nearest_center(from).0));
                row[from] = 0.0;
            } else {
                self.metric.row(from, row);
            }
        })
    }

    /// Whether the distances from a point to `count` others are read from [`shared_row`](Self::shared_row).
    fn reads_rows(&self, count: usize) -> bool {
        // Without the triangle inequality callers sweep from every point, which no cache holds.
        let may_recur = self.obeys_triangle_inequality() || self.has_sites();
        self.has_site_table() || (may_recur && self.prefers_row(count))
    }

    pub(super) fn cached(&self, origin: RowSource, fill: impl FnOnce(&mut [f64])) -> Arc<[f64]> {
        match self.spatial {
            Some(_) => filled(self.len(), fill),
            None => self.rows.get(origin, || filled(self.len(), fill)),
        }
    }
}

impl fmt::Debug for Space<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Space").field("len", &self.len()).finish_non_exhaustive()
    }
}

impl Metric for Space<'_> {
    fn len(&self) -> usize {
        self.metric.len()
    }

    fn distance(&self, a: usize, b: usize) -> f64 {
        match self.as_points() {
            Some(points) => points.distance(a, b),
            None if self.reads_rows(1) => self.shared_row(a)[b],
            None => self.metric.distance(a, b),
        }
    }

    fn row(&self, from: usize, out: &mut [f64]) {
        match &self.spatial {
            Some(spatial) => spatial.points.row(from, out),
            None => out.copy_from_slice(&self.shared_row(from)),
        }
    }

    fn distances(&self, from: usize, targets: &[usize], out: &mut [f64]) {
        if self.as_points().is_some() || !self.reads_rows(targets.len()) {
            return self.metric.distances(from, targets, out);
        }
        let row = self.shared_row(from);
        out.iter_mut().zip(targets).for_each(|(distance, &to)| *distance = row[to]);
    }

    fn obeys_triangle_inequality(&self) -> bool {
        self.metric.obeys_triangle_inequality()
    }

    fn has_integer_distances(&self) -> bool {
        self.is_integer
    }

    fn has_stored_balls(&self) -> bool {
        self.metric.has_stored_balls()
    }

    fn compare_in_bulk(&self, members: &[usize], clock: &Clock) -> Bulk {
        self.metric.compare_in_bulk(members, clock)
    }

    fn as_points(&self) -> Option<&Points<'_>> {
        self.metric.as_points()
    }
}
