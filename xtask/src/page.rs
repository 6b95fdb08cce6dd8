//! The generated blocks of the manual, and the raw rows behind them.

use std::fmt::Display;
use std::fs;

use anyhow::{Context, Result};

use crate::process::{root, scratch};

pub const PERFORMANCE: &str = "docs/performance.md";
pub const THINNING: &str = "docs/thinning.md";

/// Replaces what stands between `<!-- section -->` and the next `<!-- end -->`.
pub fn rewrite(page: &str, section: &str, text: &str) -> Result<()> {
    const END: &str = "<!-- end -->";
    eprintln!("{text}");
    let (file, marker) = (root().join(page), format!("<!-- {section} -->\n"));
    let old = fs::read_to_string(&file).with_context(|| page.to_owned())?;
    let (before, rest) =
        old.split_once(&marker).with_context(|| format!("{page} lacks {marker}"))?;
    let (_, after) = rest.split_once(END).with_context(|| format!("{section} has no end"))?;
    Ok(fs::write(file, format!("{before}{marker}{text}{END}{after}"))?)
}

/// Every run of a section, as a table under target/xtask. It is kept up to date run by run.
pub struct RawRows {
    name: String,
    text: String,
}

impl RawRows {
    pub fn new(task: &str, section: &str, headings: &[&str]) -> Self {
        Self { name: format!("{task}-{section}.tsv"), text: headings.join("\t") + "\n" }
    }

    pub fn add(&mut self, cells: &[&dyn Display]) -> Result<()> {
        let row = Vec::from_iter(cells.iter().map(ToString::to_string)).join("\t") + "\n";
        eprint!("{row}");
        self.text += &row;
        Ok(fs::write(scratch()?.join(&self.name), &self.text)?)
    }
}
