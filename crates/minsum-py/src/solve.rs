//! Solving and verifying.

use std::time::{Duration, Instant};

use cluster_facade::{ANY_K, Method, Options, Problem};
use cluster_io::petgraph::graph::NodeIndex;
use cluster_io::{OutlierLimit, Record};
use pyo3::prelude::*;

use crate::clustering::{Clustering, ModelOptions};
use crate::explain::{InputError, explain, of_verifying, plainly};
use crate::input::Distances;
use crate::job::Job;
use crate::source::Source;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Question {
    objective: String,
    /// The first and the last k, or `None` for any number of clusters.
    ks: Option<[usize; 2]>,
    model: ModelOptions,
    /// Such as `1%`, in place of the model's count.
    outlier_share: Option<String>,
    method: String,
    epsilon: Option<f64>,
    time_limit: Option<f64>,
    /// If singletons are restricted, those that are allowed.
    singletons: Option<Vec<usize>>,
    centers: Option<Vec<usize>>,
}

impl Question {
    fn problem<'a>(&self, distances: &Distances<'a>) -> PyResult<Problem<'a>> {
        let nodes = |points: &[usize]| Vec::from_iter(points.iter().copied().map(NodeIndex::new));
        let no_graph = || plainly("no_singletons, singletons and centers need a graph");
        let graph = || distances.graph.ok_or_else(no_graph);
        let problem = match (self.singletons.as_deref(), &self.centers) {
            _ if self.objective == "diameters" => Problem::diameters(distances.metric),
            (Some([]), _) => Problem::radii_without_singletons(graph()?),
            (Some(points), _) => Problem::radii_with_singletons(graph()?, &nodes(points)),
            (_, Some(points)) => Problem::radii_with_centers(graph()?, &nodes(points)),
            (None, None) => Problem::radii(distances.metric),
        };
        let method = Method::from_name(&self.method).ok_or_else(|| {
            let names = Vec::from_iter(Method::ALL.iter().map(|method| method.name())).join(", ");
            plainly(format_args!("unknown method '{}'; there are {names}", self.method))
        })?;
        let mut model = self.model.model();
        if let Some(share) = &self.outlier_share {
            let limit = share.parse::<OutlierLimit>();
            let limit = limit.map_err(|error| plainly(format_args!("outliers: {error}")))?;
            model.outliers = limit.count(distances.metric.len());
        }
        Ok(problem.model(model).method(method))
    }

    fn options(&self, job: &Job, start: Instant) -> Options {
        let mut budget = job.budget();
        // What no duration can hold is no limit.
        if let Some(Ok(limit)) = self.time_limit.map(Duration::try_from_secs_f64) {
            budget = budget.time_limit(limit.saturating_sub(start.elapsed()));
        }
        self.epsilon.into_iter().fold(Options::new().budget(budget), Options::epsilon)
    }
}

#[derive(IntoPyObject)]
pub struct Solved {
    /// One for each k.
    clusterings: Vec<Clustering>,
    /// Of the solver alone.
    seconds: f64,
}

#[pyfunction]
pub fn solve(
    py: Python<'_>,
    source: Source<'_>,
    question: Question,
    job: &Job,
) -> PyResult<Solved> {
    let start = Instant::now();
    source.input()?.run(py, job, |distances| {
        let problem = question.problem(distances)?;
        let [first, last] = question.ks.unwrap_or([ANY_K; 2]);
        let (options, solving) = (question.options(job, start), Instant::now());
        let solutions = problem.solve_curve(first..=last, &options).map_err(explain)?;
        let seconds = solving.elapsed().as_secs_f64();
        let clustering = |(solution, k)| {
            let record = Record::new(solution, problem.resolved_method().name(), k);
            let record = question.singletons.iter().cloned().fold(record, Record::singletons);
            job.check().map(|()| Clustering::of(&record))
        };
        let clusterings = solutions.into_iter().zip(first..=last).map(clustering);
        Ok(Solved { clusterings: clusterings.collect::<PyResult<_>>()?, seconds })
    })
}

/// The recomputed cost.
#[pyfunction]
pub fn verify(
    py: Python<'_>,
    source: Source<'_>,
    clustering: Clustering,
    job: &Job,
) -> PyResult<f64> {
    source.input()?.run(py, job, |distances| {
        let record = clustering.record(Some(distances.metric))?;
        let cost = cluster_facade::verify(distances.metric, record.solution(), &record.rules());
        let (cost, claimed) = (cost.map_err(of_verifying)?, clustering.cost());
        // A power magnifies what the verifier tolerates in an extent.
        if (cost - claimed).abs() <= 1e-9 * record.solution().model().power * cost {
            return Ok(cost);
        }
        Err(InputError::new_err(format!("the cost is given as {claimed}, but it measures {cost}")))
    })
}
