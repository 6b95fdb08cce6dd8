//! A stored result, with its input read again.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use cluster_facade::{ANY_K, Method, Rules};
use cluster_io::{Format, Record};

use crate::args::AsBeforeArgs;
use crate::input::{Input, is_stdin};
use crate::subject::Subject;
use crate::wrong_call::WrongCall;

pub struct Stored {
    pub name: String,
    pub records: Vec<Record>,
    pub subject: Subject,
}

impl Stored {
    /// Adds to `args` the input options that the result itself states.
    pub fn read(
        result: &Path,
        file: &Path,
        args: &mut AsBeforeArgs,
        needs_graph: bool,
    ) -> Result<Self> {
        if is_stdin(file) && is_stdin(result) {
            return Err(WrongCall("only one of the files can be standard input".to_owned()).into());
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
        if let Some(columns) = cluster_io::peek_site_distances(&text) {
            args.input.format.get_or_insert(Format::SiteDistances);
            if args.input.columns.is_empty() {
                args.input.columns = columns;
            }
        }
        // A graph-only option made a bare table a graph, so it must be one here too.
        let input =
            Input::read(file, &args.input, &args.run, needs_graph || names_graph_method(&text))?;
        let subject = Subject::new(input, args.sites.as_deref(), &args.input, &args.run)?;
        let (ids, distances) = (subject.ids(), subject.distances()?);
        let records = match subject.site_ids() {
            Some(sites) => {
                cluster_io::read_json_with_sites(&text[..], &name, ids, sites, distances.metric())?
            }
            None => cluster_io::read_json(&text[..], &name, ids)?,
        };
        Ok(Self { name, records, subject })
    }

    /// The recomputed cost of one of the records.
    pub fn verify(&self, record: &Record, rules: &Rules) -> Result<f64> {
        let check = || {
            let distances = self.subject.distances()?;
            let cost = cluster_facade::verify(distances.metric(), record.solution(), rules)
                .map_err(|error| crate::explain::verifying(error, self.subject.ids()))?;
            ensure!(
                record.clone().in_units_of(&self.subject.input.dataset) == *record,
                "the centres are not in the units of this input; give --standardize if the result was found with it"
            );
            Ok(cost)
        };
        check().with_context(|| match record.k() {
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
