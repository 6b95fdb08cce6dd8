//! The fewest clusters within a cap. Balls or cliques become the sets of a set cover problem.
//!
//! The work climbs a ladder, and can be stopped on any rung. Start at `steps`.
//!
//! | rung | modules |
//! |---|---|
//! | 1. a greedy cover | `first_cover`, by `leaders`, `butina` or `first_fit` |
//! | 2. large balls, without listing all | `large_balls`, by `row_generation` or `column_generation` |
//! | 3. all clusters, and the proof | `balls`; `cliques` with `colouring` |
//!
//! Diameters and free centres borrow the first two rungs through `inner_balls`. Maximal covering and k-center
//! choose among the same sets, and `picks` turns any choice into clusters. Centres that must be apart have their
//! steps in `apart`, and their greedy covers in `fullest_first`.

pub(crate) mod apart;
pub(crate) mod balls;
mod butina;
pub(crate) mod cliques;
mod colouring;
pub(crate) mod column_generation;
pub(crate) mod first_cover;
mod first_fit;
mod fullest_first;
pub(crate) mod inner_balls;
pub(crate) mod large_balls;
mod leaders;
pub(crate) mod picks;
mod row_generation;
pub(crate) mod sample;
pub(crate) mod steps;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod tuning;
