//! What stands above a table's data: titles, and a header.
//!
//! Taking a damaged data row for either would lose a point in silence, so doubtful rows are data.

use super::records::{Delimiter, Records, Row};
use super::{Table, headings};
use crate::error::fault;
use crate::number::{Field, real};
use crate::{ReadError, ReadOptions};

fn filled(row: &Row<'_>) -> usize {
    row.fields.iter().filter(|field| !field.is_empty()).count()
}

/// Whether a row has the headings of an edge list.
fn names_ends(row: &Row<'_>) -> bool {
    row.fields.iter().any(|field| headings::is_source(field))
        && row.fields.iter().any(|field| headings::is_target(field))
}

fn is_integer(text: &str) -> bool {
    text.parse::<u32>().is_ok()
}

fn header_or_data(row: &Row<'_>) -> ReadError {
    fault!(Ambiguous, "this row may be headings or data; give --header or --no-header")
        .on_line(row.line)
}

impl<'a> Table<'a> {
    /// Takes the titles and the header from the top of `rows`, and returns how many there are.
    pub(super) fn read_top(
        &mut self,
        rows: &[Row<'a>],
        options: &ReadOptions,
    ) -> Result<usize, ReadError> {
        let start = (0..rows.len()).find(|&at| !self.is_title(&rows[at..])).unwrap_or(0);
        let (first, rest) = (&rows[start], &rows[start + 1..]);
        if start > 0 {
            self.notices.push(format!(
                "the text down to line {} was skipped as a title",
                rows[start - 1].line
            ));
        }
        match options.header {
            Some(false) => return Ok(start),
            None if !self.is_header(first, rest, options)? => {
                self.take_commented_header();
                return Ok(start);
            }
            _ => {}
        }
        self.headings = first.fields.iter().map(|field| field.to_string()).collect();
        let longest = rest.iter().map(Row::filled_len).max().unwrap_or(0);
        let counts_up =
            rest.iter().zip(1_usize..).all(|(row, number)| row.get(0).parse() == Ok(number));
        if self.headings.len() + 1 == longest && (!self.is_numeric[0] || counts_up) {
            // R writes no heading above the row names.
            self.headings.insert(0, String::new());
        }
        let is_even = !rest.is_empty() && rest.iter().all(|row| row.fields.len() == self.width);
        if is_even
            && (self.headings.len() < longest || first.filled_len() > self.width)
            && !self.names_rows(first, rest)
        {
            let error = fault!(
                CountMismatch,
                "there are {} headings, but the rows have {} fields",
                first.filled_len(),
                self.width
            );
            return Err(error.on_line(first.line));
        }
        self.headings.resize(self.headings.len().max(self.width), String::new());
        Ok(start + 1)
    }

    fn is_wordy(&self, row: &Row<'_>) -> bool {
        (0..row.fields.len()).all(|at| !self.field(row, at).is_numeric())
    }

    /// Whether the first of `rows` is a title or a note above the table.
    fn is_title(&self, rows: &[Row<'_>]) -> bool {
        let [row, next, ..] = rows else { return false };
        if self.field(row, 0) != Field::Text {
            return false;
        }
        let is_spaced = self.body.delimiter == Delimiter::Blanks;
        let is_lone = filled(row) == 1 && self.width > 1;
        if !self.is_numeric.contains(&true) {
            return is_lone || (row.fields.len() != self.width && names_ends(next));
        }
        let usual = filled(&rows[rows.len() - 1]);
        let is_heading = |row: &Row<'_>| self.is_wordy(row) && filled(row) + 1 >= usual;
        let is_data = |row: &Row<'_>| {
            (0..self.width).all(|at| !self.is_numeric[at] || self.field(row, at).is_numeric())
        };
        let header_follows =
            rows[1..].iter().take(6).take_while(|row| !is_data(row)).any(is_heading);
        if header_follows && (is_spaced || filled(row) < usual || self.width == 1) && !is_data(row)
        {
            return !is_heading(row) || is_heading(next);
        }
        // The first row of a lower triangle is a name alone, and the next rows grow by one.
        let starts_triangle =
            filled(next) == 2 && rows.get(2).is_some_and(|third| filled(third) == 3);
        if is_lone && !starts_triangle {
            let text = row.get(0);
            return text.contains(' ')
                || text.starts_with("sep=")
                || self.is_wordy(next)
                || self.is_numeric[0]
                || row.fields.len() == 1;
        }
        let is_other_width = row.fields.len() > self.width || row.fields.len() + 1 < self.width;
        is_spaced
            && is_other_width
            && self.is_wordy(row)
            && self.is_numeric[0]
            && is_data(next)
            && next.fields.len() == self.width
    }

    /// Whether `first` repeats the names that begin the other rows, as above a matrix.
    fn names_rows(&self, first: &Row<'_>, rest: &[Row<'_>]) -> bool {
        let repeats = |skip: usize| {
            first.filled_len() >= skip + 2
                && first.fields[skip..first.filled_len()]
                    .iter()
                    .zip(rest)
                    .all(|(name, row)| name == row.get(0))
        };
        let has_corner = !self.field(first, 0).is_numeric();
        rest.len() >= 2
            && ((has_corner && repeats(1)) || (first.fields.len() + 1 == self.width && repeats(0)))
    }

    fn is_header(
        &mut self,
        first: &Row<'_>,
        rest: &[Row<'_>],
        options: &ReadOptions,
    ) -> Result<bool, ReadError> {
        let mut asked_for =
            options.columns.iter().chain(&options.id_column).filter(|name| real(name).is_err());
        if names_ends(first)
            || asked_for.any(|name| first.fields.iter().any(|field| headings::same(name, field)))
        {
            return Ok(true);
        }
        let columns: Vec<usize> = (0..self.width)
            .filter(|&at| self.is_numeric[at] && !first.get(at).is_empty())
            .collect();
        let numbers: Vec<f64> =
            columns.iter().filter_map(|&at| self.field(first, at).number()).collect();
        if self.names_rows(first, rest) {
            // A bare matrix whose first entry is damaged repeats its first column too.
            let is_clear = numbers.is_sorted_by(|a, b| a < b)
                || headings::is_id(first.get(0))
                || !self.is_numeric[0];
            return if is_clear { Ok(true) } else { Err(header_or_data(first)) };
        }
        if rest.is_empty() {
            return Ok(self.is_wordy(first));
        }
        if columns.iter().all(|&at| !self.field(first, at).is_numeric()) {
            let is_word = |&at: &usize| {
                self.field(first, at) == Field::Text && !is_mistyped_number(first.get(at))
            };
            let recurs = |at: usize| {
                !self.is_numeric[at]
                    && !first.get(at).is_empty()
                    && rest.iter().any(|row| row.get(at) == first.get(at))
            };
            let is_data = columns.len() == 1 && (0..self.width).any(recurs);
            return Ok(!is_data
                && (columns.iter().any(is_word)
                    || (columns.is_empty() && headings::are_pair(first.get(0), first.get(1)))));
        }
        // Data frames number their columns, and yearly tables head them with years.
        let counts_up = numbers.len() >= 2
            && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
            && columns.iter().all(|&at| at == 0 || is_integer(first.get(at)));
        if counts_up
            && (headings::is_id(first.get(0))
                || (first.get(0).is_empty()
                    && numbers[0] <= 1.0
                    && rest.iter().all(|row| !row.get(0).is_empty())))
        {
            return Ok(true);
        }
        let stands_out = rest.len() >= 3
            && rest.iter().all(|row| columns.iter().all(|&at| !is_integer(row.get(at))));
        let are_years =
            numbers.len() >= 3 && (1900.0..2100.0).contains(&numbers[0]) && !self.is_numeric[0];
        self.doubt = (counts_up && (stands_out || are_years)).then(|| header_or_data(first));
        Ok(false)
    }

    /// NumPy and SNAP put the headings in the last comment.
    fn take_commented_header(&mut self) {
        let last = self
            .comments
            .last()
            .and_then(|text| Records::new(text, self.body.delimiter).peek(1).pop());
        let fits = |row: &Row<'_>| {
            row.fields.len() == self.width
                && (0..self.width).all(|at| self.field(row, at) == Field::Text)
        };
        if let Some(row) = last.filter(fits) {
            self.headings = row.fields.iter().map(|field| field.to_string()).collect();
        }
    }
}

/// As in "1.2x" or "about 1.2".
fn is_mistyped_number(text: &str) -> bool {
    text.trim_start_matches(['-', '+', '.']).starts_with(char::is_numeric)
        || text.split(' ').any(|word| word.contains('.') && real(word).is_ok())
}
