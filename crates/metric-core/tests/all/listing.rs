//! The list of near pairs, against all distances. The large inputs are those that get a screen.

use fastrand::Rng;
use metric_core::PointMetric::{Chebyshev, Cosine, Euclidean, Hamming, Jaccard, Manhattan};
use metric_core::support::{self, Clock, Unlisted, near_pairs};
use metric_core::{Metric, Points};
use testkit::checks::for_seeds;

type Pair = (usize, usize, f64);

fn listed(rows: &Points<'_>, columns: Option<&Points<'_>>, cap: f64) -> Vec<Pair> {
    let found = near_pairs(rows, columns, cap, usize::MAX, &Clock::unlimited()).unwrap();
    let pair =
        |at: usize| (found.rows[at] as usize, found.columns[at] as usize, found.distances[at]);
    let mut pairs = Vec::from_iter((0..found.rows.len()).map(pair));
    pairs.sort_by_key(|pair| (pair.0, pair.1));
    pairs
}

/// Checks the pairs of the whole against its rows, and those between two halves against the whole.
fn assert_listed(points: &Points<'_>, cap: f64) {
    let (len, found, error) = (points.len(), listed(points, None, cap), points.rounding_error(cap));
    let (mut row, mut rest) = (vec![0.0; len], found.iter());
    for a in 0..len {
        points.row(a, &mut row);
        for b in (a + 1..len).filter(|&b| row[b] <= cap + error) {
            let pair = rest.next().unwrap();
            assert!(
                (pair.0, pair.1) == (a, b) && pair.2 <= cap && (pair.2 - row[b]).abs() <= error
            );
        }
    }
    assert_eq!(rest.next(), None);
    let [left, right] =
        [0..len / 2, len / 2..len].map(|half| support::subset(points, &Vec::from_iter(half)));
    let across = found.iter().filter(|pair| pair.0 < len / 2 && pair.1 >= len / 2);
    assert_eq!(
        listed(&left, Some(&right), cap),
        Vec::from_iter(across.map(|&(a, b, d)| (a, b - len / 2, d)))
    );
}

#[test]
fn small_lists_have_every_tie() {
    for_seeds(60, |rng| {
        let (len, dimension) = (rng.usize(2..40), [1, 2, 9, 20][rng.usize(..4)]);
        let values = Vec::from_iter((0..len * dimension).map(|_| f64::from(rng.u8(1..4)) / 10.0));
        let metric = [Euclidean, Cosine, Manhattan, Chebyshev][rng.usize(..4)];
        let points = Points::new(values, dimension, metric).unwrap();
        assert_listed(&points, points.distance(0, rng.usize(..len)));
    });
}

/// Families of about four, whose members each change a few coordinates.
fn families(
    rng: &mut Rng,
    dimension: usize,
    mut value: impl FnMut(&mut Rng, usize) -> f32,
) -> Vec<f32> {
    let parents = Vec::from_iter((0..2100 * dimension).map(|at| value(rng, at % dimension)));
    let child = |_| {
        let mut child = parents[rng.usize(..2100) * dimension..][..dimension].to_vec();
        for _ in 0..rng.usize(..dimension / 8) {
            let axis = rng.usize(..dimension);
            child[axis] = value(rng, axis);
        }
        child
    };
    (0..8300).flat_map(child).collect()
}

#[test]
fn screened_vectors_lose_no_pair() {
    let values = families(&mut Rng::with_seed(1), 32, |rng, axis| {
        f32::from(rng.i8(-9..10)) / (1 + axis / 8) as f32
    });
    assert_listed(&Points::from_singles(&values[..], 32, Euclidean).unwrap(), 6.0);
    assert_listed(&Points::from_singles(values, 32, Cosine).unwrap(), 0.05);
}

#[test]
fn screened_bits_lose_no_pair() {
    let values = families(&mut Rng::with_seed(1), 300, |rng, _| f32::from(rng.u8(..10) == 0));
    assert_listed(&Points::from_singles(&values[..], 300, Jaccard).unwrap(), 0.2);
    assert_listed(&Points::from_singles(values, 300, Hamming).unwrap(), 0.02);
}

#[test]
fn distances_are_listed_as_they_were_typed() {
    let points = Points::new(vec![5_000_000.1, 5_000_000.4, 5_000_000.9], 1, Euclidean).unwrap();
    assert!(points.distance(0, 1) > 0.3 + 1e-10);
    assert_eq!(listed(&points, None, 0.3), [(0, 1, 0.3)]);
    assert_eq!(listed(&points, None, 0.45), [(0, 1, 0.3)]);
    let times = Points::new(vec![1_700_000_000.12, 1_700_000_000.13], 1, Euclidean).unwrap();
    assert_eq!(listed(&times, None, 1.0), [(0, 1, 0.01)]);
    let parallel = Points::new(vec![0.1, 0.2, 0.3, 1.0, 2.0, 3.0], 3, Cosine).unwrap();
    assert_eq!(listed(&parallel, None, 0.1), [(0, 1, 0.0)]);
}

#[test]
fn too_many_pairs_are_refused_with_an_estimate() {
    let points = Points::new(vec![0.0; 100_000], 1, Euclidean).unwrap();
    assert_eq!(
        near_pairs(&points, None, 1.0, 1000, &Clock::unlimited()),
        Err(Unlisted::TooMany(4_999_950_000.0))
    );
}

#[test]
fn a_sample_never_refuses_as_many_pairs_as_are_allowed() {
    for stray in 0..100 {
        let points =
            Points::from_rows((0..100).map(|at| [f64::from(at == stray)]), Euclidean).unwrap();
        let pairs = near_pairs(&points, None, 0.5, 99 * 98 / 2, &Clock::unlimited());
        assert_eq!(pairs.unwrap().rows.len(), 99 * 98 / 2);
    }
}
