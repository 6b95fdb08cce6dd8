//! DeclaredEdge lists as NetworkX writes them, with a dictionary on each line: `0 1 {'weight': 2}`.

use rustc_hash::FxHashSet;

use super::named::{Declared, DeclaredEdge, DeclaredNode};
use crate::error::fault;
use crate::text::records::{Delimiter, Records, comment};
use crate::{Dataset, Format, ReadError, ReadOptions};

pub(crate) fn is_likely(text: &str) -> bool {
    let rows = Records::new(text, Delimiter::Blanks).peek(1);
    rows.iter().any(|row| row.get(2) == "{}" || row.get(2).starts_with("{'"))
}

/// The two ends, and what stands between the braces.
fn split(line: &str) -> Option<([&str; 2], &str)> {
    let (ends, dictionary) = line.split_once('{')?;
    let ends = ends.split_whitespace().collect::<Vec<_>>().try_into().ok()?;
    Some((ends, dictionary.trim_end().strip_suffix('}')?))
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Dataset, ReadError> {
    let (mut graph, mut seen, mut end) = (Declared::default(), FxHashSet::default(), 0);
    for line in text.split_inclusive('\n') {
        let offset = end;
        end += line.len();
        if line.trim().is_empty() || comment(line).is_some() {
            continue;
        }
        let (ends, dictionary) = split(line).ok_or_else(|| {
            let error =
                fault!(Syntax, "this is not two ends and a dictionary; is the file cut short?");
            error.at_offset(text, offset)
        })?;
        for id in ends.into_iter().filter(|&id| seen.insert(id)) {
            graph.nodes.push(DeclaredNode { id: Some(id.to_owned()), label: None, offset });
        }
        let ends = ends.map(|id| Some(id.to_owned()));
        graph.edges.push(DeclaredEdge { ends, values: Vec::new(), offset });
        for (key, value) in dictionary.split(", '").filter_map(|entry| entry.split_once("': ")) {
            // NumPy's numbers print as np.float64(2.5).
            let inner =
                value.strip_suffix(')').and_then(|call| call.strip_prefix("np.")?.split_once('('));
            let attribute = graph.attribute(key.trim_start_matches('\''));
            graph.set(attribute, inner.map_or(value, |(_, number)| number), false);
        }
    }
    graph.into_dataset(text, Format::Edges, options)
}
