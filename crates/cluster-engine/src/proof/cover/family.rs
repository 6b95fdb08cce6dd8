//! Sets of points, of which the fewest are sought that leave at most some weight uncovered.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use metric_core::Objective;

use super::bound::{Bound, Subject};
use super::discs::discs;
use super::lists::{Lists, places};
use crate::proof::run::job::Task;
use crate::proof::space::lightest;

static FAMILIES_BUILT: AtomicU64 = AtomicU64::new(0);

/// Where outliers are allowed, each point has a *waiver*: a set of that point alone, which is free,
/// but counts with the point's weight. Every solution then covers all points.
pub struct SetFamily {
    incidence: Incidence,
    /// The waivers follow the real sets, in the order of their points.
    first_waiver: u32,
    serial: u64,
    /// What a bound on these sets is a bound on.
    subject: Subject,
}

/// What a family consists of. It can be read through the family, but not changed.
pub struct Incidence {
    /// Both in rising order.
    pub points_of: Arc<Lists>,
    pub sets_of: Arc<Lists>,
    /// The weight that may be left out.
    pub outliers: u64,
    /// All above 0. Without them, each point weighs 1.
    pub weights: Option<Vec<u64>>,
}

impl std::ops::Deref for SetFamily {
    type Target = Incidence;

    #[inline]
    fn deref(&self) -> &Incidence {
        &self.incidence
    }
}

impl SetFamily {
    /// Any sets, which stand for nothing else.
    pub fn new(points_of: impl Into<Arc<Lists>>, point_count: usize, outliers: u64) -> Self {
        Self::build(points_of.into(), point_count, outliers, false)
    }

    pub fn weighted(mut self, weights: Option<Vec<u64>>) -> Self {
        assert!(matches!(self.subject, Subject::Family(_)));
        assert!(weights.iter().all(|all| all.len() == self.point_count() && !all.contains(&0)));
        self.serial = FAMILIES_BUILT.fetch_add(1, Ordering::Relaxed);
        (self.subject, self.incidence.weights) = (Subject::Family(self.serial), weights);
        self
    }

    /// Clusters of the task's points `order`, and those of them that it numbers: the ones with a weight.
    fn of_task(
        task: &Task<'_>,
        lists: Arc<Lists>,
        order: &[usize],
        is_symmetric: bool,
    ) -> (Self, Vec<usize>) {
        let kept = Vec::from_iter(
            (0..order.len() as u32).filter(|&at| task.space.weight(order[at as usize]) > 0),
        );
        let family = match kept.len() == order.len() {
            true => Self::build(lists, kept.len(), task.spare, is_symmetric),
            false => Self::new(
                lists.select(&Vec::from_iter(lists.indices()), &places(&kept, order.len())),
                kept.len(),
                task.spare,
            ),
        };
        let order = Vec::from_iter(kept.into_iter().map(|at| order[at as usize]));
        let weights =
            task.space.weights().map(|all| order.iter().map(|&point| all[point]).collect());
        (family.weighted(weights).about(Subject::of(task)), order)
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
        let incidence = Incidence { points_of, sets_of, outliers, weights: None };
        Self { incidence, first_waiver, serial, subject: Subject::Family(serial) }
    }

    /// The balls of a task's points or sites, numbered as [`Near`](super::near::Near) has them, and the
    /// space's points as the sets number them. `None` if they are too many to list, or the clock runs out.
    pub fn of_balls(task: &Task<'_>) -> Option<(Self, Vec<usize>)> {
        assert!(task.objective == Objective::Radii && !task.space.has_free_centers());
        let near = task.space.near(task.clock).filter(|near| near.is_complete())?;
        Some(Self::of_task(task, Arc::clone(&near.lists), &near.order, near.is_symmetric))
    }

    /// The same for discs that stand anywhere.
    pub fn of_discs(task: &Task<'_>) -> Option<(Self, Vec<usize>)> {
        assert!(task.objective == Objective::Radii && task.space.has_free_centers());
        let (lists, order) =
            discs(task.space.input().as_points()?, task.space.tariff().cap(), task.clock)?;
        Some(Self::of_task(task, lists.into(), &order, false))
    }

    /// Every cover of `subject` must give a cover by no more of these sets.
    pub(super) fn about(self, subject: Subject) -> Self {
        Self { subject, ..self }
    }

    /// No cover may have fewer sets than `count`.
    pub(super) fn bound(&self, count: usize) -> Bound {
        Bound { subject: self.subject, count, allowance: self.outliers }
    }

    pub(super) fn serial(&self) -> u64 {
        self.serial
    }

    pub fn point_count(&self) -> usize {
        self.sets_of.len()
    }

    /// With the waivers.
    pub fn set_count(&self) -> usize {
        self.points_of.len()
    }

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
    pub fn toll(&self, set: u32) -> u64 {
        set.checked_sub(self.first_waiver).map_or(0, |point| self.weight(point))
    }

    pub fn mean_weight(&self) -> f64 {
        self.left_out(&[]).max(1) as f64 / self.point_count().max(1) as f64
    }

    /// The most points that may be left out.
    pub(super) fn most_outliers(&self) -> usize {
        let within =
            |weights: &Vec<u64>| lightest(weights).partition_point(|&sum| sum <= self.outliers);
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
