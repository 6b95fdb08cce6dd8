//! Turns a file, a frame or an array into a validated dataset. Start at [`source`], which takes
//! three steps:
//!
//! 1. [`text`] and [`table`] cut a file into records, and account for every line. A frame is a
//!    table already.
//! 2. In [`recognize`], each format says how well it fits, and one arbiter picks.
//! 3. A reader in [`points`], [`matrix`], [`sites`] or [`graph`] validates the values.
//!
//! [`second`] reads the files that go with an input, and [`results`] reads stored clusterings.

pub(crate) mod array;
pub(crate) mod condition;
pub(crate) mod graph;
pub(crate) mod lent;
mod matrix;
mod memory;
mod npy;
mod option_fit;
pub(crate) mod option_names;
pub(crate) mod options;
pub(crate) mod points;
mod recognize;
pub(crate) mod results;
mod rounding;
pub(crate) mod second;
pub(crate) mod sites;
pub(crate) mod source;
mod spelling;
pub(crate) mod table;
mod text;
mod tsplib;
#[cfg(test)]
mod vocabulary_tests;
mod weights;
