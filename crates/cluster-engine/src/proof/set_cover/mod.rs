//! What a lower bound on set cover rests on. Every set costs the same, and some weight of points may
//! stay uncovered, or else some sets may *conflict*, so that no cover uses both. Nothing here knows of distances.
//!
//! Only the core can make a [`Bound`](bound::Bound), and each one names the problem that it is about. So
//! the code that steers the work can carry bounds around, but cannot make one false.

mod bit_lists;
pub(crate) mod bound;
pub(crate) mod certificate;
pub(crate) mod cliques;
pub(crate) mod dominance;
pub(crate) mod family;
pub(crate) mod inequality;
pub(crate) mod packing;
pub(crate) mod partial;
pub(crate) mod parts;
mod tiers;
pub(crate) mod tree;
