//! Distances within a component, by the search that suits it.

use metric_core::Metric;

use crate::component::{Component, UNSEEN};
use crate::dijkstra::{self, Length};
use crate::layers::Layers;

/// The distances that one search has found.
pub(crate) enum Reached {
    Hops(Vec<u32>),
    Lengths(Vec<Length>),
}

impl Reached {
    pub fn all(graph: &Component, from: u32) -> Self {
        Self::until(graph, from, graph.vertices())
    }

    /// Searches only as far as the vertices of `wanted`.
    pub fn until(graph: &Component, from: u32, wanted: impl Iterator<Item = u32>) -> Self {
        if graph.has_lengths() {
            return Self::Lengths(dijkstra::distances(graph, from, wanted));
        }
        let (mut layers, mut wanted) = (Layers::new(graph), wanted.peekable());
        layers.search_until(from, UNSEEN, |depth| {
            while wanted.next_if(|&to| depth[to as usize] != UNSEEN).is_some() {}
            wanted.peek().is_none()
        });
        Self::Hops(layers.depth)
    }

    /// The distance to a vertex that was wanted.
    #[inline]
    pub fn distance(&self, to: u32) -> f64 {
        match self {
            Self::Hops(hops) => hops[to as usize].into(),
            Self::Lengths(lengths) => lengths[to as usize].value(),
        }
    }
}

impl Metric for Component {
    fn len(&self) -> usize {
        self.ids.len()
    }

    fn distance(&self, a: usize, b: usize) -> f64 {
        let mut distance = [0.0];
        self.distances(a, &[b], &mut distance);
        distance[0]
    }

    fn row(&self, from: usize, out: &mut [f64]) {
        let reached = Reached::all(self, from as u32);
        out.iter_mut().zip(0..).for_each(|(distance, to)| *distance = reached.distance(to));
    }

    fn distances(&self, from: usize, targets: &[usize], out: &mut [f64]) {
        let targets = targets.iter().map(|&to| to as u32);
        let reached = Reached::until(self, from as u32, targets.clone());
        out.iter_mut().zip(targets).for_each(|(distance, to)| *distance = reached.distance(to));
    }
}
