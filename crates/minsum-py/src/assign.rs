//! New points.

use cluster_facade::Assignment;
use cluster_facade::metric_core::Error;
use numpy::{PyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::prelude::*;
use rayon::prelude::*;

use crate::clustering::Clustering;
use crate::explain::{explain, of_other_rows, plainly};
use crate::job::Job;
use crate::source::Source;

#[derive(IntoPyObject)]
pub struct Assignments<'py> {
    labels: Bound<'py, PyArray1<i64>>,
    growth: Bound<'py, PyArray1<f64>>,
}

/// Each of `rows` has coordinates like those of `source`, or without one, distances to all points.
#[pyfunction]
pub fn assign<'py>(
    py: Python<'py>,
    source: Option<Source<'py>>,
    clustering: Clustering,
    rows: PyReadonlyArray2<'py, f64>,
    job: &Job,
) -> PyResult<Assignments<'py>> {
    let (values, width) = (rows.as_slice()?, rows.shape()[1].max(1));
    let each = |assign: &(dyn Fn(&[f64]) -> Result<Assignment, Error> + Sync)| {
        let place = |(row, values)| match job.check().map(|()| assign(values))? {
            Ok(found) => Ok(Some(found)),
            Err(Error::Uncovered { .. }) => Ok(None),
            Err(Error::BadDistance { value, .. }) => {
                Err(plainly(format_args!("new points: row {row} has the distance {value:?}")))
            }
            Err(error) => Err(explain(error)),
        };
        values.par_chunks(width).enumerate().map(place).collect::<PyResult<Vec<_>>>()
    };
    let found = match &source {
        Some(source) => source.input()?.run(py, job, |distances| {
            let points = distances.metric.as_points();
            let points = points.ok_or_else(|| plainly("the input has no coordinates"))?;
            cluster_facade::Points::new(values, width, points.metric())
                .map_err(|error| of_other_rows("new points", error))?;
            let record = clustering.record(Some(distances.metric))?;
            each(&|row| cluster_facade::assign_point(record.solution(), points, row))
        }),
        None => job.run(py, || {
            let record = clustering.record(None)?;
            each(&|row| cluster_facade::assign(record.solution(), row))
        }),
    }?;
    let labels = found.iter().map(|found| found.map_or(-1, |found| found.cluster as i64));
    let growth = found.iter().map(|found| found.map_or(f64::INFINITY, |found| found.growth));
    Ok(Assignments {
        labels: PyArray1::from_iter(py, labels),
        growth: PyArray1::from_iter(py, growth),
    })
}
