//! Defines the options that say how to read a file.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use cluster_io::support::{self, DECIMALS, METRICS, NamedMetric, SYMMETRIZE_RULES};
use cluster_io::{Decimal, Format, ReadOptions, Symmetrize};

use crate::value_parsers::{one_of, parse_condition, parse_top};

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub struct InputArgs {
    /// The file's format [default: from its content and extension]
    #[arg(long, value_name = "F", value_parser = format_parser())]
    pub format: Option<Format>,
    /// Names or numbers from 1: the coordinates, the two ends and the length, or the point, the site and the distance
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    pub columns: Vec<String>,
    /// The column that names the points
    #[arg(long, value_name = "A")]
    pub id_column: Option<String>,
    /// The column with each point's weight, such as a population, by which outliers are counted
    #[arg(long, value_name = "A")]
    pub weight_column: Option<String>,
    /// The distance between points [default: euclidean, or haversine for latitude and longitude]
    #[arg(long, value_name = "M", value_parser = one_of(METRICS))]
    pub metric: Option<NamedMetric>,
    /// Give each coordinate a mean of 0 and a standard deviation of 1
    #[arg(long)]
    pub standardize: bool,
    /// Join the two directions of distances that differ, such as travel times
    #[arg(long, value_name = "RULE", value_parser = one_of(SYMMETRIZE_RULES))]
    pub symmetrize: Option<Symmetrize>,
    /// A matrix or pairs hold similarities, of which TOP means identical; the distance is TOP less the value
    #[arg(long, value_name = "TOP", value_parser = parse_top, allow_negative_numbers = true)]
    pub similarity: Option<f64>,
    /// A pair that is not listed is out of reach, and no path replaces it
    #[arg(long)]
    pub missing_is_far: bool,
    /// For pairs: a row counts only if its column A is at least V, or at most V with <=; may be repeated
    #[arg(long, value_name = "A>=V", value_parser = parse_condition)]
    pub require: Vec<String>,
    /// Leave out rows with a missing coordinate
    #[arg(long)]
    pub drop_incomplete: bool,
    /// The first row of the table holds headings
    #[arg(long, conflicts_with = "no_header")]
    pub header: bool,
    /// The first row of the table holds data
    #[arg(long)]
    pub no_header: bool,
    /// The decimal mark; the other mark may then group thousands
    #[arg(long, value_name = "MARK", value_parser = one_of(DECIMALS))]
    pub decimal: Option<Decimal>,
    /// Count a graph's hops, and ignore its weights
    #[arg(long)]
    pub unweighted: bool,
    /// Keep only a graph's largest component
    #[arg(long)]
    pub largest_component: bool,
}

impl InputArgs {
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::new()
            .columns(&self.columns)
            .drop_incomplete(self.drop_incomplete)
            .missing_is_far(self.missing_is_far)
            .standardize(self.standardize)
            .unweighted(self.unweighted)
            .largest_component(self.largest_component);
        if let Some(format) = self.format {
            options = options.format(format);
        }
        if let Some(column) = &self.id_column {
            options = options.id_column(column);
        }
        if self.header || self.no_header {
            options = options.header(self.header);
        }
        options = self.weight_column.iter().fold(options, ReadOptions::weight_column);
        options = self.require.iter().fold(options, ReadOptions::require);
        options = self.decimal.into_iter().fold(options, ReadOptions::decimal);
        options = self.symmetrize.into_iter().fold(options, ReadOptions::symmetrize);
        options = self.similarity.into_iter().fold(options, ReadOptions::similarity);
        self.metric.into_iter().fold(options, support::measuring)
    }
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()))
        .try_map(|name| name.parse())
}
