//! Gives the command, the Python package and the tasks of this workspace what they need beyond the
//! stable API. **It may change in any release.**

use metric_core::Points;

pub use crate::meaning::Meaning;
pub use crate::message::counted;
pub use crate::message::{Message, Part, Setting, point_mark};
pub use crate::plot::line_chart::{Line, LineChart};
pub use crate::read::array::{Array, Values};
use crate::read::condition::Condition;
pub use crate::read::graph::in_memory::{Attributes, EdgeList};
pub use crate::read::lent::lent_matrix;
pub use crate::read::option_names::{
    DECIMALS, METRICS, NamedMetric, SYMMETRIZE_RULES, measuring, named,
};
pub use crate::read::points::values::array_notes;
pub use crate::read::results::{peek_score_column, peek_weight_column};
pub use crate::read::second::places::NewRows;
pub use crate::read::sites::sparse::SiteEntries;
pub use crate::read::source::Source;
pub use crate::read::table::typed::{Column, Columns};
pub use crate::system::System;
pub use crate::words::{cost, cost_name, head_count, number, percent, printable, rounded};
pub use crate::write::csv::write_with_representatives;
use crate::{Dataset, Ids, ReadError, ReadOptions, Record, Scene, SiteList};

/// Takes a table of nothing but numbers for points, or for the format given, and all its columns
/// for flat coordinates unless the metric is haversine. What speaks against that is a note.
pub fn as_given(options: ReadOptions) -> ReadOptions {
    ReadOptions { as_given: true, ..options }
}

/// Checks the form of a condition for [`ReadOptions::require`].
pub fn check_condition(text: &str) -> Result<(), Message> {
    text.parse::<Condition>().map(drop).map_err(|error| Message::new(error.cause()))
}

/// The columns that the options name.
pub fn columns(options: &ReadOptions) -> &[String] {
    &options.columns
}

/// The column of weights that the options name.
pub fn weight_column(options: &ReadOptions) -> Option<&str> {
    options.weight_column.as_deref()
}

/// Reads this column of a table of points, or this property of GeoJSON, as each point's score.
pub fn scoring(options: ReadOptions, column: impl Into<String>) -> ReadOptions {
    ReadOptions { score_column: Some(column.into()), ..options }
}

/// The column of scores that the options name.
pub fn score_column(options: &ReadOptions) -> Option<&str> {
    options.score_column.as_deref()
}

/// The scores of a dataset that was read with [`scoring`].
pub fn scores(dataset: &Dataset) -> Option<&[f64]> {
    dataset.scores.as_deref()
}

/// The scores of sites that were read with [`Source::read_sites`] and a column for them.
pub fn site_scores(sites: &SiteList) -> Option<&[f64]> {
    sites.scores.as_deref()
}

/// Records which column of the input, or of its sites, has the scores.
pub fn with_score_column(mut record: Record, column: &str) -> Record {
    record.score_column = Some(column.to_owned());
    record
}

/// What the numbers of a dataset mean.
pub fn meaning(dataset: &Dataset) -> &Meaning {
    &dataset.meaning
}

/// A dataset's notices, not yet spelled for the command line.
pub fn notes(dataset: &Dataset) -> &[Message] {
    &dataset.notes
}

/// The notices on sites, not yet spelled for the command line.
pub fn site_notes(sites: &SiteList) -> &[Message] {
    &sites.notes
}

/// How the table of the sites was read.
pub fn site_meaning(sites: &SiteList) -> &Meaning {
    &sites.meaning
}

/// The whole of an error, with its file and its place.
pub fn message(error: &ReadError) -> Message {
    error.whole()
}

/// As [`Scene::of`], for points that no dataset owns.
pub fn scene<'a>(ids: &'a Ids, points: Option<&'a Points<'a>>, meaning: &'a Meaning) -> Scene<'a> {
    Scene::meaning(ids, points, meaning)
}

/// As [`Record::in_units_of`].
pub fn in_source_units(record: Record, meaning: &Meaning) -> Record {
    record.in_source_units(meaning)
}
