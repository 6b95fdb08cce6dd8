//! Singles and bits are measured exactly as the same coordinates in doubles.

use metric_core::PointMetric::{
    Chebyshev, Cosine, Euclidean, Hamming, Haversine, Jaccard, Manhattan,
};
use metric_core::{Error, Metric, Points, diameter};
use testkit::checks::for_seeds;

fn assert_same(compact: &Points<'_>, doubles: &Points<'_>) {
    let (all, len) = (Vec::from_iter(0..doubles.len()), doubles.len());
    let (mut row, mut some, mut expected) = (vec![0.0; len], vec![0.0; len], vec![0.0; len]);
    for a in 0..len {
        doubles.row(a, &mut expected);
        compact.row(a, &mut row);
        compact.distances(a, &all, &mut some);
        assert_eq!((&row, &some), (&expected, &expected));
        assert_eq!(compact.distance(a, 0), expected[0]);
        assert_eq!(compact.distances_from(doubles.point(a)).unwrap(), expected);
        assert_eq!(*compact.coordinates_of(a), *doubles.point(a));
    }
    assert_eq!(diameter(compact, &all).unwrap(), diameter(doubles, &all).unwrap());
    assert_eq!(compact.rounding_error(0.7), doubles.rounding_error(0.7));
    assert_eq!(compact.distance_step(), doubles.distance_step());
    assert_eq!(compact.coordinates(), doubles.coordinates());
}

#[test]
fn singles_are_measured_as_their_doubles() {
    for_seeds(40, |rng| {
        let (len, dimension) = (rng.usize(1..30), [2, 8, 9, 13, 70][rng.usize(..5)]);
        let (scale, is_whole) = ([1.0, 1e-42, 1e37][rng.usize(..3)], rng.bool());
        let value = |_| scale * if is_whole { f32::from(rng.i8(-1..4)) } else { rng.f32() - 0.5 };
        let singles = Vec::from_iter((0..len * dimension).map(value));
        let doubles = Vec::from_iter(singles.iter().map(|&x| f64::from(x)));
        for metric in [Euclidean, Cosine, Manhattan, Chebyshev, Haversine, Jaccard] {
            match (
                Points::from_singles(&singles[..], dimension, metric),
                Points::new(&doubles[..], dimension, metric),
            ) {
                (Ok(singles), Ok(doubles)) => assert_same(&singles, &doubles),
                (singles, doubles) => assert_eq!(singles.unwrap_err(), doubles.unwrap_err()),
            }
        }
    });
}

#[test]
fn bytes_are_measured_as_their_bits() {
    for_seeds(40, |rng| {
        let (len, dimension) =
            (rng.usize(1..30), [1, 7, 60, 61, 62, 64, 123, 700_usize][rng.usize(..8)]);
        let bytes =
            Vec::from_iter((0..len * dimension.div_ceil(8)).map(|_| rng.u8(..) & rng.u8(..)));
        let bit = |point: &[u8], axis: usize| f64::from(point[axis / 8] >> (axis % 8) & 1);
        let bits = bytes
            .chunks(dimension.div_ceil(8))
            .flat_map(|point| (0..dimension).map(move |axis| bit(point, axis)));
        let bits = Vec::from_iter(bits);
        for metric in [Jaccard, Hamming, Euclidean] {
            let doubles = Points::new(&bits[..], dimension, metric).unwrap();
            assert_same(&Points::from_bits(&bytes, dimension, metric).unwrap(), &doubles);
        }
    });
}

#[test]
fn faults_are_named_in_every_form() {
    let mut singles = vec![1.0; 30];
    singles[10..20].fill(0.0);
    assert_eq!(
        Points::from_singles(&singles[..], 10, Cosine).unwrap_err(),
        Error::ZeroVector { point: 1 }
    );
    singles[23] = f32::INFINITY;
    let error = Points::from_singles(singles, 10, Euclidean).unwrap_err();
    assert_eq!(error, Error::BadCoordinate { point: 2, axis: 3, value: f64::INFINITY });
    let error = Points::from_bits(&[0; 3], 9, Jaccard).unwrap_err();
    assert_eq!(error, Error::RaggedRow { row: 1, found: 1, expected: 2 });
    assert_eq!(Points::from_bits(&[], 9, Jaccard).unwrap_err(), Error::NoPoints);
    assert_eq!(Points::from_bits(&[1], 0, Jaccard).unwrap_err(), Error::ZeroDimension);
}
