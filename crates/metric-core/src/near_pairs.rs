//! Lists all pairs of points within a cap, with their distances, for one block of points or between two.

use crate::ball_index::{Ball, BallIndex, Detail};
use crate::clock::Clock;
use crate::metric::Metric;
use crate::points::coordinates::Points;
use crate::site_view::SiteView;

/// The number of pairs is estimated from so many balls.
const SAMPLE: usize = 96;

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

/// Which pairs to list.
#[derive(Debug, Clone, Copy)]
pub struct PairQuery {
    /// The largest distance, as a user typed it.
    pub cap: f64,
    /// The most pairs to list.
    pub limit: usize,
    /// The side of a tile of wide vectors.
    pub tile_side: usize,
}

/// The pairs of one of `rows` and one of `columns`, which must have the same dimension and metric. Without
/// `columns`, each pair of two rows is listed once, with the lower one first.
///
/// What is listed for a pair depends on its two points alone, so blocks give the same list as the whole.
///
/// # Errors
/// If the pairs are too many, which a sample tells early where it is sure, or the clock runs out.
pub fn near_pairs(
    rows: &Points<'_>,
    columns: Option<&Points<'_>>,
    PairQuery { cap, limit, tile_side }: PairQuery,
    clock: &Clock,
) -> Result<NearPairs, Unlisted> {
    let (is_square, columns) = (columns.is_none(), columns.unwrap_or(rows));
    let mut index = BallIndex::new(columns, tile_side);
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
        index.balls(&sample, (cap, Detail::Members), clock, size).ok_or(Unlisted::Stopped)?;
    let [least, estimate] =
        mean_of(&sizes).map(|size| size * count as f64 / if is_square { 2.0 } else { 1.0 });
    if least > limit as f64 {
        return Err(Unlisted::TooMany(estimate));
    }

    let mut pairs = NearPairs::default();
    for first in (0..count).step_by(tile_side) {
        let band = first..count.min(first + tile_side);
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
                    typed < distance
                        && distance <= typed + error
                        && distance <= typed + rows.pair_error(row, (columns, column), typed)
                };
                // A list of pairs does not know the rounding of the coordinates, so it must state what was typed.
                let typed = [rounded(distance, 6), rounded(distance, 9), cap];
                let typed = typed.into_iter().find(|&typed| typed <= cap && is_rounding_of(typed));
                if let Some(distance) = typed.or((distance <= cap).then_some(distance)) {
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

/// The mean of a sample less four of its standard errors, and the mean.
fn mean_of(sample: &[f64]) -> [f64; 2] {
    let len = sample.len() as f64;
    let mean = sample.iter().sum::<f64>() / len;
    let squares: f64 = sample.iter().map(|x| (x - mean).powi(2)).sum();
    [mean - 4.0 * squares.sqrt() / len, mean]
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
