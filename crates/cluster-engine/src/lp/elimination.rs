//! Gaussian elimination of a sparse basis, with pivots chosen by Markowitz's rule.

use super::program::Variable;
use super::sparse::{Entry, NEGLIGIBLE};

/// A pivot is at least this share of the largest entry in its column.
const PIVOT_SHARE: f64 = 0.1;
/// A column with no larger entry depends on the others.
const LEAST_PIVOT: f64 = 1e-9;
/// How many of the shortest columns are searched for a pivot.
const SEARCHED_COLUMNS: usize = 4;
/// What is left is treated as a dense matrix once this share of it is filled.
const DENSE_SHARE: f64 = 0.3;

#[derive(Clone, Copy)]
pub struct Element {
    pub row: u32,
    pub column: u32,
    pub value: f64,
}

impl Element {
    fn new(row: usize, column: usize, value: f64) -> Self {
        Self { row: row as u32, column: column as u32, value }
    }
}

/// The result, in the basis's own numbering, and buffers that are kept between runs.
#[derive(Default)]
pub struct Elimination {
    /// In order. If the basis is singular, there are fewer than rows.
    pub pivots: Vec<Element>,
    /// The multipliers, each in the column of its pivot.
    pub lower: Vec<Element>,
    /// The other entries of the pivots' rows.
    pub upper: Vec<Element>,
    /// Roughly, the number of entries touched.
    pub work: usize,
    /// What is not yet eliminated. A column is emptied when it is.
    columns: Vec<Vec<Entry>>,
    entry_count: usize,
    /// The columns that have or once had an entry in each row, and how many still do.
    columns_of: Vec<Vec<u32>>,
    row_lengths: Vec<u32>,
    is_row_done: Vec<bool>,
    /// Columns by their length, and rows of length 1. Both may hold outdated items.
    by_length: Vec<Vec<u32>>,
    single_rows: Vec<u32>,
    /// Where each row was last seen in a column.
    places: Vec<u32>,
}

/// Nothing here outlasts a run, so a copy starts empty.
impl Clone for Elimination {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Elimination {
    pub fn run(&mut self, variables: &[Variable], basis: &[usize]) {
        self.load(variables, basis);
        while let Some(pivot) = self.single_row().or_else(|| self.sparsest_pivot()) {
            let left = (basis.len() - self.pivots.len()) as f64;
            let is_free = self.row_lengths[pivot.row as usize] == 1
                || self.columns[pivot.column as usize].len() == 1;
            if !is_free && self.entry_count as f64 > DENSE_SHARE * left * left {
                return self.finish_densely();
            }
            self.eliminate(pivot);
        }
    }

    /// Columns with one entry, which are most, are pivots at once.
    fn load(&mut self, variables: &[Variable], basis: &[usize]) {
        let size = basis.len();
        [&mut self.pivots, &mut self.lower, &mut self.upper].into_iter().for_each(Vec::clear);
        empty_lists(&mut self.columns, size);
        empty_lists(&mut self.columns_of, size);
        empty_lists(&mut self.by_length, size + 1);
        self.is_row_done.clear();
        self.is_row_done.resize(size, false);
        self.places.resize(size, 0);
        let mut others = Vec::new();
        for (column, variable) in basis.iter().map(|&index| &variables[index]).enumerate() {
            match variable.rows[..] {
                [row] if variable.negated_rows.is_empty() && !self.is_row_done[row as usize] => {
                    self.is_row_done[row as usize] = true;
                    self.pivots.push(Element::new(
                        row as usize,
                        column,
                        variable.sign * variable.first,
                    ));
                }
                _ => others.push((column, variable)),
            }
        }
        self.entry_count = 0;
        for (column, variable) in others {
            let entries = &mut self.columns[column];
            for entry in variable.entries() {
                let row = entry.at();
                if self.is_row_done[row] {
                    self.upper.push(Element::new(row, column, entry.value));
                } else if let Some(known) = find(entries, &self.places, row) {
                    known.value += entry.value;
                } else {
                    self.places[row] = entries.len() as u32;
                    entries.push(entry);
                    self.columns_of[row].push(column as u32);
                }
            }
            self.entry_count += entries.len();
            self.by_length[entries.len()].push(column as u32);
        }
        self.row_lengths.clear();
        self.row_lengths.extend(self.columns_of.iter().map(|columns| columns.len() as u32));
        self.single_rows.clear();
        self.single_rows
            .extend((0..size as u32).filter(|&row| self.row_lengths[row as usize] == 1));
        self.work = 10 * (size + self.entry_count);
    }

    fn single_row(&mut self) -> Option<Element> {
        while let Some(row) = self.single_rows.pop() {
            if self.row_lengths[row as usize] != 1 {
                continue;
            }
            for &column in &self.columns_of[row as usize] {
                let entries = &self.columns[column as usize];
                if let Some(entry) = entries.iter().find(|entry| entry.index == row)
                    && entry.value.abs() >= least_pivot(entries)
                {
                    return Some(Element { row, column, value: entry.value });
                }
            }
        }
        None
    }

    fn sparsest_pivot(&mut self) -> Option<Element> {
        let (mut best, mut least_fill, mut searched) = (None::<Element>, usize::MAX, 0);
        for (length, listed) in self.by_length.iter_mut().enumerate().skip(1) {
            for at in (0..listed.len()).rev() {
                let column = listed[at] as usize;
                let entries = &self.columns[column];
                if entries.len() != length {
                    listed.swap_remove(at);
                    continue;
                }
                let least = least_pivot(entries);
                for entry in entries.iter().filter(|entry| entry.value.abs() >= least) {
                    let fill = (length - 1) * (self.row_lengths[entry.at()] as usize - 1);
                    let is_larger = best.is_some_and(|best| entry.value.abs() > best.value.abs());
                    if fill < least_fill || (fill == least_fill && is_larger) {
                        best = Some(Element::new(entry.at(), column, entry.value));
                        least_fill = fill;
                    }
                }
                searched += 1;
                if least_fill == 0 || (searched >= SEARCHED_COLUMNS && best.is_some()) {
                    return best;
                }
            }
        }
        best
    }

    fn eliminate(&mut self, pivot: Element) {
        let (pivot_row, pivot_column) = (pivot.row as usize, pivot.column as usize);
        let first = self.lower.len();
        self.entry_count -= self.columns[pivot_column].len();
        for entry in self.columns[pivot_column].drain(..).filter(|entry| entry.at() != pivot_row) {
            self.lower.push(Element::new(entry.at(), pivot_column, entry.value / pivot.value));
            self.row_lengths[entry.at()] -= 1;
        }
        for at in 0..self.columns_of[pivot_row].len() {
            self.update_column(self.columns_of[pivot_row][at] as usize, pivot_row, first);
        }
        (self.row_lengths[pivot_row], self.is_row_done[pivot_row]) = (0, true);
        let rows = self.lower[first..].iter().map(|multiplier| multiplier.row);
        self.single_rows.extend(rows.filter(|&row| self.row_lengths[row as usize] == 1));
        self.pivots.push(pivot);
    }

    /// Moves the column's entry in the pivot's row to `upper`, and subtracts that multiple of the
    /// multipliers from `first` on.
    fn update_column(&mut self, column: usize, pivot_row: usize, first: usize) {
        let (entries, multipliers) = (&mut self.columns[column], &self.lower[first..]);
        let (length, places) = (entries.len(), &mut self.places[..]);
        entries.iter().zip(0..).for_each(|(entry, place)| places[entry.at()] = place);
        let Some(&mut Entry { value: factor, .. }) = find(entries, places, pivot_row) else {
            return;
        };
        self.upper.push(Element::new(pivot_row, column, factor));
        let remove = |entries: &mut Vec<Entry>, places: &mut [u32], row: usize| {
            places[entries[entries.len() - 1].at()] = places[row];
            entries.swap_remove(places[row] as usize);
        };
        remove(entries, places, pivot_row);
        for multiplier in multipliers {
            let (row, change) = (multiplier.row as usize, -factor * multiplier.value);
            if let Some(entry) = find(entries, places, row) {
                entry.value += change;
                // Among zeros and ones, entries often cancel.
                if entry.value.abs() <= NEGLIGIBLE {
                    remove(entries, places, row);
                    self.row_lengths[row] -= 1;
                }
            } else {
                places[row] = entries.len() as u32;
                entries.push(Entry::new(row, change));
                self.columns_of[row].push(column as u32);
                self.row_lengths[row] += 1;
            }
        }
        self.entry_count = self.entry_count + entries.len() - length;
        self.work += 10 + length + 3 * multipliers.len();
        self.by_length[entries.len()].push(column as u32);
    }

    fn finish_densely(&mut self) {
        let size = self.columns.len();
        let mut rows: Vec<usize> = (0..size).filter(|&row| !self.is_row_done[row]).collect();
        let mut columns: Vec<usize> = (0..size).filter(|&c| !self.columns[c].is_empty()).collect();
        rows.sort_by_key(|&row| self.row_lengths[row]);
        columns.sort_by_key(|&column| self.columns[column].len());
        rows.iter().zip(0..).for_each(|(&row, place)| self.places[row] = place);
        let height = rows.len();
        let mut matrix = vec![0.0; height * columns.len()];
        for (dense, &column) in matrix.chunks_exact_mut(height).zip(&columns) {
            let entries = self.columns[column].iter();
            entries.for_each(|entry| dense[self.places[entry.at()] as usize] = entry.value);
        }
        let mut done = 0;
        for (at, &column) in columns.iter().enumerate() {
            let (current, later) = matrix[at * height..].split_at_mut(height);
            let largest = current[done..].iter().fold(0.0, |most, value| value.abs().max(most));
            let least = (0.5 * largest).max(LEAST_PIVOT);
            let Some(chosen) = (done..height).find(|&at| current[at].abs() >= least) else {
                continue;
            };
            rows.swap(done, chosen);
            current.swap(done, chosen);
            let pivot = Element::new(rows[done], column, current[done]);
            let multipliers = &mut current[done + 1..];
            for (value, &row) in multipliers.iter_mut().zip(&rows[done + 1..]) {
                *value /= pivot.value;
                if value.abs() > NEGLIGIBLE {
                    self.lower.push(Element::new(row, column, *value));
                }
            }
            for (other, &column) in later.chunks_exact_mut(height).zip(&columns[at + 1..]) {
                other.swap(done, chosen);
                let factor = other[done];
                if factor.abs() > NEGLIGIBLE {
                    self.upper.push(Element::new(rows[done], column, factor));
                    let pairs = other[done + 1..].iter_mut().zip(&*multipliers);
                    pairs.for_each(|(value, multiplier)| *value -= factor * multiplier);
                    self.work += multipliers.len() / 3;
                }
            }
            self.pivots.push(pivot);
            done += 1;
        }
    }
}

#[inline]
fn find<'a>(entries: &'a mut [Entry], places: &[u32], row: usize) -> Option<&'a mut Entry> {
    entries.get_mut(places[row] as usize).filter(|entry| entry.at() == row)
}

fn least_pivot(entries: &[Entry]) -> f64 {
    entries.iter().fold(LEAST_PIVOT, |least, entry| least.max(PIVOT_SHARE * entry.value.abs()))
}

fn empty_lists<T: Clone>(lists: &mut Vec<Vec<T>>, count: usize) {
    lists.resize(count, Vec::new());
    lists.iter_mut().for_each(Vec::clear);
}
