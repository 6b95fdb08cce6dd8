//! Matrix products, from `matrixmultiply`.

use super::scratch::{Entry, Scratch};

/// The product of each vector of `left` with each of `right`, row after row. All have `width` entries.
#[allow(unsafe_code)] // The library takes pointers. It is about ten times as fast as exact scans.
pub(super) fn times_transposed<T: Float>(left: &[T], right: &[T], width: usize) -> Scratch<T> {
    let (rows, columns) = (left.len() / width, right.len() / width);
    let mut out = Scratch::with_capacity(rows * columns);
    // SAFETY: the three slices hold at least these shapes, the strides address each as a dense matrix, and
    // `out` is borrowed exclusively. With a factor of 0 for it, the library reads none of it and writes all.
    unsafe {
        T::GEMM(
            rows,
            width,
            columns,
            T::from(1),
            left.as_ptr(),
            width as isize,
            1,
            right.as_ptr(),
            1,
            width as isize,
            T::from(0),
            out.as_mut_ptr(),
            columns as isize,
            1,
        );
        out.set_len(rows * columns);
    }
    out
}

/// The three sizes, a factor, two matrices with their strides, and a factor and a matrix for the result.
type Gemm<T> = unsafe fn(
    usize,
    usize,
    usize,
    T,
    *const T,
    isize,
    isize,
    *const T,
    isize,
    isize,
    T,
    *mut T,
    isize,
    isize,
);

pub(super) trait Float: Entry + Copy + From<u8> {
    const GEMM: Gemm<Self>;
}

impl Float for f32 {
    const GEMM: Gemm<Self> = matrixmultiply::sgemm;
}

impl Float for f64 {
    const GEMM: Gemm<Self> = matrixmultiply::dgemm;
}
