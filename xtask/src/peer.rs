//! Runs the peers of benches/peers in a Python environment of their own, and stores their answers.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use cluster_facade::{GraphMetric, Metric, PointMetric};
use cluster_io::{Data, ReadOptions};
use serde::{Deserialize, Serialize};

use crate::minsum::{Answer, Call};
use crate::peer_scripts::{environment, script};
use crate::process::{Measured, measure, root, scratch};
use crate::setup::Setup;

#[derive(Serialize, Deserialize)]
pub struct PeerAnswer {
    /// `None` if it found no clustering that obeys the rules.
    pub cost: Option<f64>,
    pub lower_bound: f64,
    pub optimal: bool,
    /// Without starting Python and reading the input.
    pub seconds: f64,
    pub labels: Vec<i64>,
}

pub fn ask(peer: &str, call: &Call, setup: &Setup) -> Result<Measured<PeerAnswer>> {
    let folder = scratch()?.join("peer-answers");
    let stored = folder.join(format!("{peer} {} in {}.json", call.name(), setup.seconds));
    if stored.exists() && !setup.is_fresh {
        return Ok(serde_json::from_slice(&fs::read(stored)?)?);
    }
    let answer = run_script(peer, call, setup.seconds)?;
    fs::create_dir_all(folder)?;
    fs::write(stored, serde_json::to_vec(&answer)?)?;
    Ok(answer)
}

/// Builds our own Python package into the peers' environment, for [`ask_package`].
pub fn install_package() -> Result<()> {
    environment()?.install(&[root()])
}

/// minsum's answer, timed and recomputed as a peer's is.
pub fn ask_package(call: &Call, seconds: f64) -> Result<Measured<Answer>> {
    let Measured { answer, megabytes, .. } = run_script("minsum", call, seconds)?;
    let PeerAnswer { cost, lower_bound, optimal, seconds, labels } = answer;
    let cost = cost.with_context(|| format!("{}: our clustering breaks a rule", call.name()))?;
    let status = if optimal { "optimal" } else { "stopped" }.to_owned();
    let answer =
        Answer { status, cost, lower_bound, clusters: serde_json::value::to_raw_value(&labels)? };
    Ok(Measured { answer, seconds, megabytes })
}

fn run_script(peer: &str, call: &Call, seconds: f64) -> Result<Measured<PeerAnswer>> {
    let mut command = script("peers.py")?;
    command.args([peer, &call.objective]);
    let table = tempfile::NamedTempFile::new()?;
    command.arg(table.path()).args(export(&call.file, table.path())?);
    measure(command.args(call.options_within(seconds)))
}

/// Writes the coordinates, or the distances unless they are Euclidean, as bare numbers. Returns
/// the options that describe them.
fn export(input: &Path, table: &Path) -> Result<Vec<String>> {
    let dataset = cluster_io::read_path(input, &ReadOptions::new())?;
    let len = dataset.ids().len();
    let mut options = vec![format!("--points={len}")];
    let mut distances = |metric: &dyn Metric| {
        options.push("--matrix".to_owned());
        let mut all = vec![0.0; len * len];
        all.chunks_mut(len).enumerate().for_each(|(from, row)| metric.row(from, row));
        all
    };
    let values = match dataset.data() {
        Data::Points(points) if points.metric() == PointMetric::Euclidean => {
            points.coordinates().to_vec()
        }
        Data::Points(points) => distances(points),
        Data::Matrix(matrix) => distances(matrix),
        Data::Graph(graph) => distances(&GraphMetric::weighted(graph, |edge| *edge.weight())?),
        _ => bail!("no peer takes {}", input.display()),
    };
    fs::write(table, Vec::from_iter(values.into_iter().flat_map(f64::to_le_bytes)))?;
    Ok(options)
}
