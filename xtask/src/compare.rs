//! minsum beside exact and heuristic peers.

use anyhow::{Result, ensure};
use cluster_io::support::rounded;

use crate::cases::{self, Case, PeerKind};
use crate::minsum::{Answer, Call};
use crate::page::{PERFORMANCE, RawRows, THINNING, rewrite};
use crate::peer::{self, PeerAnswer};
use crate::process::{Measured, duration};
use crate::setup::Setup;
use crate::{covers, dask};

pub const SECTIONS: [&str; 4] = ["peers", "placement", "thinning", "dask"];

/// CP-SAT sees distances rounded to a billionth, and HiGHS has tolerances of its own.
const TOLERANCE: f64 = 1e-6;
const MAX_NAMED_LOSSES: usize = 3;

/// Both answers to one call.
struct Contest {
    call: Call,
    theirs: PeerAnswer,
    ours: Measured<Answer>,
}

impl Contest {
    fn their_cost(&self) -> f64 {
        self.theirs.cost.unwrap_or(f64::INFINITY)
    }

    fn is_cheaper(&self) -> bool {
        self.ours.answer.cost * (1.0 + TOLERANCE) < self.their_cost()
    }

    fn is_dearer(&self) -> bool {
        self.their_cost() * (1.0 + TOLERANCE) < self.ours.answer.cost
    }

    /// How many times as fast we were, if both proved the optimum or the peer never does.
    fn speedup(&self, is_exact: bool) -> Option<f64> {
        let is_even = !is_exact || (self.theirs.optimal && self.ours.answer.is_optimal());
        is_even.then(|| self.theirs.seconds / self.ours.seconds)
    }

    fn loss(&self, is_exact: bool) -> Option<String> {
        let how = if self.is_dearer() {
            format!("{:.1}% dearer", 100.0 * (self.ours.answer.cost / self.their_cost() - 1.0))
        } else if self.ours.answer.lower_bound * (1.0 + TOLERANCE) < self.theirs.lower_bound {
            "a weaker bound".to_owned()
        } else {
            self.speedup(is_exact).filter(|&speedup| is_exact && speedup < 1.0)?;
            format!("{} against {}", duration(self.ours.seconds), duration(self.theirs.seconds))
        };
        Some(format!("`{}` ({how})", self.call.name()))
    }
}

pub fn compare(setup: &Setup, in_process: bool) -> Result<()> {
    if in_process || setup.sections.contains(&"dask") {
        peer::install_package()?;
    }
    setup.sections.iter().try_for_each(|&section| match section {
        "peers" => peers(setup, in_process),
        "placement" => covers::compare(PERFORMANCE, section, setup),
        "thinning" => covers::compare(THINNING, section, setup),
        _ => dask::compare(setup),
    })
}

fn peers(setup: &Setup, in_process: bool) -> Result<()> {
    let Some(cases) = cases::of_section("benches/compare.tsv", "peers", setup)? else {
        return Ok(());
    };
    let headings = [
        "call",
        "peer",
        "its cost",
        "its bound",
        "its seconds",
        "its MB",
        "our cost",
        "our bound",
        "our seconds",
        "our MB",
    ];
    let mut rows = RawRows::new("compare", "peers", &headings);
    let mut table = "| peer and problem | runs | it proves | we prove | our cost: lower, same, higher | our speed | our losses |\n|---|--:|--:|--:|--:|--:|---|\n".to_owned();
    for case in &cases {
        let contests = case
            .calls(setup)?
            .into_iter()
            .map(|call| contest(case, call, setup, in_process, &mut rows));
        table += &row(case, &contests.collect::<Result<Vec<_>>>()?);
    }
    if in_process {
        table += "\nIn this table, our time too is taken within Python, from input to labels.\n";
    }
    rewrite(PERFORMANCE, "peers", &table)
}

/// Runs both, and checks that neither contradicts what the other has proven.
fn contest(
    case: &Case,
    call: Call,
    setup: &Setup,
    in_process: bool,
    rows: &mut RawRows,
) -> Result<Contest> {
    let Measured { answer: theirs, megabytes, .. } = peer::ask(&case.peer, &call, setup)?;
    let limit = if case.kind == PeerKind::Hasty { theirs.seconds } else { setup.seconds };
    let ours = match in_process {
        true => peer::ask_package(&call, limit)?,
        false => setup.minsum.solve(&call, limit)?,
    };
    let contest = Contest { call, theirs, ours };
    let (name, cost) = (contest.call.name(), contest.their_cost());
    let (theirs, Measured { answer: ours, seconds, megabytes: our_megabytes }) =
        (&contest.theirs, &contest.ours);
    rows.add(&[
        &name,
        &case.peer,
        &cost,
        &theirs.lower_bound,
        &theirs.seconds,
        &megabytes,
        &ours.cost,
        &ours.lower_bound,
        seconds,
        our_megabytes,
    ])?;
    ensure!(ours.lower_bound <= cost * (1.0 + 1e-9), "{name}: the peer's cost is below our bound");
    ensure!(
        theirs.lower_bound <= ours.cost * (1.0 + TOLERANCE),
        "{name}: our cost is below the peer's bound"
    );
    Ok(contest)
}

fn row(case: &Case, contests: &[Contest]) -> String {
    let is_exact = case.kind == PeerKind::Exact;
    let count =
        |holds: fn(&Contest) -> bool| contests.iter().filter(|contest| holds(contest)).count();
    let (runs, lower, higher) =
        (contests.len(), count(Contest::is_cheaper), count(Contest::is_dearer));
    let logs = Vec::from_iter(
        contests.iter().filter_map(|contest| contest.speedup(is_exact)).map(f64::ln),
    );
    let speed = match (logs.iter().sum::<f64>() / logs.len() as f64).exp() {
        _ if logs.is_empty() => String::new(),
        mean @ 10.0.. => format!("{mean:.0}×"),
        mean => format!("{}×", rounded(mean, 2)),
    };
    let mut losses = Vec::from_iter(contests.iter().filter_map(|contest| contest.loss(is_exact)));
    if losses.len() > MAX_NAMED_LOSSES {
        let more = losses.split_off(MAX_NAMED_LOSSES).len();
        losses.push(format!("{more} more"));
    }
    format!(
        "| {} | {runs} | {} | {} | {lower}, {}, {higher} | {speed} | {} |\n",
        case.title,
        count(|contest| contest.theirs.optimal),
        count(|contest| contest.ours.answer.is_optimal()),
        runs - lower - higher,
        losses.join("; ")
    )
}
