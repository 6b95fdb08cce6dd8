//! Reads the input file as the options say, and offers it as a metric.

use std::io;
use std::path::Path;

use anyhow::{Result, bail};
use cluster_facade::{Metric, PointMetric};
use cluster_io::{Data, Dataset, Decimal, ReadOptions};

use crate::args::{DecimalName, InputArgs, MetricName, RunArgs};

pub struct Input {
    pub dataset: Dataset,
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

impl Input {
    /// Also sets up the threads, which reading may use.
    pub fn read(path: &Path, args: &InputArgs, run: &RunArgs) -> Result<Self> {
        if let Some(threads) = run.threads {
            rayon::ThreadPoolBuilder::new().num_threads(threads.into()).build_global()?;
        }
        let options = read_options(args);
        let dataset = match is_stdin(path) {
            true => cluster_io::read(io::stdin().lock(), "standard input", &options)?,
            false => cluster_io::read_path(path, &options)?,
        };
        if !run.quiet {
            crate::tell(format_args!("read {}", dataset.description()));
            dataset.notices().iter().for_each(|notice| crate::tell(format_args!("note: {notice}")));
        }
        Ok(Self { dataset })
    }

    pub fn metric(&self) -> Result<&dyn Metric> {
        Ok(match self.dataset.data() {
            Data::Points(points) => points,
            Data::Matrix(matrix) => matrix,
            _ => bail!("this kind of input cannot be clustered"),
        })
    }
}

fn read_options(args: &InputArgs) -> ReadOptions {
    let mut options = ReadOptions::new()
        .columns(&args.columns)
        .drop_incomplete(args.drop_incomplete)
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
    match args.metric {
        Some(MetricName::Euclidean) => options.metric(PointMetric::Euclidean),
        Some(MetricName::Manhattan) => options.metric(PointMetric::Manhattan),
        Some(MetricName::Chebyshev) => options.metric(PointMetric::Chebyshev),
        Some(MetricName::Haversine) => options.metric(PointMetric::Haversine),
        Some(MetricName::Tsplib) => options.tsplib_metric(),
        None => options,
    }
}
