//! The code on which the lower bound rests, beside the listing of sets and their inequalities.

pub mod certificate;
pub mod dominance;
pub mod packing;
pub mod parts;
pub mod tree;
