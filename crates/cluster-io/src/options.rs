use std::fmt;
use std::str::FromStr;

use metric_core::PointMetric;

use crate::error::{fault, quoted};
use crate::{Data, Dataset, ReadError};

/// A file format.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A table with a row for each point.
    Points,
    /// A square or triangular distance matrix, PHYLIP's included.
    Matrix,
    /// The n(n-1)/2 distances above the diagonal, row after row.
    Condensed,
    /// A row for each pair of points, with their distance.
    Pairs,
    /// A row for each edge of a graph.
    Edges,
    /// Matrix Market.
    Mtx,
    /// DIMACS, for colouring or shortest paths.
    Dimacs,
    /// METIS adjacency lists.
    Metis,
    /// The Graph Modelling Language.
    Gml,
    /// GraphML.
    Graphml,
    /// TSPLIB.
    Tsplib,
    /// OR-Library's p-median graphs.
    Orlib,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Points,
        Self::Matrix,
        Self::Condensed,
        Self::Pairs,
        Self::Edges,
        Self::Mtx,
        Self::Dimacs,
        Self::Metis,
        Self::Gml,
        Self::Graphml,
        Self::Tsplib,
        Self::Orlib,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Points => "points",
            Self::Matrix => "matrix",
            Self::Condensed => "condensed",
            Self::Pairs => "pairs",
            Self::Edges => "edges",
            Self::Mtx => "mtx",
            Self::Dimacs => "dimacs",
            Self::Metis => "metis",
            Self::Gml => "gml",
            Self::Graphml => "graphml",
            Self::Tsplib => "tsplib",
            Self::Orlib => "orlib",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = ReadError;

    fn from_str(name: &str) -> Result<Self, ReadError> {
        let format = Self::ALL.iter().find(|format| format.name().eq_ignore_ascii_case(name));
        format.copied().ok_or_else(|| fault!(BadOption, "no such format").in_file(&quoted(name)))
    }
}

/// The decimal mark of a table. The other mark may then group thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Decimal {
    /// As in 1,234.5.
    Point,
    /// As in 1.234,5.
    Comma,
}

/// How to read a file. By default everything is worked out from the file.
#[derive(Debug, Clone, Default)]
pub struct ReadOptions {
    pub(crate) format: Option<Format>,
    pub(crate) columns: Vec<String>,
    pub(crate) id_column: Option<String>,
    pub(crate) metric: Option<PointMetric>,
    pub(crate) tsplib_rounding: bool,
    pub(crate) header: Option<bool>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) drop_incomplete: bool,
    pub(crate) unweighted: bool,
    pub(crate) largest_component: bool,
    pub(crate) expect_graph: bool,
}

impl ReadOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads this format, whatever the content and the extension suggest.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Names, or numbers from 1: the coordinates, or for edges and pairs the ends and the length.
    #[must_use]
    pub fn columns(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { columns: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// The name or number of the column that names the points.
    #[must_use]
    pub fn id_column(self, column: impl Into<String>) -> Self {
        Self { id_column: Some(column.into()), ..self }
    }

    /// How to measure between points.
    #[must_use]
    pub fn metric(self, metric: PointMetric) -> Self {
        Self { metric: Some(metric), tsplib_rounding: false, ..self }
    }

    /// Measures between the points of a TSPLIB file by that format's own rounded distances.
    #[must_use]
    pub fn tsplib_metric(self) -> Self {
        Self { metric: None, tsplib_rounding: true, ..self }
    }

    /// Whether a table's first row holds headings.
    #[must_use]
    pub fn header(self, has_header: bool) -> Self {
        Self { header: Some(has_header), ..self }
    }

    /// The decimal mark of a table.
    #[must_use]
    pub fn decimal(self, decimal: Decimal) -> Self {
        Self { decimal: Some(decimal), ..self }
    }

    /// Whether to leave out rows with a missing coordinate, rather than fail.
    #[must_use]
    pub fn drop_incomplete(self, drop_incomplete: bool) -> Self {
        Self { drop_incomplete, ..self }
    }

    /// Whether to give every edge the length 1. It implies [`expect_graph`](Self::expect_graph).
    #[must_use]
    pub fn unweighted(self, unweighted: bool) -> Self {
        Self { unweighted, ..self }
    }

    /// Whether to keep only a graph's largest component. It implies
    /// [`expect_graph`](Self::expect_graph).
    #[must_use]
    pub fn largest_component(self, largest_component: bool) -> Self {
        Self { largest_component, ..self }
    }

    /// Whether only a graph will do, so that a bare table is read as edges.
    #[must_use]
    pub fn expect_graph(self, expect_graph: bool) -> Self {
        Self { expect_graph, ..self }
    }

    pub(crate) fn needs_graph(&self) -> bool {
        self.expect_graph || self.unweighted || self.largest_component
    }

    /// Refuses options that had no effect on what was read.
    pub(crate) fn check_fit(&self, dataset: &Dataset) -> Result<(), ReadError> {
        let format = dataset.format;
        let has_columns = matches!(
            format,
            Format::Points
                | Format::Condensed
                | Format::Pairs
                | Format::Edges
                | Format::Gml
                | Format::Graphml
        );
        let unfit = [
            (
                self.needs_graph() && !matches!(dataset.data, Data::Graph(_)),
                "an option that was given needs a graph",
            ),
            (
                self.metric.is_some() && !matches!(dataset.data, Data::Points(_)),
                "--metric needs coordinates",
            ),
            (
                self.tsplib_rounding && format != Format::Tsplib,
                "--metric tsplib needs a TSPLIB file",
            ),
            (!self.columns.is_empty() && !has_columns, "--columns needs a table"),
            (
                self.id_column.is_some()
                    && !matches!(format, Format::Points | Format::Matrix | Format::Condensed),
                "--id-column needs a table of points",
            ),
        ];
        match unfit.iter().find(|(is_unfit, _)| *is_unfit) {
            Some((_, need)) => Err(fault!(
                BadOption,
                "{need}, but this was read as {format}; leave the option out or give --format"
            )),
            None => Ok(()),
        }
    }
}
