//! Distances in all their layouts.

pub(crate) mod condensed;
pub(crate) mod entries;
pub(crate) mod grid;
pub(crate) mod pairs;
pub(crate) mod phylip;
pub(crate) mod sites;
pub(crate) mod tabular;
