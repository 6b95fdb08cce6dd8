//! Chooses the columns of a table that are the coordinates.

use metric_core::PointMetric;

use super::coordinates::are_on_globe;
use super::fingerprints;
use crate::error::{fault, quoted};
use crate::headings::{self, Sense};
use crate::meaning::Meaning;
use crate::read::table::bits::BitString;
use crate::read::table::cells::Cells;
use crate::read::table::layout::Table;
use crate::read::table::packing::Packing;
use crate::read::table::typed::Columns;
use crate::{ReadError, ReadOptions};

/// What singles out the chosen columns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ChosenBy {
    /// The options, their headings or an earlier file name them.
    Named,
    /// They are the columns with numbers.
    Numeric,
    /// Each cell of the one column holds a whole point.
    OneCell,
    /// Each cell of the one column holds a fingerprint.
    Bits(BitString),
}

pub(super) struct ChosenColumns {
    pub columns: Vec<usize>,
    pub chosen_by: ChosenBy,
    /// The metric for columns of plain numbers. A whole point in one cell may imply another.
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
        let (metric, weight_column) =
            (options.metric.unwrap_or_default(), table.weight_column(options)?);
        let score_column = table.score_column(options)?;
        let select = |columns, chosen_by| Self { columns, chosen_by, metric, notice: None };
        let mut chosen = match &options.input {
            Some(_) if table.is_fps => Vec::new(),
            Some(input) => as_in_input(cells, input)?,
            None => table.chosen_columns(options)?,
        };
        if chosen.is_empty() {
            chosen.extend(table.typed.and_then(Columns::geometry));
        }
        if matches!(chosen[..], [at] if Packing::of_column(table, at).is_some()) {
            return Ok(select(chosen, ChosenBy::OneCell));
        }
        let is_free = |&at: &usize| ![id_column, weight_column, score_column].contains(&Some(at));
        let candidates = match chosen[..] {
            [] if !options.as_given && !headings::name_axes(&table.headings) => {
                (0..table.width).filter(is_free).filter(|&at| !cells.has_id_heading(at)).collect()
            }
            [at] => vec![at],
            _ => Vec::new(),
        };
        if let Some((at, spelling, notice)) = fingerprints::choose(cells, &candidates) {
            return Ok(Self { notice, ..select(vec![at], ChosenBy::Bits(spelling)) });
        }
        let stays_flat = options.as_given && metric != PointMetric::Haversine;
        if (chosen.is_empty() || options.input.is_none())
            && !stays_flat
            && let Some(selection) = Self::on_globe(cells, &chosen, options)?
        {
            return Ok(selection);
        }
        let unheaded = |columns: Vec<usize>, chosen_by| {
            let input = options.input.as_ref().filter(|_| !headings::name_axes(&table.headings));
            let is_matched = |input: &&Meaning| {
                !headings::only_count(&table.headings) && !input.headings.is_empty()
            };
            let notice = input
                .filter(|input| !is_matched(input))
                .and_then(|input| input.order_notice(&columns));
            Self { columns, chosen_by, metric, notice }
        };
        if !chosen.is_empty() {
            return Ok(unheaded(chosen, ChosenBy::Named));
        }
        let is_coordinate = |&at: &usize| {
            (options.as_given || (cells.is_measure(at) && !cells.has_id_heading(at)))
                && is_free(&at)
                && Packing::of_column(table, at).is_none()
        };
        let columns: Vec<usize> = (0..table.width).filter(is_coordinate).collect();
        let lacks_bits = options.needs_bits() && !fingerprints::has_bit_columns(cells, &columns);
        if let Some(at) = packed_column(table, columns.is_empty() || lacks_bits) {
            return Ok(select(vec![at], ChosenBy::OneCell));
        }
        if columns.is_empty() {
            let mut error = fault!(
                Empty,
                "no column holds coordinates; name them with `--columns`, or give the file's `--format`"
            );
            if options.needs_bits() {
                error =
                    error.advising("Bits are 0 and 1, true and false, or strings of one length");
            }
            return Err(error.on_line(table.sample[0].line));
        }
        let columns = options.input.iter().fold(columns, |all, input| input.in_input_order(all));
        Ok(unheaded(columns, ChosenBy::Numeric))
    }

    /// The columns of a latitude and then its longitude, if the headings tell which is which.
    fn on_globe(
        cells: &Cells<'_>,
        chosen: &[usize],
        options: &ReadOptions,
    ) -> Result<Option<Self>, ReadError> {
        let table = cells.table;
        let names = &table.headings[..table.headings.len().min(table.width)];
        let metric = options.metric.unwrap_or(PointMetric::Haversine);
        let select = |place: [usize; 2], notice| {
            Ok(Some(Self { columns: place.to_vec(), chosen_by: ChosenBy::Named, metric, notice }))
        };
        let is_chosen = |[a, b]: [usize; 2]| chosen == [a, b] || chosen == [b, a];
        let places = headings::places(names);
        match (&places[..], places.iter().find(|&&place| is_chosen(place))) {
            (&[place], _) if chosen.is_empty() => return select(place, None),
            (_, Some(&place)) if metric == PointMetric::Haversine => return select(place, None),
            ([_, ..], _) if chosen.is_empty() => {
                return Err(fault!(
                    Ambiguous,
                    "columns {} give several places; name a latitude and a longitude with `--columns`",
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
                is_only_choice || headings::is_location(heading) || Sense::Vector.fits(heading)
            }
            Some(Packing::OtherGeometry) => is_only_choice,
            None => false,
        }
    };
    (0..table.width).find(is_meant).filter(|_| headings::plane(&table.headings).is_none())
}

/// The columns that match those of the input, or none if they must be worked out anew.
fn as_in_input(cells: &Cells<'_>, input: &Meaning) -> Result<Vec<usize>, ReadError> {
    let table = cells.table;
    let found_headings = &table.headings[..table.headings.len().min(table.width)];
    let find = |(heading, &input_at): (&String, &usize)| {
        let order = || {
            [input_at]
                .into_iter()
                .chain(0..found_headings.len())
                .filter(|&at| at < found_headings.len())
        };
        let exact = order().find(|&at| found_headings[at] == *heading);
        exact
            .or_else(|| order().find(|&at| headings::same(&found_headings[at], heading)))
            .ok_or(heading.clone())
    };
    if input.directions().is_some() && table.typed.is_some_and(|typed| typed.geometry().is_some()) {
        return Ok(Vec::new());
    }
    let missing =
        match input.headings.iter().zip(&input.columns).map(find).collect::<Result<Vec<_>, _>>() {
            Ok(columns) if !columns.is_empty() => return Ok(columns),
            outcome => outcome.err(),
        };
    // Places and axes have many spellings. The coordinates are put in order once they are read.
    if input.directions().is_some() {
        let names_place = headings::compass(found_headings).is_some()
            || headings::possible_place(found_headings).is_some();
        match headings::compass(found_headings) {
            _ if input.metric == Some(PointMetric::Haversine) && names_place => {
                return Ok(Vec::new());
            }
            Some(columns) => return Ok(columns.into_iter().take(input.dimension).collect()),
            None if Packing::is_in(table) => return Ok(Vec::new()),
            None => {}
        }
    }
    match missing
        .filter(|_| !headings::only_count(found_headings) && !headings::only_count(&input.headings))
    {
        // The input may have in one cell what this table has in several, or the other way round.
        Some(_) if Packing::is_in(table) || input.columns.len() != input.dimension => {
            Ok(Vec::new())
        }
        Some(missing) => Err(fault!(
            BadOption,
            "there is no column {}, which is a coordinate of the input; the columns are {}",
            quoted(&missing),
            table.list(0..table.width)
        )),
        None => {
            let is_alike = input.table_width == table.width
                && input.columns.len() == input.dimension
                && input.columns.iter().all(|&at| cells.is_measure(at));
            Ok(if is_alike { input.columns.clone() } else { Vec::new() })
        }
    }
}
