//! Lines on standard error.

use std::fmt::Display;
use std::io::{self, Write};

use cluster_io::support::printable;

use crate::args::RunArgs;

/// Every message passes here, so that no file can steer the terminal through one. Unlike
/// `eprintln!`, it does not panic if standard error is closed.
pub fn tell(message: impl Display) {
    let lines: Vec<String> = message.to_string().split('\n').map(printable).collect();
    writeln!(io::stderr(), "{}", lines.join("\n")).ok();
}

pub fn note(run: &RunArgs, message: impl Display) {
    if !run.quiet {
        tell(format_args!("note: {message}"));
    }
}

/// Says what was read from a file.
pub fn announce(run: &RunArgs, description: &str, notices: &[String]) {
    if !run.quiet {
        tell(format_args!("read {description}"));
    }
    notices.iter().for_each(|notice| note(run, notice));
}
