//! Reads points from a column that has a whole point in each cell.

use metric_core::PointMetric;

use super::coordinates::{Coordinates, are_on_globe};
use crate::error::{fault, quoted};
use crate::read::array::Array;
use crate::read::table::layout::Table;
use crate::read::table::packing::{self, Packing};
use crate::read::table::typed::Column;
use crate::read::table::wkt::Point;
use crate::read::text::field::Field;
use crate::read::text::records::Cursor;
use crate::system::System;
use crate::{ReadError, ReadOptions, headings};

/// What the cells of a column hold.
struct Packed {
    /// The coordinates, with NaN for an empty cell.
    values: Array<'static>,
    system: Option<System>,
}

pub(super) fn read<'a>(
    table: &Table<'_>,
    column: usize,
    options: &ReadOptions,
    locate: &'a dyn Fn(ReadError, usize, usize) -> ReadError,
) -> Result<Coordinates<'a>, ReadError> {
    let Packed { mut values, system } = read_cells(table, column)?;
    let dimension = values.width;
    let heading = table.heading(column);
    let first = table.sample.iter().map(|row| row.get(column)).find(|cell| !cell.is_empty());
    let (first, name) = (first.unwrap_or_default(), table.column_name(column));
    let is_wkt = Packing::of_column(table, column) != Some(Packing::List);

    // WKT and GeoJSON put the longitude first, and most people the latitude.
    let says_latitude = heading.to_lowercase().contains("lat");
    let is_longitude_first = is_wkt
        || headings::puts_longitude_first(heading)
        || (first.starts_with(['[', 'c']) && !says_latitude);
    let fits = |[latitude, longitude]: [usize; 2]| {
        are_on_globe(values.rows().map(|at| [at[latitude], at[longitude]]))
    };
    let orders = if is_longitude_first { [[1, 0], [0, 1]] } else { [[0, 1], [1, 0]] };
    let may_be_place = dimension == 2 || (is_wkt && dimension == 3);
    let fitting = orders.into_iter().take(if is_wkt { 1 } else { 2 });
    let fitting = fitting.filter(|_| may_be_place).find(|&order| fits(order));
    let is_place = match &system {
        Some(system) => system.is_geographic(),
        None => fitting.is_some() && (is_wkt || headings::is_location(heading)),
    };
    let implied_metric = if is_place { PointMetric::Haversine } else { PointMetric::Euclidean };
    let metric = options.metric.unwrap_or(implied_metric);

    let mut axes: Vec<String> = ["x", "y", "z"]
        .iter()
        .take(if is_wkt { dimension } else { 0 })
        .map(|&axis| axis.to_owned())
        .collect();
    let what = if is_wkt { "WKT points" } else { "numbers in one cell" };
    let mut notice =
        (options.columns.is_empty() && options.input.is_none() && !is_wkt).then(|| {
            format!("the {what} of column {name} are the coordinates; `--columns` chooses others")
        });
    if system.is_some() && dimension == 3 {
        notice = Some(format!("the heights in column {name} were used as a third coordinate"));
    }
    if metric == PointMetric::Haversine && may_be_place {
        let order = fitting.unwrap_or(orders[0]);
        let reading = if order[0] == 0 { "latitude, longitude" } else { "longitude, latitude" };
        let height = if dimension == 3 { ", without their heights" } else { "" };
        let is_assumed =
            !is_wkt || dimension == 3 || (system.is_none() && options.metric.is_none());
        notice = is_assumed.then(|| {
            format!(
                "the {what} of column {name} were read as {reading}{height}; give `--metric euclidean` if they are not places on the globe"
            )
        });
        values = values.with_columns(&order);
        axes = vec!["latitude".to_owned(), "longitude".to_owned()];
    }
    let mut coordinates = Coordinates::of(values, metric, locate);
    coordinates.meaning.axes = axes;
    coordinates.meaning.system = system;
    coordinates.notices.extend(notice);
    Ok(coordinates)
}

fn read_cells(table: &Table<'_>, column: usize) -> Result<Packed, ReadError> {
    if let Some(typed) = table.typed
        && let cells @ (Column::Vectors(values) | Column::Geometry(values, _)) =
            &typed.columns[column]
    {
        let system = if let Column::Geometry(_, system) = cells { system.clone() } else { None };
        return Ok(Packed { values: values.clone().into_owned(), system });
    }
    let lengths =
        table.sample.iter().filter_map(|row| Some(packing::numbers(row.get(column))?.len()));
    let dimension = lengths.into_iter().find(|&len| len > 0).unwrap_or(2);
    let (mut values, mut system, mut last_srid, mut is_stated) = (Vec::new(), None, None, None);
    table.rows_with([column]).for_each(|row| {
        let numbers = match Point::parse(row.get(column)) {
            Some(Point { numbers, srid }) => {
                if !numbers.is_empty() && *is_stated.get_or_insert(srid.is_some()) != srid.is_some() {
                    let error = fault!(BadValue, "some points state their SRID and others do not; give all the same");
                    return Err(error.at(row.line, column));
                }
                if let Some(code) = srid.as_ref().filter(|_| srid != last_srid) {
                    System::agree(&mut system, code, "SRID").map_err(|error| error.at(row.line, column))?;
                    last_srid = srid;
                }
                Some(numbers)
            }
            None if table.field(row, column) == Field::Missing => Some(Vec::new()),
            None => packing::list(row.get(column)),
        };
        let error = match numbers {
            Some(numbers) if numbers.is_empty() || numbers.len() == dimension => {
                values.extend(numbers.into_iter().chain(std::iter::repeat(f64::NAN)).take(dimension));
                return Ok(());
            }
            Some(numbers) => fault!(
                CountMismatch,
                "this cell has {} numbers, but the first has {dimension}",
                numbers.len()
            ),
            None => fault!(
                BadValue,
                "{} is neither a WKT point nor a whole list of numbers; of lines and areas, export the centroids",
                quoted(row.get(column))
            ),
        };
        Err(error.at(row.line, column))
    })?;
    Ok(Packed { values: Array::of_doubles(values, dimension), system })
}
