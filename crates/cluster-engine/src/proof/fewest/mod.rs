//! The fewest clusters within a cap, as set cover: which sets stand for the clusters, and what their
//! bounds prove. Maximal covering and k-center rest on the same question.

pub(crate) mod apart;
pub(crate) mod bounds;
pub(crate) mod clique_graph;
mod discs;
pub(crate) mod existence;
pub(crate) mod families;
pub(crate) mod packing;
pub(crate) mod prices;
pub(crate) mod traces;
