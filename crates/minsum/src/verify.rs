//! `minsum verify`.

use std::fs::File;
use std::io::{self, Read};

use anyhow::{Context, Result};
use cluster_facade::Method;

use crate::args::VerifyArgs;
use crate::input::{Input, is_stdin};
use crate::output::to_stdout;
use crate::summary::{counted, number};
use crate::wrong_call::WrongCall;

pub fn run(args: &VerifyArgs) -> Result<u8> {
    if is_stdin(&args.file) && is_stdin(&args.result) {
        return Err(WrongCall("only one of the two files can be standard input".to_owned()).into());
    }
    let name = if is_stdin(&args.result) {
        "standard input".to_owned()
    } else {
        args.result.display().to_string()
    };
    let mut stored = Vec::new();
    match is_stdin(&args.result) {
        true => io::stdin().read_to_end(&mut stored),
        false => File::open(&args.result).and_then(|mut file| file.read_to_end(&mut stored)),
    }
    .with_context(|| name.clone())?;
    // A graph-only option made a bare table a graph, so it must be one here too.
    let needs_graph = args.no_singletons || names_graph_method(&stored);
    let input = Input::read(&args.file, &args.input, &args.run, needs_graph)?;
    input.announce(&args.run);
    let ids = input.dataset.ids();
    let records = cluster_io::read_json(&stored[..], &name, ids)?;
    let mut report = String::new();
    for record in &records {
        let (solution, k) = (record.solution(), record.k());
        let rules =
            if args.no_singletons { record.rules().no_singletons() } else { record.rules() };
        let cost = cluster_facade::verify(input.metric()?, solution, &rules)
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
    Ok(0)
}

/// Whether a result comes from a method that only graphs have.
fn names_graph_method(stored: &[u8]) -> bool {
    let is_for_graphs =
        |method| matches!(method, Method::Chain | Method::BestCover | Method::SingleBall);
    cluster_io::peek_method(stored)
        .and_then(|name| Method::from_name(&name))
        .is_some_and(is_for_graphs)
}
