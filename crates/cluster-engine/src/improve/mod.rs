//! Starts and local search, on which no bound depends.

pub(crate) mod groups;
pub(crate) mod start;
