//! Works out a file's format.

pub(crate) mod detect;
pub(crate) mod tables;
