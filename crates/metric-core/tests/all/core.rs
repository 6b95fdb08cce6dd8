//! Validation, extents, balls, the knapsack and the verifier.

use metric_core::Objective::{Diameters, Radii};
use metric_core::PointMetric::{Chebyshev, Euclidean, Haversine, Manhattan};
use metric_core::{
    Ball, Cluster, Error, FnMetric, Matrix, Metric, Points, Rules, Solution, VerifyError,
    allocate_clusters, cover_to_partition, diameter, find_triangle_violation, maximal_balls,
    radius, verify,
};
use testkit::checks::{assert_close, for_seeds};
use testkit::{brute, inputs};

#[test]
fn invalid_points_name_the_culprit() {
    let fault =
        |values: &[f64], dimension, metric| Points::new(values, dimension, metric).unwrap_err();
    assert_eq!(fault(&[], 2, Euclidean), Error::NoPoints);
    assert_eq!(fault(&[1.0], 0, Euclidean), Error::ZeroDimension);
    assert_eq!(fault(&[1.0; 5], 2, Euclidean), Error::RaggedRow { row: 2, found: 1, expected: 2 });
    for bad in [f64::NAN, f64::NEG_INFINITY, 1e200] {
        assert!(matches!(
            fault(&[0.0, 0.0, 0.0, bad], 2, Euclidean),
            Error::BadCoordinate { point: 1, axis: 1, .. }
        ));
    }
    assert_eq!(fault(&[91.0, 0.0], 2, Haversine), Error::BadLatitude { point: 0, value: 91.0 });
    assert_eq!(fault(&[0.0, 400.0], 2, Haversine), Error::BadLongitude { point: 0, value: 400.0 });
    assert_eq!(fault(&[0.0; 3], 3, Haversine), Error::NotLatitudeLongitude { dimension: 3 });
    let ragged = Points::from_rows([vec![1.0, 2.0], vec![3.0]], Euclidean).unwrap_err();
    assert_eq!(ragged, Error::RaggedRow { row: 1, found: 1, expected: 2 });
}

#[test]
fn invalid_matrices_name_the_culprit() {
    let fault = |rows: [[f64; 2]; 2]| Matrix::from_rows(rows).unwrap_err();
    assert_eq!(
        fault([[0.0, 1.0], [2.0, 0.0]]),
        Error::Asymmetric { a: 0, b: 1, forward: 1.0, backward: 2.0 }
    );
    assert_eq!(fault([[0.0, -1.0], [-1.0, 0.0]]), Error::BadDistance { a: 0, b: 1, value: -1.0 });
    assert_eq!(fault([[0.0, 1.0], [1.0, 3.0]]), Error::NonZeroDiagonal { point: 1, value: 3.0 });
    assert_eq!(Matrix::condensed(vec![1.0; 4]).unwrap_err(), Error::NotTriangular { len: 4 });
    assert_eq!(Matrix::square(vec![0.0; 3], 2).unwrap_err(), Error::NotSquare { len: 3, side: 2 });
}

#[test]
fn distances_have_their_textbook_values() {
    let between =
        |values: [f64; 4], metric| Points::new(&values[..], 2, metric).unwrap().distance(0, 1);
    assert_eq!(between([1.0, 1.0, 4.0, 5.0], Euclidean), 5.0);
    assert_eq!(between([1.0, 1.0, 4.0, 5.0], Manhattan), 7.0);
    assert_eq!(between([1.0, 1.0, 4.0, 5.0], Chebyshev), 4.0);
    assert_close(between([0.0, 0.0, 3e-200, 4e-200], Euclidean), 5e-200);
    let degree = 6371.0088_f64.to_radians();
    assert_close(between([0.0, 179.5, 0.0, -179.5], Haversine), degree);
    assert_close(between([0.0, 0.0, 0.0, 179.999_999], Haversine), 179.999_999 * degree);
    assert_eq!(between([10.0, 180.0, 10.0, -180.0], Haversine), 0.0);
    assert_eq!(between([90.0, 5.0, 90.0, 70.0], Haversine), 0.0);
}

#[test]
fn rows_equal_single_distances() {
    for dimension in 1..10 {
        let points = inputs::gaussian(1, 40_000, dimension);
        let mut row = vec![0.0; points.len()];
        points.row(7, &mut row);
        assert!(row.iter().enumerate().all(|(to, &distance)| distance == points.distance(7, to)));
    }
}

#[test]
fn extents_match_brute_force() {
    for_seeds(150, |rng| {
        let len = rng.usize(1..150);
        let metric = inputs::awkward(rng, len);
        let members: Vec<usize> = (0..len).filter(|&p| p == 0 || rng.u8(..5) > 0).collect();
        let hidden = FnMetric::new(len, |a, b| metric.distance(a, b));
        let promised = hidden.clone().assume_triangle_inequality();
        let mut views: Vec<&dyn Metric> = vec![metric.as_ref(), &hidden];
        let rounded = metric.as_points().map(|points| points.clone().map_distances(f64::ceil));
        views.extend(rounded.iter().map(|points| points as &dyn Metric));
        if find_triangle_violation(&hidden).is_none() {
            views.push(&promised);
        }
        for view in views {
            let widest = diameter(view, &members).unwrap();
            let [a, b] = widest.farthest_pair().unwrap();
            assert_close(widest.extent(), brute::extent(view, Diameters, &members));
            assert_close(view.distance(a, b), widest.extent());
            assert_close(
                radius(view, &members).unwrap().extent(),
                brute::extent(view, Radii, &members),
            );
        }
    });
}

#[test]
fn the_diameter_of_cities_around_the_globe_is_exact() {
    for_seeds(5, |rng| {
        let degrees: Vec<f64> =
            (0..3000).map(|at| (rng.f64() - 0.5) * [180.0, 360.0][at % 2]).collect();
        let (points, all) = (Points::new(degrees, 2, Haversine).unwrap(), Vec::from_iter(0..1500));
        assert_eq!(
            diameter(&points, &all).unwrap().extent(),
            brute::extent(&points, Diameters, &all)
        );
    });
}

#[test]
fn a_triangle_violation_is_found_and_rounding_is_not_one() {
    let found = find_triangle_violation(&Matrix::condensed(vec![1.0, 5.0, 2.0]).unwrap()).unwrap();
    assert_eq!((found.a, found.b, found.via, found.direct, found.detour), (0, 2, 1, 5.0, 3.0));
    let line = inputs::euclidean(
        (0..40).flat_map(|i| [0.1 * f64::from(i), 0.7 * f64::from(i)]).collect(),
        2,
    );
    assert_eq!(find_triangle_violation(&line), None);
}

#[test]
fn proposition_2_maximal_balls_are_distinct_least_and_complete() {
    for_seeds(50, |rng| {
        let metric = inputs::awkward(rng, 9);
        let balls = maximal_balls(metric.as_ref());
        let sets: Vec<_> =
            balls.iter().map(|ball| ball.members(metric.as_ref()).unwrap()).collect();
        assert!(balls.len() <= 81);
        for (center, rim) in (0..81).map(|pair| (pair / 9, pair % 9)) {
            let ball = Ball::new(center, metric.distance(center, rim));
            let members = ball.members(metric.as_ref()).unwrap();
            let same: Vec<_> = (0..sets.len()).filter(|&at| sets[at] == members).collect();
            assert!(same.len() == 1 && balls[same[0]].radius() <= ball.radius());
        }
    });
}

#[test]
fn a_cover_becomes_a_partition_with_each_centre_in_its_own_cluster() {
    let points = inputs::euclidean(vec![0.0, 0.0, 1.0, 5.0], 1);
    let balls = [Ball::new(0, 1.0), Ball::new(1, 0.0), Ball::new(0, 5.0)];
    let clusters = cover_to_partition(&points, &balls).unwrap();
    assert_eq!(
        clusters,
        [Cluster::with_center(vec![0, 2, 3], 0, 5.0), Cluster::with_center(vec![1], 1, 0.0)]
    );
    assert_eq!(cover_to_partition(&points, &balls[..2]), Err(Error::Uncovered { point: 3 }));
}

#[test]
fn proposition_3_the_knapsack_matches_brute_force() {
    for_seeds(200, |rng| {
        let curves: Vec<Vec<f64>> =
            (0..3).map(|_| (0..rng.usize(1..5)).map(|_| rng.u8(..9).into()).collect()).collect();
        let k = rng.usize(1..10);
        let cost = |counts: &[usize]| -> Option<f64> {
            let costs = curves.iter().zip(counts).map(|(curve, count)| curve.get(count - 1));
            costs.sum::<Option<f64>>().filter(|_| counts.iter().sum::<usize>() <= k)
        };
        let least =
            (0..64).filter_map(|c| cost(&[1 + c % 4, 1 + c / 4 % 4, 1 + c / 16])).reduce(f64::min);
        let found = allocate_clusters(&curves, k);
        assert_eq!(found.as_ref().map(|found| found.cost), least);
        assert_eq!(found.and_then(|found| cost(&found.counts)), least);
    });
}

#[test]
fn the_verifier_catches_each_fault() {
    let points = inputs::euclidean(vec![0.0, 1.0, 3.0, 9.0], 1);
    let check = |objective, first: Cluster, rules: Rules| {
        let last = match objective {
            Radii => Cluster::with_center(vec![3], 3, 0.0),
            _ => Cluster::with_farthest_pair(vec![3], [3, 3], 0.0),
        };
        verify(&points, &Solution::from_clusters(objective, vec![first, last]).unwrap(), &rules)
    };
    let ball = |center, radius| Cluster::with_center(vec![0, 1, 2], center, radius);
    let set = |pair, diameter| Cluster::with_farthest_pair(vec![0, 1, 2], pair, diameter);
    assert_eq!(check(Radii, ball(1, 2.0), Rules::new(2).singletons(vec![3])), Ok(2.0));
    assert_eq!(check(Diameters, set([0, 2], 3.0), Rules::new(2)), Ok(3.0));
    let faults = [
        (
            check(Radii, ball(1, 2.0), Rules::new(1)),
            VerifyError::TooManyClusters { found: 2, k: 1 },
        ),
        (
            check(Radii, ball(1, 2.0), Rules::new(2).no_singletons()),
            VerifyError::ForbiddenSingleton { cluster: 1, point: 3 },
        ),
        (check(Radii, ball(3, 9.0), Rules::new(2)), VerifyError::BadCenter { cluster: 0 }),
        (
            check(Radii, ball(0, 2.0), Rules::new(2)),
            VerifyError::WrongExtent { cluster: 0, claimed: 2.0, actual: 3.0 },
        ),
        (
            check(Diameters, set([1, 2], 2.0), Rules::new(2)),
            VerifyError::WrongExtent { cluster: 0, claimed: 2.0, actual: 3.0 },
        ),
        (
            check(Diameters, set([1, 2], 3.0), Rules::new(2)),
            VerifyError::BadFarthestPair { cluster: 0 },
        ),
    ];
    for (found, expected) in faults {
        assert_eq!(found, Err(expected));
    }
    assert!(check(Radii, ball(1, f64::NAN), Rules::new(2)).is_err());
    let short = Solution::from_clusters(Radii, vec![ball(1, 2.0)]).unwrap();
    assert_eq!(
        verify(&points, &short, &Rules::new(2)),
        Err(VerifyError::WrongPointCount { found: 3, expected: 4 })
    );
    assert_eq!(
        Solution::from_clusters(Radii, vec![ball(1, 2.0), ball(1, 2.0)]),
        Err(Error::Repeated { point: 0 })
    );
}

#[cfg(feature = "serde")]
#[test]
fn a_solution_survives_serde_and_a_broken_one_is_refused() {
    let solution =
        Solution::from_clusters(Radii, vec![Cluster::with_center(vec![0, 1], 1, 0.1)]).unwrap();
    let text = serde_json::to_string(&solution).unwrap();
    assert_eq!(serde_json::from_str::<Solution>(&text).unwrap(), solution);
    assert!(serde_json::from_str::<Solution>(&text.replace("[0,1]", "[0,7]")).is_err());
}
