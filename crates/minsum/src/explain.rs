//! The libraries' errors in the user's terms: points by their ids, and ways out as options.

use anyhow::anyhow;
use cluster_facade::geom_msd::Error as GeometryError;
use cluster_facade::graph_msr::Error as GraphError;
use cluster_facade::metric_core::{Error as InputError, MAX_DISTANCE};
use cluster_facade::{Error, Method, Model, VerifyError};
use cluster_io::Ids;
use cluster_io::support::counted;

use crate::args::SingletonArgs;
use crate::call::objective;
use crate::model_args::cap_flag;
use crate::wrong_call::WrongCall;

/// What the user asked for.
pub struct Asked<'a> {
    pub ids: &'a Ids,
    /// The options of that objective, and `None` for diameters.
    pub radii: Option<&'a SingletonArgs>,
    pub model: Model,
    pub has_sites: bool,
}

impl Asked<'_> {
    pub fn explain(&self, error: Error) -> anyhow::Error {
        let (ids, radii) = (self.ids, self.radii);
        let has_singletons = radii.is_some_and(|radii| radii.singletons.is_some());
        match error {
            Error::NotApplicable { method, needs, instead } => {
                let message = format!("--method {method} needs {needs}; use --method {instead}");
                // Only whether points lie in the plane and distances are finite depends on the input.
                let suits_call = match method {
                    _ if needs == "finite distances" => true,
                    Method::Directions => radii.is_none(),
                    Method::Separator => !radii.is_some_and(SingletonArgs::needs_graph),
                    _ => false,
                };
                if suits_call { anyhow!(message) } else { WrongCall(message).into() }
            }
            Error::Geometry(error @ GeometryError::SmallEpsilon { .. }) => {
                WrongCall(error.to_string()).into()
            }
            Error::NotMetric { method, violation } => {
                let [a, b, via] =
                    [violation.a, violation.b, violation.via].map(|point| ids.get(point));
                anyhow!(
                    "{a:?} and {b:?} are {} apart, but only {} through {via:?}; --method {method} needs the triangle inequality, so use --method search",
                    violation.direct,
                    violation.detour
                )
            }
            Error::Graph(GraphError::Weighted) => anyhow!(
                "--no-singletons, --singletons and --centers count hops, but this graph has weights; add --unweighted to ignore them"
            ),
            Error::Graph(GraphError::Isolated { vertex, count }) if has_singletons => anyhow!(
                "vertex {:?} is isolated once the given singletons are taken out ({count} in all), so it must be one too; add it to --singletons",
                ids.get(vertex)
            ),
            Error::Graph(GraphError::Isolated { vertex, count }) => anyhow!(
                "vertex {:?} is isolated ({count} in all), so it could only be a singleton; give --largest-component, list such vertices in --singletons, or allow all singletons",
                ids.get(vertex)
            ),
            Error::Graph(error @ GraphError::TooManyClusters { needed, .. }) => {
                anyhow!(
                    "{error}: one for each singleton, and one for each component left without them. So they are not from an optimum; give others, or -k {needed} or more"
                )
            }
            Error::Input(error) => self.of_question(error),
            other => other.into(),
        }
    }

    fn of_question(&self, error: InputError) -> anyhow::Error {
        let cap = cap_flag(objective(self.radii));
        let limit = self.model.max_extent.map(|limit| format!("{cap} {limit}"));
        let within = limit.map_or(String::new(), |limit| format!(" within {limit}"));
        let mut ways = Vec::from_iter(self.model.max_extent.map(|_| format!("raise {cap}")));
        ways.extend(self.has_sites.then(|| "add sites".to_owned()));
        let ways: String = ways.iter().map(|way| format!("{way}, ")).collect();
        let more = if self.model.outliers > 0 { "more " } else { "" };
        match error {
            InputError::TooManyComponents { components, k } => anyhow!(
                "no clustering exists: the graph has {components} components and no cluster can span two, so -k {k} is too small; give -k {components} or more, or --largest-component, or allow {more}--outliers"
            ),
            InputError::Unreachable { point, count, .. } => {
                let others = match count {
                    0 | 1 => String::new(),
                    _ => format!(" or {}", counted(count - 1, "other point")),
                };
                let id = self.ids.get(point);
                anyhow!(
                    "no clustering exists: no site reaches {id:?}{others}{within}; {ways}or give --outliers {count}"
                )
            }
            InputError::TooFewClusters { needed, k } => {
                let cause = match (&within[..], self.has_sites) {
                    ("", true) => " to reach the points from the sites",
                    ("", false) => " to keep infinite distances out of them",
                    (within, _) => within,
                };
                let fewest = match self.model.max_extent {
                    Some(_) => " (-k fewest finds the least number)",
                    None => "",
                };
                anyhow!(
                    "no clustering exists with -k {k}: at least {needed} clusters are needed{cause}; raise -k{fewest}, {ways}or allow {more}--outliers"
                )
            }
            InputError::NoneFound { found, k } => anyhow!(
                "the search ran out of time before it found a clustering with -k {k}{within} or ruled one out; raise --time-limit{}",
                found.map_or(String::new(), |found| format!(
                    ", or give -k {found}, for which it has found one"
                ))
            ),
            InputError::Undecided { found, k } => anyhow!(
                "the search could neither find a clustering with -k {k}{within} nor rule one out: a free centre's radius equals the cap but for rounding, or the search ran out of room; raise the cap a little, or give -k {found}, for which it has found one"
            ),
            other => of_input(other, self.ids),
        }
    }
}

fn of_input(error: InputError, ids: &Ids) -> anyhow::Error {
    match error {
        InputError::RangeTooLong { .. } => WrongCall(error.to_string()).into(),
        InputError::FreeCentersNotEuclidean => anyhow!(
            "--free-centers needs points with Euclidean distances, which this input has not; leave it out, or list places for centres with --sites"
        ),
        InputError::CostOutOfRange { power } => anyhow!(
            "with --power {power}, the costs are too large or too small to compute; lower it, or give the distances in another unit"
        ),
        InputError::BadDistance { a, b, value } => anyhow!(
            "the distance between {:?} and {:?} is {value:?}; it must be a number from 0 to {MAX_DISTANCE:e}",
            ids.get(a),
            ids.get(b)
        ),
        other => other.into(),
    }
}

pub fn verifying(error: VerifyError, ids: &Ids) -> anyhow::Error {
    match error {
        VerifyError::ForbiddenSingleton { cluster, point } => {
            anyhow!("cluster {cluster} is the singleton {:?}, which is not allowed", ids.get(point))
        }
        VerifyError::WrongExtent { .. } => {
            anyhow!(
                "{error}; the result is wrong, or belongs to another input or to other input options"
            )
        }
        VerifyError::OutOfReach { cluster, point } => {
            anyhow!("cluster {cluster} needs an infinite distance to hold {:?}", ids.get(point))
        }
        VerifyError::Input(error) => of_input(error, ids),
        other => other.into(),
    }
}
