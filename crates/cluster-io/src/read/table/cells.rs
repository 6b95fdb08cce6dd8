//! Parses all cells of a table as numbers, and tallies what else each column holds.

use std::borrow::Cow;

use super::fps;
use super::layout::Table;
use super::typed::Column;
use crate::error::{fault, quoted};
use crate::read::array::Array;
use crate::read::text::field::{DecimalMarks, Field};
use crate::read::text::records::{Cursor, TextRow};
use crate::{Ids, ReadError, headings};

#[derive(Default, Clone)]
pub(crate) struct ColumnTally {
    /// How many cells are meant as numbers, and how many are words.
    pub numbers: usize,
    pub words: usize,
    /// The line and text of the first cell that is neither a number nor missing.
    first_bad: Option<(usize, String)>,
    pub marks: DecimalMarks,
}

impl ColumnTally {
    /// Counts the cell at a line and a field, and returns its value.
    #[inline]
    fn add(&mut self, field: Field, [line, at]: [usize; 2], text: impl FnOnce() -> String) -> f64 {
        self.numbers += usize::from(field.is_numeric());
        self.words += usize::from(field == Field::Text);
        match field {
            Field::Number(_, mark) => self.marks.note(mark, line, at),
            Field::Missing => {}
            _ => drop(self.first_bad.get_or_insert_with(|| (line, text()))),
        }
        field.number().unwrap_or(f64::NAN)
    }

    pub fn is_empty(&self) -> bool {
        self.numbers + self.words == 0
    }

    /// Whether the column mostly holds numbers. A few typos do not turn it into text.
    pub fn is_numeric(&self) -> bool {
        self.numbers > 0 && self.numbers >= self.words
    }
}

pub(crate) struct Cells<'a> {
    pub table: &'a Table<'a>,
    /// The numbers, row after row, with NaN where a cell has none.
    pub values: Vec<f64>,
    pub columns: Vec<ColumnTally>,
    /// The text of the column that is likeliest to name the rows, which spares a second pass.
    likely_names: Option<(usize, Ids)>,
    /// The line of a last row that is named as an average.
    mean_line: Option<usize>,
}

impl<'a> Cells<'a> {
    pub fn read(table: &'a Table<'a>) -> Result<Self, ReadError> {
        let (mut values, mut columns) = (Vec::new(), vec![ColumnTally::default(); table.width]);
        let (mut likely_names, mut last) = (None, (0, Cow::default()));
        if let Some(typed) = table.typed {
            values.reserve_exact(typed.len * table.width);
            for row in 0..typed.len {
                values.extend(columns.iter_mut().enumerate().map(|(at, column)| {
                    let text = || typed.text(row, at, table.decimal).into_owned();
                    let mut field = typed.field(row, at, table.decimal);
                    if let Column::Text(cells) = typed.columns[at] {
                        field = table.with_bit(field, cells[row].trim(), at);
                    }
                    column.add(field, [row + 1, at], text)
                }));
            }
            last = (typed.len, typed.text(typed.len - 1, 0, table.decimal));
        } else {
            // Rows may leave out empty columns at the end.
            let needed =
                table.sample.iter().map(TextRow::filled_len).max().unwrap_or(0).min(table.width);
            let may_name = |&at: &usize| {
                !table.is_numeric[at]
                    || table.headings.get(at).is_some_and(|h| h.is_empty() || headings::is_id(h))
            };
            let first = if table.is_fps { fps::NAME_COLUMN } else { 0 };
            likely_names = (first..table.width).find(may_name).map(|at| (at, Ids::default()));
            table.rows().for_each(|row| {
                likely_names.iter_mut().for_each(|(at, names)| names.push(row.get(*at)));
                last = (row.line, row.fields[0].clone());
                table.check_width(row, needed)?;
                for (at, column) in columns.iter_mut().enumerate() {
                    let text = || row.get(at).to_owned();
                    values.push(column.add(table.field(row, at), [row.line, at], text));
                }
                Ok(())
            })?;
        }
        let (line, label) = (last.0, last.1.trim_end_matches(':').to_lowercase());
        if ["total", "totals", "grand total", "sum"].contains(&label.as_str()) {
            return Err(fault!(
                Ambiguous,
                "the last row looks like a total, not a point; remove or rename it"
            )
            .at(line, 0));
        }
        let mean_line =
            ["mean", "average", "avg", "median"].contains(&label.as_str()).then_some(line);
        Ok(Self { table, values, columns, likely_names, mean_line })
    }

    pub fn last_row_notice(&self) -> Option<String> {
        self.mean_line.map(|line| {
            let place = self.table.place(line);
            format!(
                "what stands {place} was read as a point; remove it if it sums up the other rows"
            )
        })
    }

    pub fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.values.chunks_exact(self.table.width)
    }

    pub fn array(&self) -> Array<'_> {
        Array::of_doubles(&self.values[..], self.table.width)
    }

    /// Whether a column's heading, or the format, says that it names the rows.
    pub fn has_id_heading(&self, column: usize) -> bool {
        if self.table.is_fps {
            return column == fps::NAME_COLUMN;
        }
        let is_first = || self.columns[..column].iter().all(ColumnTally::is_empty);
        self.table.headings.get(column).is_some_and(|heading| {
            headings::is_id(heading)
                || (heading.is_empty() && is_first())
                || (headings::may_be_id(heading) && self.table.has_serial_numbers(column))
        })
    }

    /// Whether a column holds numbers that measure something.
    pub fn is_measure(&self, column: usize) -> bool {
        self.columns[column].is_numeric()
            && self.table.label_columns.binary_search(&column).is_err()
    }

    /// The values of a column.
    pub fn column(&self, column: usize) -> impl Iterator<Item = f64> + Clone {
        self.rows().map(move |row| row[column])
    }

    pub fn is_whole(&self, column: usize) -> bool {
        self.column(column).all(|x| x.fract() == 0.0 || !x.is_finite())
    }

    /// Whether a column holds whole numbers that rise by one.
    pub fn counts_rows(&self, column: usize) -> bool {
        let first = self.values[column];
        first.fract() == 0.0
            && self.column(column).zip(0..).all(|(x, row)| x == first + f64::from(row))
    }

    /// Refuses anything in these columns but numbers and missing values.
    pub fn check_numbers(&self, columns: &[usize]) -> Result<(), ReadError> {
        let bad = columns.iter().filter_map(|&at| Some((self.columns[at].first_bad.as_ref()?, at)));
        if let Some(((line, text), at)) = bad.min() {
            let advice = match Field::parse(text, None) {
                Field::Text
                    if *line == self.table.sample[0].line && self.table.headings.is_empty() =>
                {
                    "give `--header` if this row holds headings"
                }
                Field::Text if *line == self.table.sample[0].line && self.table.typed.is_none() => {
                    "join the headings into one row if this is a second"
                }
                field if field == Field::Text || text.contains(['$', '€', '£', '¥', '%', '°']) => {
                    "choose other columns with `--columns`"
                }
                _ => "give `--decimal point` or `--decimal comma` if it groups thousands",
            };
            let name = self.table.column_name(at);
            return Err(fault!(
                BadValue,
                "{} in column {name} is not a number; correct it, or {advice}",
                quoted(text)
            )
            .at(*line, at));
        }
        let marks = columns
            .iter()
            .fold(DecimalMarks::default(), |marks, &at| marks.merge(self.columns[at].marks));
        marks.check(self.table.is_comma_customary())
    }

    /// The text of a column, in every row.
    pub fn names(&self, column: usize) -> Result<Ids, ReadError> {
        if let Some((_, names)) = self.likely_names.as_ref().filter(|(at, _)| *at == column) {
            return Ok(names.clone());
        }
        let mut ids = Ids::default();
        self.table.rows_with([column]).for_each(|row| {
            ids.push(row.get(column));
            Ok(())
        })?;
        Ok(ids)
    }
}
