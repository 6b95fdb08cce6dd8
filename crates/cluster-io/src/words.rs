//! Puts numbers, names and results into words, for the summary and the pictures.

use metric_core::support::extent_rounding;
use metric_core::{Cluster, Minimize, Objective, Solution};

use crate::message::counted;
use crate::record::Record;

/// The significant digits of a number in a summary.
const DIGITS: usize = 7;

/// Writes `value` with `digits` significant digits, without trailing zeros.
pub fn rounded(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.0$e}", digits - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e12).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// A cost or a distance as summaries write it, with seven significant digits.
pub fn number(value: f64) -> String {
    rounded(value, DIGITS)
}

/// A radius or a diameter of `solution` as summaries write it.
pub(crate) fn extent(value: f64, solution: &Solution) -> String {
    extent_to(DIGITS, value, solution)
}

/// An extent is rounded up, so that it holds its cluster when it is given as a cap. An excess that
/// is only the rounding of the input does not count.
fn extent_to(digits: usize, value: f64, solution: &Solution) -> String {
    let nearest: f64 = rounded(value, digits).parse().unwrap_or(value);
    if value <= nearest + extent_rounding(solution) {
        return rounded(value, digits);
    }
    let last_digit = 10_f64.powf(value.log10().floor() + 1.0 - digits as f64);
    rounded(nearest + last_digit, digits)
}

/// The cost of a solution as summaries write it.
pub fn cost(solution: &Solution) -> String {
    cost_to(DIGITS, solution)
}

/// The cost of a solution to so many significant digits.
pub(crate) fn cost_to(digits: usize, solution: &Solution) -> String {
    match solution.model().minimize {
        Minimize::Largest => extent_to(digits, solution.cost(), solution),
        _ => rounded(solution.cost(), digits),
    }
}

/// A gap as summaries write it: rounded up, so that it never looks smaller than it is.
pub fn percent(share: f64) -> String {
    format!("{}%", (share * 1e4).ceil().max(0.0) / 100.0)
}

/// A file's text with blanks for its control characters, which a terminal would obey.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

pub(crate) fn extent_name(objective: Objective) -> &'static str {
    if objective == Objective::Radii { "radius" } else { "diameter" }
}

/// What the cost of a solution is, such as "Sum of squared radii".
pub fn cost_name(solution: &Solution) -> String {
    let (model, extents) = (solution.model(), solution.objective());
    let sum = match model.power {
        _ if model.fewest
            && solution.clusters().iter().any(|cluster| cluster.existing().is_some()) =>
        {
            return "Number of new clusters".to_owned();
        }
        _ if model.fewest => return "Number of clusters".to_owned(),
        _ if model.minimize == Minimize::Outliers => {
            return solution
                .outlier_weight()
                .map_or("Points left out", |_| "Weight left out")
                .to_owned();
        }
        _ if model.minimize == Minimize::Largest => {
            return format!("Largest {}", extent_name(extents));
        }
        1.0 => format!("Sum of {extents}"),
        2.0 => format!("Sum of squared {extents}"),
        power => format!("Sum of {extents} to the power {power}"),
    };
    match model.cluster_cost {
        0.0 => sum,
        cost => format!("{sum}, plus {} a cluster", number(cost)),
    }
}

/// The weight of all points, or their number if they have no weights.
pub(crate) fn total_weight(solution: &Solution) -> f64 {
    let held: f64 = solution.clusters().iter().filter_map(Cluster::weight).sum();
    solution.outlier_weight().map_or(solution.labels().len() as f64, |left| held + left)
}

/// For maximal covering: the per cent that are covered, and the most that could be.
pub(crate) fn coverage(solution: &Solution) -> Option<[f64; 2]> {
    let total = total_weight(solution);
    let covered = |left: f64| if total > 0.0 { 100.0 * (total - left) / total } else { 100.0 };
    (solution.model().minimize == Minimize::Outliers)
        .then(|| [solution.cost(), solution.lower_bound()].map(covered))
}

/// Counts the points, clusters and outliers, as in "150 points in 3 clusters and 2 outliers".
pub fn head_count(solution: &Solution) -> String {
    let (all, outliers) = (solution.labels().len(), solution.outliers().len());
    let clusters = counted(solution.clusters().len(), "cluster");
    let clustered = format!("{} in {clusters}", counted(all - outliers, "point"));
    match outliers {
        0 => clustered,
        _ => format!("{clustered} and {}", counted(outliers, "outlier")),
    }
}

/// What a clustering had to obey, besides k.
pub(crate) fn conditions(record: &Record) -> Vec<String> {
    let solution = record.solution();
    let (model, extent) = (solution.model(), extent_name(solution.objective()));
    let allowed = model.outlier_weight.max(model.outliers as f64);
    let conditions = [
        model.max_extent.map(|cap| format!("{extent} at most {cap}")),
        (allowed > 0.0).then(|| match solution.outlier_weight() {
            Some(left) => format!("outliers of weight {}, up to {}", number(left), number(allowed)),
            None => format!("up to {}", counted(allowed as usize, "outlier")),
        }),
        record.existing_count().map(|count| counted(count, "existing centre")),
        record.site_count().map(|count| counted(count, "candidate site")),
        model.free_centers.then(|| "free centres".to_owned()),
        model.apart.then(|| "centres apart".to_owned()),
    ];
    conditions.into_iter().flatten().collect()
}

/// What was asked: k, if it was given, and the [`conditions`].
pub(crate) fn question(record: &Record) -> Vec<String> {
    record.limit().map(|k| format!("k = {k}")).into_iter().chain(conditions(record)).collect()
}
