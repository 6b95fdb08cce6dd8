//! Seeded graphs, as lists of edges between the vertices `0..len`.

use fastrand::Rng;

/// An undirected edge.
pub type Edge = (usize, usize);

/// A random tree with `extra` more edges, which may be loops or parallel.
pub fn connected(rng: &mut Rng, len: usize, extra: usize) -> Vec<Edge> {
    let reach = rng.usize(1..=len);
    let mut edges: Vec<Edge> =
        (1..len).map(|v| (v, rng.usize(v.saturating_sub(reach)..v))).collect();
    edges.extend((0..extra).map(|_| (rng.usize(..len), rng.usize(..len))));
    edges
}

/// All distances, by Floyd and Warshall's method.
pub fn shortest_paths(len: usize, edges: &[(usize, usize, f64)]) -> Vec<Vec<f64>> {
    let mut table = vec![vec![f64::INFINITY; len]; len];
    (0..len).for_each(|v| table[v][v] = 0.0);
    for &(a, b, length) in edges {
        table[a][b] = table[a][b].min(length);
        table[b][a] = table[a][b];
    }
    for via in 0..len {
        for a in 0..len {
            for b in 0..len {
                table[a][b] = table[a][b].min(table[a][via] + table[via][b]);
            }
        }
    }
    table
}
