//! Cosine distances, matrices with infinities, and candidate sites.

use metric_core::PointMetric::{Cosine, Euclidean, Manhattan};
use metric_core::{Cluster, Error, Matrix, Metric, Points, SiteDistances, Sites, WithSites};
use testkit::checks::{assert_close, for_seeds};
use testkit::inputs;

const INF: f64 = f64::INFINITY;

#[test]
fn cosine_is_one_less_the_normalised_product() {
    for_seeds(30, |rng| {
        let dimension = rng.usize(2..12);
        let plain = inputs::gaussian(rng.u64(..), 6, dimension);
        let points = Points::new(plain.coordinates(), dimension, Cosine).unwrap();
        let dot = |a, b| plain.point(a).iter().zip(plain.point(b)).map(|(x, y)| x * y).sum::<f64>();
        let mut row = [0.0; 6];
        points.row(0, &mut row);
        for (to, distance) in row.into_iter().enumerate() {
            let expected = 1.0 - dot(0, to) / (dot(0, 0) * dot(to, to)).sqrt();
            assert!((distance - expected).abs() < 1e-14);
            assert_eq!(distance, points.distance(to, 0));
        }
        assert!(!points.obeys_triangle_inequality() && !points.has_integer_distances());
    });
}

#[test]
fn cosine_ignores_lengths_and_keeps_small_angles() {
    let between = |values: [f64; 4]| Points::new(&values[..], 2, Cosine).unwrap().distance(0, 1);
    assert_eq!(between([1e-300, 0.0, 1e100, 0.0]), 0.0);
    assert_eq!(between([1e-300, 0.0, 0.0, 1e100]), 1.0);
    assert_eq!(between([2.0, 0.0, -5.0, 0.0]), 2.0);
    assert_close(between([1.0, 0.0, 1.0, 1e-10]), 5e-21);
    let zero = Points::new(vec![1.0, 2.0, 0.0, -0.0], 2, Cosine);
    assert_eq!(zero.unwrap_err(), Error::ZeroVector { point: 1 });
}

#[test]
fn only_the_matrices_that_say_so_take_infinities() {
    let (square, condensed) = ([0.0, 1.0, INF, 1.0, 0.0, 2.0, INF, 2.0, 0.0], [1.0, INF, 2.0]);
    for matrix in [
        Matrix::square_with_infinities(&square[..], 3).unwrap(),
        Matrix::condensed_with_infinities(&condensed[..]).unwrap(),
    ] {
        assert_eq!([matrix.distance(2, 0), matrix.distance(1, 2)], [INF, 2.0]);
        assert!(matrix.has_forbidden_pairs() && matrix.has_integer_distances());
    }
    let refusal = Error::BadDistance { a: 0, b: 2, value: INF };
    assert_eq!(Matrix::square(&square[..], 3).unwrap_err(), refusal);
    assert_eq!(Matrix::condensed(&condensed[..]).unwrap_err(), refusal);
    assert!(!Matrix::condensed_with_infinities(vec![1.0]).unwrap().has_forbidden_pairs());
    for bad in [-INF, f64::NAN, f64::MAX] {
        let fault = Matrix::condensed_with_infinities(vec![bad]);
        assert!(matches!(fault, Err(Error::BadDistance { a: 0, b: 1, .. })));
    }
    assert_eq!(
        Matrix::square_with_infinities(vec![0.0, INF, 1.0, 0.0], 2).unwrap_err(),
        Error::Asymmetric { a: 0, b: 1, forward: INF, backward: 1.0 }
    );
}

#[test]
fn sites_keep_the_distances_and_locate_a_centre() {
    let homes = inputs::euclidean(vec![0.0, 1.0, 9.0], 1);
    let masts = Sites::Points(inputs::euclidean(vec![0.5, 8.0], 1));
    let among = Sites::Among(vec![2, 0]);
    let [at_masts, at_homes] = [&masts, &among].map(|sites| WithSites::new(&homes, sites).unwrap());
    for input in [at_masts, at_homes] {
        let mut row = [0.0; 3];
        input.row(1, &mut row);
        assert_eq!((input.len(), input.distance(0, 2), row), (3, 9.0, [1.0, 0.0, 8.0]));
        assert!(input.obeys_triangle_inequality() && input.as_points().is_some());
    }
    let cluster = Cluster::with_site(vec![2], 1, 1.0, &at_masts);
    assert_eq!((cluster.site(), cluster.center()), (Some(1), None));
    assert_eq!(cluster.center_coordinates(), Some(&[8.0][..]));
    let cluster = Cluster::with_site(vec![1, 0], 1, 1.0, &at_homes);
    assert_eq!((cluster.center(), cluster.center_coordinates()), (Some(0), None));
}

#[test]
fn sites_that_do_not_fit_are_refused() {
    let homes = inputs::euclidean(vec![0.0, 1.0], 1);
    let fault = |metric: &dyn Metric, sites: Sites| WithSites::new(metric, &sites).unwrap_err();
    let at =
        |dimension, metric| Sites::Points(Points::new(vec![1.0; 2], dimension, metric).unwrap());
    assert_eq!(fault(&homes, at(2, Euclidean)), Error::SitesDoNotMatch);
    assert_eq!(fault(&homes, at(1, Manhattan)), Error::SitesDoNotMatch);
    let matrix = Matrix::condensed(vec![1.0]).unwrap();
    assert_eq!(fault(&matrix, at(1, Euclidean)), Error::SitesDoNotMatch);
    assert_eq!(fault(&homes, Sites::Among(vec![])), Error::NoSites);
    assert_eq!(fault(&homes, Sites::Among(vec![0, 2])), Error::UnknownPoint { point: 2, len: 2 });
    let first = Sites::Among(vec![0]);
    let with_sites = WithSites::new(&homes, &first).unwrap();
    assert_eq!(fault(&with_sites, Sites::Among(vec![1])), Error::SitesDoNotMatch);
}

#[test]
fn site_distances_put_points_as_far_apart_as_their_smallest_common_ball() {
    let table = SiteDistances::new(vec![1.0, 5.0, 7.0, 2.0, 3.0, INF, INF, 4.0], 2).unwrap();
    assert_eq!((table.len(), table.site_count(), table.of_point(1)), (4, 2, &[7.0, 2.0][..]));
    let pairs = [(0, 0), (0, 1), (2, 0), (2, 3)];
    assert_eq!(pairs.map(|(a, b)| table.distance(a, b)), [0.0, 5.0, 3.0, INF]);
    assert!(table.has_forbidden_pairs());

    let fault = |values: &[f64], sites| SiteDistances::new(values.to_vec(), sites).unwrap_err();
    assert_eq!(fault(&[1.0], 0), Error::NoSites);
    assert_eq!(fault(&[], 2), Error::NoPoints);
    assert_eq!(fault(&[1.0; 3], 2), Error::RaggedRow { row: 1, found: 1, expected: 2 });
    assert_eq!(
        fault(&[1.0, 1.0, -2.0, 1.0], 2),
        Error::BadSiteDistance { point: 1, site: 0, value: -2.0 }
    );
}
