//! Puts a table together from its delimiter, its top and its body.

use super::count_line::{CountLine, Counted};
use super::delimiter;
use super::layout::{SAMPLE_ROWS, Table};
use super::typed::Columns;
use crate::error::fault;
use crate::read::text::field::Field;
use crate::read::text::records::{Delimiter, Records, comment};
use crate::{Decimal, Format, ReadError, ReadOptions};

impl<'a> Table<'a> {
    pub fn find(text: &'a str, options: &ReadOptions) -> Result<Self, ReadError> {
        let body = Records::new(text, delimiter::choose(text, options.decimal));
        let rows = body.peek(SAMPLE_ROWS);
        if rows.is_empty() {
            body.clone().next_row()?;
            return Err(fault!(
                Empty,
                "there is no data in this file, only comments or empty rows; if every row starts with a name such as #tag, put a row of headings above them"
            ));
        }
        let width = most_common(rows[rows.len() / 2..].iter().map(|row| row.fields.len()));
        let mut table = Self::over(body, width, options.decimal, options.needs_bits());
        table.comments = text.lines().take(rows[0].line).filter_map(comment).collect();
        table.count_line = CountLine::find(text, table.body.clone(), width);
        let top_len =
            if table.skips_count_line(options) { 1 } else { table.read_top(&rows, options)? };
        if top_len == 0 && !table.headings.is_empty() {
            let above = text.lines().zip(1..rows[0].line);
            table.header_line =
                above.filter_map(|(line, number)| comment(line).and(Some(number))).last();
        }
        for _ in 0..top_len {
            table.body.next_row()?;
        }
        table.sample = table.body.peek(SAMPLE_ROWS);
        if table.adopt_marked_rows() {
            table.sample = table.body.peek(SAMPLE_ROWS);
            table.find_numeric_columns();
        }
        if table.sample.is_empty() {
            table.body.next_row()?;
            return Err(fault!(Empty, "there are headings but no data"));
        }
        table.note_swallowed_rows(text);
        table.find_hits(text, options);
        Ok(table)
    }

    /// A table of rows with commas, whose headings are known.
    pub fn from_csv(
        text: &'a str,
        headings: Vec<String>,
        decimal: Decimal,
    ) -> Result<Self, ReadError> {
        let body = Records::new(text, Delimiter::Byte(b','));
        let mut table = Self::over(body, headings.len(), Some(decimal), false);
        if table.sample.is_empty() {
            return Err(fault!(Empty, "there are headings but no data"));
        }
        table.headings = headings;
        Ok(table)
    }

    pub fn of_columns(typed: &'a Columns<'a>, decimal: Option<Decimal>) -> Result<Self, ReadError> {
        let (headings, width) = (typed.headings.clone(), typed.columns.len());
        if typed.len == 0 || width == 0 {
            return Err(fault!(Empty, "there are no points"));
        }
        let mut table = Self { typed: Some(typed), headings, width, decimal, ..Self::default() };
        table.sample = table.rows().each().take(SAMPLE_ROWS).collect();
        table.find_numeric_columns();
        Ok(table)
    }

    /// Says whether the metric of a table in memory takes only zeros and ones.
    pub fn holding_bits(mut self, holds_bits: bool) -> Self {
        self.holds_bits = holds_bits;
        self.find_numeric_columns();
        self
    }

    /// A table with nothing above `body`.
    pub(super) fn over(
        body: Records<'a>,
        width: usize,
        decimal: Option<Decimal>,
        holds_bits: bool,
    ) -> Self {
        let sample = body.peek(SAMPLE_ROWS);
        let mut table = Self { sample, body, width, decimal, holds_bits, ..Self::default() };
        table.find_numeric_columns();
        table
    }

    /// Notes which columns are numeric. Only the later half of the sample votes, since titles and
    /// headings stand in the first.
    fn find_numeric_columns(&mut self) {
        if self.holds_bits {
            self.find_initials();
        }
        let mostly_numbers = |column: usize| {
            let later = self.sample[self.sample.len() / 2..].iter();
            let votes = later.map(|row| match self.field(row, column) {
                Field::Text => -1,
                field => i32::from(field.is_numeric()) * 2,
            });
            votes.sum::<i32>() > 0
        };
        self.is_numeric = (0..self.width).map(mostly_numbers).collect();
    }

    /// Notes which columns have nothing but T and F. One such column alone may hold names or a sex.
    fn find_initials(&mut self) {
        let has_initials = |column: usize| {
            let later = self.sample[self.sample.len() / 2..].iter().map(|row| row.get(column));
            let mut cells =
                later.filter(|cell| Field::parse(cell, None) != Field::Missing).peekable();
            cells.peek().is_some() && cells.all(|cell| matches!(cell, "T" | "t" | "F" | "f"))
        };
        self.has_initials = (0..self.width).map(has_initials).collect();
        if self.has_initials.iter().filter(|&&has| has).count() < 2 {
            self.has_initials.clear();
        }
    }

    /// Whether the first line is plainly counts. If it only may be, that is left as a hint.
    fn skips_count_line(&mut self, options: &ReadOptions) -> bool {
        let Some(CountLine { line, counted, stands_apart }) = self.count_line else { return false };
        let (what, format) = match counted {
            Counted::Rows => ("rows", Format::Points),
            Counted::Graph { .. } => ("vertices and edges", Format::Edges),
        };
        if options.header == Some(false) || options.format.is_some_and(|given| given != format) {
            self.count_line = None;
            return false;
        }
        if stands_apart {
            self.notices
                .push(format!("line {line} counts the {what}, so it was not read as a row"));
        } else if options.header.is_none() {
            self.hint = Some(format!(
                "line {line} was read as a point; give `--header` if it holds counts"
            ));
        }
        stands_apart
    }
}

/// The most common value, and the largest of them if several are equally common.
fn most_common(values: impl Iterator<Item = usize>) -> usize {
    let mut values: Vec<usize> = values.collect();
    values.sort_unstable();
    values.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or(0, |run| run[0])
}
