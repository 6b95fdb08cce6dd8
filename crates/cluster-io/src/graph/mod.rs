//! Graphs in all their formats.

pub(crate) mod edges;
pub(crate) mod gml;
pub(crate) mod graphml;
pub(crate) mod listing;
pub(crate) mod named;
pub(crate) mod networkx;
pub(crate) mod numbered;
