//! The set cover problem as data.

pub mod bits;
pub mod family;
pub mod inequality;
pub mod lists;
