//! Works out a file's format and hands it to that format's reader.

use std::path::Path;

use super::tables;
use crate::error::fault;
use crate::graph::{edges, gml, graphml, networkx, numbered};
use crate::matrix::{condensed, pairs, phylip, sites, tabular};
use crate::number::whole;
use crate::points::{self, arff};
use crate::table::layout::Table;
use crate::text::records::{Delimiter, Records};
use crate::{Dataset, Format, ReadError, ReadOptions, tsplib};

pub(crate) fn parse(text: &str, name: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
    if text.trim_start().is_empty() {
        return Err(fault!(Empty, "there is no data in this file"));
    }
    let hint = by_name(name);
    let format = options
        .format
        .or_else(|| by_signature(text))
        .or(hint.filter(|&hint| hint != Format::Edges));
    match format {
        Some(Format::Mtx) => numbered::read_mtx(text, options),
        Some(Format::Dimacs) => numbered::read_dimacs(text, options),
        Some(Format::Metis) => numbered::read_metis(text, options),
        Some(Format::Orlib) => numbered::read_orlib(text, options),
        Some(Format::Arff) => arff::read(text, options),
        Some(Format::Gml) => gml::read(text, options),
        Some(Format::Graphml) => graphml::read(text, options),
        Some(Format::Tsplib) => tsplib::read(text, options),
        None | Some(Format::Edges) if networkx::is_likely(text) => networkx::read(text, options),
        None if is_pajek(text) => Err(fault!(
            Syntax,
            "this is a Pajek file, which is not read; export it as GraphML, GML or an edge list"
        )),
        None if options.frame.is_some() => parse_table(text, Some(Format::Points), false, options),
        None | Some(Format::Matrix) if phylip::is_likely(text) => phylip::read(text),
        None if hint.is_none() && options.columns.is_empty() => {
            by_counts(text, options).unwrap_or_else(|| parse_table(text, None, false, options))
        }
        _ => parse_table(text, format, hint == Some(Format::Edges), options),
    }
}

fn parse_table(
    text: &str,
    format: Option<Format>,
    is_named_edges: bool,
    options: &ReadOptions,
) -> Result<Dataset, ReadError> {
    let mut table = Table::find(text, options)?;
    let format = format.unwrap_or_else(|| tables::guess(&mut table, is_named_edges, options));
    let mut dataset = match format {
        Format::Matrix => tabular::read(&table),
        Format::Condensed => condensed::read(&table, options),
        Format::SiteDistances => sites::read(&table, options),
        Format::Pairs => pairs::read(&table, options),
        Format::Edges => edges::read(&table, options),
        _ => points::tabular::read(&table, options),
    }?;
    dataset.notices.extend(table.notices);
    Ok(dataset)
}

fn by_name(name: &str) -> Option<Format> {
    let name = name.to_lowercase();
    let path = Path::new(name.strip_suffix(".gz").unwrap_or(&name));
    Some(match path.extension()?.to_str()? {
        "edges" | "edgelist" | "el" | "ncol" => Format::Edges,
        "mtx" => Format::Mtx,
        "graph" | "metis" => Format::Metis,
        "gml" => Format::Gml,
        "graphml" => Format::Graphml,
        "arff" => Format::Arff,
        "tsp" => Format::Tsplib,
        // KONECT names its files "out." and the network's name.
        "csv" | "tsv" | "txt" | "dat" | "data" => return None,
        _ if path.file_stem()? == "out" => Format::Edges,
        _ => return None,
    })
}

fn by_signature(text: &str) -> Option<Format> {
    let start = text.trim_start();
    if numbered::mtx_banner(text).is_some() {
        Some(Format::Mtx)
    } else if ["<?xml", "<graphml", "<!"].iter().any(|mark| start.starts_with(mark)) {
        Some(Format::Graphml)
    } else if arff::is_likely(text) {
        Some(Format::Arff)
    } else if tsplib::is_likely(text) {
        Some(Format::Tsplib)
    } else if numbered::dimacs_start(text).is_some() {
        Some(Format::Dimacs)
    } else {
        gml::is_likely(text).then_some(Format::Gml)
    }
}

fn is_pajek(text: &str) -> bool {
    let rows = Records::new(text, Delimiter::Blanks).peek(2);
    rows.iter().any(|row| row.get(0).eq_ignore_ascii_case("*vertices"))
}

/// OR-Library and METIS have no signature, but a table that bears out their headers is no
/// coincidence.
fn by_counts(text: &str, options: &ReadOptions) -> Option<Result<Dataset, ReadError>> {
    let rows = Records::new(text, Delimiter::Blanks).peek(8);
    let header: Vec<usize> =
        rows.first()?.fields.iter().map(|field| whole(field).ok()).collect::<Option<_>>()?;
    let is_ragged = rows.iter().any(|row| row.fields.len() != header.len());
    match header[..] {
        [vertices, edges, medians] if !is_ragged => {
            let is_plausible =
                edges >= vertices.saturating_sub(1) && (1..=vertices).contains(&medians);
            if edges < 10 && !(is_plausible && vertices >= 4 && edges >= 4) {
                return None;
            }
            let advice =
                "This looks like an OR-Library graph; if its rows are points, give --format points";
            match numbered::read_orlib(text, options) {
                Err(error) => (is_plausible && is_nearly_orlib(text, vertices, edges))
                    .then(|| Err(error.advising(advice))),
                dataset => Some(dataset),
            }
        }
        // In a cycle every line is as long as the header.
        [vertices, edges, ..]
            if edges > 0
                && header.len() <= 4
                && (is_ragged || (vertices == edges && edges >= 4)) =>
        {
            numbered::read_metis(text, options).ok().map(Ok)
        }
        _ => None,
    }
}

/// Whether the rows are edges but too few or too many, or as many as stated but for some typos.
fn is_nearly_orlib(text: &str, vertices: usize, edges: usize) -> bool {
    let mut records = Records::new(text, Delimiter::Blanks);
    records.next_row().ok();
    let (mut rows, mut wrong) = (0, 0);
    while let Ok(Some(row)) = records.next_row() {
        let is_vertex = |at| whole(row.get(at)).is_ok_and(|v| (1..=vertices).contains(&v));
        (rows, wrong) = (rows + 1, wrong + usize::from(!is_vertex(0) || !is_vertex(1)));
        if wrong > 2 {
            return false;
        }
    }
    rows >= 9 && (wrong == 0 || rows == edges)
}
