//! The fewest representatives of embeddings, fingerprints and listed pairs, beside the usual tools.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};
use serde::Deserialize;

use crate::minsum::{Answer, Call};
use crate::page::{PERFORMANCE, rewrite};
use crate::peer::script;
use crate::process::{Measured, duration, measure, run, scratch};
use crate::setup::Setup;

pub const SECTION: &str = "thinning";

const SECONDS: f64 = 30.0;
const HURRIED_SECONDS: f64 = 3.0;

const COSINE: &str = "--metric cosine --min-similarity 0.8";
const JACCARD: &str = "--metric jaccard --min-similarity 0.65";
const IDENTITY: &str = "--similarity 100 --missing-is-far --min-similarity 95";

struct Row {
    title: &'static str,
    input: &'static str,
    options: &'static str,
    /// For radii: its name in the script, its cap, and its name in the table.
    peer: Option<[&'static str; 3]>,
}

const ROWS: [Row; 5] = [
    Row {
        title: "20,000 vectors of 384 dimensions, cosine",
        input: "vectors:20000",
        options: COSINE,
        peer: Some(["highs", "0.2", "scikit-learn with HiGHS"]),
    },
    Row {
        title: "100,000 such vectors",
        input: "vectors:100000",
        options: COSINE,
        peer: Some(["product", "0.2", "NumPy's bare products"]),
    },
    Row {
        title: "10,000 fingerprints of 2,048 bits, Jaccard",
        input: "fingerprints:10000",
        options: JACCARD,
        peer: Some(["butina", "0.35", "RDKit's Butina"]),
    },
    Row {
        title: "50,000 such fingerprints",
        input: "fingerprints:50000",
        options: JACCARD,
        peer: None,
    },
    Row {
        title: "1,000,000 names, 10,000,000 pairs",
        input: "pairs:1000000",
        options: IDENTITY,
        peer: None,
    },
];

#[derive(Deserialize)]
struct PeerAnswer {
    /// 0 if it finds none.
    clusters: f64,
    seconds: f64,
}

pub fn compare(setup: &Setup) -> Result<()> {
    let mut table = format!(
        "| input | objective | clusters | time | MB | with a limit of {HURRIED_SECONDS} s | peer |\n|---|---|--:|--:|--:|---|---|\n"
    );
    for Row { title, input, options, peer } in ROWS {
        let file = generated(input)?;
        for objective in ["radii", "diameters"] {
            let call = Call::new(objective, file.clone(), &format!("-k fewest {options}"));
            let whole: Measured<Answer> = setup.minsum.solve(&call, SECONDS)?;
            let mut hurried = String::new();
            if whole.seconds > HURRIED_SECONDS {
                let Measured { answer, seconds, .. } =
                    setup.minsum.solve(&call, HURRIED_SECONDS)?;
                hurried = format!("{} after {}", count(&answer), duration(seconds));
            }
            let mut theirs = String::new();
            if let Some([peer, cap, name]) = peer.filter(|_| objective == "radii") {
                let found: Measured<PeerAnswer> =
                    measure(thinning()?.arg(peer).arg(&file).arg(cap))?;
                let PeerAnswer { clusters, seconds } = found.answer;
                ensure!(
                    clusters == 0.0 || whole.answer.lower_bound <= clusters,
                    "{name} is below our bound"
                );
                let clusters =
                    if clusters > 0.0 { format!("{clusters} in ") } else { String::new() };
                theirs = format!("{name}: {clusters}{}", duration(seconds));
            }
            let (title, time) =
                (if objective == "radii" { title } else { "" }, duration(whole.seconds));
            table += &format!(
                "| {title} | {objective} | {} | {time} | {:.0} | {hurried} | {theirs} |\n",
                count(&whole.answer),
                whole.megabytes
            );
        }
    }
    rewrite(PERFORMANCE, SECTION, &table)
}

fn count(answer: &Answer) -> String {
    match answer.is_optimal() {
        true => format!("{}, proven", answer.cost),
        false => format!("{}, gap {:.2}%", answer.cost, 100.0 * answer.gap()),
    }
}

fn thinning() -> Result<Command> {
    script("thinning.py")
}

fn generated(name: &str) -> Result<PathBuf> {
    let extension = if name.starts_with("pairs") { "tsv" } else { "npy" };
    let file = scratch()?.join(name.replace(':', "-")).with_extension(extension);
    if !file.exists() {
        let draft = file.with_extension("draft");
        run(thinning()?.args(["generate", name]).arg(&draft))?;
        fs::rename(draft, &file)?;
    }
    Ok(file)
}
