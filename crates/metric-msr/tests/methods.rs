//! The methods against brute force, each other, and the relations that any solver keeps.

use metric_core::Objective::Radii;
use metric_msr::{
    Error, FnMetric, Matrix, Metric, Options, Solution, Status, enumerate, primal_dual, search,
    search_curve,
};
use testkit::brute::Optima;
use testkit::checks::{self, assert_optimal, assert_sound, for_seeds};
use testkit::inputs;

fn by_search(metric: &dyn Metric, k: usize, options: &Options) -> Solution {
    search(metric, k, options).unwrap()
}

fn by_enumeration(metric: &dyn Metric, k: usize, options: &Options) -> Solution {
    enumerate(metric, k, options).unwrap()
}

#[test]
fn search_matches_brute_force() {
    checks::matches_brute_force(&by_search, Radii, inputs::awkward, 400, &[1, 2, 3, 4, 5, 7, 10]);
}

#[test]
fn enumeration_matches_brute_force() {
    checks::matches_brute_force(&by_enumeration, Radii, inputs::awkward, 200, &[1, 2, 3, 5, 10]);
}

#[test]
fn methods_agree_beyond_the_reach_of_brute_force() {
    for_seeds(30, |rng| {
        let metric = inputs::awkward(rng, 30);
        let optimum = by_enumeration(metric.as_ref(), 3, &Options::new()).cost();
        assert_optimal(
            metric.as_ref(),
            &by_search(metric.as_ref(), 3, &Options::new()),
            3,
            optimum,
        );
    });
}

#[test]
fn pruning_by_boxes_keeps_the_optimum() {
    checks::ignores_coordinates(&by_search, 16);
}

#[test]
fn one_point_equal_points_and_enough_clusters_cost_nothing() {
    checks::solves_trivial_cases(&by_search, 7);
    checks::solves_trivial_cases(&by_enumeration, 4);
    checks::solves_trivial_cases(&|metric, k, options| primal_dual(metric, k, options).unwrap(), 4);
}

#[test]
fn search_keeps_relations() {
    checks::keeps_relations(&by_search, 40);
}

#[test]
fn search_ignores_thread_count() {
    checks::ignores_thread_count(&by_search, 20);
}

#[test]
fn exact_methods_honour_epsilon() {
    checks::honours_epsilon(&by_search, Radii, 300);
    checks::honours_epsilon(&by_enumeration, Radii, 60);
}

#[test]
fn cancelled_runs_are_sound() {
    checks::survives_cancellation(&by_search, 40, 6);
    checks::survives_cancellation(&by_enumeration, 16, 3);
}

#[test]
fn the_curve_matches_brute_force() {
    checks::curve_matches_brute_force(
        |metric, ks| search_curve(metric, ks, &Options::new()).unwrap(),
        Radii,
    );
}

#[test]
fn primal_dual_is_sound_and_has_a_useful_bound() {
    let (mut bounds, mut costs) = (0.0, 0.0);
    for_seeds(200, |rng| {
        let (metric, k) = (inputs::awkward_metric(rng, 10), rng.usize(2..9));
        let (solution, optimum) = (
            primal_dual(metric.as_ref(), k, &Options::new()).unwrap(),
            Optima::new(metric.as_ref(), Radii).cost(k),
        );
        assert_sound(metric.as_ref(), &solution, k, optimum);
        assert_ne!(solution.status(), Status::Stopped);
        if optimum > 0.0 {
            (bounds, costs) =
                (bounds + solution.lower_bound() / optimum, costs + solution.cost() / optimum);
        }
    });
    assert!(costs <= 1.5 * bounds, "{costs} against {bounds}");
}

#[test]
fn calls_that_a_method_cannot_take_are_refused() {
    let line = FnMetric::new(501, |a, b| (b - a) as f64);
    assert_eq!(
        enumerate(&line, 2, &Options::new()),
        Err(Error::TooLarge { points: 501, limit: 500 })
    );
    let crooked = Matrix::condensed(vec![1.0, 9.0, 2.0]).unwrap();
    assert!(matches!(primal_dual(&crooked, 2, &Options::new()), Err(Error::NotMetric(_))));
}

#[test]
fn as_many_clusters_as_distinct_places_cost_nothing() {
    let points = inputs::euclidean((0..9000).map(|at| f64::from(at % 3000)).collect(), 1);
    assert_optimal(&points, &by_search(&points, 3000, &Options::new()), 3000, 0.0);
}

#[test]
fn a_bound_proven_before_a_huge_drop_in_cost_still_closes_the_gap() {
    let places = vec![0.0, 0.0, 1.0, 0.0, 1e12, 0.0, 2e12, 0.0, 0.0, 3e12];
    let points = metric_msr::Points::new(places, 2, metric_msr::PointMetric::Manhattan).unwrap();
    assert_optimal(&points, &by_search(&points, 4, &Options::new()), 4, 1.0);
}

/// Very many covers by fractions of balls cost half a step less than the optimum.
#[test]
fn evenly_spaced_points_are_settled_by_rounding_the_bound() {
    let line = inputs::euclidean((0..200).map(|at| f64::from(3 * at) / 10.0).collect(), 1);
    assert_optimal(&line, &by_search(&line, 5, &Options::new()), 5, 98.0 * 0.3);
}

/// Halving a range of subnormal radii soon gives the same range again.
#[test]
fn subnormal_distances_do_not_make_the_search_endless() {
    let units = [
        20, 5, 27, 32, 8, 21, 20, 35, 27, 27, 20, 27, 30, 17, 36, 20, 3, 38, 3, 1, 36, 24, 29, 29,
        25, 14, 15, 9,
    ];
    let matrix = Matrix::condensed(units.map(f64::from_bits).to_vec()).unwrap();
    let optimum = Optima::new(&matrix, Radii).cost(3);
    assert_optimal(&matrix, &by_search(&matrix, 3, &Options::new()), 3, optimum);
}
