//! An instance of set cover: sets of points, their weights, and how much may stay uncovered.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::bound::{Bound, Subject};
use crate::proof::lists::Lists;
use crate::proof::weights::lightest_sums;

static FAMILIES_BUILT: AtomicU64 = AtomicU64::new(0);

/// Where outliers are allowed, each point has a *waiver*: a set of that point alone, which is free,
/// but counts with the point's weight. Every solution then covers all points.
pub struct SetFamily {
    incidence: Incidence,
    /// The waivers follow the real sets, in the order of their points.
    first_waiver: u32,
    serial: u64,
    /// The problem for which bounds on these sets hold.
    subject: Subject,
}

/// What a family consists of. It can be read through the family, but not changed.
pub struct Incidence {
    /// The points of each set, in rising order.
    pub points_of: Arc<Lists>,
    /// The sets that hold each point, in rising order.
    pub sets_of: Arc<Lists>,
    /// The weight that may be left out.
    pub outliers: u64,
    /// The weight of each point, above 0. `None` if each weighs 1.
    pub weights: Option<Vec<u64>>,
    /// For each set, itself and the sets that no cover may use beside it, in rising order. `None` if
    /// any sets go together.
    pub conflicts: Option<Arc<Lists>>,
}

impl std::ops::Deref for SetFamily {
    type Target = Incidence;

    #[inline]
    fn deref(&self) -> &Incidence {
        &self.incidence
    }
}

impl SetFamily {
    /// `points_of` lists the points of each set, and a weight of `outliers` may stay uncovered.
    pub fn new(points_of: impl Into<Arc<Lists>>, point_count: usize, outliers: u64) -> Self {
        Self::build(points_of.into(), point_count, outliers, false)
    }

    /// As [`new`](Self::new), where point a is in set b exactly if point b is in set a. One copy of
    /// the lists then serves both ways.
    pub(in crate::proof) fn symmetric(points_of: Arc<Lists>, outliers: u64) -> Self {
        let point_count = points_of.len();
        Self::build(points_of, point_count, outliers, true)
    }

    /// The same sets with a weight above 0 for each point, or else with 1.
    pub fn weighted(mut self, weights: Option<Vec<u64>>) -> Self {
        assert!(matches!(self.subject, Subject::Family(_)));
        assert!(weights.iter().all(|all| all.len() == self.point_count() && !all.contains(&0)));
        self.serial = FAMILIES_BUILT.fetch_add(1, Ordering::Relaxed);
        (self.subject, self.incidence.weights) = (Subject::Family(self.serial), weights);
        self
    }

    /// The same sets, of which a cover may use no two that conflict. Such a cover must exist, and
    /// there must be no outliers.
    pub fn with_conflicts(mut self, conflicts: Arc<Lists>) -> Self {
        assert!(self.outliers == 0 && conflicts.len() == self.set_count());
        assert!(conflicts.is_symmetric());
        self.incidence.conflicts = Some(conflicts);
        // The problem is another one, so it gets a new serial number.
        self.weighted(None)
    }

    /// Whether two sets are different, and no cover may use both.
    pub fn are_in_conflict(&self, a: u32, b: u32) -> bool {
        a != b && self.conflicts.as_ref().is_some_and(|all| all.get(a).binary_search(&b).is_ok())
    }

    /// Whether some two of `sets`, which must be in rising order, conflict.
    pub fn has_conflict_among(&self, sets: &[u32]) -> bool {
        let Some(conflicts) = &self.conflicts else { return false };
        sets.iter().any(|&set| {
            conflicts
                .get(set)
                .iter()
                .any(|&other| other > set && sets.binary_search(&other).is_ok())
        })
    }

    /// The same sets with other weights and another allowance. Both allowances must be above 0.
    pub(super) fn reweighted(&self, weights: Vec<u64>, outliers: u64) -> Self {
        assert!(self.outliers > 0 && outliers > 0);
        let (points_of, sets_of) = (Arc::clone(&self.points_of), Arc::clone(&self.sets_of));
        let incidence = Incidence { points_of, sets_of, outliers, weights: None, conflicts: None };
        Self { incidence, subject: Subject::Family(self.serial), ..*self }.weighted(Some(weights))
    }

    fn build(mut points_of: Arc<Lists>, count: usize, outliers: u64, is_symmetric: bool) -> Self {
        let first_waiver = points_of.len() as u32;
        if outliers > 0 {
            let lists = Arc::make_mut(&mut points_of);
            (0..count as u32).for_each(|point| lists.push([point]));
        }
        let sets_of = match is_symmetric && outliers == 0 {
            true => Arc::clone(&points_of),
            false => Arc::new(points_of.transposed(count)),
        };
        let serial = FAMILIES_BUILT.fetch_add(1, Ordering::Relaxed);
        let incidence = Incidence { points_of, sets_of, outliers, weights: None, conflicts: None };
        Self { incidence, first_waiver, serial, subject: Subject::Family(serial) }
    }

    /// Makes the bounds on this family hold for `subject`, each cover of which must give a cover by no
    /// more of these sets.
    pub(in crate::proof) fn about(self, subject: Subject) -> Self {
        Self { subject, ..self }
    }

    /// The bound that says nothing.
    pub fn trivial_bound(&self) -> Bound {
        self.bound(0)
    }

    /// The bound that every cover has at least `count` sets, which the caller must have proven.
    pub(super) fn bound(&self, count: usize) -> Bound {
        Bound { subject: self.subject, count, allowance: self.outliers }
    }

    pub(super) fn serial(&self) -> u64 {
        self.serial
    }

    pub fn point_count(&self) -> usize {
        self.sets_of.len()
    }

    /// The number of sets, waivers included.
    pub fn set_count(&self) -> usize {
        self.points_of.len()
    }

    /// The sets that are not waivers.
    pub fn real_sets(&self) -> Range<u32> {
        0..self.first_waiver
    }

    #[inline]
    pub fn is_waiver(&self, set: u32) -> bool {
        set >= self.first_waiver
    }

    #[inline]
    pub fn weight(&self, point: u32) -> u64 {
        self.weights.as_ref().map_or(1, |weights| weights[point as usize])
    }

    /// What a waiver takes of the allowance, or 0 for a real set.
    #[inline]
    pub fn waived_weight(&self, set: u32) -> u64 {
        set.checked_sub(self.first_waiver).map_or(0, |point| self.weight(point))
    }

    /// Whether some real set holds `point`.
    pub fn is_coverable(&self, point: u32) -> bool {
        self.sets_of.get(point).first().is_some_and(|&set| !self.is_waiver(set))
    }

    /// The weight of the points that no real set holds, which every choice of sets leaves uncovered.
    pub fn uncoverable_weight(&self) -> u64 {
        let points = self.sets_of.indices().filter(|&point| !self.is_coverable(point));
        points.map(|point| self.weight(point)).sum()
    }

    /// Whether the uncoverable points leave nothing of the allowance, so that all others must be covered.
    pub fn needs_full_cover(&self) -> bool {
        self.outliers == 0 || self.outliers == self.uncoverable_weight()
    }

    pub fn mean_weight(&self) -> f64 {
        self.left_out(&[]).max(1) as f64 / self.point_count().max(1) as f64
    }

    /// The most points that may be left out.
    pub(super) fn most_outliers(&self) -> usize {
        let within = |weights: &Vec<u64>| {
            lightest_sums(weights).partition_point(|&sum| sum <= self.outliers)
        };
        self.weights.as_ref().map_or(self.outliers as usize, within)
    }

    /// The weight that these real sets leave uncovered.
    pub fn left_out(&self, sets: &[u32]) -> u64 {
        let mut is_covered = vec![false; self.point_count()];
        let points = sets.iter().flat_map(|&set| self.points_of.get(set));
        points.for_each(|&point| is_covered[point as usize] = true);
        self.sets_of
            .indices()
            .filter(|&at| !is_covered[at as usize])
            .map(|at| self.weight(at))
            .sum()
    }
}

/// Part of a family, with its sets and points numbered anew.
pub struct Subfamily {
    pub family: SetFamily,
    /// What each of its real sets is in the whole.
    pub sets: Vec<u32>,
    /// What each of its points is in the whole. Of merged points, it names the first.
    pub points: Vec<u32>,
}
