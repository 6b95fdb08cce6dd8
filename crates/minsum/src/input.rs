//! Reads the input and the files beside it as the options say.

use std::io;
use std::path::{Path, PathBuf};

use anyhow::Result;
use cluster_facade::Weights;
use cluster_frontend::{Fault, Measure, Subject};
use cluster_io::support::{self, Source};
use cluster_io::{Dataset, ReadOptions, SiteList, read_existing, read_sites};

use crate::args::{BesideArgs, RunArgs};
use crate::messages::{announce, note, spelled};

pub struct Input {
    pub dataset: Dataset,
    pub options: ReadOptions,
    sites: Option<SiteList>,
    existing: Option<SiteList>,
    weights: Option<Weights>,
    /// The scores from a file of their own.
    scores: Option<Vec<f64>>,
    score_column: Option<String>,
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl Input {
    /// Reads the input. It first sets up the threads, which reading may use.
    /// A column of scores is the input's, unless there are sites.
    pub fn read(
        path: &Path,
        options: ReadOptions,
        score_column: Option<String>,
        files: &BesideArgs,
        run: &RunArgs,
    ) -> Result<Self> {
        let options =
            score_column.iter().filter(|_| files.sites.is_none()).fold(options, support::scoring);
        // With this thread in the pool, small inputs never wait for another to wake.
        let pool = rayon::ThreadPoolBuilder::new().use_current_thread();
        pool.num_threads(run.threads.map_or(0, usize::from)).build_global()?;
        let dataset = match is_stdin(path) {
            true => cluster_io::read(io::stdin().lock(), "standard input", &options)?,
            false => cluster_io::read_path(path, &options)?,
        };
        Ok(Self {
            dataset,
            options,
            sites: None,
            existing: None,
            weights: None,
            scores: None,
            score_column,
        })
    }

    /// Reads the sites, existing centres, weights and scores, and says what each file held.
    pub fn with_files(mut self, files: &BesideArgs, run: &RunArgs) -> Result<Self> {
        let (input, options) = (&self.dataset, &self.options);
        announce(run, input.description(), input.notices());
        let sites = |path: &PathBuf| match self.score_column.as_deref() {
            column @ Some(_) if input.site_ids().is_none() => {
                let (name, meaning) = (path.display().to_string(), support::meaning(input));
                Source::Path(path).read_sites(&name, meaning, input.ids(), column, options)
            }
            _ => read_sites(path, input, options),
        };
        self.sites = files.sites.as_ref().map(sites).transpose()?;
        self.existing =
            files.existing.as_ref().map(|path| read_existing(path, input, options)).transpose()?;
        if let Some(path) = &files.weights {
            let name = path.display().to_string();
            let (weights, doubt) = Source::Path(path).read_weights(&name, input.ids(), options)?;
            doubt.iter().for_each(|doubt| note(run, doubt));
            self.weights = Some(weights);
        }
        if let Some(path) = files.score_file() {
            let known =
                self.sites.as_ref().map(SiteList::ids).or(input.site_ids()).unwrap_or(input.ids());
            let (scores, doubt) =
                Source::Path(path).read_scores(&path.display().to_string(), known, options)?;
            doubt.iter().for_each(|doubt| note(run, doubt));
            self.scores = Some(scores);
        }
        for list in self.sites.iter().chain(&self.existing) {
            announce(run, list.description(), list.notices());
        }
        self.existing.take_if(|list| list.ids().is_empty());
        Ok(self)
    }

    /// Does `work` on all that was read. A fault names points by their ids.
    pub fn with_subject<T>(&self, work: impl FnOnce(&Subject<'_>) -> Result<T>) -> Result<T> {
        let attempt = || {
            let measure = Measure::of(self.dataset.data(), false)?;
            let site_columns = support::columns(&self.options);
            let subject = Subject::of(&self.dataset, &measure, self.sites.as_ref());
            work(&Subject {
                site_columns,
                weights: self.weights.as_ref().or(self.dataset.weights()),
                weight_column: support::weight_column(&self.options),
                existing: self.existing.as_ref().map(|list| (list.sites(), list.ids())),
                scores: self.scores.as_deref().or(subject.scores),
                score_column: self.score_column.as_deref(),
                ..subject
            })
        };
        attempt().map_err(|mut error: anyhow::Error| {
            if let Some(fault) = error.downcast_mut::<Fault>() {
                *fault = spelled(fault, self.dataset.ids());
            }
            error
        })
    }

    /// The points with the ids that `flag` lists.
    pub fn points(&self, flag: &str, ids: &[String]) -> Result<Vec<usize>, Fault> {
        let known = self.dataset.ids();
        let point = |id: &str| {
            known.position(id).ok_or_else(|| {
                Fault::bad_input(format!(
                    "{flag} names {id:?}, but there is no such vertex; ids are as in the file, such as {:?}",
                    known.get(0)
                ))
            })
        };
        ids.iter().map(|id| id.trim()).filter(|id| !id.is_empty()).map(point).collect()
    }
}
