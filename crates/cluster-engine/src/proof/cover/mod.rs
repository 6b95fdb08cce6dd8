//! What a bound on the number of clusters rests on: set cover in which every set costs the same.
//!
//! A [`Bound`](bound::Bound) can be made only here, and knows what it is about. So the code that
//! steers the work can carry bounds around, but cannot make one false.

mod batches;
mod bit_lists;
pub(crate) mod bound;
pub(crate) mod certificate;
pub(crate) mod cliques;
mod discs;
pub(crate) mod dominance;
pub(crate) mod family;
pub(crate) mod graph;
pub(crate) mod inequality;
pub(crate) mod lists;
pub(crate) mod near;
pub(crate) mod packing;
pub(crate) mod parts;
mod tiles;
pub(crate) mod traces;
pub(crate) mod tree;
