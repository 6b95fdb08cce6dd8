//! The nodes and edges of GML and GraphML, where edges refer to declared nodes by id.

use rustc_hash::FxHashMap;

use super::Listing;
use crate::error::{fault, quoted};
use crate::number::real;
use crate::{Dataset, Format, Ids, ReadError, ReadOptions};

/// Lists and elements may nest this deep.
pub(super) const MAX_DEPTH: usize = 100;

#[derive(Default)]
pub(super) struct Node {
    pub id: Option<String>,
    pub label: Option<String>,
    pub offset: usize,
}

#[derive(Default)]
pub(super) struct Edge {
    pub ends: [Option<String>; 2],
    pub length: Option<String>,
    pub offset: usize,
}

#[derive(Default)]
pub(super) struct Declared {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub is_directed: bool,
}

impl Declared {
    /// Nodes are named by their labels if all have different ones, else by their ids.
    pub fn into_dataset(
        self,
        text: &str,
        format: Format,
        options: &ReadOptions,
    ) -> Result<Dataset, ReadError> {
        let mut index = FxHashMap::default();
        for (node, position) in self.nodes.iter().zip(0_u32..) {
            let id = node.id.as_deref().unwrap_or_default();
            if id.is_empty() || index.insert(id, position).is_some() {
                return Err(fault!(
                    Syntax,
                    "this node's id, {}, is missing or repeated",
                    quoted(id)
                )
                .at_offset(text, node.offset));
            }
        }
        let is_weighted = self.edges.iter().any(|edge| edge.length.is_some());
        let link = |edge: &Edge| {
            let end = |side: usize| {
                let id = edge.ends[side].as_deref().unwrap_or_default();
                index.get(id).copied().ok_or_else(|| {
                    fault!(BadValue, "this edge ends at {}, which is not a node", quoted(id))
                })
            };
            let length = super::length(options, || match &edge.length {
                Some(length) => real(length.trim()),
                None if is_weighted => Err(fault!(
                    MissingValue,
                    "this edge has no weight, though others do; give --unweighted to count hops"
                )),
                None => Ok(1.0),
            })?;
            Ok(([end(0)?, end(1)?], length))
        };
        let edges = self
            .edges
            .iter()
            .map(|edge| link(edge).map_err(|error: ReadError| error.at_offset(text, edge.offset)));
        let edges = edges.collect::<Result<_, _>>()?;
        let mut ids = Ids::from_names(
            self.nodes.iter().map(|node| node.label.as_deref().unwrap_or_default()),
        );
        if ids.first_unusable().is_some() {
            ids = Ids::from_names(self.nodes.iter().filter_map(|node| node.id.as_deref()));
        }
        Listing { ids, edges, is_directed: self.is_directed, notices: Vec::new() }
            .into_dataset(format, options)
    }
}
