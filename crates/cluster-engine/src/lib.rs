#![doc = include_str!("../README.md")]

mod extend;
mod fewest;
mod improve;
mod lp;
mod plan;
mod proof;
mod search;
#[cfg(test)]
mod tests;
mod tuning;

pub use extend::{offer_cover, solve_on_subsets};
pub use improve::groups::polish;
pub use plan::search_curve;
pub use proof::run::driver::{check_range, ratio, solve, solve_curve};
pub use proof::run::job::{Job, Task};
pub use proof::run::solver::Solver;
pub use proof::run::subsets::Round;
pub use proof::run::verdict::conclude;
pub use proof::space::{
    Active, Center, Column, EnclosingBall, Measured, Space, Spatial, Tariff, distinct_places,
};
pub use proof::tree::audit::TreeAuditor;
pub use proof::tree::pricing::{Effort, Priced, Pricing, Request};
pub use proof::tree::region::{Count, Region, Slot};
pub use proof::trial::{Threshold, Trial};
