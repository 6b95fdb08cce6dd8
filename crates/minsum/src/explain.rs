//! The libraries' errors in the user's terms: points by their ids, and ways out as options.

use anyhow::anyhow;
use cluster_facade::geom_msd::Error as GeometryError;
use cluster_facade::graph_msr::Error as GraphError;
use cluster_facade::metric_core::Error as InputError;
use cluster_facade::{Error, Method, VerifyError};
use cluster_io::Ids;

use crate::args::SingletonArgs;
use crate::wrong_call::WrongCall;

/// `radii` holds the options of that objective, and is `None` for diameters.
pub fn solving(error: Error, ids: &Ids, radii: Option<&SingletonArgs>) -> anyhow::Error {
    let has_singletons = radii.is_some_and(|radii| radii.singletons.is_some());
    match error {
        Error::NotApplicable { method, needs, instead } => {
            let message = format!("--method {method} needs {needs}; use --method {instead}");
            // Only whether points lie in the plane depends on the input.
            let suits_call = match method {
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
            let [a, b, via] = [violation.a, violation.b, violation.via].map(|point| ids.get(point));
            anyhow!(
                "{a:?} and {b:?} are {} apart, but only {} through {via:?}; --method {method} needs the triangle inequality, so use --method search",
                violation.direct,
                violation.detour
            )
        }
        Error::Input(InputError::TooManyComponents { components, k }) => anyhow!(
            "the graph has {components} components and no cluster can span two, so -k {k} is too small; give -k {components} or more, or --largest-component"
        ),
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
        Error::Input(error @ InputError::RangeTooLong { .. }) => {
            WrongCall(error.to_string()).into()
        }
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
        other => other.into(),
    }
}
