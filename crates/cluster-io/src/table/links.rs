//! Rows that link two named things: edges, pairs, and points with sites.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::layout::Table;
use super::link_columns::{LinkColumns, konect};
use crate::error::{fault, quoted};
use crate::number::{DecimalMarks, Field};
use crate::{Ids, ReadError};

#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub ends: [u32; 2],
    pub length: f64,
    pub line: u32,
}

pub(crate) struct Links {
    /// In the order of their first appearance.
    pub ids: Ids,
    pub links: Vec<Link>,
}

/// Gives each name the next index when it is first seen.
#[derive(Default)]
pub(crate) struct Numbering<'a> {
    pub ids: Ids,
    /// Index plus one, by the value of names that are small plain numbers. That is most names,
    /// and several times faster than hashing.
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
    /// Reads links among one set of names. `check` gets each length, or why there is none.
    pub fn read(
        table: &Table<'_>,
        columns: LinkColumns,
        check: impl Fn(Result<f64, ReadError>) -> Result<f64, ReadError>,
    ) -> Result<Self, ReadError> {
        // In a bipartite KONECT list the two columns number different vertices.
        let is_bipartite = konect(table).is_some_and(|(words, _)| words[0] == "bip");
        let mut numbering = Numbering::default();
        let links = read_rows(table, columns, check, |side, name| {
            numbering.index(match is_bipartite {
                true => format!("{}{name}", ["L", "R"][side]).into(),
                false => name,
            })
        })?;
        Ok(Self { ids: numbering.ids, links })
    }
}

/// A link for each row. `index` numbers the name on side 0 or 1.
pub(crate) fn read_rows<'a>(
    table: &Table<'a>,
    columns: LinkColumns,
    check: impl Fn(Result<f64, ReadError>) -> Result<f64, ReadError>,
    mut index: impl FnMut(usize, Cow<'a, str>) -> u32,
) -> Result<Vec<Link>, ReadError> {
    let needed = 1 + columns.ends.into_iter().chain(columns.length).max().unwrap_or(0);
    let (mut links, mut marks) = (Vec::new(), DecimalMarks::default());
    table.rows_with(columns.ends.into_iter().chain(columns.length)).for_each(|row| {
        table.check_width(row, needed)?;
        let mut ends = [0; 2];
        for (side, at) in columns.ends.into_iter().enumerate() {
            if row.get(at).is_empty() {
                return Err(fault!(MissingValue, "this end has no name").at(row.line, at));
            }
            ends[side] = index(side, row.fields[at].clone());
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
            Some(at) => check(parse(at)).map_err(|error| error.at(row.line, at))?,
            None => 1.0,
        };
        links.push(Link { ends, length, line: row.line as u32 });
        Ok(())
    })?;
    // Lengths that are ignored may be spelled in any way.
    if links.iter().any(|link| link.length != 1.0) {
        marks.check(table.is_comma_customary())?;
    }
    Ok(links)
}
