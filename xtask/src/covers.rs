//! Thinning out sets, covering demand and k-center, beside the usual tools, as benches/covers.tsv lists.

use std::fs;

use anyhow::{Context, Result, ensure};
use cluster_io::support::number;
use serde::Deserialize;

use crate::minsum::{Answer, Call};
use crate::page::rewrite;
use crate::peer_scripts::script;
use crate::process::{Measured, duration, measure, root};
use crate::setup::Setup;

const SECONDS: f64 = 30.0;
const HURRIED_SECONDS: f64 = 3.0;

#[derive(Deserialize)]
struct PeerAnswer {
    /// This is 0 for a peer that does not cluster.
    cost: f64,
    seconds: f64,
}

pub fn compare(page: &str, section: &str, setup: &Setup) -> Result<()> {
    let mut table = format!(
        "| input | objective | cost | time | MB | with a limit of {HURRIED_SECONDS} s | peer |\n|---|---|--:|--:|--:|---|---|\n"
    );
    let rows = fs::read_to_string(root().join("benches/covers.tsv"))?;
    for line in rows.lines().filter(|line| line.starts_with(section)) {
        let cells: [&str; 7] =
            Vec::from_iter(line.split('\t')).try_into().ok().context("a row needs 7 cells")?;
        let [_, mut title, objectives, input, options, peer, peer_title] = cells;
        let file = setup.file(input)?;
        let option = |word: &str| {
            Ok(if word.contains(':') {
                setup.file(word)?.display().to_string()
            } else {
                word.to_owned()
            })
        };
        let options: Vec<String> = options.split(' ').map(option).collect::<Result<_>>()?;
        for objective in objectives.split(' ') {
            let mut call = Call {
                objective: objective.to_owned(),
                file: file.clone(),
                options: options.clone(),
            };
            let whole: Measured<Answer> = setup.minsum.solve(&call, SECONDS)?;
            let mut hurried = String::new();
            if whole.seconds > HURRIED_SECONDS {
                call.options
                    .truncate(options.iter().take_while(|word| *word != "--time-limit").count());
                let Measured { answer, seconds, .. } =
                    setup.minsum.solve(&call, HURRIED_SECONDS)?;
                hurried = format!("{} after {}", outcome(&answer), duration(seconds));
            }
            let mut theirs = String::new();
            if let Some((name, numbers)) = peer.split_once(' ').filter(|_| objective == "radii") {
                let mut command = script("covers.py")?;
                let PeerAnswer { cost, seconds } =
                    measure(command.arg(name).arg(&file).args(numbers.split(' ')))?.answer;
                ensure!(
                    cost == 0.0 || whole.answer.lower_bound <= cost * (1.0 + 1e-9),
                    "{peer_title} is below our bound"
                );
                let cost = if cost > 0.0 { format!("{} in ", number(cost)) } else { String::new() };
                theirs = format!("{peer_title}: {cost}{}", duration(seconds));
            }
            table += &format!(
                "| {} | {objective} | {} | {} | {:.0} | {hurried} | {theirs} |\n",
                std::mem::take(&mut title),
                outcome(&whole.answer),
                duration(whole.seconds),
                whole.megabytes
            );
        }
    }
    rewrite(page, section, &table)
}

fn outcome(answer: &Answer) -> String {
    match answer.is_optimal() {
        true => format!("{}, proven", number(answer.cost)),
        false => format!("{}, bound {}", number(answer.cost), number(answer.lower_bound)),
    }
}
