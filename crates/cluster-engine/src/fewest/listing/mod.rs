//! The sets that a cluster may be. The bound holds only because each list is complete.

pub mod balls;
mod batches;
pub mod cliques;
pub mod discs;
