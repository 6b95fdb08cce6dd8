//! Sparse vectors and matrices, as the simplex method needs them.

use std::ops::Range;

/// Anything smaller is what rounding left of a zero.
pub const NEGLIGIBLE: f64 = 1e-14;

/// Dense arrays are swept in blocks of this length, and a block of zeros is skipped at once. Up to
/// tens of thousands of rows, that is as quick as tracking where the nonzeros are.
pub const BLOCK: usize = 16;

#[inline(always)]
pub fn is_zero(block: &[f64]) -> bool {
    block.iter().fold(0, |bits, value| bits | value.to_bits()) == 0
}

/// Calls `visit` with each nonzero of `values`, which it may change, upwards or downwards.
/// The length must be a multiple of [`BLOCK`].
#[inline(always)]
pub fn sweep(values: &mut [f64], is_upward: bool, mut visit: impl FnMut(usize, &mut [f64])) {
    let blocks = values.len() / BLOCK;
    for block in 0..blocks {
        let start = BLOCK * if is_upward { block } else { blocks - 1 - block };
        if is_zero(&values[start..start + BLOCK]) {
            continue;
        }
        for offset in 0..BLOCK {
            let index = start + if is_upward { offset } else { BLOCK - 1 - offset };
            if values[index].abs() > NEGLIGIBLE {
                visit(index, values);
            } else {
                values[index] = 0.0;
            }
        }
    }
}

#[derive(Debug, Clone, Copy, Default)]
#[repr(C, packed(4))]
pub struct Entry {
    pub index: u32,
    pub value: f64,
}

impl Entry {
    #[inline]
    pub fn new(index: usize, value: f64) -> Self {
        Self { index: index as u32, value }
    }

    #[inline]
    pub fn at(self) -> usize {
        self.index as usize
    }
}

#[inline]
pub fn dot(entries: &[Entry], dense: &[f64]) -> f64 {
    let (pairs, rest) = entries.as_chunks::<2>();
    let term = |entry: &Entry| entry.value * dense[entry.at()];
    let sums = pairs.iter().fold([0.0; 2], |sums, [a, b]| [sums[0] + term(a), sums[1] + term(b)]);
    sums[0] + sums[1] + rest.first().map_or(0.0, term)
}

#[inline]
pub fn add_multiple(dense: &mut [f64], factor: f64, entries: &[Entry]) {
    entries.iter().for_each(|entry| dense[entry.at()] += factor * entry.value);
}

/// The sum of the entries at `indices`, in independent lanes so that no addition waits for the last.
#[inline]
pub fn sum_at(indices: &[u32], dense: &[f64]) -> f64 {
    let ((blocks, rest), mut lanes) = (indices.as_chunks::<4>(), [0.0; 4]);
    for block in blocks {
        lanes.iter_mut().zip(block).for_each(|(sum, &at)| *sum += dense[at as usize]);
    }
    let rest: f64 = rest.iter().map(|&at| dense[at as usize]).sum();
    lanes[0] + lanes[1] + lanes[2] + lanes[3] + rest
}

/// The rows or the columns of a matrix, one after another.
#[derive(Clone, Default)]
pub struct Lines {
    ends: Vec<u32>,
    pub entries: Vec<Entry>,
}

impl Lines {
    pub fn clear(&mut self) {
        self.ends.clear();
        self.entries.clear();
    }

    /// Makes a line of the entries pushed since the last one.
    pub fn end_line(&mut self) {
        self.ends.push(self.entries.len() as u32);
    }

    #[inline]
    fn range(&self, line: usize) -> Range<usize> {
        let start = if line == 0 { 0 } else { self.ends[line - 1] };
        start as usize..self.ends[line] as usize
    }

    #[inline]
    pub fn line(&self, line: usize) -> &[Entry] {
        &self.entries[self.range(line)]
    }

    /// Becomes `count` lines, from entries that each come with their line.
    pub fn group(&mut self, count: usize, items: impl Iterator<Item = (usize, Entry)> + Clone) {
        self.ends.clear();
        self.ends.resize(count, 0);
        items.clone().for_each(|(line, _)| self.ends[line] += 1);
        let mut total = 0;
        for end in &mut self.ends {
            total += std::mem::replace(end, total);
        }
        self.entries.resize(total as usize, Entry::default());
        items.for_each(|(line, entry)| {
            self.entries[self.ends[line] as usize] = entry;
            self.ends[line] += 1;
        });
    }
}

/// The indices that may be worth a pivot, so that choosing one need not look at all.
#[derive(Clone, Default)]
pub struct Shortlist {
    indices: Vec<u32>,
    is_listed: Vec<bool>,
}

impl Shortlist {
    pub fn fill(&mut self, count: usize) {
        self.indices.clear();
        self.indices.extend(0..count as u32);
        self.is_listed.clear();
        self.is_listed.resize(count, true);
    }

    #[inline]
    pub fn insert(&mut self, index: usize) {
        if !std::mem::replace(&mut self.is_listed[index], true) {
            self.indices.push(index as u32);
        }
    }

    /// The index with the largest squared violation for its weight. Drops those that have none.
    #[inline]
    pub fn best(&mut self, weights: &[f64], violation: impl Fn(usize) -> f64) -> Option<usize> {
        let (mut best, mut best_score, mut kept) = (None, 0.0, 0);
        for at in 0..self.indices.len() {
            let index = self.indices[at] as usize;
            let violation = violation(index);
            self.indices[kept] = index as u32;
            self.is_listed[index] = violation > 0.0;
            kept += usize::from(violation > 0.0);
            if violation * violation > best_score * weights[index] {
                (best, best_score) = (Some(index), violation * violation / weights[index]);
            }
        }
        self.indices.truncate(kept);
        best
    }
}
