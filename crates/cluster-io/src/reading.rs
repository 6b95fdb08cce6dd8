//! From a file to a dataset, in three steps.
//!
//! 1. `text` and `table` cut it into records, and account for every line.
//! 2. In `recognize`, each format says how well it fits, and one arbiter picks.
//! 3. A reader in `points`, `matrix` or `graph` validates the values.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::{escaped, fault};
use crate::graph::{adjacency, dimacs, edges, gml, graphml, metis, mtx, networkx, orlib};
use crate::matrix::{self, condensed, distances, pairs, phylip, printed, sites};
use crate::npy::Array;
use crate::points::{self, arff, geojson, word2vec};
use crate::recognize::{arbiter, arrays, foreign, signatures, tables};
use crate::table::layout::Table;
use crate::text::{decode, unpack, width};
use crate::{Dataset, Format, Ids, ReadError, ReadOptions, option_fit, tsplib};

/// Reads the file at `path`.
///
/// # Errors
/// If it cannot be read, is damaged or ambiguous, is past a limit, or does not suit the options.
pub fn read_path(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let name = path.as_ref().display().to_string();
    let file = File::open(path).map_err(|error| ReadError::io(&error).in_file(&name))?;
    read(file, &name, options)
}

/// Reads `source` to its end. `name` stands in messages, and its extension hints at the format.
///
/// # Errors
/// As [`read_path`].
pub fn read(source: impl Read, name: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let parse = || {
        let bytes = unpack::unpack(source)?;
        let mut dataset = if bytes.starts_with(unpack::NPY_MAGIC) {
            read_array(Array::parse(bytes)?, options)?
        } else {
            let (text, guess) = decode::decode(bytes)?;
            let mut dataset = read_text(&text, name, options)?;
            dataset.notices.extend(guess);
            dataset
        };
        option_fit::check(options, &dataset)?;
        for line in dataset.notices.iter_mut().chain([&mut dataset.description]) {
            *line = escaped(line);
        }
        Ok(dataset)
    };
    parse().map_err(|error: ReadError| error.in_file(name))
}

fn read_text(text: &str, name: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
    if text.trim_start().is_empty() {
        return Err(fault!(Empty, "there is no data in this file"));
    }
    let read = |format| read_text_as(format, text, options);
    let mut evidence = Vec::from_iter(foreign::of_text(text));
    if evidence.is_empty() {
        if let Some(format) = options.format {
            return read(format);
        }
        evidence = signatures::of_markup(text);
    }
    if evidence.is_empty() {
        width::check(text)?;
        evidence = signatures::of_lines(text, name, options);
    }
    if !evidence.is_empty() {
        return arbiter::read_likeliest(evidence, read);
    }
    let table = Table::find(text, options)?;
    let evidence = tables::evidence(&table, signatures::names_edges(name), options);
    arbiter::read_likeliest(evidence, |format| read_table_as(format, &table, options))
}

fn read_text_as(format: Format, text: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
    match (format, width::check(text)) {
        (Format::Gml, _) => gml::read(text, options),
        (Format::Graphml, _) => graphml::read(text, options),
        (Format::Geojson, _) => geojson::read(text, options),
        (Format::Condensed, Err(_)) => condensed::read_long_lines(text, options),
        (_, Err(error)) => Err(error),
        (Format::Npy, _) => Err(fault!(Syntax, "this file does not start as .npy files do")),
        (Format::Mtx, _) => mtx::read(text, options),
        (Format::Dimacs, _) => dimacs::read(text, options),
        (Format::Metis, _) => metis::read(text, options),
        (Format::Orlib, _) => orlib::read(text, options),
        (Format::Tsplib, _) => tsplib::read(text, options),
        (Format::Arff, _) => arff::read(text, options),
        (Format::Word2vec, _) => word2vec::read(text, options),
        (Format::Points, _) if arff::is_likely(text) => arff::read(text, options),
        (Format::Points, _) if geojson::is_likely(text) => geojson::read(text, options),
        (Format::Points, _) if word2vec::is_likely(text) => word2vec::read(text, options),
        (Format::Edges, _) if networkx::is_likely(text) => networkx::read(text, options),
        (Format::Matrix, _) if phylip::is_likely(text) => phylip::read(text, options),
        (Format::Matrix, _) if printed::is_likely(text) => printed::read(text, options),
        _ => read_table_as(format, &Table::find(text, options)?, options),
    }
}

fn read_table_as(
    format: Format,
    table: &Table<'_>,
    options: &ReadOptions,
) -> Result<Dataset, ReadError> {
    let mut dataset = match format {
        Format::Matrix => distances::read(matrix::tabular::grid(table)?, "matrix", options),
        Format::Adjacency => adjacency::read(matrix::tabular::sparse_grid(table)?, options),
        Format::Condensed => condensed::read(table, options),
        Format::SiteDistances => sites::read(table, options),
        Format::Pairs => pairs::read(table, options),
        Format::Edges => edges::read(table, options),
        _ => points::tabular::read(table, options),
    }?;
    dataset.notices.extend(table.notices.iter().cloned());
    Ok(dataset)
}

fn read_array(array: Array, options: &ReadOptions) -> Result<Dataset, ReadError> {
    if options.id_column.is_some() && options.frame.is_none() {
        return Err(fault!(BadOption, "a .npy file has no names; leave out --id-column"));
    }
    let evidence = arrays::evidence(&array, options);
    let read = |format| match format {
        Format::Points => points::array::read(array, options),
        _ if !options.columns.is_empty() => Err(fault!(BadOption, "--columns needs points here")),
        Format::Matrix => distances::read(array.into_grid()?, "NumPy", options),
        Format::Adjacency => adjacency::read(array.into_grid()?, options),
        Format::Condensed if array.width == 1 || array.rows().len() == 1 => {
            condensed::dataset(array.values, |error, at| error.within(&format!("value {}", at + 1)))
        }
        Format::SiteDistances => {
            let ids = [array.rows().len(), array.width].map(Ids::numbered);
            sites::dataset(array.into_site_distances()?, ids, "NumPy")
        }
        _ => Err(fault!(BadOption, "this NumPy array cannot be read as {format}")),
    };
    match options.format {
        None | Some(Format::Npy) => arbiter::read_likeliest(evidence, read),
        Some(format) => read(format),
    }
}
