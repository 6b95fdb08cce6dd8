//! The covering LP, which knows nothing of clusters.

mod simplex;

pub(crate) use simplex::{Sense, Simplex};
