//! Joins an input with its names, sites, weights and existing centres, as one thing to solve,
//! verify and draw.

use std::fmt;

use cluster_facade::{
    GraphMetric, Metric, Rules, Sites, Weights, WithDemand, WithSites, nearest_labels,
};
use cluster_io::petgraph::graph::NodeIndex;
use cluster_io::support::{self, Meaning};
use cluster_io::{Data, Dataset, Ids, Record, Scene, SiteList};

use crate::{Fault, explain};

/// The distances between an input's points.
pub enum Measure<'a> {
    /// Distances that are given, or follow from coordinates.
    Direct(&'a dyn Metric),
    /// Shortest paths along a graph's edges.
    Paths(GraphMetric<NodeIndex>),
}

impl<'a> Measure<'a> {
    /// The distances of what was read. With `counts_hops`, a graph's lengths are ignored.
    pub fn of(data: &'a Data, counts_hops: bool) -> Result<Self, Fault> {
        Ok(match data {
            Data::Points(points) => Self::Direct(points),
            Data::Matrix(matrix) => Self::Direct(matrix),
            Data::Pairs(pairs) => Self::Direct(pairs),
            Data::SiteDistances(table) => Self::Direct(table),
            Data::Graph(graph) => Self::Paths(
                GraphMetric::weighted(graph, |edge| if counts_hops { 1.0 } else { *edge.weight() })
                    .map_err(|error| explain::of_data(error.into()))?,
            ),
            _ => return Err(Fault::bad_input("this kind of data cannot be clustered")),
        })
    }

    /// The distances alone, without any sites that a second source gives.
    pub fn metric(&self) -> &dyn Metric {
        match self {
            Self::Direct(metric) => *metric,
            Self::Paths(graph) => graph,
        }
    }
}

impl fmt::Debug for Measure<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Measure").field("len", &self.metric().len()).finish_non_exhaustive()
    }
}

/// An input with its names, its meaning and its candidate sites, if it has any.
#[derive(Debug, Clone, Copy)]
pub struct Subject<'a> {
    /// The distances.
    pub measure: &'a Measure<'a>,
    /// What the coordinates are.
    pub meaning: &'a Meaning,
    /// A name for each point.
    pub ids: &'a Ids,
    /// Sites from a second source.
    pub sites: Option<&'a Sites>,
    /// A name for each of those sites, or for each site of a table of site distances.
    pub site_ids: Option<&'a Ids>,
    /// For a table of site distances, the columns that the options named.
    pub site_columns: &'a [String],
    /// A weight for each point.
    pub weights: Option<&'a Weights>,
    /// The column of the input that the weights are from.
    pub weight_column: Option<&'a str>,
    /// The centres that exist already, and their names.
    pub existing: Option<(&'a Sites, &'a Ids)>,
    /// A score for each site, or without sites for each point.
    pub scores: Option<&'a [f64]>,
    /// The column of the input, or of the sites, that the scores are from.
    pub score_column: Option<&'a str>,
}

impl<'a> Subject<'a> {
    /// The subject of a dataset, whose distances are `measure`.
    pub fn of(dataset: &'a Dataset, measure: &'a Measure<'a>, sites: Option<&'a SiteList>) -> Self {
        Self {
            measure,
            meaning: support::meaning(dataset),
            ids: dataset.ids(),
            sites: sites.map(SiteList::sites),
            site_ids: sites.map(SiteList::ids).or(dataset.site_ids()),
            site_columns: &[],
            weights: dataset.weights(),
            weight_column: None,
            existing: None,
            scores: sites.map_or(support::scores(dataset), support::site_scores),
            score_column: None,
        }
    }

    /// Does `work` on the distances together with the sites, weights, existing centres and scores.
    pub fn with_metric<T>(
        &self,
        work: impl FnOnce(&dyn Metric) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut metric = self.measure.metric();
        let with_sites = self.sites.map(|sites| WithSites::new(metric, sites)).transpose()?;
        metric = with_sites.as_ref().map_or(metric, |input| input);
        let input =
            self.weights.into_iter().try_fold(WithDemand::new(metric), WithDemand::weighted)?;
        let input =
            self.existing.iter().try_fold(input, |input, (centers, _)| input.served_by(centers))?;
        let input = self.scores.into_iter().try_fold(input, WithDemand::preferring)?;
        work(if input.demand().is_plain() { metric } else { &input })
    }

    /// Whether the input itself is a table of distances to sites.
    pub fn is_site_table(&self) -> bool {
        self.sites.is_none() && self.site_ids.is_some()
    }

    /// Adds what a stored result says of its input.
    pub fn described(&self, mut record: Record) -> Record {
        if self.is_site_table() {
            record = record.site_distances(self.site_columns);
        }
        let record = support::in_source_units(record, self.meaning);
        let record = self.existing.iter().fold(record, |record, (_, ids)| record.existing(ids));
        let record = self.weight_column.into_iter().fold(record, Record::weight_column);
        let record = self.score_column.into_iter().fold(record, support::with_score_column);
        self.site_ids.into_iter().fold(record, Record::sites)
    }

    /// The results in a file of JSON. `name` stands in messages.
    pub fn load(&self, stored: &[u8], name: &str) -> Result<Vec<Record>, Fault> {
        self.with_metric(|metric| {
            let existing = self.existing.map(|(_, ids)| ids);
            Ok(cluster_io::read_json_with_demand(
                stored,
                name,
                self.ids,
                self.site_ids,
                existing,
                metric,
            )?)
        })
    }

    /// The cost of a result, measured again.
    pub fn verify(&self, record: &Record, rules: &Rules) -> Result<f64, Fault> {
        let cost = self.with_metric(|metric| {
            let cost = cluster_facade::verify(metric, record.solution(), rules)
                .map_err(|error| explain::verifying(error, self.site_ids))?;
            match record.nearest_labels() {
                Some(claimed) if claimed != nearest_labels(metric, record.solution())? => Err(
                    Fault::bad_input("the nearest labels are not those of the nearest clusters"),
                ),
                _ => Ok(cost),
            }
        })?;
        if support::in_source_units(record.clone(), self.meaning) != *record {
            return Err(Fault::bad_input(
                "the centres are not in the units of this input; give `--standardize` if the result was found with it",
            ));
        }
        Ok(cost)
    }

    /// What pictures and maps show.
    pub fn scene(&self) -> Scene<'a> {
        let scene = support::scene(self.ids, self.measure.metric().as_points(), self.meaning);
        self.sites.zip(self.site_ids).map_or(scene, |(places, ids)| scene.sites(places, ids))
    }
}
