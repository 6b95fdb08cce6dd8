//! Reads the input and its candidate sites as the options say.

use std::io;
use std::path::Path;

use anyhow::Result;
use cluster_frontend::{Fault, Measure, Subject};
use cluster_io::{Dataset, ReadOptions, SiteList};

use crate::args::RunArgs;
use crate::messages::{announce, spelled};

pub struct Input {
    pub dataset: Dataset,
    pub options: ReadOptions,
    sites: Option<SiteList>,
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl Input {
    /// Also sets up the threads, which reading may use.
    pub fn read(path: &Path, options: ReadOptions, run: &RunArgs) -> Result<Self> {
        // With this thread in the pool, small inputs never wait for another to wake.
        let pool = rayon::ThreadPoolBuilder::new().use_current_thread();
        pool.num_threads(run.threads.map_or(0, usize::from)).build_global()?;
        let dataset = match is_stdin(path) {
            true => cluster_io::read(io::stdin().lock(), "standard input", &options)?,
            false => cluster_io::read_path(path, &options)?,
        };
        Ok(Self { dataset, options, sites: None })
    }

    /// Reads the sites, and says what both files held.
    pub fn with_sites(mut self, sites: Option<&Path>, run: &RunArgs) -> Result<Self> {
        announce(run, self.dataset.description(), self.dataset.notices());
        let read = |path| cluster_io::read_sites(path, &self.dataset, &self.options);
        self.sites = sites.map(read).transpose()?;
        self.sites.iter().for_each(|sites| announce(run, sites.description(), sites.notices()));
        Ok(self)
    }

    /// Does `work` on all that was read. A fault names points by their ids.
    pub fn with_subject<T>(&self, work: impl FnOnce(&Subject<'_>) -> Result<T>) -> Result<T> {
        let attempt = || {
            let measure = Measure::of(self.dataset.data(), false)?;
            let site_columns = cluster_io::support::columns(&self.options);
            work(&Subject {
                site_columns,
                ..Subject::of(&self.dataset, &measure, self.sites.as_ref())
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
