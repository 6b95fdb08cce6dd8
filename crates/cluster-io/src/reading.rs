//! From a file to a dataset.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::recognize::detect;
use crate::text::decode;
use crate::{Dataset, ReadError, ReadOptions, option_fit};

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
        option_fit::check(options, &dataset)?;
        dataset.notices.extend(notice);
        Ok(dataset)
    };
    parse().map_err(|error: ReadError| error.in_file(name))
}
