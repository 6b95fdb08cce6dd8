//! Formats whose header counts the vertices and edges: Matrix Market, DIMACS, METIS, OR-Library.

use super::listing::{Listing, length};
use crate::error::{fault, quoted};
use crate::number::{real, whole};
use crate::text::records::{Delimiter, Records, Row, comment};
use crate::{Dataset, Format, Ids, ReadError, ReadOptions};

const MAX_VERTICES: usize = 100_000_000;
/// A header may claim this many more vertices than its file has bytes.
const MAX_UNMENTIONED_VERTICES: usize = 1_000_000;

pub(crate) fn miscount(what: &str, stated: usize, found: usize) -> ReadError {
    let advice = if found < stated { "; is the file cut short?" } else { "" };
    fault!(CountMismatch, "the header states {stated} {what}, but there are {found}{advice}")
}

/// The number of vertices in a header, refused before anything is allocated for too many.
pub(crate) fn vertex_count(field: &str, text: &str) -> Result<usize, ReadError> {
    let limit = MAX_VERTICES.min(text.len() + MAX_UNMENTIONED_VERTICES);
    match whole(field)? {
        count if count <= limit => Ok(count),
        count => Err(fault!(
            Limit,
            "the header states {count} vertices; the limit for a file of this size is {limit}"
        )),
    }
}

/// A graph whose vertices are numbered from 1, as its rows come in.
struct Numbered<'a> {
    listing: Listing,
    options: &'a ReadOptions,
    stated_edges: usize,
    header_line: usize,
}

impl<'a> Numbered<'a> {
    fn new(
        header: &Row<'_>,
        [vertices, edges]: [usize; 2],
        text: &str,
        options: &'a ReadOptions,
    ) -> Result<Self, ReadError> {
        let ids = Ids::numbered(header.parse(vertices, |field| vertex_count(field, text))?);
        let listing = Listing { ids, ..Listing::default() };
        Ok(Self {
            listing,
            options,
            stated_edges: header.parse(edges, whole)?,
            header_line: header.line,
        })
    }

    fn vertex(&self, row: &Row<'_>, at: usize) -> Result<u32, ReadError> {
        let count = self.listing.ids.len();
        row.parse(at, |field| match whole(field)? {
            number if (1..=count).contains(&number) => Ok(number as u32 - 1),
            number => {
                Err(fault!(BadValue, "there is no vertex {number}; the header allows 1 to {count}"))
            }
        })
    }

    fn length(&self, row: &Row<'_>, at: Option<usize>) -> Result<f64, ReadError> {
        at.map_or(Ok(1.0), |at| row.parse(at, |field| length(self.options, || real(field))))
    }

    /// Adds the edge whose ends stand from field `first` on.
    fn add(&mut self, row: &Row<'_>, first: usize, has_length: bool) -> Result<(), ReadError> {
        let ends = [self.vertex(row, first)?, self.vertex(row, first + 1)?];
        let len = first + 2 + usize::from(has_length);
        if row.fields.len() > len {
            return Err(fault!(
                CountMismatch,
                "this row has {} fields, but {len} are expected",
                row.fields.len()
            )
            .at(row.line, len));
        }
        self.listing.edges.push((ends, self.length(row, has_length.then_some(first + 2))?));
        Ok(())
    }

    fn check_count(&self, found: usize) -> Result<(), ReadError> {
        if found == self.stated_edges {
            Ok(())
        } else {
            Err(miscount("edges", self.stated_edges, found).on_line(self.header_line))
        }
    }
}

fn header<'a>(records: &mut Records<'a>) -> Result<Row<'a>, ReadError> {
    records.next_row()?.ok_or_else(|| fault!(Empty, "there is no data in this file"))
}

pub(crate) fn read_mtx(text: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let banner = mtx_banner(text).unwrap_or_default().to_lowercase();
    let has = |word: &str| banner.split_whitespace().any(|known| known == word);
    if has("array") || has("complex") {
        return Err(fault!(
            Syntax,
            "only coordinate files of real, integer or pattern entries are graphs"
        )
        .on_line(1));
    }
    let mut records = Records::new(text, Delimiter::Blanks);
    let size = header(&mut records)?;
    let mut graph = Numbered::new(&size, [0, 2], text, options)?;
    if size.parse(1, whole)? != graph.listing.ids.len() {
        return Err(fault!(
            CountMismatch,
            "a graph's matrix is square, but this is {} by {}",
            size.get(0),
            size.get(1)
        )
        .at(size.line, 1));
    }
    let has_length = if banner.is_empty() {
        records.peek(1).iter().any(|row| row.fields.len() > 2)
    } else {
        !has("pattern")
    };
    records.for_each(|row| match row.get(0) == row.get(1) {
        // The diagonal is dropped, so its values need not be lengths.
        true => graph.vertex(row, 0).map(|vertex| graph.listing.edges.push(([vertex; 2], 0.0))),
        false => graph.add(row, 0, has_length),
    })?;
    graph.check_count(graph.listing.edges.len())?;
    graph.listing.is_directed = has("general");
    graph.listing.into_dataset(Format::Mtx, options)
}

pub(crate) fn mtx_banner(text: &str) -> Option<&str> {
    let is_banner = |line: &&str| {
        comment(line).is_some_and(|rest| {
            rest.trim_start_matches('%')
                .trim_start()
                .get(..12)
                .is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
        })
    };
    text.lines().take(20).find(is_banner)
}

/// The rows of a DIMACS file from its "p" line on, if it has one before anything but comments.
pub(crate) fn dimacs_start(text: &str) -> Option<(Row<'_>, Records<'_>)> {
    let mut records = Records::new(text, Delimiter::Blanks).with_remarks("c");
    let row = records.next_row().ok()??;
    (row.get(0).eq_ignore_ascii_case("p") && row.fields.len() == 4 && real(row.get(1)).is_err())
        .then_some((row, records))
}

pub(crate) fn read_dimacs(text: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let (problem, mut records) = dimacs_start(text)
        .ok_or_else(|| fault!(Syntax, "a DIMACS file starts with a line such as \"p edge 5 7\""))?;
    let mut graph = Numbered::new(&problem, [2, 3], text, options)?;
    let mut has_length = None;
    records.for_each(|row| match row.get(0) {
        "e" | "E" => graph.add(row, 1, *has_length.get_or_insert(row.fields.len() > 3)),
        "a" | "A" => {
            graph.listing.is_directed = true;
            graph.add(row, 1, *has_length.get_or_insert(row.fields.len() > 3))
        }
        "n" | "N" => Ok(()),
        other => Err(fault!(Syntax, "a line starts with c, e, a or n, not {}", quoted(other))
            .at(row.line, 0)),
    })?;
    // Some colouring files count each edge in both directions but list it once.
    let found = graph.listing.edges.len();
    if graph.listing.is_directed || 2 * found != graph.stated_edges {
        graph.check_count(found)?;
    } else if found > 0 {
        graph
            .listing
            .notices
            .push(format!("the header states {} edges, twice as many as are listed", 2 * found));
    }
    graph.listing.into_dataset(Format::Dimacs, options)
}

pub(crate) fn read_orlib(text: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let mut records = Records::new(text, Delimiter::Blanks);
    let mut graph = Numbered::new(&header(&mut records)?, [0, 1], text, options)?;
    records.for_each(|row| graph.add(row, 0, true))?;
    graph.check_count(graph.listing.edges.len())?;
    graph.listing.into_dataset(Format::Orlib, options)
}

pub(crate) fn read_metis(text: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let top = header(&mut Records::new(text, Delimiter::Blanks))?;
    let mut graph = Numbered::new(&top, [0, 1], text, options)?;
    let code = if top.fields.len() > 2 { top.parse(2, whole)? } else { 0 };
    if ![0, 1, 10, 11, 100, 101, 110, 111].contains(&code) {
        return Err(fault!(Syntax, "{code} is not a METIS format code").at(top.line, 2));
    }
    let weight_count = if top.fields.len() > 3 { top.parse(3, whole)? } else { 1 };
    let skipped = (code / 10 % 10 * weight_count).saturating_add(code / 100);
    let has_length = code % 10 == 1;

    // A blank line is a vertex without neighbours, unless the other lines already cover them all.
    let lines = || text.lines().zip(1..).skip(top.line).filter(|(line, _)| comment(line).is_none());
    let (count, filled) =
        (graph.listing.ids.len(), lines().filter(|(line, _)| !line.trim().is_empty()).count());
    let mut vertex = 0;
    for (line, number) in lines().filter(|(line, _)| filled < count || !line.trim().is_empty()) {
        let row =
            Row { line: number, fields: line.split_ascii_whitespace().map(Into::into).collect() };
        if vertex >= count && !row.fields.is_empty() {
            return Err(fault!(
                CountMismatch,
                "the header states {count} vertices, but there are more lines"
            )
            .on_line(number));
        }
        for at in (skipped..row.fields.len()).step_by(1 + usize::from(has_length)) {
            let edge = (
                [vertex as u32, graph.vertex(&row, at)?],
                graph.length(&row, has_length.then_some(at + 1))?,
            );
            graph.listing.edges.push(edge);
        }
        vertex += 1;
    }
    let edges = &graph.listing.edges;
    if edges.len() != graph.stated_edges.saturating_mul(2) {
        let error = if vertex < count {
            miscount("vertices", count, vertex)
        } else {
            miscount("edges, each listed twice", graph.stated_edges, edges.len() / 2)
        };
        return Err(error.on_line(top.line));
    }
    let mut listed: Vec<[u32; 2]> = edges.iter().map(|(ends, _)| *ends).collect();
    listed.sort_unstable();
    if let Some([a, b]) = listed.iter().find(|&&[a, b]| listed.binary_search(&[b, a]).is_err()) {
        return Err(fault!(
            Syntax,
            "vertex {} lists vertex {}, which does not list it back; is a line missing or extra?",
            a + 1,
            b + 1
        ));
    }
    graph.listing.into_dataset(Format::Metis, options)
}
