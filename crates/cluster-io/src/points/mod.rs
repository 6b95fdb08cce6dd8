//! Points with coordinates, in all their formats.

pub(crate) mod arff;
pub(crate) mod columns;
pub(crate) mod coordinates;
pub(crate) mod doubts;
pub(crate) mod naming;
pub(crate) mod packed;
pub(crate) mod tabular;
