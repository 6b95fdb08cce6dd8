//! The k-d tree of a space.

use std::sync::Arc;

use metric_core::Points;
use metric_core::support::{self, KdTree, Kernel};

/// Points with coordinates, in a tree.
#[derive(Debug, Clone)]
pub struct Spatial<'a> {
    pub(super) points: &'a Points<'a>,
    /// All the points.
    pub tree: Arc<KdTree>,
    /// How vectors are measured.
    pub kernel: Kernel,
}

impl Spatial<'_> {
    /// What the kernel measures of a point.
    #[inline]
    pub fn vector(&self, point: usize) -> &[f64] {
        support::borrowed_vector(self.points, point)
    }

    /// Calls `found` for each point of `tree` within `radius` of a vector.
    pub(crate) fn within(
        &self,
        tree: &KdTree,
        from: &[f64],
        radius: f64,
        found: &mut impl FnMut(usize),
    ) {
        tree.within(self.kernel, from, radius, |run| run.for_each(|at| found(tree.id(at))));
    }
}
