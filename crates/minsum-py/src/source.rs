//! An input with its sites, as a subject to work on.

use cluster_facade::{Points, Sites};
use cluster_frontend::{Fault, Measure, Subject};
use cluster_io::Ids;
use cluster_io::support::{self, Array};
use numpy::{PyArrayMethods, PyReadonlyArray2, PyReadonlyArrayDyn};
use pyo3::prelude::*;

use crate::callable::Callable;
use crate::content::lend;
use crate::input::{Held, Input};
use crate::job::Job;
use crate::message::raised;

/// The attributes of `minsum._source.Source`.
#[derive(FromPyObject)]
pub struct Source<'py> {
    pub input: Py<Input>,
    count_hops: bool,
    bound_function: Option<Py<PyAny>>,
    assume_triangle_inequality: bool,
    site_rows: Option<Vec<usize>>,
    site_coordinates: Option<PyReadonlyArray2<'py, f64>>,
}

/// The ids as Python has them. `None` stands for row numbers.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Names {
    points: Option<Vec<String>>,
    sites: Option<Vec<String>>,
}

/// Row numbers from 0 stand in for names that do not tell the rows apart.
pub fn ids_or_rows(names: Option<&[String]>, len: usize) -> Ids {
    let rows = || Ids::named((0..len).map(|row| row.to_string()));
    names.and_then(Ids::named).or_else(rows).unwrap_or_default()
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
                work(&Measure::Direct(&Points::new(&*array.values, array.width, metric)?))
            }
            (_, Some(array), ..) => {
                work(&Measure::Direct(&support::lent_matrix(array.clone(), "X")?))
            }
            (.., Some((function, is_metric))) => work(&Measure::Direct(&Callable::new(
                function,
                self.input.own_ids().len(),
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
        let values: Option<PyReadonlyArrayDyn<'py, f64>> = match &input.held {
            Held::Lent { values: Some(values), .. } => Some(values.bind(py).try_readonly()?),
            _ => None,
        };
        work(&View {
            input,
            array: values.as_ref().map(lend).transpose()?,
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
        let (input, site_rows) = (self.input.get(), &self.site_rows);
        let places = self.site_coordinates.as_ref().map(|places| places.as_slice()).transpose()?;
        let on_subject = |measure: &Measure<'_>| {
            let meaning = input.meaning();
            let sites = match places.zip(meaning.metric()) {
                Some((places, metric)) => {
                    Some(Sites::Points(Points::new(places.to_vec(), meaning.dimension(), metric)?))
                }
                None => site_rows.clone().map(Sites::Among),
            };
            let site_count = places.map(|places| places.len() / meaning.dimension());
            let numbered = site_count.or(site_rows.as_ref().map(Vec::len)).map(Ids::numbered);
            let ids =
                names.map(|names| ids_or_rows(names.points.as_deref(), input.own_ids().len()));
            let site_names = names.and_then(|names| names.sites.as_deref());
            let site_ids =
                site_names.map(|names| ids_or_rows(Some(names), names.len())).or(numbered);
            work(&Subject {
                measure,
                meaning,
                ids: ids.as_ref().unwrap_or(input.own_ids()),
                sites: sites.as_ref(),
                site_ids: site_ids.as_ref().or(input.dataset().and_then(|read| read.site_ids())),
                site_columns: support::columns(&input.options),
            })
        };
        self.with_view(py, |view| job.run(py, || view.measure(job, on_subject).map_err(raised)))
    }
}
