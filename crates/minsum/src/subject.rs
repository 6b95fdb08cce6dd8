//! The input together with its candidate sites, if it has any.

use std::path::Path;

use anyhow::Result;
use cluster_facade::{Metric, WithSites};
use cluster_io::{Ids, Scene, SiteList};

use crate::args::RunArgs;
use crate::input::{Input, read_options};
use crate::input_args::InputArgs;
use crate::messages::announce;

pub struct Subject {
    pub input: Input,
    sites: Option<SiteList>,
}

/// What solvers and the verifier measure.
pub struct Distances<'a> {
    own: &'a dyn Metric,
    with_sites: Option<WithSites<'a>>,
}

impl Distances<'_> {
    pub fn metric(&self) -> &dyn Metric {
        self.with_sites.as_ref().map_or(self.own, |with_sites| with_sites)
    }
}

impl Subject {
    /// Reads the sites, and says what both files held.
    pub fn new(
        input: Input,
        sites: Option<&Path>,
        args: &InputArgs,
        run: &RunArgs,
    ) -> Result<Self> {
        announce(run, input.dataset.description(), input.dataset.notices());
        let read = |path| cluster_io::read_sites(path, &input.dataset, &read_options(args));
        let sites = sites.map(read).transpose()?;
        sites.iter().for_each(|sites| announce(run, sites.description(), sites.notices()));
        Ok(Self { input, sites })
    }

    pub fn ids(&self) -> &Ids {
        self.input.dataset.ids()
    }

    pub fn site_ids(&self) -> Option<&Ids> {
        self.sites.as_ref().map(SiteList::ids).or(self.input.dataset.site_ids())
    }

    pub fn distances(&self) -> Result<Distances<'_>> {
        let own = self.input.metric()?;
        let with_sites = self.sites.as_ref().map(|list| WithSites::new(own, list.sites()));
        Ok(Distances { own, with_sites: with_sites.transpose()? })
    }

    pub fn scene(&self) -> Scene<'_> {
        let scene = Scene::of(&self.input.dataset);
        self.sites.as_ref().map_or(scene, |list| scene.sites(list.sites(), list.ids()))
    }
}
