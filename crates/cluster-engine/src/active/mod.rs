//! The points of one problem, the few of them that are *active*, and how clusters of those carry
//! over to all points.

mod centers;
mod column;
mod coverage;
mod duplicates;
mod enclosing;
mod extension;
mod labels;
mod measure;
mod points;
mod rows;
mod sites;
mod space;
mod spatial;
mod spread;
mod subset;
mod violators;

pub use column::{Center, Column};
pub(crate) use coverage::{Coverage, WHOLE};
pub use duplicates::distinct_places;
pub use enclosing::EnclosingBall;
pub(crate) use extension::Allowance;
pub(crate) use labels::{NO_LABEL, Preference};
pub(crate) use measure::{around, measure};
pub use points::Active;
pub(crate) use sites::SiteSet;
pub use space::Space;
pub use spatial::Spatial;
pub(crate) use spread::Spread;
pub(crate) use subset::{components, submetric};
