//! A matrix laid out as a table, with or without names along the top and the side.

use super::entries::{FULL_SIMILARITY, agree};
use super::grid::{Grid, GridRow};
use crate::error::{fault, quoted};
use crate::number::{Field, Marks};
use crate::table::headings;
use crate::table::layout::{SAMPLE_ROWS, Table};
use crate::text::records::Row;
use crate::{Dataset, Ids, ReadError};

/// The first column that holds anything.
pub(super) fn margin(table: &Table<'_>) -> usize {
    let is_blank = |at: usize| {
        table.sample.iter().all(|row| row.get(at).is_empty())
            && table.headings.get(at).is_none_or(String::is_empty)
    };
    (0..table.width).take_while(|&at| is_blank(at)).count()
}

/// The column of names, if there is one.
fn name_column(table: &Table<'_>) -> Option<usize> {
    let at = margin(table);
    let words = table.sample.iter().filter(|row| table.field(row, at) == Field::Text).count();
    let is_headed = table
        .headings
        .get(at)
        .is_some_and(|heading| heading.is_empty() || headings::is_id(heading));
    // Names that are numbers show in the diagonal, which they move one column on.
    let is_hollow = |shift: usize| {
        let mut rows = table.sample.iter().zip(at + shift..);
        rows.all(|(row, at)| table.field(row, at).number() == Some(0.0))
    };
    let are_numbers =
        table.sample.len() >= 3 && table.has_serial_numbers(at) && is_hollow(1) && !is_hollow(0);
    (2 * words > table.sample.len() || is_headed || are_numbers || repeats_names(table, at))
        .then_some(at)
}

fn repeats_names(table: &Table<'_>, at: usize) -> bool {
    let top = table.headings.iter().skip(at + 1).filter(|heading| !heading.is_empty());
    // Data frames number both their rows and their columns, so numbers prove little.
    let has_diagonal = || {
        table.sample.iter().zip(1..).all(|(row, next)| {
            table.field(row, at + next).number().is_none_or(|x| x == 0.0 || x == 1.0)
        })
    };
    let count = top.clone().count();
    count >= 2
        && (!table.is_numeric[at] || (table.sample.len() <= count && has_diagonal()))
        && table.sample.len() >= 2
        && top.zip(&table.sample).all(|(name, row)| headings::same(name, row.get(at)))
}

/// The fields that hold a row's values. A triangle's blank half is left out, but a mark such as
/// "-" on the diagonal is kept.
fn value_fields(
    table: &Table<'_>,
    row: &Row<'_>,
    point: usize,
    start: usize,
) -> std::ops::Range<usize> {
    let is_blank = |at: usize| {
        row.get(at).is_empty() || (at != start + point && table.field(row, at) == Field::Missing)
    };
    let end = (start..row.fields.len()).rfind(|&at| !is_blank(at)).map_or(start, |last| last + 1);
    (start..end).find(|&at| !is_blank(at)).unwrap_or(start)..end
}

/// Whether the table is a matrix, or so nearly one that reading it as points would be a misread.
pub(crate) fn is_likely(table: &Table<'_>) -> bool {
    let names = name_column(table);
    if names.is_some_and(|at| repeats_names(table, at)) {
        return true;
    }
    // Rows that are named after the columns, though in another order.
    let is_heading = |name: &str| table.headings.iter().any(|heading| heading == name);
    let names_columns = |at: usize| {
        !table.is_numeric[at]
            && table.sample.iter().all(|row| !row.get(at).is_empty() && is_heading(row.get(at)))
    };
    if table.sample.len() >= 3 && (0..table.width).any(names_columns) {
        return true;
    }
    let start = names.map_or_else(|| margin(table), |at| at + 1);
    let rows = &table.sample;
    let lens: Vec<usize> = rows
        .iter()
        .zip(0..)
        .map(|(row, point)| value_fields(table, row, point, start).len())
        .collect();
    let steps_by =
        |step: isize| lens.windows(2).all(|pair| pair[1] as isize - pair[0] as isize == step);
    if rows.len() >= 3
        && ((steps_by(1) && lens[0] <= 1)
            || (steps_by(-1) && (lens[lens.len() - 1] <= 1 || rows.len() > 3)))
    {
        return true;
    }
    let side = rows.iter().map(Row::filled_len).max().unwrap_or(0).saturating_sub(start);
    // A row too many may be a column lost.
    let rows = if side >= 4 && rows.len() == side + 1 { &rows[..side] } else { &rows[..] };
    if rows.len() > side || rows.len() < 2 || (rows.len() < side && rows.len() < 3) {
        return false;
    }
    let value = |a: usize, b: usize| table.field(&rows[a], start + b).number();
    let pairs = || (0..rows.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    let matching =
        pairs().filter(|&(a, b)| value(a, b).zip(value(b, a)).is_some_and(|(x, y)| agree(x, y)));
    let (matching, nonzero) = matching.fold((0, 0), |(all, nonzero), (a, b)| {
        (all + 1, nonzero + usize::from(value(a, b) != Some(0.0)))
    });
    let largest = pairs()
        .filter_map(|(a, b)| value(a, b).into_iter().chain(value(b, a)).reduce(f64::max))
        .fold(0.0, f64::max);
    let is_hollow =
        (0..rows.len()).all(|at| value(at, at).is_none_or(|x| x.abs() <= 1e-7 * largest));
    let is_symmetric = matching == pairs().count();
    if table.sample.len() == side
        || (rows.len() == SAMPLE_ROWS && table.body.peek(side + 1).len() == side)
    {
        let is_dense = pairs().all(|(a, b)| value(a, b) != Some(0.0) || value(b, a) != Some(0.0))
            || 2 * nonzero > pairs().count();
        let is_nearly = side >= 3 && (2 * matching > pairs().count() || side >= 4) && is_dense;
        let is_close = |(a, b)| {
            value(a, b).zip(value(b, a)).is_some_and(|(x, y)| (x - y).abs() <= 0.02 * largest)
        };
        let is_full =
            FULL_SIMILARITY.iter().any(|&x| (0..rows.len()).all(|at| value(at, at) == Some(x)));
        let is_roughly = is_symmetric || ((is_hollow || is_full) && pairs().all(is_close));
        (is_hollow && (is_symmetric || is_nearly)) || (is_roughly && side >= 3 && is_dense)
    } else {
        // Not square, yet symmetric as far as it goes: a matrix cut short.
        is_hollow && is_symmetric && 2 * nonzero > pairs().count()
    }
}

pub(crate) fn read(table: &Table<'_>) -> Result<Dataset, ReadError> {
    let names = name_column(table);
    let start = names.map_or_else(|| margin(table), |at| at + 1);
    let (mut grid, mut side_names, mut marks) = (Grid::default(), Ids::default(), Marks::default());
    // Blanks belong to a triangle's layout, but in a square they are missing values.
    let span = |at: usize| table.sample.get(at).map(|row| value_fields(table, row, at, start));
    let is_square = span(0)
        .zip(span(1))
        .is_some_and(|(a, b)| a.end >= b.end && b.start == start && a.end.abs_diff(b.end) == 0)
        || table.sample.len() == 2
            && span(1) == Some(start..start + 1)
            && span(0) == Some(start + 1..start + 2);
    let side = table.sample.iter().map(Row::filled_len).max().unwrap_or(0);
    table.body.clone().for_each(|row| {
        let mut fields = value_fields(table, row, grid.rows.len(), start);
        if is_square {
            fields = start..fields.end.max(row.fields.len().min(side));
        }
        let mut values = Vec::with_capacity(fields.len());
        for at in fields.clone() {
            values.push(match table.field(row, at) {
                Field::Number(value, mark) => {
                    marks.note(mark, row.line, at);
                    value
                }
                Field::Missing => f64::NAN,
                _ => {
                    return Err(fault!(BadValue, "{} is not a number", quoted(row.get(at)))
                        .at(row.line, at));
                }
            });
        }
        side_names.push(row.get(names.unwrap_or(0)));
        grid.rows.push(GridRow { line: row.line, first_field: fields.start, values });
        Ok(())
    })?;
    marks.check(table.is_comma_customary())?;

    let top = table.headings.iter().skip(start).filter(|heading| !heading.is_empty());
    let top_names = Ids::from_names(top);
    if names.is_some() && side_names.len() == top_names.len() {
        let is_elsewhere = |point: usize| {
            top_names.get(point) != side_names.get(point)
                && top_names.position(&side_names.get(point)).is_some()
        };
        if let Some(point) =
            (0..side_names.len()).take(SAMPLE_ROWS).find(|&point| is_elsewhere(point))
        {
            let error = fault!(
                NotDistances,
                "the row of {} is not in the place of its column",
                quoted(&side_names.get(point))
            );
            return Err(error.at(grid.rows[point].line, 0));
        }
    }
    grid.stated_side = Some(top_names.len()).filter(|&len| len > 0 && len >= grid.rows.len());
    grid.names = match names {
        Some(_) if side_names.len() + 1 != top_names.len() => Some(side_names),
        _ => Some(top_names).filter(|names| !names.is_empty()),
    };
    grid.into_dataset("matrix")
}
