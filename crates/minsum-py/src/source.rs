//! Turns a Python `Source` into a subject that can be solved, verified and written.

use cluster_facade::{Sites, Weights};
use cluster_frontend::{Fault, Measure, Subject};
use cluster_io::Ids;
use cluster_io::support::{self, Array, Meaning};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::callable::Callable;
use crate::content::ids_or_rows;
use crate::input::{Held, Input};
use crate::job::Job;
use crate::message::raised;
use crate::values::Values;

/// The attributes of `minsum._source.Source`.
#[derive(FromPyObject)]
pub struct Source<'py> {
    pub input: Py<Input>,
    count_hops: bool,
    bound_function: Option<Py<PyAny>>,
    assume_triangle_inequality: bool,
    sites: Option<Places<'py>>,
    existing: Option<Places<'py>>,
    weights: Option<PyReadonlyArray1<'py, f64>>,
    scores: Option<PyReadonlyArray1<'py, f64>>,
}

/// Sites or existing centres: some rows of the input, or coordinates as they are measured.
#[derive(FromPyObject)]
struct Places<'py> {
    rows: Option<Vec<usize>>,
    coordinates: Option<Values<'py>>,
}

impl Places<'_> {
    /// The places with their ids: `names`, or else the numbers that a file would have.
    fn named(&self, meaning: &Meaning, names: Option<&[String]>) -> PyResult<(Sites, Ids)> {
        let (sites, count) = match (&self.coordinates, meaning.metric(), &self.rows) {
            (Some(places), Some(metric), _) => {
                (Sites::Points(places.to_points(metric)?), places.lend()?.len())
            }
            (.., rows) => {
                (Sites::Among(rows.clone().unwrap_or_default()), rows.as_ref().map_or(0, Vec::len))
            }
        };
        Ok((
            sites,
            names.map_or_else(|| Ids::numbered(count), |names| ids_or_rows(Some(names), count)),
        ))
    }
}

/// The ids as Python has them. `None` stands for row numbers.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Names {
    points: Option<Vec<String>>,
    sites: Option<Vec<String>>,
    existing: Option<Vec<String>>,
}

/// What a measure needs of a source, without the GIL.
pub struct View<'a> {
    input: &'a Input,
    array: Option<Array<'a>>,
    function: Option<(&'a Py<PyAny>, bool)>,
    count_hops: bool,
}

impl View<'_> {
    /// Validates what was lent, and does `work` on its distances.
    pub fn measure<T>(
        &self,
        job: &Job,
        work: impl FnOnce(&Measure<'_>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        match (self.input.dataset(), &self.array, self.input.meaning().metric(), self.function) {
            (Some(dataset), ..) => work(&Measure::of(dataset.data(), self.count_hops)?),
            (_, Some(array), Some(metric), _) => {
                work(&Measure::Direct(&array.clone().into_points(metric)?))
            }
            (_, Some(array), ..) => {
                work(&Measure::Direct(&support::lent_matrix(array.clone(), "X")?))
            }
            (.., Some((function, is_metric))) => work(&Measure::Direct(&Callable::new(
                function,
                self.input.ids_as_read().len(),
                is_metric,
                job,
            ))),
            _ => Err(Fault::bad_input("the items have no metric")),
        }
    }
}

impl<'py> Source<'py> {
    pub fn with_view<T>(
        &self,
        py: Python<'py>,
        work: impl FnOnce(&View<'_>) -> PyResult<T>,
    ) -> PyResult<T> {
        let input = self.input.get();
        let values: Option<Values<'py>> = match &input.held {
            Held::Lent { values: Some(values), .. } => Some(values.bind(py).extract()?),
            _ => None,
        };
        work(&View {
            input,
            array: values.as_ref().map(Values::lend).transpose()?,
            function: self
                .bound_function
                .as_ref()
                .map(|call| (call, self.assume_triangle_inequality)),
            count_hops: self.count_hops,
        })
    }

    /// Does `work` as `job`. Without `names`, points and sites have the numbers that a file has.
    pub fn run<T: Send>(
        &self,
        py: Python<'py>,
        names: Option<&Names>,
        job: &Job,
        work: impl FnOnce(&Subject<'_>) -> Result<T, Fault> + Send,
    ) -> PyResult<T> {
        let (input, site_names) =
            (self.input.get(), names.and_then(|names| names.sites.as_deref()));
        let (meaning, existing_names) =
            (input.meaning(), names.and_then(|names| names.existing.as_deref()));
        let sites =
            self.sites.as_ref().map(|places| places.named(meaning, site_names)).transpose()?;
        let existing = self
            .existing
            .as_ref()
            .map(|places| places.named(meaning, existing_names))
            .transpose()?;
        let weights = self.weights.as_ref().map(|weights| weights.as_slice()).transpose()?;
        let scores = self.scores.as_ref().map(|scores| scores.as_slice()).transpose()?;
        let on_subject = |measure: &Measure<'_>| {
            let ids =
                names.map(|names| ids_or_rows(names.points.as_deref(), input.ids_as_read().len()));
            let table_sites = input.dataset().and_then(|read| read.site_ids());
            let renamed =
                table_sites.and(site_names).map(|names| ids_or_rows(Some(names), names.len()));
            let weights = weights.map(Weights::new).transpose()?;
            work(&Subject {
                measure,
                meaning,
                ids: ids.as_ref().unwrap_or(input.ids_as_read()),
                sites: sites.as_ref().map(|(places, _)| places),
                site_ids: sites.as_ref().map(|(_, ids)| ids).or(renamed.as_ref()).or(table_sites),
                site_columns: support::columns(&input.options),
                weights: weights.as_ref().or(input.dataset().and_then(|read| read.weights())),
                weight_column: support::weight_column(&input.options),
                existing: existing.as_ref().map(|(centers, ids)| (centers, ids)),
                scores: scores.or(input.dataset().and_then(support::scores)),
                score_column: support::score_column(&input.options),
            })
        };
        self.with_view(py, |view| job.run(py, || view.measure(job, on_subject).map_err(raised)))
    }
}
