//! Lists the near pairs of one block of points, or between two.

use cluster_facade::Options;
use cluster_frontend::{Fault, Measure};
use metric_core::support::{self, Clock, NearPairs, Unlisted};
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::job::Job;
use crate::message::raised;
use crate::source::Source;

/// Which pairs to list. One of the first two is set.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Nearness {
    max_distance: Option<f64>,
    min_similarity: Option<f64>,
    max_pairs: usize,
}

type Column<'py, T> = Bound<'py, PyArray1<T>>;

#[derive(IntoPyObject)]
pub enum Listed<'py> {
    /// Rows, columns and distances.
    Pairs((Column<'py, u32>, Column<'py, u32>, Column<'py, f64>)),
    /// About how many pairs there are, since they are too many.
    Estimate(f64),
}

#[pyfunction]
pub fn near_pairs<'py>(
    py: Python<'py>,
    rows: Source<'py>,
    columns: Option<Source<'py>>,
    nearness: Nearness,
    job: &Job,
) -> PyResult<Listed<'py>> {
    let cap = match nearness.min_similarity {
        Some(least) => rows.input.get().meaning().cap_for_similarity(least).map_err(raised)?,
        None => nearness.max_distance.unwrap_or_default(),
    };
    let clock = Clock::start(&Options::new().budget(job.budget()));
    let list = |rows: &Measure<'_>, columns: Option<&Measure<'_>>| {
        let points = rows.metric().as_points().ok_or_else(|| {
            Fault::bad_input("near pairs are listed from coordinates or bits, and X has distances")
        })?;
        let others = columns.and_then(|columns| columns.metric().as_points());
        Ok(support::near_pairs(points, others, cap, nearness.max_pairs, &clock))
    };
    let listed = rows.with_view(py, |rows| match &columns {
        None => job.run(py, || rows.measure(job, |rows| list(rows, None)).map_err(raised)),
        Some(columns) => columns.with_view(py, |columns| {
            let with_columns =
                |rows: &Measure<'_>| columns.measure(job, |columns| list(rows, Some(columns)));
            job.run(py, || rows.measure(job, with_columns).map_err(raised))
        }),
    })?;
    Ok(match listed {
        Ok(NearPairs { rows, columns, distances }) => Listed::Pairs((
            PyArray1::from_vec(py, rows),
            PyArray1::from_vec(py, columns),
            PyArray1::from_vec(py, distances),
        )),
        Err(Unlisted::TooMany(estimate)) => Listed::Estimate(estimate),
        Err(Unlisted::Stopped) => unreachable!("only an abandoned job stops, and that has raised"),
    })
}
