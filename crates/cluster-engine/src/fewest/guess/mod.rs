//! Code that proposes covers, weights, cuts and branches. A mistake here costs time, not truth.

pub mod ascent;
pub mod branching;
pub mod colouring;
pub mod greedy;
mod parities;
pub mod relaxation;
mod selection;
pub mod separation;
pub mod swaps;
