//! Dispatch, and what holds across the solver crates.

use cluster_facade::Objective::{Diameters, Radii};
use cluster_facade::{
    Error, FnMetric, Matrix, Method, Metric, Objective, Options, Problem, Solution, Status, assign,
};
use testkit::brute::{Optima, extent};
use testkit::checks::{assert_close, assert_optimal, assert_within, for_seeds};
use testkit::inputs;

fn problem(metric: &dyn Metric, objective: Objective) -> Problem<'_> {
    if objective == Radii { Problem::radii(metric) } else { Problem::diameters(metric) }
}

fn solve(metric: &dyn Metric, objective: Objective, method: Method, k: usize) -> Solution {
    problem(metric, objective).method(method).solve(k, &Options::new()).unwrap()
}

#[test]
fn proposition_1_holds_in_both_directions() {
    for_seeds(150, |rng| {
        let (metric, k) = (inputs::awkward_metric(rng, 10), rng.usize(1..7));
        let [radii, diameters] =
            [Radii, Diameters].map(|objective| Optima::new(metric.as_ref(), objective).cost(k));
        assert!(radii <= diameters && diameters <= 2.0 * radii * (1.0 + 1e-12));
        assert_within(
            metric.as_ref(),
            &solve(metric.as_ref(), Diameters, Method::ViaRadii, k),
            k,
            diameters,
            2.0,
        );
        assert_within(
            metric.as_ref(),
            &solve(metric.as_ref(), Radii, Method::ViaDiameters, k),
            k,
            radii,
            2.0,
        );
    });
}

#[test]
fn methods_that_need_a_metric_name_a_triple() {
    let crooked = Matrix::condensed(vec![1.0, 9.0, 2.0]).unwrap();
    for (objective, method) in
        [(Diameters, Method::ViaRadii), (Radii, Method::ViaDiameters), (Radii, Method::PrimalDual)]
    {
        let error =
            problem(&crooked, objective).method(method).solve(2, &Options::new()).unwrap_err();
        assert!(
            matches!(error, Error::NotMetric { violation, .. } if violation.via == 1),
            "{error}"
        );
    }
}

#[test]
fn a_method_runs_or_names_one_that_does() {
    let points = inputs::gaussian(1, 9, 3);
    for (objective, applicable) in [(Diameters, 4), (Radii, 5)] {
        let mut count = 0;
        for &method in Method::ALL {
            assert_eq!(Method::from_name(method.name()), Some(method));
            match problem(&points, objective).method(method).solve(3, &Options::new()) {
                Ok(solution) => count += usize::from(solution.objective() == objective),
                Err(Error::NotApplicable { instead, .. }) => {
                    assert_eq!(solve(&points, objective, instead, 3).status(), Status::Optimal)
                }
                Err(other) => panic!("{other}"),
            }
        }
        assert_eq!(count, applicable);
    }
}

/// Islands and the line bound need the triangle inequality, so hiding it switches them off.
#[test]
fn solving_islands_apart_keeps_the_optimum() {
    for_seeds(12, |rng| {
        let points = inputs::blobs(rng.u64(..), 42, 6, [12.0, 25.0, 1e9][rng.usize(..3)]);
        let (hidden, k) = (FnMetric::new(42, |a, b| points.distance(a, b)), rng.usize(8..16));
        for objective in [Radii, Diameters] {
            let plain = solve(&hidden, objective, Method::Search, k);
            assert_eq!(plain.status(), Status::Optimal);
            assert_optimal(&points, &solve(&points, objective, Method::Search, k), k, plain.cost());
        }
    });
}

/// On a line, the optimum for diameters is to cut at the widest gaps.
#[test]
fn many_clusters_on_a_line_cut_the_widest_gaps() {
    for_seeds(4, |rng| {
        let mut places: Vec<f64> = (0..130).map(|_| inputs::normal(rng)).collect();
        places.sort_by(f64::total_cmp);
        let mut gaps: Vec<f64> = places.windows(2).map(|pair| pair[1] - pair[0]).collect();
        gaps.sort_by(f64::total_cmp);
        let (line, k) = (FnMetric::new(130, |a, b| places[b] - places[a]), rng.usize(51..90));
        assert_optimal(
            &line,
            &solve(&line, Diameters, Method::Search, k),
            k,
            gaps[..130 - k].iter().sum(),
        );
    });
}

#[test]
fn a_new_point_joins_the_cluster_that_it_enlarges_least() {
    for_seeds(100, |rng| {
        let all = inputs::awkward(rng, 10);
        let old = FnMetric::new(9, |a, b| all.distance(a, b));
        let distances: Vec<f64> = (0..9).map(|point| all.distance(point, 9)).collect();
        for objective in [Radii, Diameters] {
            let solution = solve(&old, objective, Method::Auto, 3);
            let growth = |cluster: &cluster_facade::Cluster| match cluster.center() {
                Some(center) => distances[center].max(cluster.extent()) - cluster.extent(),
                None => {
                    extent(all.as_ref(), Diameters, &[cluster.members(), &[9]].concat())
                        - cluster.extent()
                }
            };
            let found = assign(&solution, &distances).unwrap();
            assert_close(found.growth, growth(&solution.clusters()[found.cluster]));
            assert!(solution.clusters().iter().all(|cluster| found.growth <= growth(cluster)));
            assert!(assign(&solution, &distances[1..]).is_err());
        }
    });
}

#[cfg(feature = "geom")]
#[test]
fn directions_stays_within_its_ratio_of_the_search() {
    for_seeds(12, |rng| {
        let (points, k) =
            (inputs::euclidean(inputs::awkward_plane(rng, 800).concat(), 2), rng.usize(2..7));
        let near = Problem::diameters(&points)
            .method(Method::Directions)
            .solve(k, &Options::new().epsilon(0.01))
            .unwrap();
        assert_within(&points, &near, k, solve(&points, Diameters, Method::Search, k).cost(), 1.01);
    });
}

#[cfg(feature = "graph")]
#[test]
fn proposition_3_disconnected_graphs_match_brute_force() {
    use cluster_facade::{GraphMetric, graph_msr::petgraph::graph::UnGraph};
    for_seeds(150, |rng| {
        let edges = (0..9).map(|_| (rng.u32(..11), rng.u32(..11), f64::from(rng.u8(..6)) / 2.0));
        let graph =
            GraphMetric::weighted(&UnGraph::<(), f64>::from_edges(edges), |edge| *edge.weight())
                .unwrap();
        let first = graph.component_count();
        for objective in [Radii, Diameters] {
            let (optima, problem) = (Optima::new(&graph, objective), problem(&graph, objective));
            for (solution, k) in
                problem.solve_curve(first..=12, &Options::new()).unwrap().iter().zip(first..)
            {
                assert_optimal(&graph, solution, k, optima.cost(k));
            }
            assert!(matches!(problem.solve(first - 1, &Options::new()), Err(Error::Input(_))));
        }
    });
}

/// A path of 20,000 edges of 0.07 and one of 2.1, ending in an edge of 1e15, beside which 0.07 is
/// rounded up to 0.125.
#[test]
#[cfg(feature = "graph")]
fn rounding_along_a_long_path_does_not_raise_the_bound() {
    use cluster_facade::{GraphMetric, graph_msr::petgraph::graph::UnGraph};
    let mut lengths = vec![0.07; 20_002];
    (lengths[6684], lengths[20_001]) = (2.1, 1e15);
    let path = UnGraph::<(), f64>::from_edges((0..).zip(lengths).map(|(v, d)| (v, v + 1, d)));
    let graph = GraphMetric::weighted(&path, |edge| *edge.weight()).unwrap();
    let mut from_far_end = [0.0];
    graph.distances(20_002, &[0], &mut from_far_end);
    assert_eq!(from_far_end, [1e15 + 1402.1]);
    for (objective, optimum) in [(Diameters, 1400.0), (Radii, 700.0)] {
        let budget = cluster_facade::Budget::new().time_limit(std::time::Duration::from_secs(1));
        let solution = problem(&graph, objective).solve(3, &Options::new().budget(budget)).unwrap();
        testkit::checks::assert_sound(&graph, &solution, 3, optimum);
    }
}

#[test]
fn finished_runs_prove_their_ratio_at_extreme_scales() {
    for_seeds(300, |rng| {
        let entry = |rng: &mut testkit::Rng, is_tiny| match is_tiny {
            true => f64::from(rng.u8(..40)) * 5e-324,
            false => f64::from(rng.u8(1..9)) * 10_f64.powi(rng.i32(8..11)),
        };
        let (is_tiny, k) = (rng.bool(), rng.usize(2..6));
        let matrix = Matrix::condensed((0..28).map(|_| entry(rng, is_tiny)).collect::<Vec<_>>());
        let (matrix, epsilon) = (matrix.unwrap(), [0.3, 50.0][rng.usize(..2)]);
        for objective in [Radii, Diameters] {
            let solution = problem(&matrix, objective).solve(k, &Options::new().epsilon(epsilon));
            let optimum = Optima::new(&matrix, objective).cost(k);
            assert_within(&matrix, &solution.unwrap(), k, optimum, 1.0 + epsilon);
        }
    });
}

/// Many rounds, so that sets take their bounds from earlier ones.
#[cfg(feature = "geom")]
#[test]
fn directions_keeps_its_ratio_beyond_the_reach_of_brute_force() {
    for_seeds(40, |rng| {
        let (points, k) =
            (inputs::euclidean(inputs::awkward_plane(rng, 70).concat(), 2), rng.usize(3..6));
        let optimum = solve(&points, Diameters, Method::Search, k).cost();
        let scheme = Problem::diameters(&points).method(Method::Directions);
        let solution = scheme.solve(k, &Options::new().epsilon(0.002)).unwrap();
        assert_within(&points, &solution, k, optimum, 1.002);
    });
}

#[test]
fn a_curve_holds_a_repeated_clustering_once() {
    let points = inputs::gaussian(1, 100, 2);
    let spent = cluster_facade::Budget::new().time_limit(std::time::Duration::ZERO);
    let curve = Problem::radii(&points).solve_curve(2..=50, &Options::new().budget(spent)).unwrap();
    assert!(curve.iter().all(|solution| std::ptr::eq(solution.labels(), curve[0].labels())));
}
