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

/// Whether a row has a heading that the options ask for.
fn names_asked_column(row: &Row<'_>, options: &ReadOptions) -> bool {
    let mut asked_for =
        options.columns.iter().chain(&options.id_column).filter(|name| real(name).is_err());
    asked_for.any(|name| row.fields.iter().any(|field| headings::same(name, field)))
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
            Some(true) if !self.is_wordy(first) && self.take_commented_header(rows, options) => {
                return Ok(start);
            }
            None if !self.is_header(first, rest, options)? => {
                self.take_commented_header(rows, options);
                return Ok(start);
            }
            _ => {}
        }
        self.headings = first.fields.iter().map(|field| field.to_string()).collect();
        let longest = rest.iter().map(Row::filled_len).max().unwrap_or(0);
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

    fn is_wordy(&self, row: &Row<'_>) -> bool {
        (0..row.fields.len()).all(|at| !self.field(row, at).is_numeric())
    }

    fn has_numbers_as_usual(&self, row: &Row<'_>) -> bool {
        (0..self.width).all(|at| !self.is_numeric[at] || self.field(row, at).is_numeric())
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
        let is_data = |row: &Row<'_>| self.has_numbers_as_usual(row);
        let header_follows =
            rows[1..].iter().take(6).take_while(|row| !is_data(row)).any(is_heading);
        if header_follows && (is_spaced || filled(row) < usual || self.width == 1) && !is_data(row)
        {
            return !is_heading(row) || is_heading(next);
        }
        // The first row of a lower triangle is a name alone, and the next rows grow by one.
        let ends_in_zero =
            |row: &Row<'_>| self.field(row, row.filled_len() - 1).number() == Some(0.0);
        let starts_triangle = filled(next) == 2
            && rows.get(2).is_some_and(|third| {
                filled(third) == 3
                    && !(row.get(0).contains(' ') && rows[1..].iter().all(ends_in_zero))
            });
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
                    .all(|(name, row)| !name.is_empty() && name == row.get(0))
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
                    || (columns.is_empty()
                        && !is_edge
                        && headings::are_pair(first.get(0), first.get(1)))));
        }
        Ok(self.is_header_of_numbers(first, rest, &columns, &numbers))
    }

    /// Data frames number their columns, and other tables head them with years or wavelengths.
    /// `numbers` are those of `first` in the numeric `columns`. Leaves a doubt or a notice where
    /// that may be so.
    fn is_header_of_numbers(
        &mut self,
        first: &Row<'_>,
        rest: &[Row<'_>],
        columns: &[usize],
        numbers: &[f64],
    ) -> bool {
        let are_whole = columns.iter().all(|&at| at == 0 || is_integer(first.get(at)));
        let rises = are_whole && numbers.len() >= 2 && numbers.is_sorted_by(|a, b| a < b);
        let counts_up = rises && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
        let is_over_index =
            first.get(0).is_empty() && rest.iter().all(|row| !row.get(0).is_empty());
        let is_over_matrix = self.width >= 3
            && rest.len() >= self.width.min(super::SAMPLE_ROWS / 2)
            && rest.iter().zip(0..).all(|(row, at)| self.field(row, at).number() == Some(0.0));
        if (is_over_index && self.width == 2 && first.get(1) == "0")
            || counts_up
                && (headings::is_id(first.get(0))
                    || is_over_matrix
                    || (is_over_index && numbers[0] <= 1.0))
        {
            return true;
        }
        if !rises {
            return false;
        }
        let is_year = |x: &f64| (1900.0..2100.0).contains(x);
        let has_years = |row: &Row<'_>| {
            columns.iter().filter_map(|&at| self.field(row, at).number()).any(|x| is_year(&x))
        };
        let are_years = numbers.iter().all(is_year)
            && ((counts_up && numbers.len() >= 3 && !self.is_numeric[0])
                || !rest.iter().any(has_years));
        let has_fractions =
            |&at: &usize| rest.len() >= 3 && rest.iter().all(|row| !is_integer(row.get(at)));
        let stands_out = columns.iter().all(has_fractions);
        let is_from_zero = counts_up && numbers[0] == 0.0 && rest.len() >= 3;
        if are_years
            || (counts_up && stands_out)
            || (is_from_zero && numbers.len() >= 3 && columns.iter().any(has_fractions))
        {
            self.doubt = Some(header_or_data(first));
        } else if stands_out || is_from_zero {
            self.hint = Some(format!(
                "line {} was read as a point; give --header if it holds headings",
                first.line
            ));
        }
        false
    }

    /// NumPy and SNAP put the headings in the last comment. Returns whether they are there.
    fn take_commented_header(&mut self, rows: &[Row<'_>], options: &ReadOptions) -> bool {
        let Some(text) = self.comments.last() else { return false };
        let fits = |header: &Row<'_>| {
            let suits = |at: usize| match header.get(at) {
                "" => at == 0 || rows.iter().all(|row| row.get(at).is_empty()),
                // A remark such as "row major" must not make an id of a coordinate.
                heading if headings::is_id(heading) => self.could_name(rows, at),
                _ => self.field(header, at) == Field::Text,
            };
            header.filled_len() <= self.width && (0..self.width).all(suits)
        };
        // Any remark splits at spaces, so such words must be plainly headings.
        let is_telling = |header: &Row<'_>| {
            let names: Vec<String> = header.fields.iter().map(|name| name.to_string()).collect();
            headings::name_axes(&names)
                || names_ends(header)
                || headings::same(&names[0], "id")
                || names_asked_column(header, options)
        };
        let own = self.body.delimiter;
        let split = |delimiter| {
            let header = Records::new(text, delimiter).peek(1).pop().filter(fits)?;
            ((delimiter == own && own != Delimiter::Blanks) || is_telling(&header))
                .then_some(header)
        };
        let Some(header) =
            [own, Delimiter::Byte(b','), Delimiter::Blanks].into_iter().find_map(split)
        else {
            return false;
        };
        self.headings =
            (0..self.width).map(|at| header.get(at).trim_end_matches(',').to_owned()).collect();
        true
    }
}

/// As in "1.2x" or "about 1.2".
fn is_mistyped_number(text: &str) -> bool {
    text.trim_start_matches(['-', '+', '.']).starts_with(char::is_numeric)
        || text.split(' ').any(|word| word.contains('.') && real(word).is_ok())
}
