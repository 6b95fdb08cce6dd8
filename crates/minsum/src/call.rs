//! Turns the arguments into a question, before any file is read.

use cluster_facade::{Objective, PointMetric};
use cluster_frontend::{Extras, Fault, Question, Singletons};
use cluster_io::Format;
use cluster_io::support::NamedMetric;

use crate::args::{SingletonArgs, SolveArgs};
use crate::input::Input;

/// The checked question. `radii` holds the options of that objective, and is `None` for diameters.
/// Lists of vertices stay empty until [`name_vertices`] fills them.
pub fn question(args: &SolveArgs, radii: Option<&SingletonArgs>) -> Result<Question, Fault> {
    let model = &args.model;
    let question = Question {
        objective: if radii.is_some() { Objective::Radii } else { Objective::Diameters },
        k: model.k.clone(),
        minimize: model.minimize,
        power: model.power,
        cluster_cost: model.cluster_cost,
        outliers: model.outliers,
        cap: model.max_radius.or(model.max_diameter),
        min_similarity: model.min_similarity,
        free_centers: model.free_centers,
        apart: model.apart,
        assign_outliers: model.assign_outliers,
        singletons: match radii {
            Some(SingletonArgs { no_singletons: true, .. }) => Singletons::Forbidden,
            Some(SingletonArgs { singletons: Some(_), .. }) => Singletons::Given(Vec::new()),
            Some(SingletonArgs { centers: Some(_), .. }) => Singletons::FromCenters(Vec::new()),
            _ => Singletons::Any,
        },
        method: args.method,
        epsilon: args.epsilon,
    };
    let has_table = args.input.format == Some(Format::SiteDistances);
    let is_euclidean = args
        .input
        .metric
        .is_none_or(|metric| metric == NamedMetric::Points(PointMetric::Euclidean));
    let fault = match (radii, &args.beside.sites) {
        (Some(_), _) if model.max_diameter.is_some() => {
            "--max-diameter is for minsum diameters; cap radii with --max-radius"
        }
        (None, _) if model.max_radius.is_some() => {
            "--max-radius is for minsum radii; cap diameters with --max-diameter"
        }
        (Some(_), Some(_)) if has_table => {
            "--format site-distances has its own sites; leave out --sites"
        }
        (Some(_), None) if model.free_centers && !is_euclidean => {
            "--free-centers needs --metric euclidean"
        }
        (_, sites) => {
            let column = args.input.weight_column.as_ref().map(|_| "--weight-column");
            let extras = Extras {
                sites: sites
                    .as_ref()
                    .map(|_| "--sites")
                    .or(has_table.then_some("--format site-distances")),
                weights: args.beside.weights.as_ref().map(|_| "--weights").or(column),
                has_existing: args.beside.existing.is_some(),
                has_scores: args.beside.prefer.is_some(),
            };
            return question.check(extras).map(|()| question);
        }
    };
    Err(Fault::wrong_call(fault))
}

pub fn name_vertices(
    question: &mut Question,
    radii: &SingletonArgs,
    input: &Input,
) -> Result<(), Fault> {
    match (&mut question.singletons, &radii.singletons, &radii.centers) {
        (Singletons::Given(points), Some(ids), _) => *points = input.points("--singletons", ids)?,
        (Singletons::FromCenters(points), _, Some(ids)) => {
            *points = input.points("--centers", ids)?
        }
        _ => {}
    }
    Ok(())
}
