//! The boundary of the core, as the README states it.

use std::path::Path;

use testkit::boundary::{Source, leaks, sources};

/// The modules that a proof rests on.
const TRUSTED: &[&str] = &["proof"];

fn engine() -> Vec<Source> {
    sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"))
}

#[test]
fn the_core_imports_nothing_that_guesses() {
    assert_eq!(leaks(&engine(), TRUSTED), [""; 0]);
}

#[test]
fn only_the_core_proves_a_bound() {
    let is_outside = |source: &Source| !source.is_within(TRUSTED);
    for source in engine().into_iter().filter(is_outside) {
        let proves = [".prove(", "Job::prove"].iter().any(|call| source.code.contains(call));
        assert!(!proves, "{} proves a bound", source.module);
    }
}
