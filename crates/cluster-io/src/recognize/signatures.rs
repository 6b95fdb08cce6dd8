//! Evidence that settles a text's format before it is cut into a table.

use std::path::Path;

use super::counted_graphs;
use super::evidence::{Claim, Evidence, Strength};
use super::foreign;
use crate::graph::{dimacs, gml, graphml, mtx, networkx};
use crate::matrix::{phylip, printed};
use crate::points::{arff, geojson, word2vec};
use crate::{Format, ReadOptions, tsplib};

type Test = fn(&str) -> bool;

/// Formats that are not made of lines.
const MARKUP: [(Format, Test); 3] = [
    (Format::Graphml, graphml::is_likely),
    (Format::Gml, gml::is_likely),
    (Format::Geojson, geojson::is_likely),
];

/// Formats that name themselves in their first lines.
const KEYWORDS: [(Format, Test); 4] = [
    (Format::Mtx, mtx::is_likely),
    (Format::Dimacs, dimacs::is_likely),
    (Format::Tsplib, tsplib::is_likely),
    (Format::Arff, arff::is_likely),
];

/// Formats whose first lines have a shape that no table has.
const SHAPES: [(Format, Test); 4] = [
    (Format::Edges, networkx::is_likely),
    (Format::Matrix, phylip::is_likely),
    (Format::Matrix, printed::is_likely),
    (Format::Word2vec, word2vec::is_likely),
];

fn passing(tests: &[(Format, Test)], text: &str) -> Vec<Evidence> {
    let passed = tests.iter().filter(|(_, is_likely)| is_likely(text));
    let evidence = |&(format, _): &(Format, Test)| {
        Evidence::of(format, Strength::Certain, format!("it starts as {format} does"))
    };
    passed.map(evidence).collect()
}

pub(crate) fn of_markup(text: &str) -> Vec<Evidence> {
    passing(&MARKUP, text)
}

/// What a file says of itself outranks its name, and its name outranks its shape.
pub(crate) fn of_lines(text: &str, name: &str, options: &ReadOptions) -> Vec<Evidence> {
    let mut evidence = passing(&KEYWORDS, text);
    let extension = extension(name);
    if evidence.is_empty() {
        evidence.extend(foreign::of_extension(&extension));
        evidence.extend(of_extension(&extension));
    }
    // A second file of points is not taken for distances or a graph by its shape.
    let wants_points = options.input.is_some();
    if evidence.is_empty() {
        evidence = passing(&SHAPES, text);
        evidence.retain(|each| !wants_points || each.claim == Claim::Read(Format::Word2vec));
    }
    if evidence.is_empty() && !wants_points && options.columns.is_empty() && !names_edges(name) {
        evidence = counted_graphs::evidence(text, options);
    }
    evidence
}

/// In lower case, and before any ".gz".
fn extension(name: &str) -> String {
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
