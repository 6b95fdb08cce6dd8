//! Reads a list of some of the input's ids: one on each line, several on a line, or in a table's
//! column.

use std::borrow::Cow;
use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{fault, quoted};
use crate::message::counted;
use crate::read::source::Source;
use crate::read::table::delimiter;
use crate::read::table::layout::Table;
use crate::read::text::records::{Delimiter, Records, TextRow, comment};
use crate::read::text::{decode, width};
use crate::{Ids, ReadError, headings};

pub(crate) struct Listed {
    /// The listed points, in the order of the file and each once.
    pub points: Vec<usize>,
    pub notices: Vec<String>,
    /// Whether a row has a number beside another field, so that it may hold coordinates.
    pub may_hold_coordinates: bool,
}

type Index<'a> = FxHashMap<Cow<'a, str>, usize>;

pub(crate) fn read(source: &Source<'_>, known: &Ids) -> Result<Listed, ReadError> {
    let index: Index<'_> = known.iter().zip(0..).collect();
    let is_id = |name: &str| index.contains_key(name);
    if let Source::Columns(columns) = source {
        let table = Table::of_columns(columns, None)?;
        let header = TextRow { line: 1, fields: table.headings.iter().map(Cow::from).collect() };
        return pick(Some(&header), &Vec::from_iter(table.rows().each()), &index, known);
    }
    let (text, guess) = decode::decode(source.bytes()?)?;
    width::check(&text)?;
    let rows = rows(&text, &is_id)?;
    let Some((first, rest)) = rows.split_first() else {
        return Err(fault!(Empty, "there are no ids in this file"));
    };
    // A mistyped first id must not pass for a header.
    let heads_ids = |field: &Cow<'_, str>| !is_id(field) && headings::is_over_names(field);
    let is_word = |field: &Cow<'_, str>| !is_id(field) && crate::number::real(field).is_err();
    let is_header = first.fields.iter().any(heads_ids)
        || (first.filled_len() > 1 && !rest.is_empty() && first.fields.iter().all(is_word));
    let mut listed = match is_header {
        true if rest.is_empty() => {
            Err(fault!(Empty, "there is a heading, but no ids").on_line(first.line))
        }
        true => pick(Some(first), rest, &index, known),
        false => pick(None, &rows, &index, known),
    }?;
    listed.notices.extend(guess);
    Ok(listed)
}

/// Whether a text has no rows, or only headings: of ids, of axes, or the input's `coordinates`. A mistyped
/// id must not pass for those.
pub(crate) fn is_empty(source: &Source<'_>, coordinates: &[String], known: &Ids) -> bool {
    let Ok((text, _)) = source.bytes().and_then(decode::decode) else { return false };
    let is_id = |name: &str| known.position(name).is_some();
    let is_short = text
        .lines()
        .filter(|line| !line.trim().is_empty() && comment(line.trim()).is_none())
        .nth(1)
        .is_none();
    match is_short.then(|| rows(&text, &is_id)).and_then(Result::ok).as_deref() {
        Some([]) => true,
        Some([only]) => {
            let fields = Vec::from_iter(only.fields.iter().map(|field| field.to_string()));
            let is_word = |field: &String| !is_id(field) && crate::number::real(field).is_err();
            let is_heading =
                |field: &String| headings::is_over_names(field) || coordinates.contains(field);
            fields.iter().all(is_word)
                && (fields.iter().any(is_heading) || headings::name_axes(&fields))
        }
        _ => false,
    }
}

/// The column with the ids, and a notice if another could have been meant.
fn id_column(
    header: &TextRow<'_>,
    rows: usize,
    ids_in: impl Fn(usize) -> usize,
) -> (usize, Option<String>) {
    let all = 0..header.fields.len();
    let is_headed = |&at: &usize| {
        headings::is_over_names(header.get(at)) || headings::may_be_id(header.get(at))
    };
    // Sites have ids of their own, beside the vertex at which each stands. A bad cell among the
    // vertices must not make those the choice.
    let is_vertex = |at: usize| headings::is_vertex(header.get(at));
    let fits = |&at: &usize| ids_in(at) == rows || (is_vertex(at) && ids_in(at) > 0);
    let fitting = Vec::from_iter(all.clone().filter(fits));
    let rank = |&at: &usize| (is_vertex(at), is_headed(&at), Reverse(at));
    let Some(column) = fitting.iter().copied().max_by_key(rank) else {
        return (all.clone().find(is_headed).unwrap_or(0), None);
    };
    let is_rival = |&at: &usize| {
        at != column
            && !header.get(at).is_empty()
            && (fitting.contains(&at) || (is_headed(&at) && !is_headed(&column)) || is_vertex(at))
    };
    let notice = all.into_iter().find(is_rival).map(|rival| {
        let [taken, rival] = [column, rival].map(|at| header.get(at));
        format!(
            "the ids were taken from column {taken}; if they are in {rival}, keep that column alone"
        )
    });
    (column, notice)
}

/// Looks up the ids in `body`: those of one column if it is a table, and else all its fields.
fn pick(
    header: Option<&TextRow<'_>>,
    body: &[TextRow<'_>],
    index: &Index<'_>,
    known: &Ids,
) -> Result<Listed, ReadError> {
    let ids_in = |at: usize| body.iter().filter(|row| index.contains_key(row.get(at))).count();
    let is_table = body.len() > 1
        && body[0].filled_len() > 1
        && body.iter().all(|row| row.fields.len() == body[0].fields.len());
    let (column, notice) = match header.map(|header| id_column(header, body.len(), ids_in)) {
        Some((column, notice)) => (Some(column), notice),
        None if is_table && ids_in(0) == body.len() => {
            (Some(0), Some("the ids were taken from the first column alone".to_owned()))
        }
        None => (None, None),
    };
    let mut notices = Vec::from_iter(notice);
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
    if repeats > 0 {
        notices.push(format!("left out {}", counted(repeats, "repeated id")));
    }
    let has_numbers = |row: &TextRow<'_>| {
        row.filled_len() > 1 && row.fields.iter().any(|field| crate::number::real(field).is_ok())
    };
    Ok(Listed { points, notices, may_hold_coordinates: body.iter().any(has_numbers) })
}

/// Splits the text into rows. A line that is an id stays whole, even if it has delimiters or starts
/// like a comment.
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
