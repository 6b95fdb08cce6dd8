//! The exact farthest pair of a set of points: a filter by distance from a midpoint, then pairs
//! of tree cells with box bounds.

use rayon::prelude::*;

use super::kd_tree::{Cell, KdTree};
use super::kernel::Kernel;
use crate::clock::Clock;
use crate::lanes::{larger, position_of_largest};
use crate::pair::{Pair, wider};
use crate::{PointMetric, Points};

/// From this dimension on, boxes prune too little to pay for themselves.
const MANY_DIMENSIONS: usize = 12;

/// How many points are compared with all others before the best pair is shared.
const WAVE: usize = 256;

/// `None` if the clock ran out. `members` must not be empty.
pub(crate) fn farthest_pair(points: &Points<'_>, members: &[usize], clock: &Clock) -> Option<Pair> {
    // A map that never decreases keeps the farthest pair, but may break the triangle inequality.
    let kernel = points.kernel().underlying();
    let from = |vector: &[f64]| -> Vec<f64> {
        let mut distances = vec![0.0; members.len()];
        points.gather(kernel, vector, members, &mut distances);
        distances
    };
    let a = members[position_of_largest(&from(points.vector(members[0])))];
    let b = members[position_of_largest(&from(points.vector(a)))];
    let mut best = Pair { a, b, distance: kernel.between(points.vector(a), points.vector(b)) };

    let is_wide = points.dimension() >= MANY_DIMENSIONS;
    // In more dimensions, the midpoint of a far pair is itself far from the middle.
    let middle =
        if points.dimension() > 3 { centroid(points, members) } else { midpoint(points, a, b) };
    let reach = from(&middle);
    let widest = reach.iter().copied().fold(0.0, larger);
    let survivors = members.iter().zip(&reach).filter(|(_, r)| **r + widest > best.distance);
    let mut survivors: Vec<(usize, f64)> = survivors.map(|(&p, &reach)| (p, reach)).collect();
    if is_wide {
        survivors.sort_by(|a, b| b.1.total_cmp(&a.1));
        best = compare_outermost(points, kernel, &survivors, best, clock)?;
    } else if !survivors.is_empty() {
        let tree = KdTree::new(points, survivors.into_iter().map(|(p, _)| p));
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
        search.visit(tree.root(), tree.root())?;
        best = search.best;
    }
    best.distance = points.kernel().between(points.vector(best.a), points.vector(best.b));
    Some(best)
}

/// Compares all pairs whose distances from a middle add up to enough. `sorted` has the points with
/// those distances, largest first.
fn compare_outermost(
    points: &Points<'_>,
    kernel: Kernel,
    sorted: &[(usize, f64)],
    mut best: Pair,
    clock: &Clock,
) -> Option<Pair> {
    let vectors: Vec<f64> = sorted.iter().flat_map(|&(p, _)| points.vector(p)).copied().collect();
    let width = points.dimension();
    for start in (0..sorted.len()).step_by(WAVE) {
        let known = best;
        let farthest_from = |row: &mut Vec<f64>, at: usize| {
            let (a, reach) = sorted[at];
            row.resize(sorted[..at].partition_point(|other| reach + other.1 > known.distance), 0.0);
            kernel.scan(points.vector(a), &vectors[..row.len() * width], row);
            let other = position_of_largest(row);
            let pair =
                row.get(other).map_or(known, |&distance| Pair { a, b: sorted[other].0, distance });
            (!clock.expired()).then_some(pair)
        };
        let wave = (start..sorted.len().min(start + WAVE)).into_par_iter().with_min_len(32);
        best = wave
            .map_init(Vec::new, farthest_from)
            .collect::<Option<Vec<_>>>()?
            .into_iter()
            .fold(best, wider);
    }
    Some(best)
}

fn centroid(points: &Points<'_>, members: &[usize]) -> Vec<f64> {
    let mut mean = vec![0.0; points.dimension()];
    for &member in members {
        mean.iter_mut()
            .zip(points.vector(member))
            .for_each(|(mean, x)| *mean += x / members.len() as f64);
    }
    mean
}

fn midpoint(points: &Points<'_>, a: usize, b: usize) -> Vec<f64> {
    let (a, b) = (points.vector(a), points.vector(b));
    let mut middle: Vec<f64> = a.iter().zip(b).map(|(x, y)| (x + y) / 2.0).collect();
    if points.metric() == PointMetric::Haversine {
        let length = middle.iter().map(|x| x * x).sum::<f64>().sqrt();
        if length < 1e-6 {
            return a.to_vec();
        }
        middle.iter_mut().for_each(|x| *x /= length);
    }
    middle
}

struct PairSearch<'a> {
    tree: &'a KdTree,
    kernel: Kernel,
    /// Distance from the midpoint, by position.
    reach: Vec<f64>,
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

    fn visit(&mut self, a: Cell, b: Cell) -> Option<()> {
        let (Some([a0, a1]), Some([b0, b1])) = (a.children(), b.children()) else {
            self.compare_leaves(a, b);
            return Some(());
        };
        if a.positions().len() > 64 && self.clock.expired() {
            return None;
        }
        let mut pairs = [(a0, b0), (a0, b1), (a1, b0), (a1, b1)]
            .map(|(a, b)| (if a.index <= b.index { self.bound(a, b) } else { 0.0 }, a, b));
        pairs.sort_unstable_by(|x, y| y.0.total_cmp(&x.0));
        for (bound, a, b) in pairs {
            if bound > self.best.distance {
                self.visit(a, b)?;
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
