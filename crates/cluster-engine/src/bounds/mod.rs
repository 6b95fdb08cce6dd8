//! Bounds and splits beside the search. Proofs rest on each, and each says for which models it
//! holds.

pub(crate) mod intervals;
pub(crate) mod islands;
pub(crate) mod line;
pub(crate) mod packing;
