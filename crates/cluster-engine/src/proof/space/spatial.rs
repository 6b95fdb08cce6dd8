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

    /// The point of `tree` that is nearest to a vector, and its distance.
    pub(crate) fn nearest(&self, tree: &KdTree, from: &[f64]) -> (usize, f64) {
        let (mut cells, mut best) = (vec![(0.0, tree.root())], (0, f64::INFINITY));
        while let Some((least, cell)) = cells.pop() {
            if least >= best.1 {
                continue;
            }
            if let Some(children) = cell.children() {
                let [a, b] = children.map(|own| (self.kernel.nearest(from, tree.bounds(own)), own));
                cells.extend(if a.0 < b.0 { [b, a] } else { [a, b] });
                continue;
            }
            let points = cell
                .positions()
                .map(|at| (tree.id(at), self.kernel.between(from, tree.vector(at))));
            best = points.fold(best, |best, own| if own.1 < best.1 { own } else { best });
        }
        best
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
