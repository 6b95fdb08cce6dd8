//! The core: a bound or a cost is false only if this code or exact pricing is wrong.
//!
//! It imports nothing else of the engine. The rest hands it proposals, and it checks or measures
//! each: lists of members, weights, and splits.

pub(crate) mod bounds;
pub(crate) mod cover;
pub(crate) mod run;
pub(crate) mod space;
pub(crate) mod thresholds;
pub(crate) mod tree;
pub(crate) mod trial;
