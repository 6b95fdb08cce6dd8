//! Bounds of set cover as bounds on a task's clusters.

use metric_core::Objective;

use crate::proof::job::{Job, Task};
use crate::proof::set_cover::bound::{Bound, Subject};

/// Names the problem of covering the task's space by clusters within its cap.
pub(super) fn subject(task: &Task<'_>) -> Subject {
    Subject::External(3 * task.space.serial + u64::from(task.objective == Objective::Diameters))
}

/// Names the problem of covering the task's space by balls whose centres are apart.
pub(super) fn subject_apart(task: &Task<'_>) -> Subject {
    Subject::External(3 * task.space.serial + 2)
}

/// The bound that the task needs `count` clusters, which the caller must have proven.
pub(super) fn needs(task: &Task<'_>, count: usize) -> Bound {
    Bound { subject: subject(task), count, allowance: task.spare }
}

/// The bound that the task's k clusters leave at least `weight` uncovered, which the caller must have proven.
pub(super) fn leaves(task: &Task<'_>, weight: u64) -> Bound {
    match weight.checked_sub(1) {
        Some(allowance) => Bound { subject: subject(task), count: task.k + 1, allowance },
        None => needs(task, 0),
    }
}

/// The task's k clusters leave at least this weight uncovered. The bound must be about its space.
pub(in crate::proof) fn uncovered_weight(task: &Task<'_>, bound: Bound) -> u64 {
    assert_eq!(bound.subject, subject(task));
    bound.uncovered_weight(task.k)
}

/// Raises the bound of a job that counts clusters. The bound must be about its space.
pub fn prove_count(job: &mut Job<'_>, bound: Bound) {
    assert!(bound.subject == subject(job) && job.space.tariff().is_flat());
    assert!(bound.allowance >= job.spare);
    job.prove(bound.count as f64);
}
