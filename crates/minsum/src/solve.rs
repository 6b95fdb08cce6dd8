//! `minsum diameters` and `minsum radii`.

use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;
use cluster_facade::{Budget, CancelToken, Objective, Options, Problem};
use cluster_io::Record;

use crate::args::SolveArgs;
use crate::input::Input;
use crate::output::{Destination, to_stdout};
use crate::progress::StatusLine;
use crate::summary::Summary;

/// What a shell reports for a process ended by Ctrl-C.
const INTERRUPTED: u8 = 130;

pub fn run(_objective: Objective, args: &SolveArgs) -> Result<ExitCode> {
    let start = Instant::now();
    let output = args
        .output
        .as_ref()
        .map(|path| Destination::new("--output", path, &["json", "csv"], &args.file));
    let output = output.transpose()?;
    let input = Input::read(&args.file, &args.input, &args.run)?;
    let ids = input.dataset.ids();
    let problem = Problem::diameters(input.metric()?).method(args.method);

    let interrupt = cancel_on_interrupt()?;
    let mut budget = Budget::new().cancel_token(interrupt.clone());
    if let Some(limit) = args.time_limit.0 {
        budget = budget.time_limit(limit.saturating_sub(start.elapsed()));
    }
    let (budget, status_line) = StatusLine::attach(budget, args.run.quiet);
    let mut options = Options::new().budget(budget);
    if let Some(epsilon) = args.epsilon {
        options = options.epsilon(epsilon);
    }
    let solutions = problem.solve_curve(args.k.values.clone(), &options);
    drop(status_line);
    let solutions = solutions.map_err(|error| crate::explain::solving(error, ids))?;
    let record = |(solution, k)| Record::new(solution, problem.method_name(), k);
    let records: Vec<Record> =
        solutions.into_iter().zip(args.k.values.clone()).map(record).collect();

    let write_json = |out: &mut dyn Write| -> io::Result<()> {
        match args.k.is_range {
            true => cluster_io::write_json_curve(out, &records, ids),
            false => cluster_io::write_json(out, &records[0], ids),
        }
    };
    // One destination that fails must not cost the user the others.
    let saved = output.map(|file| match file.extension.as_str() {
        "json" => file.write(write_json),
        _ => file.write(|out| cluster_io::write_csv(out, &records, ids)),
    });
    let is_out_of_time = args.time_limit.0.is_some_and(|limit| start.elapsed() >= limit);
    let summary = Summary {
        records: &records,
        ids,
        is_interrupted: interrupt.is_cancelled(),
        is_out_of_time,
    };
    let printed = to_stdout(|out| match (args.json, args.k.is_range) {
        (true, _) => write_json(out),
        (false, true) => summary.write_curve(out),
        (false, false) => summary.write_clusters(out),
    });
    if let Some(advice) = summary.advice().filter(|_| args.json && !args.run.quiet) {
        crate::tell(format_args!("note: {advice}"));
    }
    saved.into_iter().chain([printed]).collect::<Result<()>>()?;
    Ok(if interrupt.is_cancelled() { INTERRUPTED.into() } else { ExitCode::SUCCESS })
}

/// The first Ctrl-C asks the solver to stop. Some senders signal twice at once, so only one that
/// comes a second later ends the process.
fn cancel_on_interrupt() -> Result<CancelToken> {
    let token = CancelToken::new();
    let (handle, mut first) = (token.clone(), None);
    ctrlc::set_handler(move || {
        if first.get_or_insert_with(Instant::now).elapsed().as_secs() >= 1 {
            std::process::exit(INTERRUPTED.into());
        }
        handle.cancel();
    })?;
    Ok(token)
}
