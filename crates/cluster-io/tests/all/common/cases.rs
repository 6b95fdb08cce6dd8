//! Assertions on one small file.

use cluster_io::{ErrorKind, ReadOptions};

use super::{content, ids, read_text};

pub fn plain() -> ReadOptions {
    ReadOptions::new()
}

#[track_caller]
pub fn assert_refused(text: &str, options: ReadOptions, kind: ErrorKind, words: &str) {
    let error =
        read_text(text, &options).map(|dataset| dataset.description().to_owned()).unwrap_err();
    assert!(
        error.kind() == kind && error.to_string().contains(words),
        "{:?}: {error}",
        error.kind()
    );
}

#[track_caller]
pub fn assert_reads(text: &str, options: ReadOptions, names: &[&str], values: &[f64]) {
    let dataset = read_text(text, &options).unwrap();
    assert_eq!(
        (ids(&dataset), content(&dataset)),
        (names.iter().map(|name| name.to_string()).collect(), values.to_vec())
    );
}

/// The description and the notices hold `words`.
#[track_caller]
pub fn assert_says(text: &str, words: &str) {
    let dataset = read_text(text, &plain()).unwrap();
    let said = format!("{} {}", dataset.description(), dataset.notices().join(" "));
    assert!(said.contains(words), "{said}");
}

/// The notices, one on each line.
#[track_caller]
pub fn notes(text: &str, options: ReadOptions) -> String {
    read_text(text, &options).unwrap().notices().join("\n")
}

#[track_caller]
pub fn assert_notes(text: &str, options: ReadOptions, words: &str) {
    let notes = notes(text, options);
    assert!(notes.contains(words), "{notes}");
}
