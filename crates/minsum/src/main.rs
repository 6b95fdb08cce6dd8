//! The `minsum` command: glue between the command line, cluster-io and cluster-facade.

mod args;
mod explain;
mod input;
mod input_args;
mod output;
mod progress;
mod solve;
mod summary;
mod verify;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, Command};

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Diameters(args) => solve::run(&args, None),
        Command::Radii { solve, singletons } => solve::run(&solve, Some(&singletons)),
        Command::Verify(args) => verify::run(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "minsum", &mut script);
            output::to_stdout(|out| out.write_all(&script)).map(|()| ExitCode::SUCCESS)
        }
    };
    outcome.unwrap_or_else(|error| {
        tell(format_args!("error: {error:#}"));
        ExitCode::from(if error.is::<args::WrongCall>() { 2 } else { 1 })
    })
}

/// A line on standard error. Unlike `eprintln!`, it does not panic if that is closed.
fn tell(message: impl std::fmt::Display) {
    writeln!(io::stderr(), "{message}").ok();
}
