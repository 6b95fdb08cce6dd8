//! Turns the numbers of a source into distances, be they distances or similarities.

use rustc_hash::FxHashSet;

use crate::error::{fault, quoted};
use crate::number::check_distance;
use crate::read::rounding::largest_finite;
use crate::similarity::TopSimilarity;
use crate::{Ids, ReadError, ReadOptions};

/// A similarity that differs from the top by at most this share of it may mean identical. That is
/// one step of bfloat16, the coarsest type that embeddings are stored in.
const IDENTICAL_WITHIN: f64 = 1.0 / 128.0;

/// What the numbers of a source stand for, and how much rounding they may carry.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ValueScale {
    /// The similarity that means identical, if the numbers are similarities.
    pub top: Option<TopSimilarity>,
    /// How far from 0 single precision may leave a distance of 0, as in 1 - cos.
    pub noise: f64,
    pub missing_is_far: bool,
}

impl ValueScale {
    /// The scale for numbers of the size of `values`.
    pub fn of(options: &ReadOptions, values: impl IntoIterator<Item = f64>) -> Self {
        let top = options.similarity;
        let size = top.map_or_else(|| largest_finite(values.into_iter()).min(1.0), |top| top.value);
        Self { top, noise: 1e-6 * size, missing_is_far: options.missing_is_far }
    }

    /// The distance that `value` stands for, unless it cannot be one. NaN is a missing value.
    pub fn distance(self, value: f64) -> Result<f64, ReadError> {
        match (self.top.map_or(value, |top| top.less(value)), self.top) {
            _ if value.is_nan() && self.missing_is_far => Ok(f64::INFINITY),
            _ if value.is_nan() => Err(fault!(
                MissingValue,
                "this distance is missing or not a number; if that means out of reach, give `--missing-is-far`"
            )),
            (distance @ ..0.0, _) if self.is_identical(distance) => Ok(0.0),
            (..0.0, Some(TopSimilarity { value: top, .. })) => Err(fault!(
                BadValue,
                "the similarity {value} is above {top}, which `--similarity` gives as identical"
            )),
            (distance, _) => check_distance(distance),
        }
    }

    /// The distance in a cell, which has a number or an error in its place.
    pub fn of_cell(self, cell: Result<f64, ReadError>) -> Result<f64, ReadError> {
        let is_missing = |error: &ReadError| error.kind() == crate::ErrorKind::MissingValue;
        self.distance(if cell.as_ref().is_err_and(is_missing) { f64::NAN } else { cell? })
    }

    /// As [`of_cell`](Self::of_cell), but any similarity will do between a name and itself.
    pub fn of_link(self, cell: Result<f64, ReadError>, is_loop: bool) -> Result<f64, ReadError> {
        match self.top {
            Some(top) if is_loop => Ok(cell.map_or(0.0, |similarity| top.less(similarity))),
            _ => self.of_cell(cell),
        }
    }

    /// Whether a point may be this far from itself. Estimated identities miss the top a little.
    pub fn is_identical(self, distance: f64) -> bool {
        distance.abs() <= self.top.map_or(self.noise, |top| IDENTICAL_WITHIN * top.value)
    }

    /// A notice if a point that is paired with itself lacks the similarity of identical points.
    /// `loops` are such points with their distances, which are not used.
    pub fn self_hit_notice(
        self,
        loops: impl Iterator<Item = (u32, f64)> + Clone,
        ids: &Ids,
    ) -> Option<String> {
        let top = self.top?.value;
        let mut loops = loops.filter(|(_, distance)| distance.is_finite());
        // A sequence with repeats has weaker hits on itself beside the full one.
        let full = loops.clone().filter(|&(_, distance)| self.is_identical(distance));
        let full: FxHashSet<u32> = full.map(|(point, _)| point).collect();
        let (point, distance) = loops.find(|(point, _)| !full.contains(point))?;
        Some(format!(
            "the similarity of {} to itself is {}, though `--similarity` gives {top} as identical; such rows only name a point",
            quoted(&ids.get(point as usize)),
            self.shown(distance)
        ))
    }

    /// The source's number for `distance`, to be shown in a message.
    pub fn shown(self, distance: f64) -> f64 {
        self.top.map_or(distance, |top| top.less(distance))
    }
}

/// Rounds a distance as similarities are rounded, since it may be the mean of two directions.
pub(super) fn rounded_to_top(distance: f64, options: &ReadOptions) -> f64 {
    options.similarity.map_or(distance, |top| top.rounded(distance))
}
