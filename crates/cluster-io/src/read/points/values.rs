//! Finds the doubts that the values of points alone raise, in any format.

use std::f64::consts::{FRAC_PI_2, TAU};

use metric_core::PointMetric;

use crate::ReadOptions;
use crate::message::Message;
use crate::read::array::Array;
use crate::read::rounding::{FULL_SIMILARITY, agree};
use crate::scaling::Moments;

/// A column whose standard deviation is this many times that of all others together decides the
/// distances alone: the others add less than a thousandth.
const OUTWEIGHING_RATIO: f64 = 25.0;
/// Spreads are estimated from about this many rows.
const SPREAD_ROWS: usize = 4096;

/// A square is judged by this many of its rows.
const SQUARE_ROWS: usize = 32;

/// The doubts about an array that goes straight to a solver, to be measured by `metric`.
pub fn array_notes(array: &Array<'_>, metric: PointMetric) -> Vec<Message> {
    let is_places = metric == PointMetric::Haversine;
    let radians = is_places.then(|| radians(array)).flatten();
    radians.into_iter().chain(square_of_pairs(array)).map(Message::new).collect()
}

/// A notice if an array is symmetric, mostly filled, and has the diagonal of distances or of
/// similarities.
fn square_of_pairs(array: &Array<'_>) -> Option<String> {
    let (side, at) = (array.width, |a: usize, b: usize| array.at(a, b));
    if side < 3 || array.len() != side {
        return None;
    }
    let rows = 0..side.min(SQUARE_ROWS);
    let pairs = || rows.clone().flat_map(|a| (0..a).map(move |b| (a, b)));
    let has_diagonal = |value: f64| {
        rows.clone().all(|a| (at(a, a) - value).abs() <= 1e-2 * value.max(1e-4))
            && 2 * pairs().filter(|&(a, b)| at(a, b) != 0.0).count() > pairs().count()
            && pairs().any(|(a, b)| at(a, b) != value)
            && pairs().all(|(a, b)| agree(at(a, b), at(b, a)))
    };
    let (kind, advice) = match FULL_SIMILARITY.into_iter().find(|&top| has_diagonal(top)) {
        Some(top) => ("similarities", format!("`--similarity {top}` and no `--metric`")),
        None if has_diagonal(0.0) => ("distances", "`--format matrix`".to_owned()),
        None => return None,
    };
    Some(format!(
        "the rows were read as points, but form a symmetric square with the diagonal of {kind}; if they are such, give {advice}"
    ))
}

/// The one of `columns`, if any, beside which the others hardly count.
pub(super) fn outweighing(
    rows: &Array<'_>,
    columns: &[usize],
    has_headings: bool,
    options: &ReadOptions,
) -> Option<usize> {
    // A pair without headings is a strip of the plane, more likely than two kinds of measure.
    let is_strip = columns.len() == 2 && !has_headings;
    if is_strip || rows.len() < 4 || options.standardize {
        return None;
    }
    let step = (rows.len() / SPREAD_ROWS) | 1;
    let variance = |&at: &usize| {
        let values = (0..rows.len()).step_by(step).map(|row| rows.at(row, at));
        Moments::of(values.filter(|x| x.is_finite())).deviation.powi(2)
    };
    let variances: Vec<f64> = columns.iter().map(variance).collect();
    let heaviest = (0..columns.len()).max_by(|&a, &b| variances[a].total_cmp(&variances[b]))?;
    let others = (0..columns.len()).filter(|&at| at != heaviest);
    let rest: f64 = others.map(|at| variances[at]).sum();
    (rest > 0.0 && variances[heaviest] > OUTWEIGHING_RATIO.powi(2) * rest)
        .then_some(columns[heaviest])
}

pub(super) fn outweighing_notice(column: &str) -> String {
    format!(
        "column {column} outweighs all other coordinates; `--columns` can leave it out, and `--standardize` gives each the same weight"
    )
}

/// A notice if the rows look like the axes of points, or like a matrix with an odd diagonal.
pub(super) fn other_layout(rows: &Array<'_>, columns: &[usize]) -> Option<String> {
    let (len, dimension) = (rows.len(), columns.len());
    let diagonal_is = |is_beyond: fn(&f64, &f64) -> bool| {
        rows.rows().zip(columns).all(|(row, &diagonal)| {
            columns.iter().all(|&at| at == diagonal || is_beyond(&row[diagonal], &row[at]))
        })
    };
    if (2..=3).contains(&len) && dimension > 2 * len {
        Some(format!(
            "each of the {len} rows was read as a point with {dimension} coordinates; if each column is a point, transpose the file"
        ))
    } else if len == dimension && len >= 5 && (diagonal_is(f64::lt) || diagonal_is(f64::gt)) {
        Some("the rows were read as points, but form a square whose diagonal stands out, as in a matrix of distances or similarities; `--format matrix` reads distances, with 0 on the diagonal and at most one column of names".to_owned())
    } else {
        None
    }
}

/// A notice if the places may be in radians. Read as degrees, all of those lie in the sea off West
/// Africa.
pub(super) fn radians(places: &Array<'_>) -> Option<String> {
    let places = Some(places).filter(|places| places.width == 2)?.doubles();
    let places = places.as_chunks::<2>().0;
    let is_small = |&[latitude, longitude]: &[f64; 2]| {
        latitude.abs() <= FRAC_PI_2 + 1e-4 && longitude.abs() <= TAU + 1e-4
    };
    (places.iter().all(is_small) && places.iter().any(|place| place[0].fract() != 0.0)).then(|| {
        "the places were read as degrees, but all are small enough to be radians; if they are, convert them, or head two columns lat_rad and lon_rad".to_owned()
    })
}
