//! How the names in two columns of a table relate, as far as the first rows show.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::matrix::entries::{FULL_SIMILARITY, agree};
use crate::number::real;
use crate::table::layout::{SURVEY_ROWS, Table};
use crate::table::link_columns::LinkColumns;
use crate::text::records::TextRow;

#[derive(Debug, Default)]
pub(super) struct LinkSurvey {
    pub rows: usize,
    /// Whether these are all rows of the table.
    pub is_whole: bool,
    /// The different names in each column, in both, and in either.
    pub names_in: [usize; 2],
    pub shared: usize,
    pub names: usize,
    /// The lengths of the rows that link a name to itself.
    pub loops: Vec<f64>,
    /// The different pairs of two names, and how many of them come in both directions.
    pub pairs: usize,
    pub mirrored: usize,
    /// Rows that repeat an earlier one's names in the same order.
    pub repeats: usize,
    /// Rows whose first name is that of the row before.
    pub runs: usize,
    /// Rows whose length is not above 0.
    unmeasured: usize,
    /// Where the names are whole numbers: the rows whose first is the smaller, and the largest.
    rising: usize,
    largest_number: usize,
}

/// NumPy and pandas write whole numbers as 3.0 or 3.000e+00 too.
pub(super) fn vertex_number(name: &str) -> Option<usize> {
    real(name).ok().filter(|&x| x >= 0.0 && x.fract() == 0.0).map(|x| x as usize)
}

impl LinkSurvey {
    pub fn take(table: &Table<'_>, columns: LinkColumns) -> Self {
        let (mut survey, mut row, mut body) =
            (Self::default(), TextRow::default(), table.body.clone());
        let (mut numbers, mut pairs) = (FxHashMap::default(), FxHashSet::default());
        let (mut sides, mut last) = (<[FxHashSet<usize>; 2]>::default(), None);
        let limit = SURVEY_ROWS / table.width.div_ceil(8);
        while survey.rows < limit && body.next_into(&mut row) == Ok(true) {
            let [a, b] = columns.ends.map(|at| {
                let next = numbers.len();
                *numbers.entry(row.fields.get(at).cloned().unwrap_or_default()).or_insert(next)
            });
            sides[0].insert(a);
            sides[1].insert(b);
            let length = columns.length.and_then(|at| table.field(&row, at).number());
            if let [Some(first), Some(second)] = columns.ends.map(|at| vertex_number(row.get(at))) {
                survey.rising += usize::from(first < second);
                survey.largest_number = survey.largest_number.max(first).max(second);
            }
            survey.rows += 1;
            survey.runs += usize::from(last.replace(a) == Some(a));
            survey.repeats += usize::from(!pairs.insert([a, b]));
            if a == b {
                survey.loops.push(length.unwrap_or(0.0));
            } else {
                survey.unmeasured += usize::from(length.is_none_or(|length| length <= 0.0));
            }
        }
        let links = || pairs.iter().filter(|[a, b]| a != b);
        survey.mirrored = links().filter(|&&[a, b]| a < b && pairs.contains(&[b, a])).count();
        survey.pairs = links().count() - survey.mirrored;
        survey.names_in = [sides[0].len(), sides[1].len()];
        survey.shared = sides[0].intersection(&sides[1]).count();
        survey.names = numbers.len();
        survey.is_whole = survey.rows < limit;
        survey
    }

    fn fewer_names(&self) -> usize {
        self.names_in[0].min(self.names_in[1])
    }

    /// Whether both columns draw on one set of names.
    pub fn shares_names(&self) -> bool {
        2 * self.shared >= self.fewer_names()
    }

    /// Whether names come back, as vertices do.
    pub fn recurs(&self) -> bool {
        2 * self.names <= 3 * self.rows
    }

    /// Whether nearly every pair has one length, and a name has none to itself but 0 or the
    /// fullest similarity. A raster of heights has every pair too, but not such a diagonal.
    pub fn lists_all_pairs(&self) -> bool {
        // The first rows of a long list hold all pairs of the names that they have finished.
        let finished = if self.is_whole { self.names } else { self.fewer_names() } - 1;
        let expected = finished * self.names - finished * (finished + 1) / 2;
        let is_diagonal = |&full: &f64| {
            self.loops.iter().all(|&x| x.abs() < 1e-6 && full == 0.0 || agree(x, full))
        };
        self.names >= 3
            && finished > 0
            && 10 * self.pairs >= 9 * expected
            && self.repeats == 0
            && 2 * self.unmeasured < self.rows - self.loops.len()
            && [0.0].iter().chain(&FULL_SIMILARITY).any(is_diagonal)
    }

    /// Whether numbered rows have an order that lists of edges have, and points rarely.
    pub fn is_ordered_as_edges(&self) -> bool {
        let links = self.rows - self.loops.len();
        let is_one_way = (self.rising == links || self.rising == 0) && links >= 8;
        let is_both_ways = 10 * self.mirrored >= 9 * self.pairs;
        let is_numbered_through = self.largest_number <= self.names && self.loops.is_empty();
        links >= 5
            && self.shares_names()
            && self.recurs()
            && 10 * self.repeats <= self.rows
            && self.loops.len() <= self.names.div_ceil(4)
            && (is_one_way || is_both_ways || (is_numbered_through && self.repeats == 0))
    }

    /// Whether the rows hold every name of one column with every name of the other.
    pub fn is_raster(&self) -> bool {
        let unfinished = if self.is_whole { 0 } else { self.names_in[0].max(self.names_in[1]) };
        self.rows - self.repeats + unfinished >= self.names_in[0] * self.names_in[1]
    }
}
