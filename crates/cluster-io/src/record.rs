//! Keeps a solution together with all that a writer must say about its question.

use std::borrow::Cow;
use std::io;

use metric_core::{ANY_K, Cluster, Minimize, Rules, Solution};

use crate::meaning::Meaning;
use crate::{Dataset, Ids};

/// A cluster is a giant with this share of the points, if there are enough for a share to tell.
const GIANT_SHARE: f64 = 0.9;
const FEWEST_POINTS_OF_A_GIANT: usize = 20;

/// A solution together with the question that it answers.
#[derive(Debug, Clone, PartialEq)]
pub struct Record {
    solution: Solution,
    method: String,
    k: usize,
    /// If singletons are restricted, those that are allowed.
    singletons: Option<Vec<usize>>,
    sites: Option<ChosenSites>,
    existing: Option<ChosenSites>,
    /// The column of the input that has the weights, if one has.
    pub(crate) weight_column: Option<String>,
    /// The column of the input, or of its sites, that has the scores, if one has.
    pub(crate) score_column: Option<String>,
    /// If the input was a table of site distances, the columns that were named for it.
    pub(crate) site_columns: Option<Vec<String>>,
    /// If the input was standardized, the coordinates of each cluster's centre in its own units.
    unscaled_centers: Vec<Option<Vec<f64>>>,
    nearest_labels: Option<Vec<usize>>,
}

#[derive(Debug, Clone, PartialEq)]
struct ChosenSites {
    candidates: usize,
    /// For each cluster, the id of its site.
    ids: Vec<Option<String>>,
}

impl Record {
    /// What `method` found for at most `k` clusters, which may be [`ANY_K`].
    pub fn new(solution: Solution, method: impl Into<String>, k: usize) -> Self {
        Self {
            solution,
            method: method.into(),
            k,
            singletons: None,
            sites: None,
            existing: None,
            weight_column: None,
            score_column: None,
            site_columns: None,
            unscaled_centers: Vec::new(),
            nearest_labels: None,
        }
    }

    /// Records that only these points, which may be none, were allowed to be clusters by
    /// themselves.
    #[must_use]
    pub fn singletons(self, points: Vec<usize>) -> Self {
        Self { singletons: Some(points), ..self }
    }

    /// Records that the centres were chosen from the sites with these ids. A solution with sites
    /// cannot be written without them.
    #[must_use]
    pub fn sites(self, site_ids: &Ids) -> Self {
        Self { sites: Some(self.chosen(site_ids, Cluster::site)), ..self }
    }

    /// Records the ids of the centres that existed already.
    #[must_use]
    pub fn existing(self, center_ids: &Ids) -> Self {
        Self { existing: Some(self.chosen(center_ids, Cluster::existing)), ..self }
    }

    fn chosen(&self, all: &Ids, index: fn(&Cluster) -> Option<usize>) -> ChosenSites {
        let id = |cluster| index(cluster).filter(|&at| at < all.len()).map(|at| all.get(at).into());
        ChosenSites {
            candidates: all.len(),
            ids: self.solution.clusters().iter().map(id).collect(),
        }
    }

    /// Records which column of the input has the weights.
    #[must_use]
    pub fn weight_column(self, column: impl Into<String>) -> Self {
        Self { weight_column: Some(column.into()), ..self }
    }

    /// Records that the input had the format of site distances, in these columns if any were named.
    #[must_use]
    pub fn site_distances(self, columns: &[String]) -> Self {
        Self { site_columns: Some(columns.to_vec()), ..self }
    }

    /// States the coordinates of centres in the units of the file, even if it was standardized.
    #[must_use]
    pub fn in_units_of(self, dataset: &Dataset) -> Self {
        self.in_source_units(&dataset.meaning)
    }

    pub(crate) fn in_source_units(self, meaning: &Meaning) -> Self {
        let unscaled = |cluster: &Cluster| {
            let center = cluster.center_coordinates().filter(|_| meaning.scaling.is_some());
            center.map(|center| meaning.to_source_units(center))
        };
        let centers = self.solution.clusters().iter().map(unscaled).collect();
        self.with_unscaled_centers(centers)
    }

    /// Records a cluster for the outliers too, as [`metric_core::nearest_labels`] gives them.
    #[must_use]
    pub fn with_nearest_labels(self, labels: Vec<usize>) -> Self {
        Self { nearest_labels: Some(labels), ..self }
    }

    /// The nearest cluster of each point, if that was recorded.
    pub fn nearest_labels(&self) -> Option<&[usize]> {
        self.nearest_labels.as_deref()
    }

    /// Whether one cluster took nearly all points that are no outliers, though more were allowed, and
    /// no cap, site or price for a cluster explains it. Another model is then likely to be what was wanted.
    pub fn has_giant_cluster(&self) -> bool {
        let (model, sizes) = (
            self.solution.model(),
            self.solution.clusters().iter().map(|cluster| cluster.members().len()),
        );
        let (largest, all) = (sizes.clone().max().unwrap_or(0), sizes.sum::<usize>());
        model.max_extent.is_none()
            && model.cluster_cost == 0.0
            && self.sites.is_none()
            && self.existing.is_none()
            && self.singletons.is_none()
            && self.k > 1
            && self.solution.cost() > 0.0
            && largest >= FEWEST_POINTS_OF_A_GIANT
            && largest as f64 >= GIANT_SHARE * all as f64
    }

    /// The clustering.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The name of the method.
    pub fn method(&self) -> &str {
        &self.method
    }

    /// The number of clusters allowed, or [`ANY_K`].
    pub fn k(&self) -> usize {
        self.k
    }

    /// What the clustering must obey, for [`metric_core::verify`].
    pub fn rules(&self) -> Rules {
        let rules = Rules::new(self.k);
        self.singletons.clone().map_or(rules.clone(), |points| rules.singletons(points))
    }

    pub(crate) fn with_unscaled_centers(self, mut centers: Vec<Option<Vec<f64>>>) -> Self {
        if centers.iter().all(Option::is_none) {
            centers.clear();
        }
        Self { unscaled_centers: centers, ..self }
    }

    /// The coordinates of a centre in the file's units, if they are not the measured ones.
    pub(crate) fn unscaled_center(&self, label: usize) -> Option<&[f64]> {
        self.unscaled_centers.get(label)?.as_deref()
    }

    /// The limit `k`, or `None` if any number of clusters was allowed.
    pub(crate) fn limit(&self) -> Option<usize> {
        Some(self.k).filter(|&k| k != ANY_K || self.is_plain())
    }

    pub(crate) fn is_plain(&self) -> bool {
        self.solution.model().is_plain() && self.sites.is_none() && !self.has_demand()
    }

    /// Whether the record has weights, existing centres or a covering goal, which format version 2
    /// cannot state.
    pub(crate) fn has_demand(&self) -> bool {
        let model = self.solution.model();
        self.existing.is_some()
            || self.solution.outlier_weight().is_some()
            || model.minimize != Minimize::Sum
            || model.outlier_weight > 0.0
    }

    pub(crate) fn existing_count(&self) -> Option<usize> {
        self.existing.as_ref().map(|centers| centers.candidates)
    }

    /// If singletons were restricted, those that were allowed.
    pub fn allowed_singletons(&self) -> Option<&[usize]> {
        self.singletons.as_deref()
    }

    pub(crate) fn site_count(&self) -> Option<usize> {
        self.sites.as_ref().map(|sites| sites.candidates)
    }

    /// The id of the site or the point at the centre of a cluster.
    pub(crate) fn center_id<'a>(&'a self, label: usize, ids: &'a Ids) -> Option<Cow<'a, str>> {
        match self.places(label) {
            Some(sites) => sites.ids[label].as_deref().map(Cow::from),
            None => self.solution.clusters()[label].center().map(|point| ids.get(point)),
        }
    }

    /// The list that the centre of a cluster is from.
    fn places(&self, label: usize) -> Option<&ChosenSites> {
        match self.solution.clusters()[label].existing() {
            Some(_) => self.existing.as_ref(),
            None => self.sites.as_ref(),
        }
    }

    /// Refuses ids that do not fit the solution, since writers index them by point.
    pub(crate) fn check_ids(&self, ids: &Ids) -> io::Result<()> {
        let clusters = self.solution.clusters();
        let named = clusters.iter().flat_map(|cluster| {
            cluster.center().into_iter().chain(cluster.farthest_pair().into_iter().flatten())
        });
        let mut named = named.chain(self.singletons.iter().flatten().copied());
        let has_site_ids =
            clusters.iter().zip(0..).all(|(cluster, label)| match self.places(label) {
                Some(places) => places.ids[label].is_some(),
                None => cluster.site().or(cluster.existing()).is_none(),
            });
        let fault = if self
            .nearest_labels()
            .into_iter()
            .chain([self.solution.labels()])
            .any(|all| all.len() != ids.len())
            || named.any(|point| point >= ids.len())
        {
            "the clustering is not of these points"
        } else if !has_site_ids {
            "the record does not have the ids of the clustering's sites"
        } else {
            return Ok(());
        };
        Err(invalid(fault))
    }
}

pub(crate) fn invalid(fault: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, fault)
}
