//! Decides whether a table's first row is its header.
//!
//! Taking a damaged data row for one would lose a point in silence, so doubtful rows are data.

use super::bits::BitString;
use super::layout::Table;
use super::numeric_header::{header_or_data, is_integer};
use super::packing::Packing;
use super::titles::names_ends;
use crate::error::fault;
use crate::number::real;
use crate::read::text::field::Field;
use crate::read::text::records::{Delimiter, Records, TextRow};
use crate::{Format, ReadError, ReadOptions, headings};

/// Whether a row has a heading that the options ask for.
fn names_asked_column(row: &TextRow<'_>, options: &ReadOptions) -> bool {
    let mut asked_for =
        options.columns.iter().chain(&options.id_column).filter(|name| real(name).is_err());
    let is_there = |name: &String| row.fields.iter().any(|field| headings::same(name, field));
    let known = options.input.as_ref().map_or(&[][..], |input| &input.headings);
    asked_for.any(is_there) || (!known.is_empty() && known.iter().take(100).all(is_there))
}

impl<'a> Table<'a> {
    /// Takes the titles and the header from the top of `rows`, and returns how many there are.
    pub(super) fn read_top(
        &mut self,
        rows: &[TextRow<'a>],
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
            Some(true) if !self.is_wordy(first) && self.take_commented_header(rows, options) => {
                return Ok(start);
            }
            None if !self.is_header(first, rest, options)? => {
                self.take_commented_header(rows, options);
                return Ok(start);
            }
            _ => {}
        }
        self.headings = texts(first);
        let longest = rest.iter().map(TextRow::filled_len).max().unwrap_or(0);
        let numbers: Option<Vec<u64>> = rest.iter().map(|row| row.get(0).parse().ok()).collect();
        let are_row_numbers = numbers.is_some_and(|numbers| {
            numbers.is_sorted_by(|a, b| a < b) || self.body.delimiter == Delimiter::Blanks
        });
        if self.headings.len() + 1 == longest && (!self.is_numeric[0] || are_row_numbers) {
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

    /// Whether `first` repeats the names that begin the other rows, as above a matrix.
    fn names_rows(&self, first: &TextRow<'_>, rest: &[TextRow<'_>]) -> bool {
        let repeats = |skip: usize| {
            first.filled_len() >= skip + 2
                && first.fields[skip..first.filled_len()]
                    .iter()
                    .zip(rest)
                    .all(|(name, row)| !name.is_empty() && name == row.get(0))
        };
        let has_corner = !self.field(first, 0).is_numeric();
        rest.len() >= 2
            && ((has_corner && repeats(1)) || (first.fields.len() + 1 == self.width && repeats(0)))
    }

    fn is_header(
        &mut self,
        first: &TextRow<'_>,
        rest: &[TextRow<'_>],
        options: &ReadOptions,
    ) -> Result<bool, ReadError> {
        // A query without a hit may have no numbers in its row.
        if first.get(1) == "*" && !self.is_numeric.starts_with(&[false, true]) {
            return Ok(false);
        }
        // Vertices can be named "node1" and "node2" too.
        let is_vertex = |name: &str| {
            let stem = |name: &str| name.trim_end_matches(char::is_numeric).to_owned();
            rest.iter().any(|row| {
                (0..2).any(|at| {
                    row.get(at) == name
                        || (!is_integer(row.get(at))
                            && stem(name) != name
                            && stem(row.get(at)) == stem(name))
                })
            })
        };
        let is_edge = is_vertex(first.get(0)) || is_vertex(first.get(1));
        if (names_ends(first)
            && !(is_edge
                && headings::are_pair(first.get(0), first.get(1))
                && self.has_numbers_as_usual(first)))
            || names_asked_column(first, options)
            || (self.is_wordy(first) && !headings::places(&texts(first)).is_empty())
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
        // Sites may be named by numbers, so only the corner tells.
        if options.format == Some(Format::SiteDistances)
            && options.columns.is_empty()
            && headings::is_corner(first.get(0))
            && !rest.is_empty()
            && rest.iter().all(|row| !row.get(0).is_empty())
            && (!self.is_numeric[0] || self.could_name(rest, 0))
        {
            return Ok(true);
        }
        if rest.is_empty() {
            return Ok(self.is_wordy(first));
        }
        if self.heads_series(first, rest) {
            return Ok(true);
        }
        if columns.iter().all(|&at| !self.field(first, at).is_numeric()) {
            let heads_points = |at: usize| {
                let heads_lists = Packing::of_cell(first.get(at)).is_none()
                    && rest.iter().any(|row| Packing::of_cell(row.get(at)).is_some());
                let heads_bits = BitString::of_column(self, rest, at)
                    .is_some_and(|spelling| spelling.len_of(first.get(at)).is_none());
                self.field(first, at) == Field::Text && (heads_lists || heads_bits)
            };
            if (0..self.width).any(heads_points) {
                return Ok(true);
            }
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
                    || (columns.is_empty()
                        && !is_edge
                        && headings::are_pair(first.get(0), first.get(1)))));
        }
        Ok(self.is_header_of_numbers(first, rest, &columns, &numbers))
    }

    /// Takes the headings from the last comment, where NumPy and SNAP put them. Returns whether
    /// they are there.
    fn take_commented_header(&mut self, rows: &[TextRow<'_>], options: &ReadOptions) -> bool {
        let Some(text) = self.comments.last() else { return false };
        let fits = |header: &TextRow<'_>| {
            let suits = |at: usize| match header.get(at) {
                "" => at == 0 || rows.iter().all(|row| row.get(at).is_empty()),
                // A remark such as "row major" must not make an id of a coordinate.
                heading if headings::is_id(heading) => self.could_name(rows, at),
                _ => self.field(header, at) == Field::Text,
            };
            header.filled_len() <= self.width && (0..self.width).all(suits)
        };
        // Any remark splits at spaces, so such words must be plainly headings.
        let is_telling = |header: &TextRow<'_>| {
            let names = texts(header);
            headings::name_axes(&names)
                || names_ends(header)
                || headings::same(&names[0], "id")
                || names_asked_column(header, options)
        };
        let row_delimiter = self.body.delimiter;
        let split = |delimiter| {
            let header = Records::new(text, delimiter).peek(1).pop().filter(fits)?;
            // A row whose first name starts with the comment mark fits too, if the table has
            // nothing but names.
            let is_unlike_rows =
                self.is_numeric.contains(&true) || headings::are_pair(header.get(0), header.get(1));
            ((delimiter == row_delimiter && row_delimiter != Delimiter::Blanks && is_unlike_rows)
                || is_telling(&header))
            .then_some(header)
        };
        let Some(header) =
            [row_delimiter, Delimiter::Byte(b','), Delimiter::Blanks].into_iter().find_map(split)
        else {
            return false;
        };
        self.headings =
            (0..self.width).map(|at| header.get(at).trim_end_matches(',').to_owned()).collect();
        true
    }
}

fn texts(row: &TextRow<'_>) -> Vec<String> {
    row.fields.iter().map(|field| field.to_string()).collect()
}

/// Whether a word looks like a damaged number, as "1.2x" and "about 1.2" do.
fn is_mistyped_number(text: &str) -> bool {
    text.trim_start_matches(['-', '+', '.']).starts_with(char::is_numeric)
        || text.split(' ').any(|word| word.contains('.') && real(word).is_ok())
}
