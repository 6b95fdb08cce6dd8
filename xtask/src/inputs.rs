//! Benchmark inputs by name.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, bail};
use testkit::{Rng, graphs, inputs};

use crate::process::{run, scratch};

const USUAL_SEED: u64 = 1;
const KINDS_OF_GRAPHS: [&str; 5] = ["roads:", "cycle:", "grid:", "torus:", "powerlaw:"];
/// In `stripes:N`, point i lies in stripe i modulo this.
pub const STRIPES: usize = 3;

fn file_of(name: &str) -> Result<PathBuf> {
    let is_graph = KINDS_OF_GRAPHS.iter().any(|kind| name.starts_with(kind));
    let extension = if is_graph { "edges" } else { "csv" };
    Ok(scratch()?.join(format!("{}.{extension}", name.replace(':', "-"))))
}

/// The file of a seeded input such as `gaussian:1000:2`, or `gaussian:1000:2@7` for another seed. It
/// is written once, by another process, since memory that this one keeps would count towards the
/// peak of those it measures.
pub fn generated(name: &str) -> Result<PathBuf> {
    let file = file_of(name)?;
    if !file.exists() {
        run(Command::new(std::env::current_exe()?).args(["generate", name]))?;
    }
    Ok(file)
}

pub fn generate(name: &str) -> Result<()> {
    let (shape, seed) = match name.split_once('@') {
        Some((shape, seed)) => (shape, seed.parse()?),
        None => (name, USUAL_SEED),
    };
    let (kind, sizes) = shape.split_once(':').unwrap_or((shape, ""));
    let sizes: Vec<usize> = sizes.split(':').map(str::parse).collect::<Result<_, _>>()?;
    let shuffled = |len: usize, edges: Vec<graphs::Edge>| {
        let rng = &mut Rng::with_seed(seed);
        let mut edges = graphs::shuffled(rng, len, &edges);
        rng.shuffle(&mut edges);
        edges.iter().map(|(a, b)| format!("{a} {b}\n")).collect()
    };
    let text: String = match (kind, &sizes[..]) {
        ("gaussian", &[len, dimension]) => inputs::to_csv(&inputs::gaussian(seed, len, dimension)),
        ("uniform", &[len, dimension]) => inputs::to_csv(&inputs::uniform(seed, len, dimension)),
        ("sites", &[len]) => inputs::to_csv(&inputs::uniform(seed + 1, len, 2)),
        ("blobs", &[len, count, spacing]) => {
            inputs::to_csv(&inputs::blobs(seed, len, count, spacing as f64))
        }
        ("directions", &[len, dimension, count]) => directions(seed, len, dimension, count),
        ("stripes", &[len]) => stripes(seed, len),
        ("towns", &[len, count]) => inputs::to_csv(&inputs::towns(seed, len, count)),
        ("lattice", &[len, side]) => inputs::to_csv(&inputs::lattice(seed, len, side)),
        ("wave", &[len]) => wave(seed, len),
        ("roads", &[side]) => roads(seed, side),
        ("cycle", &[len]) => shuffled(len, graphs::cycle(len)),
        ("grid", &[rows, columns]) => shuffled(rows * columns, graphs::grid(rows, columns)),
        ("torus", &[rows, columns]) => shuffled(rows * columns, graphs::torus(rows, columns)),
        ("powerlaw", &[len]) => shuffled(len, graphs::preferential(&mut Rng::with_seed(seed), len)),
        _ => bail!("there is no generator for {name}"),
    };
    let file = file_of(name)?;
    let draft = file.with_extension("draft");
    fs::write(&draft, text)?;
    Ok(fs::rename(draft, file)?)
}

/// Unit vectors around `count` random directions, like embeddings of texts.
fn directions(seed: u64, len: usize, dimension: usize, count: usize) -> String {
    let (centers, noise) =
        (inputs::gaussian(seed + 1, count, dimension), inputs::gaussian(seed, len, dimension));
    let vector = |point: usize| {
        let pairs = centers.point(point % count).iter().zip(noise.point(point));
        let vector = pairs.map(|(center, noise)| center + 0.5 * noise);
        let length = vector.clone().map(|x| x * x).sum::<f64>().sqrt();
        vector.map(move |x| x / length)
    };
    inputs::to_csv(&inputs::euclidean((0..len).flat_map(vector).collect(), dimension))
}

/// Stripes that are 8 deviations apart and five times as long as that.
fn stripes(seed: u64, len: usize) -> String {
    let rng = &mut Rng::with_seed(seed);
    let place =
        |point: usize| [40.0 * rng.f64(), 8.0 * (point % STRIPES) as f64 + inputs::normal(rng)];
    inputs::to_csv(&inputs::euclidean((0..len).flat_map(place).collect(), 2))
}

/// Points along a shallow wave, which is nearly a line.
fn wave(seed: u64, len: usize) -> String {
    let rng = &mut Rng::with_seed(seed);
    let places = (0..len).map(|_| 100.0 * rng.f64()).flat_map(|x| [x, (x / 20.0).sin()]);
    inputs::to_csv(&inputs::euclidean(places.collect(), 2))
}

/// A triangulated square grid with each vertex moved at random within its cell, and true lengths.
fn roads(seed: u64, side: usize) -> String {
    let rng = &mut Rng::with_seed(seed);
    let place = |vertex: usize| [vertex % side, vertex / side].map(|at| at as f64 + rng.f64());
    let places = Vec::from_iter((0..side * side).map(place));
    let length =
        |(a, b): graphs::Edge| (places[a][0] - places[b][0]).hypot(places[a][1] - places[b][1]);
    let diagonal = |corner: usize| {
        let (rising, falling) = ((corner - side - 1, corner), (corner - side, corner - 1));
        if length(rising) < length(falling) { rising } else { falling }
    };
    let diagonals = (side..side * side).filter(|vertex| vertex % side > 0).map(diagonal);
    let edges = graphs::grid(side, side).into_iter().chain(diagonals);
    edges.map(|(a, b)| format!("{a} {b} {:.6}\n", length((a, b)))).collect()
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
