//! `minsum verify`.

use anyhow::Result;
use cluster_facade::ANY_K;
use cluster_io::support::{cost_name, head_count, number};

use crate::args::VerifyArgs;
use crate::output::to_stdout;
use crate::stored::Stored;

pub fn run(mut args: VerifyArgs) -> Result<u8> {
    let stored = Stored::read(&args.result, &args.file, &mut args.before, args.no_singletons)?;
    let mut report = String::new();
    for record in &stored.records {
        let rules =
            if args.no_singletons { record.rules().no_singletons() } else { record.rules() };
        let cost = number(stored.verify(record, &rules)?);
        let limit =
            if record.k() == ANY_K { String::new() } else { format!(" for k = {}", record.k()) };
        let (count, name) = (head_count(record.solution()), cost_name(record.solution()));
        report += &format!("Valid{limit}: {count}. {name}: {cost}.\n");
    }
    to_stdout(|out| {
        writeln!(out, "{report}This checks the clusters and their cost, not optimality.")
    })?;
    Ok(0)
}
