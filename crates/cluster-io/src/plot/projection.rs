//! Projects points onto the two coordinates that are drawn.

use metric_core::{Metric, PointMetric, Points};

use super::canvas::{Axis, BOTTOM, LEFT, RIGHT, Scale, TOP};
use crate::Scene;

/// Principal axes are estimated from about this many coordinates.
const SAMPLED_COORDINATES: usize = 500_000;
/// The pixels that stay free across the plotting area.
const MARGINS: f64 = 44.0;

pub(super) enum Projection {
    Line,
    Plane,
    /// Longitude from `west` on, and latitude.
    Map {
        west: f64,
    },
    Principal {
        mean: Vec<f64>,
        directions: Vec<Vec<f64>>,
    },
}

impl Projection {
    pub fn new(points: &Points<'_>) -> Self {
        match points.dimension() {
            _ if points.metric() == PointMetric::Haversine => {
                let longitudes = (0..points.len()).map(|point| points.coordinates_of(point)[1]);
                Self::Map { west: western_edge(longitudes) }
            }
            1 => Self::Line,
            2 => Self::Plane,
            _ => principal_axes(points),
        }
    }

    pub fn place(&self, row: &[f64]) -> [f64; 2] {
        match self {
            Self::Line => [row[0], 0.0],
            Self::Plane => [row[0], row[1]],
            Self::Map { west } => [west + (row[1] - west).rem_euclid(360.0), row[0]],
            Self::Principal { mean, directions } => [0, 1].map(|axis| {
                row.iter()
                    .zip(mean)
                    .zip(&directions[axis])
                    .map(|((x, mean), d)| (x - mean) * d)
                    .sum()
            }),
        }
    }

    /// What the reader must know about the view.
    pub fn remark(&self, scene: &Scene<'_>) -> String {
        let units = if scene.is_standardized() { "; standardized" } else { "" };
        match self {
            Self::Line | Self::Plane => units.to_owned(),
            Self::Map { .. } => "; a map, with distances in km on the sphere".to_owned(),
            Self::Principal { mean, .. } => {
                format!(
                    "{units}; projected from {} dimensions onto the two principal axes",
                    mean.len()
                )
            }
        }
    }

    pub fn titles(&self, scene: &Scene<'_>) -> [String; 2] {
        let title = |axis: usize| {
            scene.axes.get(axis).cloned().unwrap_or_else(|| format!("coordinate {}", axis + 1))
        };
        match self {
            Self::Line => [title(0), String::new()],
            Self::Plane => [title(0), title(1)],
            Self::Map { .. } => ["longitude", "latitude"].map(String::from),
            Self::Principal { .. } => {
                ["first principal axis", "second principal axis"].map(String::from)
            }
        }
    }

    /// Axes that show all places, with a distance as long on one as on the other. On a map, that
    /// holds at the middle latitude.
    pub fn axes<'a>(
        &self,
        places: impl Iterator<Item = [f64; 2]>,
        titles: &'a [String; 2],
    ) -> [Axis<'a>; 2] {
        let ranges = places.fold([[f64::MAX, f64::MIN]; 2], |ranges, place| {
            [0, 1].map(|axis| [ranges[axis][0].min(place[axis]), ranges[axis][1].max(place[axis])])
        });
        let middles = ranges.map(|[low, high]| low.midpoint(high));
        let is_map = matches!(self, Self::Map { .. });
        let units = [if is_map { middles[1].to_radians().cos().max(0.2) } else { 1.0 }, 1.0];
        let pixels = [[LEFT, RIGHT], [BOTTOM, TOP]];
        let lengths = pixels.map(|[from, to]| (to - from).abs());
        let needed = |axis: usize| {
            (ranges[axis][1] - ranges[axis][0]) * units[axis] / (lengths[axis] - MARGINS)
        };
        let per_pixel =
            Some(needed(0).max(needed(1))).filter(|&needed| needed > 0.0).unwrap_or(0.01);
        let [mut x, mut y] = [0, 1].map(|axis| {
            let span = lengths[axis] * per_pixel / units[axis];
            let values = [-0.5, 0.5].map(|side| middles[axis] + side * span);
            Axis::linear(Scale { values, pixels: pixels[axis] }, &titles[axis], 0.0)
        });
        for tick in x.ticks.iter_mut().filter(|tick| is_map && tick.value.abs() > 180.0) {
            tick.label = x.scale.label((tick.value + 180.0).rem_euclid(360.0) - 180.0);
        }
        y.ticks.retain(|tick| !matches!(self, Self::Line) && (!is_map || tick.value.abs() <= 90.0));
        [x, y]
    }
}

/// Where the map starts: at -180, unless starting within a wide empty band makes it much narrower.
/// The middle of the band leaves room for sites on both sides.
fn western_edge(longitudes: impl Iterator<Item = f64>) -> f64 {
    let mut is_used = [false; 360];
    longitudes
        .for_each(|longitude| is_used[(longitude + 180.0).rem_euclid(360.0) as usize % 360] = true);
    let empty_before =
        |start: usize| (1..360).take_while(|back| !is_used[(start + 360 - back) % 360]).count();
    let start = (0..360).filter(|&start| is_used[start]).max_by_key(|&start| empty_before(start));
    start
        .filter(|&start| empty_before(start) >= 30)
        .map_or(-180.0, |start| start as f64 - 180.0 - (empty_before(start) / 2) as f64)
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The mean and two orthonormal directions of most variance, by power iteration.
fn principal_axes(points: &Points<'_>) -> Projection {
    let dimension = points.dimension();
    let step = (points.len() * dimension / SAMPLED_COORDINATES).clamp(1, points.len().div_ceil(50));
    let sampled = (0..points.len()).step_by(step).map(|point| points.coordinates_of(point));
    let sampled = Vec::from_iter(sampled);
    let sample = || sampled.iter();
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
    Projection::Principal { mean, directions }
}
