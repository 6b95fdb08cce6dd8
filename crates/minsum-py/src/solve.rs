//! Solves a question, and verifies a result.

use std::time::{Duration, Instant};

use cluster_facade::{Method, Objective};
use cluster_frontend::{Counts, Extras, Fault, GOALS, Question, Singletons};
use cluster_io::{OutlierLimit, Record};
use pyo3::prelude::*;

use crate::clustering::Clustering;
use crate::job::Job;
use crate::message::{InputError, Piece, pieces};
use crate::reading::named;
use crate::source::Source;

/// A [`Question`] as a dictionary.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Asked {
    objective: String,
    /// The first and the last k.
    ks: Option<[usize; 2]>,
    fewest: bool,
    minimize: String,
    power: f64,
    cluster_cost: f64,
    /// A count, or a share such as `1%`.
    outliers: String,
    cap: Option<f64>,
    min_similarity: Option<f64>,
    free_centers: bool,
    apart: bool,
    /// Whether existing centres were given, even as an empty list.
    lists_existing: bool,
    assign_outliers: bool,
    method: String,
    epsilon: Option<f64>,
    /// If singletons are restricted, those that are allowed.
    singletons: Option<Vec<usize>>,
    centers: Option<Vec<usize>>,
}

impl Asked {
    fn question(self) -> PyResult<Question> {
        let methods = Vec::from_iter(Method::ALL.iter().map(|&method| (method.name(), method)));
        let outliers = OutlierLimit::parse_weight(&self.outliers);
        Ok(Question {
            objective: if self.objective == "radii" {
                Objective::Radii
            } else {
                Objective::Diameters
            },
            k: self
                .ks
                .map(|[first, last]| Counts::Range(first..=last))
                .or(self.fewest.then_some(Counts::Fewest)),
            power: Some(self.power).filter(|&power| power != 1.0),
            cluster_cost: Some(self.cluster_cost).filter(|&cost| cost != 0.0),
            outliers: Some(
                outliers.map_err(|error| InputError::new_err(format!("outliers: {error}")))?,
            )
            .filter(|&limit| limit != OutlierLimit::Count(0)),
            minimize: named("minimize", GOALS, Some(&self.minimize), "")?.unwrap_or_default(),
            cap: self.cap,
            min_similarity: self.min_similarity,
            free_centers: self.free_centers,
            apart: self.apart,
            assign_outliers: self.assign_outliers,
            singletons: match (self.singletons, self.centers) {
                (Some(points), _) if points.is_empty() => Singletons::Forbidden,
                (Some(points), _) => Singletons::Given(points),
                (_, centers) => centers.map_or(Singletons::Any, Singletons::FromCenters),
            },
            method: named("method", &methods, Some(&self.method.to_lowercase()), "")?
                .unwrap_or(Method::Auto),
            epsilon: self.epsilon,
        })
    }
}

#[derive(IntoPyObject)]
pub struct Solved {
    /// A clustering for each k.
    clusterings: Vec<Clustering>,
    /// The time of the solver alone.
    seconds: f64,
    notes: Vec<Vec<Piece>>,
    /// What to try next, going by the last clustering.
    advice: Vec<Vec<Piece>>,
}

#[pyfunction]
pub fn solve<'py>(
    py: Python<'py>,
    source: Source<'py>,
    asked: Asked,
    time_limit: Option<f64>,
    job: &Job,
) -> PyResult<Solved> {
    let is_from_zero = asked.lists_existing && asked.ks.is_some_and(|[first, _]| first == 0);
    let (start, question) = (Instant::now(), asked.question()?);
    source.run(py, None, job, |subject| {
        question.check(Extras {
            sites: subject.site_ids.map(|_| "--sites"),
            weights: subject.weights.map(|_| "--weights"),
            has_existing: subject.existing.is_some() || is_from_zero,
            has_scores: subject.scores.is_some(),
        })?;
        let mut budget = job.budget();
        // A time limit too long for a `Duration` is no limit.
        if let Some(Ok(limit)) = time_limit.map(Duration::try_from_secs_f64) {
            budget = budget.time_limit(limit.saturating_sub(start.elapsed()));
        }
        let solving = Instant::now();
        let records = subject.solve(&question, budget)?;
        let seconds = solving.elapsed().as_secs_f64();
        let wanted = records.iter().take_while(|_| !job.is_abandoned());
        let clusterings = wanted.map(|record: &Record| Clustering::of(record, subject)).collect();
        let notes = subject.notes_on_outcome(&question, &records).iter().map(pieces).collect();
        let advice = records.last().and_then(|record| question.note_on_giant(record));
        Ok(Solved { clusterings, seconds, notes, advice: advice.iter().map(pieces).collect() })
    })
}

/// The recomputed cost.
#[pyfunction]
pub fn verify<'py>(
    py: Python<'py>,
    source: Source<'py>,
    clustering: Clustering,
    job: &Job,
) -> PyResult<f64> {
    source.run(py, None, job, |subject| {
        let record = clustering.record(subject)?;
        let (cost, claimed) = (subject.verify(&record, &record.rules())?, clustering.cost);
        // A power magnifies what the verifier tolerates in an extent.
        if (cost - claimed).abs() <= 1e-9 * record.solution().model().power * cost {
            return Ok(cost);
        }
        Err(Fault::bad_input(format!("the cost is given as {claimed}, but it measures {cost}")))
    })
}
