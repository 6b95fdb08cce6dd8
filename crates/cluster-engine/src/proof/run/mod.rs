//! Validation, independent parts, the state of one k, and the status.

pub(crate) mod clustering;
mod covering;
pub(crate) mod driver;
pub(crate) mod existence;
pub(crate) mod job;
pub(crate) mod narrowing;
pub(crate) mod part;
mod reduction;
pub(crate) mod sharing;
pub(crate) mod solver;
pub(crate) mod subsets;
pub(crate) mod verdict;
