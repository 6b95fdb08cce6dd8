//! Reads rows that link two named things: edges, pairs, and points with sites.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::layout::Table;
use super::link_columns::{LinkColumns, konect};
use super::row_filter::RowFilter;
use crate::error::{fault, quoted};
use crate::message::counted;
use crate::read::text::field::{DecimalMarks, Field};
use crate::read::text::records::{Cursor, TextRow};
use crate::{Ids, ReadError, ReadOptions};

#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub ends: [u32; 2],
    pub length: f64,
    pub line: u32,
}

pub(crate) struct Links {
    /// The names, in the order of their first appearance.
    pub ids: Ids,
    pub links: Vec<Link>,
    /// Says how often a mark for no hit stood in place of a name.
    pub no_hit_notice: Option<String>,
}

/// Gives each name the next index when it is first seen.
#[derive(Default)]
pub(crate) struct Numbering<'a> {
    pub ids: Ids,
    /// The index plus one, looked up by value for names that are small plain numbers. Most names
    /// are, and this is several times faster than hashing.
    by_number: Vec<u32>,
    by_text: FxHashMap<Cow<'a, str>, u32>,
}

impl<'a> Numbering<'a> {
    pub fn index(&mut self, name: Cow<'a, str>) -> u32 {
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

impl Links {
    /// Reads links among one set of names. `check` gets each length, or why there is none, and
    /// whether the link joins a name to itself.
    pub fn read(
        table: &Table<'_>,
        columns: LinkColumns,
        options: &ReadOptions,
        filter: &mut RowFilter,
        check: impl Fn(Result<f64, ReadError>, bool) -> Result<f64, ReadError>,
    ) -> Result<Self, ReadError> {
        // In a bipartite KONECT list the two columns number different vertices.
        let is_bipartite = konect(table).is_some_and(|(words, _)| words[0] == "bip");
        let (mut numbering, mut no_hits) = (Numbering::default(), 0);
        let may_lack_hits = options.missing_is_far || table.hits.is_some();
        let lone_end = |row: &TextRow<'_>| {
            let side = may_lack_hits.then(|| end_without_hit(table, row, columns))??;
            no_hits += 1;
            Some(side)
        };
        let links = read_rows(table, columns, lone_end, filter, check, |side, name| {
            numbering.index(match is_bipartite {
                true => format!("{}{name}", ["L", "R"][side]).into(),
                false => name,
            })
        })?;
        for &query in table.hits.iter().flat_map(|hits| &hits.lone_queries) {
            numbering.index(query.into());
            no_hits += 1;
        }
        let no_hit_notice = (no_hits > 0).then(|| {
            let lines = counted(no_hits, "line");
            format!("a mark for no hit stands in {lines}; such a query is a point without a pair")
        });
        Ok(Self { ids: numbering.ids, links, no_hit_notice })
    }
}

/// If a row reports a query without a hit, the side that names the query. The other name is then
/// `*`, or the row has no value and that name is missing or says "no hit". With a value, "NA" may
/// be a name.
fn end_without_hit(table: &Table<'_>, row: &TextRow<'_>, columns: LinkColumns) -> Option<usize> {
    let has_value = |at: usize| table.field(row, at).number().is_some_and(|value| value > 0.0);
    let is_mark = |side: usize| {
        let name = row.get(columns.ends[side]);
        let says_no_hit = || {
            let start = name.get(..6).unwrap_or_default();
            ["no hit", "no_hit"].iter().any(|mark| mark.eq_ignore_ascii_case(start))
        };
        let is_missing = || table.field(row, columns.ends[side]) == Field::Missing;
        name == "*"
            || columns
                .length
                .map_or(name.is_empty(), |at| (is_missing() || says_no_hit()) && !has_value(at))
    };
    (0..2).find(|&side| is_mark(1 - side) && !is_mark(side))
}

/// A link for each row that `filter` keeps. `index` numbers the name on side 0 or 1. A row that has a `lone_end` gives a
/// link of infinite length from the name on that side to itself.
pub(crate) fn read_rows<'a>(
    table: &Table<'a>,
    columns: LinkColumns,
    mut lone_end: impl FnMut(&TextRow<'a>) -> Option<usize>,
    filter: &mut RowFilter,
    check: impl Fn(Result<f64, ReadError>, bool) -> Result<f64, ReadError>,
    mut index: impl FnMut(usize, Cow<'a, str>) -> u32,
) -> Result<Vec<Link>, ReadError> {
    let wanted =
        Vec::from_iter(columns.ends.into_iter().chain(columns.length).chain(filter.columns()));
    let needed = 1 + wanted.iter().max().unwrap_or(&0);
    let (mut links, mut marks) = (Vec::new(), DecimalMarks::default());
    table.rows_with(wanted).for_each(|row| {
        // A last row that is cut short after its first name must not pass for one without a hit.
        table.check_width(row, columns.ends[0].max(columns.ends[1]) + 1)?;
        if let Some(side) = lone_end(row) {
            let point = index(side, row.fields[columns.ends[side]].clone());
            links.push(Link { ends: [point; 2], length: f64::INFINITY, line: row.line as u32 });
            return Ok(());
        }
        table.check_width(row, needed)?;
        let mut ends = [0; 2];
        for (side, at) in columns.ends.into_iter().enumerate() {
            if row.get(at).is_empty() {
                return Err(fault!(MissingValue, "this end has no name").at(row.line, at));
            }
            ends[side] = index(side, row.fields[at].clone());
        }
        if !filter.keeps(table, row, ends[0] == ends[1])? {
            return Ok(());
        }
        let mut parse = |at: usize| match table.field(row, at) {
            Field::Number(value, mark) => {
                marks.note(mark, row.line, at);
                Ok(value)
            }
            Field::Missing => Err(fault!(MissingValue, "this length is missing")),
            _ => Err(fault!(
                BadValue,
                "{} is not a number; correct it, or choose the columns with `--columns`",
                quoted(row.get(at))
            )),
        };
        let length = match columns.length {
            Some(at) => {
                check(parse(at), ends[0] == ends[1]).map_err(|error| error.at(row.line, at))?
            }
            None => 1.0,
        };
        links.push(Link { ends, length, line: row.line as u32 });
        Ok(())
    })?;
    filter.check_marks(table)?;
    // Lengths that are ignored may be spelled in any way.
    if links.iter().any(|link| link.length != 1.0 && link.length.is_finite()) {
        marks.check(table.is_comma_customary())?;
    }
    Ok(links)
}
