//! Rows of numbers that form a square or a triangle, and their validation as distances.

use super::entries::{self, FULL_SIMILARITY, agree, condensed_index};
use crate::error::{fault, quoted};
use crate::{Dataset, Format, Ids, ReadError};

#[derive(Debug, Default)]
pub(crate) struct GridRow {
    pub line: usize,
    /// The field that holds the first value.
    pub first_field: usize,
    /// NaN where a value is missing.
    pub values: Vec<f64>,
}

#[derive(Debug, Default)]
pub(crate) struct Grid {
    pub rows: Vec<GridRow>,
    /// A name for each point, if the file has them.
    pub names: Option<Ids>,
    /// How many points the file says there are.
    pub stated_side: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum GridShape {
    Square,
    Lower { diagonal: bool },
    Upper { diagonal: bool },
}

impl GridShape {
    /// The points whose distances to `point` its row holds.
    fn span(self, point: usize, side: usize) -> std::ops::Range<usize> {
        match self {
            Self::Square => 0..side,
            Self::Lower { diagonal } => 0..point + usize::from(diagonal),
            Self::Upper { diagonal } => point + usize::from(!diagonal)..side,
        }
    }
}

impl Grid {
    fn name(&self, point: usize) -> String {
        match self.names.as_ref().filter(|names| point < names.len()) {
            Some(names) => quoted(&names.get(point)),
            None => (point + 1).to_string(),
        }
    }

    /// The shape and the number of points. A triangle without a diagonal has an empty row, which
    /// is added if the file leaves it out.
    fn shape(&mut self) -> (GridShape, usize) {
        let (first, count) = (self.rows[0].values.len(), self.rows.len());
        let second = self.rows.get(1).map_or(first, |row| row.values.len());
        // A diagonal of similarities must be seen as a diagonal too, to be refused as such.
        let is_diagonal = |end: fn(&[f64]) -> Option<&f64>| match self.stated_side {
            Some(side) => side == count && self.rows.iter().all(|row| !row.values.is_empty()),
            None => [0.0, 1.0]
                .iter()
                .any(|fixed| self.rows.iter().all(|row| end(&row.values) == Some(fixed))),
        };
        let empty = GridRow { line: self.rows[0].line, ..GridRow::default() };
        if first <= 1 && (second > first || first == 0) {
            let diagonal = first == 1
                && (self.rows[0].values[0] == 0.0 && self.rows[1].values[1] == 0.0
                    || is_diagonal(<[f64]>::last));
            if first == 1 && !diagonal {
                self.rows.insert(0, empty);
            }
            (GridShape::Lower { diagonal }, self.stated_side.unwrap_or(self.rows.len()))
        } else if second + 1 == first
            && self.rows.get(2).is_none_or(|third| third.values.len() + 2 == first)
        {
            let diagonal =
                self.stated_side.map_or_else(|| is_diagonal(<[f64]>::first), |side| side == first);
            if !diagonal && count == first {
                self.rows.push(empty);
            }
            (
                GridShape::Upper { diagonal },
                self.stated_side.unwrap_or(first + usize::from(!diagonal)),
            )
        } else {
            (GridShape::Square, self.stated_side.unwrap_or(first))
        }
    }

    /// `self.rows` must not be empty.
    pub fn into_dataset(mut self, source: &str) -> Result<Dataset, ReadError> {
        let (shape, side) = self.shape();
        self.check_counts(shape, side)?;
        self.check_diagonal(shape, side)?;
        let mut condensed = vec![f64::NAN; side * (side - 1) / 2];
        let noise = entries::noise(self.rows.iter().flat_map(|row| &row.values).copied());
        let mut worst: Option<(f64, ReadError)> = None;
        for (point, row) in self.rows.iter().enumerate() {
            for (other, (at, &value)) in shape.span(point, side).zip(row.values.iter().enumerate())
            {
                let place = |error: ReadError| error.at(row.line, row.first_field + at);
                if other == point {
                    continue;
                }
                if value.is_nan() {
                    return Err(place(fault!(
                        MissingValue,
                        "the distance between {} and {} is missing",
                        self.name(point),
                        self.name(other)
                    )));
                }
                let value = entries::check(value, noise).map_err(place)?;
                let known = &mut condensed[condensed_index(point, other, side)];
                let difference = (*known - value).abs();
                if known.is_nan() {
                    *known = value;
                } else if agree(*known, value) {
                    *known = known.midpoint(value);
                } else if worst.as_ref().is_none_or(|(largest, _)| difference > *largest) {
                    let (a, b) = (self.name(other), self.name(point));
                    let error = fault!(
                        NotDistances,
                        "the matrix is not symmetric: at worst, {a} to {b} is {known} but {b} to {a} is {value}; if the rows are points, give --format points"
                    );
                    worst = Some((difference, place(error)));
                }
            }
        }
        worst.map_or(Ok(()), |(_, error)| Err(error))?;
        if let Some(point) = self.names.as_ref().and_then(Ids::first_unusable) {
            return Err(fault!(BadValue, "the name {} is empty or repeated", self.name(point))
                .at(self.rows[point].line, 0));
        }
        let layout = match shape {
            GridShape::Square => "square",
            GridShape::Lower { .. } => "lower triangle",
            GridShape::Upper { .. } => "upper triangle",
        };
        let is_binary = side > 3
            && condensed.iter().all(|&distance| distance == 0.0 || distance == 1.0)
            && condensed.contains(&0.0)
            && condensed.contains(&1.0);
        let mut dataset = entries::dataset(
            Format::Matrix,
            condensed,
            self.names,
            &format!("{source}, {layout}"),
        )?;
        let notice = "all entries are 0 or 1, and were read as distances; a graph must be given by its edges";
        dataset.notices.extend(is_binary.then(|| notice.to_owned()));
        Ok(dataset)
    }

    fn check_counts(&self, shape: GridShape, side: usize) -> Result<(), ReadError> {
        for (point, row) in self.rows.iter().enumerate().take(side) {
            let (found, expected) = (row.values.len(), shape.span(point, side).len());
            if found != expected {
                let error = fault!(
                    CountMismatch,
                    "the row of {} has {found} distances, but a matrix of {side} points needs {expected} here",
                    self.name(point)
                );
                return Err(error.at(row.line, row.first_field + found.min(expected)));
            }
        }
        let count = self.rows.len();
        if count != side || self.names.as_ref().is_some_and(|names| names.len() != side) {
            let advice = if count < side { "is the file cut short? If" } else { "if" };
            let error = fault!(
                CountMismatch,
                "the matrix has {count} rows, but {side} are expected; {advice} the rows are points, give --format points"
            );
            return Err(error.on_line(self.rows[side.min(count - 1)].line));
        }
        Ok(())
    }

    fn check_diagonal(&self, shape: GridShape, side: usize) -> Result<(), ReadError> {
        let place = |point: usize| {
            Some(shape.span(point, side))
                .filter(|span| span.contains(&point))
                .map(|span| point - span.start)
        };
        let diagonal =
            || self.rows.iter().enumerate().filter_map(|(point, row)| Some((row, place(point)?)));
        let largest = self
            .rows
            .iter()
            .flat_map(|row| &row.values)
            .copied()
            .filter(|x| x.is_finite())
            .fold(0.0, f64::max);
        let Some((row, at)) = diagonal().find(|(row, at)| row.values[*at].abs() > 1e-7 * largest)
        else {
            return Ok(());
        };
        let error = if diagonal()
            .all(|(row, at)| FULL_SIMILARITY.iter().any(|&full| agree(row.values[at], full)))
        {
            fault!(
                NotDistances,
                "the diagonal is all {}, so these are similarities; turn them into distances first, or give --format points",
                row.values[at]
            )
        } else {
            fault!(
                NotDistances,
                "the diagonal holds {}, not 0; if the rows are points, give --format points",
                row.values[at]
            )
        };
        Err(error.at(row.line, row.first_field + at))
    }
}
