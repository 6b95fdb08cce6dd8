//! Shortens vectors of bits to their counts of ones, and a few words into which all words are folded by exclusive or.
//!
//! Two vectors differ in at least as many places as their counts do, and as their folded words do.

use multiversion::multiversion;

use super::panels::{Found, LANES, Lanes, Shortening, View};
use crate::lanes::each_true;
use crate::points::bits::{self, Ratio};
use crate::points::coordinates::Points;
use crate::points::point_metric::PointMetric;

const WIDTHS: [usize; 10] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32];

pub(crate) struct Folding {
    ratio: Ratio,
    /// The number of words of a whole vector.
    words: usize,
}

impl Folding {
    /// `None` unless the points are measured by their bits.
    pub fn new(points: &Points<'_>) -> Option<Self> {
        let ratio = points.kernel().ratio().filter(|_| points.kernel().map.is_none())?;
        Some(Self { ratio, words: points.width() })
    }
}

impl Shortening for Folding {
    type Entry = u64;

    fn widths(&self) -> Vec<usize> {
        WIDTHS.into_iter().filter(|&width| width <= self.words).collect()
    }

    fn costs(&self) -> [f64; 2] {
        let words = self.words as f64;
        [words + 8.0, 8.0 * (words + 32.0)]
    }

    /// The size is the count of ones.
    fn shorten(&self, points: &Points<'_>, ids: &[usize], width: usize) -> Vec<u64> {
        let mut shortened = vec![0; ids.len() * (width + 1)];
        for (&id, out) in ids.iter().zip(shortened.chunks_mut(width + 1)) {
            for (at, word) in bits::words(&points.vector(id)).enumerate() {
                out[0] += u64::from(word.count_ones());
                out[1 + at % width] ^= word;
            }
        }
        shortened
    }

    fn survivors(
        &self,
        rows: View<'_, u64>,
        columns: View<'_, u64>,
        radius: f64,
        found: Found<'_>,
    ) {
        // The distance is one rounded division, for which this allows.
        let radius = (radius * (1.0 + 1e-9)).min(1.0);
        // Vectors of a and b ones that differ in d places have the Jaccard distance 2d / (a + b + d).
        let allowance = match self.ratio.metric {
            PointMetric::Jaccard => Allowance { share: radius / (2.0 - radius), fixed: 0.0 },
            _ => Allowance { share: 0.0, fixed: radius * self.ratio.dimension / 2.0 },
        };
        few_differences(rows, columns, allowance, found);
    }
}

/// Two vectors within the radius differ in at most as many places as their two allowances add up to.
#[derive(Clone, Copy)]
struct Allowance {
    /// So much for each one.
    share: f64,
    fixed: f64,
}

impl Allowance {
    #[inline(always)]
    fn of(self, ones: u64) -> u64 {
        (self.share * ones as f64 + self.fixed).ceil() as u64
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vpopcntdq", "x86_64+avx2+popcnt", "x86_64+popcnt"))]
fn few_differences(
    rows: View<'_, u64>,
    columns: View<'_, u64>,
    allowance: Allowance,
    found: Found<'_>,
) {
    let allowances = |ones: &[u64; LANES]| ones.map(|ones| allowance.of(ones));
    let of_rows = Vec::from_iter(rows.panels().map(|(_, ones, _)| allowances(ones)));
    for (first_column, column_ones, column_words) in columns.panels() {
        let of_columns = allowances(column_ones);
        for ((first_row, row_ones, row_words), of_rows) in rows.panels().zip(&of_rows) {
            for row in 0..LANES {
                let mut differences = [0_u64; LANES];
                for (Lanes(left), Lanes(right)) in row_words.iter().zip(column_words) {
                    for lane in 0..LANES {
                        differences[lane] += u64::from((left[row] ^ right[lane]).count_ones());
                    }
                }
                let allowed = |lane: usize| of_rows[row] + of_columns[lane];
                each_true(
                    LANES,
                    |lane| differences[lane] <= allowed(lane),
                    |lane| {
                        if row_ones[row].abs_diff(column_ones[lane]) <= allowed(lane) {
                            found(first_row + row, first_column + lane);
                        }
                    },
                );
            }
        }
    }
}
