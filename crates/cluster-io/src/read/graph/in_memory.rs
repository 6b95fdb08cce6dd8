//! Reads graphs that another library holds: its graph objects, and sparse matrices.

use petgraph::graph::UnGraph;
use petgraph::unionfind::UnionFind;

use super::listing::{Listing, length, may_be_length, unstated_length};
use crate::error::{fault, quoted};
use crate::message::counted;
use crate::read::option_fit::checked;
use crate::read::rounding::{agree, likely_top};
use crate::{Data, Dataset, Format, Ids, ReadError, ReadOptions, headings};

/// Edges between numbered vertices. Lengths are checked when paths are measured.
#[derive(Debug, Clone)]
pub struct EdgeList<'a> {
    /// The number of vertices.
    pub len: usize,
    /// The two ends of each edge.
    pub ends: &'a [[u32; 2]],
    /// The length of each edge.
    pub lengths: &'a [f64],
    /// Where a graph got its lengths, or `None` for a sparse matrix, whose entries may be stored in
    /// both directions.
    pub attributes: Option<Attributes>,
}

/// Where the edges of a graph got their lengths.
#[derive(Debug, Clone)]
pub struct Attributes {
    /// The attribute that was asked for.
    pub length: String,
    /// How many edges lack it, and so have the length 1.
    pub lacking: usize,
    /// The other attributes that hold numbers.
    pub others: Vec<String>,
}

impl EdgeList<'_> {
    /// Reads the edges. If the options give the format of a matrix, the entries are meant as
    /// distances. `name` stands in messages.
    pub fn read(&self, name: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
        let read = || {
            if self.attributes.as_ref().is_some_and(|attributes| attributes.lacking > 0) {
                unstated_length(options)?;
            }
            let notice = match &self.attributes {
                _ if options.unweighted => None,
                Some(attributes) => attributes.doubt(self.ends.len())?,
                None if options.needs_pairs() => None,
                None => self.sparse_doubt(options.format == Some(Format::Matrix))?,
            };
            let mut dataset = if options.missing_is_far {
                self.pairs(name, options)?
            } else {
                self.graph(options)
            };
            dataset.notices.extend(notice);
            if !options.needs_pairs() && !options.unweighted {
                dataset.notices.extend(self.diagonal_doubt());
            }
            Ok(dataset)
        };
        checked(options, read).map_err(|error| error.in_file(name))
    }

    /// The length of each edge, as the options have it.
    pub fn distances(&self, name: &str, options: &ReadOptions) -> Result<Vec<f64>, ReadError> {
        let distance = |(&[row, column], &value): (&[u32; 2], &f64)| {
            length(options, || Ok(value))
                .map_err(|error| error.in_cell(row as usize, column as usize).in_file(name))
        };
        self.ends.iter().zip(self.lengths).map(distance).collect()
    }

    fn pairs(&self, name: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
        let edges = self.ends.iter().copied().zip(self.distances(name, options)?).collect();
        // Messages count rows as Python does.
        let ids = Ids::from_names((0..self.len).map(|row| row.to_string()));
        let dataset =
            Listing { ids, edges, ..Listing::default() }.into_dataset(Format::Edges, options)?;
        Ok(Dataset { ids: Ids::numbered(self.len), ..dataset })
    }

    fn graph(&self, options: &ReadOptions) -> Dataset {
        let mut graph = UnGraph::with_capacity(self.len, self.ends.len());
        for _ in 0..self.len {
            graph.add_node(());
        }
        let length = |edge: usize| if options.unweighted { 1.0 } else { self.lengths[edge] };
        graph.extend_with_edges(self.ends.iter().zip(0..).map(|(&[a, b], at)| (a, b, length(at))));
        let description = format!("a graph of {}", counted(self.len, "vertex"));
        let ids = Ids::numbered(self.len);
        Dataset::new(Format::Edges, Data::Graph(graph), ids, description)
    }

    /// A notice if most vertices have a loop and no edge is longer than a loop, as with similarities.
    fn diagonal_doubt(&self) -> Option<String> {
        let edges = || self.ends.iter().zip(self.lengths);
        let loops = || edges().filter(|([a, b], _)| a == b).map(|(_, &length)| length);
        let shortest_loop = loops().reduce(f64::min)?;
        let is_top = self.lengths.iter().all(|&length| length <= 1.01 * shortest_loop);
        let differ = self.lengths.iter().any(|&length| length < shortest_loop);
        (2 * loops().count() > self.len && is_top && differ).then(|| format!(
            "the values were read as lengths, but the diagonal holds the largest, as with similarities; if they are such, give `--similarity {} --missing-is-far`",
            likely_top(shortest_loop)
        ))
    }

    /// Refuses directions that differ, and doubts distances that paths would change.
    fn sparse_doubt(&self, are_distances: bool) -> Result<Option<String>, ReadError> {
        let lengths = self.lengths;
        let pair = |&at: &usize| {
            let [a, b] = self.ends[at];
            (a.min(b), a.max(b))
        };
        let mut entries = Vec::from_iter((0..lengths.len()).filter(|at| pair(at).0 != pair(at).1));
        entries.sort_by_key(pair);
        let pairs = || entries.chunk_by(|a, b| pair(a) == pair(b));
        let differ = |copies: &&[usize]| matches!(**copies, [a, b] if !agree(lengths[a], lengths[b]) && !lengths[a].is_nan());
        if let Some(&[there, back]) = pairs().find(differ) {
            let [row, column] = self.ends[there].map(|end| end as usize);
            let error = fault!(
                NotDistances,
                "this is {}, and {} the other way, but a sparse matrix is taken as an undirected graph; for coordinates, give a dense one",
                lengths[there],
                lengths[back]
            );
            return Err(error.in_cell(row, column));
        }
        if !are_distances {
            return Ok(None);
        }
        let (mut groups, mut sizes) = (UnionFind::new(self.len), vec![0; self.len]);
        for &[a, b] in self.ends {
            groups.union(a, b);
        }
        groups.into_labeling().into_iter().for_each(|root| sizes[root as usize] += 1);
        let joined: usize = sizes.iter().map(|size| (size * size - size) / 2).sum();
        let values = || entries.iter().map(|&at| lengths[at]);
        let has_no_detour = values().fold(0.0, f64::max) <= 2.0 * values().fold(f64::MAX, f64::min);
        Ok((pairs().count() < joined || !has_no_detour).then(|| {
            "a sparse matrix is a graph, so shortest paths fill in the missing distances and may shorten the given ones; for the given ones alone, give `--missing-is-far`".to_owned()
        }))
    }
}

impl Attributes {
    fn doubt(&self, edges: usize) -> Result<Option<String>, ReadError> {
        let name = quoted(&self.length);
        let spare = self.others.iter().filter(|other| may_be_length(other));
        let spare = spare.min_by_key(|other| headings::length_rank(other).unwrap_or(usize::MAX));
        Ok(match (self.lacking, spare) {
            (0, _) => None,
            (lacking, _) if lacking < edges => Some(format!(
                "{lacking} of the {edges} edges lack the attribute {name}, and were given the length 1"
            )),
            _ if self.length != "weight" => {
                return Err(fault!(
                    BadOption,
                    "no edge has the attribute {name}; `--unweighted` counts hops"
                ));
            }
            (_, spare) => spare.map(|spare| {
                format!(
                    "no edge has a weight, so hops were counted; if {spare} is its length, give `--weight {spare}`, and if not, `--unweighted`"
                )
            }),
        })
    }
}
