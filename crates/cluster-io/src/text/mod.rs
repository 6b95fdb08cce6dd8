//! From bytes to records, and from fields to numbers.

mod binary;
pub(crate) mod decode;
mod fields;
pub(crate) mod python;
pub(crate) mod records;
pub(crate) mod unpack;
pub(crate) mod width;
