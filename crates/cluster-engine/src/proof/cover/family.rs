//! Sets of points, of which the fewest are sought that leave at most some points uncovered.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use metric_core::{Metric, Objective};

use super::bound::{Bound, Subject};
use super::discs::discs;
use super::lists::Lists;
use crate::proof::run::job::Task;

static FAMILIES_BUILT: AtomicU64 = AtomicU64::new(0);

/// Where outliers are allowed, each point has a *waiver*: a set of that point alone, which is free,
/// but of which only so many may be used. Every solution then covers all points.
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
    pub outliers: usize,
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
    pub fn new(points_of: impl Into<Arc<Lists>>, point_count: usize, outliers: usize) -> Self {
        Self::build(points_of.into(), point_count, outliers, false)
    }

    fn build(mut points_of: Arc<Lists>, count: usize, outliers: usize, is_symmetric: bool) -> Self {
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
        let incidence = Incidence { points_of, sets_of, outliers };
        Self { incidence, first_waiver, serial, subject: Subject::Family(serial) }
    }

    /// The balls of a task's points or sites, numbered as [`Near`](super::near::Near) has them.
    /// `None` if they are too many to list, or the clock runs out.
    pub fn of_balls(task: &Task<'_>) -> Option<Self> {
        assert!(task.objective == Objective::Radii && !task.space.has_free_centers());
        let near = task.space.near(task.clock).filter(|near| near.is_complete())?;
        let (lists, len) = (Arc::clone(&near.lists), task.space.len());
        Some(Self::build(lists, len, task.outliers, near.is_symmetric).about(Subject::of(task)))
    }

    /// The same for discs that stand anywhere, with the space's points as the sets number them.
    pub fn of_discs(task: &Task<'_>) -> Option<(Self, Vec<usize>)> {
        assert!(task.objective == Objective::Radii && task.space.has_free_centers());
        let (lists, order) = discs(task.space.as_points()?, task.space.tariff().cap(), task.clock)?;
        Some((Self::new(lists, order.len(), task.outliers).about(Subject::of(task)), order))
    }

    /// Every cover of `subject` must give a cover by no more of these sets.
    pub(super) fn about(self, subject: Subject) -> Self {
        Self { subject, ..self }
    }

    /// No cover may have fewer sets than `count`.
    pub(super) fn bound(&self, count: usize) -> Bound {
        Bound { subject: self.subject, count }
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

    /// Whether these real sets leave few enough points uncovered.
    pub fn is_cover(&self, sets: &[u32]) -> bool {
        let mut is_covered = vec![false; self.point_count()];
        let points = sets.iter().flat_map(|&set| self.points_of.get(set));
        points.for_each(|&point| is_covered[point as usize] = true);
        is_covered.iter().filter(|&&is_covered| !is_covered).count() <= self.outliers
    }
}
