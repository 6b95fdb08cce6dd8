//! Every crate on seeded inputs. Each answer is checked.

use std::hint::black_box;
use std::time::{Duration, Instant};

use cluster_facade::geom_msd::Plane;
use cluster_facade::graph_msr::petgraph::graph::{NodeIndex, UnGraph};
use cluster_facade::metric_core::{diameter, radius};
use cluster_facade::{
    ANY_K, GraphMetric, Method, Metric, Model, Options, Problem, Rules, Sites, Status, WithSites,
    verify,
};
use cluster_io::{ReadOptions, Record};
use criterion::Criterion;
use testkit::checks::assert_close;
use testkit::{Rng, graphs, inputs};

fn main() {
    let short = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(500));
    let mut criterion = short.measurement_time(Duration::from_secs(2)).configure_from_args();
    for bench in [extents, diameters, radii, models, graphs, files] {
        bench(&mut criterion);
    }
    criterion.final_summary();
}

/// Times `work`, and checks its first answer outside that time.
fn checked<T>(criterion: &mut Criterion, name: &str, work: impl Fn() -> T, check: impl FnOnce(T)) {
    let mut check = Some(check);
    criterion.bench_function(name, |bencher| {
        bencher.iter_custom(|runs| {
            let start = Instant::now();
            let answer = (0..runs).map(|_| black_box(work())).reduce(|_, last| last);
            let elapsed = start.elapsed();
            check.take().zip(answer).into_iter().for_each(|(check, answer)| check(answer));
            elapsed
        });
    });
}

/// The solution must pass the verifier with its guarantee met.
fn solving(
    criterion: &mut Criterion,
    name: &str,
    metric: &dyn Metric,
    problem: &Problem<'_>,
    k: usize,
) {
    let solve = || problem.solve(k, &Options::new()).expect("it has a solution");
    checked(criterion, name, solve, |solution| {
        assert_close(
            verify(metric, &solution, &Rules::new(k)).expect("it verifies"),
            solution.cost(),
        );
        let is_exact = match problem.resolved_method() {
            Method::Directions | Method::PrimalDual | Method::SingleBall => false,
            Method::Separator => solution.objective() == cluster_facade::Objective::Radii,
            _ => true,
        };
        assert!(
            solution.status() == Status::Optimal
                || (!is_exact && solution.status() == Status::Approximate)
        );
    });
}

fn extents(criterion: &mut Criterion) {
    let (points, all) = (inputs::blobs(1, 200_000, 2, 1e4), Vec::from_iter(0..200_000));
    let plane = Plane::from_points(&points).expect("points in the plane");
    let by_tree = || diameter(&points, &all).expect("valid members").extent();
    let by_hull = || plane.hull(&all).expect("valid members").diameter();
    let by_center = || radius(&points, &all).expect("valid members").extent();
    assert_close(by_tree(), by_hull());
    assert!((by_tree() / 2.0..=by_tree()).contains(&by_center()));
    criterion
        .bench_function("metric-core/diameter/two blobs 200k", |bencher| bencher.iter(by_tree));
    criterion
        .bench_function("metric-core/radius/two blobs 200k", |bencher| bencher.iter(by_center));
    criterion.bench_function("geom-msd/hull/two blobs 200k", |bencher| bencher.iter(by_hull));
}

fn diameters(criterion: &mut Criterion) {
    for (name, method, points, k) in [
        (
            "fixedk-msd/search/gaussian 100k, k 10",
            Method::Search,
            inputs::gaussian(1, 100_000, 2),
            10,
        ),
        ("fixedk-msd/search/uniform 2k, k 20", Method::Search, inputs::uniform(1, 2000, 2), 20),
        (
            "fixedk-msd/search/10 dimensions 2k, k 15",
            Method::Search,
            inputs::gaussian(1, 2000, 10),
            15,
        ),
        (
            "fixedk-msd/search/20 blobs 20k, k 30",
            Method::Search,
            inputs::blobs(1, 20_000, 20, 100.0),
            30,
        ),
        ("fixedk-msd/witness/gaussian 5k, k 3", Method::Witness, inputs::gaussian(1, 5000, 2), 3),
        ("fixedk-msd/two-sat/uniform 100k", Method::TwoSat, inputs::uniform(1, 100_000, 2), 2),
        (
            "geom-msd/directions/gaussian 100k, k 10",
            Method::Directions,
            inputs::gaussian(1, 100_000, 2),
            10,
        ),
        ("geom-msd/separator/diameters 16, k 4", Method::Separator, inputs::uniform(1, 16, 2), 4),
        ("cluster-facade/auto/gaussian 150, k 5", Method::Auto, inputs::gaussian(1, 150, 4), 5),
    ] {
        solving(criterion, name, &points, &Problem::diameters(&points).method(method), k);
    }
}

fn radii(criterion: &mut Criterion) {
    for (name, method, points, k) in [
        (
            "metric-msr/search/gaussian 100k, k 8",
            Method::Search,
            inputs::gaussian(1, 100_000, 2),
            8,
        ),
        ("metric-msr/search/uniform 2k, k 20", Method::Search, inputs::uniform(1, 2000, 2), 20),
        ("metric-msr/enumerate/uniform 30, k 3", Method::Enumerate, inputs::uniform(1, 30, 2), 3),
        (
            "metric-msr/primal-dual/uniform 300, k 50",
            Method::PrimalDual,
            inputs::uniform(1, 300, 2),
            50,
        ),
        ("geom-msd/separator/radii 16, k 4", Method::Separator, inputs::uniform(1, 16, 2), 4),
    ] {
        solving(criterion, name, &points, &Problem::radii(&points).method(method), k);
    }
}

fn models(criterion: &mut Criterion) {
    let (touching, even) = (inputs::blobs(1, 2000, 9, 7.0), inputs::uniform(1, 300, 2));
    let sites = Sites::Points(inputs::uniform(2, 40, 2));
    let with_sites = WithSites::new(&even, &sites).expect("sites in the same plane");
    let (squared, fewest) = (Model::new().power(2.0), Model::new().fewest());
    let radii: [(&str, &dyn Metric, Model, usize); 4] = [
        ("power 4, 9 blobs 2k", &touching, Model::new().power(4.0), 9),
        ("power 2, 3 outliers, 9 blobs 2k", &touching, squared.outliers(3), 9),
        ("40 sites, a cluster cost, uniform 300", &with_sites, squared.cluster_cost(0.02), ANY_K),
        ("fewest, uniform 300", &even, fewest.max_extent(0.1), ANY_K),
    ];
    for (name, metric, model, k) in radii {
        let problem = Problem::radii(metric).model(model);
        solving(criterion, &format!("metric-msr/search/{name}"), metric, &problem, k);
    }
    let problem = Problem::diameters(&touching).model(Model::new().power(4.0));
    solving(criterion, "fixedk-msd/search/power 4, 9 blobs 2k", &touching, &problem, 9);
}

fn graphs(criterion: &mut Criterion) {
    let rng = &mut Rng::with_seed(1);
    for (name, method, edges) in [
        ("graph-msr/chain/thin 400", Method::Chain, graphs::thin(rng, 400)),
        ("graph-msr/chain/torus 16 x 16", Method::Chain, graphs::torus(16, 16)),
        ("graph-msr/best-cover/cycle 20", Method::BestCover, graphs::cycle(20)),
        (
            "graph-msr/single-ball/power law 50k",
            Method::SingleBall,
            graphs::preferential(rng, 50_000),
        ),
    ] {
        let graph = UnGraph::<(), ()>::from_edges(
            edges.iter().map(|&(a, b)| (NodeIndex::new(a), NodeIndex::new(b))),
        );
        let metric = GraphMetric::hops(&graph).expect("a graph");
        solving(
            criterion,
            name,
            &metric,
            &Problem::radii_without_singletons(&metric).method(method),
            10,
        );
    }
}

fn files(criterion: &mut Criterion) {
    let points = inputs::gaussian(1, 1_000_000, 2);
    let text = inputs::to_csv(&points);
    let read =
        || cluster_io::read(text.as_bytes(), "points.csv", &ReadOptions::new()).expect("it reads");
    let dataset = read();
    assert_eq!(dataset.ids().len(), points.len());
    criterion.bench_function("cluster-io/read/csv 1M rows", |bencher| bencher.iter(read));

    let records = [Record::new(
        Problem::diameters(&points).solve(2, &Options::new()).expect("a solution"),
        "search",
        2,
    )];
    let draw = || {
        let mut picture = Vec::new();
        cluster_io::write_svg(&mut picture, &records, &dataset).expect("it draws");
        picture
    };
    checked(criterion, "cluster-io/svg/1M points", draw, |picture| {
        assert!(picture.len() < 2_000_000)
    });
}
