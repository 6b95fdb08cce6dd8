//! Doubts that the values alone raise, in any format.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::slice::ChunksExact;

use crate::ReadOptions;
use crate::scaling::Moments;

/// A column whose standard deviation is this many times that of all others together decides the
/// distances alone: the others add less than a thousandth.
const OUTWEIGHING_RATIO: f64 = 25.0;
/// Spreads are estimated from about this many rows.
const SPREAD_ROWS: usize = 4096;

/// The one of `columns`, if any, beside which the others hardly count.
pub(super) fn outweighing(
    rows: ChunksExact<'_, f64>,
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
        let values = rows.clone().step_by(step).map(|row| row[at]).filter(|x| x.is_finite());
        Moments::of(values).deviation.powi(2)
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

/// Rows that look like the axes of points, or like those of a matrix with an odd diagonal.
pub(super) fn other_layout(rows: ChunksExact<'_, f64>, columns: &[usize]) -> Option<String> {
    let (len, dimension) = (rows.len(), columns.len());
    let diagonal_is = |is_beyond: fn(&f64, &f64) -> bool| {
        rows.clone().zip(columns).all(|(row, &own)| {
            columns.iter().all(|&at| at == own || is_beyond(&row[own], &row[at]))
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

/// As degrees, all angles in radians lie in the sea off West Africa.
pub(super) fn radians(places: &[f64]) -> Option<String> {
    let places = places.as_chunks::<2>().0;
    let is_small = |&[latitude, longitude]: &[f64; 2]| {
        latitude.abs() <= FRAC_PI_2 + 1e-4 && longitude.abs() <= TAU + 1e-4
    };
    (places.iter().all(is_small) && places.iter().any(|place| place[0].fract() != 0.0)).then(|| {
        "the places were read as degrees, but all are small enough to be radians; if they are, convert them, or head two columns lat_rad and lon_rad".to_owned()
    })
}
