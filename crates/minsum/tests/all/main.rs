//! The crate's tests as one program, since each further one would be linked anew.

mod command;
mod common;
mod decimal_caps;
mod demand;
mod model;
mod near_pairs;
mod outcome;
mod outputs;
mod released;
mod representatives;
