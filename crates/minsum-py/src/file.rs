//! A file as the command reads it.

use std::path::PathBuf;

use cluster_facade::{PointMetric, Sites};
use cluster_io::{Data, Dataset, Decimal, Ids, ReadOptions, Symmetrize};
use numpy::{PyArray1, PyArray2, PyArrayMethods};
use pyo3::prelude::*;

use crate::explain::plainly;
use crate::job::Job;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Reading {
    format: Option<String>,
    columns: Vec<String>,
    id_column: Option<String>,
    metric: Option<String>,
    header: Option<bool>,
    decimal: Option<String>,
    symmetrize: Option<String>,
    standardize: bool,
    drop_incomplete: bool,
    unweighted: bool,
    largest_component: bool,
}

impl Reading {
    fn options(&self) -> PyResult<ReadOptions> {
        let mut options = ReadOptions::new()
            .columns(&self.columns)
            .standardize(self.standardize)
            .drop_incomplete(self.drop_incomplete)
            .unweighted(self.unweighted)
            .largest_component(self.largest_component);
        if let Some(format) = &self.format {
            options = options.format(format.parse().map_err(plainly)?);
        }
        options = self.id_column.iter().fold(options, ReadOptions::id_column);
        options = self.header.into_iter().fold(options, ReadOptions::header);
        options = match self.decimal.as_deref() {
            None => options,
            Some("point") => options.decimal(Decimal::Point),
            Some("comma") => options.decimal(Decimal::Comma),
            Some(_) => return Err(plainly("decimal must be 'point' or 'comma'")),
        };
        options = match self.symmetrize.as_deref() {
            None => options,
            Some("min") => options.symmetrize(Symmetrize::Min),
            Some("mean") => options.symmetrize(Symmetrize::Mean),
            Some("max") => options.symmetrize(Symmetrize::Max),
            Some(_) => return Err(plainly("symmetrize must be 'min', 'mean' or 'max'")),
        };
        Ok(match self.metric.as_deref() {
            None => options,
            Some("tsplib") => options.tsplib_metric(),
            Some(name) => options.metric(point_metric(name)?),
        })
    }
}

/// The metric of this name, or of the name that SciPy or scikit-learn has for it.
pub fn point_metric(name: &str) -> PyResult<PointMetric> {
    Ok(match name {
        "euclidean" | "l2" => PointMetric::Euclidean,
        "manhattan" | "cityblock" | "l1" => PointMetric::Manhattan,
        "chebyshev" => PointMetric::Chebyshev,
        "haversine" => PointMetric::Haversine,
        "cosine" => PointMetric::Cosine,
        _ => {
            return Err(plainly(format_args!(
                "unknown metric '{name}'; points have 'euclidean', 'manhattan', 'chebyshev', 'haversine' and 'cosine'. For another, give a callable or 'precomputed' distances"
            )));
        }
    })
}

/// Sites or new points, in the units that the input is measured in.
#[derive(IntoPyObject)]
struct Companion {
    ids: Vec<String>,
    notices: Vec<String>,
    coordinates: Option<Vec<f64>>,
}

#[pyclass(frozen, module = "minsum._native")]
#[derive(Debug)]
pub struct File {
    pub dataset: Dataset,
    pub columns: Vec<String>,
    options: ReadOptions,
}

fn listed(ids: &Ids) -> Vec<String> {
    ids.iter().map(String::from).collect()
}

#[pymethods]
impl File {
    #[new]
    fn new(
        py: Python<'_>,
        content: &[u8],
        name: &str,
        reading: Reading,
        job: &Job,
    ) -> PyResult<Self> {
        let options = reading.options()?;
        let dataset = job.run(py, || cluster_io::read(content, name, &options).map_err(plainly))?;
        Ok(Self { dataset, columns: reading.columns, options })
    }

    fn __len__(&self) -> usize {
        self.dataset.ids().len()
    }

    fn kind(&self) -> &'static str {
        match self.dataset.data() {
            Data::Points(_) => "points",
            Data::Graph(_) => "graph",
            Data::SiteDistances(_) => "site-distances",
            _ => "matrix",
        }
    }

    fn description(&self) -> &str {
        self.dataset.description()
    }

    fn notices(&self) -> Vec<String> {
        self.dataset.notices().to_vec()
    }

    fn ids(&self) -> Vec<String> {
        listed(self.dataset.ids())
    }

    fn site_ids(&self) -> Option<Vec<String>> {
        self.dataset.site_ids().map(listed)
    }

    fn coordinates<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyArray2<f64>>>> {
        let Data::Points(points) = self.dataset.data() else { return Ok(None) };
        let shape = [self.dataset.ids().len(), points.dimension()];
        PyArray1::from_slice(py, points.coordinates()).reshape(shape).map(Some)
    }

    /// Reads a second file that belongs with this one.
    fn companion(&self, py: Python<'_>, path: PathBuf, job: &Job) -> PyResult<Companion> {
        job.run(py, || {
            let list = cluster_io::read_sites(path, &self.dataset, &self.options);
            let list = list.map_err(plainly)?;
            let coordinates = match list.sites() {
                Sites::Points(points) => Some(points.coordinates().to_vec()),
                _ => None,
            };
            Ok(Companion { ids: listed(list.ids()), notices: list.notices().to_vec(), coordinates })
        })
    }
}
