//! Runs `minsum verify`.

use anyhow::Result;
use cluster_facade::ANY_K;
use cluster_io::Record;
use cluster_io::support::{cost, cost_name, head_count};

use crate::args::VerifyArgs;
use crate::output::to_stdout;
use crate::stored::Stored;

pub fn run(args: &VerifyArgs) -> Result<u8> {
    let stored = Stored::read(&args.result, &args.file, &args.before, args.no_singletons)?;
    let report = stored.with_records(|subject, records| {
        let line = |record: &Record| {
            let rules =
                if args.no_singletons { record.rules().no_singletons() } else { record.rules() };
            stored.verify(subject, record, &rules)?;
            let cost = cost(record.solution());
            let limit = if record.k() == ANY_K {
                String::new()
            } else {
                format!(" for k = {}", record.k())
            };
            let (count, name) = (head_count(record.solution()), cost_name(record.solution()));
            let preferred = subject
                .scores
                .map_or("", |_| " No centre can be swapped for one with a higher score.");
            Ok(format!("Valid{limit}: {count}. {name}: {cost}.{preferred}\n"))
        };
        records.iter().map(line).collect::<Result<String>>()
    })?;
    to_stdout(|out| {
        writeln!(out, "{report}This checks the clusters and their cost, not optimality.")
    })?;
    Ok(0)
}
