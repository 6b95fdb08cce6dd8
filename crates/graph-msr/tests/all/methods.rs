//! The methods against brute force, each other, published values and the paper's lemmas.

use std::time::Duration;

use graph_msr::petgraph::graph::{NodeIndex, UnGraph};
use graph_msr::petgraph::{
    Undirected, csr::Csr, graphmap::UnGraphMap, stable_graph::StableUnGraph,
};
use graph_msr::{
    Budget, CancelToken, Cover, Error, GraphMetric, Metric, Options, Shape, Status, best_cover,
    broadcast_domination_number, chain, chain_curve, merge_balls, single_ball, with_centers,
    with_singletons,
};
use metric_core::{FnMetric, Objective::Radii, Rules, verify};
use testkit::brute::{Optima, extent};
use testkit::checks::{assert_optimal, assert_sound, assert_within, for_seeds, on_threads};
use testkit::graphs::{self, Edge};

type Graph = GraphMetric<NodeIndex>;

fn hops(edges: &[Edge]) -> Graph {
    GraphMetric::hops(&UnGraph::<(), ()>::from_edges(
        edges.iter().map(|&(a, b)| (a as u32, b as u32)),
    ))
    .unwrap()
}

fn table(len: usize, edges: &[Edge]) -> Vec<Vec<f64>> {
    graphs::shortest_paths(len, &edges.iter().map(|&(a, b)| (a, b, 1.0)).collect::<Vec<_>>())
}

fn optima_without_singletons(len: usize, edges: &[Edge]) -> Optima {
    let table = table(len, edges);
    let metric = FnMetric::new(len, |a, b| table[a][b]);
    Optima::with_cost(len, |members| {
        if members.len() < 2 { f64::INFINITY } else { extent(&metric, Radii, members) }
    })
}

/// Lemma 1: each cluster is a whole ball. Lemma 2: they form a path or cycle, in the stated order.
fn assert_canonical(graph: &Graph, cover: &Cover<NodeIndex>, k: usize) {
    verify(graph, cover.solution(), &Rules::new(k).no_singletons()).unwrap();
    for chain in cover.chains() {
        assert_ne!(chain.shape(), Shape::Branched);
        let balls = chain.balls();
        for (at, ball) in balls.iter().enumerate() {
            let whole = metric_core::Ball::new(ball.center().index(), ball.radius() as f64)
                .members(graph)
                .unwrap();
            assert!(whole.into_iter().eq(ball.members().iter().map(|node| node.index())));
            let next = &balls[(at + 1) % balls.len()];
            if at + 1 < balls.len() || chain.shape() == Shape::Cycle {
                assert_eq!(
                    graph.distance(ball.center().index(), next.center().index()),
                    (ball.radius() + next.radius() + 1) as f64
                );
            }
        }
    }
}

#[test]
fn chain_and_best_cover_match_brute_force() {
    let (mut below_radius, mut cycles) = (0, 0);
    for_seeds(250, |rng| {
        let len = rng.usize(4..=12);
        let edges = match rng.u8(..6) {
            0 => graphs::connected(rng, len, 2),
            1 => [graphs::thin(rng, len - 2), vec![(len - 2, len - 1)]].concat(),
            _ => graphs::thin(rng, len),
        };
        let (graph, optima) = (hops(&edges), optima_without_singletons(len, &edges));
        for k in [2, 3, 4, 100] {
            for method in [chain, best_cover] {
                let cover = method(&graph, k, &Options::new()).unwrap();
                assert_optimal(&graph, cover.solution(), k, optima.cost(k));
                assert_canonical(&graph, &cover, k);
                assert_eq!(cover.solution().clusters().len(), optima.canonical(k).len());
                cycles += usize::from(cover.chains()[0].shape() == Shape::Cycle);
            }
            assert_within(
                &graph,
                single_ball(&graph, k, &Options::new()).unwrap().solution(),
                k,
                optima.cost(k),
                1.5,
            );
        }
        below_radius += usize::from(optima.cost(100) < optima.cost(graph.component_count()));
    });
    assert!(below_radius >= 30 && cycles >= 10, "{below_radius} below the radius, {cycles} cycles");
}

#[test]
fn chain_matches_best_cover_on_longer_graphs() {
    let mut cycles = 0;
    for_seeds(80, |rng| {
        let (len, second) = (rng.usize(15..34), rng.usize(6..14));
        let mut edges = graphs::thin(rng, len);
        if rng.u8(..3) == 0 {
            edges.extend(graphs::thin(rng, second).iter().map(|(a, b)| (a + len, b + len)));
        }
        let graph = hops(&edges);
        let curve = chain_curve(&graph, 2..=9, &Options::new()).unwrap();
        let unbounded = chain(&graph, 99, &Options::new()).unwrap();
        for (k, fast) in [(3, &curve[1]), (6, &curve[4]), (99, &unbounded)] {
            let slow = best_cover(&graph, k, &Options::new()).unwrap();
            assert_optimal(&graph, fast.solution(), k, slow.solution().cost());
            assert_eq!(fast.solution().clusters().len(), slow.solution().clusters().len());
            assert_canonical(&graph, fast, k);
            cycles += usize::from(fast.chains()[0].shape() == Shape::Cycle);
        }
    });
    assert!(cycles >= 15, "{cycles} cycles");
}

#[test]
fn a_curve_over_many_components_equals_its_single_runs() {
    for_seeds(20, |rng| {
        let (mut edges, mut len, parts) = (Vec::new(), 0, rng.usize(1..6));
        for _ in 0..parts {
            let size = rng.usize(4..16);
            edges.extend(graphs::thin(rng, size).iter().map(|&(a, b)| (len + a, len + b)));
            len += size;
        }
        let (graph, ks, options) = (hops(&edges), parts..=parts + 9, Options::new());
        let curves = [chain_curve, graph_msr::best_cover_curve, graph_msr::single_ball_curve];
        for (curve, single) in curves.into_iter().zip([chain, best_cover, single_ball]) {
            for (cover, k) in curve(&graph, ks.clone(), &options).unwrap().iter().zip(ks.clone()) {
                assert_canonical(&graph, cover, k);
                let facts = |cover: &Cover<NodeIndex>| {
                    let solution = cover.solution();
                    (solution.cost(), solution.lower_bound(), solution.status())
                };
                assert_eq!(facts(cover), facts(&single(&graph, k, &options).unwrap()));
            }
        }
    });
}

#[test]
fn deep_graphs_give_one_answer_by_every_route() {
    for_seeds(10, |rng| {
        let graph = hops(&graphs::thin(rng, 160));
        let curve = chain_curve(&graph, 1..=80, &Options::new()).unwrap();
        for k in [5, 33, 80] {
            let cover = on_threads(1, || chain(&graph, k, &Options::new()).unwrap());
            assert_optimal(&graph, cover.solution(), k, curve[k - 1].solution().cost());
            assert_canonical(&graph, &cover, k);
            assert_eq!(on_threads(3, || chain(&graph, k, &Options::new()).unwrap()), cover);
            let near = chain(&graph, k, &Options::new().epsilon(0.1)).unwrap();
            assert_within(&graph, near.solution(), k, cover.solution().cost(), 1.1);
        }
    });
}

#[test]
fn broadcast_domination_numbers_are_the_published_ones() {
    let number =
        |edges: Vec<Edge>| broadcast_domination_number(&hops(&edges), &Options::new()).unwrap();
    for n in (3..30).chain([200, 301, 302]) {
        assert_eq!(
            (number(graphs::grid(1, n)), number(graphs::cycle(n))),
            (n.div_ceil(3), n.div_ceil(3))
        );
    }
    for (m, n) in (3..9).flat_map(|m| (m..13).map(move |n| (m, n))) {
        assert_eq!(number(graphs::grid(m, n)), m / 2 + n / 2, "grid {m} x {n}");
        assert_eq!(number(graphs::torus(m, n)), (m + n).div_ceil(2) - 1, "torus {m} x {n}");
    }
    for d in 3..8 {
        assert_eq!(
            number((0..1 << d).flat_map(|v| (0..d).map(move |bit| (v, v ^ 1 << bit))).collect()),
            d - 1
        );
    }
}

#[test]
fn corollary_1_and_proposition_4_hold_given_a_canonical_optimum() {
    for_seeds(300, |rng| {
        let (len, k) = (rng.usize(4..=11), rng.usize(1..6));
        let edges =
            if rng.bool() { graphs::thin(rng, len) } else { graphs::connected(rng, len, 1) };
        let graph = hops(&edges);
        let optima = Optima::new(&graph, Radii);
        let clusters = optima.canonical(k);
        let singletons: Vec<_> =
            clusters.iter().filter(|c| c.len() == 1).map(|c| NodeIndex::new(c[0])).collect();
        let exact =
            with_singletons(&graph, k, &singletons, &Options::new()).unwrap().into_solution();
        assert_sound(&graph, &exact, k, optima.cost(k));
        assert_eq!(exact.cost(), optima.cost(k));

        let center = |c: &Vec<usize>| {
            NodeIndex::new(metric_core::radius(&graph, c).unwrap().center().unwrap())
        };
        let centers: Vec<_> = clusters.iter().map(center).collect();
        let near = with_centers(&graph, k, &centers, &Options::new()).unwrap().into_solution();
        assert_sound(&graph, &near, k, optima.cost(k));
        assert!(near.cost() <= 2.0 * optima.cost(k) && near.status() != Status::Stopped);
    });
}

#[test]
fn lemma_1_and_remark_1_merged_balls_are_disjoint_and_cover_as_much() {
    for_seeds(200, |rng| {
        let edges = graphs::thin(rng, 20);
        let (graph, table) = (hops(&edges), table(20, &edges));
        let holders = |balls: &[(NodeIndex, usize)], v: usize| {
            balls.iter().filter(|(c, r)| table[c.index()][v] <= *r as f64).count()
        };
        let cost = |balls: &[(NodeIndex, usize)]| balls.iter().map(|ball| ball.1).sum::<usize>();
        let mut balls = Vec::new();
        while let Some(v) = (0..20).find(|&v| holders(&balls, v) == 0) {
            balls.push((NodeIndex::new(v), rng.usize(..3)));
        }
        let disjoint = merge_balls(&graph, &balls, 20).unwrap();
        let two = merge_balls(&graph, &balls, 2).unwrap();
        assert!((0..20).all(|v| holders(&disjoint, v) == 1 && holders(&two, v) == 1));
        assert!(cost(&disjoint) <= cost(&balls) && two.len() <= 2);
        assert!(cost(&two) <= cost(&disjoint) + disjoint.len() - two.len());
    });
}

#[test]
fn stopped_runs_are_sound() {
    let mut stopped = 0;
    for_seeds(20, |rng| {
        let graph = hops(&graphs::thin(rng, 120));
        let optimum = chain(&graph, 8, &Options::new()).unwrap().solution().cost();
        let token = CancelToken::new();
        let at_first_report =
            Budget::new().cancel_token(token.clone()).on_progress(move |_| token.cancel());
        let timed = [0, 100, 500, 2000]
            .map(|micros| Budget::new().time_limit(Duration::from_micros(micros)));
        for budget in timed.into_iter().chain([at_first_report]) {
            for method in [chain, best_cover, single_ball] {
                let solution = method(&graph, 8, &Options::new().budget(budget.clone()))
                    .unwrap()
                    .into_solution();
                assert_sound(&graph, &solution, 8, optimum);
                stopped += usize::from(solution.status() == Status::Stopped);
            }
        }
    });
    assert!(stopped >= 40);
}

#[test]
fn every_kind_of_graph_is_answered_in_its_own_ids() {
    let path = [(0_u32, 1_u32), (1, 2), (2, 3), (3, 4), (4, 5)];
    fn centers<N: Copy + Ord>(graph: &GraphMetric<N>) -> Vec<N> {
        let cover = chain(graph, 2, &Options::new()).unwrap();
        let mut centers: Vec<N> =
            cover.chains()[0].balls().iter().map(|ball| ball.center()).collect();
        centers.sort();
        centers
    }
    let mut stable = StableUnGraph::<(), ()>::from_edges(path.map(|(a, b)| (a + 1, b + 1)));
    stable.extend_with_edges([(1, 2), (3, 3), (0, 6)]);
    stable.remove_node(NodeIndex::new(0));
    assert_eq!(
        centers(&GraphMetric::hops(&stable).unwrap()),
        [NodeIndex::new(2), NodeIndex::new(5)]
    );

    let letter = |v: u32| char::from(b'a' + v as u8);
    let map = UnGraphMap::<char, ()>::from_edges(path.map(|(a, b)| (letter(a), letter(b))));
    assert_eq!(centers(&GraphMetric::hops(&map).unwrap()), ['b', 'e']);

    let mut csr = Csr::<(), (), Undirected>::with_nodes(6);
    path.iter().for_each(|&(a, b)| assert!(csr.add_edge(a, b, ())));
    assert_eq!(centers(&GraphMetric::hops(&csr).unwrap()), [1, 4]);
}

#[test]
fn weighted_distances_match_floyd_and_warshall() {
    for_seeds(50, |rng| {
        let edges: Vec<_> = (0..14)
            .map(|_| (rng.usize(..12), rng.usize(..12), f64::from(rng.u8(..9)) / 4.0))
            .chain([(11, 11, 1.0)])
            .collect();
        let graph = UnGraph::<(), f64>::from_edges(
            edges.iter().map(|&(a, b, length)| (a as u32, b as u32, length)),
        );
        let metric = GraphMetric::weighted(&graph, |edge| *edge.weight()).unwrap();
        for (from, expected) in graphs::shortest_paths(12, &edges).iter().enumerate() {
            let mut row = vec![0.0; 12];
            metric.row(from, &mut row);
            assert_eq!(&row, expected);
        }
    });
}

#[test]
fn errors_name_the_cause() {
    let fault = |graph: &Graph, k| chain(graph, k, &Options::new()).unwrap_err();
    assert_eq!(fault(&hops(&[(0, 1), (3, 3)]), 5), Error::Isolated { vertex: 2, count: 2 });
    assert_eq!(
        fault(&hops(&[(0, 1), (2, 3)]), 1),
        metric_core::Error::TooManyComponents { components: 2, k: 1 }.into()
    );
    assert_eq!(fault(&hops(&[(0, 1)]), 0), metric_core::Error::ZeroClusters.into());
    let weighted = |length| {
        GraphMetric::weighted(&UnGraph::<(), f64>::from_edges([(0, 1, length)]), |edge| {
            *edge.weight()
        })
    };
    assert_eq!(fault(&weighted(2.0).unwrap(), 1), Error::Weighted);
    assert_eq!(weighted(-1.0).unwrap_err(), Error::BadLength { a: 0, b: 1, length: -1.0 });
    let path = hops(&graphs::grid(1, 600));
    let given = |vertex, k| {
        with_singletons(&path, k, &[NodeIndex::new(vertex)], &Options::new()).unwrap_err()
    };
    assert_eq!(given(600, 3), Error::UnknownNode { position: 0 });
    assert_eq!(given(9, 2), Error::TooManyClusters { needed: 3, k: 2 });
    assert_eq!(given(1, 3), Error::Isolated { vertex: 0, count: 1 });
    assert_eq!(
        best_cover(&path, 2, &Options::new()).unwrap_err(),
        Error::TooLarge { vertices: 600, limit: 500 }
    );
}
