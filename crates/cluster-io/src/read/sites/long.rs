//! Reads site distances from a long table: a point, a site and their distance in each row.

use metric_core::{Error, SiteDistances};

use super::distances::{check_listed, described, invalid};
use crate::error::{fault, quoted};
use crate::read::matrix::scale::ValueScale;
use crate::read::spelling::lookalikes;
use crate::read::table::layout::Table;
use crate::read::table::link_columns::LinkColumns;
use crate::read::table::links::{Link, Numbering, read_rows};
use crate::read::table::row_filter::RowFilter;
use crate::read::weights;
use crate::{Dataset, ReadError, ReadOptions};

pub(super) fn read(
    table: &Table<'_>,
    ends: [usize; 2],
    distance: usize,
    options: &ReadOptions,
) -> Result<Dataset, ReadError> {
    let mut names = <[Numbering<'_>; 2]>::default();
    let scale = ValueScale { missing_is_far: true, ..ValueScale::of(options, []) };
    let columns = LinkColumns { ends, length: Some(distance) };
    let links = read_rows(
        table,
        columns,
        |_| None,
        &mut RowFilter::default(),
        |cell, _| scale.of_cell(cell),
        |side, name| names[side].index(name),
    )?;
    let [ids, site_ids] = names.map(|numbering| numbering.ids);
    check_listed(links.len(), [ids.len(), site_ids.len()])?;
    let pair = |link: &Link| (link.ends[0] as usize, link.ends[1] as usize, link.length);
    let located = |error| {
        let Error::TwoSiteDistances { point, site, first, second } = error else {
            return invalid(error);
        };
        let line = |value| {
            let link = links.iter().find(|link| pair(link) == (point, site, value));
            link.map_or(0, |link| link.line as usize)
        };
        let error = fault!(
            NotDistances,
            "{} is {} from {} here, but {} {}",
            quoted(&ids.get(point)),
            scale.shown(second),
            quoted(&site_ids.get(site)),
            scale.shown(first),
            table.place(line(first))
        );
        error.at(line(second), distance)
    };
    let distances = SiteDistances::listed(ids.len(), site_ids.len(), links.iter().map(pair))
        .map_err(located)?;
    let layout = format!("columns {}", table.list([ends[0], ends[1], distance]));
    let doubts = [lookalikes(&ids, "points"), lookalikes(&site_ids, "sites")];
    let weigh = |at| {
        let mut points = links.iter().map(|link| link.ends[0] as usize);
        let values = weights::gather(table, weights::WEIGHT, [ends[0], at], ids.len(), |_| {
            Ok(points.next())
        })?;
        Ok((weights::validated(&values)?, table.column_name(at)))
    };
    let weights = table.weight_column(options)?.map(weigh).transpose()?;
    let headings = site_ids.iter().map(String::from).collect();
    let mut dataset = described(distances, [ids, site_ids], &layout);
    dataset.notices.extend(doubts.into_iter().flatten());
    dataset.meaning.headings = headings;
    dataset.meaning.spare_weights =
        weights::spare(table, (0..table.width).filter(|at| !ends.contains(at) && *at != distance));
    Ok(dataset.with_weights(weights))
}
