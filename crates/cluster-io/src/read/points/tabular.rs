//! Reads a table with a row for each point.

use metric_core::PointMetric;

use super::columns::{ChosenBy, ChosenColumns};
use super::coordinates::Coordinates;
use super::{doubts, fingerprints, naming, packed};
use crate::error::fault;
use crate::headings::{self, Sense};
use crate::read::table::cells::Cells;
use crate::read::table::layout::Table;
use crate::read::weights;
use crate::{Dataset, Format, ReadError, ReadOptions};

pub(crate) fn read(table: &Table<'_>, options: &ReadOptions) -> Result<Dataset, ReadError> {
    table.doubt.clone().map_or(Ok(()), Err)?;
    let id_column = table.id_column(options)?;
    let mut cells = Cells::read(table)?;
    let selection = ChosenColumns::choose(&cells, id_column, options)?;
    let columns = &selection.columns;
    let column_of = |axis: usize| columns[axis.min(columns.len() - 1)];
    let locate = |error, row, axis| table.locate(error, row, column_of(axis));

    let doubts = doubts::notices_on(&cells, &selection, id_column, options)?;
    let row_count = cells.rows().len();
    let mut coordinates = match selection.chosen_by {
        ChosenBy::OneCell => packed::read(table, columns[0], options, &locate)?,
        ChosenBy::Bits(spelling) => {
            fingerprints::read(table, columns[0], spelling, options, &locate)?
        }
        _ => plain_coordinates(&mut cells, &selection, &locate)?,
    };
    coordinates.notices.extend(selection.notice.clone().into_iter().chain(doubts));
    coordinates.meaning.table_width = table.width;
    coordinates.meaning.columns.clone_from(columns);
    coordinates.meaning.headings =
        columns.iter().filter_map(|&at| table.headings.get(at).cloned()).collect();
    coordinates.keep_complete(options, |row, axis| {
        let column = table.column_name(column_of(axis));
        match table.typed {
            Some(_) => format!("this value of column {column} is NaN or missing"),
            None => format!("row {} has no value in column {column}", row + 1),
        }
    })?;

    let mut is_used = vec![false; table.width];
    columns.iter().for_each(|&at| is_used[at] = true);
    let weight_column = table.weight_column(options)?;
    if weight_column.is_some_and(|at| std::mem::replace(&mut is_used[at], true)) {
        return Err(fault!(BadOption, "`--weight-column` names a coordinate"));
    }
    let score_column = table.score_column(options)?;
    score_column.into_iter().for_each(|at| is_used[at] = true);
    let names = naming::choose(&cells, row_count, &is_used, id_column, &coordinates)?;
    let mut source = format!(" from columns {}", table.list(columns.iter().copied()));
    coordinates.meaning.name_column = names.column;
    if let Some(column) = names.column {
        is_used[column] = true;
        source += &format!("; names from {}", table.column_name(column));
    } else if table.is_fps && table.width > 1 {
        coordinates.notices.push("a name is empty or repeated, so the points are numbered".into());
    }
    let is_blank = |at: usize| cells.columns[at].is_empty() && table.heading(at).is_empty();
    let left_out = table.list((0..table.width).filter(|&at| !is_used[at] && !is_blank(at)));
    if !left_out.is_empty() {
        source += &format!("; left out {left_out}");
    }
    coordinates.notices.extend(table.hint.clone());
    coordinates.meaning.spare_weights =
        weights::spare(table, (0..table.width).filter(|&at| !is_used[at]));
    let weigh = |at| {
        Ok((
            weights::of_rows(table, at, names.ids.len(), coordinates.meaning.rows())?,
            table.column_name(at),
        ))
    };
    let weights = weight_column.map(weigh).transpose()?;
    let score = |at| {
        let (len, rows) = (names.ids.len(), coordinates.meaning.rows());
        Ok((weights::values_of_rows(table, weights::SCORE, at, len, rows)?, table.column_name(at)))
    };
    let scores = score_column.map(score).transpose()?;
    let dataset = coordinates.into_dataset(Format::Points, names.ids, &source, options)?;
    Ok(dataset.with_weights(weights).with_scores(scores))
}

/// Takes the numbers of the selected columns out of `cells`.
fn plain_coordinates<'a>(
    cells: &mut Cells<'_>,
    selection: &ChosenColumns,
    locate: &'a dyn Fn(ReadError, usize, usize) -> ReadError,
) -> Result<Coordinates<'a>, ReadError> {
    let (table, columns) = (cells.table, &selection.columns);
    cells.check_numbers(columns)?;
    let mut values = std::mem::take(&mut cells.values);
    if !columns.iter().copied().eq(0..table.width) {
        let rows = values.chunks_exact(table.width);
        let mut kept = Vec::with_capacity(rows.len() * columns.len());
        rows.for_each(|row| kept.extend(columns.iter().map(|&at| row[at])));
        values = kept;
    }
    let says_radians = |&at: &usize| Sense::Radians.fits(table.heading(at));
    let is_in_radians =
        selection.metric == PointMetric::Haversine && columns.iter().all(says_radians);
    if is_in_radians {
        values.iter_mut().for_each(|angle| *angle = angle.to_degrees());
    }
    let mut coordinates = Coordinates::new(values, columns.len(), selection.metric, locate);
    if is_in_radians {
        coordinates.notices.push("the places were read in radians, as their headings say".into());
    }
    if !headings::only_count(&table.headings) {
        coordinates.meaning.axes = columns.iter().map(|&at| table.column_name(at)).collect();
    }
    Ok(coordinates)
}
