//! From bytes to records, and from fields to numbers.

pub(crate) mod decode;
pub(crate) mod records;
