//! Puts a table together from its delimiter, its top and its body.

use super::delimiter;
use super::layout::{SAMPLE_ROWS, Table};
use crate::error::fault;
use crate::number::Field;
use crate::text::records::{Delimiter, Records, comment};
use crate::{Decimal, ReadError, ReadOptions};

impl<'a> Table<'a> {
    pub fn find(text: &'a str, options: &ReadOptions) -> Result<Self, ReadError> {
        let mut body = Records::new(text, delimiter::choose(text, options.decimal));
        if body.clone().next_row()?.is_none() {
            return Err(fault!(Empty, "there is no data in this file"));
        }
        let rows = body.peek(SAMPLE_ROWS);
        let later = &rows[rows.len() / 2..];
        let width = most_common(later.iter().map(|row| row.fields.len()));
        let mut table = Self::over(body.clone(), width, options.decimal);
        table.comments = text.lines().take(rows[0].line).filter_map(comment).collect();
        for _ in 0..table.read_top(&rows, options)? {
            body.next_row()?;
        }
        if !table.is_numeric[0] {
            if table.headings.is_empty()
                && !table.comments.is_empty()
                && body.delimiter != Delimiter::Blanks
            {
                // A first row whose name starts with a comment mark lies above the rows seen so far.
                let is_untitled = body.peek(1).first().is_some_and(|row| row.line == rows[0].line);
                body = if is_untitled { Records::new(text, body.delimiter) } else { body };
            }
            body.marked_width = Some(width).filter(|_| table.is_numeric.contains(&true));
        }
        table.sample = body.peek(SAMPLE_ROWS);
        if table.sample.is_empty() {
            body.next_row()?;
            return Err(fault!(Empty, "there are headings but no data"));
        }
        table.body = body;
        Ok(table)
    }

    /// A table of rows with commas, whose headings are known.
    pub fn from_csv(
        text: &'a str,
        headings: Vec<String>,
        decimal: Decimal,
    ) -> Result<Self, ReadError> {
        let body = Records::new(text, Delimiter::Byte(b','));
        let mut table = Self::over(body, headings.len(), Some(decimal));
        if table.sample.is_empty() {
            return Err(fault!(Empty, "there are headings but no data"));
        }
        table.headings = headings;
        Ok(table)
    }

    /// A table with nothing above `body`.
    fn over(body: Records<'a>, width: usize, decimal: Option<Decimal>) -> Self {
        let sample = body.peek(SAMPLE_ROWS);
        let mostly_numbers = |column: usize| {
            let later = sample[sample.len() / 2..].iter();
            let votes = later.map(|row| match Field::parse(row.get(column), decimal) {
                Field::Text => -1,
                field => i32::from(field.is_numeric()) * 2,
            });
            votes.sum::<i32>() > 0
        };
        Self {
            comments: Vec::new(),
            headings: Vec::new(),
            is_numeric: (0..width).map(mostly_numbers).collect(),
            sample,
            body,
            width,
            label_columns: Vec::new(),
            decimal,
            doubt: None,
            hint: None,
            notices: Vec::new(),
        }
    }
}

/// Among equally common values, the largest.
fn most_common(values: impl Iterator<Item = usize>) -> usize {
    let mut values: Vec<usize> = values.collect();
    values.sort_unstable();
    values.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or(0, |run| run[0])
}
