//! Finds the table in a text: its delimiter, any title, its header and its first data row.

mod cells;
pub(crate) mod headings;
pub(crate) mod kind;
pub(crate) mod points;
pub(crate) mod records;
mod top;

use crate::error::{fault, quoted};
use crate::number::Field;
use crate::{Decimal, ReadError, ReadOptions};
use records::{Delimiter, Records, Row, comment};

/// How many rows the guesses look at.
pub(crate) const SAMPLE_ROWS: usize = 64;

pub(crate) struct Table<'a> {
    /// The comments above the data.
    pub comments: Vec<&'a str>,
    /// One for each column, or none.
    pub headings: Vec<String>,
    /// The first data rows.
    pub sample: Vec<Row<'a>>,
    /// Stands at the first data row.
    pub body: Records<'a>,
    /// The usual number of fields in a row.
    pub width: usize,
    /// For each column, whether the sample mostly has numbers in it.
    pub is_numeric: Vec<bool>,
    pub decimal: Option<Decimal>,
    /// Set if the first data row may be a header of numbers.
    pub doubt: Option<ReadError>,
    /// A weaker doubt, which is a notice if the rows are read as points.
    pub hint: Option<String>,
    pub notices: Vec<String>,
}

impl<'a> Table<'a> {
    pub fn find(text: &'a str, options: &ReadOptions) -> Result<Self, ReadError> {
        let mut body = Records::new(text, delimiter(text, options.decimal));
        if body.clone().next_row()?.is_none() {
            return Err(fault!(Empty, "there is no data in this file"));
        }
        let rows = body.peek(SAMPLE_ROWS);
        let later = &rows[rows.len() / 2..];
        let width = most_common(later.iter().map(|row| row.fields.len()));
        let mostly_numbers = |column: usize| {
            let fields = later.iter().map(|row| Field::parse(row.get(column), options.decimal));
            let votes = fields.map(|field| {
                if field == Field::Text { -1 } else { i32::from(field.is_numeric()) * 2 }
            });
            votes.sum::<i32>() > 0
        };
        let lines = text.lines().take(rows[0].line);
        let mut table = Self {
            comments: lines.filter_map(comment).collect(),
            headings: Vec::new(),
            sample: Vec::new(),
            body: body.clone(),
            width,
            is_numeric: (0..width).map(mostly_numbers).collect(),
            decimal: options.decimal,
            doubt: None,
            hint: None,
            notices: Vec::new(),
        };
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

    pub fn field(&self, row: &Row<'_>, column: usize) -> Field {
        Field::parse(row.get(column), self.decimal)
    }

    /// Whether a column could hold names: any numbers in it are whole.
    pub fn could_name(&self, rows: &[Row<'_>], column: usize) -> bool {
        rows.iter().all(|row| self.field(row, column).number().is_none_or(|x| x.fract() == 0.0))
    }

    /// Whether the sample has whole numbers in a column, no two the same.
    pub fn has_serial_numbers(&self, column: usize) -> bool {
        let mut seen = rustc_hash::FxHashSet::default();
        self.sample.iter().all(|row| row.get(column).parse::<u64>().is_ok_and(|x| seen.insert(x)))
    }

    /// A column's heading, or else its number.
    pub fn column_name(&self, column: usize) -> String {
        match self.headings.get(column).filter(|heading| !heading.is_empty()) {
            Some(heading) => heading.replace(char::is_control, " "),
            None => (column + 1).to_string(),
        }
    }

    pub fn find_heading(&self, is_wanted: impl Fn(&str) -> bool) -> Option<usize> {
        self.headings.iter().take(self.width).position(|heading| is_wanted(heading))
    }

    /// The column that the user means by a heading, or by a number from 1.
    pub fn column(&self, name: &str) -> Result<usize, ReadError> {
        let with = |is_match: &dyn Fn(&str) -> bool| -> Vec<usize> {
            (0..self.headings.len().min(self.width))
                .filter(|&at| is_match(&self.headings[at]))
                .collect()
        };
        let mut matches = with(&|heading| heading == name);
        if matches.is_empty() {
            matches = with(&|heading| headings::same(heading, name));
        }
        match (&matches[..], name.trim().parse::<usize>()) {
            ([column], _) => Ok(*column),
            (_, Ok(number)) if (1..=self.width).contains(&number) => Ok(number - 1),
            ([], _) => Err(fault!(
                BadOption,
                "there is no column {}; the columns are {}",
                quoted(name),
                self.list(0..self.width)
            )),
            _ => Err(fault!(
                Ambiguous,
                "several columns are headed {}; give the number of one",
                quoted(name)
            )),
        }
    }

    /// The columns that `--columns` names, which must differ.
    pub fn chosen_columns(&self, options: &ReadOptions) -> Result<Vec<usize>, ReadError> {
        let mut columns = Vec::new();
        for name in &options.columns {
            let column = self.column(name)?;
            if columns.contains(&column) {
                return Err(fault!(
                    BadOption,
                    "--columns names column {} twice",
                    self.column_name(column)
                ));
            }
            columns.push(column);
        }
        Ok(columns)
    }

    /// The names of some columns, for a message.
    pub fn list(&self, columns: impl IntoIterator<Item = usize>) -> String {
        let mut names: Vec<String> = columns.into_iter().map(|at| self.column_name(at)).collect();
        if names.len() > 12 {
            let hidden = format!("{} more", names.len() - 9);
            names.splice(8..names.len() - 1, [hidden]);
        }
        names.join(", ")
    }

    /// Whether a comma in a number is a decimal mark even before exactly three digits.
    pub fn is_comma_customary(&self) -> bool {
        self.body.delimiter == Delimiter::Byte(b';')
    }

    /// Refuses a row that lacks one of the first `needed` fields, or has more than the table.
    pub fn check_width(&self, row: &Row<'_>, needed: usize) -> Result<(), ReadError> {
        let (found, width) = (row.fields.len(), self.width);
        if found < needed {
            let advice = match row.line == self.sample[0].line && self.sample.len() > 1 {
                true => "if it is not data, remove it or give the file's --format",
                false => "is the file cut short?",
            };
            Err(fault!(CountMismatch, "this row has {found} of {width} fields; {advice}")
                .at(row.line, found))
        } else if found > width && row.filled_len() > width {
            Err(fault!(
                CountMismatch,
                "this row has {} fields, but the others have {width}",
                row.filled_len()
            )
            .at(row.line, width))
        } else {
            Ok(())
        }
    }
}

/// Among equally common values, the largest.
fn most_common(values: impl Iterator<Item = usize>) -> usize {
    let mut values: Vec<usize> = values.collect();
    values.sort_unstable();
    values.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or(0, |run| run[0])
}

/// The delimiter that splits most rows, by preference into numbers alone, else into some.
fn delimiter(text: &str, decimal: Option<Decimal>) -> Delimiter {
    const NONE: Delimiter = Delimiter::Byte(b'\t');
    let lines = Records::new(text, NONE).peek(SAMPLE_ROWS / 4);
    let is_one_number = |row: &Row<'_>| {
        row.fields.len() == 1
            && !row.get(0).contains(' ')
            && Field::parse(row.get(0), decimal).number().is_some()
    };
    if decimal == Some(Decimal::Comma) && lines[lines.len() / 2..].iter().all(is_one_number) {
        return NONE;
    }
    let last_line = lines.last().map_or(0, |row| row.line);
    let has_tabs = text
        .lines()
        .take(last_line)
        .any(|line| comment(line).is_none() && line.trim().contains('\t'));
    let merit = |&delimiter: &Delimiter| {
        let rows = Records::new(text, delimiter).peek(SAMPLE_ROWS / 4);
        let later = &rows[rows.len() / 2..];
        let splits =
            2 * later.iter().filter(|row| row.fields.len() > 1).count() >= later.len().max(1);
        let fields = later.iter().flat_map(|row| row.fields.iter().take(200));
        let fields: Vec<Field> = fields.map(|field| Field::parse(field, None)).collect();
        let is_even = later.windows(2).all(|pair| pair[0].fields.len() == pair[1].fields.len());
        let is_clean =
            fields.iter().all(|field| matches!(field, Field::Number(..) | Field::Missing));
        (splits, is_clean && is_even, fields.iter().any(|field| field.number().is_some()))
    };
    let candidates =
        [b'\t', b';', b',', b'|'].map(Delimiter::Byte).into_iter().chain([Delimiter::Blanks]);
    // With a single column, a tab keeps headings of several words whole.
    let splitting = candidates
        .rev()
        // Rows of numbers split at spaces under a tab too, but their headings would not.
        .filter(|&delimiter| delimiter != NONE || has_tabs)
        .map(|delimiter| (merit(&delimiter), delimiter))
        .filter(|(merit, _)| merit.0);
    splitting.max_by_key(|(merit, _)| *merit).map_or(NONE, |(_, delimiter)| delimiter)
}
