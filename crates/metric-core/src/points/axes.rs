//! Manhattan and Chebyshev distances between many vectors at once.
//!
//! They are vectorised across points, and add up the axes in the same order as the kernel does, so the
//! results are the same to the last bit.

use multiversion::multiversion;

use super::point_metric::PointMetric;
use super::scratch::Scratch;
use crate::lanes::larger;

/// So many columns are compared with a row at once, in registers.
const LANES: usize = 8;

/// The least width that the kernel adds up in four partial sums.
pub(super) const MIN_WIDTH: usize = 4;

/// The distance from each vector of `rows` to each of `columns`, row after row.
#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(super) fn tile(
    metric: PointMetric,
    rows: &[f64],
    columns: &[f64],
    width: usize,
) -> Scratch<f64> {
    let count = columns.len() / width;
    let mut blocks = vec![[0.0; LANES]; count.div_ceil(LANES) * width];
    for (column, vector) in columns.chunks(width).enumerate() {
        let block = &mut blocks[column / LANES * width..][..width];
        block.iter_mut().zip(vector).for_each(|(axis, &x)| axis[column % LANES] = x);
    }
    let mut out = Scratch::with_capacity(rows.len() / width * count + LANES);
    for row in rows.chunks(width) {
        let end = out.len() + count;
        for block in blocks.chunks(width) {
            out.extend_from_slice(&match metric {
                PointMetric::Manhattan => distances(row, block, |a, b| a + b),
                _ => distances(row, block, larger),
            });
        }
        out.truncate(end);
    }
    out
}

#[inline(always)]
fn distances(row: &[f64], block: &[[f64; LANES]], join: impl Fn(f64, f64) -> f64) -> [f64; LANES] {
    let add_axis = |sums: &mut [f64; LANES], x: f64, others: &[f64; LANES]| {
        for lane in 0..LANES {
            sums[lane] = join(sums[lane], (x - others[lane]).abs());
        }
    };
    let ((row_fours, row_rest), (fours, rest)) = (row.as_chunks::<4>(), block.as_chunks::<4>());
    let [mut a, mut b, mut c, mut d] = [[0.0; LANES]; 4];
    for (xs, others) in row_fours.iter().zip(fours) {
        add_axis(&mut a, xs[0], &others[0]);
        add_axis(&mut b, xs[1], &others[1]);
        add_axis(&mut c, xs[2], &others[2]);
        add_axis(&mut d, xs[3], &others[3]);
    }
    for lane in 0..LANES {
        a[lane] = join(join(a[lane], b[lane]), join(c[lane], d[lane]));
    }
    for (&x, others) in row_rest.iter().zip(rest) {
        add_axis(&mut a, x, others);
    }
    a
}
