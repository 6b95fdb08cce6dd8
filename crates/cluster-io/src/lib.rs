#![doc = include_str!("../README.md")]

mod dataset;
mod decode;
mod detect;
mod error;
mod graph;
mod ids;
mod matrix;
mod number;
mod options;
mod plot;
mod table;
mod tsplib;
mod write;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use dataset::{Data, Dataset};
pub use error::{ErrorKind, ReadError};
pub use ids::Ids;
pub use metric_core::{self, PointMetric};
pub use options::{Decimal, Format, ReadOptions};
pub use petgraph;
pub use plot::write_svg;
pub use write::{
    OutlierLimit, ParseOutlierLimitError, Record, peek_has_sites, peek_method, read_json,
    read_json_with_sites, write_csv, write_json, write_json_curve,
};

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
        let (text, notice) = decode::decode(source)?;
        let mut dataset = detect::parse(&text, name, options)?;
        options.check_fit(&dataset)?;
        dataset.notices.extend(notice);
        Ok(dataset)
    };
    parse().map_err(|error: ReadError| error.in_file(name))
}
