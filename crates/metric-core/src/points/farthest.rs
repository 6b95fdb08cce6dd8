//! The exact farthest pair of a set of points: a filter by distance from a midpoint, then pairs
//! of tree cells with box bounds or, in many dimensions, all pairs that are left.

use std::ops::Range;

use super::frame::centroid;
use super::kd_tree::{Cell, KdTree};
use super::kernel::Kernel;
use super::outermost::{Outer, by_scans};
use super::products::by_products;
use crate::clock::Clock;
use crate::lanes::{larger, position_of_largest};
use crate::pair::Pair;
use crate::{PointMetric, Points};

/// From this dimension on, boxes prune too little to pay for themselves.
const MANY_DIMENSIONS: usize = 12;

/// From this dimension on, matrix products beat boxes for Euclidean vectors.
const MANY_FOR_PRODUCTS: usize = 8;

/// A farthest pair of `members`, which must not be empty. `None` if the clock ran out.
pub(crate) fn farthest_pair(points: &Points<'_>, members: &[usize], clock: &Clock) -> Option<Pair> {
    // A map that never decreases keeps the farthest pair, but may break the triangle inequality.
    let kernel = points.kernel().underlying();
    let from = |vector: &[f64]| -> Vec<f64> {
        let mut distances = vec![0.0; members.len()];
        points.gather(kernel, vector, members, &mut distances);
        distances
    };
    let a = members[position_of_largest(&from(&points.vector(members[0])))];
    let b = members[position_of_largest(&from(&points.vector(a)))];
    let mut best = Pair { a, b, distance: kernel.between(&points.vector(a), &points.vector(b)) };

    let has_products =
        kernel.metric == PointMetric::Euclidean && points.dimension() >= MANY_FOR_PRODUCTS;
    // In more dimensions, the midpoint of a far pair is itself far from the middle.
    let middle = match points.dimension() {
        _ if !points.has_axes() => points.vector(members[0]).to_vec(),
        4.. => centroid(points, members),
        _ => midpoint(points, a, b),
    };
    let reach = from(&middle);
    let widest = reach.iter().copied().fold(0.0, larger);
    let survivors = members.iter().zip(&reach).filter(|(_, r)| **r + widest > best.distance);
    let mut survivors: Vec<Outer> =
        survivors.map(|(&point, &reach)| Outer { point, reach }).collect();
    if has_products || points.dimension() >= MANY_DIMENSIONS || !points.has_axes() {
        survivors.sort_by(|a, b| b.reach.total_cmp(&a.reach));
        best = if has_products {
            by_products(points, &middle, &survivors, best, clock)?
        } else {
            by_scans(points, &survivors, best, clock)?
        };
    } else if !survivors.is_empty() {
        let tree = KdTree::new(points, survivors.iter().map(|outer| outer.point));
        let reach = tree.root().positions().map(|at| kernel.between(&middle, tree.vector(at)));
        let mut search = PairSearch {
            tree: &tree,
            kernel,
            reach: reach.collect(),
            cell_reach: vec![0.0; tree.cell_count()],
            best,
            clock,
        };
        search.measure(tree.root());
        search.visit(tree.root(), tree.root(), 0.0..1.0)?;
        best = search.best;
    }
    best.distance = points.between(best.a, best.b);
    Some(best)
}

fn midpoint(points: &Points<'_>, a: usize, b: usize) -> Vec<f64> {
    let (a, b) = (points.vector(a), points.vector(b));
    let mut middle: Vec<f64> = a.iter().zip(b.iter()).map(|(x, y)| (x + y) / 2.0).collect();
    if points.metric() == PointMetric::Haversine {
        let length = middle.iter().map(|x| x * x).sum::<f64>().sqrt();
        if length < 1e-6 {
            return a.to_vec();
        }
        middle.iter_mut().for_each(|x| *x /= length);
    }
    middle
}

/// Branch and bound over pairs of cells.
struct PairSearch<'a> {
    tree: &'a KdTree,
    kernel: Kernel,
    /// Each point's distance from the midpoint, by its position in the tree.
    reach: Vec<f64>,
    /// The largest such distance in each cell.
    cell_reach: Vec<f64>,
    best: Pair,
    clock: &'a Clock,
}

impl PairSearch<'_> {
    fn measure(&mut self, cell: Cell) -> f64 {
        self.cell_reach[cell.index] = match cell.children() {
            Some([left, right]) => larger(self.measure(left), self.measure(right)),
            None => self.reach[cell.positions()].iter().copied().fold(0.0, larger),
        };
        self.cell_reach[cell.index]
    }

    fn bound(&self, a: Cell, b: Cell) -> f64 {
        let by_midpoint = self.cell_reach[a.index] + self.cell_reach[b.index];
        if by_midpoint <= self.best.distance {
            return by_midpoint;
        }
        by_midpoint.min(self.kernel.farthest(self.tree.bounds(a), self.tree.bounds(b)))
    }

    /// `share` is the stretch of the whole search that these cells stand for.
    fn visit(&mut self, a: Cell, b: Cell, share: Range<f64>) -> Option<()> {
        let (Some([a0, a1]), Some([b0, b1])) = (a.children(), b.children()) else {
            self.compare_leaves(a, b);
            return Some(());
        };
        if a.positions().len() > 64 {
            self.clock.measured(share.start)?;
        }
        let mut pairs = [(a0, b0), (a0, b1), (a1, b0), (a1, b1)]
            .map(|(a, b)| (if a.index <= b.index { self.bound(a, b) } else { 0.0 }, a, b));
        pairs.sort_unstable_by(|x, y| y.0.total_cmp(&x.0));
        let open = pairs.iter().filter(|pair| pair.0 > self.best.distance).count();
        let after =
            |done: usize| share.start + (share.end - share.start) * done as f64 / open as f64;
        for (done, (bound, a, b)) in pairs.into_iter().enumerate() {
            if bound > self.best.distance {
                self.visit(a, b, after(done)..after(done + 1))?;
            }
        }
        Some(())
    }

    fn compare_leaves(&mut self, a: Cell, b: Cell) {
        for p in a.positions() {
            for q in b.positions() {
                if self.reach[p] + self.reach[q] > self.best.distance {
                    let distance = self.kernel.between(self.tree.vector(p), self.tree.vector(q));
                    if distance > self.best.distance {
                        self.best = Pair { a: self.tree.id(p), b: self.tree.id(q), distance };
                    }
                }
            }
        }
    }
}
