//! Exact pricing, on which proofs rest. It imports nothing from quick pricing.

mod cliques;
mod colouring;
mod compact;
mod partial;
mod thresholds;

pub(super) use cliques::price;
pub(super) use partial::{Candidate, Partial};
