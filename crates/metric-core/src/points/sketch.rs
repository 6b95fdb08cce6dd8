//! Wide vectors in single precision, whose squared distances |a|² + |b|² - 2 a·b come a tile at a
//! time from matrix products. Such an estimate decides a pair only if it clears a margin for its rounding.

use std::ops::Range;

use super::frame::Frame;
use super::gemm::times_transposed;
use super::scratch::Scratch;
use crate::lanes::fold;

#[derive(Clone)]
pub(super) struct Sketch {
    width: usize,
    vectors: Vec<f32>,
    /// The squared length of each vector.
    pub squares: Vec<f32>,
}

impl Sketch {
    pub fn new(originals: impl ExactSizeIterator<Item = impl AsRef<[f64]>>, frame: &Frame) -> Self {
        let width = frame.middle.len();
        let (mut vectors, mut squares) = (Vec::with_capacity(originals.len() * width), Vec::new());
        let mut placed = Vec::new();
        for original in originals {
            placed.clear();
            placed.extend(frame.place(original.as_ref()));
            vectors.extend(placed.iter().map(|&x| x as f32));
            squares.push(fold(&placed, |x| x * x, |a, b| a + b) as f32);
        }
        Self { width, vectors, squares }
    }

    /// The product of each of its `rows` with each of the `columns` of `other`, row after row.
    pub fn products(
        &self,
        rows: Range<usize>,
        other: &Self,
        columns: Range<usize>,
    ) -> Scratch<f32> {
        let width = self.width;
        let left = &self.vectors[rows.start * width..rows.end * width];
        times_transposed(left, &other.vectors[columns.start * width..columns.end * width], width)
    }
}
