//! Which starts, bounds and searches run for a model, and in which order.

mod counting;
pub(crate) mod entry;
mod general;
mod plain;
mod spreading;
mod steps;
