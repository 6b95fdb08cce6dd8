//! Starts and local search. They only offer clusterings, so no bound depends on them.

pub(crate) mod balanced;
pub(crate) mod cells;
pub(crate) mod greedy;
pub(crate) mod groups;
mod leaders;
mod medoids;
pub(crate) mod membership;
pub(crate) mod merging;
pub(crate) mod nearest;
pub(crate) mod regroup;
pub(crate) mod rounding;
