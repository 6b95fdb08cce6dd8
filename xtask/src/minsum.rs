//! The command under test.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;

use crate::process::{Measured, cargo, measure, root, run};

/// One call of minsum or of a peer.
pub struct Call {
    pub objective: String,
    pub file: PathBuf,
    pub options: Vec<String>,
}

impl Call {
    /// `options` hold no spaces of their own.
    pub fn new(objective: &str, file: PathBuf, options: &str) -> Self {
        let options = options.split_whitespace().map(String::from).collect();
        Self { objective: objective.to_owned(), file, options }
    }

    /// The options, with this time limit unless they state one.
    pub fn options_within(&self, seconds: f64) -> Vec<String> {
        let limit = ["--time-limit".to_owned(), seconds.to_string()];
        let is_needed = !self.options.contains(&limit[0]);
        self.options.iter().cloned().chain(limit.into_iter().filter(|_| is_needed)).collect()
    }

    /// The call without any folders.
    pub fn name(&self) -> String {
        let short = |path: &Path| path.file_name().unwrap_or_default().display().to_string();
        let options = Vec::from_iter(self.options.iter().map(|word| short(Path::new(word))));
        format!("{} {} {}", self.objective, short(&self.file), options.join(" "))
    }
}

#[derive(Deserialize)]
pub struct Answer {
    pub status: String,
    pub cost: f64,
    pub lower_bound: f64,
    /// As much of a result as it takes to tell two clusterings apart. It stays text, since memory that this
    /// process has used counts towards the peak of the next that it measures.
    pub clusters: Box<RawValue>,
}

impl Answer {
    pub fn is_optimal(&self) -> bool {
        self.status == "optimal"
    }

    pub fn gap(&self) -> f64 {
        if self.cost > 0.0 { 1.0 - self.lower_bound / self.cost } else { 0.0 }
    }
}

pub struct Minsum(PathBuf);

impl Minsum {
    /// The release build.
    pub fn build() -> Result<Self> {
        let target = root().join("target");
        run(cargo("build --release --package minsum --target-dir").arg(&target))?;
        Ok(Self(target.join(format!("release/minsum{EXE_SUFFIX}"))))
    }

    pub fn at(binary: &Path) -> Result<Self> {
        binary.canonicalize().map(Self).with_context(|| binary.display().to_string())
    }

    pub fn command(&self) -> Command {
        Command::new(&self.0)
    }

    /// `T` holds the fields of the JSON result that are wanted.
    pub fn solve<T: DeserializeOwned>(&self, call: &Call, seconds: f64) -> Result<Measured<T>> {
        let mut command = self.command();
        command.arg(&call.objective).arg(&call.file).args(["--json", "--quiet"]);
        measure(command.args(call.options_within(seconds)))
    }
}
