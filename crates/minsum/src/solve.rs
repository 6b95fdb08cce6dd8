//! Runs `minsum diameters` and `minsum radii`.

use std::time::Instant;

use anyhow::Result;
use cluster_facade::{Budget, CancelToken, Status};
use cluster_io::Record;

use crate::args::{SingletonArgs, SolveArgs};
use crate::call;
use crate::input::Input;
use crate::messages::{note, tell};
use crate::progress::StatusLine;
use crate::results::Results;

/// What a shell reports for a process ended by Ctrl-C.
const INTERRUPTED: u8 = 130;

/// Reads, solves and writes. `radii` holds the options of that objective, and is `None` for
/// diameters.
pub fn run(args: &SolveArgs, radii: Option<&SingletonArgs>) -> Result<u8> {
    let start = Instant::now();
    let mut question = call::question(args, radii)?;
    let results = Results::new(args, &question)?;
    let options = args.input.options().expect_graph(question.needs_graph());
    let input =
        Input::read(&args.file, options, args.beside.score_column(), &args.beside, &args.run)?;
    let interrupt = cancel_on_interrupt()?;
    let input = input.with_files(&args.beside, &args.run)?;
    radii.iter().try_for_each(|radii| call::name_vertices(&mut question, radii, &input))?;
    let outcome = input.with_subject(|subject| {
        results.warn_of_output(subject)?;
        let mut budget = Budget::new().cancel_token(interrupt.clone());
        if let Some(limit) = args.time_limit.0 {
            budget = budget.time_limit(limit.saturating_sub(start.elapsed()));
        }
        let (budget, status_line) = StatusLine::attach(budget, args.run.quiet);
        let records = subject.solve(&question, budget);
        drop(status_line);
        let records = records?;
        let is_out_of_time = args.time_limit.0.is_some_and(|limit| start.elapsed() >= limit);
        results.write(
            &records,
            subject,
            advice(&records, interrupt.is_cancelled(), is_out_of_time),
        )?;
        for doubt in subject.notes_on_outcome(&question, &records) {
            note(&args.run, doubt);
        }
        if let Some(advice) = records.last().and_then(|record| question.note_on_giant(record)) {
            note(&args.run, advice);
        }
        Ok(0)
    });
    if !interrupt.is_cancelled() {
        return outcome;
    }
    outcome.err().iter().for_each(|error| tell(format_args!("error: {error:#}")));
    Ok(INTERRUPTED)
}

/// Why a search stopped and how to go on, if one did.
fn advice(records: &[Record], is_interrupted: bool, is_out_of_time: bool) -> Option<&'static str> {
    let is_cut_short = |record: &&Record| match record.solution().status() {
        Status::Approximate => is_interrupted || is_out_of_time,
        status => status == Status::Stopped,
    };
    records.iter().find(is_cut_short)?;
    Some(if is_interrupted {
        "Interrupted; this is the best clustering found so far."
    } else if is_out_of_time {
        "The time limit ended the search. To go on, raise --time-limit (or give none), accept a gap with --epsilon, or ask for fewer clusters."
    } else {
        "The method reached its limit on size, or rounding kept a free centre from its place. To get a proof, accept a gap with --epsilon, ask for fewer clusters or outliers, or raise a cap a little."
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
