//! The limit on the fields of a line.

use crate::ReadError;
use crate::error::fault;

const MAX_COLUMNS: usize = 1_000_000;

/// Refuses a line with too many fields, before memory is spent on splitting it.
pub(crate) fn check(text: &str) -> Result<(), ReadError> {
    let is_unbroken = |chunk: &[u8]| memchr::memchr(b'\n', chunk).is_none();
    if !text.as_bytes().chunks_exact(MAX_COLUMNS / 2).any(is_unbroken) {
        return Ok(());
    }
    let is_too_wide = |line: &str| {
        let has_too_many =
            |&mark: &u8| memchr::memchr_iter(mark, line.as_bytes()).count() >= MAX_COLUMNS;
        line.len() >= MAX_COLUMNS
            && (b",;\t|".iter().any(has_too_many)
                || line.split_ascii_whitespace().nth(MAX_COLUMNS).is_some())
    };
    match text.lines().position(is_too_wide) {
        None => Ok(()),
        Some(at) => Err(fault!(
            Limit,
            "this line has more than the limit of {MAX_COLUMNS} columns; if its numbers are the distances between all pairs, give --format condensed"
        )
        .on_line(at + 1)),
    }
}
