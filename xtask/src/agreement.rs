//! How well clusterings agree with known labels.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::hash::Hash;

use anyhow::{Result, ensure};
use serde::Deserialize;

use crate::inputs::STRIPES;
use crate::minsum::Call;
use crate::page::rewrite;
use crate::peer;
use crate::setup::Setup;

/// Each input, and what its groups are like. Labels are in a file beside it or in its last column.
const SETS: [(&str, &str); 14] = [
    ("hepta.data", "far apart"),
    ("unbalance.data", "of very unequal size"),
    ("tetra.data", "almost touching"),
    ("r15.data", "some touching"),
    ("aggregation.data", "unequal, some joined"),
    ("s1.data", "touching"),
    ("a1.data", "touching"),
    ("d31.data", "touching"),
    ("iris.csv", "two of three overlap"),
    ("s2.data", "overlapping"),
    ("sklearn:wine", "13 dimensions"),
    ("sklearn:wdbc", "30 dimensions"),
    ("sklearn:digits", "64 dimensions"),
    ("stripes:600", "long and thin"),
];
const PEERS: [&str; 2] = ["k-means", "complete-linkage"];
/// A heading, an objective and options.
const OURS: [[&str; 3]; 5] = [
    ["trimmed", "radii", "--minimize largest --outliers 20% --assign-outliers"],
    ["radii, power 1", "radii", ""],
    ["radii, power 2", "radii", "--power 2"],
    ["radii, power 4", "radii", "--power 4"],
    ["diameters, power 4", "diameters", "--power 4"],
];

#[derive(Deserialize)]
struct Labelled {
    status: String,
    labels: Vec<i64>,
    nearest_labels: Option<Vec<i64>>,
}

pub fn table(setup: &Setup) -> Result<()> {
    let ours = OURS.map(|[heading, ..]| heading).join(" | ");
    let mut table = format!(
        "| set | groups | n | k | k-means | complete linkage | {ours} |\n|---|---|{}\n",
        "--:|".repeat(2 + PEERS.len() + OURS.len())
    );
    for (name, groups) in SETS {
        let (file, known) = (setup.file(name)?, known_labels(name, setup)?);
        let k = HashSet::<&String>::from_iter(&known).len();
        let mut scores = Vec::new();
        for peer in PEERS {
            let theirs =
                peer::ask(peer, &Call::new("radii", file.clone(), &format!("-k {k}")), setup)?;
            scores.push((adjusted_rand_index(&known, &theirs.answer.labels)?, ""));
        }
        for [_, objective, options] in OURS {
            let call = Call::new(objective, file.clone(), &format!("-k {k} {options}"));
            let Labelled { status, labels, nearest_labels } =
                setup.minsum.solve(&call, setup.seconds)?.answer;
            scores.push((
                adjusted_rand_index(&known, &nearest_labels.unwrap_or(labels))?,
                if status == "optimal" { "" } else { "†" },
            ));
        }
        let shown = |score: f64| (100.0 * score).round() / 100.0 + 0.0;
        let best = scores.iter().map(|&(score, _)| shown(score)).fold(f64::MIN, f64::max);
        let cell = |&(score, mark): &(f64, &str)| match shown(score) {
            score if score == best => format!(" **{score:.2}**{mark} |"),
            score => format!(" {score:.2}{mark} |"),
        };
        let set = name.trim_start_matches("sklearn:").split(['.', ':']).next().unwrap_or(name);
        let cells = String::from_iter(scores.iter().map(cell));
        table += &format!("| {set} | {groups} | {} | {k} |{cells}\n", known.len());
    }
    table += &format!(
        "\nThe best of each row is bold. † marks a clustering that was not proven optimal in {} s.\n",
        setup.seconds
    );
    rewrite("docs/objectives.md", "agreement", &table)
}

fn known_labels(name: &str, setup: &Setup) -> Result<Vec<String>> {
    if let Some(len) = name.strip_prefix("stripes:") {
        return Ok((0..len.parse()?).map(|point: usize| (point % STRIPES).to_string()).collect());
    }
    let text = fs::read_to_string(setup.file(&name.replace(".data", ".labels"))?)?;
    let rows = text.lines().skip(usize::from(!name.ends_with(".data")));
    Ok(rows.filter_map(|row| row.rsplit(',').next()).map(String::from).collect())
}

/// Hubert and Arabie's index: 1 for the same partition, and 0 for agreement by chance.
fn adjusted_rand_index(known: &[String], found: &[i64]) -> Result<f64> {
    ensure!(known.len() == found.len(), "{} labels for {} points", known.len(), found.len());
    let (in_known, in_found) = (pairs_alike(known), pairs_alike(found));
    let by_chance = in_known * in_found / pairs_alike(known.iter().map(|_| ()));
    Ok((pairs_alike(known.iter().zip(found)) - by_chance)
        / (in_known.midpoint(in_found) - by_chance))
}

fn pairs_alike<T: Eq + Hash>(labels: impl IntoIterator<Item = T>) -> f64 {
    let mut sizes = HashMap::new();
    labels.into_iter().for_each(|label| *sizes.entry(label).or_insert(0.0) += 1.0);
    sizes.values().map(|size| size * (size - 1.0) / 2.0).sum()
}

#[test]
fn the_index_has_the_values_that_counting_pairs_gives() {
    let known = ["a", "a", "b", "b"].map(String::from);
    for (found, expected) in
        [([7, 7, 3, 3], 1.0), ([0, 0, 1, 2], 4.0 / 7.0), ([0, 1, 0, 1], -0.5), ([0; 4], 0.0)]
    {
        assert!((adjusted_rand_index(&known, &found).unwrap() - expected).abs() < 1e-12);
    }
}
