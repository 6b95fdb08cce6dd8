//! Diameters and partial rows of graphs, against whole rows.

use graph_msr::petgraph::graph::{NodeIndex, UnGraph};
use graph_msr::{Budget, CancelToken, GraphMetric, Metric, Options};
use metric_core::support::{Bulk, Clock};
use testkit::checks::{for_seeds, on_threads};
use testkit::{Rng, graphs};

fn awkward_graph(rng: &mut Rng, is_weighted: bool) -> GraphMetric<NodeIndex> {
    let len = rng.usize(3..900);
    let edges = match rng.u8(..5) {
        0 => graphs::cycle(len),
        1 => graphs::torus(rng.usize(3..30), rng.usize(3..30)),
        2 => graphs::preferential(rng, len),
        3 => graphs::thin(rng, len),
        _ => {
            let chords = (0..rng.usize(..len)).map(|_| (rng.usize(..len), rng.usize(..len)));
            chords.chain(graphs::cycle(len)).collect()
        }
    };
    let graph = UnGraph::<(), ()>::from_edges(edges.iter().map(|&(a, b)| (a as u32, b as u32)));
    let longest = rng.u8(1..4);
    let length = |_| if is_weighted { 0.1 * f64::from(rng.u8(1..=longest)) } else { 1.0 };
    GraphMetric::weighted(&graph, length).unwrap()
}

/// Some of the vertices in any order, and perhaps one twice.
fn some_members(rng: &mut Rng, len: usize) -> Vec<usize> {
    let share = [1.0, 0.5, 0.02][rng.usize(..3)];
    let mut members: Vec<usize> = (0..len).filter(|_| rng.f64() < share).collect();
    members.push(rng.usize(..len));
    rng.shuffle(&mut members);
    members
}

#[test]
fn diameters_and_partial_rows_match_whole_rows() {
    for_seeds(80, |rng| {
        let is_weighted = rng.u8(..3) == 0;
        let graph = awkward_graph(rng, is_weighted);
        let members = some_members(rng, graph.len());
        let (mut row, mut partial) = (vec![0.0; graph.len()], vec![0.0; members.len()]);
        let mut widest = 0.0;
        for &from in &members {
            graph.row(from, &mut row);
            graph.distances(from, &members, &mut partial);
            assert!(members.iter().map(|&to| &row[to]).eq(&partial));
            widest = partial.iter().copied().fold(widest, f64::max);
        }
        let found = metric_core::diameter(&graph, &members).unwrap();
        let [a, b] = found.farthest_pair().unwrap();
        assert_eq!(graph.distance(a, b), found.extent());
        assert!(found.extent() >= widest * (1.0 - 1e-15));
        match graph.compare_in_bulk(&members, &Clock::unlimited()) {
            Bulk::Widest(pair) => {
                assert_eq!(pair.distance, widest);
                assert_eq!(graph.distance(members[pair.a], members[pair.b]), widest);
            }
            _ => assert!(is_weighted),
        }
    });
}

#[test]
fn the_farthest_pair_ignores_the_thread_count() {
    for_seeds(10, |rng| {
        let graph = awkward_graph(rng, false);
        let all = Vec::from_iter(0..graph.len());
        let on = |threads| on_threads(threads, || metric_core::diameter(&graph, &all));
        assert_eq!(on(1), on(3));
    });
}

#[test]
fn a_search_from_many_sources_can_be_cancelled() {
    let (graph, token) = (awkward_graph(&mut Rng::with_seed(1), false), CancelToken::new());
    let clock = Clock::start(&Options::new().budget(Budget::new().cancel_token(token.clone())));
    token.cancel();
    assert!(matches!(graph.compare_in_bulk(&[0, 1], &clock), Bulk::Stopped));
    assert!(matches!(graph.compare_in_bulk(&[0, 1], &clock.overtime(1)), Bulk::Widest(_)));
}
