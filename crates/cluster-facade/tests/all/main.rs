//! The crate's tests as one program, since each further one would be linked anew.

mod audit;
#[cfg(feature = "graph")]
mod ball_listing;
mod cancellation;
mod decimal_caps;
mod demand;
#[cfg(feature = "graph")]
mod grid;
mod large_models;
mod models;
mod narrowest;
mod near_pairs;
mod problems;
#[cfg(feature = "graph")]
mod representatives;
mod steps;
mod stopped_sums;
