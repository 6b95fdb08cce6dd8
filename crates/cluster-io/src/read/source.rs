//! Takes a file, a frame or an array to the reader of its format.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use super::array::Array;
use super::graph::{adjacency, dimacs, edges, gml, graphml, metis, mtx, orlib};
use super::matrix::grid::Grid;
use super::matrix::{self, condensed, distances, pairs};
use super::option_fit::checked;
use super::points::{self, arff, geojson, word2vec};
use super::recognize::signatures::{self, Found, Kind};
use super::recognize::{arbiter, arrays, foreign, tables};
use super::table::fps;
use super::table::layout::Table;
use super::table::typed::Columns;
use super::text::{decode, unpack, width};
use super::{npy, sites, tsplib};
use crate::error::fault;
use crate::{Dataset, Format, Ids, ReadError, ReadOptions};

/// Reads the file at `path`.
///
/// # Errors
/// If it cannot be read, is damaged or ambiguous, is past a limit, or does not suit the options.
pub fn read_path(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Dataset, ReadError> {
    Source::Path(path.as_ref()).read(&path.as_ref().display().to_string(), options)
}

/// Reads `source` to its end. `name` stands in messages, and its extension hints at the format.
///
/// # Errors
/// As [`read_path`].
pub fn read(source: impl Read, name: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let read = || read_file(source, name, options);
    checked(options, read).map_err(|error| error.in_file(name))
}

/// Where data comes from.
#[derive(Debug, Clone)]
pub enum Source<'a> {
    /// A file.
    Path(&'a Path),
    /// The content of a file.
    Bytes(&'a [u8]),
    /// A data frame.
    Columns(&'a Columns<'a>),
    /// Numbers without names.
    Array(Array<'a>),
}

impl Source<'_> {
    /// As [`read`].
    pub fn read(&self, name: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
        let read = || match self {
            Self::Columns(columns) => read_columns(columns, options),
            Self::Array(array) => read_array(array.clone(), options),
            Self::Path(path) => read_file(open(path)?, name, options),
            Self::Bytes(bytes) => read_file(*bytes, name, options),
        };
        let mut dataset =
            checked(options, read).map_err(|error| self.attribute_error(error, name))?;
        dataset.meaning.is_as_given = self.is_in_memory() && options.as_given;
        Ok(dataset)
    }

    /// The bytes of a file, unpacked.
    pub(crate) fn bytes(&self) -> Result<Vec<u8>, ReadError> {
        match self {
            Self::Path(path) => unpack::unpack(open(path)?),
            Self::Bytes(bytes) => unpack::unpack(*bytes),
            _ => Err(fault!(BadOption, "an array of numbers has no ids")),
        }
    }

    pub(crate) fn is_array(&self) -> bool {
        matches!(self, Self::Array(_))
    }

    pub(crate) fn is_in_memory(&self) -> bool {
        matches!(self, Self::Columns(_) | Self::Array(_))
    }

    /// Adds the source's name to `error`, and speaks of rows if the source has no lines.
    pub(crate) fn attribute_error(&self, error: ReadError, name: &str) -> ReadError {
        if self.is_in_memory() { error.without_lines() } else { error }.in_file(name)
    }
}

fn open(path: &Path) -> Result<File, ReadError> {
    File::open(path).map_err(|error| ReadError::io(&error))
}

fn read_file(
    mut source: impl Read,
    name: &str,
    options: &ReadOptions,
) -> Result<Dataset, ReadError> {
    let options = &ReadOptions { as_given: false, ..options.clone() };
    let mut start = Vec::new();
    let count = source.by_ref().take(unpack::NPY_MAGIC.len() as u64).read_to_end(&mut start);
    count.map_err(|error| ReadError::io(&error))?;
    let source = start.as_slice().chain(source);
    if start == unpack::NPY_MAGIC {
        return read_array(npy::read(source)?, options);
    }
    let bytes = unpack::unpack(source)?;
    if bytes.starts_with(unpack::NPY_MAGIC) {
        return read_array(npy::read(Cursor::new(bytes))?, options);
    }
    let (text, guess) = decode::decode(bytes)?;
    let mut dataset = read_text(&text, name, options)?;
    dataset.notices.extend(guess);
    Ok(dataset)
}

fn read_columns(columns: &Columns<'_>, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let as_given = options.as_given && columns.has_only_numbers() && !options.needs_pairs();
    let options = &ReadOptions { as_given, ..options.clone() };
    let mut table = Table::of_columns(columns, options.decimal)?.holding_bits(options.needs_bits());
    table.find_hits("", options);
    let read = |format| read_table_as(format, &table, options);
    match options.format {
        Some(format) => read(format),
        None => arbiter::read_fitting(tables::evidence(&table, false, options), options, read),
    }
}

fn read_text(text: &str, name: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
    if text.trim_start().is_empty() {
        return Err(fault!(Empty, "there is no data in this file"));
    }
    let may_be_points = options.format.is_none_or(|format| format == Format::Points);
    if may_be_points && fps::is_likely(text, &signatures::extension(name)) {
        width::check(text)?;
        return read_table_as(Format::Points, &Table::of_fps(text, options)?, options);
    }
    let markup = signatures::matching(Kind::Markup, text);
    let is_geojson = markup.iter().any(|signature| signature.format == Format::Geojson);
    if let Some(refusal) = foreign::of_text(text, is_geojson) {
        let read = |format| read_text_as(format, text, options);
        return arbiter::read_likeliest(vec![refusal], read);
    }
    if let Some(format) = options.format {
        return match signatures::dialect_of(format, text, &markup)? {
            Some(dialect) => (dialect.read)(text, options),
            None => read_text_as(format, text, options),
        };
    }
    let found = match markup.is_empty() {
        true => signatures::of_lines(text, name, options)?,
        false => Found::of(markup),
    };
    if !found.evidence.is_empty() {
        return arbiter::read_likeliest(found.evidence, |format| {
            match found.signatures.iter().find(|signature| signature.format == format) {
                Some(signature) => (signature.read)(text, options),
                None => read_text_as(format, text, options),
            }
        });
    }
    let table = Table::find(text, options)?;
    let evidence = tables::evidence(&table, signatures::names_edges(name), options);
    arbiter::read_fitting(evidence, options, |format| read_table_as(format, &table, options))
}

/// Reads a text whose format is known from an option, its file's name or its counts.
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
        _ => read_table_as(format, &Table::find(text, options)?, options),
    }
}

fn read_table_as(
    format: Format,
    table: &Table<'_>,
    options: &ReadOptions,
) -> Result<Dataset, ReadError> {
    let mut dataset = match format {
        Format::Matrix if condensed::is_list(table) => condensed::read(table, options),
        Format::Matrix if options.missing_is_far => {
            distances::read(matrix::tabular::sparse_grid(table)?, "matrix", options)
        }
        Format::Matrix => distances::read(matrix::tabular::grid(table)?, "matrix", options),
        Format::Adjacency => adjacency::read(matrix::tabular::sparse_grid(table)?, options),
        Format::Condensed => condensed::read(table, options),
        Format::SiteDistances => sites::read(table, options),
        Format::Pairs => pairs::read(table, options),
        Format::Edges => edges::read(table, options),
        Format::Points => points::tabular::read(table, options),
        _ => Err(fault!(BadOption, "a table cannot be read as {format}")),
    }?;
    if table.typed.is_some() && dataset.format == Format::Matrix {
        matrix::tabular::describe(table, &mut dataset.meaning);
    }
    dataset.notices.extend(table.notices.iter().cloned());
    Ok(dataset)
}

fn read_array(array: Array<'_>, options: &ReadOptions) -> Result<Dataset, ReadError> {
    if options.id_column.is_some() && options.input.is_none() {
        return Err(fault!(BadOption, "a .npy file has no names; leave out `--id-column`"));
    }
    if array.is_empty() {
        return Err(fault!(Empty, "the array is empty"));
    }
    let evidence = arrays::evidence(&array, options);
    let read = |format| match format {
        Format::Points => points::array::read(array, options),
        _ if !options.columns.is_empty() => Err(fault!(BadOption, "`--columns` needs points here")),
        Format::Matrix | Format::Condensed if array.is_list() => {
            let side = (2 * array.len() * array.width).isqrt() + 1;
            condensed::dataset(array.into_doubles().into_owned(), options, |error, at| {
                let mut pairs = (1..=side).flat_map(|a| (a + 1..=side).map(move |b| (a, b)));
                let pair = pairs.nth(at).map(|(a, b)| format!(", between `row {a}` and `row {b}`"));
                error.within(&format!("value {}{}", at + 1, pair.unwrap_or_default()))
            })
        }
        Format::Matrix => distances::read(Grid::of_array(&array)?, "NumPy", options),
        Format::Adjacency => adjacency::read(Grid::of_array(&array)?, options),
        Format::SiteDistances => {
            let ids = [array.len(), array.width].map(Ids::numbered);
            sites::distances::dataset(
                array.into_doubles().into_owned(),
                ids,
                "NumPy",
                options,
                ReadError::in_cell,
            )
        }
        _ => Err(fault!(BadOption, "this NumPy array cannot be read as {format}")),
    };
    match options.format {
        None | Some(Format::Npy) if options.needs_pairs() && options.metric.is_none() => {
            read(Format::Matrix)
        }
        None | Some(Format::Npy) => arbiter::read_fitting(evidence, options, read),
        Some(format) => read(format),
    }
}
