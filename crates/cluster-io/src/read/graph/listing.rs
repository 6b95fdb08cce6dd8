//! Applies the rules that all formats of graphs share: loops, parallel edges and components.

use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;

use crate::error::{fault, quoted};
use crate::headings::{self, Sense};
use crate::message::counted;
use crate::read::matrix::entries;
use crate::read::matrix::scale::ValueScale;
use crate::read::rounding::agree;
use crate::{Data, Dataset, Format, Ids, ReadError, ReadOptions, Symmetrize};

/// The limit on an edge's length, which keeps every path below the largest distance.
const MAX_LENGTH: f64 = 1e190;

/// An edge's length, or 1 if lengths are to be ignored.
pub(crate) fn length(
    options: &ReadOptions,
    parse: impl FnOnce() -> Result<f64, ReadError>,
) -> Result<f64, ReadError> {
    if options.unweighted {
        return unstated_length(options);
    }
    if options.needs_pairs() {
        return ValueScale::of(options, [1.0]).of_cell(parse());
    }
    match parse()? {
        value if value < 0.0 => Err(fault!(
            BadValue,
            "the weight {value} is negative, but weights are lengths; give `--unweighted` to count hops"
        )),
        value if value <= MAX_LENGTH => Ok(value + 0.0),
        value => Err(fault!(
            BadValue,
            "{value:e} is above the largest length of an edge, {MAX_LENGTH:e}"
        )),
    }
}

/// The length of an edge that has no value, which cannot pass for a similarity.
pub(crate) fn unstated_length(options: &ReadOptions) -> Result<f64, ReadError> {
    let cause = match options.unweighted {
        _ if options.similarity.is_none() => return Ok(1.0),
        true => "`--unweighted` ignores the values; leave out one of the two",
        false => "none was found; say where they are, or leave the option out",
    };
    Err(fault!(BadOption, "`--similarity` needs a value for each pair, but {cause}"))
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
    /// Drops loops, and merges parallel edges.
    pub fn into_dataset(
        mut self,
        format: Format,
        options: &ReadOptions,
    ) -> Result<Dataset, ReadError> {
        if self.ids.is_empty() {
            return Err(fault!(Empty, "the graph has no vertices"));
        }
        self.check_loops(options)?;
        self.edges.retain(|([a, b], _)| a != b);
        self.merge_parallel_edges(format, options);
        if options.largest_component {
            self.keep_largest_component();
        }
        if options.missing_is_far {
            let mut dataset =
                entries::sparse_dataset(format, self.edges.iter().copied(), self.ids, options)?;
            dataset.description.extend(self.length_name.map(|name| format!("; from {name}")));
            dataset.description.extend(options.symmetrize.map(|rule| rule.describe()));
            dataset.notices.extend(self.notices);
            return Ok(dataset);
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
        description.extend(options.symmetrize.map(|rule| rule.describe()));
        Ok(Dataset {
            notices: self.notices,
            ..Dataset::new(format, Data::Graph(graph), self.ids, description)
        })
    }

    /// Checks the loops among near pairs, which show whether the values are what the options say.
    fn check_loops(&mut self, options: &ReadOptions) -> Result<(), ReadError> {
        let scale = ValueScale::of(options, [1.0]);
        if scale.top.is_some() {
            let loops = self.edges.iter().filter(|([a, b], _)| a == b);
            let loops = loops.map(|&([point, _], length)| (point, length));
            self.notices.extend(scale.self_hit_notice(loops, &self.ids));
            return Ok(());
        }
        let is_off = |&&([a, b], length): &&([u32; 2], f64)| {
            a == b && length.is_finite() && !scale.is_identical(length)
        };
        let has_values = || self.edges.iter().any(|(_, length)| *length != 1.0);
        match self.edges.iter().find(is_off).filter(|_| options.missing_is_far && has_values()) {
            Some(&([point, _], length)) => Err(fault!(
                NotDistances,
                "a point is paired with itself at {length}, not 0, and {} is the first; for similarities, `--similarity` gives the value that means identical",
                quoted(&self.ids.get(point as usize))
            )),
            None => Ok(()),
        }
    }

    /// Keeps the shortest edge in each direction, and the shorter of these two unless the options
    /// have another rule. In OR-Library, the last edge counts.
    fn merge_parallel_edges(&mut self, format: Format, options: &ReadOptions) {
        let key = |&([a, b], _): &([u32; 2], f64)| u64::from(a.min(b)) << 32 | u64::from(a.max(b));
        self.edges.sort_by_key(key);
        let (mut merged, mut notice) = (Vec::new(), None);
        for copies in self.edges.chunk_by(|a, b| key(a) == key(b)) {
            let ([a, b], first) = copies[0];
            let lengths =
                |ends| copies.iter().filter(move |copy| copy.0 == ends).map(|copy| copy.1);
            let there = lengths([a, b]).fold(first, f64::min);
            let back = lengths([b, a]).reduce(f64::min).unwrap_or(there);
            let length = match format {
                Format::Orlib => copies[copies.len() - 1].1,
                _ => options.symmetrize.unwrap_or(Symmetrize::Min).combine(there, back),
            };
            merged.push(([a.min(b), a.max(b)], length));
            if copies.len() == 1 || format == Format::Orlib || notice.is_some() {
                continue;
            }
            let names = || [a, b].map(|end| quoted(&self.ids.get(end as usize)));
            if !agree(there, back) && options.symmetrize.is_none() {
                let ([a, b], scale) = (names(), ValueScale::of(options, []));
                let (there, back) = (scale.shown(there), scale.shown(back));
                notice = Some(format!(
                    "{a} to {b} is {there}, but {back} in the other direction; the shorter of such lengths was used, and `--symmetrize` chooses"
                ));
            } else if (!self.is_directed || options.similarity.is_some())
                && (lengths([a, b]).any(|other| !agree(other, there))
                    || lengths([b, a]).any(|other| !agree(other, back)))
            {
                let [a, b] = names();
                notice = Some(format!(
                    "the edge from {a} to {b} is given more than once; the shortest of such lengths was used"
                ));
            }
        }
        self.edges = merged;
        let directed = (self.is_directed && !options.missing_is_far)
            .then(|| "the graph is directed; it was read as undirected".to_owned());
        self.notices.extend(directed.into_iter().chain(notice).reduce(|a, b| format!("{a}. {b}")));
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

pub(super) fn may_be_length(name: &str) -> bool {
    !name.is_empty() && !headings::is_id(name) && !Sense::Moment.fits(name)
}

/// A notice that hops were counted, although the edges have numbers under `name`.
pub(super) fn unused_length(ends: &str, name: &str, options: &ReadOptions) -> Option<String> {
    (may_be_length(name) && options.columns.is_empty() && !options.unweighted).then(|| {
        format!(
            "every edge has the length 1; if {name} is its length, give `--columns {ends},{name}`"
        )
    })
}
