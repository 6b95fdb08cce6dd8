//! Tables whose rows link two named points: edge lists, and lists of pairs.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Listing;
use crate::error::{fault, quoted};
use crate::number::{Field, Marks};
use crate::table::{Table, headings};
use crate::{Dataset, Format, Ids, ReadError, ReadOptions};

pub(crate) struct Link {
    pub ends: [u32; 2],
    pub length: f64,
    pub line: u32,
}

pub(crate) struct Links {
    /// In the order of their first appearance.
    pub ids: Ids,
    pub links: Vec<Link>,
    pub end_columns: [usize; 2],
    pub length_column: Option<usize>,
}

/// Gives each name the next index when it is first seen.
#[derive(Default)]
struct Numbering<'a> {
    ids: Ids,
    /// Index plus one, by the value of names that are small plain numbers. That is most names,
    /// and several times faster than hashing.
    by_number: Vec<u32>,
    by_text: FxHashMap<Cow<'a, str>, u32>,
}

impl<'a> Numbering<'a> {
    fn index(&mut self, name: Cow<'a, str>) -> u32 {
        let is_plain = name.len() <= 7 && (name == "0" || !name.starts_with(['0', '+']));
        let slot = match name.parse::<usize>().ok().filter(|_| is_plain) {
            Some(number) => {
                self.by_number.resize(self.by_number.len().max(number + 1), 0);
                &mut self.by_number[number]
            }
            None => self.by_text.entry(name.clone()).or_default(),
        };
        if *slot == 0 {
            self.ids.push(&name);
            *slot = self.ids.len() as u32;
        }
        *slot - 1
    }
}

/// The words of a KONECT header, such as "sym unweighted", and the comment after it.
pub(crate) fn konect<'a>(table: &Table<'a>) -> Option<([&'a str; 2], Option<&'a str>)> {
    table.comments.iter().zip(1..).find_map(|(comment, next)| {
        let words: [&str; 2] = comment.split_whitespace().collect::<Vec<_>>().try_into().ok()?;
        let counts = table.comments.get(next).copied();
        ["sym", "asym", "bip"].contains(&words[0]).then_some((words, counts))
    })
}

pub(crate) fn end_columns(table: &Table<'_>) -> Option<[usize; 2]> {
    Some([table.find_heading(headings::is_source)?, table.find_heading(headings::is_target)?])
}

/// The columns that hold anything, but for the index that data frames write without a heading.
pub(crate) fn filled_columns(table: &Table<'_>) -> Vec<usize> {
    let is_filled = |&at: &usize| table.sample.iter().any(|row| !row.get(at).is_empty());
    let mut filled: Vec<usize> = (0..table.width).filter(is_filled).collect();
    let has_no_heading = |at: usize| table.headings.get(at).is_some_and(String::is_empty);
    if filled.len() > 2 && has_no_heading(filled[0]) && !has_no_heading(filled[1]) {
        filled.remove(0);
    }
    filled
}

/// The two ends and the length.
fn columns(
    table: &Table<'_>,
    options: &ReadOptions,
    format: Format,
) -> Result<([usize; 2], Option<usize>), ReadError> {
    match table.chosen_columns(options)?[..] {
        [] => {}
        [a, b] => return Ok(([a, b], None)),
        [a, b, length] => return Ok(([a, b], Some(length))),
        _ => {
            return Err(fault!(
                BadOption,
                "--columns must name the two ends, and may name the length third"
            ));
        }
    }
    let filled = filled_columns(table);
    let rank = |&at: &usize| Some((headings::length_rank(table.headings.get(at)?)?, at));
    let named_length = filled.iter().filter_map(rank).min().map(|(_, at)| at);
    if let Some(ends) = end_columns(table) {
        let mut others = filled.iter().filter(|&&at| {
            let heading = &table.headings[at];
            !ends.contains(&at)
                && table.is_numeric[at]
                && !headings::is_id(heading)
                && !headings::is_moment(heading)
        });
        let only_other = others.next().filter(|_| filled.len() == 3).copied();
        return Ok((ends, named_length.or(only_other)));
    }
    let first_line = table.sample[0].line;
    match (&filled[..], konect(table)) {
        (&[a, b, ..], Some(([_, "unweighted"], _))) => Ok(([a, b], None)),
        (&[a, b], _) => Ok(([a, b], None)),
        (&[a, b, length], _) | (&[a, b, length, ..], Some(_)) => Ok(([a, b], Some(length))),
        (&[a, b, length, ..], _) if format == Format::Pairs => {
            Ok(([a, b], named_length.or(Some(length))))
        }
        (&[_, _, ..], _) => Err(fault!(
            Ambiguous,
            "there are {} columns; name the two ends and any length with --columns",
            filled.len()
        )
        .on_line(first_line)),
        _ => Err(fault!(CountMismatch, "a row needs two ends, but this has one field")
            .on_line(first_line)),
    }
}

impl Links {
    pub fn read(
        table: &Table<'_>,
        options: &ReadOptions,
        format: Format,
    ) -> Result<Self, ReadError> {
        let (ends, length_column) = columns(table, options, format)?;
        let needed = 1 + ends.into_iter().chain(length_column).max().unwrap_or(0);
        // In a bipartite KONECT list the two columns number different vertices.
        let is_bipartite = konect(table).is_some_and(|(words, _)| words[0] == "bip");
        let (mut numbering, mut links, mut marks) =
            (Numbering::default(), Vec::new(), Marks::default());
        table.body.clone().for_each(|row| {
            table.check_width(row, needed)?;
            let mut indices = [0; 2];
            for (side, at) in ends.into_iter().enumerate() {
                let name = &row.fields[at];
                if name.is_empty() {
                    return Err(fault!(MissingValue, "this end has no name").at(row.line, at));
                }
                indices[side] = numbering.index(if is_bipartite {
                    format!("{}{name}", ["L", "R"][side]).into()
                } else {
                    name.clone()
                });
            }
            let parse = |at: usize| match table.field(row, at) {
                Field::Number(value, mark) => {
                    marks.note(mark, row.line, at);
                    Ok(value)
                }
                Field::Missing => Err(fault!(MissingValue, "this length is missing")),
                _ => Err(fault!(
                    BadValue,
                    "{} is not a number; correct it, or choose the columns with --columns",
                    quoted(row.get(at))
                )),
            };
            let mut parse = parse;
            let length = match length_column {
                Some(at) if format == Format::Pairs => parse(at)
                    .and_then(crate::number::check_length)
                    .map_err(|e| e.at(row.line, at))?,
                Some(at) => super::length(options, || parse(at)).map_err(|e| e.at(row.line, at))?,
                None => 1.0,
            };
            links.push(Link { ends: indices, length, line: row.line as u32 });
            Ok(())
        })?;
        marks.check(table.is_comma_customary())?;
        Ok(Self { ids: numbering.ids, links, end_columns: ends, length_column })
    }
}

pub(crate) fn read(table: &Table<'_>, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let Links { ids, links, end_columns, length_column } =
        Links::read(table, options, Format::Edges)?;
    let is_fraction =
        |id: &str| id.contains('.') && crate::number::real(id).is_ok_and(|x| x.fract() != 0.0);
    if options.format.is_none() && ids.iter().take(4).any(|id| is_fraction(&id)) {
        let error = fault!(
            Ambiguous,
            "these look like coordinates, but an option or the file's name asks for a graph; give --format edges or --format points"
        );
        return Err(error.on_line(table.sample[0].line));
    }
    check_stated_counts(table, ids.len(), &links)?;
    let mut notices = Vec::from_iter(lookalikes(&ids));
    let is_alone = |end: &u32| !links[1..].iter().any(|link| link.ends.contains(end));
    if table.headings.is_empty()
        && options.header.is_none()
        && !table.is_numeric.contains(&true)
        && links.len() > 1
        && links[0].ends.iter().all(is_alone)
    {
        notices.push(format!(
            "line {} was read as an edge; give --header if it holds headings",
            links[0].line
        ));
    }
    if table.headings.is_empty() && options.header.is_none() && may_be_counts(&ids, &links) {
        if links[0].ends.iter().any(is_alone) {
            let error = fault!(
                Ambiguous,
                "this row may be an edge, or count the vertices and edges; give --no-header or --header"
            );
            return Err(error.on_line(links[0].line as usize));
        }
        notices.push(format!(
            "line {} was read as an edge; give --header if it holds counts",
            links[0].line
        ));
    }
    let says_directed = |comment: &&str| {
        comment.split_whitespace().any(|word| word.eq_ignore_ascii_case("directed"))
    };
    let is_directed = table.comments.first().is_some_and(says_directed)
        || konect(table).is_some_and(|(words, _)| words[0] == "asym")
        || table
            .find_heading(|heading| headings::same(heading, "type"))
            .is_some_and(|at| table.sample.iter().any(|row| says_directed(&row.get(at))));
    let edges = links.into_iter().map(|link| (link.ends, link.length)).collect();
    let length_name = length_column.map(|at| format!("column {}", table.column_name(at)));
    let is_unused = |at: &usize| !end_columns.contains(at) && length_column != Some(*at);
    let left_out = table.list(filled_columns(table).into_iter().filter(is_unused));
    Listing { ids, edges, is_directed, length_name, left_out, notices }
        .into_dataset(Format::Edges, options)
}

/// A notice if two names differ only in letter case or punctuation, as a typo would make them.
fn lookalikes(ids: &Ids) -> Option<String> {
    let mut seen = FxHashMap::default();
    ids.iter().filter(|id| id.contains(char::is_alphabetic)).find_map(|id| {
        let plain: String = id.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
        let other = seen.insert(plain, id.clone())?;
        Some(format!("{} and {} were read as different vertices", quoted(&other), quoted(&id)))
    })
}

/// Whether the first link's names are the numbers of vertices and edges in the others.
fn may_be_counts(ids: &Ids, links: &[Link]) -> bool {
    let [vertices, edges] = links[0].ends.map(|end| ids.get(end as usize).parse::<usize>());
    let named = || links[1..].iter().flat_map(|link| link.ends).collect::<FxHashSet<_>>().len();
    links.len() > 4 && edges == Ok(links.len() - 1) && vertices == Ok(named())
}

/// Checks SNAP's "Nodes: 5 Edges: 7" and KONECT's "7 5 5" against the rows.
fn check_stated_counts(
    table: &Table<'_>,
    vertices: usize,
    links: &[Link],
) -> Result<(), ReadError> {
    let count_after = |label: &str| {
        table.comments.iter().find_map(|comment| {
            comment
                .split_whitespace()
                .skip_while(|word| !word.eq_ignore_ascii_case(label))
                .nth(1)?
                .parse::<usize>()
                .ok()
        })
    };
    let by_konect = || konect(table)?.1?.split_whitespace().next()?.parse().ok();
    let last_line = links.last().map_or(0, |link| link.line as usize);
    if let Some(stated) = count_after("edges:").or_else(by_konect) {
        // Lists differ in whether they count an edge once or in both directions.
        let distinct = || {
            links
                .iter()
                .map(|&Link { ends: [a, b], .. }| (a.min(b), a.max(b)))
                .collect::<FxHashSet<_>>()
                .len()
        };
        if stated != links.len() && stated != 2 * links.len() && stated != distinct() {
            return Err(super::numbered::miscount("edges", stated, links.len()).on_line(last_line));
        }
    }
    match count_after("nodes:") {
        Some(stated) if stated != vertices => {
            let error = fault!(
                CountMismatch,
                "a comment states {stated} nodes, but the edges name {vertices}; correct or remove it"
            );
            Err(error.on_line(last_line))
        }
        _ => Ok(()),
    }
}
