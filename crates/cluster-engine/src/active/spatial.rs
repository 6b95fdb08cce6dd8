use metric_core::Points;
use metric_core::support::{self, KdTree, Kernel};

/// Points with coordinates, in a tree.
#[derive(Debug)]
pub struct Spatial<'a> {
    pub(super) points: &'a Points<'a>,
    /// All the points.
    pub tree: KdTree,
    /// How vectors are measured.
    pub kernel: Kernel,
}

impl Spatial<'_> {
    /// What the kernel measures of a point.
    #[inline]
    pub fn vector(&self, point: usize) -> &[f64] {
        support::vector(self.points, point)
    }

    /// Calls `found` for each point of `tree` within `radius` of a vector.
    pub(crate) fn within(
        &self,
        tree: &KdTree,
        from: &[f64],
        radius: f64,
        found: &mut impl FnMut(usize),
    ) {
        let mut cells = vec![tree.root()];
        while let Some(cell) = cells.pop() {
            if self.kernel.nearest(from, tree.bounds(cell)) > radius {
                continue;
            }
            let is_near = |&at: &usize| self.kernel.between(from, tree.vector(at)) <= radius;
            match cell.children() {
                Some(children) => cells.extend(children),
                None => cell.positions().filter(is_near).for_each(|at| found(tree.id(at))),
            }
        }
    }
}
