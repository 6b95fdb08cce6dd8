//! The rules that all formats of graphs share.

use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;

use crate::dataset::counted;
use crate::error::fault;
use crate::number::check_length;
use crate::{Data, Dataset, Format, Ids, ReadError, ReadOptions};

/// An edge's length, or 1 if lengths are to be ignored.
pub(crate) fn length(
    options: &ReadOptions,
    parse: impl FnOnce() -> Result<f64, ReadError>,
) -> Result<f64, ReadError> {
    if options.unweighted {
        return Ok(1.0);
    }
    match parse()? {
        value if value < 0.0 => Err(fault!(
            BadValue,
            "the weight {value} is negative, but weights are lengths; give --unweighted to count hops"
        )),
        value => check_length(value),
    }
}

/// A graph as its file lists it.
#[derive(Default)]
pub(crate) struct Listing {
    pub ids: Ids,
    pub edges: Vec<([u32; 2], f64)>,
    pub is_directed: bool,
    /// The column or attribute that gave the lengths, where the file offers a choice.
    pub length_name: Option<String>,
    /// Columns or numeric attributes that were not used.
    pub left_out: String,
    pub notices: Vec<String>,
}

impl Listing {
    /// Drops loops, and keeps one of parallel edges: the shortest, or in OR-Library the last.
    pub fn into_dataset(
        mut self,
        format: Format,
        options: &ReadOptions,
    ) -> Result<Dataset, ReadError> {
        if self.ids.is_empty() {
            return Err(fault!(Empty, "the graph has no vertices"));
        }
        if self.is_directed {
            self.notices.push("the graph is directed; it was read as undirected".to_owned());
        }
        self.edges.retain(|([a, b], _)| a != b);
        self.edges.iter_mut().for_each(|(ends, _)| ends.sort_unstable());
        self.edges.sort_by_key(|([a, b], _)| u64::from(*a) << 32 | u64::from(*b));
        self.edges.dedup_by(|later, kept| {
            let is_parallel = later.0 == kept.0;
            if is_parallel && (format == Format::Orlib || later.1 < kept.1) {
                kept.1 = later.1;
            }
            is_parallel
        });
        if options.largest_component {
            self.keep_largest_component();
        }
        let mut graph = UnGraph::with_capacity(self.ids.len(), self.edges.len());
        for _ in 0..self.ids.len() {
            graph.add_node(());
        }
        for &([a, b], length) in &self.edges {
            graph.add_edge(NodeIndex::from(a), NodeIndex::from(b), length);
        }
        let mut description = format!(
            "a graph of {} and {} ({format})",
            counted(self.ids.len(), "vertex"),
            counted(self.edges.len(), "edge")
        );
        if !self.left_out.is_empty() {
            description += &format!("; left out {}", self.left_out);
        }
        description += &match self.length_name {
            _ if self.edges.iter().all(|(_, length)| *length == 1.0) => "; hops".to_owned(),
            Some(name) => format!("; shortest paths, with lengths from {name}"),
            None => "; shortest paths, with weights as lengths".to_owned(),
        };
        Ok(Dataset {
            notices: self.notices,
            ..Dataset::new(format, Data::Graph(graph), self.ids, description)
        })
    }

    fn keep_largest_component(&mut self) {
        let mut sets = UnionFind::<u32>::new(self.ids.len());
        for &([a, b], _) in &self.edges {
            sets.union(a, b);
        }
        let roots = sets.into_labeling();
        let mut sizes = vec![0_usize; roots.len()];
        roots.iter().for_each(|&root| sizes[root as usize] += 1);
        let largest = roots.iter().rev().max_by_key(|&&root| sizes[root as usize]).copied();
        let (mut ids, mut new_index) = (Ids::default(), vec![0; roots.len()]);
        for vertex in (0..roots.len()).filter(|&vertex| Some(roots[vertex]) == largest) {
            new_index[vertex] = ids.len() as u32;
            ids.push(&self.ids.get(vertex));
        }
        self.edges.retain(|([a, _], _)| Some(roots[*a as usize]) == largest);
        self.edges.iter_mut().for_each(|(ends, _)| *ends = ends.map(|end| new_index[end as usize]));
        if ids.len() < roots.len() {
            self.notices.push(format!(
                "left out {} outside the largest component",
                counted(roots.len() - ids.len(), "vertex")
            ));
        }
        self.ids = ids;
    }
}
