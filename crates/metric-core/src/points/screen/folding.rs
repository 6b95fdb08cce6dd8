//! Shortens vectors of bits to their counts of ones, and a few words into which all words are folded by exclusive or.
//!
//! Two vectors differ in at least as many places as their counts do, and as their folded words do.

use multiversion::multiversion;

use super::shortened::{Found, Shortening, View};
use crate::lanes::each_passing;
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

    /// A survivor is fetched and counted alone. The factors are measured, and need only be rough.
    fn costs(&self) -> [f64; 2] {
        let words = self.words as f64;
        [words + 4.0, 6.0 * (words + 32.0)]
    }

    /// The size is the count of ones.
    fn shorten(&self, points: &Points<'_>, ids: &[usize], sizes: &mut [u64], entries: &mut [u64]) {
        let width = entries.len() / ids.len();
        for ((&id, ones), folded) in ids.iter().zip(sizes).zip(entries.chunks_mut(width)) {
            for (at, word) in bits::words(&points.vector(id)).enumerate() {
                *ones += u64::from(word.count_ones());
                folded[at % width] ^= word;
            }
        }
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
    let (width, count) = (rows.width, columns.sizes.len());
    let of_columns = Vec::from_iter(columns.sizes.iter().map(|&ones| allowance.of(ones)));
    // Each word of all columns stands together, so that the loops over the columns are vectorised.
    let by_word = &Vec::from_iter(
        (0..width).flat_map(|word| columns.entries[word..].iter().step_by(width).copied()),
    );
    let mut differences = vec![0; count];
    for (row, (folded, &ones)) in rows.entries.chunks_exact(width).zip(rows.sizes).enumerate() {
        let differing = |word: usize| {
            by_word[word * count..].iter().map(move |x| u64::from((x ^ folded[word]).count_ones()))
        };
        differences.iter_mut().zip(differing(0)).for_each(|(sum, differing)| *sum = differing);
        for word in 1..width {
            differences
                .iter_mut()
                .zip(differing(word))
                .for_each(|(sum, differing)| *sum += differing);
        }
        let of_row = allowance.of(ones);
        let are_few = |differences: u64, of_column: u64| differences <= of_row + of_column;
        each_passing(&differences, &of_columns, are_few, |column| {
            if are_few(ones.abs_diff(columns.sizes[column]), of_columns[column]) {
                found(row, column);
            }
        });
    }
}
