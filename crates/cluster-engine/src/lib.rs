#![doc = include_str!("../README.md")]

mod active;
mod bounds;
mod fewest;
mod improve;
mod lp;
mod plan;
mod run;
mod search;
mod tariff;
mod tuning;

pub use active::{Active, Center, Column, EnclosingBall, Space, Spatial, distinct_places};
pub use improve::groups::polish;
pub use plan::entry::search_curve;
pub use run::driver::{check_range, ratio, solve, solve_curve};
pub use run::job::Job;
pub use run::solver::Solver;
pub use run::subsets::{Round, solve_on_subsets};
pub use run::verdict::conclude;
pub use search::pricing::{Effort, Priced, Pricing, Request};
pub use tariff::Tariff;
