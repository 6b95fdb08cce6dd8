//! Reads stored results back, and checks that they agree with themselves and with the input.

use std::borrow::Cow;
use std::io::Read;

use metric_core::{ANY_K, Cluster, Metric, Objective, Solution, Status};
use rustc_hash::FxHashMap;
use serde::Deserialize;

use crate::error::{fault, quoted};
use crate::record::Record;
use crate::stored::{REPRESENTATIVES_VERSION, Stored, StoredCluster, StoredModel};
use crate::{Ids, ReadError};

#[derive(Deserialize)]
struct Id<'a>(#[serde(borrow)] Cow<'a, str>);

type Owned<'a> = Stored<Vec<Id<'a>>, Vec<i64>>;

/// The distances with their sites, weights and existing centres, and the ids of those.
#[derive(Clone, Copy, Default)]
struct Context<'a> {
    input: Option<&'a dyn Metric>,
    sites: Option<&'a Ids>,
    existing: Option<&'a Ids>,
}

/// Reads what [`write_json`](crate::write_json) or [`write_json_curve`](crate::write_json_curve)
/// wrote about the points `ids`. `name` stands in messages. Only [`metric_core::verify`] can tell
/// whether the clusters' extents are true.
///
/// # Errors
/// If it is not such a file, is about other points, has sites, or contradicts itself.
pub fn read_json(source: impl Read, name: &str, ids: &Ids) -> Result<Vec<Record>, ReadError> {
    load(source, ids, Context::default()).map_err(|error| error.in_file(name))
}

/// As [`read_json`], for a result whose centres are among the sites of `input`, named `site_ids`.
///
/// # Errors
/// As [`read_json`], and if the result has other sites or none.
pub fn read_json_with_sites(
    source: impl Read,
    name: &str,
    ids: &Ids,
    site_ids: &Ids,
    input: &dyn Metric,
) -> Result<Vec<Record>, ReadError> {
    read_json_with_demand(source, name, ids, Some(site_ids), None, input)
}

/// As [`read_json`], for an `input` that may have sites, weights and existing centres.
///
/// # Errors
/// As [`read_json`], and if the result was found with other ones.
pub fn read_json_with_demand(
    source: impl Read,
    name: &str,
    ids: &Ids,
    site_ids: Option<&Ids>,
    existing_ids: Option<&Ids>,
    input: &dyn Metric,
) -> Result<Vec<Record>, ReadError> {
    let context = Context { input: Some(input), sites: site_ids, existing: existing_ids };
    load(source, ids, context).map_err(|error| error.in_file(name))
}

fn load(mut source: impl Read, ids: &Ids, context: Context<'_>) -> Result<Vec<Record>, ReadError> {
    let mut bytes = Vec::new();
    source.read_to_end(&mut bytes).map_err(|error| ReadError::io(&error))?;
    // This heeds a byte-order mark: Windows shells store redirected output as UTF-16.
    let text = encoding_rs::UTF_8.decode(&bytes).0;
    let results: Vec<Owned<'_>> = one_or_many(&text)?;
    if results.is_empty() {
        return Err(fault!(Empty, "there is no result in this file"));
    }
    let index = |noun, ids: Option<_>| Index::new(noun, ids.into_iter().flat_map(Ids::iter));
    let (sites, existing) =
        (index("site", context.sites), index("existing centre", context.existing));
    let names = Names { ids, points: index("point", Some(ids)), sites, existing, context };
    results.iter().map(|result| names.record(result)).collect()
}

/// The fields of a stored result that say how to read its input.
#[derive(Deserialize)]
struct Head {
    method: String,
    model: Option<StoredModel>,
}

fn head(stored: &[u8]) -> Option<Head> {
    one_or_many(&encoding_rs::UTF_8.decode(stored).0).ok()?.pop()
}

/// The method that a stored result names, which can be known before its input is read.
pub fn peek_method(stored: &[u8]) -> Option<String> {
    Some(head(stored)?.method)
}

/// If the input of a stored result was a table of site distances, the columns named for it.
pub fn peek_site_distances(stored: &[u8]) -> Option<Vec<String>> {
    Some(head(stored)?.model?.site_distances?.columns)
}

/// If the weights of a stored result came from a column of its input, that column.
pub fn peek_weight_column(stored: &[u8]) -> Option<String> {
    head(stored)?.model?.weights?.column
}

/// If the scores of a stored result came from a column of its input or of its sites, that column.
pub fn peek_score_column(stored: &[u8]) -> Option<String> {
    head(stored)?.model?.score_column
}

fn one_or_many<'a, T: Deserialize<'a>>(text: &'a str) -> Result<Vec<T>, ReadError> {
    let results = match text.trim_start().starts_with('[') {
        true => serde_json::from_str(text),
        false => serde_json::from_str(text).map(|result| vec![result]),
    };
    results.map_err(|error| ReadError::json("this is not a result in JSON", &error))
}

fn check_points(stored: &Owned<'_>, ids: &Ids) -> Result<(), ReadError> {
    if stored.n != ids.len() {
        return Err(fault!(
            BadResult,
            "the result has {} points and the input {}, so it belongs to another input or to other input options",
            stored.n,
            ids.len()
        ));
    }
    if stored.ids.len() != stored.n || stored.labels.len() != stored.n {
        return Err(fault!(
            BadResult,
            "a point is missing or extra: there are {} points, but {} ids and {} labels",
            stored.n,
            stored.ids.len(),
            stored.labels.len()
        ));
    }
    match ids.iter().zip(&stored.ids).find(|(given, Id(stated))| given != stated) {
        Some((given, Id(stated))) => Err(fault!(
            BadResult,
            "the result has the point {} where the input has {}, so it belongs to another input",
            quoted(stated),
            quoted(&given)
        )),
        None => Ok(()),
    }
}

/// The number of each id.
struct Index<'a> {
    noun: &'static str,
    numbers: FxHashMap<Cow<'a, str>, usize>,
}

impl<'a> Index<'a> {
    fn new(noun: &'static str, ids: impl Iterator<Item = Cow<'a, str>>) -> Self {
        Self { noun, numbers: ids.zip(0..).collect() }
    }

    fn find(&self, id: &str) -> Result<usize, ReadError> {
        let unknown = || fault!(BadResult, "there is no {} {}", self.noun, quoted(id));
        self.numbers.get(id).copied().ok_or_else(unknown)
    }
}

/// What the ids in a stored result refer to.
struct Names<'a> {
    ids: &'a Ids,
    points: Index<'a>,
    sites: Index<'a>,
    existing: Index<'a>,
    context: Context<'a>,
}

impl Names<'_> {
    fn record(&self, stored: &Owned<'_>) -> Result<Record, ReadError> {
        if stored.format_version > REPRESENTATIVES_VERSION {
            return Err(fault!(
                Syntax,
                "the result has format version {}, which needs a newer release",
                stored.format_version
            ));
        }
        check_points(stored, self.ids)?;
        let options = stored.model.clone().unwrap_or_default();
        check_count(options.sites, self.context.sites, "candidate sites", "--sites")?;
        check_count(options.existing, self.context.existing, "existing centres", "--existing")?;
        let mut members = vec![Vec::new(); stored.clusters.len()];
        let mut outliers = Vec::new();
        for (point, &label) in stored.labels.iter().enumerate() {
            let group = match usize::try_from(label) {
                Ok(label) => members.get_mut(label),
                Err(_) => (label == -1).then_some(&mut outliers),
            };
            let error = || {
                let id = quoted(&self.ids.get(point));
                fault!(BadResult, "point {id} has the label {label}, but there is no such cluster")
            };
            group.ok_or_else(error)?.push(point);
        }
        let mut listed = self.points_named(stored.outliers.as_deref().unwrap_or_default())?;
        listed.sort_unstable();
        if listed != outliers {
            return Err(fault!(BadResult, "the outliers are not the points with the label -1"));
        }
        let clusters = members.into_iter().enumerate();
        let clusters = clusters.map(|(label, members)| self.cluster(stored, label, members));
        let model = options.to_model(stored.objective)?;
        let solution = Solution::from_parts(
            stored.objective,
            model,
            clusters.collect::<Result<_, _>>()?,
            outliers,
        )
        .map_err(|error| fault!(BadResult, "{error}"))?;
        let solution = self.weighed(solution, stored)?;
        check_claims(stored, solution.cost())?;
        let mut solution = solution.claiming(stored.status, stored.lower_bound);
        if let Some(input) = self.context.input {
            solution = metric_core::support::with_rounding_of(input, solution);
        }
        let mut record = Record::new(solution, &stored.method, stored.k.unwrap_or(ANY_K));
        record.site_columns = options.site_distances.map(|table| table.columns);
        record.weight_column = options.weights.and_then(|weights| weights.column);
        record.score_column = options.score_column;
        let unscaled = |cluster: &StoredCluster| {
            cluster.standardized_center.as_ref().and(cluster.center_coordinates.clone())
        };
        record = record.with_unscaled_centers(stored.clusters.iter().map(unscaled).collect());
        if let Some(ids) = &stored.allowed_singletons {
            record = record.singletons(self.points_named(ids)?);
        }
        if let Some(labels) = &stored.nearest_labels {
            let unsigned = |&label: &i64| usize::try_from(label).unwrap_or(Solution::OUTLIER);
            record = record.with_nearest_labels(labels.iter().map(unsigned).collect());
        }
        record = self.context.sites.into_iter().fold(record, Record::sites);
        Ok(self.context.existing.into_iter().fold(record, Record::existing))
    }

    /// Gives the solution the input's weights, which must be those that the result states.
    fn weighed(&self, solution: Solution, stored: &Owned<'_>) -> Result<Solution, ReadError> {
        let weights = match (
            stored.outlier_weight,
            self.context.input.and_then(|input| input.demand().weights),
        ) {
            (None, None) => return Ok(solution),
            (None, Some(_)) => {
                return Err(fault!(BadOption, "the result was found without weights"));
            }
            (Some(_), None) => {
                return Err(fault!(
                    BadOption,
                    "the result was found with weights; give `--weights` as before"
                ));
            }
            (Some(_), Some(weights)) => weights,
        };
        let solution = solution.weighed(weights).map_err(|error| fault!(BadResult, "{error}"))?;
        let claimed =
            stored.clusters.iter().map(|cluster| cluster.weight).chain([stored.outlier_weight]);
        let actual =
            solution.clusters().iter().map(Cluster::weight).chain([solution.outlier_weight()]);
        let agrees = |(a, b): (Option<f64>, Option<f64>)| {
            a.zip(b).is_some_and(|(a, b)| (a - b).abs() <= 1e-9 * b)
        };
        match claimed.zip(actual).all(agrees) {
            true => Ok(solution),
            false => Err(fault!(
                BadResult,
                "the weights that the result states are not those of its points, so it belongs to other weights"
            )),
        }
    }

    fn points_named(&self, ids: &[String]) -> Result<Vec<usize>, ReadError> {
        ids.iter().map(|id| self.points.find(id)).collect()
    }

    fn cluster(
        &self,
        stored: &Owned<'_>,
        label: usize,
        members: Vec<usize>,
    ) -> Result<Cluster, ReadError> {
        let cluster = &stored.clusters[label];
        if cluster.size != members.len() {
            return Err(fault!(
                BadResult,
                "cluster {label} claims a size of {}, but {} points have its label",
                cluster.size,
                members.len()
            ));
        }
        Ok(match (stored.objective, cluster) {
            (Objective::Radii, StoredCluster { radius: Some(radius), center: Some(id), .. }) => {
                match (self.context.input, self.context.sites) {
                    (Some(input), _) if cluster.existing == Some(true) => {
                        Cluster::with_existing(members, self.existing.find(id)?, *radius, input)
                    }
                    (Some(input), Some(_)) => {
                        Cluster::with_site(members, self.sites.find(id)?, *radius, input)
                    }
                    _ => Cluster::with_center(members, self.points.find(id)?, *radius),
                }
            }
            (
                Objective::Radii,
                StoredCluster { radius: Some(radius), center_coordinates: Some(center), .. },
            ) => {
                let center = cluster.standardized_center.as_ref().unwrap_or(center);
                Cluster::with_free_center(members, center.clone(), *radius)
            }
            (
                Objective::Diameters,
                StoredCluster { diameter: Some(diameter), farthest_pair: Some([a, b]), .. },
            ) => {
                let pair = [self.points.find(a)?, self.points.find(b)?];
                Cluster::with_farthest_pair(members, pair, *diameter)
            }
            (objective, _) => {
                return Err(fault!(
                    BadResult,
                    "cluster {label} lacks the fields that {objective} need"
                ));
            }
        })
    }
}

/// Checks the stored number of sites or existing centres against those given. `kind` is what they
/// are called, and `flag` is their option.
fn check_count(
    stored: Option<usize>,
    given: Option<&Ids>,
    kind: &str,
    flag: &str,
) -> Result<(), ReadError> {
    match (stored, given.map(Ids::len)) {
        (Some(_), None) => {
            Err(fault!(BadOption, "the result was found with {kind}; give `{flag}` as before"))
        }
        (None, Some(_)) => Err(fault!(BadOption, "the result was found without {kind}")),
        (Some(stored), Some(given)) if stored != given => Err(fault!(
            BadResult,
            "the result chose from {stored} {kind} and there are {given} now, so it belongs to other sites"
        )),
        _ => Ok(()),
    }
}

/// Checks the stored cost and bound against `cost`, which the clusters add up to.
fn check_claims(stored: &Owned<'_>, cost: f64) -> Result<(), ReadError> {
    let bound = stored.lower_bound;
    if !cost.is_finite() {
        return Err(fault!(BadResult, "the clusters add up to more than any number"));
    }
    if (stored.cost - cost).abs() > 1e-9 * cost.abs() {
        return Err(fault!(
            BadResult,
            "the cost is given as {}, but the clusters add up to {cost}",
            stored.cost
        ));
    }
    if bound > cost + 1e-9 * cost.abs()
        || (stored.status == Status::Optimal && bound < cost - 2e-9 * cost.abs())
    {
        return Err(fault!(
            BadResult,
            "a lower bound of {bound} does not fit a cost of {cost} with the status {}",
            stored.status
        ));
    }
    Ok(())
}
