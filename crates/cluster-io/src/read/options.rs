//! Defines the options that say how to read a source.

use metric_core::PointMetric;

use crate::meaning::Meaning;
use crate::similarity::TopSimilarity;
use crate::{Format, ReadError};

/// The decimal mark of a table. The other mark may then group thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Decimal {
    /// As in 1,234.5.
    Point,
    /// As in 1.234,5.
    Comma,
}

/// How the distances there and back become one, as for travel times.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symmetrize {
    /// The shorter.
    Min,
    /// Their mean.
    Mean,
    /// The longer.
    Max,
}

impl Symmetrize {
    pub(crate) fn combine(self, there: f64, back: f64) -> f64 {
        match self {
            Self::Min => there.min(back),
            Self::Mean => there.midpoint(back),
            Self::Max => there.max(back),
        }
    }

    /// The words that end a dataset's description under this rule.
    pub(crate) fn describe(self) -> String {
        format!("; the {} of both directions", format!("{self:?}").to_lowercase())
    }
}

/// How to read a file. By default everything is worked out from the file.
#[derive(Debug, Clone, Default)]
pub struct ReadOptions {
    pub(crate) format: Option<Format>,
    pub(crate) columns: Vec<String>,
    pub(crate) id_column: Option<String>,
    pub(crate) weight_column: Option<String>,
    /// See [`scoring`](crate::support::scoring).
    pub(crate) score_column: Option<String>,
    pub(crate) metric: Option<PointMetric>,
    pub(crate) tsplib_rounding: bool,
    pub(crate) header: Option<bool>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) drop_incomplete: bool,
    pub(crate) unweighted: bool,
    pub(crate) largest_component: bool,
    pub(crate) expect_graph: bool,
    pub(crate) standardize: bool,
    pub(crate) symmetrize: Option<Symmetrize>,
    pub(crate) similarity: Option<TopSimilarity>,
    pub(crate) missing_is_far: bool,
    pub(crate) conditions: Vec<String>,
    /// For a second source, the meaning of the input that it must be in line with.
    pub(crate) input: Option<Meaning>,
    /// See [`as_given`](crate::support::as_given).
    pub(crate) as_given: bool,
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

    /// The name or number of the column, or GeoJSON's property, that has each point's weight.
    #[must_use]
    pub fn weight_column(self, column: impl Into<String>) -> Self {
        Self { weight_column: Some(column.into()), ..self }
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

    /// Whether to shift and scale each coordinate to a mean of 0 and a standard deviation of 1.
    /// The variance is divided by n, and a constant coordinate becomes 0.
    #[must_use]
    pub fn standardize(self, standardize: bool) -> Self {
        Self { standardize, ..self }
    }

    /// Accepts a matrix, pairs or edges whose two directions differ, and joins them by this rule.
    #[must_use]
    pub fn symmetrize(self, rule: Symmetrize) -> Self {
        Self { symmetrize: Some(rule), ..self }
    }

    /// Says that a matrix or pairs hold similarities, of which `top` means identical. The distance
    /// is `top` less the value.
    #[must_use]
    pub fn similarity(self, top: f64) -> Self {
        Self { similarity: Some(TopSimilarity::new(top)), ..self }
    }

    /// Whether a pair that has no value is out of reach. Pairs, and the edges of a graph, are then
    /// read as [`Data::Pairs`](crate::Data::Pairs): no path stands in for a distance.
    #[must_use]
    pub fn missing_is_far(self, missing_is_far: bool) -> Self {
        Self { missing_is_far, ..self }
    }

    /// Adds a condition on the rows of pairs, such as `length>=50` or `evalue<=1e-5`: a column's
    /// name or number, one of `>=`, `<=`, `>` and `<`, and a number. A row that fails it, or has no
    /// value there, only names its two points. Reading fails if the condition is malformed, or the
    /// source is not read as [`Format::Pairs`].
    #[must_use]
    pub fn require(mut self, condition: impl Into<String>) -> Self {
        self.conditions.push(condition.into());
        self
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

    /// Returns `error`, or only its text as a notice if the table is to be taken as given.
    pub(crate) fn doubt(&self, error: ReadError) -> Result<String, ReadError> {
        if self.as_given { Ok(error.cause().to_owned()) } else { Err(error) }
    }

    /// Whether only distances or similarities that are given pair by pair will do.
    pub(crate) fn needs_pairs(&self) -> bool {
        self.similarity.is_some() || self.missing_is_far
    }

    /// Whether the metric takes only zeros and ones.
    pub(crate) fn needs_bits(&self) -> bool {
        matches!(self.metric, Some(PointMetric::Jaccard | PointMetric::Hamming))
    }

    pub(crate) fn needs_graph(&self) -> bool {
        self.expect_graph || self.unweighted || self.largest_component
    }
}
