//! Recognises the formats of text that have a signature, before a text is cut into a table.
//!
//! [`SIGNATURES`] is the only place where such a format is tested for.

use std::path::Path;

use super::evidence::{Evidence, Strength};
use super::{counted_graphs, foreign};
use crate::read::graph::{dimacs, gml, graphml, mtx, networkx};
use crate::read::matrix::{phylip, printed};
use crate::read::points::{arff, geojson, word2vec};
use crate::read::text::width;
use crate::read::tsplib;
use crate::{Dataset, Format, ReadError, ReadOptions};

/// What gives a format away. An earlier kind outranks a later one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The text is not made of lines.
    Markup,
    /// The first lines name the format.
    Keyword,
    /// The first lines have a shape that no table has.
    Shape,
}

type Reader = fn(&str, &ReadOptions) -> Result<Dataset, ReadError>;

/// A format of text, with its test and its reader.
pub(crate) struct Signature {
    pub format: Format,
    kind: Kind,
    is_likely: fn(&str) -> bool,
    pub read: Reader,
}

const fn signature(
    format: Format,
    kind: Kind,
    is_likely: fn(&str) -> bool,
    read: Reader,
) -> Signature {
    Signature { format, kind, is_likely, read }
}

static SIGNATURES: [Signature; 11] = [
    signature(Format::Graphml, Kind::Markup, graphml::is_likely, graphml::read),
    signature(Format::Gml, Kind::Markup, gml::is_likely, gml::read),
    signature(Format::Geojson, Kind::Markup, geojson::is_likely, geojson::read),
    signature(Format::Mtx, Kind::Keyword, mtx::is_likely, mtx::read),
    signature(Format::Dimacs, Kind::Keyword, dimacs::is_likely, dimacs::read),
    signature(Format::Tsplib, Kind::Keyword, tsplib::is_likely, tsplib::read),
    signature(Format::Arff, Kind::Keyword, arff::is_likely, arff::read),
    signature(Format::Edges, Kind::Shape, networkx::is_likely, networkx::read),
    signature(Format::Matrix, Kind::Shape, phylip::is_likely, phylip::read),
    signature(Format::Matrix, Kind::Shape, printed::is_likely, printed::read),
    signature(Format::Word2vec, Kind::Shape, word2vec::is_likely, word2vec::read),
];

/// The evidence on a text's format, and the signatures that gave it.
pub(crate) struct Found {
    pub evidence: Vec<Evidence>,
    pub signatures: Vec<&'static Signature>,
}

impl Found {
    pub fn of(signatures: Vec<&'static Signature>) -> Self {
        let evidence = |&&Signature { format, .. }: &&Signature| {
            Evidence::of(format, Strength::Certain, format!("it starts as {format} does"))
        };
        Self { evidence: signatures.iter().map(evidence).collect(), signatures }
    }
}

/// The signatures of one kind that `text` has.
pub(crate) fn matching(kind: Kind, text: &str) -> Vec<&'static Signature> {
    let matches = |signature: &&Signature| signature.kind == kind && (signature.is_likely)(text);
    SIGNATURES.iter().filter(matches).collect()
}

/// The options may ask for points, edges or a matrix, and get them in a format that is no plain
/// table. Returns that format, if `text` has one. `markup` are its signatures of that kind.
pub(crate) fn dialect_of(
    asked: Format,
    text: &str,
    markup: &[&'static Signature],
) -> Result<Option<&'static Signature>, ReadError> {
    let dialects: &[Format] = match asked {
        Format::Points => &[Format::Geojson, Format::Arff, Format::Word2vec],
        Format::Edges | Format::Matrix => &[asked],
        _ => return Ok(None),
    };
    width::check(text)?;
    let matches = |signature: &&Signature| match signature.kind {
        Kind::Markup => markup.iter().any(|found| found.format == signature.format),
        Kind::Keyword | Kind::Shape => (signature.is_likely)(text),
    };
    Ok(SIGNATURES.iter().filter(|signature| dialects.contains(&signature.format)).find(matches))
}

/// The evidence on a text that is made of lines. Its keywords outrank the extension of its `name`,
/// and that outranks its shape.
pub(crate) fn of_lines(text: &str, name: &str, options: &ReadOptions) -> Result<Found, ReadError> {
    width::check(text)?;
    let mut found = Found::of(matching(Kind::Keyword, text));
    if found.evidence.is_empty() {
        let extension = extension(name);
        found.evidence.extend(foreign::of_extension(&extension));
        found.evidence.extend(of_extension(&extension));
    }
    // A second file of points is not taken for distances or a graph by its shape.
    let wants_points = options.input.is_some();
    if found.evidence.is_empty() {
        let mut shapes = matching(Kind::Shape, text);
        shapes.retain(|signature| !wants_points || signature.format == Format::Word2vec);
        found = Found::of(shapes);
    }
    let may_be_graph = !wants_points && options.columns.is_empty() && !names_edges(name);
    if found.evidence.is_empty() && may_be_graph {
        found.evidence = counted_graphs::evidence(text, options);
    }
    Ok(found)
}

/// The extension of a file's name, in lower case and before any ".gz".
pub(crate) fn extension(name: &str) -> String {
    let name = name.to_lowercase();
    let path = Path::new(name.strip_suffix(".gz").unwrap_or(&name));
    path.extension().map(|extension| extension.to_string_lossy().into_owned()).unwrap_or_default()
}

fn of_extension(extension: &str) -> Option<Evidence> {
    let format = match extension {
        "mtx" => Format::Mtx,
        "graph" | "metis" => Format::Metis,
        "gml" => Format::Gml,
        "graphml" => Format::Graphml,
        "tsp" => Format::Tsplib,
        "arff" => Format::Arff,
        "geojson" => Format::Geojson,
        _ => return None,
    };
    Some(Evidence::of(format, Strength::Certain, format!("its name ends in .{extension}")))
}

/// Whether a file's name says that its table holds edges.
pub(crate) fn names_edges(name: &str) -> bool {
    let file_name =
        Path::new(name).file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    match extension(name).as_str() {
        "edges" | "edgelist" | "el" | "ncol" => true,
        "" | "csv" | "tsv" | "txt" | "dat" | "data" => false,
        // KONECT names its files "out." and the network's name.
        network => file_name.trim_end_matches(".gz").strip_prefix("out.") == Some(network),
    }
}
