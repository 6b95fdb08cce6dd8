//! Reads and validates a column of weights or of scores, in the input or in a second source.

use metric_core::{Error, MAX_DISTANCE, Weights};

use super::table::layout::Table;
use super::text::field::{DecimalMarks, Field};
use super::text::records::{Cursor, TextRow};
use crate::error::{fault, quoted};
use crate::headings::{self, Sense};
use crate::{Dataset, ReadError, ReadOptions};

/// A number that each point has beside its distances.
#[derive(Clone, Copy)]
pub(crate) struct Quantity {
    pub noun: &'static str,
    /// Refuses a value that is out of range, or NaN for a missing one.
    pub check: fn(f64) -> Result<f64, ReadError>,
    /// Whether a heading says that its column holds this quantity.
    pub is_heading: fn(&str) -> bool,
}

pub(crate) const WEIGHT: Quantity = Quantity { noun: "weight", check, is_heading: is_weight };
pub(crate) const SCORE: Quantity = Quantity {
    noun: "score",
    check: |value| match value {
        _ if value.is_nan() => Err(fault!(MissingValue, "this score is missing; write a low one")),
        _ if value.is_finite() => Ok(value + 0.0),
        _ => Err(fault!(BadValue, "the score {value} is not a finite number")),
    },
    is_heading: |heading| Sense::CenterScore.fits(heading) && !headings::is_id(heading),
};

/// Reads the values in `column`. `point` gives each row's point from the column `key`, and all
/// rows of a point must agree.
pub(crate) fn gather(
    table: &Table<'_>,
    Quantity { noun, check, .. }: Quantity,
    [key, column]: [usize; 2],
    len: usize,
    mut point: impl FnMut(&TextRow<'_>) -> Result<Option<usize>, ReadError>,
) -> Result<Vec<f64>, ReadError> {
    let (mut values, mut marks) = (vec![f64::NAN; len], DecimalMarks::default());
    table.rows_with([key, column]).for_each(|row| {
        let Some(point) = point(row)? else { return Ok(()) };
        let value = match table.field(row, column) {
            Field::Number(value, mark) => {
                marks.note(mark, row.line, column);
                check(value)
            }
            Field::Missing => check(f64::NAN),
            _ => Err(fault!(BadValue, "the {noun} {} is not a number", quoted(row.get(column)))),
        };
        let agreeing = |value: f64| match std::mem::replace(&mut values[point], value) {
            before if before.is_nan() || before == value => Ok(()),
            before => Err(fault!(
                BadValue,
                "{} has the {noun} {value} here, but {before} before",
                quoted(row.get(key))
            )),
        };
        value.and_then(agreeing).map_err(|error| error.at(row.line, column))
    })?;
    marks.check(table.is_comma_customary())?;
    Ok(values)
}

/// Reads the weights of a table with a row for each point. `rows` are those that became points, if
/// not all did.
pub(crate) fn of_rows(
    table: &Table<'_>,
    column: usize,
    len: usize,
    rows: Option<&[usize]>,
) -> Result<Weights, ReadError> {
    validated(&values_of_rows(table, WEIGHT, column, len, rows)?)
}

/// As [`of_rows`], for any quantity.
pub(crate) fn values_of_rows(
    table: &Table<'_>,
    quantity: Quantity,
    column: usize,
    len: usize,
    rows: Option<&[usize]>,
) -> Result<Vec<f64>, ReadError> {
    let mut numbers = 0..;
    let point = |_: &TextRow<'_>| {
        Ok(numbers
            .next()
            .and_then(|row| rows.map_or(Some(row), |rows| rows.binary_search(&row).ok())))
    };
    gather(table, quantity, [column; 2], len, point)
}

fn check(value: f64) -> Result<f64, ReadError> {
    match value {
        _ if value.is_nan() => Err(fault!(
            MissingValue,
            "this weight is missing; write 0 for a point that counts for nothing"
        )),
        _ if (0.0..=MAX_DISTANCE).contains(&value) => Ok(value + 0.0),
        _ => Err(fault!(BadValue, "the weight {value} is not a number from 0 to {MAX_DISTANCE:e}")),
    }
}

pub(crate) fn validated(values: &[f64]) -> Result<Weights, ReadError> {
    Weights::new(values).map_err(|error| match error {
        Error::TinyWeight { value, total, .. } => fault!(BadValue, "the weight {value:e} is too little beside a total of {total:e}; each must be 0 or at least 1e-15 of that"),
        other => fault!(BadValue, "{other}"),
    })
}

fn is_weight(heading: &str) -> bool {
    Sense::Weight.fits(heading.trim_end_matches(char::is_numeric)) && !headings::is_id(heading)
}

/// The name of one of `columns`, which were left out, that may hold weights.
pub(crate) fn spare(table: &Table<'_>, mut columns: impl Iterator<Item = usize>) -> Option<String> {
    let found = columns.find(|&at| table.is_numeric[at] && is_weight(table.heading(at)));
    found.map(|at| table.column_name(at))
}

impl Table<'_> {
    /// The column that `--weight-column` names.
    pub(crate) fn weight_column(&self, options: &ReadOptions) -> Result<Option<usize>, ReadError> {
        let Some(name) = &options.weight_column else { return Ok(None) };
        let column = self.column(name)?;
        match self.chosen_columns(options)?.contains(&column)
            || self.id_column(options)? == Some(column)
        {
            true => Err(fault!(
                BadOption,
                "column {} holds the weights, so no other option can name it",
                self.column_name(column)
            )),
            false => Ok(Some(column)),
        }
    }

    /// The column that `--prefer` names. It is a coordinate too only if `--columns` says so.
    pub(crate) fn score_column(&self, options: &ReadOptions) -> Result<Option<usize>, ReadError> {
        options.score_column.as_ref().map(|name| self.column(name)).transpose()
    }
}

impl Dataset {
    /// Adds any scores, with the name of their column.
    pub(crate) fn with_scores(mut self, scores: Option<(Vec<f64>, String)>) -> Self {
        if let Some((scores, column)) = scores {
            self.description += &format!("; scores from {column}");
            self.scores = Some(scores);
        }
        self
    }

    /// Adds any weights, with the name of their column.
    pub(crate) fn with_weights(mut self, weights: Option<(Weights, String)>) -> Self {
        if let Some((weights, column)) = weights {
            self.description += &format!("; weights from {column}");
            (self.weights, self.meaning.spare_weights) = (Some(weights), None);
        }
        self
    }
}
