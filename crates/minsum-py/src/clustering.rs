//! Converts a result to plain data, which crosses to Python and back as a dictionary.

use std::borrow::Cow;

use cluster_facade::{
    ANY_K, Cluster, Metric, Minimize, Model, Objective, Points, Solution, Status,
};
use cluster_frontend::{Fault, GOALS, Subject, balls_alone};
use cluster_io::Record;
use cluster_io::support::{Array, Meaning, point_mark};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::job::Job;
use crate::source::Source;
use crate::values::OwnedRows;

/// A result keeps a copy of its centres' coordinates if they are no more than this many values, or
/// if there are at least `POINTS_PER_KEPT_CENTER` points for each. It then assigns new points
/// without a look at the input.
const MAX_KEPT_VALUES: usize = 1 << 20;
const POINTS_PER_KEPT_CENTER: usize = 8;

#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
struct ModelOptions {
    power: f64,
    cluster_cost: f64,
    outliers: usize,
    max_extent: Option<f64>,
    fewest: bool,
    free_centers: bool,
    // Pickles of format version 2 lack these.
    #[pyo3(default)]
    minimize: Option<String>,
    #[pyo3(default)]
    outlier_weight: f64,
    // Pickles of format version 3 lack this too.
    #[pyo3(default)]
    apart: bool,
}

impl ModelOptions {
    fn of(model: &Model) -> Self {
        let Model { power, cluster_cost, outliers, max_extent, fewest, free_centers, .. } = *model;
        let minimize =
            GOALS.iter().find(|goal| goal.1 == model.minimize).map(|goal| goal.0.to_owned());
        Self {
            power,
            cluster_cost,
            outliers,
            max_extent,
            fewest,
            free_centers,
            minimize,
            outlier_weight: model.outlier_weight,
            apart: model.apart,
        }
    }

    fn model(&self) -> Model {
        let mut model =
            Model::new().power(self.power).cluster_cost(self.cluster_cost).outliers(self.outliers);
        model.max_extent = self.max_extent;
        model.fewest = self.fewest;
        model.free_centers = self.free_centers;
        model.apart = self.apart;
        let goal = GOALS.iter().find(|goal| Some(goal.0) == self.minimize.as_deref());
        model.minimize = goal.map_or(Minimize::Sum, |goal| goal.1);
        model.outlier_weight(self.outlier_weight)
    }
}

/// The cluster of each point, with -1 for an outlier.
struct Labels(Vec<i64>);

impl<'py> IntoPyObject<'py> for Labels {
    type Target = PyArray1<i64>;
    type Output = Bound<'py, Self::Target>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        Ok(PyArray1::from_vec(py, self.0))
    }
}

impl<'py> FromPyObject<'_, 'py> for Labels {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self(object.extract::<PyReadonlyArray1<'py, i64>>()?.as_slice()?.to_vec()))
    }
}

/// One result. Each list from `extents` on has an entry for each cluster, or is empty if it does
/// not apply. `centers` and `sites` skip the clusters around existing centres.
#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub struct Clustering {
    objective: String,
    method: String,
    k: Option<usize>,
    model: ModelOptions,
    singletons: Option<Vec<usize>>,
    status: String,
    pub cost: f64,
    lower_bound: f64,
    labels: Labels,
    extents: Vec<f64>,
    centers: Vec<usize>,
    sites: Vec<usize>,
    center_coordinates: Option<OwnedRows>,
    farthest_pairs: Vec<[usize; 2]>,
    #[pyo3(default)]
    existing: Vec<Option<usize>>,
    #[pyo3(default)]
    weights: Vec<f64>,
    #[pyo3(default)]
    outlier_weight: Option<f64>,
    #[pyo3(default)]
    nearest_labels: Option<Labels>,
}

impl Clustering {
    pub fn of(record: &Record, subject: &Subject<'_>) -> Self {
        let points = subject.measure.metric().as_points();
        let solution = record.solution();
        let clusters = || solution.clusters().iter();
        let new = || clusters().filter(|cluster| cluster.existing().is_none());
        let signed = |&label: &usize| if label == Solution::OUTLIER { -1 } else { label as i64 };
        Self {
            objective: solution.objective().to_string(),
            method: record.method().to_owned(),
            k: Some(record.k()).filter(|&k| k != ANY_K),
            model: ModelOptions::of(solution.model()),
            singletons: record.allowed_singletons().map(Vec::from),
            status: solution.status().to_string(),
            cost: solution.cost(),
            lower_bound: solution.lower_bound(),
            labels: Labels(solution.labels().iter().map(signed).collect()),
            extents: clusters().map(Cluster::extent).collect(),
            centers: new().filter_map(Cluster::center).collect(),
            sites: new().filter_map(Cluster::site).collect(),
            center_coordinates: points
                .filter(|points| keeps_centers(solution, points))
                .map(|points| coordinates_of_centers(solution, points)),
            farthest_pairs: clusters().filter_map(Cluster::farthest_pair).collect(),
            existing: clusters().map(Cluster::existing).collect(),
            weights: clusters().filter_map(Cluster::weight).collect(),
            outlier_weight: solution.outlier_weight(),
            nearest_labels: record
                .nearest_labels()
                .map(|all| Labels(all.iter().map(signed).collect())),
        }
    }

    /// The balls alone and their centres, if these have coordinates that are all it takes to measure.
    pub fn balls(&self, meaning: &Meaning) -> Option<(Solution, Points<'static>)> {
        let metric = meaning.metric().filter(|_| !meaning.rounds_distances())?;
        let centers = self.center_coordinates.as_ref()?.0.clone().into_points(metric).ok()?;
        Some((
            balls_alone(Objective::Radii, self.model.model(), self.extents.iter().copied()).ok()?,
            centers,
        ))
    }

    /// The record that this clustering claims for `subject`.
    pub fn record(&self, subject: &Subject<'_>) -> Result<Record, Fault> {
        let (mut groups, mut outliers) = (vec![Vec::new(); self.extents.len()], Vec::new());
        for (point, &label) in self.labels.0.iter().enumerate() {
            let group = match usize::try_from(label) {
                Ok(label) => groups.get_mut(label),
                Err(_) => (label == -1).then_some(&mut outliers),
            };
            let fault =
                || format!("{} has the label {label}, which no cluster has", point_mark(point));
            group.ok_or_else(|| Fault::bad_input(fault()))?.push(point);
        }
        let clusters = subject.with_metric(|input| {
            let mut ranks = 0..;
            let cluster = |(label, members)| {
                if let Some(&Some(center)) = self.existing.get(label) {
                    return Ok(Cluster::with_existing(members, center, self.extents[label], input));
                }
                let fault = || format!("cluster {label} has no centre and no farthest pair");
                self.cluster(label, ranks.next().unwrap_or(0), members, input)
                    .ok_or_else(|| Fault::bad_input(fault()))
            };
            groups.into_iter().enumerate().map(cluster).collect()
        })?;
        let objective =
            if self.objective == "radii" { Objective::Radii } else { Objective::Diameters };
        let status = match self.status.as_str() {
            "optimal" => Status::Optimal,
            "approximate" => Status::Approximate,
            _ => Status::Stopped,
        };
        let solution = Solution::from_parts(objective, self.model.model(), clusters, outliers);
        let solution = subject.weights.into_iter().try_fold(solution?, Solution::weighed)?;
        let solution = solution.claiming(status, self.lower_bound);
        let record =
            subject.described(Record::new(solution, &self.method, self.k.unwrap_or(ANY_K)));
        let unsigned = |&label: &i64| usize::try_from(label).unwrap_or(Solution::OUTLIER);
        let nearest = self.nearest_labels.iter().map(|all| all.0.iter().map(unsigned).collect());
        let record = nearest.fold(record, Record::with_nearest_labels);
        Ok(self.singletons.iter().cloned().fold(record, Record::singletons))
    }

    /// The new cluster with this `label`. `rank` is its place among the new clusters alone.
    fn cluster(
        &self,
        label: usize,
        rank: usize,
        members: Vec<usize>,
        input: &dyn Metric,
    ) -> Option<Cluster> {
        let extent = self.extents[label];
        Some(if let Some(&pair) = self.farthest_pairs.get(label) {
            Cluster::with_farthest_pair(members, pair, extent)
        } else if let Some(&site) = self.sites.get(rank) {
            Cluster::with_site(members, site, extent, input)
        } else if let Some(&center) = self.centers.get(rank) {
            Cluster::with_center(members, center, extent)
        } else {
            let centers = &self.center_coordinates.as_ref().filter(|all| label < all.0.len())?.0;
            Cluster::with_free_center(members, centers.row(label).into_owned(), extent)
        })
    }
}

fn keeps_centers(solution: &Solution, points: &Points<'_>) -> bool {
    let count = solution.clusters().len();
    solution.objective() == Objective::Radii
        && (solution.model().free_centers
            || count * points.dimension() <= MAX_KEPT_VALUES
            || count * POINTS_PER_KEPT_CENTER <= points.len())
}

fn coordinates_of_centers(solution: &Solution, points: &Points<'_>) -> OwnedRows {
    let centers = solution.clusters().iter().filter_map(|cluster| {
        let stated = cluster.center_coordinates().map(Cow::Borrowed);
        stated.or_else(|| Some(points.coordinates_of(cluster.center()?)))
    });
    OwnedRows(Array::of_rows(centers, points.dimension()))
}

/// The coordinates of the centres, for a result that does not keep them.
#[pyfunction]
pub fn center_coordinates<'py>(
    py: Python<'py>,
    source: Source<'py>,
    clustering: Clustering,
    job: &Job,
) -> PyResult<Option<OwnedRows>> {
    source.run(py, None, job, |subject| {
        let (record, points) = (clustering.record(subject)?, subject.measure.metric().as_points());
        Ok(points.map(|points| coordinates_of_centers(record.solution(), points)))
    })
}
