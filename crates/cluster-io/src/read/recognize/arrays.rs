//! Gathers the evidence on what a bare array of numbers holds.

use super::evidence::{Evidence, Strength};
use super::squares::SquareSample;
use crate::read::array::Array;
use crate::read::matrix::condensed::is_triangular;
use crate::read::table::layout::SAMPLE_ROWS;
use crate::{Format, ReadOptions};

pub(crate) fn evidence(array: &Array<'_>, options: &ReadOptions) -> Vec<Evidence> {
    let mut evidence =
        vec![Evidence::of(Format::Points, Strength::Plain, "each row may be a point")];
    if options.standardize || !options.columns.is_empty() {
        return evidence;
    }
    let count = array.len() * array.width;
    if (array.is_flat || array.len() == 1) && is_triangular(count) && count >= 3 {
        // Rounding leaves some distances a little below 0.
        let are_distances = array.doubles().iter().all(|&x| x > -1e-6);
        let reason = "it is as long as the list of all pairs of some points";
        let strength = if array.is_flat { Strength::Likely } else { Strength::Hint };
        evidence.extend(are_distances.then(|| Evidence::of(Format::Condensed, strength, reason)));
    } else if array.len() == array.width && array.width >= 2 {
        let rows = array.rows().take(SAMPLE_ROWS).map(Vec::from).collect();
        evidence.extend(SquareSample { rows, is_square: true }.evidence(false, options));
    }
    evidence
}
