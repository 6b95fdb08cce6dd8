//! Validation, independent parts, and the state of one k.

pub(crate) mod driver;
pub(crate) mod job;
pub(crate) mod parts;
pub(crate) mod solver;
pub(crate) mod subsets;
