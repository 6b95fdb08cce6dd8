//! Benchmark inputs by name.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use testkit::{Rng, graphs, inputs};

use crate::process::scratch;

const SEED: u64 = 1;
const BLOB_SPACING: f64 = 100.0;

/// Writes a seeded input such as `gaussian:1000:2` once, and returns its file.
pub fn generated(name: &str) -> Result<PathBuf> {
    let (kind, sizes) = name.split_once(':').unwrap_or((name, ""));
    let sizes: Vec<usize> = sizes.split(':').map(str::parse).collect::<Result<_, _>>()?;
    let extension = if ["gaussian", "uniform", "blobs"].contains(&kind) { "csv" } else { "edges" };
    let file = scratch()?.join(format!("{}.{extension}", name.replace(':', "-")));
    if file.exists() {
        return Ok(file);
    }
    let shuffled = |len: usize, edges: Vec<graphs::Edge>| {
        let rng = &mut Rng::with_seed(SEED);
        let mut edges = graphs::shuffled(rng, len, &edges);
        rng.shuffle(&mut edges);
        edges.iter().map(|(a, b)| format!("{a} {b}\n")).collect()
    };
    let text: String = match (kind, &sizes[..]) {
        ("gaussian", &[len, dimension]) => inputs::to_csv(&inputs::gaussian(SEED, len, dimension)),
        ("uniform", &[len, dimension]) => inputs::to_csv(&inputs::uniform(SEED, len, dimension)),
        ("blobs", &[len, count]) => inputs::to_csv(&inputs::blobs(SEED, len, count, BLOB_SPACING)),
        ("cycle", &[len]) => shuffled(len, graphs::cycle(len)),
        ("grid", &[rows, columns]) => shuffled(rows * columns, graphs::grid(rows, columns)),
        ("torus", &[rows, columns]) => shuffled(rows * columns, graphs::torus(rows, columns)),
        ("powerlaw", &[len]) => shuffled(len, graphs::preferential(&mut Rng::with_seed(SEED), len)),
        _ => bail!("there is no generator for {name}"),
    };
    let draft = file.with_extension("draft");
    fs::write(&draft, text)?;
    fs::rename(draft, &file)?;
    Ok(file)
}

/// All files below `folder`, in order.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        files.extend(if path.is_dir() { files_in(&path)? } else { vec![path] });
    }
    files.sort();
    Ok(files)
}
