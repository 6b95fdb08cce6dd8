//! A table with a row for each point: which columns are coordinates, and which names the points.

use metric_core::{Error, Metric, PointMetric, Points};

use super::cells::Cells;
use super::records::{Delimiter, Row};
use super::{Table, headings};
use crate::dataset::{counted, metric_name};
use crate::error::{fault, quoted};
use crate::{Data, Dataset, Format, Ids, ReadError, ReadOptions};

pub(crate) fn read(table: &Table<'_>, options: &ReadOptions) -> Result<Dataset, ReadError> {
    table.doubt.clone().map_or(Ok(()), Err)?;
    let mut reader = Reader::new(table, options)?;
    let (columns, metric) = reader.coordinates()?;
    reader.cells.check_numbers(&columns)?;
    let rows = reader.complete_rows(&columns)?;
    let (ids, id_column) = reader.ids(&columns, rows.as_deref())?;
    let points = reader.points(&columns, metric, rows.as_deref())?;

    let mut description = format!(
        "{} from columns {}",
        counted(points.len(), "point"),
        table.list(columns.iter().copied())
    );
    if let Some(column) = id_column {
        description += &format!("; names from {}", table.column_name(column));
    }
    let is_used = membership(table.width, columns.iter().chain(&id_column));
    let is_blank = |at: usize| {
        reader.cells.columns[at].is_empty() && table.headings.get(at).is_none_or(String::is_empty)
    };
    let left_out = table.list((0..table.width).filter(|&at| !is_used[at] && !is_blank(at)));
    if !left_out.is_empty() {
        description += &format!("; left out {left_out}");
    }
    description += &format!("; {}", metric_name(metric));
    let mut dataset = Dataset::new(Format::Points, Data::Points(points), ids, description);
    if !table.headings.is_empty() {
        dataset.axes = columns.iter().map(|&at| table.column_name(at)).collect();
    }
    dataset.notices = reader.notices;
    if dataset.notices.is_empty() {
        dataset.notices.extend(table.hint.clone());
    }
    Ok(dataset)
}

/// The numbers of a condensed matrix, in reading order: one column or row, or a wrapped list.
pub(crate) fn read_vector(table: &Table<'_>, options: &ReadOptions) -> Result<Vec<f64>, ReadError> {
    let check = |value: f64| match value.is_nan() {
        true => Err(fault!(MissingValue, "this distance is missing or not a number")),
        false => crate::number::check_length(value),
    };
    let mut values = Vec::new();
    if table.headings.is_empty() && options.columns.is_empty() && options.id_column.is_none() {
        table.body.clone().for_each(|row| {
            for at in 0..row.filled_len() {
                values.push(
                    row.parse(at, |_| check(table.field(row, at).number().unwrap_or(f64::NAN)))?,
                );
            }
            Ok(())
        })?;
        return Ok(values);
    }
    let mut reader = Reader::new(table, options)?;
    let (columns, _) = reader.coordinates()?;
    reader.cells.check_numbers(&columns)?;
    if columns.len() > 1 && reader.cells.rows().len() > 1 {
        return Err(fault!(
            Ambiguous,
            "the distances could be in columns {}; name one with --columns",
            table.list(columns)
        ));
    }
    for (row, cells) in reader.cells.rows().enumerate() {
        for &at in &columns {
            values.push(check(cells[at]).map_err(|error| reader.cells.locate(error, row, at))?);
        }
    }
    Ok(values)
}

fn membership<'a>(width: usize, columns: impl Iterator<Item = &'a usize>) -> Vec<bool> {
    let mut is_member = vec![false; width];
    columns.for_each(|&at| is_member[at] = true);
    is_member
}

struct Reader<'a> {
    table: &'a Table<'a>,
    options: &'a ReadOptions,
    cells: Cells<'a>,
    chosen: Vec<usize>,
    id_column: Option<usize>,
    notices: Vec<String>,
}

impl<'a> Reader<'a> {
    fn new(table: &'a Table<'a>, options: &'a ReadOptions) -> Result<Self, ReadError> {
        let chosen = table.chosen_columns(options)?;
        let id_column = options.id_column.as_deref().map(|name| table.column(name)).transpose()?;
        let cells = Cells::read(table)?;
        let marked = cells.first_marked.map(|line| {
            format!(
                "line {line} starts like a comment but has a row's fields, so it was read as one"
            )
        });
        Ok(Self { table, options, cells, chosen, id_column, notices: marked.into_iter().collect() })
    }

    fn has_id_heading(&self, column: usize) -> bool {
        let is_first = self.cells.columns[..column].iter().all(|before| before.is_empty());
        self.table.headings.get(column).is_some_and(|heading| {
            headings::is_id(heading)
                || (heading.is_empty() && is_first)
                || (headings::may_be_id(heading) && self.table.has_serial_numbers(column))
        })
    }

    fn coordinates(&mut self) -> Result<(Vec<usize>, PointMetric), ReadError> {
        let table = self.table;
        let places = headings::places(&table.headings[..table.headings.len().min(table.width)]);
        let on_globe = self.options.metric.unwrap_or(PointMetric::Haversine);
        let is_chosen = |&&[a, b]: &&[usize; 2]| self.chosen == [a, b] || self.chosen == [b, a];
        match (&places[..], places.iter().find(is_chosen)) {
            ([place], _) if self.chosen.is_empty() => return Ok((place.to_vec(), on_globe)),
            (_, Some(place)) if on_globe == PointMetric::Haversine => {
                return Ok((place.to_vec(), on_globe));
            }
            ([_, ..], _) if self.chosen.is_empty() => {
                return Err(fault!(
                    Ambiguous,
                    "columns {} give several places; name a latitude and a longitude with --columns",
                    table.list(places.concat())
                ));
            }
            _ => {}
        }
        let metric = self.options.metric.unwrap_or_default();
        if !self.chosen.is_empty() {
            return Ok((self.chosen.clone(), metric));
        }
        let is_coordinate = |&at: &usize| {
            self.cells.columns[at].is_numeric()
                && Some(at) != self.id_column
                && !self.has_id_heading(at)
        };
        let columns: Vec<usize> = (0..table.width).filter(is_coordinate).collect();
        if columns.is_empty() {
            let error = fault!(
                Empty,
                "no column holds coordinates; name them with --columns, or give the file's --format"
            );
            return Err(error.on_line(table.sample[0].line));
        }
        self.question(&columns)?;
        Ok((columns, metric))
    }

    /// Refuses or points out columns that may not be coordinates at all.
    fn question(&mut self, columns: &[usize]) -> Result<(), ReadError> {
        let (table, cells) = (self.table, &self.cells);
        let (len, first) = (cells.rows().len(), columns[0]);
        let steps =
            |at: usize| cells.rows().zip(cells.rows().skip(1)).map(move |(a, b)| b[at] - a[at]);
        let is_axis = table.headings.get(first).is_some_and(|h| headings::same(h, "x"))
            && table.headings.get(first + 1).is_some_and(|h| headings::same(h, "y"));
        let name = table.column_name(first);
        let may_hold_ids = len >= 4 && !is_axis && self.id_column.is_none();
        if may_hold_ids
            && columns.len() > 1
            && cells.values[first].fract() == 0.0
            && steps(first).all(|step| step == 1.0)
        {
            let advice = format!(
                "column {name} counts the rows, so it may be an id or a coordinate; give --id-column {}, or name the coordinates with --columns",
                first + 1
            );
            let is_even = |&at: &usize| steps(at).zip(steps(at).skip(1)).all(|(a, b)| a == b);
            if columns.len() > 2 && !columns.iter().all(is_even) {
                return Err(cells.locate(fault!(Ambiguous, "{advice}"), 0, first));
            }
            self.notices.push(format!("{advice}. It was used as a coordinate"));
        } else if may_hold_ids
            && columns.len() > 2
            && table.has_serial_numbers(first)
            && steps(first).all(|step| step > 0.0)
        {
            self.notices.push(format!(
                "column {name} was used as a coordinate; if it holds ids, give --id-column {}",
                first + 1
            ));
        }
        for &at in columns
            .iter()
            .filter(|&&at| table.headings.get(at).is_some_and(|h| headings::is_class(h)))
        {
            self.notices.push(format!(
                "column {} was used as a coordinate; --columns can leave it out",
                table.column_name(at)
            ));
        }
        let ends_are_whole =
            || cells.rows().all(|row| row[..2].iter().all(|x| x.fract() == 0.0 && *x >= 0.0));
        if self.options.format.is_none()
            && table.headings.is_empty()
            && (2..=3).contains(&table.width)
            && len > 20
            && 2 * steps(first).filter(|&step| step == 0.0).count() > len
            && ends_are_whole()
        {
            self.notices
                .push("if these rows are the edges of a graph, give --format edges".to_owned());
        }
        // A heading above one column of decimal commas looks like a title above two columns.
        let is_padded = |row: &Row<'_>| row.get(1).len() > 1 && row.get(1).starts_with('0');
        if table.body.delimiter == Delimiter::Byte(b',')
            && table.width == 2
            && table.headings.is_empty()
            && self.options.decimal.is_none()
            && (!table.notices.is_empty() || table.sample.iter().any(is_padded))
            && cells.values.iter().all(|x| x.fract() == 0.0)
        {
            self.notices.push("if each row is one number, give --decimal comma".to_owned());
        }
        let is_triangular = (8 * len + 1).isqrt().pow(2) == 8 * len + 1;
        if self.options.format.is_none() && columns.len() == 1 && len > 10 && is_triangular {
            self.notices.push(
                "if these numbers are the distances between pairs, give --format condensed"
                    .to_owned(),
            );
        }
        Ok(())
    }

    /// The rows to keep, or `None` for all.
    fn complete_rows(&mut self, columns: &[usize]) -> Result<Option<Vec<usize>>, ReadError> {
        let gap = |cells: &[f64]| columns.iter().copied().find(|&at| cells[at].is_nan());
        let rows = || self.cells.rows().enumerate();
        let Some((row, column)) = rows().find_map(|(row, cells)| Some((row, gap(cells)?))) else {
            return Ok(None);
        };
        let kept: Vec<usize> =
            rows().filter(|(_, cells)| gap(cells).is_none()).map(|(row, _)| row).collect();
        let incomplete = counted(rows().len() - kept.len(), "row");
        if self.options.drop_incomplete && !kept.is_empty() {
            self.notices.push(format!("left out {incomplete} with a missing coordinate"));
            return Ok(Some(kept));
        }
        let advice = if kept.is_empty() {
            "no row is complete, so choose other --columns".to_owned()
        } else {
            format!("--drop-incomplete leaves out the {incomplete} with a missing value")
        };
        let error = fault!(
            MissingValue,
            "row {} has no value in column {}; {advice}",
            row + 1,
            self.table.column_name(column)
        );
        Err(self.cells.locate(error, row, column))
    }

    /// Names from the first column that can give them, with that column; else row numbers.
    fn ids(
        &mut self,
        coordinates: &[usize],
        rows: Option<&[usize]>,
    ) -> Result<(Ids, Option<usize>), ReadError> {
        let is_used = membership(self.table.width, coordinates.iter());
        let free = || {
            (0..self.table.width).filter(|&at| !is_used[at] && !self.cells.columns[at].is_empty())
        };
        let headed = free().filter(|&at| self.has_id_heading(at));
        let wordy =
            free().filter(|&at| !self.cells.columns[at].is_numeric() && !self.has_id_heading(at));
        let candidates: Vec<usize> =
            self.id_column.map_or_else(|| headed.chain(wordy).take(3).collect(), |at| vec![at]);
        let keep = |ids: Ids| {
            rows.map_or_else(
                || ids.clone(),
                |rows| Ids::from_names(rows.iter().map(|&row| ids.get(row))),
            )
        };
        for column in candidates {
            let sampled = Ids::from_names(self.table.sample.iter().map(|row| row.get(column)));
            if rows.is_none() && self.id_column.is_none() && sampled.first_unusable().is_some() {
                continue;
            }
            let ids = keep(self.cells.names(column)?);
            let Some(point) = ids.first_unusable() else { return Ok((ids, Some(column))) };
            if self.id_column.is_some() {
                let error = fault!(
                    BadValue,
                    "the id {} is empty or repeated; choose another --id-column",
                    quoted(&ids.get(point))
                );
                return Err(self.cells.locate(
                    error,
                    rows.map_or(point, |rows| rows[point]),
                    column,
                ));
            }
        }
        Ok((keep(Ids::numbered(self.cells.rows().len())), None))
    }

    fn points(
        &mut self,
        columns: &[usize],
        metric: PointMetric,
        rows: Option<&[usize]>,
    ) -> Result<Points<'static>, ReadError> {
        let width = self.table.width;
        let mut values = std::mem::take(&mut self.cells.values);
        let row_of = |point: usize| rows.map_or(point, |rows| rows[point]);
        if rows.is_some() || !columns.iter().copied().eq(0..width) {
            let points = 0..rows.map_or(values.len() / width, <[usize]>::len);
            let cells =
                points.flat_map(|point| columns.iter().map(move |at| row_of(point) * width + at));
            values = cells.map(|cell| values[cell]).collect();
        }
        Points::new(values, columns.len(), metric).map_err(|error| {
            let (error, place) = explain(&error);
            place.map_or(error.clone(), |(point, axis)| {
                self.cells.locate(error, row_of(point), columns[axis])
            })
        })
    }
}

/// Why coordinates were refused, and the point and axis at fault.
pub(crate) fn explain(error: &Error) -> (ReadError, Option<(usize, usize)>) {
    let advice = "check the order of the columns, or give --metric euclidean";
    match *error {
        Error::BadCoordinate { point, axis, value } => (
            fault!(
                BadValue,
                "{value:e} is beyond the largest coordinate, {:e}",
                metric_core::MAX_COORDINATE
            ),
            Some((point, axis)),
        ),
        Error::BadLatitude { point, value } => (
            fault!(BadValue, "the latitude {value} is outside -90..90; {advice}"),
            Some((point, 0)),
        ),
        Error::BadLongitude { point, value } => (
            fault!(BadValue, "the longitude {value} is outside -360..360; {advice}"),
            Some((point, 1)),
        ),
        Error::NotLatitudeLongitude { .. } => {
            (fault!(BadOption, "{error}; name the two with --columns"), None)
        }
        _ => (fault!(Empty, "{error}"), None),
    }
}
