//! A result in the caller's node ids.

use std::sync::Arc;

use metric_core::Solution;

use crate::GraphMetric;

/// A clustering of a graph by balls.
#[derive(Debug, Clone, PartialEq)]
pub struct Cover<N> {
    solution: Solution,
    /// Shared, since a cost curve can repeat one cover of millions of vertices.
    chains: Arc<[Chain<N>]>,
}

/// The balls of one component.
#[derive(Debug, Clone, PartialEq)]
pub struct Chain<N> {
    shape: Shape,
    balls: Vec<NodeBall<N>>,
}

/// How the balls of a component touch each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// Each touches the next, and no other. One ball is a path too.
    Path,
    /// A path of three or more whose ends touch.
    Cycle,
    /// Some ball touches three others. An optimum without singletons never does (Lemma 2).
    Branched,
}

/// One cluster.
#[derive(Debug, Clone, PartialEq)]
pub struct NodeBall<N> {
    center: N,
    radius: usize,
    members: Vec<N>,
    label: usize,
}

impl<N: Copy> Cover<N> {
    pub(crate) fn new(graph: &GraphMetric<N>, solution: Solution) -> Self {
        let (labels, clusters) = (solution.labels(), solution.clusters());
        let mut touching = vec![Vec::new(); clusters.len()];
        for [a, b] in graph.edges().map(|ends| ends.map(|end| labels[end])).filter(|[a, b]| a != b)
        {
            touching[a].push(b);
            touching[b].push(a);
        }
        let mut by_part = vec![Vec::new(); graph.component_count()];
        for (label, others) in touching.iter_mut().enumerate() {
            others.sort_unstable();
            others.dedup();
            by_part[graph.locate(clusters[label].members()[0]).0].push(label);
        }
        let ball = |label: usize| {
            let (cluster, node) = (&clusters[label], |vertex: usize| graph.nodes()[vertex]);
            let center = node(cluster.center().unwrap_or(cluster.members()[0]));
            let members = cluster.members().iter().copied().map(node).collect();
            NodeBall { center, radius: cluster.extent() as usize, members, label }
        };
        let chain = |labels: Vec<usize>| {
            let (shape, order) = arrange(labels, &touching);
            Chain { shape, balls: order.into_iter().map(ball).collect() }
        };
        Self { chains: by_part.into_iter().map(chain).collect(), solution }
    }

    /// The same balls, with the status and the bound of `other`.
    pub(crate) fn judged_as(&self, other: &Solution) -> Self {
        let solution = self.solution.clone().claiming(other.status(), other.lower_bound());
        Self { solution, chains: Arc::clone(&self.chains) }
    }
}

/// The shape of a connected set of balls, and their order along it.
fn arrange(labels: Vec<usize>, touching: &[Vec<usize>]) -> (Shape, Vec<usize>) {
    if labels.iter().any(|&label| touching[label].len() > 2) {
        return (Shape::Branched, labels);
    }
    let end = labels.iter().copied().find(|&label| touching[label].len() < 2);
    let mut order = vec![end.unwrap_or(labels[0])];
    while order.len() < labels.len() {
        let before = order.iter().rev().nth(1);
        let next = touching[order[order.len() - 1]].iter().find(|&other| Some(other) != before);
        order.push(*next.expect("the balls of a component are connected"));
    }
    (if end.is_some() { Shape::Path } else { Shape::Cycle }, order)
}

impl<N> Cover<N> {
    /// The cost, bound and status, and the clusters as indices into [`GraphMetric::nodes`].
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The [`solution`](Self::solution) alone.
    pub fn into_solution(self) -> Solution {
        self.solution
    }

    /// The balls, for each component.
    pub fn chains(&self) -> &[Chain<N>] {
        &self.chains
    }
}

impl<N> Chain<N> {
    /// Whether the balls form a path or a cycle.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The balls, in their order along the path or cycle.
    pub fn balls(&self) -> &[NodeBall<N>] {
        &self.balls
    }
}

impl<N: Copy> NodeBall<N> {
    /// The node in the middle.
    pub fn center(&self) -> N {
        self.center
    }

    /// The radius in hops.
    pub fn radius(&self) -> usize {
        self.radius
    }

    /// The nodes of the cluster.
    pub fn members(&self) -> &[N] {
        &self.members
    }

    /// The index of this cluster in the [`Solution`].
    pub fn label(&self) -> usize {
        self.label
    }
}
