//! Rules out most pairs of wide vectors from a few numbers of each, without missing a near pair.
//!
//! Each vector is *shortened* in a way that makes no distance grow: Euclidean and unit vectors to their first
//! principal coordinates, and bits to a few words. A pair that is too far apart even so is ruled out, and the
//! *survivors* are measured exactly. A sample only decides how short the vectors are, and so changes no answer.

mod choice;
mod folding;
mod principal_axes;
mod projection;
mod shortened;
#[cfg(test)]
mod tests;

pub(crate) use choice::Screens;
pub(crate) use folding::Folding;
pub(crate) use projection::Projection;
pub(crate) use shortened::Shortening;
