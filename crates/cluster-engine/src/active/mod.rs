//! The active points, and carrying a cover of them over to all points.

mod cover;
mod duplicates;
mod points;
mod space;

pub(crate) use cover::{Coverage, WHOLE, measure};
pub use duplicates::distinct_places;
pub use points::{Active, Column};
pub use space::{Space, Spatial};
