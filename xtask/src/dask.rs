//! `minsum.near_pairs` on two Dask workers beside one process, and what its rate means for larger sets.

use anyhow::Result;
use cluster_io::support::rounded;
use serde::Deserialize;

use crate::page::{THINNING, rewrite};
use crate::peer_scripts::script;
use crate::process::{duration, measure};
use crate::setup::Setup;

const POINTS: usize = 200_000;
const WIDTH: usize = 384;
const SIMILARITY: f64 = 0.9;

#[derive(Deserialize)]
struct Timings {
    pairs: usize,
    one_process: f64,
    two_workers: f64,
}

pub fn compare(setup: &Setup) -> Result<()> {
    let file = setup.file(&format!("topics:{POINTS}:{WIDTH}"))?;
    let Timings { pairs, one_process, two_workers } =
        measure(script("two_workers.py")?.arg(file).arg(SIMILARITY.to_string()))?.answer;
    let core_hours = |points: f64| 2.0 * two_workers / 3600.0 * (points / POINTS as f64).powi(2);
    let text = format!(
        "In blocks of 50,000 rows, two workers of one thread list the {pairs} pairs of {POINTS} embeddings of {WIDTH} dimensions at a similarity of {SIMILARITY} in {}.\n\
         One process of two threads takes {}. **As an estimate** from that rate, not a measurement, 10 million vectors take\n\
         {} core-hours and 100 million take {}.\n",
        duration(two_workers),
        duration(one_process),
        rounded(core_hours(1e7), 2),
        rounded(core_hours(1e8), 2),
    );
    rewrite(THINNING, "dask", &text)
}
