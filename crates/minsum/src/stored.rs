//! Loads a stored result, and reads its input again.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result};
use cluster_facade::{ANY_K, Method, Rules};
use cluster_frontend::{Fault, Subject};
use cluster_io::support::{peek_score_column, peek_weight_column};
use cluster_io::{Format, ReadOptions, Record};

use crate::args::AsBeforeArgs;
use crate::input::{Input, is_stdin};

pub struct Stored {
    pub name: String,
    text: Vec<u8>,
    pub input: Input,
}

impl Stored {
    /// Reads both files. The input also gets the options that the result itself states.
    pub fn read(
        result: &Path,
        file: &Path,
        args: &AsBeforeArgs,
        needs_graph: bool,
    ) -> Result<Self> {
        if is_stdin(file) && is_stdin(result) {
            return Err(Fault::wrong_call("only one of the files can be standard input").into());
        }
        let name = if is_stdin(result) {
            "standard input".to_owned()
        } else {
            result.display().to_string()
        };
        let mut text = Vec::new();
        match is_stdin(result) {
            true => io::stdin().read_to_end(&mut text),
            false => File::open(result).and_then(|mut file| file.read_to_end(&mut text)),
        }
        .with_context(|| name.clone())?;
        // A graph-only option made a bare table a graph, so it must be one here too.
        let mut options =
            args.input.options().expect_graph(needs_graph || names_graph_method(&text));
        if let Some(columns) = cluster_io::peek_site_distances(&text) {
            options = options.format(args.input.format.unwrap_or(Format::SiteDistances));
            if args.input.columns.is_empty() {
                options = options.columns(columns);
            }
        }
        if args.input.weight_column.is_none() && args.beside.weights.is_none() {
            options =
                peek_weight_column(&text).into_iter().fold(options, ReadOptions::weight_column);
        }
        let score_column = match args.beside.prefer {
            Some(_) => args.beside.score_column(),
            None => peek_score_column(&text),
        };
        let input = Input::read(file, options, score_column, &args.beside, &args.run)?;
        let input = input.with_files(&args.beside, &args.run)?;
        Ok(Self { name, text, input })
    }

    /// Does `work` on the input and the results.
    pub fn with_records<T>(
        &self,
        work: impl FnOnce(&Subject<'_>, &[Record]) -> Result<T>,
    ) -> Result<T> {
        self.input.with_subject(|subject| work(subject, &subject.load(&self.text, &self.name)?))
    }

    /// The recomputed cost of one of the records.
    pub fn verify(&self, subject: &Subject<'_>, record: &Record, rules: &Rules) -> Result<f64> {
        subject.verify(record, rules).with_context(|| match record.k() {
            ANY_K => self.name.clone(),
            k => format!("{}, k = {k}", self.name),
        })
    }
}

/// Whether a result comes from a method that only graphs have.
fn names_graph_method(stored: &[u8]) -> bool {
    let is_for_graphs =
        |method| matches!(method, Method::Chain | Method::BestCover | Method::SingleBall);
    cluster_io::peek_method(stored)
        .and_then(|name| Method::from_name(&name))
        .is_some_and(is_for_graphs)
}
