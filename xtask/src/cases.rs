//! The tables in benches/ that say what to run.

use anyhow::Result;
use serde::Deserialize;

use crate::minsum::Call;
use crate::process::root;
use crate::setup::Setup;

/// One row of a page. Its lists are separated by spaces.
#[derive(Deserialize)]
pub struct Case {
    section: String,
    #[serde(default)]
    pub kind: PeerKind,
    #[serde(default)]
    pub peer: String,
    pub title: String,
    pub objectives: String,
    /// An input may bring options of its own, as in `s1.data;-k;15`.
    inputs: String,
    pub ks: String,
    pub options: String,
}

#[derive(Deserialize, Default, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum PeerKind {
    #[default]
    Exact,
    Heuristic,
    /// A heuristic whose time is also minsum's limit.
    Hasty,
}

/// The cases of a section. `None`, with a word on why, if an input is missing.
pub fn of_section(table: &str, section: &str, setup: &Setup) -> Result<Option<Vec<Case>>> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader = builder.delimiter(b'\t').comment(Some(b'#')).from_path(root().join(table))?;
    let mut cases: Vec<Case> = reader.deserialize().collect::<Result<_, _>>()?;
    cases.retain(|case| case.section == section);
    if let Some(error) = cases.iter().find_map(|case| case.calls(setup).err()) {
        eprintln!("kept section {section} as it is: {error}");
        return Ok(None);
    }
    Ok(Some(cases))
}

impl Case {
    /// Each objective on each input for each k.
    pub fn calls(&self, setup: &Setup) -> Result<Vec<Call>> {
        let mut calls = Vec::new();
        for input in self.inputs.split(' ') {
            let (name, input_options) = input.split_once(';').unwrap_or((input, ""));
            for k in self.ks.split(' ') {
                let flag = if k.is_empty() { "" } else { "-k" };
                let options =
                    format!("{flag} {k} {} {}", input_options.replace(';', " "), self.options);
                for objective in self.objectives.split(' ') {
                    let mut call = Call::new(objective, setup.file(name)?, &options);
                    if let Some(at) = call.options.iter().position(|word| word == "--sites") {
                        call.options[at + 1] =
                            setup.file(&call.options[at + 1])?.display().to_string();
                    }
                    calls.push(call);
                }
            }
        }
        Ok(calls)
    }
}
