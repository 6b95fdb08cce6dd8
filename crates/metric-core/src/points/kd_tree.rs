//! A balanced k-d tree whose nodes are ranges of a permuted copy of the points.

use std::ops::Range;

use super::kernel::{Bounds, Kernel};
use crate::Points;
use crate::lanes::{larger, smaller};

const LEAF_SIZE: usize = 12;
const SERIAL_SIZE: usize = 4096;

/// Some of the points, ordered so that each cell is a range of *positions*.
#[derive(Debug)]
pub struct KdTree {
    width: usize,
    vectors: Vec<f64>,
    ids: Vec<u32>,
    /// The low and the high corner of each node, in preorder.
    corners: Vec<f64>,
    height: u32,
}

/// A node of the tree. All leaves are at the same depth, so a node's children can be computed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Cell {
    pub(crate) index: usize,
    start: usize,
    end: usize,
    height: u32,
}

impl Cell {
    /// Where its points stand in the tree.
    pub fn positions(self) -> Range<usize> {
        self.start..self.end
    }

    /// Its halves, unless it is a leaf.
    pub fn children(self) -> Option<[Self; 2]> {
        let height = self.height.checked_sub(1)?;
        let middle = self.start + (self.end - self.start) / 2;
        Some([
            Self { index: self.index + 1, start: self.start, end: middle, height },
            Self { index: self.index + (2 << height), start: middle, end: self.end, height },
        ])
    }
}

impl KdTree {
    /// `members` must not be empty, and must fit in 32 bits.
    pub fn new(points: &Points<'_>, members: impl Iterator<Item = usize>) -> Self {
        let width = points.width();
        let mut ids: Vec<u32> = members.map(|p| p as u32).collect();
        let mut vectors = Vec::with_capacity(ids.len() * width);
        ids.iter().for_each(|&p| vectors.extend_from_slice(&points.vector(p as usize)));
        let height = ids.len().div_ceil(LEAF_SIZE).next_power_of_two().ilog2();
        let mut corners = vec![0.0; ((2 << height) - 1) * 2 * width];
        build(&mut vectors, &mut ids, &mut corners, &mut Scratch::default());
        Self { width, vectors, ids, corners, height }
    }

    /// The cell of all points.
    pub fn root(&self) -> Cell {
        Cell { index: 0, start: 0, end: self.ids.len(), height: self.height }
    }

    pub(crate) fn cell_count(&self) -> usize {
        self.corners.len() / (2 * self.width)
    }

    /// The smallest box around a cell's points.
    #[inline]
    pub fn bounds(&self, cell: Cell) -> Bounds<'_> {
        let corners = &self.corners[cell.index * 2 * self.width..][..2 * self.width];
        let (low, high) = corners.split_at(self.width);
        Bounds { low, high }
    }

    /// The vector at a position.
    #[inline]
    pub fn vector(&self, position: usize) -> &[f64] {
        &self.vectors[position * self.width..][..self.width]
    }

    /// The point at a position.
    #[inline]
    pub fn id(&self, position: usize) -> usize {
        self.ids[position] as usize
    }

    /// The first of the points that are nearest to a vector, and its distance.
    pub fn nearest(&self, kernel: Kernel, from: &[f64]) -> (usize, f64) {
        let (mut cells, mut best) = (vec![(0.0, self.root())], (f64::INFINITY, 0));
        while let Some((least, cell)) = cells.pop() {
            if least > best.0 {
                continue;
            }
            if let Some(children) = cell.children() {
                let [a, b] =
                    children.map(|child| (kernel.nearest(from, self.bounds(child)), child));
                cells.extend(if a.0 < b.0 { [b, a] } else { [a, b] });
                continue;
            }
            let points =
                cell.positions().map(|at| (kernel.between(from, self.vector(at)), self.id(at)));
            best = points.fold(best, |best, point| if point < best { point } else { best });
        }
        (best.1, best.0)
    }

    /// Calls `found` with the positions within `radius` of a vector, as runs in rising order.
    pub fn within(
        &self,
        kernel: Kernel,
        from: &[f64],
        radius: f64,
        mut found: impl FnMut(Range<usize>),
    ) {
        let mut cells = vec![self.root()];
        while let Some(cell) = cells.pop() {
            // The kernel's bounds on boxes hold for rounded distances too.
            if kernel.nearest(from, self.bounds(cell)) > radius {
                continue;
            }
            if kernel.farthest(Bounds::point(from), self.bounds(cell)) <= radius {
                found(cell.positions());
            } else if let Some([first, second]) = cell.children() {
                cells.extend([second, first]);
            } else {
                let is_near = |&at: &usize| kernel.between(from, self.vector(at)) <= radius;
                cell.positions().filter(is_near).for_each(|at| found(at..at + 1));
            }
        }
    }
}

/// A key and a position for each point of a node.
type Scratch = Vec<(f32, u32)>;

/// Writes the box of these points and of all nodes below it, and splits at the median of the longest side.
fn build(vectors: &mut [f64], ids: &mut [u32], corners: &mut [f64], scratch: &mut Scratch) {
    let width = vectors.len() / ids.len();
    let (node, below) = corners.split_at_mut(2 * width);
    let (low, high) = node.split_at_mut(width);
    for axis in 0..width {
        let values = vectors.chunks_exact(width).map(|vector| vector[axis]);
        (low[axis], high[axis]) =
            values.fold((f64::MAX, f64::MIN), |(low, high), x| (smaller(low, x), larger(high, x)));
    }
    if below.is_empty() {
        return;
    }
    let side = |axis: usize| high[axis] - low[axis];
    let axis = (0..width).max_by(|&a, &b| side(a).total_cmp(&side(b))).unwrap_or(0);
    let middle = ids.len() / 2;
    if side(axis) > 0.0 {
        // Any split gives a correct tree, so single precision is enough to choose one.
        let key = |vector: &[f64]| ((vector[axis] - low[axis]) / side(axis)) as f32;
        scratch.clear();
        scratch.extend(vectors.chunks_exact(width).map(key).zip(0..));
        scratch.select_nth_unstable_by_key(middle, |(key, _)| key.to_bits());
        exchange(vectors, ids, scratch);
    }
    let is_large = ids.len() > SERIAL_SIZE;
    let (vectors, ids) = (vectors.split_at_mut(middle * width), ids.split_at_mut(middle));
    let below = below.split_at_mut(below.len() / 2);
    if is_large {
        *scratch = Scratch::default();
        rayon::join(
            || build(vectors.0, ids.0, below.0, scratch),
            || build(vectors.1, ids.1, below.1, &mut Scratch::default()),
        );
    } else {
        build(vectors.0, ids.0, below.0, scratch);
        build(vectors.1, ids.1, below.1, scratch);
    }
}

/// Swaps the points that are in the wrong half, according to the halves of `keys`.
fn exchange(vectors: &mut [f64], ids: &mut [u32], keys: &mut [(f32, u32)]) {
    let (width, middle) = (vectors.len() / ids.len(), ids.len() / 2);
    let (first, second) = keys.split_at_mut(middle);
    // Packs the misplaced positions at the front without a branch, which would be a coin toss.
    let pack = |half: &mut [(f32, u32)], is_first: bool| {
        let mut count = 0;
        for at in 0..half.len() {
            half[count] = half[at];
            count += usize::from((half[count].1 as usize >= middle) == is_first);
        }
        count
    };
    let count = pack(first, true).min(pack(second, false));
    for (&(_, a), &(_, b)) in first[..count].iter().zip(&second[..count]) {
        let (a, b) = (a as usize, b as usize);
        ids.swap(a, b);
        (0..width).for_each(|axis| vectors.swap(a * width + axis, b * width + axis));
    }
}
