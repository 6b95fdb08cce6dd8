//! A list of some of the input's ids: one on each line, several on a line, or in a table's column.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::dataset::counted;
use crate::error::{fault, quoted};
use crate::table::{delimiter, headings};
use crate::text::records::{Delimiter, Records, TextRow, comment};
use crate::{Ids, ReadError};

pub(crate) struct Listed {
    /// In the order of the file, each once.
    pub points: Vec<usize>,
    pub notices: Vec<String>,
}

pub(crate) fn read(text: &str, known: &Ids) -> Result<Listed, ReadError> {
    let index: FxHashMap<Cow<'_, str>, usize> = known.iter().zip(0..).collect();
    let is_id = |name: &str| index.contains_key(name);
    let rows = rows(text, &is_id)?;
    let Some(first) = rows.first() else {
        return Err(fault!(Empty, "there are no ids in this file"));
    };

    // A mistyped first id must not pass for a header.
    let heads_ids = |field: &Cow<'_, str>| !is_id(field) && headings::is_over_names(field);
    let mut column = first.fields.iter().position(heads_ids);
    let body = &rows[usize::from(column.is_some())..];
    let is_all_ids = |at: usize| body.iter().all(|row| is_id(row.get(at)));
    let mut notices = Vec::new();
    if column.is_some() {
        let mut headed = (0..first.fields.len()).filter(|&at| heads_ids(&first.fields[at]));
        column = headed.rfind(|&at| is_all_ids(at)).or(column);
    } else if body.len() > 1
        && is_all_ids(0)
        && body.iter().all(|row| row.fields.len() == first.fields.len())
        && first.filled_len() > 1
    {
        column = Some(0);
        notices.push("the ids were taken from the first column alone".to_owned());
    }

    let (mut points, mut seen, mut repeats) = (Vec::new(), FxHashSet::default(), 0);
    for row in body {
        let fields = column.map_or(0..row.filled_len(), |at| at..at + 1);
        for at in fields {
            let unknown = || {
                let (name, example) = (quoted(row.get(at)), quoted(&known.get(0)));
                fault!(BadValue, "the input has no {name}; its ids are such as {example}")
                    .at(row.line, at)
            };
            let point = *index.get(row.get(at)).ok_or_else(unknown)?;
            if seen.insert(point) {
                points.push(point);
            } else {
                repeats += 1;
            }
        }
    }
    if points.is_empty() {
        return Err(fault!(Empty, "there is a heading, but no ids").on_line(first.line));
    }
    if repeats > 0 {
        notices.push(format!("left out {}", counted(repeats, "repeated id")));
    }
    Ok(Listed { points, notices })
}

/// A line that is an id stays whole, even if it has delimiters or starts like a comment.
fn rows<'a>(text: &'a str, is_id: &dyn Fn(&str) -> bool) -> Result<Vec<TextRow<'a>>, ReadError> {
    let delimiter = delimiter::choose(text, None);
    let mut rows = Vec::new();
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        let split = |delimiter| {
            Records::new(line, delimiter).next_row().map_err(|error| error.on_line(number))
        };
        let is_list = |row: &TextRow<'_>| (0..row.filled_len()).all(|at| is_id(row.get(at)));
        let row = if is_id(line) {
            Some(TextRow { line: number, fields: vec![line.into()] })
        } else if comment(line).is_some() {
            None
        } else {
            let others = [Delimiter::Byte(b','), Delimiter::Blanks].into_iter();
            let list = others.filter_map(|other| split(other).ok().flatten()).find(is_list);
            list.map_or_else(|| split(delimiter), |row| Ok(Some(row)))?
        };
        rows.extend(row.map(|row| TextRow { line: number, ..row }));
    }
    Ok(rows)
}
