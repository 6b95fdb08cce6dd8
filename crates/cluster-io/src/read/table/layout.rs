//! Describes a table that was found in a text or a frame, and answers questions about its columns.

use super::count_line::CountLine;
use super::hits::Hits;
use super::typed::{Columns, Rows};
use crate::error::{fault, quoted};
use crate::read::text::field::{Field, Mark, truth};
use crate::read::text::records::{Cursor, Delimiter, Records, TextRow};
use crate::{Decimal, ReadError, ReadOptions, headings};

/// How many rows the guesses look at.
pub(crate) const SAMPLE_ROWS: usize = 64;

/// How many rows of a narrow table are searched for names that recur. Any complete list of pairs
/// shows its names in both columns within these.
pub(crate) const SURVEY_ROWS: usize = 20_000;

#[derive(Default)]
pub(crate) struct Table<'a> {
    /// The comments above the data.
    pub comments: Vec<&'a str>,
    /// A heading for each column, or none at all.
    pub headings: Vec<String>,
    /// The line of the comment that holds the headings, if one does.
    pub header_line: Option<usize>,
    pub count_line: Option<CountLine>,
    /// The first data rows.
    pub sample: Vec<TextRow<'a>>,
    /// A cursor at the first data row of a text.
    pub body: Records<'a>,
    /// The columns of a table in memory, which has no `body`.
    pub typed: Option<&'a Columns<'a>>,
    /// The usual number of fields in a row.
    pub width: usize,
    /// For each column, whether the sample mostly has numbers in it.
    pub is_numeric: Vec<bool>,
    /// Columns that the file declares to hold no measurements, whatever they look like.
    pub label_columns: Vec<usize>,
    /// The columns of a sequence search, if the rows are its hits.
    pub hits: Option<Hits<'a>>,
    pub decimal: Option<Decimal>,
    /// Whether the metric takes only zeros and ones, so that true and false are numbers.
    pub holds_bits: bool,
    /// For each column of such a table, whether it spells true and false as T and F.
    pub has_initials: Vec<bool>,
    pub is_fps: bool,
    /// The error to give if the first data row may be a header of numbers.
    pub doubt: Option<ReadError>,
    /// A weaker doubt, which is a notice if the rows are read as points.
    pub hint: Option<String>,
    pub notices: Vec<String>,
}

impl<'a> Table<'a> {
    pub fn field(&self, row: &TextRow<'_>, column: usize) -> Field {
        self.with_bit(Field::parse(row.get(column), self.decimal), row.get(column), column)
    }

    /// Makes a number of a `field` whose `text` spells a bit.
    #[inline]
    pub fn with_bit(&self, field: Field, text: &str, column: usize) -> Field {
        match field {
            Field::Text => {
                self.bit(text, column).map_or(field, |bit| Field::Number(bit, Mark::None))
            }
            _ => field,
        }
    }

    /// The bit that a cell spells as true or false, where the metric takes only bits.
    pub fn bit(&self, text: &str, column: usize) -> Option<f64> {
        match text {
            _ if !self.holds_bits => None,
            "T" | "t" | "F" | "f" if self.has_initials.get(column) == Some(&true) => {
                Some(text.eq_ignore_ascii_case("t").into())
            }
            _ => truth(text),
        }
    }

    /// All data rows.
    pub fn rows(&self) -> Rows<'a> {
        self.rows_with(0..self.width)
    }

    /// All data rows, in which only the fields `wanted` need be filled in.
    pub fn rows_with(&self, wanted: impl IntoIterator<Item = usize>) -> Rows<'a> {
        let Some(columns) = self.typed else { return Rows::Text(self.body.clone()) };
        Rows::Typed {
            columns,
            wanted: wanted.into_iter().collect(),
            decimal: self.decimal,
            next: 0,
        }
    }

    /// The number of data rows, counted up to `limit`.
    pub fn row_count(&self, limit: usize) -> usize {
        let (mut rows, mut row) = (self.rows_with([]), TextRow::default());
        (0..limit).take_while(|_| rows.next_into(&mut row) == Ok(true)).count()
    }

    /// About the number of data rows, found without reading them.
    pub fn rough_row_count(&self) -> usize {
        self.typed.map_or_else(|| self.body.lines_left(), |typed| typed.len)
    }

    /// Where a row is, for a message.
    pub fn place(&self, line: usize) -> String {
        if self.typed.is_some() { format!("in `row {line}`") } else { format!("on line {line}") }
    }

    /// Whether a column could hold names: any numbers in it are whole.
    pub fn could_name(&self, rows: &[TextRow<'_>], column: usize) -> bool {
        rows.iter().all(|row| self.field(row, column).number().is_none_or(|x| x.fract() == 0.0))
    }

    /// Whether the sample has whole numbers in a column, no two the same.
    pub fn has_serial_numbers(&self, column: usize) -> bool {
        let mut seen = rustc_hash::FxHashSet::default();
        self.sample.iter().all(|row| row.get(column).parse::<u64>().is_ok_and(|x| seen.insert(x)))
    }

    /// The heading of a column, or an empty text if it has none.
    pub fn heading(&self, column: usize) -> &str {
        self.headings.get(column).map_or("", String::as_str)
    }

    /// A column's heading, or else its number.
    pub fn column_name(&self, column: usize) -> String {
        match self.heading(column) {
            "" => (column + 1).to_string(),
            heading => heading.replace(char::is_control, " "),
        }
    }

    /// The columns of x and of y. There may be more headings than columns.
    pub fn plane(&self) -> Option<[usize; 2]> {
        headings::plane(&self.headings[..self.headings.len().min(self.width)])
    }

    pub fn find_heading(&self, is_wanted: impl Fn(&str) -> bool) -> Option<usize> {
        self.headings.iter().take(self.width).position(|heading| is_wanted(heading))
    }

    /// The column that the user means by a heading, by a search tool's name for it, or by a number from 1.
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
        if matches.is_empty() {
            matches.extend(self.hits.as_ref().and_then(|hits| hits.column(name)));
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

    /// The column that `--id-column` names.
    pub fn id_column(&self, options: &ReadOptions) -> Result<Option<usize>, ReadError> {
        let column = options.id_column.as_deref().map(|name| self.column(name)).transpose();
        match &options.input {
            // The option is meant for the first file, and a second need not have that column.
            Some(input) => Ok(column.ok().flatten().filter(|&at| {
                input.table_width == self.width
                    || self
                        .headings
                        .get(at)
                        .zip(options.id_column.as_ref())
                        .is_some_and(|(a, b)| headings::same(a, b))
            })),
            None => column,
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
                    "`--columns` names column {} twice",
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
        if names.len() > 16 {
            let hidden = format!("{} more", names.len() - 9);
            names.splice(8..names.len() - 1, [hidden]);
        }
        names.join(", ")
    }

    /// Places `error` at a cell, by reading up to its row again.
    pub fn locate(&self, error: ReadError, row: usize, column: usize) -> ReadError {
        match self.rows_with([]).each().nth(row) {
            Some(row) => error.at(row.line, column),
            None => error,
        }
    }

    /// Whether a comma in a number is a decimal mark even before exactly three digits.
    pub fn is_comma_customary(&self) -> bool {
        self.body.delimiter == Delimiter::Byte(b';')
    }

    /// Refuses a row that lacks one of the first `needed` fields, or has more than the table.
    pub fn check_width(&self, row: &TextRow<'_>, needed: usize) -> Result<(), ReadError> {
        let (found, width) = (row.fields.len(), self.width);
        if self.is_fps && found > 1 {
            // A record may have any number of fields after its name.
            Ok(())
        } else if found < needed {
            let advice = match row.line == self.sample[0].line && self.sample.len() > 1 {
                true => "if it is not data, remove it or give the file's `--format`",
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
