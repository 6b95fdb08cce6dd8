use std::collections::HashSet;

use fastrand::Rng;
use testkit::checks::for_seeds;

use super::choice::{Screen, Screens};
use super::{Folding, Projection, Shortening};
use crate::clock::Clock;
use crate::points::frame::Frame;
use crate::{Metric, PointMetric, Points};

/// At every width, each pair survives a radius that ties with its distance.
fn assert_nothing_is_missed(way: &impl Shortening, points: &Points<'_>, rng: &mut Rng) {
    let len = points.len();
    for width in way.widths() {
        let screen = Screen::new(way, (points, None), width, &Clock::unlimited()).unwrap();
        let rows = Vec::from_iter((0..40).map(|_| rng.usize(..len)));
        let columns = rng.usize(..len)..len;
        for radius in
            [0.0, points.distance(rows[0], len - 1), points.distance(rows[1], len - 1), f64::MAX]
        {
            let mut survivors = HashSet::new();
            let (short_rows, short_columns) =
                (screen.points.gather(&rows), screen.points.view(columns.clone()));
            way.survivors(short_rows.all(), short_columns, radius, &mut |row, column| {
                assert!(
                    survivors.insert((row, columns.start + column))
                        && row < rows.len()
                        && column < columns.len()
                );
            });
            for (row, &point) in rows.iter().enumerate() {
                for column in
                    columns.clone().filter(|&column| points.distance(point, column) <= radius)
                {
                    assert!(survivors.contains(&(row, column)), "width {width}, radius {radius:e}");
                }
            }
        }
    }
}

/// Points of a small lattice in a few hidden dimensions, so that ties abound and the axes leave no rest.
fn flat_lattice(rng: &mut Rng, len: usize, dimension: usize, hidden: usize) -> Vec<f64> {
    let basis = Vec::from_iter((0..hidden * dimension).map(|_| f64::from(rng.i8(-3..=3))));
    let point = |_| {
        let steps = Vec::from_iter((0..hidden).map(|_| f64::from(rng.i8(-2..=2))));
        let along = |axis: usize| {
            steps.iter().zip(basis.chunks(dimension)).map(|(step, row)| step * row[axis]).sum()
        };
        Vec::from_iter((0..dimension).map(along))
    };
    (0..len).flat_map(point).collect()
}

#[test]
fn projection_misses_no_pair() {
    for_seeds(40, |rng| {
        let (len, dimension) = (rng.usize(1..150), [9, 16, 33, 130][rng.usize(..4)]);
        let hidden = [1, 3, 20][rng.usize(..3)];
        let (scale, shift) =
            ([1.0, 0.1, 1e-160, 1e120][rng.usize(..4)], [0.5, 1e7][rng.usize(..2)]);
        let mut values = flat_lattice(rng, len, dimension, hidden);
        values.iter_mut().for_each(|x| *x = (*x + shift) * scale);
        values[0] *= [1.0, 1.0, 1e9][rng.usize(..3)];
        let metric = [PointMetric::Euclidean, PointMetric::Cosine][rng.usize(..2)];
        let points = Points::new(values, dimension, metric).unwrap();
        let way = Projection::new(&points, &Frame::around(&points, None).unwrap()).unwrap();
        assert_nothing_is_missed(&way, &points, rng);
    });
}

#[test]
fn folding_misses_no_pair() {
    for_seeds(40, |rng| {
        let (len, dimension) = (rng.usize(1..150), [1, 20, 61, 62, 200, 1000][rng.usize(..6)]);
        let density = rng.f64().powi(3);
        let bits = Vec::from_iter((0..len * dimension).map(|_| f64::from(rng.f64() < density)));
        let metric = [PointMetric::Jaccard, PointMetric::Hamming][rng.usize(..2)];
        let points = Points::new(bits, dimension, metric).unwrap();
        assert_nothing_is_missed(&Folding::new(&points).unwrap(), &points, rng);
    });
}

#[test]
fn the_width_follows_the_spectrum_and_the_radius() {
    let rng = &mut Rng::with_seed(1);
    let widths = [5, 60].map(|hidden| {
        let points =
            Points::new(flat_lattice(rng, 3000, 128, hidden), 128, PointMetric::Euclidean).unwrap();
        let screens =
            Screens::new(Projection::new(&points, &Frame::around(&points, None).unwrap()).unwrap());
        let typical = 128.0 * (hidden as f64 / 8.0).sqrt();
        assert_eq!(screens.best_width((&points, None), typical, None), None);
        screens
            .best_width(
                (&points, None),
                typical / hidden as f64 * (hidden as f64 - 5.0) / 2.0,
                None,
            )
            .unwrap()
    });
    assert!(widths[0] == 8 && widths[1] > 8, "{widths:?}");
}
