//! Range and nearest-centre queries on any metric, each answered in the way that suits it.
//!
//! | input | its way |
//! |---|---|
//! | few coordinates, and the sphere | a k-d tree |
//! | wide vectors, bits | tiles of products, differences or population counts |
//! | distances to sites | the stored entries |
//! | anything else | the metric's own [`ball`](crate::Metric::ball) |

mod ball;
mod by_metric;
mod by_tiles;
mod by_tree;
mod index;
mod tree_sums;

pub use ball::{Ball, Detail, IsCloseEnough, Nearest};
pub use index::{BallIndex, TILE_SIDE};
