#![doc = include_str!("../README.md")]
#![allow(missing_docs, missing_debug_implementations)]

mod active;
mod bounds;
#[allow(dead_code, unused_imports)]
mod fewest;
mod improve;
mod lp;
mod run;
mod search;

pub use active::{Active, Column, Space, Spatial, distinct_places};
pub use improve::groups::polish;
pub use run::driver::{check_range, conclude, ratio, solve, solve_curve};
pub use run::job::Job;
pub use run::solver::Solver;
pub use run::subsets::{Round, solve_on_subsets};
pub use search::pricing::{Effort, Priced, Pricing, Request};
pub use search::search_curve;
