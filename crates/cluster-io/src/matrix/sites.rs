//! Distances from points to candidate sites, as a wide table or a long one.

use metric_core::SiteDistances;

use super::tabular::margin;
use crate::dataset::counted;
use crate::error::{fault, quoted};
use crate::number::check_distance;
use crate::table::cells::Cells;
use crate::table::headings;
use crate::table::layout::Table;
use crate::table::link_columns::LinkColumns;
use crate::table::links::{Numbering, read_rows};
use crate::{Data, Dataset, ErrorKind, Format, Ids, ReadError, ReadOptions};

/// A long table is held with a place for every pair, listed or not.
const MAX_PAIRS: usize = 250_000_000;

pub(crate) const COLUMNS_ADVICE: &str = "--columns POINT,SITE,DISTANCE";

pub(crate) fn read(table: &Table<'_>, options: &ReadOptions) -> Result<Dataset, ReadError> {
    match table.chosen_columns(options)?[..] {
        [] => read_wide(table, options),
        [point, site, distance] => read_long(table, [point, site], distance),
        _ => Err(fault!(
            BadOption,
            "give {COLUMNS_ADVICE} for a row for each pair, and no --columns for a column for each site"
        )),
    }
}

/// `values` has a row for each point.
pub(crate) fn dataset(
    values: Vec<f64>,
    [ids, site_ids]: [Ids; 2],
    layout: &str,
) -> Result<Dataset, ReadError> {
    let mut description = format!(
        "distances from {} to {} ({layout})",
        counted(ids.len(), "point"),
        counted(site_ids.len(), "site")
    );
    match values.iter().filter(|value| value.is_infinite()).count() {
        0 => {}
        count => description += &format!("; {} out of reach", counted(count, "pair")),
    }
    let distances =
        SiteDistances::new(values, site_ids.len()).map_err(|error| fault!(BadValue, "{error}"))?;
    Ok(Dataset {
        site_ids: Some(site_ids),
        ..Dataset::new(Format::SiteDistances, Data::SiteDistances(distances), ids, description)
    })
}

fn read_long(table: &Table<'_>, ends: [usize; 2], distance: usize) -> Result<Dataset, ReadError> {
    let mut names = <[Numbering<'_>; 2]>::default();
    let check = |value: Result<f64, ReadError>| match value {
        Err(error) if error.kind() == ErrorKind::MissingValue => Ok(f64::INFINITY),
        value => check_distance(value?),
    };
    let columns = LinkColumns { ends, length: Some(distance) };
    let links = read_rows(table, columns, check, |side, name| names[side].index(name))?;
    let [ids, site_ids] = names.map(|numbering| numbering.ids);
    if ids.len().saturating_mul(site_ids.len()) > MAX_PAIRS {
        return Err(fault!(
            Limit,
            "{} points and {} sites pass the limit of {MAX_PAIRS} pairs",
            ids.len(),
            site_ids.len()
        ));
    }
    let mut values = vec![f64::NAN; ids.len() * site_ids.len()];
    for link in &links {
        let [point, site] = link.ends.map(|end| end as usize);
        let known = std::mem::replace(&mut values[point * site_ids.len() + site], link.length);
        if !known.is_nan() && known != link.length {
            let first = links.iter().find(|first| first.ends == link.ends).unwrap_or(link);
            let error = fault!(
                NotDistances,
                "{} is {} from {} here, but {known} on line {}",
                quoted(&ids.get(point)),
                link.length,
                quoted(&site_ids.get(site)),
                first.line
            );
            return Err(error.at(link.line as usize, distance));
        }
    }
    values.iter_mut().filter(|value| value.is_nan()).for_each(|value| *value = f64::INFINITY);
    let layout = format!("columns {}", table.list([ends[0], ends[1], distance]));
    dataset(values, [ids, site_ids], &layout)
}

fn read_wide(table: &Table<'_>, options: &ReadOptions) -> Result<Dataset, ReadError> {
    table.doubt.clone().map_or(Ok(()), Err)?;
    let cells = Cells::read(table)?;
    let name_column = name_column(&cells, options)?;
    let heading = |at: usize| table.heading(at);
    let is_site = |&at: &usize| {
        Some(at) != name_column && !(cells.columns[at].is_empty() && heading(at).is_empty())
    };
    let sites: Vec<usize> = (0..table.width).filter(is_site).collect();
    let names_distances = |&at: &usize| headings::length_rank(heading(at)).is_some();
    let is_text = |&at: &usize| cells.columns[at].words > cells.columns[at].numbers;
    let is_long = sites.len() > 1 && sites.iter().filter(|at| names_distances(at)).count() == 1;
    if sites.is_empty() || is_long || sites.iter().any(is_text) {
        let error = fault!(
            Ambiguous,
            "columns {} are not one for each site; if each row is a point, a site and their distance, give {COLUMNS_ADVICE}",
            table.list(0..table.width)
        );
        return Err(error.on_line(table.sample[0].line));
    }
    cells.check_numbers(&sites)?;

    let (mut values, mut notices) = (Vec::new(), Vec::from_iter(table.hint.clone()));
    for (row, cells) in cells.rows().enumerate() {
        for &at in &sites {
            let value = if cells[at].is_nan() { f64::INFINITY } else { cells[at] };
            values.push(check_distance(value).map_err(|error| table.locate(error, row, at))?);
        }
    }
    let missing = sites.iter().flat_map(|&at| cells.column(at)).filter(|x| x.is_nan()).count();
    if missing > 0 {
        notices.push(format!("read {} as out of reach", counted(missing, "missing distance")));
    }
    let is_whole = |at: usize| cells.column(at).all(|x| x.fract() == 0.0);
    if name_column.is_none()
        && table.has_serial_numbers(sites[0])
        && sites.len() > 1
        && !sites[1..].iter().any(|&at| is_whole(at))
    {
        let (name, number) = (table.column_name(sites[0]), sites[0] + 1);
        notices.push(format!(
            "column {name} was read as a site; if it names the points, give --id-column {number}"
        ));
    }

    let ids = name_column.map_or(Ok(Ids::numbered(cells.rows().len())), |at| cells.names(at))?;
    if let Some((point, at)) = ids.first_unusable().zip(name_column) {
        let error = fault!(
            BadValue,
            "the name {} is empty or repeated; if each row is a point, a site and their distance, give {COLUMNS_ADVICE}",
            quoted(&ids.get(point))
        );
        return Err(table.locate(error, point, at));
    }
    let site_ids = match table.headings.is_empty() {
        true => Ids::numbered(sites.len()),
        false => Ids::from_names(sites.iter().map(|&at| heading(at))),
    };
    if let Some(site) = site_ids.first_unusable() {
        let name = quoted(&site_ids.get(site));
        let column = sites[site] + 1;
        return Err(fault!(BadValue, "the site {name} of column {column} is empty or repeated"));
    }
    Ok(Dataset { notices, ..dataset(values, [ids, site_ids], "a column for each site")? })
}

/// The column that names the points, if there is one.
fn name_column(cells: &Cells<'_>, options: &ReadOptions) -> Result<Option<usize>, ReadError> {
    let table = cells.table;
    if let Some(column) = table.id_column(options)? {
        return Ok(Some(column));
    }
    let first = margin(table).min(table.width - 1);
    let is_corner = table.headings.get(first).is_some_and(|h| headings::is_corner(h));
    if is_corner || cells.has_id_heading(first) || !cells.is_measure(first) {
        return Ok(Some(first));
    }
    if cells.rows().len() >= 4 && cells.counts_rows(first) && table.width > 1 {
        let error = fault!(
            Ambiguous,
            "column {} counts the rows, so it may name the points or be a site; give --id-column {}, or add a column of names",
            table.column_name(first),
            first + 1
        );
        return Err(table.locate(error, 0, first));
    }
    Ok(None)
}
