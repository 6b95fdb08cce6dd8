//! `minsum verify`.

use std::fs::File;
use std::io;
use std::process::ExitCode;

use anyhow::{Context, Result};

use crate::args::{VerifyArgs, WrongCall};
use crate::input::{Input, is_stdin};
use crate::output::to_stdout;
use crate::summary::{counted, number};

pub fn run(args: &VerifyArgs) -> Result<ExitCode> {
    if is_stdin(&args.file) && is_stdin(&args.result) {
        return Err(WrongCall("only one of the two files can be standard input".to_owned()).into());
    }
    let input = Input::read(&args.file, &args.input, &args.run)?;
    let (ids, name) = (input.dataset.ids(), args.result.display().to_string());
    let records = match is_stdin(&args.result) {
        true => cluster_io::read_json(io::stdin().lock(), "standard input", ids)?,
        false => {
            cluster_io::read_json(File::open(&args.result).context(name.clone())?, &name, ids)?
        }
    };
    let mut report = String::new();
    for record in &records {
        let (solution, k) = (record.solution(), record.k());
        let cost = cluster_facade::verify(input.metric()?, solution, &record.rules())
            .map_err(|error| crate::explain::verifying(error, ids))
            .with_context(|| format!("{name}, k = {k}"))?;
        let (clusters, points) =
            (counted(solution.clusters().len(), "cluster"), counted(ids.len(), "point"));
        report += &format!(
            "Valid for k = {k}: {points} in {clusters}, sum of {} {}.\n",
            solution.objective(),
            number(cost)
        );
    }
    to_stdout(|out| {
        writeln!(out, "{report}This checks the clusters and their cost, not optimality.")
    })?;
    Ok(ExitCode::SUCCESS)
}
