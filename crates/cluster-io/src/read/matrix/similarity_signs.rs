//! Looks for signs that the values of a matrix are similarities, where no diagonal tells.

use metric_core::{Matrix, Metric};

use crate::read::rounding::likely_top;

/// The triples among this many points are looked at.
const SAMPLE_POINTS: usize = 24;
/// Among three objects, the two that are closest stand out: by the least distance, or by the
/// greatest similarity. Values are doubted if the greatest stands out this many times as far.
const STANDING_OUT: f64 = 3.0;

/// A notice if the values of a whole matrix look like similarities.
pub(super) fn doubt(matrix: &Matrix<'_>) -> Option<String> {
    let step = matrix.len().div_ceil(SAMPLE_POINTS);
    let points: Vec<usize> = (0..matrix.len()).step_by(step).collect();
    let pairs = || (0..points.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    let value = |a: usize, b: usize| matrix.distance(points[a], points[b]);
    // Tools write 0 for pairs that are too unlike to measure.
    let values = || pairs().map(|(a, b)| value(a, b)).filter(|&value| value > 0.0);
    let (least, largest) = (values().reduce(f64::min)?, values().reduce(f64::max)?);
    if points.len() < 3 || largest > 100.0 || values().all(|value| value.fract() == 0.0) {
        return None;
    }
    let (mut above, mut below) = (0.0, 0.0);
    for (a, b, c) in pairs().flat_map(|(a, b)| (0..b).map(move |c| (a, b, c))) {
        let mut sides = [value(a, b), value(b, c), value(a, c)];
        sides.sort_by(f64::total_cmp);
        (above, below) = (above + sides[2] - sides[1], below + sides[1] - sides[0]);
    }
    let is_share = largest <= 1.0 || largest >= 80.0;
    let is_inverted = is_share && points.len() >= 5 && above > STANDING_OUT * below;
    (are_identities(least, largest) || is_inverted).then(|| notice(largest))
}

/// A notice if listed values look like similarities. They have too few triples, so only their range
/// tells.
pub(super) fn of_listed(values: impl Iterator<Item = f64> + Clone) -> Option<String> {
    let values =
        values.filter(|&value| value > 0.0 && value.is_finite()).take(SAMPLE_POINTS.pow(2));
    let (least, largest) = (values.clone().reduce(f64::min)?, values.reduce(f64::max)?);
    let are_shares =
        largest <= 1.0 && least < largest && are_identities(100.0 * least, 100.0 * largest);
    (are_identities(least, largest) || are_shares).then(|| notice(largest))
}

fn are_identities(least: f64, largest: f64) -> bool {
    least >= 60.0 && (90.0..=100.0).contains(&largest)
}

fn notice(largest: f64) -> String {
    format!(
        "the values were read as distances, but look like similarities; if they are, give `--similarity {}`",
        likely_top(largest)
    )
}
