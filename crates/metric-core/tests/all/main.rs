//! The crate's tests as one program, since each further one would be linked anew.

mod core;
mod diameters;
mod inputs;
mod knapsack;
mod listing;
mod model;
mod near_pairs;
mod storage;
