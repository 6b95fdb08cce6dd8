//! Validates the input, and offers it as a metric.

use std::cell::OnceCell;

use cluster_facade::metric_core::Error;
use cluster_facade::{
    GraphMetric, Matrix, Metric, PointMetric, Points, SiteDistances, Sites, WithSites,
};
use cluster_io::Data;
use cluster_io::petgraph::graph::{NodeIndex, UnGraph};
use pyo3::prelude::*;

use crate::callable::Callable;
use crate::explain::{explain, of_other_rows};
use crate::file::File;
use crate::job::Job;
use crate::matrix;

pub enum Origin<'a> {
    Points { values: &'a [f64], dimension: usize, metric: PointMetric },
    Square(&'a [f64]),
    Condensed(&'a [f64]),
    SiteDistances { values: &'a [f64], sites: usize },
    Graph { ends: &'a [u32], lengths: &'a [f64] },
    Callable { function: &'a Py<PyAny>, is_metric: bool },
    File(&'a File),
}

pub enum GivenSites<'a> {
    Rows(&'a [usize]),
    Coordinates(&'a [f64]),
}

pub struct Input<'a> {
    pub origin: Origin<'a>,
    pub len: usize,
    pub count_hops: bool,
    pub sites: Option<GivenSites<'a>>,
}

/// A valid input.
pub struct Distances<'a> {
    /// With the sites, if there are any.
    pub metric: &'a dyn Metric,
    pub graph: Option<&'a GraphMetric<NodeIndex>>,
    pub sites: Option<&'a Sites>,
}

impl Input<'_> {
    /// Validates the input, and does `work` on it, all as `job`.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        job: &Job,
        work: impl FnOnce(&Distances<'_>) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        job.run(py, || {
            let graph = OnceCell::new();
            let keep = |paths| graph.get_or_init(|| paths);
            let own: &dyn Metric = match self.origin {
                Origin::Points { values, dimension, metric } => {
                    &Points::new(values, dimension, metric).map_err(explain)?
                }
                Origin::Square(values) => &matrix::square(values, self.len).map_err(explain)?,
                Origin::Condensed(values) => {
                    &Matrix::condensed_with_infinities(values).map_err(explain)?
                }
                Origin::SiteDistances { values, sites } => {
                    &SiteDistances::new(values.to_vec(), sites).map_err(explain)?
                }
                Origin::Graph { ends, lengths } => {
                    keep(self.paths(&self.listed_graph(ends, lengths))?)
                }
                Origin::Callable { function, is_metric } => {
                    &Callable::new(function, self.len, is_metric, job)
                }
                Origin::File(file) => match file.dataset.data() {
                    Data::Points(points) => points,
                    Data::Matrix(matrix) => matrix,
                    Data::SiteDistances(table) => table,
                    Data::Graph(edges) => keep(self.paths(edges)?),
                    _ => return Err(explain(Error::NoPoints)),
                },
            };
            let sites = self.valid_sites(own)?;
            let with_sites = sites.as_ref().map(|sites| WithSites::new(own, sites));
            let with_sites = with_sites.transpose().map_err(explain)?;
            let metric = with_sites.as_ref().map_or(own, |with_sites| with_sites);
            work(&Distances { metric, graph: graph.get(), sites: sites.as_ref() })
        })
    }

    pub fn file(&self) -> Option<&File> {
        if let Origin::File(file) = self.origin { Some(file) } else { None }
    }

    fn listed_graph(&self, ends: &[u32], lengths: &[f64]) -> UnGraph<(), f64> {
        let mut graph = UnGraph::with_capacity(self.len, lengths.len());
        for _ in 0..self.len {
            graph.add_node(());
        }
        let edges = ends.as_chunks().0.iter().zip(lengths);
        graph.extend_with_edges(edges.map(|(&[a, b], &length)| (a, b, length)));
        graph
    }

    fn paths(&self, graph: &UnGraph<(), f64>) -> PyResult<GraphMetric<NodeIndex>> {
        GraphMetric::weighted(graph, |edge| if self.count_hops { 1.0 } else { *edge.weight() })
            .map_err(explain)
    }

    fn valid_sites(&self, own: &dyn Metric) -> PyResult<Option<Sites>> {
        Ok(match (&self.sites, own.as_points()) {
            (None, _) => None,
            (Some(GivenSites::Rows(rows)), _) => Some(Sites::Among(rows.to_vec())),
            (Some(GivenSites::Coordinates(values)), Some(points)) => {
                let sites = Points::new(values.to_vec(), points.dimension(), points.metric());
                Some(Sites::Points(sites.map_err(|error| of_other_rows("sites", error))?))
            }
            (Some(GivenSites::Coordinates(_)), None) => {
                return Err(explain(Error::SitesDoNotMatch));
            }
        })
    }
}
