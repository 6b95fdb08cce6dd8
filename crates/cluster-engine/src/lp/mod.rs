//! The covering LP, which knows nothing of clusters.
//!
//! No proof rests on this code: callers recompute their bounds from the duals.

mod ceilings;
mod dual;
mod edits;
mod either;
mod elimination;
mod factors;
mod lagrangian;
mod primal;
mod program;
mod restrictions;
mod simplex;
mod sparse;
mod tableau;
#[cfg(test)]
mod tests;

pub(crate) use either::Lp;
pub(crate) use lagrangian::Lagrangian;
pub(crate) use restrictions::{Ending, Limits};
pub(crate) use simplex::{Sense, Simplex};
