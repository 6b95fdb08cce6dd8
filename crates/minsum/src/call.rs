//! Refuses options that do not go together, before any file is read.

use cluster_facade::{Method, Objective};
use cluster_io::Format;

use crate::args::{SingletonArgs, SolveArgs};
use crate::input_args::MetricName;
use crate::wrong_call::WrongCall;

/// `radii` holds the options of that objective, and is `None` for diameters.
pub fn objective(radii: Option<&SingletonArgs>) -> Objective {
    if radii.is_some() { Objective::Radii } else { Objective::Diameters }
}

pub fn check(args: &SolveArgs, radii: Option<&SingletonArgs>) -> Result<(), WrongCall> {
    args.model.check(objective(radii))?;
    let has_table = args.input.format == Some(Format::SiteDistances);
    let sites =
        args.sites.as_ref().map(|_| "--sites").or(has_table.then_some("--format site-distances"));
    let is_euclidean = matches!(args.input.metric, None | Some(MetricName::Euclidean));
    let fault = match (sites, args.model.first_given().or(sites)) {
        (Some(flag), _) if radii.is_none() => {
            format!("{flag} is for minsum radii; a diameter has no centre")
        }
        _ if has_table && args.sites.is_some() => {
            "--format site-distances has its own sites; leave out --sites".to_owned()
        }
        (Some(flag), _) if args.model.free_centers => {
            format!("centres are either free or at sites; give --free-centers or {flag}, not both")
        }
        _ if args.model.free_centers && !is_euclidean => {
            "--free-centers needs --metric euclidean".to_owned()
        }
        (_, Some(flag)) if radii.is_some_and(SingletonArgs::needs_graph) => format!(
            "{flag} needs --method search, which does not take --no-singletons, --singletons or --centers"
        ),
        (_, Some(flag)) if !matches!(args.method, Method::Auto | Method::Search) => {
            format!("--method {} does not take {flag}; use --method search", args.method)
        }
        _ => return Ok(()),
    };
    Err(WrongCall(fault))
}
