//! What the solver crates of this workspace share. **Not part of the stable API**: those crates
//! depend on one exact version of this one.
#![allow(missing_docs, missing_debug_implementations)]

mod active;
mod checked;
mod clock;
mod cover;
mod driver;
mod job;
mod parts;
mod rounds;
mod search;
mod space;

pub use crate::extent::{center_of, measure_radius};
pub use crate::points::kernel::{Bounds, larger, smaller};
pub use crate::points::tree::{Cell, Tree};
pub use crate::triangle::first_violation;
pub use active::{Active, Column};
pub use checked::Checked;
pub use clock::Clock;
pub use driver::{Method, check_range, conclude, ratio, remaining, solve, solve_curve};
pub use job::Job;
pub use rounds::{Round, solve_in_rounds};
pub use search::{Effort, Priced, Pricing, Request, Search, polish};
pub use space::{Space, Spatial};

/// The first position of the largest value, or 0 if there is none.
pub fn position_of_largest(values: &[f64]) -> usize {
    let largest = values.iter().copied().fold(f64::NEG_INFINITY, larger);
    values.iter().position(|&value| value == largest).unwrap_or(0)
}

/// The first position of the smallest value, or 0 if there is none.
pub fn position_of_smallest(values: &[f64]) -> usize {
    let smallest = values.iter().copied().fold(f64::INFINITY, smaller);
    values.iter().position(|&value| value == smallest).unwrap_or(0)
}

/// Raises each of `far` to the matching entry of `row`.
#[inline]
pub fn raise(far: &mut [f64], row: &[f64]) {
    far.iter_mut().zip(row).for_each(|(far, &distance)| *far = larger(*far, distance));
}

pub fn tune(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}
