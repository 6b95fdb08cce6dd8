//! Which columns of a table are the coordinates.

use metric_core::PointMetric;

use super::coordinates::are_on_globe;
use crate::error::{fault, quoted};
use crate::frame::Frame;
use crate::table::cells::Cells;
use crate::table::headings;
use crate::table::layout::Table;
use crate::table::packing::Packing;
use crate::{ReadError, ReadOptions};

/// Why these columns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ground {
    /// The options, their headings or an earlier file name them.
    Named,
    /// They are the ones with numbers.
    Numeric,
    /// Each cell of the one column holds a whole point.
    OneCell,
}

pub(super) struct ChosenColumns {
    pub columns: Vec<usize>,
    pub ground: Ground,
    /// For plain numbers; a whole point in a cell brings its own.
    pub metric: PointMetric,
    pub notice: Option<String>,
}

impl ChosenColumns {
    pub fn choose(
        cells: &Cells<'_>,
        id_column: Option<usize>,
        options: &ReadOptions,
    ) -> Result<Self, ReadError> {
        let table = cells.table;
        let metric = options.metric.unwrap_or_default();
        let select = |columns, ground| Self { columns, ground, metric, notice: None };
        let chosen = match &options.frame {
            Some(frame) => as_in_first_file(cells, frame, metric)?,
            None => table.chosen_columns(options)?,
        };
        if matches!(chosen[..], [at] if Packing::of_column(table, at).is_some()) {
            return Ok(select(chosen, Ground::OneCell));
        }
        if (chosen.is_empty() || options.frame.is_none())
            && let Some(selection) = Self::on_globe(cells, &chosen, options)?
        {
            return Ok(selection);
        }
        if !chosen.is_empty() {
            return Ok(select(chosen, Ground::Named));
        }
        let is_coordinate = |&at: &usize| {
            cells.is_measure(at)
                && Some(at) != id_column
                && !cells.has_id_heading(at)
                && Packing::of_column(table, at).is_none()
        };
        let mut columns: Vec<usize> = (0..table.width).filter(is_coordinate).collect();
        if let Some(at) = packed_column(table, columns.is_empty()) {
            return Ok(select(vec![at], Ground::OneCell));
        }
        if columns.is_empty() {
            let error = fault!(
                Empty,
                "no column holds coordinates; name them with --columns, or give the file's --format"
            );
            return Err(error.on_line(table.sample[0].line));
        }
        // Without headings, the coordinates stand in the order in which the first file has them.
        if let Some(frame) = &options.frame
            && frame.columns.len() == columns.len()
        {
            let mut in_file_order = frame.columns.clone();
            in_file_order.sort_unstable();
            let rank = |at: &usize| in_file_order.partition_point(|before| before < at);
            columns = frame.columns.iter().map(|at| columns[rank(at)]).collect();
        }
        Ok(select(columns, Ground::Numeric))
    }

    /// A latitude and then its longitude, if the headings tell which is which.
    fn on_globe(
        cells: &Cells<'_>,
        chosen: &[usize],
        options: &ReadOptions,
    ) -> Result<Option<Self>, ReadError> {
        let table = cells.table;
        let names = &table.headings[..table.headings.len().min(table.width)];
        let metric = options.metric.unwrap_or(PointMetric::Haversine);
        let select = |place: [usize; 2], notice| {
            Ok(Some(Self { columns: place.to_vec(), ground: Ground::Named, metric, notice }))
        };
        let is_chosen = |[a, b]: [usize; 2]| chosen == [a, b] || chosen == [b, a];
        let places = headings::places(names);
        match (&places[..], places.iter().find(|&&place| is_chosen(place))) {
            (&[place], _) if chosen.is_empty() => return select(place, None),
            (_, Some(&place)) if metric == PointMetric::Haversine => return select(place, None),
            ([_, ..], _) if chosen.is_empty() => {
                return Err(fault!(
                    Ambiguous,
                    "columns {} give several places; name a latitude and a longitude with --columns",
                    table.list(places.concat())
                ));
            }
            _ => {}
        }
        if options.metric != Some(PointMetric::Haversine) {
            return Ok(None);
        }
        let is_usable = |&place: &[usize; 2]| {
            is_chosen(place) || (chosen.is_empty() && place.iter().all(|&at| cells.is_measure(at)))
        };
        let guesses = [headings::possible_place(names), headings::north_and_east(names)];
        let Some([y, x]) = guesses.into_iter().flatten().find(is_usable) else { return Ok(None) };
        // On maps x runs east, unless the values allow only the other order.
        let fits = |[a, b]: [usize; 2]| are_on_globe(cells.rows().map(|row| [row[a], row[b]]));
        let place = if fits([y, x]) || !fits([x, y]) { [y, x] } else { [x, y] };
        let [latitude, longitude] = place.map(|at| table.column_name(at));
        let notice =
            format!("column {latitude} was read as latitude, and {longitude} as longitude");
        select(place, (chosen != place).then_some(notice))
    }
}

/// A column of whole points that is likelier to be meant than the plain numbers beside it.
fn packed_column(table: &Table<'_>, is_only_choice: bool) -> Option<usize> {
    let is_meant = |&at: &usize| {
        let heading = table.heading(at);
        match Packing::of_column(table, at) {
            Some(Packing::Wkt) => true,
            Some(Packing::List) => {
                is_only_choice || headings::is_location(heading) || headings::is_vector(heading)
            }
            Some(Packing::OtherGeometry) => is_only_choice,
            None => false,
        }
    };
    (0..table.width).find(is_meant).filter(|_| headings::plane(&table.headings).is_none())
}

/// The columns that match those of the first file, or none if they must be worked out anew.
fn as_in_first_file(
    cells: &Cells<'_>,
    frame: &Frame,
    metric: PointMetric,
) -> Result<Vec<usize>, ReadError> {
    let table = cells.table;
    if frame.headings.is_empty() || table.headings.is_empty() {
        let is_alike = frame.table_width == table.width
            && frame.columns.iter().all(|&at| cells.is_measure(at))
            && !(metric == PointMetric::Haversine && headings::name_axes(&table.headings));
        return Ok(if is_alike { frame.columns.clone() } else { Vec::new() });
    }
    let find = |(heading, &first_at): (&String, &usize)| {
        let is_at =
            |&at: &usize| table.headings.get(at).is_some_and(|h| headings::same(h, heading));
        let found = [first_at].into_iter().chain(0..table.width).find(is_at);
        found.filter(|&at| at < table.width).ok_or_else(|| heading.clone())
    };
    match frame.headings.iter().zip(&frame.columns).map(find).collect() {
        Ok(columns) => Ok(columns),
        // Places have many spellings.
        Err(_)
            if metric == PointMetric::Haversine
                && (headings::name_axes(&table.headings) || Packing::is_in(table)) =>
        {
            Ok(Vec::new())
        }
        Err(missing) => Err(fault!(
            BadOption,
            "there is no column {}, which is a coordinate of the input; the columns are {}",
            quoted(&missing),
            table.list(0..table.width)
        )),
    }
}
