//! Reads a list of pairs with their distances. No pair may be missing, unless that means out of
//! reach.

use super::entries;
use super::scale::ValueScale;
use crate::error::{fault, quoted};
use crate::message::counted;
use crate::read::rounding::{agree, largest_finite, likely_top};
use crate::read::spelling::lookalikes;
use crate::read::table::layout::Table;
use crate::read::table::link_columns::LinkColumns;
use crate::read::table::links::{Link, Links};
use crate::read::table::row_filter::RowFilter;
use crate::{Dataset, Format, Ids, ReadError, ReadOptions, Symmetrize, headings};

pub(crate) fn read(table: &Table<'_>, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let columns = LinkColumns::choose(table, options, Format::Pairs)?;
    let Some(column) = columns.length else {
        return Err(fault!(
            BadOption,
            "pairs need a third column, their distance; for a graph give `--format edges`"
        ));
    };
    let heading = table.heading(column);
    let sample = || table.sample.iter().filter_map(|row| table.field(row, column).number());
    let (scale, top) = (ValueScale::of(options, sample()), likely_top(largest_finite(sample())));
    let doubt = check_meaning(table, column, top, options)?;
    let rivals = columns.rivals_notice(table, options);
    let mut filter = RowFilter::new(table, options)?;
    let distance = |cell, is_loop| scale.of_link(cell, is_loop);
    let Links { ids, mut links, no_hit_notice } =
        Links::read(table, columns, options, &mut filter, distance)
            .map_err(|error| rivals.iter().fold(error, |error, notice| error.advising(notice)))?;
    let mixed = mixed_units(table, column, &links, scale);
    let mut notices = Vec::from_iter(
        [rivals, lookalikes(&ids, "points"), no_hit_notice, mixed].into_iter().flatten(),
    );
    notices.extend(filter.notices());
    // A search may list a pair several times, and find a name to be unlike itself.
    let is_search = scale.top.is_some() || table.hits.is_some();
    let mut loops = links.iter().filter(|link| link.ends[0] == link.ends[1]);
    if is_search {
        notices.extend(scale.self_hit_notice(loops.map(|link| (link.ends[0], link.length)), &ids));
    } else if let Some(link) =
        loops.find(|link| link.length.is_finite() && !scale.is_identical(link.length))
    {
        let name = quoted(&ids.get(link.ends[0] as usize));
        let sign = format!("the distance from {name} to itself is {}, not 0", link.length);
        // Routers count the walk to the nearest road and back.
        if !headings::may_be_distance(heading) {
            let error = fault!(
                NotDistances,
                "{sign}; for similarities give `--similarity {top}`, and if the rows are points, `--format points`"
            );
            return Err(error.at(link.line as usize, column));
        }
        notices.push(format!(
            "{sign}, and all such were read as 0; for two different sets, give `--format site-distances`"
        ));
    }
    links.retain(|link| link.ends[0] != link.ends[1]);
    if is_search {
        // A row without a similarity does not contradict the row for the other direction.
        links.retain(|link| link.length.is_finite() || options.symmetrize.is_some());
        notices.extend(keep_best_hits(&mut links));
    }
    // The two directions of an alignment often differ a little.
    let rule = options.symmetrize.or(table.hits.as_ref().map(|_| Symmetrize::Min));
    let Merged { conflict, asymmetric } = merge(&mut links, rule);
    if asymmetric > 0 && options.symmetrize.is_none() {
        notices.push(format!(
            "the two directions differ in {}; the better hit counts, and `--symmetrize max` takes the worse",
            counted(asymmetric, "pair")
        ));
    }
    let describe = |[first, other]: [Link; 2]| {
        let [a, b] = other.ends.map(|point| quoted(&ids.get(point as usize)));
        let advice = match first.ends == other.ends {
            true => "",
            false => ", in the other direction; give `--symmetrize min`, mean or max",
        };
        let error = fault!(
            NotDistances,
            "{a} and {b} are {} {} here, but {} {}{advice}",
            scale.shown(other.length),
            if scale.top.is_some() { "alike" } else { "apart" },
            scale.shown(first.length),
            table.place(first.line as usize)
        );
        error.at(other.line as usize, column)
    };
    let missing = (!options.missing_is_far).then(|| missing(&links, &ids)).flatten();
    if let Some(error) = missing.or(conflict.map(describe)) {
        notices.extend(filter.summary());
        return Err(notices.iter().fold(error, |error, notice| error.advising(notice)));
    }
    let mut dataset = if options.missing_is_far {
        let pairs = links.iter().map(|link| (link.ends, link.length));
        entries::sparse_dataset(Format::Pairs, pairs, ids, options)?
    } else {
        let condensed = links.iter().map(|link| link.length).collect();
        entries::dataset(Format::Pairs, condensed, Some(ids), "list of pairs", options)?
    };
    if columns.ends != [0, 1] || column != 2 || (table.width > 3 && !table.headings.is_empty()) {
        dataset.description +=
            &format!("; columns {}", table.list([columns.ends[0], columns.ends[1], column]));
    }
    dataset.description.extend(options.symmetrize.map(|rule| rule.describe()));
    dataset.description.extend(filter.summary().map(|summary| format!("; {summary}")));
    if let Some(doubt) = doubt {
        dataset.notices = vec![doubt];
    }
    dataset.notices.extend(notices);
    Ok(dataset)
}

/// Checks that the values in `column` are what the options say, and returns any doubt that is left.
/// `top` is what would mean identical among them.
fn check_meaning(
    table: &Table<'_>,
    column: usize,
    top: u32,
    options: &ReadOptions,
) -> Result<Option<String>, ReadError> {
    if let Some(hits) = table.hits.as_ref().filter(|hits| hits.identity == column)
        && options.similarity.is_none_or(|given| likely_top(given.value) != hits.top)
    {
        let ([_, unit], advice) = (hits.identity_terms(), hits.advice());
        return Err(fault!(
            NotDistances,
            "these are the hits of a search, whose identities are {unit}; {advice}"
        ));
    }
    let (heading, name) = (table.heading(column), table.column_name(column));
    let doubt = format!("the heading {name} says that these are similarities");
    match options.similarity {
        None if headings::is_similarity(heading) && options.format.is_none() => Err(fault!(
            NotDistances,
            "{doubt}; give `--similarity {top}`, or `--format pairs` if they are distances"
        )),
        None => Ok(headings::is_similarity(heading)
            .then(|| format!("{doubt}, but they were read as distances"))),
        Some(_) => Ok(headings::is_distance(heading).then(|| {
            format!("the heading {name} says that these are distances, but they were read as similarities")
        })),
    }
}

/// A notice on a fraction among identities in per cent, as when two tools' hits were joined.
fn mixed_units(
    table: &Table<'_>,
    column: usize,
    links: &[Link],
    scale: ValueScale,
) -> Option<String> {
    table.hits.as_ref().filter(|hits| hits.identity == column && hits.top == 100)?;
    let top = scale.top?.value;
    let link = links.iter().find(|link| (top - 1.0..top).contains(&link.length))?;
    Some(format!(
        "the identity {} {} looks like a fraction, but was read as per cent like the others",
        scale.shown(link.length),
        table.place(link.line as usize)
    ))
}

/// Keeps the most similar of the links for each ordered pair, since a search lists several hits.
/// Returns a notice if any of the others differed.
fn keep_best_hits(links: &mut Vec<Link>) -> Option<String> {
    links.sort_unstable_by_key(|link| (link.ends, link.line));
    let mut worse = 0;
    links.dedup_by(|hit, best| {
        let is_repeat = hit.ends == best.ends;
        worse += usize::from(is_repeat && !agree(hit.length, best.length));
        if is_repeat && hit.length < best.length {
            *best = *hit;
        }
        is_repeat
    });
    (worse > 0).then(|| {
        let rows = counted(worse, "row");
        format!("some pairs have several hits; the best of each counts, which left out {rows}")
    })
}

/// How the copies of the pairs disagreed.
struct Merged {
    /// The two copies that disagree most, of those that no rule joins.
    conflict: Option<[Link; 2]>,
    /// The number of pairs whose two directions the rule had to join.
    asymmetric: usize,
}

/// Leaves one link for each pair, in the order of a condensed matrix.
fn merge(links: &mut Vec<Link>, rule: Option<Symmetrize>) -> Merged {
    let index = |&Link { ends: [a, b], .. }: &Link| u64::from(a.min(b)) << 32 | u64::from(a.max(b));
    links.sort_unstable_by_key(|link| (index(link), link.line));
    let (mut worst, mut start, mut kept, mut asymmetric) = (None::<[Link; 2]>, 0, 0, 0);
    let difference = |[a, b]: [Link; 2]| (a.length - b.length).abs();
    while let Some(copies) = links[start..].chunk_by(|a, b| index(a) == index(b)).next() {
        let rule = rule.zip(copies.iter().find(|copy| copy.ends != copies[0].ends));
        for &other in copies {
            // Under a rule, a copy need only agree with the first in its own direction.
            let back = rule.map(|(_, &back)| back).filter(|back| back.ends == other.ends);
            let both = [back.unwrap_or(copies[0]), other];
            if !agree(both[0].length, other.length)
                && worst.is_none_or(|worst| difference(both) > difference(worst))
            {
                worst = Some(both);
            }
        }
        asymmetric +=
            usize::from(rule.is_some_and(|(_, back)| !agree(copies[0].length, back.length)));
        let length = match rule {
            Some((rule, back)) => rule.combine(copies[0].length, back.length),
            None => copies[0].length.midpoint(copies[copies.len() - 1].length),
        };
        start += copies.len();
        links[kept] = Link { length, ..copies[0] };
        kept += 1;
    }
    links.truncate(kept);
    Merged { conflict: worst, asymmetric }
}

/// The error for the first pair that is not among the merged links.
fn missing(links: &[Link], ids: &Ids) -> Option<ReadError> {
    let (side, mut listed) = (ids.len() as u32, links.iter());
    let mut pairs = (0..side).flat_map(|a| (a + 1..side).map(move |b| [a, b]));
    let first = pairs.find(|&[a, b]| {
        listed.next().is_none_or(|link| link.ends != [a, b] && link.ends != [b, a])
    })?;
    let [a, b] = first.map(|point| quoted(&ids.get(point as usize)));
    Some(fault!(
        MissingValue,
        "there is no distance between {a} and {b} (pairs missing in all: {}); if only near pairs are listed, give `--missing-is-far`. For shortest paths along the pairs, as on roads, give `--format edges`, and for points and sites `--format site-distances`",
        ids.len() * (ids.len() - 1) / 2 - links.len()
    ))
}
