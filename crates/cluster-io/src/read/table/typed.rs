//! Holds a data frame's named, typed columns, so that it is read as a file is.

use std::borrow::Cow;

use crate::read::array::Array;
use crate::read::text::field::{Field, Mark};
use crate::read::text::records::{Cursor, Records, TextRow};
use crate::system::System;
use crate::{Decimal, Ids, ReadError};

/// The cells of one column. NaN and the empty text are missing values.
#[derive(Debug, Clone)]
pub enum Column<'a> {
    /// Numbers.
    Reals(&'a [f64]),
    /// Whole numbers, which may be names too long for a float.
    Integers(&'a [i64]),
    /// True and false, as 1 and 0.
    Truths(&'a [f64]),
    /// Words, or anything as a file would spell it.
    Text(&'a [String]),
    /// Dates or durations, which are never numbers.
    Moments,
    /// A list of numbers in each cell, as a row.
    Vectors(Array<'a>),
    /// The x, y and perhaps z of each cell, where the frame says that these are its points.
    Geometry(Array<'a>, Option<System>),
}

/// A table in memory.
#[derive(Debug, Clone)]
pub struct Columns<'a> {
    /// A heading for each column.
    pub headings: Vec<String>,
    /// The columns, each with a cell for each row.
    pub columns: Vec<Column<'a>>,
    /// The number of rows.
    pub len: usize,
    /// Names that the rows have besides the columns. They matter only where it may be a square.
    pub row_names: Option<Ids>,
}

impl<'a> Columns<'a> {
    pub(crate) fn has_only_numbers(&self) -> bool {
        self.columns.iter().all(|column| {
            matches!(column, Column::Reals(_) | Column::Integers(_) | Column::Truths(_))
        })
    }

    pub(crate) fn geometry(&self) -> Option<usize> {
        self.columns.iter().position(|column| matches!(column, Column::Geometry(..)))
    }

    #[inline]
    pub(crate) fn field(&self, row: usize, column: usize, decimal: Option<Decimal>) -> Field {
        match self.columns[column] {
            Column::Reals(values) | Column::Truths(values) if values[row].is_nan() => {
                Field::Missing
            }
            Column::Reals(values) | Column::Truths(values) => {
                Field::Number(values[row], Mark::None)
            }
            Column::Integers(values) => Field::Number(values[row] as f64, Mark::None),
            Column::Text(cells) => Field::parse(cells[row].trim(), decimal),
            Column::Moments | Column::Vectors(_) | Column::Geometry(..) => Field::Text,
        }
    }

    /// A cell as a file would have it.
    pub(crate) fn text(&self, row: usize, column: usize, decimal: Option<Decimal>) -> Cow<'a, str> {
        let joined = |cell: &[f64], separator: &str| {
            let is_filled = !cell.iter().all(|x| x.is_nan());
            is_filled.then(|| Vec::from_iter(cell.iter().map(|x| format!("{x:?}"))).join(separator))
        };
        let text = match &self.columns[column] {
            Column::Text(cells) => return cells[row].trim().into(),
            Column::Moments => return "a date or a time".into(),
            Column::Integers(values) => Some(values[row].to_string()),
            Column::Reals(values) | Column::Truths(values) => {
                joined(&[values[row]], "").map(|number| {
                    let number = number.strip_suffix(".0").unwrap_or(&number);
                    number.replace('.', if decimal == Some(Decimal::Comma) { "," } else { "." })
                })
            }
            Column::Vectors(values) => {
                joined(&values.row(row), ", ").map(|list| format!("[{list}]"))
            }
            Column::Geometry(values, _) => {
                joined(&values.row(row), " ").map(|at| format!("POINT ({at})"))
            }
        };
        text.unwrap_or_default().into()
    }
}

/// A cursor over the data rows of any table.
#[derive(Clone)]
pub(crate) enum Rows<'a> {
    Text(Records<'a>),
    /// A row's line is its number from 1. Only the columns that are `wanted` are spelled out.
    Typed {
        columns: &'a Columns<'a>,
        wanted: Vec<usize>,
        decimal: Option<Decimal>,
        next: usize,
    },
}

impl<'a> Cursor<'a> for Rows<'a> {
    #[inline]
    fn next_into(&mut self, row: &mut TextRow<'a>) -> Result<bool, ReadError> {
        match self {
            Self::Text(records) => records.next_into(row),
            Self::Typed { columns, next, .. } if *next == columns.len => Ok(false),
            Self::Typed { columns, wanted, decimal, next } => {
                row.fields.resize(columns.columns.len(), Cow::default());
                wanted.iter().for_each(|&at| row.fields[at] = columns.text(*next, at, *decimal));
                *next += 1;
                row.line = *next;
                Ok(true)
            }
        }
    }
}

impl<'a> Rows<'a> {
    /// The remaining rows, as far as they can be read.
    pub fn each(mut self) -> impl Iterator<Item = TextRow<'a>> {
        std::iter::from_fn(move || {
            let mut row = TextRow::default();
            (self.next_into(&mut row) == Ok(true)).then_some(row)
        })
    }
}
