//! The exact search for either objective and every model: branch and price on an active set.
//!
//! A clustering is a cover of the points by at most k clusters. Its linear relaxation is solved
//! over a few active points (rows) and candidate clusters (columns), both added on demand.
//!
//! A proof rests on `bound` and `prices`, on an exact [`Pricing`](pricing::Pricing), on `region` and
//! the splits of `branch` leaving no clustering out, and on `node` and `frontier` forgetting no
//! region. The other files only decide where the effort goes.

mod bound;
mod branch;
mod dive;
mod exact;
pub(crate) mod frontier;
mod generation;
pub(crate) mod heritage;
mod master;
pub(crate) mod node;
mod prices;
pub(crate) mod pricing;
mod region;
mod rough;
