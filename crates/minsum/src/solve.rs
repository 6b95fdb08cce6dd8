//! `minsum diameters` and `minsum radii`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use cluster_facade::{Budget, CancelToken, Method, Objective, Options, Problem};
use cluster_io::Record;
use cluster_io::petgraph::graph::NodeIndex;

use crate::args::{SingletonArgs, SolveArgs};
use crate::input::Input;
use crate::output::{Destination, to_stdout};
use crate::progress::StatusLine;
use crate::summary::Summary;
use crate::wrong_call::WrongCall;

/// What a shell reports for a process ended by Ctrl-C.
const INTERRUPTED: u8 = 130;

/// `radii` holds the options of that objective, and is `None` for diameters.
pub fn run(args: &SolveArgs, radii: Option<&SingletonArgs>) -> Result<u8> {
    let start = Instant::now();
    check_call(args, radii)?;
    let destination = |flag, path: &Option<PathBuf>, extensions: &[&str]| {
        path.as_ref().map(|path| Destination::new(flag, path, extensions, &args.file)).transpose()
    };
    let output = destination("--output", &args.output, &["json", "csv"])?;
    let plot = destination("--plot", &args.plot, &["svg"])?;
    let input = Input::read(
        &args.file,
        &args.input,
        &args.run,
        radii.is_some_and(SingletonArgs::needs_graph),
    )?;
    let interrupt = cancel_on_interrupt()?;
    input.announce(&args.run);
    let ids = input.dataset.ids();
    let (problem, singletons) = state_problem(&input, radii)?;
    let problem = problem.model(args.model.model(ids.len())).method(args.method);

    let mut budget = Budget::new().cancel_token(interrupt.clone());
    if let Some(limit) = args.time_limit.0 {
        budget = budget.time_limit(limit.saturating_sub(start.elapsed()));
    }
    let (budget, status_line) = StatusLine::attach(budget, args.run.quiet);
    let mut options = Options::new().budget(budget);
    if let Some(epsilon) = args.epsilon {
        options = options.epsilon(epsilon);
    }
    let solutions = problem.solve_curve(args.model.ks(), &options);
    drop(status_line);
    let solutions = solutions.map_err(|error| crate::explain::solving(error, ids, radii))?;
    let record = |(solution, k)| {
        let record = Record::new(solution, problem.resolved_method().name(), k);
        singletons.iter().cloned().fold(record, Record::singletons)
    };
    let records: Vec<Record> = solutions.into_iter().zip(args.model.ks()).map(record).collect();

    let write_json = |out: &mut dyn Write| -> io::Result<()> {
        match args.model.is_range() {
            true => cluster_io::write_json_curve(out, &records, ids),
            false => cluster_io::write_json(out, &records[0], ids),
        }
    };
    // One destination that fails must not cost the user the others.
    let saved = output.map(|file| match file.extension.as_str() {
        "json" => file.write(write_json),
        _ => file.write(|out| cluster_io::write_csv(out, &records, ids)),
    });
    let drawn =
        plot.map(|file| file.write(|out| cluster_io::write_svg(out, &records, &input.dataset)));
    let is_out_of_time = args.time_limit.0.is_some_and(|limit| start.elapsed() >= limit);
    let summary = Summary {
        records: &records,
        ids,
        is_interrupted: interrupt.is_cancelled(),
        is_out_of_time,
    };
    let printed = to_stdout(|out| match (args.json, args.model.is_range()) {
        (true, _) => write_json(out),
        (false, true) => summary.write_curve(out),
        (false, false) => summary.write_clusters(out),
    });
    if let Some(advice) = summary.advice().filter(|_| args.json && !args.run.quiet) {
        crate::tell(format_args!("note: {advice}"));
    }
    saved.into_iter().chain(drawn).chain([printed]).collect::<Result<()>>()?;
    Ok(if interrupt.is_cancelled() { INTERRUPTED } else { 0 })
}

/// Refuses options that do not go together.
fn check_call(args: &SolveArgs, radii: Option<&SingletonArgs>) -> Result<(), WrongCall> {
    args.model.check(if radii.is_some() { Objective::Radii } else { Objective::Diameters })?;
    match (args.model.first_given(), args.method) {
        (Some(flag), _) if radii.is_some_and(SingletonArgs::needs_graph) => {
            Err(WrongCall(format!(
                "{flag} needs --method search, which does not take --no-singletons, --singletons or --centers"
            )))
        }
        (None, _) | (_, Method::Auto | Method::Search) => Ok(()),
        (Some(flag), method) => {
            Err(WrongCall(format!("--method {method} does not take {flag}; use --method search")))
        }
    }
}

/// The problem and, if it restricts singletons, those that it allows.
fn state_problem<'a>(
    input: &'a Input,
    radii: Option<&SingletonArgs>,
) -> Result<(Problem<'a>, Option<Vec<usize>>)> {
    let nodes = |points: &[usize]| points.iter().copied().map(NodeIndex::new).collect::<Vec<_>>();
    Ok(match radii {
        None => (Problem::diameters(input.metric()?), None),
        Some(SingletonArgs { no_singletons: true, .. }) => {
            (Problem::radii_without_singletons(input.graph()?), Some(Vec::new()))
        }
        Some(SingletonArgs { singletons: Some(ids), .. }) => {
            let points = input.points("--singletons", ids)?;
            (Problem::radii_with_singletons(input.graph()?, &nodes(&points)), Some(points))
        }
        Some(SingletonArgs { centers: Some(ids), .. }) => (
            Problem::radii_with_centers(input.graph()?, &nodes(&input.points("--centers", ids)?)),
            None,
        ),
        Some(_) => (Problem::radii(input.metric()?), None),
    })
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
