//! `cargo xtask`: benchmarks, comparisons with peers, the performance page and packaging checks.

mod compare;
mod inputs;
mod package;
mod process;
mod report;
mod scaling;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

use process::{cargo, run};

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
    /// Run minsum and its peers side by side; fails if two proven optima disagree
    Compare {
        /// Folders of further inputs
        folders: Vec<PathBuf>,
        /// The time limit of an exact peer
        #[arg(long, default_value_t = 60)]
        seconds: u32,
    },
    /// Measure, and write the tables and plots of docs/performance.md
    Report {
        /// A folder that holds the public files named in benches/targets.tsv, at any depth
        #[arg(long, value_name = "FOLDER")]
        data: Option<PathBuf>,
        /// Rewrite only these sections
        #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
        only: Vec<String>,
    },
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
        Task::Compare { folders, seconds } => compare::compare(&folders, seconds),
        Task::Report { data, only } => report::report(data.as_deref(), &only),
        Task::Package => package::check(),
    }
}
