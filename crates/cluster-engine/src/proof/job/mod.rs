//! What every question shares: its task, its best clustering, its bound, and the status that follows.

pub(crate) mod clustering;
pub(super) mod reduction;
pub(super) mod representatives;
pub(crate) mod solver;
mod state;
pub(crate) mod verdict;

pub use state::{Job, Task};
