//! Each method on a general metric stops reading distances soon after it is cancelled.

use cluster_facade::{Method, Metric, Options, Problem};
use testkit::cancellation::stops_reading_once_cancelled;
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
