//! Columns that were used but may be no coordinates, and columns that were left out but may be.

use std::f64::consts::{FRAC_PI_2, TAU};

use metric_core::PointMetric;

use super::columns::{ChosenColumns, Ground};
use super::coordinates::are_on_globe;
use crate::error::fault;
use crate::frame::Moments;
use crate::table::cells::Cells;
use crate::table::headings;
use crate::table::packing::{self, Packing};
use crate::text::records::{Delimiter, TextRow};
use crate::{ReadError, ReadOptions};

/// A column whose standard deviation is this many times that of all others together decides the
/// distances alone: the others add less than a thousandth.
const OUTWEIGHING_RATIO: f64 = 25.0;
/// Spreads are estimated from about this many rows.
const SPREAD_ROWS: usize = 4096;
/// More columns than this are not named one by one.
const MAX_COLUMN_NOTICES: usize = 4;

/// A notice for each doubt, or an error if one is too strong to go on.
pub(super) fn raise(
    cells: &Cells<'_>,
    selection: &ChosenColumns,
    id_column: Option<usize>,
    options: &ReadOptions,
) -> Result<Vec<String>, ReadError> {
    let mut notices = Vec::from_iter(radians(cells, selection));
    if selection.ground == Ground::Numeric && options.frame.is_none() {
        let columns = &selection.columns;
        if id_column.is_none() {
            notices.extend(row_numbers(cells, columns)?);
        }
        let heaviest = outweighing(cells, columns).filter(|_| !options.standardize);
        let has_axes = headings::plane(&cells.table.headings).is_some();
        let doubt = |&at: &usize| doubtful_column(cells, at, has_axes, heaviest == Some(at));
        notices.extend(columns.iter().filter_map(doubt).take(MAX_COLUMN_NOTICES));
        if notices.is_empty() {
            notices.extend(scattered_columns(cells, columns));
        }
        notices.extend(decimal_commas(cells, options));
        notices.extend(unclear_place(cells, columns, options));
    }
    if options.columns.is_empty() && options.frame.is_none() {
        notices.extend(left_out_points(cells, selection).take(MAX_COLUMN_NOTICES));
    }
    Ok(notices)
}

/// A first column that may hold ids.
fn row_numbers(cells: &Cells<'_>, columns: &[usize]) -> Result<Option<String>, ReadError> {
    let (table, first) = (cells.table, columns[0]);
    let is_axis = headings::plane(&table.headings).is_some_and(|plane| plane.contains(&first));
    if cells.rows().len() < 4 || is_axis || columns.len() < 2 {
        return Ok(None);
    }
    let steps = |at: usize| cells.column(at).zip(cells.column(at).skip(1)).map(|(a, b)| b - a);
    let (name, number) = (table.column_name(first), first + 1);
    if cells.counts_rows(first) {
        let advice = format!(
            "column {name} counts the rows, so it may be an id or a coordinate; give --id-column {number}, or name the coordinates with --columns"
        );
        let is_even = |&at: &usize| steps(at).zip(steps(at).skip(1)).all(|(a, b)| a == b);
        if columns.len() > 2 && !columns.iter().all(is_even) {
            return Err(table.locate(fault!(Ambiguous, "{advice}"), 0, first));
        }
        return Ok(Some(format!("{advice}. It was used as a coordinate")));
    }
    let rises =
        columns.len() > 2 && table.has_serial_numbers(first) && steps(first).all(|step| step > 0.0);
    Ok(rises.then(|| {
        format!(
            "column {name} was used as a coordinate; if it holds ids, give --id-column {number}, or name the coordinates with --columns"
        )
    }))
}

/// The column, if any, beside which the others hardly count.
fn outweighing(cells: &Cells<'_>, columns: &[usize]) -> Option<usize> {
    let step = (cells.rows().len() / SPREAD_ROWS) | 1;
    let variance = |&at: &usize| {
        let values = cells.rows().step_by(step).map(|row| row[at]).filter(|x| x.is_finite());
        Moments::of(values).deviation.powi(2)
    };
    let variances: Vec<f64> = columns.iter().map(variance).collect();
    let heaviest = (0..columns.len()).max_by(|&a, &b| variances[a].total_cmp(&variances[b]))?;
    let others = (0..columns.len()).filter(|&at| at != heaviest);
    let rest: f64 = others.map(|at| variances[at]).sum();
    // A pair without headings is a strip of the plane, more likely than two kinds of measure.
    let is_strip = columns.len() == 2 && cells.table.headings.is_empty();
    let outweighs = rest > 0.0 && variances[heaviest] > OUTWEIGHING_RATIO.powi(2) * rest;
    (outweighs && !is_strip && cells.rows().len() >= 4).then_some(columns[heaviest])
}

fn doubtful_column(
    cells: &Cells<'_>,
    column: usize,
    has_axes: bool,
    outweighs: bool,
) -> Option<String> {
    let table = cells.table;
    let heading = table.heading(column);
    let is_whole = |at: usize| is_whole(cells, at);
    let is_whole_among_fractions = || {
        is_whole(column)
            && headings::plane(&table.headings).is_some_and(|[x, y]| !is_whole(x) || !is_whole(y))
    };
    let name = || table.column_name(column);
    if has_axes && headings::axis(heading).is_some() {
        None
    } else if outweighs {
        Some(format!(
            "column {} outweighs all other coordinates; --columns can leave it out, and --standardize gives each the same weight",
            name()
        ))
    } else if headings::is_class(heading) {
        Some(format!("column {} was used as a coordinate; --columns can leave it out", name()))
    } else if has_axes && (headings::is_date_or_count(heading) || is_whole_among_fractions()) {
        Some(format!(
            "column {} looks like a date, a count or an index, but was used as a coordinate; --columns can leave it out",
            name()
        ))
    } else {
        None
    }
}

/// Numbers on both sides of a text, with no headings, are rarely all coordinates.
fn scattered_columns(cells: &Cells<'_>, columns: &[usize]) -> Option<String> {
    let is_text = |at: usize| cells.columns[at].words > 0 && !cells.is_measure(at);
    let is_scattered = columns.windows(2).any(|pair| (pair[0] + 1..pair[1]).any(is_text));
    (is_scattered && cells.table.headings.is_empty()).then(|| {
        "no headings say which columns are coordinates, so all with numbers were used; --columns chooses others".to_owned()
    })
}

/// A heading above one column of decimal commas looks like a title above two columns.
fn decimal_commas(cells: &Cells<'_>, options: &ReadOptions) -> Option<String> {
    let table = cells.table;
    let is_padded = |row: &TextRow<'_>| row.get(1).len() > 1 && row.get(1).starts_with('0');
    let may_be_one_column = table.body.delimiter == Delimiter::Byte(b',')
        && table.width == 2
        && table.headings.is_empty()
        && options.decimal.is_none()
        && (!table.notices.is_empty() || table.sample.iter().any(is_padded))
        && cells.values.iter().all(|x| x.fract() == 0.0);
    may_be_one_column.then(|| "if each row is one number, give --decimal comma".to_owned())
}

/// Headings that may be those of places, or that do not say which is the latitude.
fn unclear_place(cells: &Cells<'_>, columns: &[usize], options: &ReadOptions) -> Option<String> {
    let table = cells.table;
    let fits = |&[a, b]: &[usize; 2]| are_on_globe(cells.rows().map(|row| [row[a], row[b]]));
    match (options.metric, columns) {
        (None, _) => {
            let is_angle = |at: &usize| columns.contains(at) && !is_whole(cells, *at);
            let place = headings::possible_place(&table.headings)
                .filter(|place| place.iter().all(is_angle) && fits(place))?;
            let [latitude, longitude] = place.map(|at| table.column_name(at));
            Some(format!(
                "columns {latitude} and {longitude} were measured as flat; if they are a latitude and a longitude, give --metric haversine"
            ))
        }
        (Some(PointMetric::Haversine), &[a, b]) if !table.headings.is_empty() && fits(&[b, a]) => {
            let [a, b] = [a, b].map(|at| table.column_name(at));
            Some(format!(
                "column {a} was read as latitude, and {b} as longitude; --columns {b},{a} swaps them"
            ))
        }
        _ => None,
    }
}

fn is_whole(cells: &Cells<'_>, column: usize) -> bool {
    cells.column(column).all(|x| x.fract() == 0.0 || x.is_nan())
}

/// As degrees, all angles in radians lie in the sea off West Africa.
fn radians(cells: &Cells<'_>, selection: &ChosenColumns) -> Option<String> {
    let [latitude, longitude] = selection.columns[..] else { return None };
    let is_within = |at: usize, limit: f64| !cells.column(at).any(|x| x.abs() > limit);
    let is_said = headings::says_radians(cells.table.heading(latitude));
    let may_be_radians = selection.metric == PointMetric::Haversine
        && !is_said
        && is_within(latitude, FRAC_PI_2 + 1e-4)
        && is_within(longitude, TAU + 1e-4)
        && cells.column(latitude).any(|x| x.fract().abs() > 0.0);
    may_be_radians.then(|| {
        "the places were read as degrees, but all are small enough to be radians; if they are, head the columns lat_rad and lon_rad".to_owned()
    })
}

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
                "column {name} holds WKT points, but was left out; --columns {name} uses them"
            ),
            Packing::List => format!(
                "column {name} holds vectors, several numbers in one cell, but was left out; --columns {name} uses them"
            ),
            Packing::OtherGeometry => format!(
                "column {name} holds geometry that is not WKT points, so it was left out; export its points or centroids to use it"
            ),
        })
    })
}
