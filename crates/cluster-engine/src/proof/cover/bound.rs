//! What is proven of the number of sets, and of the weight that they leave out.

use metric_core::Objective;

use super::family::SetFamily;
use crate::proof::run::job::{Job, PRECISION, Task};

/// What is being covered.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject {
    /// The space with this serial number, by clusters within its cap.
    Space { serial: u64, objective: Objective },
    /// The family with this one.
    Family(u64),
}

impl Subject {
    pub fn of(task: &Task<'_>) -> Self {
        Self::Space { serial: task.space.serial, objective: task.objective }
    }
}

/// Fewer than `count` sets leave out more of its subject's weight than `allowance`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bound {
    pub(super) subject: Subject,
    pub(super) count: usize,
    pub(super) allowance: u64,
}

impl Bound {
    pub fn trivial(family: &SetFamily) -> Self {
        family.bound(0)
    }

    /// `count` clusters must be needed under the task's outliers.
    pub(super) fn on(task: &Task<'_>, count: usize) -> Self {
        Self { subject: Subject::of(task), count, allowance: task.spare }
    }

    pub fn count(self) -> usize {
        self.count
    }

    /// Both must have one subject and one allowance.
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        assert_eq!((self.subject, self.allowance), (other.subject, other.allowance));
        Self { count: self.count.max(other.count), ..self }
    }

    /// So many sets leave out at least this.
    pub fn least_weight(self, count: usize) -> u64 {
        if self.count > count { self.allowance + 1 } else { 0 }
    }

    /// The one that says more of so many sets.
    #[must_use]
    pub fn heavier(self, other: Self, count: usize) -> Self {
        if other.least_weight(count) > self.least_weight(count) { other } else { self }
    }

    /// The task must be about this subject.
    pub(in crate::proof) fn least_weight_in(self, task: &Task<'_>) -> u64 {
        assert_eq!(self.subject, Subject::of(task));
        self.least_weight(task.k)
    }

    /// It must be about this family.
    pub(in crate::proof) fn count_in(self, family: &SetFamily) -> usize {
        self.max(Self::trivial(family)).count
    }

    /// The job must count the clusters of this subject.
    pub fn hand_to(self, job: &mut Job<'_>) {
        assert!(self.subject == Subject::of(job) && job.space.tariff().is_flat());
        assert!(self.allowance >= job.spare);
        job.prove(self.count as f64);
    }
}

/// The least bound that puts a weight within `ratio` of the optimum, to the precision of "optimal".
pub fn sufficient(weight: u64, ratio: f64) -> u64 {
    ((weight as f64 / ratio * PRECISION).ceil() as u64).min(weight)
}
