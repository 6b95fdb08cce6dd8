//! Points with coordinates, and the spatial structures that coordinates allow.

mod as_metric;
mod axes;
mod bits;
pub(crate) mod coordinates;
pub(crate) mod farthest;
mod frame;
mod gemm;
pub(crate) mod kd_tree;
pub(crate) mod kernel;
mod outermost;
pub(crate) mod point_metric;
mod products;
pub(crate) mod rounding;
mod scratch;
pub(crate) mod screen;
pub(crate) mod sieve;
mod singles;
mod sketch;
mod unit_vectors;
