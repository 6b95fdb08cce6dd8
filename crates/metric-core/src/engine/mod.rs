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
mod places;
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
pub use places::distinct_places;
pub use rounds::{Round, solve_in_rounds};
pub use search::{Effort, Priced, Pricing, Request, Search, polish};
pub use space::{Space, Spatial};

/// The first position of the largest value, or 0 if there is none.
pub fn position_of_largest(values: &[f64]) -> usize {
    position_of_best(values, f64::NEG_INFINITY, larger)
}

/// The first position of the smallest value, or 0 if there is none.
pub fn position_of_smallest(values: &[f64]) -> usize {
    position_of_best(values, f64::INFINITY, smaller)
}

/// Finds the best block in independent lanes, which vectorises, and then the value within it.
#[inline]
fn position_of_best(values: &[f64], worst: f64, better: impl Fn(f64, f64) -> f64) -> usize {
    const BLOCK: usize = 1024;
    let (mut best, mut start) = (worst, 0);
    for (index, block) in values.chunks(BLOCK).enumerate() {
        let ((octets, rest), mut lanes) = (block.as_chunks::<8>(), [best; 8]);
        for octet in octets {
            (0..8).for_each(|lane| lanes[lane] = better(octet[lane], lanes[lane]));
        }
        let found = rest.iter().chain(&lanes).fold(best, |best, &value| better(value, best));
        if found != best {
            (best, start) = (found, index * BLOCK);
        }
    }
    values[start..].iter().position(|&value| value == best).map_or(0, |at| start + at)
}

/// Raises each of `far` to the matching entry of `row`.
#[inline]
pub fn raise(far: &mut [f64], row: &[f64]) {
    far.iter_mut().zip(row).for_each(|(far, &distance)| *far = larger(*far, distance));
}
