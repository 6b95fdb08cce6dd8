//! Each method on a general metric stops reading distances soon after it is cancelled.

use std::time::Duration;

use cluster_facade::{
    ANY_K, Budget, Method, Metric, Model, Objective, Options, Problem, Sites, SparseMatrix,
    WithSites,
};
use testkit::cancellation::{late_reads, stops_reading_once_cancelled};
use testkit::checks::on_threads;
use testkit::inputs;

fn check(method: Method, ks: std::ops::RangeInclusive<usize>, rows: usize) {
    let solve = |metric: &dyn Metric, options: &Options| {
        let problem = match method {
            Method::Witness | Method::TwoSat | Method::ViaRadii => Problem::diameters(metric),
            _ => Problem::radii(metric),
        };
        problem.method(method).solve_curve(ks.clone(), options).unwrap();
    };
    stops_reading_once_cancelled(solve, &inputs::blobs(1, 120, 3, 9.0), rows);
}

#[test]
fn witness_stops() {
    check(Method::Witness, 2..=3, 12);
}

#[test]
fn two_sat_stops() {
    check(Method::TwoSat, 2..=2, 12);
}

#[test]
fn enumerate_stops() {
    check(Method::Enumerate, 2..=2, 12);
}

#[test]
fn primal_dual_stops() {
    check(Method::PrimalDual, 2..=6, 12);
}

/// These must still measure what the other objective's search has found.
#[test]
fn the_methods_of_proposition_1_stop() {
    check(Method::ViaRadii, 3..=3, 40);
    check(Method::ViaDiameters, 3..=3, 40);
}

/// A row for each cluster would be thousands of rows. Two things must be read all the same: a site
/// within the cap for each point, and without the triangle inequality all pairs of a wide cluster.
#[test]
fn thousands_of_clusters_stop_on_every_model() {
    let (groups, len) = (2000, 4000);
    let place = |point: usize| ((point % groups) * 10 + point / groups) as f64;
    let points = inputs::euclidean((0..len).map(place).collect(), 1);
    let (fewest, capped) = (Model::new().fewest().max_extent(2.0), Model::new().max_extent(2.0));
    let models = [
        (fewest, ANY_K),
        (fewest.outliers(5), ANY_K),
        (capped.cluster_cost(3.0), ANY_K),
        (capped, groups),
        (Model::new(), groups),
        (Model::new().power(2.0), groups),
        (Model::new().outliers(5), groups),
        (Model::new().cluster_cost(3.0), ANY_K),
    ];
    let sites = Sites::Among((0..groups).collect());
    let mut faults = Vec::new();
    for (model, k) in models {
        for (objective, has_sites) in
            [(Objective::Radii, false), (Objective::Radii, true), (Objective::Diameters, false)]
        {
            let solve = |metric: &dyn Metric, options: &Options| {
                let with_sites = WithSites::new(metric, &sites).unwrap();
                let problem = match objective {
                    Objective::Radii => {
                        Problem::radii(if has_sites { &with_sites } else { metric })
                    }
                    _ => Problem::diameters(metric),
                };
                drop(problem.model(model).solve(k, options));
            };
            let is_capped = model.max_extent.is_some();
            let moments = [(len, true), (300 * len, !is_capped), (1500 * len, true)];
            for (moment, is_promised) in moments.into_iter().filter(|_| !(is_capped && has_sites)) {
                let late = on_threads(1, || late_reads(&solve, &points, is_promised, moment));
                let rows = late.unwrap_or(0) / len;
                faults.extend((rows > 300).then(|| {
                    format!(
                        "{rows} rows after {}: {objective:?} {has_sites} {model:?}",
                        moment / len
                    )
                }));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[cfg(feature = "graph")]
#[test]
fn a_cancelled_curve_with_given_centres_repeats_its_first_clustering() {
    use cluster_facade::{Budget, CancelToken};
    use graph_msr::{GraphMetric, petgraph::graph::UnGraph};
    use testkit::checks::assert_sound;

    let path = UnGraph::<(), ()>::from_edges((1..30).map(|vertex| (vertex - 1, vertex)));
    let (graph, token) = (GraphMetric::hops(&path).unwrap(), CancelToken::new());
    token.cancel();
    let options = Options::new().budget(Budget::new().cancel_token(token));
    let curve = Problem::radii_with_centers(&graph, &[3.into()]).solve_curve(1..=30, &options);
    let curve = curve.unwrap();
    assert_eq!(curve[29].clusters(), curve[0].clusters());
    assert_sound(&graph, &curve[0], 1, 15.0);
    assert_sound(&graph, &curve[29], 30, 0.0);
}

#[test]
fn listed_pairs_get_a_greedy_cover_and_a_bound_without_any_time() {
    const FAMILIES: usize = 3000;
    let in_family = |first: usize| [(first, first + 1), (first, first + 2), (first + 1, first + 2)];
    let pairs = (0..3 * FAMILIES).step_by(3).flat_map(in_family).map(|(a, b)| (a, b, 1.0));
    let pairs = SparseMatrix::new(3 * FAMILIES, pairs).unwrap();
    let no_time = Options::new().budget(Budget::new().time_limit(Duration::ZERO));
    for problem in [Problem::radii(&pairs), Problem::diameters(&pairs)] {
        let solution =
            problem.model(Model::new().fewest().max_extent(1.0)).solve(ANY_K, &no_time).unwrap();
        assert_eq!([solution.cost(), solution.lower_bound()], [FAMILIES as f64; 2]);
    }
}
