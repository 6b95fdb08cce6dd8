//! Reads the input file as the options say, and offers it as a metric.

use std::io;
use std::path::Path;

use anyhow::{Context, Result};
use cluster_facade::{GraphMetric, Metric, PointMetric};
use cluster_io::petgraph::graph::NodeIndex;
use cluster_io::{Data, Dataset, Decimal, ReadOptions, Symmetrize};

use crate::args::RunArgs;
use crate::input_args::{DecimalName, InputArgs, MetricName, SymmetrizeName};

pub struct Input {
    pub dataset: Dataset,
    graph: Option<GraphMetric<NodeIndex>>,
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl Input {
    /// Also sets up the threads, which reading may use.
    pub fn read(path: &Path, args: &InputArgs, run: &RunArgs, needs_graph: bool) -> Result<Self> {
        // With this thread in the pool, small inputs never wait for another to wake.
        let pool = rayon::ThreadPoolBuilder::new().use_current_thread();
        pool.num_threads(run.threads.map_or(0, usize::from)).build_global()?;
        let options = read_options(args).expect_graph(needs_graph);
        let dataset = match is_stdin(path) {
            true => cluster_io::read(io::stdin().lock(), "standard input", &options)?,
            false => cluster_io::read_path(path, &options)?,
        };
        let graph = match dataset.data() {
            Data::Graph(graph) => Some(GraphMetric::weighted(graph, |edge| *edge.weight())?),
            _ => None,
        };
        Ok(Self { dataset, graph })
    }

    pub fn graph(&self) -> Result<&GraphMetric<NodeIndex>> {
        self.graph.as_ref().context("this input is not a graph")
    }

    /// The points with the ids that `flag` lists.
    pub fn points(&self, flag: &str, ids: &[String]) -> Result<Vec<usize>> {
        let known = self.dataset.ids();
        let point = |id: &str| {
            let unknown = || {
                format!(
                    "{flag} names {id:?}, but there is no such vertex; ids are as in the file, such as {:?}",
                    known.get(0)
                )
            };
            known.position(id).with_context(unknown)
        };
        ids.iter().map(|id| id.trim()).filter(|id| !id.is_empty()).map(point).collect()
    }

    pub fn metric(&self) -> Result<&dyn Metric> {
        Ok(match self.dataset.data() {
            Data::Points(points) => points,
            Data::Matrix(matrix) => matrix,
            Data::SiteDistances(distances) => distances,
            _ => self.graph()?,
        })
    }
}

pub fn read_options(args: &InputArgs) -> ReadOptions {
    let mut options = ReadOptions::new()
        .columns(&args.columns)
        .drop_incomplete(args.drop_incomplete)
        .standardize(args.standardize)
        .unweighted(args.unweighted)
        .largest_component(args.largest_component);
    if let Some(format) = args.format {
        options = options.format(format);
    }
    if let Some(column) = &args.id_column {
        options = options.id_column(column);
    }
    if args.header || args.no_header {
        options = options.header(args.header);
    }
    options = match args.decimal {
        Some(DecimalName::Point) => options.decimal(Decimal::Point),
        Some(DecimalName::Comma) => options.decimal(Decimal::Comma),
        None => options,
    };
    options = match args.symmetrize {
        Some(SymmetrizeName::Min) => options.symmetrize(Symmetrize::Min),
        Some(SymmetrizeName::Mean) => options.symmetrize(Symmetrize::Mean),
        Some(SymmetrizeName::Max) => options.symmetrize(Symmetrize::Max),
        None => options,
    };
    match args.metric {
        Some(MetricName::Euclidean) => options.metric(PointMetric::Euclidean),
        Some(MetricName::Manhattan) => options.metric(PointMetric::Manhattan),
        Some(MetricName::Chebyshev) => options.metric(PointMetric::Chebyshev),
        Some(MetricName::Haversine) => options.metric(PointMetric::Haversine),
        Some(MetricName::Cosine) => options.metric(PointMetric::Cosine),
        Some(MetricName::Tsplib) => options.tsplib_metric(),
        None => options,
    }
}
