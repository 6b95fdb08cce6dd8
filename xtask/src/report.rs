//! Writes the measured sections of docs/performance.md.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde::Deserialize;

use crate::inputs::{files_in, generated};
use crate::process::{Answer, Measured, Minsum, duration, output, root};

const SECTIONS: [&str; 9] = [
    "machine",
    "diameters",
    "radii",
    "graphs",
    "plane",
    "reference",
    "threads",
    "scaling",
    "peers",
];

/// A row of benches/targets.tsv. Its lists are separated by spaces.
#[derive(Deserialize)]
struct Target {
    section: String,
    objectives: String,
    inputs: String,
    ks: String,
    options: String,
    target: String,
}

struct Bench {
    minsum: Minsum,
    data: Vec<PathBuf>,
}

pub fn report(data: Option<&Path>, only: &[String]) -> Result<()> {
    let bench = Bench {
        minsum: Minsum::build()?,
        data: data.map(files_in).transpose()?.unwrap_or_default(),
    };
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(b'\t')
        .comment(Some(b'#'))
        .from_path(root().join("benches/targets.tsv"))?;
    let targets: Vec<Target> = reader.deserialize().collect::<Result<_, _>>()?;
    let page = root().join("docs/performance.md");
    for section in SECTIONS
        .into_iter()
        .filter(|&section| only.is_empty() || only.iter().any(|name| name == section))
    {
        let rows: Vec<&Target> =
            targets.iter().filter(|target| target.section == section).collect();
        let mut names = rows.iter().flat_map(|target| target.inputs.split(' '));
        if let Some(missing) = names.find(|name| !name.contains(':') && bench.file(name).is_err()) {
            eprintln!("kept section {section} as it is: {missing} is not under --data");
            continue;
        }
        let text = match section {
            "machine" => machine()?,
            "reference" => bench.grid(rows[0])?,
            "threads" => bench.threads(&rows)?,
            "scaling" => crate::scaling::plots(&bench.minsum)?,
            "peers" => match fs::read_to_string(crate::compare::tables_file()?) {
                Ok(tables) => tables,
                Err(_) => {
                    eprintln!("kept section peers as it is: run cargo xtask compare first");
                    continue;
                }
            },
            _ => bench.against_targets(&rows)?,
        };
        eprintln!("{text}");
        let (old, marker) = (fs::read_to_string(&page)?, format!("<!-- {section} -->\n"));
        let (before, rest) =
            old.split_once(&marker).with_context(|| format!("the page lacks {marker}"))?;
        let (_, after) = rest.split_once("<!-- end -->").context("a section has no end")?;
        fs::write(&page, format!("{before}{marker}{text}<!-- end -->{after}"))?;
    }
    Ok(())
}

fn machine() -> Result<String> {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split_once(": "))
        .map_or("unknown processor", |(_, model)| model);
    let (cores, rustc) =
        (std::thread::available_parallelism()?, output(Command::new("rustc").arg("--version"))?);
    let version = rustc.split(" (").next().unwrap_or_default();
    Ok(format!(
        "Machine: {model}, {cores} cores, {} {}, {version}.\n",
        std::env::consts::OS,
        std::env::consts::ARCH
    ))
}

impl Bench {
    fn file(&self, name: &str) -> Result<PathBuf> {
        if name.contains(':') {
            return generated(name);
        }
        self.data.iter().find(|file| file.ends_with(name)).cloned().context("no such file")
    }

    fn runs(
        &self,
        target: &Target,
        objective: &str,
        input: &str,
        options: &str,
    ) -> Result<Vec<Measured<Answer>>> {
        let (file, options) = (self.file(input)?, format!("{} {options}", target.options));
        target
            .ks
            .split(' ')
            .map(|k| self.minsum.solve(objective, &file, k.parse()?, &options))
            .collect()
    }

    fn against_targets(&self, targets: &[&Target]) -> Result<String> {
        let mut table = "| objective | input | k | options | target | time | MB | status |\n|---|---|---|---|---|--:|--:|---|\n".to_owned();
        for target in targets {
            let mut runs = Vec::new();
            for objective in target.objectives.split(' ') {
                for input in target.inputs.split(' ') {
                    runs.extend(self.runs(target, objective, input, "")?);
                }
            }
            let worst =
                |value: fn(&Measured<Answer>) -> f64| runs.iter().map(value).fold(0.0, f64::max);
            let status = ["stopped", "approximate"]
                .into_iter()
                .find(|&status| runs.iter().any(|run| run.answer.status == status));
            let [objectives, inputs, ks] = [&target.objectives, &target.inputs, &target.ks]
                .map(|list| list.replace(' ', ", "));
            let options = if target.options.is_empty() {
                String::new()
            } else {
                format!("`{}`", target.options)
            };
            table += &format!(
                "| {objectives} | {inputs} | {ks} | {options} | {} | {} | {:.0} | {} |\n",
                target.target,
                duration(worst(|run| run.seconds)),
                worst(|run| run.megabytes),
                status.unwrap_or("optimal")
            );
        }
        Ok(table)
    }

    /// The time to a proof, or the gap that was left, for each input and k.
    fn grid(&self, target: &Target) -> Result<String> {
        let headings: String = target.ks.split(' ').map(|k| format!(" k = {k} |")).collect();
        let mut table = format!(
            "| objective | input |{headings}\n|---|---|{}\n",
            "--:|".repeat(target.ks.split(' ').count())
        );
        let cell = |run: &Measured<Answer>| match run.answer.is_optimal() {
            true => format!(" {} |", duration(run.seconds)),
            false => format!(" gap {:.2}% |", run.answer.gap_percent()),
        };
        for objective in target.objectives.split(' ') {
            for input in target.inputs.split(' ') {
                let cells: String =
                    self.runs(target, objective, input, "")?.iter().map(cell).collect();
                table += &format!("| {objective} | {input} |{cells}\n");
            }
        }
        Ok(table)
    }

    fn threads(&self, targets: &[&Target]) -> Result<String> {
        let mut table = "| objective | input | k | one thread | two threads | ratio | clustering |\n|---|---|--:|--:|--:|--:|---|\n".to_owned();
        for target @ Target { objectives, inputs, ks, .. } in targets.iter().copied() {
            let on = |threads: &str| {
                Ok::<_, anyhow::Error>(
                    self.runs(target, objectives, inputs, threads)?.swap_remove(0),
                )
            };
            let (one, two) = (on("--threads 1")?, on("--threads 2")?);
            let verdict = match (
                one.answer.is_optimal() && two.answer.is_optimal(),
                one.answer == two.answer,
            ) {
                (false, _) => "stopped",
                (true, true) => "same",
                (true, false) => "different",
            };
            let times = [one.seconds, two.seconds].map(duration).join(" | ");
            table += &format!(
                "| {objectives} | {inputs} | {ks} | {times} | {:.2} | {verdict} |\n",
                one.seconds / two.seconds
            );
        }
        Ok(table)
    }
}
