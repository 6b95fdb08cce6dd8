//! Two coordinates to draw for each point.

use metric_core::{Metric, PointMetric, Points};

/// Principal axes are estimated from about this many coordinates.
const SAMPLED_COORDINATES: usize = 500_000;

pub(super) struct Projection {
    pub places: Vec<[f64; 2]>,
    pub titles: [String; 2],
    /// What the reader must know about the view.
    pub remark: String,
}

impl Projection {
    pub fn new(points: &Points<'_>, axes: &[String]) -> Self {
        let rows = points.coordinates().chunks_exact(points.dimension());
        let title = |axis: usize| {
            axes.get(axis).cloned().unwrap_or_else(|| format!("coordinate {}", axis + 1))
        };
        let (places, titles, remark) = match points.dimension() {
            _ if points.metric() == PointMetric::Haversine => {
                let west = western_edge(rows.clone().map(|row| row[1]));
                let places =
                    rows.map(|row| [west + (row[1] - west).rem_euclid(360.0), row[0]]).collect();
                (
                    places,
                    ["longitude", "latitude"].map(String::from),
                    "; a map, with distances in km on the sphere".to_owned(),
                )
            }
            1 => {
                (rows.map(|row| [row[0], 0.0]).collect(), [title(0), String::new()], String::new())
            }
            2 => (rows.map(|row| [row[0], row[1]]).collect(), [title(0), title(1)], String::new()),
            dimension => {
                let (mean, directions) = principal_axes(points);
                let along = |row: &[f64], direction: &[f64]| {
                    row.iter().zip(&mean).zip(direction).map(|((x, mean), d)| (x - mean) * d).sum()
                };
                let places = rows
                    .map(|row| [along(row, &directions[0]), along(row, &directions[1])])
                    .collect();
                let titles = ["first principal axis", "second principal axis"].map(String::from);
                (
                    places,
                    titles,
                    format!("; projected from {dimension} dimensions onto the two principal axes"),
                )
            }
        };
        Self { places, titles, remark }
    }
}

/// Where the map starts: at -180, unless starting after a wide empty band makes it much narrower.
fn western_edge(longitudes: impl Iterator<Item = f64>) -> f64 {
    let mut is_used = [false; 360];
    longitudes
        .for_each(|longitude| is_used[(longitude + 180.0).rem_euclid(360.0) as usize % 360] = true);
    let empty_before =
        |start: usize| (1..360).take_while(|back| !is_used[(start + 360 - back) % 360]).count();
    let start = (0..360).filter(|&start| is_used[start]).max_by_key(|&start| empty_before(start));
    start.filter(|&start| empty_before(start) >= 30).map_or(-180.0, |start| start as f64 - 180.0)
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The mean and two orthonormal directions of most variance, by power iteration.
fn principal_axes(points: &Points<'_>) -> (Vec<f64>, Vec<Vec<f64>>) {
    let dimension = points.dimension();
    let step =
        (points.coordinates().len() / SAMPLED_COORDINATES).clamp(1, points.len().div_ceil(50));
    let sample = || (0..points.len()).step_by(step).map(|point| points.point(point));
    let count = sample().count() as f64;
    let mean: Vec<f64> =
        (0..dimension).map(|axis| sample().map(|row| row[axis] / count).sum()).collect();
    let mut centred: Vec<f64> =
        sample().flat_map(|row| row.iter().zip(&mean).map(|(x, mean)| x - mean)).collect();
    let largest = centred.iter().fold(f64::MIN_POSITIVE, |largest, x| x.abs().max(largest));
    centred.iter_mut().for_each(|x| *x /= largest);

    let mut directions: Vec<Vec<f64>> = Vec::new();
    for seed in [1.0, 2.0] {
        let mut direction: Vec<f64> =
            (1..=dimension).map(|axis| (seed * axis as f64).sin()).collect();
        for _ in 0..60 {
            // A little of the old direction keeps it defined where nothing varies.
            let mut next: Vec<f64> = direction.iter().map(|x| 1e-6 * x).collect();
            for row in centred.chunks_exact(dimension) {
                let along = dot(row, &direction);
                next.iter_mut().zip(row).for_each(|(next, x)| *next += along * x);
            }
            for known in &directions {
                let along = dot(&next, known);
                next.iter_mut().zip(known).for_each(|(next, x)| *next -= along * x);
            }
            let length = dot(&next, &next).sqrt().max(f64::MIN_POSITIVE);
            direction = next.iter().map(|x| x / length).collect();
        }
        directions.push(direction);
    }
    (mean, directions)
}
