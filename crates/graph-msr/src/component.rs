//! Connected components in compact form, and searches in them.

use metric_core::Metric;

pub(crate) const UNSEEN: u32 = u32::MAX;

/// A connected graph. Its vertices are numbered in breadth-first order, which keeps neighbours
/// close in memory.
#[derive(Debug, Clone, Default)]
pub(crate) struct Component {
    /// Each vertex's index in the whole graph.
    pub ids: Vec<usize>,
    offsets: Vec<usize>,
    targets: Vec<u32>,
    /// Parallel to `targets`; empty if every length is 1.
    lengths: Vec<f64>,
}

/// Splits a graph on `0..len` into components, without its loops and parallel edges. Vertices for
/// which `is_kept` is false must have no edges, and are left out.
pub(crate) fn components(
    len: usize,
    edges: &[([u32; 2], f64)],
    is_kept: impl Fn(usize) -> bool,
) -> Vec<Component> {
    let edges = || edges.iter().filter(|([a, b], _)| a != b);
    let is_weighted = edges().any(|(_, length)| *length != 1.0);
    let mut offsets = vec![0; len + 1];
    edges().flat_map(|(ends, _)| ends).for_each(|&end| offsets[end as usize] += 1);
    (1..=len).for_each(|v| offsets[v] += offsets[v - 1]);
    let mut arcs = vec![(0_u32, 0.0_f64); offsets[len]];
    for &([a, b], length) in edges() {
        for (from, to) in [(a, b), (b, a)] {
            offsets[from as usize] -= 1;
            arcs[offsets[from as usize]] = (to, length);
        }
    }
    let (mut local, mut found) = (vec![UNSEEN; len], Vec::new());
    for root in (0..len).filter(|&root| is_kept(root)) {
        if local[root] != UNSEEN {
            continue;
        }
        local[root] = 0;
        let mut part = Component { ids: vec![root], offsets: vec![0], ..Component::default() };
        while let Some(&vertex) = part.ids.get(part.offsets.len() - 1) {
            let own = &mut arcs[offsets[vertex]..offsets[vertex + 1]];
            own.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            for (to, length) in own.chunk_by(|a, b| a.0 == b.0).map(|parallel| parallel[0]) {
                if local[to as usize] == UNSEEN {
                    local[to as usize] = part.ids.len() as u32;
                    part.ids.push(to as usize);
                }
                part.targets.push(local[to as usize]);
                part.lengths.extend(is_weighted.then_some(length));
            }
            part.offsets.push(part.targets.len());
        }
        found.push(part);
    }
    found
}

impl Component {
    #[inline]
    pub fn neighbours(&self, vertex: u32) -> &[u32] {
        &self.targets[self.offsets[vertex as usize]..self.offsets[vertex as usize + 1]]
    }

    pub fn vertices(&self) -> std::ops::Range<u32> {
        0..self.ids.len() as u32
    }

    pub fn is_weighted(&self) -> bool {
        self.lengths.iter().any(|&length| length != 1.0)
    }

    /// Each arc out of `vertex`, with its length. The component must have lengths.
    #[inline]
    pub fn arcs(&self, vertex: u32) -> impl Iterator<Item = (u32, f64)> {
        let lengths = &self.lengths[self.offsets[vertex as usize]..];
        self.neighbours(vertex).iter().copied().zip(lengths.iter().copied())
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
        if !self.lengths.is_empty() {
            return crate::dijkstra::distances(self, from as u32, out);
        }
        let mut layers = Layers::new(self);
        layers.search(from as u32, UNSEEN);
        out.iter_mut().zip(&layers.depth).for_each(|(distance, &depth)| *distance = depth.into());
    }

    fn distances(&self, from: usize, targets: &[usize], out: &mut [f64]) {
        let mut row = vec![0.0; self.len()];
        self.row(from, &mut row);
        out.iter_mut().zip(targets).for_each(|(distance, &to)| *distance = row[to]);
    }
}

/// A breadth-first search whose memory is used again.
pub(crate) struct Layers<'a> {
    pub graph: &'a Component,
    /// Hops from the centre, or `UNSEEN`.
    pub depth: Vec<u32>,
    order: Vec<u32>,
    /// Where each layer starts in `order`, and where the last ends.
    starts: Vec<usize>,
    /// For each layer but the last, whether all its vertices have a neighbour in the next.
    leads_on: Vec<bool>,
}

impl<'a> Layers<'a> {
    pub fn new(graph: &'a Component) -> Self {
        let (depth, order) = (vec![UNSEEN; graph.len()], vec![0; graph.len() + 1]);
        Self { graph, depth, order, starts: vec![0], leads_on: Vec::new() }
    }

    /// Finds the layers up to `limit` hops from `center`.
    pub fn search(&mut self, center: u32, limit: u32) {
        let Self { graph, depth, order, starts, leads_on } = self;
        order[..starts[starts.len() - 1]]
            .iter()
            .for_each(|&vertex| depth[vertex as usize] = UNSEEN);
        (order[0], depth[center as usize]) = (center, 0);
        starts.clear();
        leads_on.clear();
        starts.extend([0, 1]);
        let (mut start, mut end) = (0, 1);
        for next in 1..=limit {
            let (layer_end, mut all_lead_on) = (end, true);
            for at in start..layer_end {
                let mut leads = false;
                // Free of branches, which would be mispredicted about once for each vertex.
                for &other in graph.neighbours(order[at]) {
                    let known = depth[other as usize];
                    order[end] = other;
                    end += usize::from(known == UNSEEN);
                    depth[other as usize] = known.min(next);
                    leads |= known >= next;
                }
                all_lead_on &= leads;
            }
            if end == layer_end {
                break;
            }
            leads_on.push(all_lead_on);
            starts.push(end);
            start = layer_end;
        }
    }

    /// The depth of the last layer.
    pub fn height(&self) -> u32 {
        self.starts.len() as u32 - 2
    }

    pub fn layer(&self, depth: u32) -> &[u32] {
        &self.order[self.starts[depth as usize]..self.starts[depth as usize + 1]]
    }

    pub fn ball(&self, radius: u32) -> &[u32] {
        &self.order[..self.starts[radius.min(self.height()) as usize + 1]]
    }

    /// The neighbours of `vertex` that are one hop nearer to the centre.
    pub fn parents(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let depth = self.depth[vertex as usize];
        self.graph
            .neighbours(vertex)
            .iter()
            .copied()
            .filter(move |&v| self.depth[v as usize] < depth)
    }

    /// Whether the ball of `radius` can lie among other, disjoint balls of radius 1 or more.
    /// Each vertex just outside it is then on the way to another centre, farther out.
    pub fn can_have_neighbours(&self, radius: u32) -> bool {
        self.leads_on.get(radius as usize + 1) == Some(&true)
    }
}
