//! Validates a square or a triangle of numbers as distances.

use super::entries::{self, condensed_index};
use super::grid::{Grid, GridShape};
use super::scale::ValueScale;
use crate::error::fault;
use crate::read::rounding::{FULL_SIMILARITY, agree, largest_finite, likely_top};
use crate::{Dataset, Format, ReadError, ReadOptions};

/// Makes a dataset of `grid`. `source` names the format in the description.
pub(crate) fn read(
    mut grid: Grid,
    source: &str,
    options: &ReadOptions,
) -> Result<Dataset, ReadError> {
    let mut shape = grid.checked_shape()?;
    let largest = largest_finite(grid.rows.iter().flat_map(|row| &row.values).copied());
    let scale = ValueScale::of(options, [largest]);
    let doubt = check_diagonal(&grid, shape, scale, 1e-7 * largest)?;
    let mut layout = format!("{source}, {}", shape.name());
    if let Some(triangle) = grid.drop_zero_half(shape) {
        layout = format!("{source}, {} filled up with zeros", triangle.name());
        shape = triangle;
    }
    let side = grid.rows.len();
    let mut condensed = vec![f64::NAN; side * (side - 1) / 2];
    let mut worst: Option<(f64, ReadError)> = None;
    for (point, other, value) in grid.entries(shape).filter(|(point, other, _)| point != other) {
        let place = |error| grid.locate(error, shape, point, other);
        if value.is_nan() && scale.missing_is_far {
            continue;
        } else if value.is_nan() {
            return Err(place(fault!(
                MissingValue,
                "the distance between {} and {} is missing; if they are out of reach, write inf or give `--missing-is-far`; give `--format adjacency` for a graph",
                grid.name(point),
                grid.name(other)
            )));
        }
        let value = scale.distance(value).map_err(place)?;
        let known = &mut condensed[condensed_index(point, other, side)];
        let difference = (*known - value).abs();
        if known.is_nan() {
            *known = value;
        } else if let Some(rule) = options.symmetrize {
            *known = rule.combine(*known, value);
        } else if agree(*known, value) || difference <= scale.noise {
            *known = if grid.keeps_upper { *known } else { known.midpoint(value) };
        } else if worst.as_ref().is_none_or(|(largest, _)| difference > *largest) {
            let (a, b) = (grid.name(other), grid.name(point));
            let (known, value) = (scale.shown(*known), scale.shown(value));
            let error = fault!(
                NotDistances,
                "the matrix is not symmetric: at worst, {a} to {b} is {known} but {b} to {a} is {value}; give `--symmetrize min`, mean or max, or `--format points` if the rows are points"
            );
            worst = Some((difference, place(error)));
        }
    }
    worst.map_or(Ok(()), |(_, error)| Err(error))?;
    condensed.iter_mut().filter(|value| value.is_nan()).for_each(|value| *value = f64::INFINITY);
    let mut dataset = entries::dataset(Format::Matrix, condensed, grid.names, &layout, options)?;
    dataset.notices.extend(doubt);
    if let Some(rule) = options.symmetrize.filter(|_| shape == GridShape::Square) {
        dataset.description += &rule.describe();
    }
    Ok(dataset)
}

/// Refuses a diagonal that does not mean "identical", or gives a notice on it. A distance within
/// `tolerance` of 0 will do.
fn check_diagonal(
    grid: &Grid,
    shape: GridShape,
    scale: ValueScale,
    tolerance: f64,
) -> Result<Option<String>, ReadError> {
    let diagonal = || {
        let all =
            (0..grid.rows.len()).filter_map(|point| Some((point, grid.get(shape, point, point)?)));
        all.filter(|(_, value)| !value.is_nan())
    };
    let is_right = |value: f64| match scale.top {
        Some(top) => scale.is_identical(top.less(value)),
        None => scale.is_identical(value) || value.abs() <= tolerance,
    };
    let Some((point, value)) = diagonal().find(|&(_, value)| !is_right(value)) else {
        return Ok(None);
    };
    let is_full = |value| FULL_SIMILARITY.iter().any(|&full| agree(value, full));
    let error = if let Some(top) = scale.top {
        // SciPy's `squareform` puts zeros on the diagonal, even of similarities.
        if diagonal().all(|(_, value)| value == 0.0) {
            return Ok(Some("the diagonal is 0, as that of distances is, but the values were read as similarities".to_owned()));
        }
        fault!(
            NotDistances,
            "the diagonal holds {value}, but `--similarity` gives {} as identical",
            top.value
        )
    } else if diagonal().all(|(_, value)| is_full(value)) {
        fault!(
            NotDistances,
            "the diagonal is all {value}, so these are similarities; give `--similarity {}`, or `--format points`",
            likely_top(value)
        )
    } else {
        fault!(
            NotDistances,
            "the diagonal holds {value}, but the distance from {} to itself must be 0; if the rows are points, give `--format points`",
            grid.name(point)
        )
    };
    Err(grid.locate(error, shape, point, point))
}
