//! Lists all pairs of points within a cap, with their distances, for one block of points or between two.

use crate::ball_index::{Ball, BallIndex, Detail, TILE_SIDE};
use crate::clock::Clock;
use crate::metric::Metric;
use crate::points::coordinates::Points;
use crate::site_view::SiteView;

/// The number of pairs is estimated from so many balls, which are enough to get a screen at once.
const SAMPLE: usize = 256;

/// Pairs of a row and a column.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct NearPairs {
    /// The first point of each pair.
    pub rows: Vec<u32>,
    /// The second point of each pair.
    pub columns: Vec<u32>,
    /// The distance of each pair.
    pub distances: Vec<f64>,
}

/// Why there is no list.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Unlisted {
    /// There are about this many pairs, which is past the limit.
    TooMany(f64),
    /// The clock ran out.
    Stopped,
}

/// The pairs of one of `rows` and one of `columns` within a user's `cap`. Both must have the same dimension and
/// metric. Without `columns`, each pair of two rows is listed once, with the lower one first.
///
/// What is listed for a pair depends on its two points alone, so blocks give the same list as the whole.
///
/// # Errors
/// If the pairs are more than `limit`, which a sample tells early where it is sure, or the clock runs out.
pub fn near_pairs(
    rows: &Points<'_>,
    columns: Option<&Points<'_>>,
    cap: f64,
    limit: usize,
    clock: &Clock,
) -> Result<NearPairs, Unlisted> {
    let (is_square, columns) = (columns.is_none(), columns.unwrap_or(rows));
    let mut index = BallIndex::new(columns, TILE_SIDE);
    if !is_square {
        index = index.with_centers(SiteView::Points(rows));
    }
    // Each side may have the larger coordinates on other axes.
    let error = rows.rounding_error(cap) + columns.rounding_error(cap);
    let (query, count) = (((cap + error).min(f64::MAX), Detail::Distances), rows.len());
    let mut random = fastrand::Rng::with_seed(1);
    let sample = Vec::from_iter((0..SAMPLE).map(|_| random.usize(..count)));
    let size = |_, ball: &Ball| (ball.members.len() - usize::from(is_square)) as f64;
    let sizes =
        index.balls(&sample, (query.0, Detail::Members), clock, size).ok_or(Unlisted::Stopped)?;
    let scale = count as f64 / if is_square { 2.0 } else { 1.0 };
    let [estimate, standard_error] = mean_and_standard_error(&sizes).map(|size| size * scale);
    // A sample that misses the rare points shows no error, so the limit is doubled too.
    if estimate - 4.0 * standard_error > 2.0 * limit as f64 {
        return Err(Unlisted::TooMany(estimate));
    }

    let mut pairs = NearPairs::default();
    for first in (0..count).step_by(TILE_SIDE) {
        let band = first..count.min(first + TILE_SIDE);
        let balls = match is_square && index.tile_side().is_some() {
            true => index.later_neighbours(band.clone(), query, clock),
            false => {
                index.balls(&Vec::from_iter(band.clone()), query, clock, |_, ball| ball.clone())
            }
        };
        for (row, ball) in band.zip(balls.ok_or(Unlisted::Stopped)?) {
            for (column, distance) in
                ball.with_distances().filter(|&(column, _)| !is_square || column > row)
            {
                let is_rounding_of = |typed: f64| {
                    distance <= typed + error
                        && distance <= typed + rows.pair_error(row, (columns, column), typed)
                };
                if let Some(distance) = as_typed(distance, cap, is_rounding_of) {
                    pairs.rows.push(row as u32);
                    pairs.columns.push(column as u32);
                    pairs.distances.push(distance);
                }
            }
        }
        if pairs.rows.len() > limit {
            return Err(Unlisted::TooMany(estimate.max(pairs.rows.len() as f64)));
        }
    }
    Ok(pairs)
}

/// What to list for a distance, or `None` if it is beyond the cap.
///
/// A list of pairs does not know the rounding of the coordinates. So a distance that rounding has lifted above a
/// number that could be typed as a cap becomes that number. `is_rounding_of` says whether it can have.
fn as_typed(distance: f64, cap: f64, is_rounding_of: impl Fn(f64) -> bool) -> Option<f64> {
    let short = [3, 6, 9].into_iter().map(|digits| rounded(distance, digits));
    let mut lower = [0.0]
        .into_iter()
        .chain(short)
        .chain([cap])
        .filter(|&typed| typed <= cap && typed < distance);
    lower.find(|&typed| is_rounding_of(typed)).or((distance <= cap).then_some(distance))
}

fn mean_and_standard_error(sample: &[f64]) -> [f64; 2] {
    let len = sample.len() as f64;
    let mean = sample.iter().sum::<f64>() / len;
    let squares: f64 = sample.iter().map(|x| (x - mean).powi(2)).sum();
    [mean, squares.sqrt() / len]
}

/// The nearest number with so many significant digits, or `distance` itself if a double cannot find that.
fn rounded(distance: f64, digits: u8) -> f64 {
    let places = f64::from(digits) - 1.0 - distance.log10().floor();
    if !(0.0..=22.0).contains(&places) {
        return distance;
    }
    let scale = 10_f64.powi(places as i32);
    (distance * scale).round() / scale
}
