//! Converts the options of `minsum.read`.

use cluster_facade::PointMetric;
use cluster_io::ReadOptions;
use cluster_io::support::{self, DECIMALS, METRICS, NamedMetric, SYMMETRIZE_RULES};
use pyo3::prelude::*;

use crate::message::{InputError, raised};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Reading {
    pub format: Option<String>,
    columns: Vec<String>,
    id_column: Option<String>,
    weight_column: Option<String>,
    score_column: Option<String>,
    metric: Option<String>,
    header: Option<bool>,
    decimal: Option<String>,
    symmetrize: Option<String>,
    similarity: Option<f64>,
    missing_is_far: bool,
    require: Vec<String>,
    standardize: bool,
    drop_incomplete: bool,
    unweighted: bool,
    largest_component: bool,
    /// Set for data that was passed straight to a solver.
    as_given: bool,
}

impl Reading {
    pub fn options(&self) -> PyResult<ReadOptions> {
        let mut options = ReadOptions::new()
            .columns(&self.columns)
            .missing_is_far(self.missing_is_far)
            .standardize(self.standardize)
            .drop_incomplete(self.drop_incomplete)
            .unweighted(self.unweighted)
            .largest_component(self.largest_component);
        if let Some(format) = &self.format {
            options = options.format(format.parse().map_err(raised)?);
        }
        options = self.id_column.iter().fold(options, ReadOptions::id_column);
        options = self.similarity.into_iter().fold(options, ReadOptions::similarity);
        options = self.weight_column.iter().fold(options, ReadOptions::weight_column);
        options = self.require.iter().fold(options, ReadOptions::require);
        options = self.score_column.iter().fold(options, support::scoring);
        options = self.header.into_iter().fold(options, ReadOptions::header);
        let decimal = named("decimal", DECIMALS, self.decimal.as_deref(), "")?;
        options = decimal.into_iter().fold(options, ReadOptions::decimal);
        let rule = named("symmetrize", SYMMETRIZE_RULES, self.symmetrize.as_deref(), "")?;
        options = rule.into_iter().fold(options, ReadOptions::symmetrize);
        options = self.metric()?.into_iter().fold(options, support::measuring);
        Ok(if self.as_given { support::as_given(options) } else { options })
    }

    /// The metric, which may have the name that SciPy or scikit-learn has for it.
    fn metric(&self) -> PyResult<Option<NamedMetric>> {
        let name = self.metric.as_deref().map(|name| match name {
            "l2" => "euclidean",
            "cityblock" | "l1" => "manhattan",
            name => name,
        });
        named("metric", METRICS, name, ". For another, give a callable or 'precomputed' distances")
    }

    /// Whether an array can be used as it stands.
    pub fn is_plain(&self) -> bool {
        let converts = self.similarity.is_some()
            || self.missing_is_far
            || self.weight_column.is_some()
            || self.score_column.is_some();
        self.as_given
            && !converts
            && self.require.is_empty()
            && self.format.as_deref() != Some("site-distances")
    }

    /// The metric for an array of coordinates.
    pub fn point_metric(&self) -> PyResult<PointMetric> {
        match self.metric()? {
            Some(NamedMetric::Tsplib) => Err(InputError::new_err("metric='tsplib' needs a file")),
            Some(NamedMetric::Points(metric)) => Ok(metric),
            None => Ok(PointMetric::Euclidean),
        }
    }
}

pub fn named<T: Copy>(
    option: &str,
    table: &[(&str, T)],
    name: Option<&str>,
    advice: &str,
) -> PyResult<Option<T>> {
    let Some(name) = name else { return Ok(None) };
    let value = support::named(table, name).ok_or_else(|| {
        let names = Vec::from_iter(table.iter().map(|(name, _)| format!("'{name}'"))).join(", ");
        InputError::new_err(format!("unknown {option} '{name}'; there are {names}{advice}"))
    });
    value.map(Some)
}
