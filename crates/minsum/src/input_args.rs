//! The options that say how to read a file.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use cluster_io::Format;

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
    /// The distance between points [default: euclidean, or haversine for latitude and longitude]
    #[arg(long, value_name = "M")]
    pub metric: Option<MetricName>,
    /// Give each coordinate a mean of 0 and a standard deviation of 1
    #[arg(long)]
    pub standardize: bool,
    /// Join the two directions of distances that differ, such as travel times
    #[arg(long, value_name = "RULE")]
    pub symmetrize: Option<SymmetrizeName>,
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
    #[arg(long, value_name = "MARK")]
    pub decimal: Option<DecimalName>,
    /// Count a graph's hops, and ignore its weights
    #[arg(long)]
    pub unweighted: bool,
    /// Keep only a graph's largest component
    #[arg(long)]
    pub largest_component: bool,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum MetricName {
    Euclidean,
    Manhattan,
    Chebyshev,
    Haversine,
    Cosine,
    Tsplib,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SymmetrizeName {
    Min,
    Mean,
    Max,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum DecimalName {
    Point,
    Comma,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()))
        .try_map(|name| name.parse())
}
