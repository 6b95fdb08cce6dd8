//! Explains why a question got no clustering, and names the options that would help.

use cluster_facade::geom_msd::Error as GeometryError;
use cluster_facade::graph_msr::Error as GraphError;
use cluster_facade::metric_core::Error as InputError;
use cluster_facade::{ANY_K, Error, Method, Objective};
use cluster_io::support::{counted, point_mark};

use crate::explain::of_data;
use crate::{Fault, FaultKind, Question, Singletons, Subject};

pub(crate) fn explain(error: Error, question: &Question, subject: &Subject<'_>) -> Fault {
    match error {
        Error::NotApplicable { method, needs, instead } => {
            // Only whether points lie in the plane and distances are finite depends on the input.
            let suits_call = match method {
                _ if needs == "finite distances" => true,
                Method::Directions => question.objective == Objective::Diameters,
                Method::Separator => !question.needs_graph(),
                _ => false,
            };
            let kind = if suits_call { FaultKind::BadInput } else { FaultKind::WrongCall };
            Fault::new(kind, format!("`--method {method}` needs {needs}; use `--method {instead}`"))
        }
        Error::Geometry(error @ GeometryError::SmallEpsilon { .. }) => {
            Fault::wrong_call(error.to_string())
        }
        Error::Geometry(GeometryError::OutOfRange { point, axis, value }) => {
            let column = subject.meaning.axis(axis).map(|name| format!("column {name}"));
            Fault::bad_input(format!(
                "{} of {} is {value:e}; `--method {}` needs 0 or a magnitude from 1e-100 to 1e100",
                column.unwrap_or_else(|| format!("`column {}`", axis + 1)),
                point_mark(point),
                question.method
            ))
        }
        Error::NotMetric { method, violation } => {
            let [a, b, via] = [violation.a, violation.b, violation.via].map(point_mark);
            Fault::bad_input(format!(
                "{a} and {b} are {} apart, but only {} through {via}; `--method {method}` needs the triangle inequality, so use `--method search`",
                violation.direct, violation.detour
            ))
        }
        Error::Graph(GraphError::Weighted) => Fault::bad_input(
            "`--no-singletons`, `--singletons` and `--centers` count hops, but this graph has weights; add `--unweighted` to ignore them",
        ),
        Error::Graph(GraphError::Isolated { vertex, count }) => {
            let rest = match question.singletons {
                Singletons::Given(_) => format!(
                    "once the given singletons are taken out ({count} in all), so it must be one too; add it to `--singletons`"
                ),
                _ => format!(
                    "({count} in all), so it could only be a singleton; give `--largest-component`, list such vertices in `--singletons`, or allow all singletons"
                ),
            };
            let vertex = point_mark(vertex);
            Fault::new(
                FaultKind::NoClustering,
                format!("no clustering exists: {vertex} is isolated {rest}"),
            )
        }
        Error::Graph(error @ GraphError::TooManyClusters { needed, .. }) => {
            Fault::bad_input(format!(
                "{error}: one for each singleton, and one for each component left without them. So they are not from an optimum; give others, or `-k {needed}` or more"
            ))
        }
        Error::Input(error) => of_question(error, question, subject),
        other => of_data(other),
    }
}

fn of_question(error: InputError, question: &Question, subject: &Subject<'_>) -> Fault {
    let has_sites = subject.site_ids.is_some();
    let (cap, limit, loosen) = match question.min_similarity {
        Some(least) => ("--min-similarity", Some(least), "lower"),
        None => (question.cap_flag(), question.cap, "raise"),
    };
    let within = limit.map_or(String::new(), |limit| format!(" within `{cap} {limit}`"));
    let ways =
        [limit.map(|_| format!("{loosen} `{cap}`, ")), has_sites.then(|| "add sites, ".into())];
    let ways: String = ways.into_iter().flatten().collect();
    let more = if question.allows_outliers() { "more " } else { "" };
    let none_exists =
        |why: String| Fault::new(FaultKind::NoClustering, format!("no clustering exists{why}"));
    let with_k = |k: usize| if k == ANY_K { String::new() } else { format!(" with `-k {k}`") };
    match error {
        InputError::TooManyComponents { components, k } => none_exists(format!(
            ": the graph has {components} components and no cluster can span two, so `-k {k}` is too small; give `-k {components}` or more, or `--largest-component`, or allow {more}`--outliers`"
        )),
        InputError::Unreachable { point, count, .. } => {
            let others = match count {
                0 | 1 => String::new(),
                _ => format!(" or {}", counted(count - 1, "other point")),
            };
            let point = point_mark(point);
            let allow = match subject.weights {
                Some(_) => format!("allow {more}`--outliers`"),
                None => format!("give `--outliers {count}`"),
            };
            none_exists(format!(": no site reaches {point}{others}{within}; {ways}or {allow}"))
        }
        InputError::ZeroClusters => {
            none_exists(" with `-k 0`: there are no existing centres; start from `-k 1`".to_owned())
        }
        InputError::TooFewClusters { k: 0, .. } => none_exists(format!(
            " with `-k 0`: the existing centres do not reach enough points{within}; raise `-k`, allow {more}`--outliers`, or count what they leave with `--minimize outliers`"
        )),
        InputError::TooFewClusters { needed, k } => {
            let cause = match (&within[..], has_sites) {
                ("", true) => " to reach the points from the sites",
                ("", false) => " to keep infinite distances out of them",
                (within, _) => within,
            };
            let fewest = question.cap.map_or("", |_| " (`-k fewest` finds the least number)");
            none_exists(format!(
                "{}: at least {needed} clusters are needed{cause}; raise `-k`{fewest}, {ways}or allow {more}`--outliers`",
                with_k(k)
            ))
        }
        InputError::NoneFound { found, k } => {
            let other_way =
                found.map(|found| format!(", or give `-k {found}`, for which it has found one"));
            let message = format!(
                "the search ran out of time before it found a clustering{}{within} or ruled one out; raise `--time-limit`{}",
                with_k(k),
                other_way.unwrap_or_default()
            );
            Fault::new(FaultKind::OutOfTime, message)
        }
        InputError::Undecided { found, k } => Fault::bad_input(format!(
            "the search could neither find a clustering{}{within} nor rule one out: a free centre's radius equals the cap but for rounding, or the search ran out of room; raise the cap a little, or give `-k {found}`, for which it has found one",
            with_k(k)
        )),
        other => other.into(),
    }
}

#[cfg(test)]
mod tests {
    use cluster_facade::Minimize;
    use cluster_io::ReadOptions;
    use cluster_io::support::Source;

    use super::*;
    use crate::{Counts, Measure};

    #[test]
    fn a_question_without_k_is_not_quoted_with_one() {
        let dataset = Source::Bytes(b"x\n0\n5\n").read("points", &ReadOptions::new()).unwrap();
        let cluster_io::Data::Points(points) = dataset.data() else { panic!("{dataset:?}") };
        let measure = Measure::Direct(points);
        let subject = Subject::of(&dataset, &measure, None);
        let question = Question {
            objective: Objective::Radii,
            k: Some(Counts::Fewest),
            minimize: Minimize::Sum,
            power: None,
            cluster_cost: None,
            outliers: None,
            cap: Some(1.0),
            min_similarity: None,
            free_centers: false,
            apart: false,
            assign_outliers: false,
            singletons: Singletons::Any,
            method: Method::Auto,
            epsilon: None,
        };
        let text = |error| of_question(error, &question, &subject).to_string();
        for (k, words) in
            [(ANY_K, "a clustering within --max"), (3, "a clustering with -k 3 within")]
        {
            for error in
                [InputError::NoneFound { found: None, k }, InputError::Undecided { found: 4, k }]
            {
                let text = text(error);
                assert!(text.contains(words), "{text}");
            }
        }
    }
}
