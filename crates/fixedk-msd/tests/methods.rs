//! The three methods against brute force, each other, and the relations that any solver keeps.

use fixedk_msd::{
    Error, FnMetric, Matrix, Metric, Options, Solution, search, search_curve, two_sat, witness,
};
use metric_core::{Error as InputError, Objective::Diameters};
use testkit::brute::Optima;
use testkit::checks::{self, assert_optimal, for_seeds};
use testkit::inputs;

fn by_search(metric: &dyn Metric, k: usize, options: &Options) -> Solution {
    search(metric, k, options).unwrap()
}

fn by_witness(metric: &dyn Metric, k: usize, options: &Options) -> Solution {
    witness(metric, k, options).unwrap()
}

fn by_two_sat(metric: &dyn Metric, _: usize, options: &Options) -> Solution {
    two_sat(metric, options).unwrap()
}

#[test]
fn search_matches_brute_force() {
    checks::matches_brute_force(
        &by_search,
        Diameters,
        inputs::awkward,
        400,
        &[1, 2, 3, 4, 5, 7, 10],
    );
}

#[test]
fn witness_matches_brute_force_on_metrics() {
    checks::matches_brute_force(
        &by_witness,
        Diameters,
        inputs::awkward_metric,
        200,
        &[1, 2, 3, 4, 6],
    );
}

#[test]
fn two_sat_matches_brute_force() {
    checks::matches_brute_force(&by_two_sat, Diameters, inputs::awkward, 600, &[2]);
}

#[test]
fn witness_on_other_distances_is_right_or_names_a_triple() {
    let (mut solved, mut refused) = (0, 0);
    for_seeds(200, |rng| {
        let (matrix, k) = (inputs::non_metric(rng, 5), rng.usize(2..4));
        match witness(&matrix, k, &Options::new()) {
            Ok(solution) => {
                assert_optimal(&matrix, &solution, k, Optima::new(&matrix, Diameters).cost(k));
                solved += 1;
            }
            Err(Error::NotMetric(t)) => {
                assert!(
                    matrix.distance(t.a, t.via) + matrix.distance(t.via, t.b)
                        < matrix.distance(t.a, t.b)
                );
                refused += 1;
            }
            Err(other) => panic!("{other}"),
        }
    });
    assert!(solved > 0 && refused > 0);
}

#[test]
fn methods_agree_beyond_the_reach_of_brute_force() {
    for_seeds(40, |rng| {
        let len = [60, 700][rng.usize(..2)];
        let metric = inputs::euclidean(inputs::awkward_plane(rng, len).concat(), 2);
        for (k, other) in
            [(2, by_two_sat as fn(&dyn Metric, usize, &Options) -> Solution), (3, by_witness)]
        {
            let optimum = other(&metric, k, &Options::new()).cost();
            assert_optimal(&metric, &by_search(&metric, k, &Options::new()), k, optimum);
        }
    });
}

#[test]
fn one_point_equal_points_and_enough_clusters_cost_nothing() {
    checks::solves_trivial_cases(&by_search, 7);
    checks::solves_trivial_cases(&by_witness, 4);
    checks::solves_trivial_cases(&by_two_sat, 2);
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
fn search_honours_epsilon() {
    checks::honours_epsilon(&by_search, Diameters, 300);
}

#[test]
fn cancelled_runs_are_sound() {
    checks::survives_cancellation(&by_search, 40, 6);
    checks::survives_cancellation(&by_witness, 20, 3);
    checks::survives_cancellation(&by_two_sat, 40, 2);
}

#[test]
fn the_curve_matches_brute_force() {
    checks::curve_matches_brute_force(
        |metric, ks| search_curve(metric, ks, &Options::new()).unwrap(),
        Diameters,
    );
}

#[test]
fn pruning_by_boxes_keeps_the_optimum() {
    checks::ignores_coordinates(&by_search, 16);
}

#[test]
fn bad_calls_get_typed_errors() {
    let matrix = Matrix::condensed(vec![1.0, 2.0, 3.0]).unwrap();
    let fault = |result: Result<Solution, Error>| match result {
        Err(Error::Input(fault)) => fault,
        other => panic!("{other:?}"),
    };
    assert_eq!(fault(search(&matrix, 0, &Options::new())), InputError::ZeroClusters);
    assert_eq!(
        fault(search(&FnMetric::new(0, |_, _| 1.0), 1, &Options::new())),
        InputError::NoPoints
    );
    assert_eq!(
        fault(search(&matrix, 2, &Options::new().epsilon(-1.0))),
        InputError::BadEpsilon { value: -1.0 }
    );
    for bad in [-1.0, f64::INFINITY, f64::NAN] {
        let closure = FnMetric::new(9, |a, b| if (a, b) == (2, 5) { bad } else { 1.0 });
        assert!(matches!(
            fault(search(&closure, 3, &Options::new())),
            InputError::BadDistance { a: 2, b: 5, .. }
        ));
    }
    assert!(search_curve(&matrix, 1..=usize::MAX, &Options::new()).is_err());
    assert_eq!(search(&matrix, usize::MAX, &Options::new()).unwrap().cost(), 0.0);
}

#[test]
fn one_wide_gap_is_found_among_thousands() {
    let place = |at: u32| f64::from(at).mul_add(0.07, if at > 6684 { 2.03 } else { 0.0 });
    let line = inputs::euclidean((0..=20_001).map(place).collect(), 1);
    assert_optimal(&line, &by_search(&line, 2, &Options::new()), 2, 1400.0);
}
