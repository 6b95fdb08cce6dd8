//! Reads a second source with a row for each point: its id, and its weight or its score.

use std::path::Path;

use metric_core::Weights;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{escaped, fault, quoted};
use crate::message::Message;
use crate::read::source::Source;
use crate::read::table::layout::Table;
use crate::read::table::link_columns::filled_columns;
use crate::read::text::records::TextRow;
use crate::read::text::{decode, width};
use crate::read::weights::{Quantity, SCORE, WEIGHT, gather, validated};
use crate::{Dataset, Ids, ReadError, ReadOptions, headings};

/// Reads the weights of the points of `input`, which was read with `options`.
///
/// The file has a row for each point, in any order, with its id and its weight. Of more than two
/// columns, the first has the ids, and exactly one must be headed as weights are.
///
/// # Errors
/// As [`read_path`](crate::read_path); if a weight is missing, negative or no number; or if an id
/// is unknown, repeated or left out.
pub fn read_weights(
    path: impl AsRef<Path>,
    input: &Dataset,
    options: &ReadOptions,
) -> Result<Weights, ReadError> {
    let name = path.as_ref().display().to_string();
    Ok(Source::Path(path.as_ref()).read_weights(&name, &input.ids, options)?.0)
}

impl Source<'_> {
    /// As [`read_weights`], for the points `known`. A note names other columns that could be meant.
    pub fn read_weights(
        &self,
        name: &str,
        known: &Ids,
        options: &ReadOptions,
    ) -> Result<(Weights, Option<Message>), ReadError> {
        self.with_table(name, options, |table| {
            let (values, note) = by_id(table, WEIGHT, known)?;
            Ok((validated(&values)?, note))
        })
    }

    /// As [`read_weights`](Self::read_weights), for the scores of the possible centres `known`.
    pub fn read_scores(
        &self,
        name: &str,
        known: &Ids,
        options: &ReadOptions,
    ) -> Result<(Vec<f64>, Option<Message>), ReadError> {
        self.with_table(name, options, |table| by_id(table, SCORE, known))
    }

    /// The scores in a named column of the table that lists the sites `known`.
    pub(super) fn read_score_column(
        &self,
        name: &str,
        column: &str,
        known: &Ids,
        options: &ReadOptions,
    ) -> Result<Vec<f64>, ReadError> {
        self.with_table(name, options, |table| {
            let (column, ids) = (table.column(column)?, FxHashSet::from_iter(known.iter()));
            let has_ids = |&at: &usize| {
                at != column && table.rows().each().all(|row| ids.contains(row.get(at)))
            };
            let no_ids =
                || fault!(BadOption, "beside the scores, no column has the ids of the sites");
            values_by_id(
                table,
                SCORE,
                [(0..table.width).find(has_ids).ok_or_else(no_ids)?, column],
                known,
            )
        })
    }

    fn with_table<T>(
        &self,
        name: &str,
        options: &ReadOptions,
        work: impl FnOnce(&Table<'_>) -> Result<T, ReadError>,
    ) -> Result<T, ReadError> {
        let read = || {
            if let Self::Columns(columns) = self {
                return work(&Table::of_columns(columns, options.decimal)?);
            }
            let (text, _) = decode::decode(self.bytes()?)?;
            width::check(&text)?;
            work(&Table::find(
                &text,
                &ReadOptions { decimal: options.decimal, ..ReadOptions::new() },
            )?)
        };
        read().map_err(|error| self.attribute_error(error, name))
    }
}

fn by_id(
    table: &Table<'_>,
    quantity: Quantity,
    known: &Ids,
) -> Result<(Vec<f64>, Option<Message>), ReadError> {
    let (filled, noun) = (filled_columns(table), quantity.noun);
    let is_named = |at: usize| (quantity.is_heading)(table.heading(at));
    let named = || filled.iter().copied().skip(1).filter(|&at| is_named(at));
    let [id, column] = match filled[..] {
        [a, b] if is_named(a) && !is_named(b) => [b, a],
        [a, b] => [a, b],
        [a, _, _, ..] if named().count() == 1 => [a, named().sum()],
        _ => {
            let error = fault!(
                Ambiguous,
                "each row needs an id and a {noun}, and nothing else, but the columns are {}",
                table.list(filled.iter().copied())
            );
            return Err(error.on_line(table.sample[0].line));
        }
    };
    let axes = headings::compass(&table.headings).unwrap_or_default();
    let is_rival =
        |&at: &usize| table.is_numeric[at] && at != id && at != column && !axes.contains(&at);
    let rivals = table.list(filled.iter().copied().filter(is_rival));
    let note = (!rivals.is_empty()).then(|| {
        Message::new(escaped(&format!(
            "the {noun}s were taken from column {}, and not from {rivals}; to choose, keep only the ids and the {noun}s",
            table.column_name(column)
        )))
    });
    Ok((values_by_id(table, quantity, [id, column], known)?, note))
}

fn values_by_id(
    table: &Table<'_>,
    quantity: Quantity,
    [id, column]: [usize; 2],
    known: &Ids,
) -> Result<Vec<f64>, ReadError> {
    let index: FxHashMap<_, usize> = known.iter().zip(0..).collect();
    let point = |row: &TextRow<'_>| {
        let (name, example) = (row.get(id), quoted(&known.get(0)));
        let unknown =
            || fault!(BadValue, "the input has no {}; its ids are such as {example}", quoted(name));
        index.get(name).map(|&point| Some(point)).ok_or_else(|| unknown().at(row.line, id))
    };
    let values = gather(table, quantity, [id, column], known.len(), point)?;
    match values.iter().position(|value| value.is_nan()) {
        Some(point) => Err(fault!(
            MissingValue,
            "there is no {} for {}",
            quantity.noun,
            quoted(&known.get(point))
        )),
        None => Ok(values),
    }
}
