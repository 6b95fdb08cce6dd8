//! Proven numbers of sets or clusters.

use metric_core::Objective;

use crate::proof::run::job::{Job, Task};

/// What is being covered.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject {
    /// The space with this serial number, by clusters within its cap.
    Space { serial: u64, objective: Objective, outliers: usize },
    /// The family with this one.
    Family(u64),
}

impl Subject {
    pub fn of(task: &Task<'_>) -> Self {
        Self::Space {
            serial: task.space.serial,
            objective: task.objective,
            outliers: task.outliers,
        }
    }
}

/// No cover of its subject has fewer sets.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bound {
    pub(super) subject: Subject,
    pub(super) count: usize,
}

impl Bound {
    pub fn count(self) -> usize {
        self.count
    }

    /// Both must have one subject.
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        assert_eq!(self.subject, other.subject);
        Self { count: self.count.max(other.count), ..self }
    }

    /// The job must count the clusters of this subject.
    pub fn hand_to(self, job: &mut Job<'_>) {
        assert!(self.subject == Subject::of(job) && job.space.tariff().is_flat());
        job.prove(self.count as f64);
    }
}
