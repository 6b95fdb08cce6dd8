//! `cargo xtask`: benchmarks, comparisons with peers, the manual's tables and pictures, and
//! packaging checks.

mod agreement;
mod cases;
mod compare;
mod covers;
mod dask;
mod grid;
mod inputs;
mod minsum;
mod notices;
mod package;
mod page;
mod peer;
mod peer_scripts;
mod pictures;
mod process;
mod python;
mod report;
mod samples;
mod scaling;
mod setup;
mod suite;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

use process::{cargo, run};
use setup::{Setup, SetupArgs};

#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Run the criterion benches of every crate, checking each answer
    Bench {
        /// Only benches whose name holds this
        filter: Option<String>,
        /// Run each bench once, without statistics
        #[arg(long)]
        quick: bool,
        /// Save the timings under this name
        #[arg(long, value_name = "NAME", conflicts_with_all = ["baseline", "quick"])]
        save_baseline: Option<String>,
        /// Compare with timings saved under this name
        #[arg(long, value_name = "NAME", conflicts_with = "quick")]
        baseline: Option<String>,
    },
    /// Measure minsum, and write its tables and plots in the manual and the README
    Report {
        #[command(flatten)]
        setup: SetupArgs,
        /// Give each input of the section `grid` this many points, for a quick trial
        #[arg(long, value_name = "N")]
        grid_points: Option<usize>,
    },
    /// Run minsum beside another build of it, on seeded inputs of many kinds
    Suite {
        /// The other build
        other: PathBuf,
        #[command(flatten)]
        setup: SetupArgs,
    },
    /// Run minsum beside its peers, and write those tables; fails if a proof is contradicted
    Compare {
        #[command(flatten)]
        setup: SetupArgs,
        /// Time minsum as its peers are timed: within Python, by the package
        #[arg(long)]
        in_process: bool,
    },
    /// Score minsum and its peers against known labels, and write the table of docs/objectives.md
    Agreement(SetupArgs),
    /// Write the manual's sample files, and its examples with their output and pictures
    Pictures(SetupArgs),
    /// Write a seeded input, such as gaussian:1000:2, under target/xtask
    Generate { name: String },
    /// Write the licences of the crates that the Python package links
    Notices,
    /// Check that every crate packages, builds with each feature, and works from outside
    Package,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Bench { filter, quick, save_baseline, baseline } => {
            let mut command = cargo("bench --package benches --bench crates --");
            command.args(quick.then_some("--test")).args(filter);
            command.args(save_baseline.map(|name| format!("--save-baseline={name}")));
            run(command.args(baseline.map(|name| format!("--baseline={name}"))))
        }
        Task::Report { setup, grid_points } => {
            report::report(&Setup::new(setup, &report::SECTIONS)?, grid_points)
        }
        Task::Suite { other, setup } => {
            suite::compare(&Setup::new(setup, &suite::SECTIONS)?, &other)
        }
        Task::Compare { setup, in_process } => {
            compare::compare(&Setup::new(setup, &compare::SECTIONS)?, in_process)
        }
        Task::Agreement(args) => agreement::table(&Setup::new(args, &[])?),
        Task::Pictures(args) => pictures::draw(&Setup::new(args, &[])?),
        Task::Generate { name } => inputs::generate(&name),
        Task::Notices => notices::write(),
        Task::Package => package::check(),
    }
}
