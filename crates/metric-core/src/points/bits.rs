//! Vectors of zeros and ones, packed, and their Jaccard and Hamming distances.
//!
//! The words are kept as `f64`, so that they stand wherever a point's vector does. Each function
//! that counts bits is compiled for several processors, and picks one at run time.

use multiversion::multiversion;

use super::point_metric::PointMetric;
use super::scratch::Scratch;
use crate::Error;

/// Above its bits each word has a mark, which makes it an ordinary number: equal vectors compare
/// equal, and no others do. Every count of ones has one too many for each word.
const WORD: usize = 61;
const MARK: u64 = 1 << 62;
/// How many columns are compared with a row at once, in registers.
const LANES: usize = 32;

/// How many words a vector of `dimension` bits takes.
pub(super) fn width(dimension: usize) -> usize {
    dimension.div_ceil(WORD)
}

/// The words of coordinates that must all be 0 or 1.
pub(super) fn pack<T: Copy + Into<f64>>(
    coordinates: &[T],
    dimension: usize,
) -> Result<Vec<f64>, Error> {
    let mut words = Vec::with_capacity(coordinates.len() / dimension * width(dimension));
    let is_bit = |x: T| (x.into() == 0.0) | (x.into() == 1.0);
    for (point, vector) in coordinates.chunks_exact(dimension).enumerate() {
        if !vector.iter().fold(true, |all, &x| all & is_bit(x)) {
            let axis = vector.iter().take_while(|&&x| is_bit(x)).count();
            return Err(Error::NotBinary { point, axis, value: vector[axis].into() });
        }
        let word =
            |bits: &[T]| bits.iter().rfold(0, |word, &x| word << 1 | u64::from(x.into() == 1.0));
        words.extend(vector.chunks(WORD).map(|bits| f64::from_bits(MARK | word(bits))));
    }
    Ok(words)
}

/// The words of vectors that each fill whole bytes, lowest bit first. Bits past `dimension` are dropped.
pub(super) fn from_bytes(bytes: &[u8], dimension: usize) -> Vec<f64> {
    let word = |vector: &[u8], first: usize| {
        let window = vector[first / 8..].iter().take(9);
        let bits = window.rfold(0, |bits, &byte| bits << 8 | u128::from(byte)) >> (first % 8);
        f64::from_bits(MARK | bits as u64 & ((1 << WORD.min(dimension - first)) - 1))
    };
    let vectors = bytes.chunks_exact(dimension.div_ceil(8));
    let mut words = Vec::with_capacity(vectors.len() * width(dimension));
    for vector in vectors {
        words.extend((0..dimension).step_by(WORD).map(|first| word(vector, first)));
    }
    words
}

/// The words of a vector, without their marks.
pub(super) fn words(vector: &[f64]) -> impl Iterator<Item = u64> {
    vector.iter().map(|word| word.to_bits() ^ MARK)
}

/// The zeros and ones of one vector.
pub(super) fn unpack(words: &[f64], dimension: usize) -> Vec<f64> {
    (0..dimension).map(|axis| (words[axis / WORD].to_bits() >> (axis % WORD) & 1) as f64).collect()
}

/// How counts of ones become a distance.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Ratio {
    pub metric: PointMetric,
    pub dimension: f64,
}

impl Ratio {
    /// The distance of two vectors that have `shared` ones in common and `total` ones together. It
    /// is one division of whole numbers, so 7 of 20 is exactly what 0.35 is read as.
    #[inline(always)]
    fn of(self, shared: f64, total: f64, words: f64) -> f64 {
        let whole = if self.metric == PointMetric::Jaccard {
            total - shared - words
        } else {
            self.dimension
        };
        (total - 2.0 * shared) / if whole > 0.0 { whole } else { 1.0 }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vpopcntdq", "x86_64+avx2+popcnt", "x86_64+popcnt"))]
pub(super) fn between(ratio: Ratio, a: &[f64], b: &[f64]) -> f64 {
    let (mut shared, mut either) = (0, 0);
    for (a, b) in a.iter().zip(b) {
        shared += u64::from((a.to_bits() & b.to_bits()).count_ones());
        either += u64::from((a.to_bits() | b.to_bits()).count_ones());
    }
    ratio.of(shared as f64, (shared + either) as f64, a.len() as f64)
}

/// The distance from each vector of `rows` to each of `columns`, row after row.
#[multiversion(targets("x86_64+avx512f+avx512vpopcntdq", "x86_64+avx2+popcnt", "x86_64+popcnt"))]
pub(super) fn tile(ratio: Ratio, rows: &[f64], columns: &[f64], width: usize) -> Scratch<f64> {
    let ones = |vector: &[f64]| vector.iter().map(|x| x.to_bits().count_ones()).sum::<u32>();
    let (row_ones, count) = (Vec::from_iter(rows.chunks(width).map(ones)), columns.len() / width);
    let (mut out, mut words) = (Scratch::zeros(row_ones.len() * count), vec![[0; LANES]; width]);
    for (block, columns) in columns.chunks(LANES * width).enumerate() {
        let mut column_ones = [0; LANES];
        for (lane, column) in columns.chunks(width).enumerate() {
            column_ones[lane] = ones(column);
            words.iter_mut().zip(column).for_each(|(word, x)| word[lane] = x.to_bits());
        }
        for ((row, &ones_in_row), out) in
            rows.chunks(width).zip(&row_ones).zip(out.chunks_mut(count))
        {
            let mut shared = [0_u64; LANES];
            for (x, word) in row.iter().zip(&words) {
                for lane in 0..LANES {
                    shared[lane] += u64::from((x.to_bits() & word[lane]).count_ones());
                }
            }
            let counts = shared.into_iter().zip(column_ones);
            for (distance, (shared, other)) in out[block * LANES..].iter_mut().zip(counts) {
                *distance = ratio.of(
                    f64::from(shared as u32),
                    f64::from(ones_in_row) + f64::from(other),
                    width as f64,
                );
            }
        }
    }
    out
}
