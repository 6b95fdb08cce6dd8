//! Lower bounds beside the search.

pub(crate) mod islands;
pub(crate) mod line;
