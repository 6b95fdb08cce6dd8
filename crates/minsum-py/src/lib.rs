//! `minsum._native`: glue between Python, cluster-io and cluster-frontend. The Python package checks
//! and converts the arguments, and `_native.pyi` describes what crosses over.
#![cfg(feature = "extension")]

mod assign;
mod callable;
mod clustering;
mod content;
mod input;
mod job;
mod message;
mod near_pairs;
mod reading;
mod solve;
mod source;
mod stored;
mod values;

use std::ffi::OsString;
use std::io::{self, Write};

use pyo3::prelude::*;

/// Runs the `minsum` command, and returns its exit status.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    let status = py.detach(|| minsum::run(arguments));
    // Only a Rust program flushes this when it ends.
    io::stdout().flush().ok();
    status
}

#[pymodule]
mod _native {
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    use crate::{
        assign::assign,
        clustering::center_coordinates,
        input::Input,
        job::Job,
        message::{Fault, InputError, NoClusteringError},
        near_pairs::near_pairs,
        run_command,
        solve::{solve, verify},
        stored::{load, render, save},
    };
}
