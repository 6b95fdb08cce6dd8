//! Works out a file's format and hands it to that format's reader.

use std::path::Path;

use rustc_hash::FxHashSet;

use crate::graph::{edges, gml, graphml, numbered};
use crate::matrix::{self, pairs, phylip, tabular};
use crate::number::whole;
use crate::table::records::{Delimiter, Records};
use crate::table::{Table, headings, points};
use crate::{Dataset, Format, ReadError, ReadOptions, tsplib};

pub(crate) fn parse(text: &str, name: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
    if text.trim_start().is_empty() {
        return Err(crate::error::fault!(Empty, "there is no data in this file"));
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
        Some(Format::Gml) => gml::read(text, options),
        Some(Format::Graphml) => graphml::read(text, options),
        Some(Format::Tsplib) => tsplib::read(text, options),
        None | Some(Format::Matrix) if phylip::is_likely(text) => phylip::read(text),
        None if hint.is_none() && options.columns.is_empty() => {
            by_counts(text, options).map_or_else(|| parse_table(text, None, false, options), Ok)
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
    let table = Table::find(text, options)?;
    let mut dataset = match format.unwrap_or_else(|| kind_of_table(&table, is_named_edges, options))
    {
        Format::Matrix => tabular::read(&table),
        Format::Condensed => matrix::dataset(
            Format::Condensed,
            points::read_vector(&table, options)?,
            None,
            "condensed",
        ),
        Format::Pairs => pairs::read(&table, options),
        Format::Edges => edges::read(&table, options),
        _ => points::read(&table, options),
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
    } else if tsplib::is_likely(text) {
        Some(Format::Tsplib)
    } else if numbered::dimacs_start(text).is_some() {
        Some(Format::Dimacs)
    } else {
        gml::is_likely(text).then_some(Format::Gml)
    }
}

/// OR-Library and METIS have no signature, but a table that bears out their headers is no
/// coincidence.
fn by_counts(text: &str, options: &ReadOptions) -> Option<Dataset> {
    let rows = Records::new(text, Delimiter::Blanks).peek(8);
    let header: Vec<usize> =
        rows.first()?.fields.iter().map(|field| whole(field).ok()).collect::<Option<_>>()?;
    let is_ragged = rows.iter().any(|row| row.fields.len() != header.len());
    match header[..] {
        [_, edges, _] if edges >= 10 && !is_ragged => numbered::read_orlib(text, options).ok(),
        [_, edges, ..] if edges > 0 && is_ragged && header.len() <= 4 => {
            numbered::read_metis(text, options).ok()
        }
        _ => None,
    }
}

fn kind_of_table(table: &Table<'_>, is_named_edges: bool, options: &ReadOptions) -> Format {
    let wants_points = options.metric.is_some() || options.id_column.is_some();
    let is_graph =
        is_named_edges || edges::end_columns(table).is_some() || edges::is_announced(table);
    if is_graph && !wants_points {
        return Format::Edges;
    }
    let filled = edges::filled_columns(table);
    if options.needs_graph()
        && (filled.len() <= 3 || !options.columns.is_empty() || !tabular::is_likely(table))
    {
        return Format::Edges;
    }
    let chosen = table.chosen_columns(options).unwrap_or_default();
    if chosen.is_empty() && options.metric.is_none() && tabular::is_likely(table) {
        return Format::Matrix;
    }
    let is_text = |at: usize| !table.is_numeric[at];
    match *(if chosen.is_empty() { &filled[..] } else { &chosen[..] }) {
        _ if wants_points => Format::Points,
        [a, b] if is_text(a) && is_text(b) => Format::Edges,
        [a, b, length, ref more @ ..] if !is_text(length) => {
            let firsts: FxHashSet<&str> = table.sample.iter().map(|row| row.get(a)).collect();
            // In a list of pairs, names recur, and in both columns.
            let share_names = table.sample.iter().any(|row| firsts.contains(row.get(b)));
            let recur = firsts.len() < table.sample.len() || table.sample.len() <= 3;
            let is_headed =
                table.headings.get(length).is_some_and(|heading| headings::is_length(heading))
                    && headings::are_pair(&table.headings[a], &table.headings[b]);
            let is_listed = is_text(a)
                && is_text(b)
                && recur
                && (more.is_empty()
                    || share_names
                    || more.iter().any(|&at| table.sample[0].get(at).contains('/'))
                        && table.headings.is_empty());
            if is_headed || is_listed { Format::Pairs } else { Format::Points }
        }
        _ => Format::Points,
    }
}
