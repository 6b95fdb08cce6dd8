//! A list of pairs with their distances, in which no pair may be missing.

use super::entries::{self, agree, condensed_index};
use crate::error::{fault, quoted};
use crate::spelling::lookalikes;
use crate::table::headings;
use crate::table::layout::Table;
use crate::table::link_columns::LinkColumns;
use crate::table::links::{Link, Links};
use crate::{Dataset, Format, Ids, ReadError, ReadOptions};

pub(crate) fn read(table: &Table<'_>, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let columns = LinkColumns::choose(table, options, Format::Pairs)?;
    let Some(column) = columns.length else {
        return Err(fault!(
            BadOption,
            "pairs need a third column, their distance; for a graph give `--format edges`"
        ));
    };
    let is_similarity = headings::is_similarity(table.heading(column));
    let doubt =
        format!("the heading {} says that these are similarities", table.column_name(column));
    if is_similarity && options.format.is_none() {
        return Err(fault!(
            NotDistances,
            "{doubt}; turn them into distances first, or give `--format pairs` if they are distances"
        ));
    }
    let noise =
        entries::noise(table.sample.iter().filter_map(|row| table.field(row, column).number()));
    let Links { ids, mut links } =
        Links::read(table, columns, |value| entries::check(value?, noise))?;
    let mut notices = Vec::from_iter(lookalikes(&ids, "points"));
    if let Some(link) =
        links.iter().find(|link| link.ends[0] == link.ends[1] && link.length > noise)
    {
        let name = quoted(&ids.get(link.ends[0] as usize));
        let sign = format!("the distance from {name} to itself is {}, not 0", link.length);
        // Routers count the walk to the nearest road and back.
        if !headings::may_be_distance(table.heading(column)) {
            let error = fault!(
                NotDistances,
                "{sign}; are these similarities? If the rows are points, give `--format points`"
            );
            return Err(error.at(link.line as usize, column));
        }
        notices.push(format!(
            "{sign}, and all such were read as 0; for two different sets, give `--format site-distances`"
        ));
    }
    links.retain(|link| link.ends[0] != link.ends[1]);
    let condensed = condense(table, links, &ids, column, options)
        .map_err(|error| notices.iter().fold(error, |error, notice| error.advising(notice)))?;
    let mut dataset = entries::dataset(Format::Pairs, condensed, Some(ids), "list of pairs")?;
    if columns.ends != [0, 1] || column != 2 || (table.width > 3 && !table.headings.is_empty()) {
        dataset.description +=
            &format!("; columns {}", table.list([columns.ends[0], columns.ends[1], column]));
    }
    dataset.description.extend(options.symmetrize.map(|rule| rule.describe()));
    if is_similarity {
        dataset.notices = vec![format!("{doubt}, but they were read as distances")];
    }
    dataset.notices.extend(notices);
    Ok(dataset)
}

/// One distance for each pair. `column` holds the distances.
fn condense(
    table: &Table<'_>,
    mut links: Vec<Link>,
    ids: &Ids,
    column: usize,
    options: &ReadOptions,
) -> Result<Vec<f64>, ReadError> {
    let name = |point: u32| quoted(&ids.get(point as usize));
    let side = ids.len();
    let index = |link: &Link| condensed_index(link.ends[0] as usize, link.ends[1] as usize, side);
    links.sort_by_key(index);

    let mut condensed = Vec::new();
    let mut worst: Option<(f64, &Link, &Link)> = None;
    for copies in links.chunk_by(|a, b| index(a) == index(b)) {
        if index(&copies[0]) != condensed.len() {
            break;
        }
        let back = copies.iter().find(|copy| copy.ends != copies[0].ends);
        let rule = options.symmetrize.zip(back);
        for other in copies {
            // Under a rule, a copy need only agree with the first in its own direction.
            let first = rule
                .map(|(_, back)| back)
                .filter(|back| back.ends == other.ends)
                .unwrap_or(&copies[0]);
            let difference = (other.length - first.length).abs();
            if !agree(other.length, first.length) && worst.is_none_or(|worst| difference > worst.0)
            {
                worst = Some((difference, first, other));
            }
        }
        condensed.push(match rule {
            Some((rule, back)) => rule.combine(copies[0].length, back.length),
            None => copies[0].length.midpoint(copies[copies.len() - 1].length),
        });
    }
    let mut pairs = (0..side as u32).flat_map(|a| (a + 1..side as u32).map(move |b| (a, b)));
    if let Some((a, b)) = pairs.nth(condensed.len()) {
        let missing = side * (side - 1) / 2 - links.chunk_by(|a, b| index(a) == index(b)).count();
        return Err(fault!(
            MissingValue,
            "there is no distance between {} and {} (pairs missing in all: {missing}); to measure along the pairs given, as in a graph, give `--format edges`, and for points and sites `--format site-distances`",
            name(a),
            name(b)
        ));
    }
    if let Some((_, first, other)) = worst {
        let [a, b] = other.ends.map(name);
        let advice = match first.ends == other.ends {
            true => "",
            false => ", in the other direction; give `--symmetrize min`, mean or max",
        };
        let error = fault!(
            NotDistances,
            "{a} and {b} are {} apart here, but {} {}{advice}",
            other.length,
            first.length,
            table.place(first.line as usize)
        );
        return Err(error.at(other.line as usize, column));
    }
    Ok(condensed)
}
