//! minsum beside exact and heuristic peers.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use cluster_io::{Data, ReadOptions};
use metric_core::{Metric, PointMetric};
use serde::Deserialize;

use crate::inputs::{files_in, generated};
use crate::process::{Measured, Minsum, duration, measure, root, run, scratch};

const GENERATED: [&str; 5] =
    ["uniform:50:2", "gaussian:100:2", "gaussian:150:4", "uniform:2000:2", "gaussian:5000:3"];

/// Exact peers get inputs up to the first size. Heuristic ones get those up to the second.
const MAX_EXACT_POINTS: usize = 300;
const MAX_POINTS: usize = 7000;

/// CP-SAT sees distances rounded to a billionth, and HiGHS has tolerances of its own.
const TOLERANCE: f64 = 1e-6;

/// Where the last comparison's tables are kept, for the report.
pub fn tables_file() -> Result<PathBuf> {
    Ok(scratch()?.join("peers.md"))
}

#[derive(Deserialize)]
struct PeerAnswer {
    cost: Option<f64>,
    seconds: f64,
    optimal: bool,
}

/// An input, and a copy that NumPy can load.
struct Instance {
    name: String,
    file: PathBuf,
    len: usize,
    kind: &'static str,
    table: PathBuf,
}

impl Instance {
    fn new(file: PathBuf) -> Result<Self> {
        let dataset = cluster_io::read_path(&file, &ReadOptions::new())?;
        let len = dataset.ids().len();
        ensure!(len <= MAX_POINTS, "{} has more than {MAX_POINTS} points", file.display());
        let distances = |metric: &dyn Metric| {
            (0..len).map(|a| (0..len).map(|b| metric.distance(a, b)).collect()).collect()
        };
        let (kind, rows): (_, Vec<Vec<f64>>) = match dataset.data() {
            Data::Points(points) if points.metric() == PointMetric::Euclidean => {
                ("points", (0..len).map(|p| points.point(p).to_vec()).collect())
            }
            Data::Points(points) => ("matrix", distances(points)),
            Data::Matrix(matrix) => ("matrix", distances(matrix)),
            _ => anyhow::bail!("{} is a graph", file.display()),
        };
        let line = |row: &Vec<f64>| row.iter().map(|x| format!("{x} ")).collect::<String>() + "\n";
        let table = scratch()?.join("peer-input.txt");
        fs::write(&table, rows.iter().map(line).collect::<String>())?;
        Ok(Self {
            name: file.file_name().unwrap_or_default().display().to_string(),
            file,
            len,
            kind,
            table,
        })
    }
}

struct Comparison {
    minsum: Minsum,
    python: PathBuf,
    seconds: u32,
    exact_rows: String,
    heuristic_rows: String,
    speedups: Vec<f64>,
    /// For each run against a heuristic, whether our cost was no higher.
    wins: Vec<bool>,
}

pub fn compare(folders: &[PathBuf], seconds: u32) -> Result<()> {
    let mut files = GENERATED.into_iter().map(generated).collect::<Result<Vec<_>>>()?;
    for folder in folders {
        files.extend(files_in(folder)?);
    }
    let (exact_rows, heuristic_rows, speedups, wins) = Default::default();
    let mut comparison = Comparison {
        minsum: Minsum::build()?,
        python: python()?,
        seconds,
        exact_rows,
        heuristic_rows,
        speedups,
        wins,
    };
    for file in files {
        match Instance::new(file) {
            Ok(instance) => comparison.run(&instance)?,
            Err(reason) => eprintln!("skipped: {reason}"),
        }
    }
    let tables = comparison.tables();
    println!("\n{tables}");
    Ok(fs::write(tables_file()?, tables)?)
}

fn python() -> Result<PathBuf> {
    let environment = scratch()?.join("peers");
    let python = environment.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    if !python.exists() {
        run(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
    }
    run(Command::new(&python)
        .args(["-m", "pip", "install", "--quiet", "-r"])
        .arg(peers_folder().join("requirements.txt")))?;
    Ok(python)
}

fn peers_folder() -> PathBuf {
    root().join(Path::new("benches/peers"))
}

impl Comparison {
    fn run(&mut self, instance: &Instance) -> Result<()> {
        for (objective, exact) in [("diameters", "cp-sat"), ("radii", "highs")] {
            for k in [3, 5].into_iter().filter(|_| instance.len <= MAX_EXACT_POINTS) {
                self.against_exact(exact, instance, objective, k)?;
            }
            let kmsr = (objective == "radii" && instance.kind == "points").then_some("kmsr");
            for peer in ["complete-linkage", "single-linkage"].into_iter().chain(kmsr) {
                self.against_heuristic(peer, instance, objective, 5)?;
            }
        }
        Ok(())
    }

    fn peer(
        &self,
        peer: &str,
        instance: &Instance,
        objective: &str,
        k: usize,
    ) -> Result<Measured<PeerAnswer>> {
        let mut command = Command::new(&self.python);
        command.arg(peers_folder().join("peers.py")).args([peer, objective, instance.kind]);
        measure(command.arg(&instance.table).args([k.to_string(), self.seconds.to_string()]))
    }

    /// Runs both, checks that no proof is contradicted, and returns them with their table row.
    fn pair(
        &self,
        peer: &str,
        instance: &Instance,
        objective: &str,
        k: usize,
        in_its_time: bool,
    ) -> Result<(PeerAnswer, f64, f64, String)> {
        let Measured { answer: theirs, megabytes, .. } = self.peer(peer, instance, objective, k)?;
        let options =
            if in_its_time { format!("--time-limit {}", theirs.seconds) } else { String::new() };
        let ours = self.minsum.solve(objective, &instance.file, k, &options)?;
        let cost = theirs.cost.unwrap_or(f64::INFINITY);
        let show =
            |cost: f64, is_proven: bool| format!("{cost:.4}{}", if is_proven { "*" } else { "" });
        let row = format!(
            "| {} | {objective} | {k} | {peer} | {} | {} | {megabytes:.0} | {} | {} | {:.0} |\n",
            instance.name,
            show(cost, theirs.optimal),
            duration(theirs.seconds),
            show(ours.answer.cost, ours.answer.is_optimal()),
            duration(ours.seconds),
            ours.megabytes
        );
        eprint!("{row}");
        ensure!(
            ours.answer.lower_bound <= cost * (1.0 + 1e-9),
            "the peer's cost is below our bound: {row}"
        );
        ensure!(
            !theirs.optimal || cost <= ours.answer.cost * (1.0 + TOLERANCE),
            "our cost is below the peer's optimum: {row}"
        );
        let seconds = if ours.answer.is_optimal() { ours.seconds } else { f64::INFINITY };
        Ok((theirs, ours.answer.cost, seconds, row))
    }

    fn against_exact(
        &mut self,
        peer: &str,
        instance: &Instance,
        objective: &str,
        k: usize,
    ) -> Result<()> {
        let (theirs, _, seconds_to_proof, row) = self.pair(peer, instance, objective, k, false)?;
        self.speedups.extend(theirs.optimal.then_some(theirs.seconds / seconds_to_proof));
        self.exact_rows += &row;
        Ok(())
    }

    fn against_heuristic(
        &mut self,
        peer: &str,
        instance: &Instance,
        objective: &str,
        k: usize,
    ) -> Result<()> {
        let (theirs, cost, _, row) = self.pair(peer, instance, objective, k, true)?;
        self.wins.push(theirs.cost.is_none_or(|theirs| cost <= theirs * (1.0 + 1e-9)));
        self.heuristic_rows += &row;
        Ok(())
    }

    fn tables(&self) -> String {
        const HEAD: &str = "| input | objective | k | peer | its cost | its time | its MB | our cost | our time | our MB |\n|---|---|--:|---|--:|--:|--:|--:|--:|--:|\n";
        let mean = (self.speedups.iter().map(|speedup| speedup.ln()).sum::<f64>()
            / self.speedups.len() as f64)
            .exp();
        let (finished, wins) =
            (self.speedups.len(), self.wins.iter().filter(|&&is_win| is_win).count());
        format!(
            "Over the {finished} instances that an exact peer proved in {} s, minsum is **{mean:.0} times** as fast \
             (geometric mean). A star marks a proven optimum.\n\n{HEAD}{}\n\
             With a heuristic's own time as its limit, minsum's cost is no higher in **{wins} of {}** runs.\n\n{HEAD}{}",
            self.seconds,
            self.exact_rows,
            self.wins.len(),
            self.heuristic_rows
        )
    }
}
