//! The input as Python hands it over, borrowed.

use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyReadonlyArrayDyn, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::explain::plainly;
use crate::file::{File, point_metric};
use crate::input::{GivenSites, Input, Origin};

/// The attributes of `minsum._source.Source`.
#[derive(FromPyObject)]
pub struct Source<'py> {
    kind: String,
    size: usize,
    metric: String,
    values: Option<PyReadonlyArrayDyn<'py, f64>>,
    ends: Option<PyReadonlyArray1<'py, u32>>,
    count_hops: bool,
    function: Option<Py<PyAny>>,
    assume_triangle_inequality: bool,
    file: Option<Py<File>>,
    site_rows: Option<Vec<usize>>,
    site_coordinates: Option<PyReadonlyArray2<'py, f64>>,
}

impl Source<'_> {
    /// A view that needs no GIL.
    pub fn input(&self) -> PyResult<Input<'_>> {
        let values = self.values.as_ref().map(|values| values.as_slice()).transpose()?;
        let width = self.values.as_ref().and_then(|values| values.shape().get(1).copied());
        let values = values.unwrap_or_default();
        let origin = match (&self.file, &self.function, &self.ends, self.kind.as_str(), width) {
            (Some(file), ..) => Origin::File(file.get()),
            (_, Some(function), ..) => {
                Origin::Callable { function, is_metric: self.assume_triangle_inequality }
            }
            (_, _, Some(ends), ..) => Origin::Graph { ends: ends.as_slice()?, lengths: values },
            (.., "points", Some(dimension)) => {
                Origin::Points { values, dimension, metric: point_metric(&self.metric)? }
            }
            (.., "site-distances", Some(sites)) => Origin::SiteDistances { values, sites },
            (.., "matrix", Some(_)) => Origin::Square(values),
            (.., "matrix", None) => Origin::Condensed(values),
            (.., kind, _) => return Err(plainly(format_args!("the {kind} have no rows"))),
        };
        let sites = match (&self.site_rows, &self.site_coordinates) {
            (Some(rows), _) => Some(GivenSites::Rows(rows)),
            (_, Some(places)) => Some(GivenSites::Coordinates(places.as_slice()?)),
            _ => None,
        };
        Ok(Input { origin, len: self.size, count_hops: self.count_hops, sites })
    }
}
