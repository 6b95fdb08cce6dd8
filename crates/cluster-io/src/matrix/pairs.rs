//! A list of pairs with their distances, in which no pair may be missing.

use super::entries::{agree, condensed_index};
use crate::error::{fault, quoted};
use crate::number::check_distance;
use crate::table::layout::Table;
use crate::table::link_columns::LinkColumns;
use crate::table::links::{Link, Links};
use crate::{Dataset, Format, ReadError, ReadOptions};

pub(crate) fn read(table: &Table<'_>, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let columns = LinkColumns::choose(table, options, Format::Pairs)?;
    let Links { ids, mut links } = Links::read(table, columns, |value| check_distance(value?))?;
    let Some(column) = columns.length else {
        return Err(fault!(
            BadOption,
            "pairs need a third column, their distance; for a graph give --format edges"
        ));
    };
    let name = |point: u32| quoted(&ids.get(point as usize));
    if let Some(link) = links.iter().find(|link| link.ends[0] == link.ends[1] && link.length != 0.0)
    {
        let error = fault!(
            NotDistances,
            "the distance from {} to itself is {}, not 0; are these similarities? If the rows are points, give --format points",
            name(link.ends[0]),
            link.length
        );
        return Err(error.at(link.line as usize, column));
    }
    links.retain(|link| link.ends[0] != link.ends[1]);
    let side = ids.len();
    let index = |link: &Link| condensed_index(link.ends[0] as usize, link.ends[1] as usize, side);
    links.sort_by_key(index);

    let mut condensed = Vec::new();
    let mut worst: Option<(f64, &Link, &Link)> = None;
    for copies in links.chunk_by(|a, b| index(a) == index(b)) {
        if index(&copies[0]) != condensed.len() {
            break;
        }
        for other in copies.iter().filter(|other| !agree(other.length, copies[0].length)) {
            let difference = (other.length - copies[0].length).abs();
            worst = worst
                .filter(|worst| worst.0 >= difference)
                .or(Some((difference, &copies[0], other)));
        }
        condensed.push(copies[0].length.midpoint(copies[copies.len() - 1].length));
    }
    let mut pairs = (0..side as u32).flat_map(|a| (a + 1..side as u32).map(move |b| (a, b)));
    if let Some((a, b)) = pairs.nth(condensed.len()) {
        let missing = side * (side - 1) / 2 - links.chunk_by(|a, b| index(a) == index(b)).count();
        return Err(fault!(
            MissingValue,
            "there is no distance between {} and {} (pairs missing in all: {missing}); to measure along the pairs given, as in a graph, give --format edges",
            name(a),
            name(b)
        ));
    }
    if let Some((_, first, other)) = worst {
        let [a, b] = other.ends.map(name);
        let error = fault!(
            NotDistances,
            "{a} and {b} are {} apart here, but {} on line {}",
            other.length,
            first.length,
            first.line
        );
        return Err(error.at(other.line as usize, column));
    }
    super::entries::dataset(Format::Pairs, condensed, Some(ids), "list of pairs")
}
