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
