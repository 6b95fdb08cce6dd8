//! Finds columns that were used but may be no coordinates, and columns that were left out but may
//! be.

use metric_core::PointMetric;

use super::columns::{ChosenBy, ChosenColumns};
use super::coordinates::are_on_globe;
use super::values;
use crate::error::{fault, quoted};
use crate::headings::{self, Sense};
use crate::read::table::cells::Cells;
use crate::read::table::packing::{self, Packing};
use crate::read::table::typed::Column;
use crate::read::text::records::{Delimiter, TextRow};
use crate::{ReadError, ReadOptions};

/// More columns than this are not named one by one.
const MAX_COLUMN_NOTICES: usize = 4;

/// A notice for each doubt, or an error if one is too strong to go on.
pub(super) fn notices_on(
    cells: &Cells<'_>,
    selection: &ChosenColumns,
    id_column: Option<usize>,
    options: &ReadOptions,
) -> Result<Vec<String>, ReadError> {
    let mut notices = Vec::new();
    if selection.chosen_by == ChosenBy::Numeric && options.input.is_none() {
        let columns = &selection.columns;
        if id_column.is_none() {
            notices.extend(row_numbers(cells, columns, options)?);
        }
        let has_headings = !cells.table.headings.is_empty();
        let heaviest = values::outweighing(&cells.array(), columns, has_headings, options);
        let axes = axes(cells, columns);
        let doubt = |&at: &usize| doubtful_column(cells, at, axes, heaviest == Some(at));
        notices.extend(columns.iter().filter_map(doubt).take(MAX_COLUMN_NOTICES));
        if notices.is_empty() {
            notices.extend(scattered_columns(cells, columns));
        }
        notices.extend(decimal_commas(cells, options));
        notices.extend(unclear_place(cells, columns, options));
        notices.extend(values::other_layout(&cells.array(), columns));
        notices.extend(left_out_numbers(cells).take(MAX_COLUMN_NOTICES));
        let taken =
            [id_column, cells.table.weight_column(options)?, cells.table.score_column(options)?];
        notices.extend(left_out_measures(cells, columns, taken).take(MAX_COLUMN_NOTICES));
        notices.extend(truths(cells, columns));
    }
    if options.columns.is_empty() && options.input.is_none() {
        notices.extend(left_out_points(cells, selection).take(MAX_COLUMN_NOTICES));
        notices.extend(left_out_moments(cells).take(MAX_COLUMN_NOTICES));
    }
    notices.extend(cells.last_row_notice());
    Ok(notices)
}

/// A notice or an error if the first column may hold ids.
fn row_numbers(
    cells: &Cells<'_>,
    columns: &[usize],
    options: &ReadOptions,
) -> Result<Option<String>, ReadError> {
    let (table, first) = (cells.table, columns[0]);
    // R heads a saved index with X, even beside an x.
    let has_twin =
        || columns[1..].iter().any(|&at| headings::same(table.heading(at), table.heading(first)));
    let is_axis = table.plane().is_some_and(|plane| plane.contains(&first) && !has_twin());
    if cells.rows().len() < 4 || is_axis || cells.has_id_heading(first) || columns.len() < 2 {
        return Ok(None);
    }
    let steps = |at: usize| cells.column(at).zip(cells.column(at).skip(1)).map(|(a, b)| b - a);
    let (name, number) = (table.column_name(first), first + 1);
    if cells.counts_rows(first) {
        let advice = format!(
            "column {name} counts the rows, so it may be an id or a coordinate; give `--id-column {number}`, or name the coordinates with `--columns`"
        );
        let is_even = |&at: &usize| steps(at).zip(steps(at).skip(1)).all(|(a, b)| a == b);
        if columns.len() > 2 && !columns.iter().all(is_even) {
            options.doubt(table.locate(fault!(Ambiguous, "{advice}"), 0, first))?;
        }
        return Ok(Some(format!("{advice}. It was used as a coordinate")));
    }
    let rises =
        columns.len() > 2 && table.has_serial_numbers(first) && steps(first).all(|step| step > 0.0);
    Ok(rises.then(|| {
        format!(
            "column {name} was used as a coordinate; if it holds ids, give `--id-column {number}`, or name the coordinates with `--columns`"
        )
    }))
}

/// The first two columns whose headings call them axes, as "x" and "y" or "PC1" and "PC2" do.
fn axes(cells: &Cells<'_>, columns: &[usize]) -> Option<[usize; 2]> {
    let table = cells.table;
    let is_series = |&[a, b]: &[usize; 2]| {
        headings::are_pair(table.heading(a), table.heading(b))
            && table.heading(b).ends_with(['1', '2'])
            && !cells.is_whole(a)
    };
    table.plane().or(columns.first_chunk().copied().filter(is_series))
}

fn doubtful_column(
    cells: &Cells<'_>,
    column: usize,
    axes: Option<[usize; 2]>,
    outweighs: bool,
) -> Option<String> {
    let (table, heading) = (cells.table, cells.table.heading(column));
    let name = || table.column_name(column);
    let is_axis = axes.is_some_and(|[x, y]| match headings::axis(table.heading(x)) {
        Some(_) => column == x || column == y || headings::axis(heading) == Some(2),
        None => {
            let stem = |heading| str::trim_end_matches(heading, char::is_numeric);
            stem(heading) == stem(table.heading(x)) && !outweighs
        }
    });
    let is_whole = |at: usize| cells.is_whole(at);
    let is_out_of_place = || match axes {
        Some([x, y]) => {
            Sense::DateOrCount.fits(heading) || (is_whole(column) && !(is_whole(x) && is_whole(y)))
        }
        None => Sense::Moment.fits(heading),
    };
    // A first column that counts the rows has a doubt of its own.
    let is_late_index = || {
        cells.rows().len() >= 5
            && (0..column).any(|at| cells.is_measure(at) && !is_whole(at))
            && cells.counts_rows(column)
    };
    if is_axis {
        None
    } else if cells.has_id_heading(column) {
        let (name, number) = (name(), column + 1);
        Some(format!(
            "column {name} is headed like an id, but was used as a coordinate; `--id-column {number}` makes it the names"
        ))
    } else if outweighs {
        Some(values::outweighing_notice(&name()))
    } else if Sense::Class.fits(heading) || (Sense::MaybeClass.fits(heading) && is_whole(column)) {
        Some(format!("column {} was used as a coordinate; `--columns` can leave it out", name()))
    } else if is_out_of_place() || is_late_index() {
        Some(format!(
            "column {} looks like a date, a count or an index, but was used as a coordinate; `--columns` can leave it out",
            name()
        ))
    } else {
        None
    }
}

/// A notice on numbers on both sides of a text. Without headings, those are rarely all coordinates.
fn scattered_columns(cells: &Cells<'_>, columns: &[usize]) -> Option<String> {
    let is_text = |at: usize| cells.columns[at].words > 0 && !cells.is_measure(at);
    let is_scattered = columns.windows(2).any(|pair| (pair[0] + 1..pair[1]).any(is_text));
    (is_scattered && cells.table.headings.is_empty()).then(|| {
        "no headings say which columns are coordinates, so all with numbers were used; `--columns` chooses others".to_owned()
    })
}

/// A notice if two columns of whole numbers may be one column with decimal commas.
fn decimal_commas(cells: &Cells<'_>, options: &ReadOptions) -> Option<String> {
    let table = cells.table;
    let is_padded = |row: &TextRow<'_>| row.get(1).len() > 1 && row.get(1).starts_with('0');
    let may_be_one_column = table.body.delimiter == Delimiter::Byte(b',')
        && table.width == 2
        && table.headings.is_empty()
        && options.decimal.is_none()
        && (!table.notices.is_empty() || table.sample.iter().any(is_padded))
        && cells.values.iter().all(|x| x.fract() == 0.0);
    may_be_one_column.then(|| "if each row is one number, give `--decimal comma`".to_owned())
}

/// A notice on headings that may be those of places, or that do not say which is the latitude.
fn unclear_place(cells: &Cells<'_>, columns: &[usize], options: &ReadOptions) -> Option<String> {
    let table = cells.table;
    let fits = |&[a, b]: &[usize; 2]| are_on_globe(cells.rows().map(|row| [row[a], row[b]]));
    let plain = headings::places(&table.headings).first().copied().filter(|_| options.as_given);
    match (options.metric, columns) {
        (None | Some(PointMetric::Euclidean), _) if plain.is_some() => {
            let names = table.list(plain.filter(fits)?);
            let others = if columns.len() > 2 { ", together with the other columns" } else { "" };
            (options.metric.is_none() || columns.len() > 2).then(|| format!(
                "columns {names} were measured as flat{others}; for kilometres between the places, give `--metric haversine`"
            ))
        }
        (None, _) => {
            let is_angle = |at: &usize| columns.contains(at) && !cells.is_whole(*at);
            let place = headings::possible_place(&table.headings)
                .filter(|place| place.iter().all(is_angle) && fits(place))?;
            let [latitude, longitude] = place.map(|at| table.column_name(at));
            Some(format!(
                "columns {latitude} and {longitude} were measured as flat; if they are a latitude and a longitude, give `--metric haversine`"
            ))
        }
        (Some(PointMetric::Haversine), &[a, b]) if !table.headings.is_empty() && fits(&[b, a]) => {
            let [a, b] = [a, b].map(|at| table.column_name(at));
            Some(format!(
                "column {a} was read as latitude, and {b} as longitude; `--columns {b},{a}` swaps them"
            ))
        }
        _ => None,
    }
}

/// Notices on columns that are headed like ids, as "NO" and "key" are, but hold fractions.
fn left_out_measures(
    cells: &Cells<'_>,
    columns: &[usize],
    taken: [Option<usize>; 3],
) -> impl Iterator<Item = String> {
    let is_measure = move |&at: &usize| {
        cells.is_measure(at)
            && columns.binary_search(&at).is_err()
            && !taken.contains(&Some(at))
            && !cells.is_whole(at)
            && !cells.table.heading(at).is_empty()
    };
    (0..cells.table.width).filter(is_measure).map(|at| {
        let name = cells.table.column_name(at);
        format!("column {name} is headed like an id, so its numbers were left out; `--columns` can name it")
    })
}

/// Notices on a frame's dates, which are numbers to some libraries.
fn left_out_moments(cells: &Cells<'_>) -> impl Iterator<Item = String> {
    let columns = cells.table.typed.iter().flat_map(|typed| typed.columns.iter().enumerate());
    columns.filter(|(_, column)| matches!(column, Column::Moments)).map(|(at, _)| {
        format!("column {} holds dates or times, and was left out", cells.table.column_name(at))
    })
}

/// A notice on columns of true and false that were used among columns of numbers.
fn truths(cells: &Cells<'_>, columns: &[usize]) -> Option<String> {
    let table = cells.table;
    let holds_truths = |&at: &usize| {
        table.typed.is_some_and(|typed| matches!(typed.columns[at], Column::Truths(_)))
            || table.bit(table.sample[0].get(at), at).is_some()
    };
    let truths = || columns.iter().copied().filter(holds_truths);
    (1..columns.len()).contains(&truths().count()).then(|| {
        let names = cells.table.list(truths());
        format!("true and false in {names} were used as the coordinates 1 and 0; `--columns` can leave them out")
    })
}

/// Notices on columns of text that may hide coordinates, such as `1.5 m` or `59.9 N, 10.7 E`.
fn left_out_numbers(cells: &Cells<'_>) -> impl Iterator<Item = String> {
    let table = cells.table;
    let has_plane = table.plane().is_some_and(|plane| plane.iter().all(|&at| cells.is_measure(at)));
    let is_text = move |&at: &usize| {
        cells.columns[at].words > cells.columns[at].numbers
            && Packing::of_column(table, at).is_none()
    };
    (0..table.width).filter(is_text).filter_map(move |at| {
        let is_axis = headings::axis(table.heading(at)).is_some();
        let is_telling = |cell: &&str| match is_axis {
            true => cell.starts_with(|c: char| c.is_ascii_digit() || c == '-'),
            false => !has_plane && packing::hides_numbers(cell),
        };
        let telling = || table.sample.iter().map(|row| row.get(at)).filter(is_telling);
        let example = telling().next().filter(|_| 2 * telling().count() > table.sample.len())?;
        Some(format!(
            "column {} has numbers within text, as in {}, and was left out; to use them, split it into columns of plain numbers",
            table.column_name(at),
            quoted(example)
        ))
    })
}

/// Notices on columns that hold whole points, but were not chosen.
fn left_out_points(cells: &Cells<'_>, selection: &ChosenColumns) -> impl Iterator<Item = String> {
    let table = cells.table;
    // Exports of maps have the geometry beside the same place in two columns.
    let repeats_place = move |at: usize| {
        let place = selection.columns.iter().rev().map(|&axis| cells.values[axis]);
        selection.metric == PointMetric::Haversine
            && packing::numbers(table.sample[0].get(at)).is_some_and(|numbers| {
                let is_near = |(a, b): (&f64, f64)| (a - b).abs() < 1e-4;
                numbers.iter().zip(place.clone()).all(is_near)
                    || numbers.iter().zip(place.rev()).all(is_near)
            })
    };
    (0..table.width).filter_map(move |at| {
        let packing = Packing::of_column(table, at)?;
        if selection.columns.contains(&at) || repeats_place(at) {
            return None;
        }
        let name = table.column_name(at);
        Some(match packing {
            Packing::Wkt => format!(
                "column {name} holds WKT points, but was left out; `--columns {name}` uses them"
            ),
            Packing::List => format!(
                "column {name} holds vectors, several numbers in one cell, but was left out; `--columns {name}` uses them"
            ),
            Packing::OtherGeometry => format!(
                "column {name} holds geometry that is not WKT points, so it was left out; export its points or centroids to use it"
            ),
        })
    })
}
