//! `minsum diameters` and `minsum radii`.

use std::time::Instant;

use anyhow::Result;
use cluster_facade::{Budget, CancelToken, Metric, Options, Problem, Status};
use cluster_io::Record;
use cluster_io::petgraph::graph::NodeIndex;

use crate::args::{SingletonArgs, SolveArgs};
use crate::explain::Asked;
use crate::input::Input;
use crate::messages::{note, tell};
use crate::progress::StatusLine;
use crate::results::Results;
use crate::subject::Subject;

/// What a shell reports for a process ended by Ctrl-C.
const INTERRUPTED: u8 = 130;

/// `radii` holds the options of that objective, and is `None` for diameters.
pub fn run(args: &SolveArgs, radii: Option<&SingletonArgs>) -> Result<u8> {
    let start = Instant::now();
    crate::call::check(args, radii)?;
    let results = Results::new(args)?;
    let needs_graph = radii.is_some_and(SingletonArgs::needs_graph);
    let input = Input::read(&args.file, &args.input, &args.run, needs_graph)?;
    let interrupt = cancel_on_interrupt()?;
    let subject = Subject::new(input, args.sites.as_deref(), &args.input, &args.run)?;
    results.foresee(&subject)?;
    let (distances, model) = (subject.distances()?, args.model.model(subject.ids().len()));
    let (problem, singletons) = state_problem(&subject.input, distances.metric(), radii)?;
    let problem = problem.model(model).method(args.method);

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
    let asked = Asked { ids: subject.ids(), radii, model, has_sites: subject.site_ids().is_some() };
    let solutions = match solutions.map_err(|error| asked.explain(error)) {
        Err(error) if interrupt.is_cancelled() => {
            tell(format_args!("error: {error:#}"));
            return Ok(INTERRUPTED);
        }
        solutions => solutions?,
    };
    let record = |(solution, k)| {
        let dataset = &subject.input.dataset;
        let mut record =
            Record::new(solution, problem.resolved_method().name(), k).in_units_of(dataset);
        if dataset.site_ids().is_some() {
            record = record.site_distances(&args.input.columns);
        }
        let record = subject.site_ids().into_iter().fold(record, Record::sites);
        singletons.iter().cloned().fold(record, Record::singletons)
    };
    let records: Vec<Record> = solutions.into_iter().zip(args.model.ks()).map(record).collect();

    let is_out_of_time = args.time_limit.0.is_some_and(|limit| start.elapsed() >= limit);
    results.write(
        &records,
        &subject,
        advice(&records, interrupt.is_cancelled(), is_out_of_time),
    )?;
    if !needs_graph && records.last().is_some_and(Record::has_giant_cluster) {
        note(
            &args.run,
            "one cluster takes nearly all points, as is usual for this objective unless the groups lie far apart. For clusters of similar size, add --power 2, or a higher power if groups touch",
        );
    }
    Ok(if interrupt.is_cancelled() { INTERRUPTED } else { 0 })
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

/// The problem and, if it restricts singletons, those that it allows.
fn state_problem<'a>(
    input: &'a Input,
    metric: &'a dyn Metric,
    radii: Option<&SingletonArgs>,
) -> Result<(Problem<'a>, Option<Vec<usize>>)> {
    let nodes = |points: &[usize]| points.iter().copied().map(NodeIndex::new).collect::<Vec<_>>();
    Ok(match radii {
        None => (Problem::diameters(metric), None),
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
        Some(_) => (Problem::radii(metric), None),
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
