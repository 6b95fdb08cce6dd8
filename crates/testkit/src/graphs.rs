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

/// A path or a ring with a few short chords and spurs. Its optimum is often below its radius.
pub fn thin(rng: &mut Rng, len: usize) -> Vec<Edge> {
    let spine = len - rng.usize(..=len / 5);
    let mut edges = if spine > 2 && rng.bool() { cycle(spine) } else { grid(1, spine) };
    for vertex in spine..len {
        let at = rng.usize(..spine);
        edges.extend(
            (at..spine.min(at + 3)).filter(|&end| end == at || rng.bool()).map(|end| (vertex, end)),
        );
    }
    for _ in 0..rng.usize(..3) {
        let (at, reach) = (rng.usize(..spine), if rng.bool() { 2 } else { rng.usize(..spine) });
        edges.push((at, (at + reach) % spine));
    }
    shuffled(rng, len, &edges)
}

/// The same graph with its vertices renamed at random.
pub fn shuffled(rng: &mut Rng, len: usize, edges: &[Edge]) -> Vec<Edge> {
    let mut names: Vec<usize> = (0..len).collect();
    rng.shuffle(&mut names);
    edges.iter().map(|&(a, b)| (names[a], names[b])).collect()
}

/// A ring.
pub fn cycle(len: usize) -> Vec<Edge> {
    (0..len).map(|v| (v, (v + 1) % len)).collect()
}

/// A grid; with one row, a path.
pub fn grid(rows: usize, columns: usize) -> Vec<Edge> {
    let across = (0..rows * columns).filter(|v| v % columns > 0).map(|v| (v - 1, v));
    across.chain((columns..rows * columns).map(|v| (v - columns, v))).collect()
}

/// A grid whose opposite sides are joined.
pub fn torus(rows: usize, columns: usize) -> Vec<Edge> {
    let across = (0..rows).map(|row| (row * columns, row * columns + columns - 1));
    let down = (0..columns).map(|column| (column, (rows - 1) * columns + column));
    grid(rows, columns).into_iter().chain(across).chain(down).collect()
}

/// Each new vertex joins two older ones, chosen by degree, which gives a power-law tail.
pub fn preferential(rng: &mut Rng, len: usize) -> Vec<Edge> {
    let mut edges = vec![(0, 1)];
    for vertex in 2..len {
        let known = edges.len();
        for _ in 0..2 {
            let (a, b) = edges[rng.usize(..known)];
            edges.push((vertex, if rng.bool() { a } else { b }));
        }
    }
    edges
}
