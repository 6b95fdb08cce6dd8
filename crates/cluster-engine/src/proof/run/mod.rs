//! Validation, independent parts, the state of one k, and the status.

pub(crate) mod clustering;
pub(crate) mod driver;
pub(crate) mod existence;
pub(crate) mod job;
pub(crate) mod part;
pub(crate) mod sharing;
pub(crate) mod solver;
pub(crate) mod subsets;
pub(crate) mod verdict;
