//! Measures minsum alone, for the manual and the README.

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};
use cluster_io::support::percent;

use crate::cases::{self, Case};
use crate::minsum::{Answer, Call};
use crate::page::{PERFORMANCE, RawRows, rewrite};
use crate::process::{Measured, duration, output};
use crate::setup::Setup;

pub const SECTIONS: [&str; 7] =
    ["machine", "headline", "sums", "methods", "threads", "scaling", "grid"];

pub fn report(setup: &Setup, grid_points: Option<usize>) -> Result<()> {
    for &section in &setup.sections {
        let Some(cases) = cases::of_section("benches/report.tsv", section, setup)? else {
            continue;
        };
        let headings = ["call", "status", "cost", "lower bound", "seconds", "MB"];
        let mut runner = Runner { setup, rows: RawRows::new("report", section, &headings) };
        let text = match section {
            "machine" => machine(setup)?,
            "scaling" => crate::scaling::plots(|call| runner.run(call))?,
            "grid" => crate::grid::table(setup, grid_points, |call| runner.run(call))?,
            "threads" => runner.threads(&cases)?,
            _ => runner.table(&cases)?,
        };
        let page = match section {
            "headline" => "README.md",
            "methods" => "docs/methods.md",
            _ => PERFORMANCE,
        };
        rewrite(page, section, &text)?;
    }
    Ok(())
}

fn machine(setup: &Setup) -> Result<String> {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split_once(": "))
        .map_or("unknown processor", |(_, model)| model);
    let (cores, rustc) =
        (std::thread::available_parallelism()?, output(Command::new("rustc").arg("--version"))?);
    let version = rustc.split(" (").next().unwrap_or_default();
    Ok(format!(
        "Machine: {model}, {cores} cores, {} {}, {version}. Time limit: {} s.\n",
        std::env::consts::OS,
        std::env::consts::ARCH,
        setup.seconds
    ))
}

struct Runner<'a> {
    setup: &'a Setup,
    rows: RawRows,
}

impl Runner<'_> {
    fn run(&mut self, call: &Call) -> Result<Measured<Answer>> {
        let run: Measured<Answer> = self.setup.minsum.solve(call, self.setup.seconds)?;
        let Answer { status, cost, lower_bound, .. } = &run.answer;
        self.rows.add(&[&call.name(), status, cost, lower_bound, &run.seconds, &run.megabytes])?;
        Ok(run)
    }

    fn table(&mut self, cases: &[Case]) -> Result<String> {
        let mut table = "| input | objective | k | options | time | MB | result |\n|---|---|--:|---|--:|--:|---|\n".to_owned();
        for case in cases {
            let calls = case.calls(self.setup)?;
            let runs = calls.iter().map(|call| self.run(call)).collect::<Result<Vec<_>>>()?;
            let worst =
                |value: fn(&Measured<Answer>) -> f64| runs.iter().map(value).fold(0.0, f64::max);
            let gap = percent(worst(|run| run.answer.gap()));
            let result =
                match (runs.iter().filter(|run| run.answer.is_optimal()).count(), runs.len()) {
                    (proven, all) if proven == all => "optimal".to_owned(),
                    (0, 1) => format!("gap {gap}"),
                    (0, _) => format!("gap up to {gap}"),
                    (proven, all) => format!("{proven} of {all} optimal; gap up to {gap}"),
                };
            let objective = if case.objectives.contains(' ') { "both" } else { &case.objectives };
            let options =
                if case.options.is_empty() { String::new() } else { format!("`{}`", case.options) };
            table += &format!(
                "| {} | {objective} | {} | {options} | {} | {:.0} | {result} |\n",
                case.title,
                case.ks.replace(' ', ", "),
                duration(worst(|run| run.seconds)),
                worst(|run| run.megabytes),
            );
        }
        Ok(table)
    }

    fn threads(&mut self, cases: &[Case]) -> Result<String> {
        let mut text = String::new();
        for case in cases {
            let mut ratios = Vec::new();
            for mut call in case.calls(self.setup)? {
                call.options.push("--threads=1".to_owned());
                let one = self.run(&call)?;
                call.options.pop();
                let all = self.run(&call)?;
                let is_proven = one.answer.is_optimal() && all.answer.is_optimal();
                ensure!(
                    !is_proven || one.answer.clusters.get() == all.answer.clusters.get(),
                    "threads change the result of {}",
                    call.name()
                );
                ratios.push(if is_proven {
                    format!("{:.2}", one.seconds / all.seconds)
                } else {
                    "(no proof)".to_owned()
                });
            }
            text += &format!(
                "On {} ({}, k = {}), all cores are {} times as fast as one, with the same clustering.\n",
                case.title,
                case.objectives,
                case.ks,
                ratios.join(" and ")
            );
        }
        Ok(text)
    }
}
