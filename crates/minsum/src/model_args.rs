//! Defines the options that say what a clustering costs and must obey.

use clap::Args;
use cluster_facade::Minimize;
use cluster_facade::metric_core::{MAX_DISTANCE, MAX_POWER};
use cluster_frontend::{Counts, GOALS};
use cluster_io::OutlierLimit;

use crate::value_parsers::{one_of, parse_finite, parse_non_negative};

#[derive(Args)]
pub struct ModelArgs {
    /// The most clusters; a range such as 2..8 for the cost curve; or fewest, within a cap; 0 for --existing alone
    #[arg(short, value_name = "K", value_parser = parse_counts, allow_negative_numbers = true, required_unless_present_any = ["cluster_cost", "max_radius", "max_diameter", "min_similarity"])]
    pub k: Option<Counts>,
    /// What to minimise: the sum, the largest radius or diameter (k-center), or the outliers that K clusters within a cap leave
    #[arg(long, value_name = "GOAL", default_value = "sum", value_parser = one_of(GOALS), help_heading = "Model")]
    pub minimize: Minimize,
    /// Raise each radius or diameter to this power, from 1 to 16; 2 or more favours clusters of similar width
    #[arg(long, value_name = "P", value_parser = parse_power, allow_negative_numbers = true, help_heading = "Model")]
    pub power: Option<f64>,
    /// Pay this for each cluster; without -k, the best number of clusters is chosen
    #[arg(long, value_name = "F", value_parser = parse_cluster_cost, allow_negative_numbers = true, help_heading = "Model")]
    pub cluster_cost: Option<f64>,
    /// Leave up to Z points in no cluster; a number, or a share such as 1%; with weights, a weight
    #[arg(long, value_name = "Z", value_parser = OutlierLimit::parse_weight, allow_negative_numbers = true, help_heading = "Model")]
    pub outliers: Option<OutlierLimit>,
    /// Also give each outlier its nearest cluster, in the files that are written
    #[arg(long, help_heading = "Model")]
    pub assign_outliers: bool,
    /// Radii: no cluster has a larger radius
    #[arg(long, value_name = "R", value_parser = parse_non_negative, allow_negative_numbers = true, help_heading = "Model")]
    pub max_radius: Option<f64>,
    /// Diameters: no cluster has a larger diameter
    #[arg(long, value_name = "D", value_parser = parse_non_negative, allow_negative_numbers = true, help_heading = "Model")]
    pub max_diameter: Option<f64>,
    /// The cap as a similarity, with --similarity, --metric cosine or --metric jaccard
    #[arg(long, value_name = "S", value_parser = parse_finite, allow_negative_numbers = true, help_heading = "Model")]
    pub min_similarity: Option<f64>,
    /// Radii: a centre may stand anywhere among Euclidean points
    #[arg(long, help_heading = "Model")]
    pub free_centers: bool,
    /// Radii, with -k fewest: no centre is within the cap of another
    #[arg(long, help_heading = "Model")]
    pub apart: bool,
}

fn parse_counts(text: &str) -> Result<Counts, &'static str> {
    let count = |text: &str| {
        let expected = "expected a whole number of 1 or more, a range such as 2..8, or fewest";
        text.trim().parse::<usize>().map_err(|_| expected)
    };
    match text.split_once("..") {
        None if text.eq_ignore_ascii_case("fewest") => Ok(Counts::Fewest),
        None => count(text).map(Counts::One),
        Some((first, last)) => {
            let range = count(first)?..=count(last.strip_prefix('=').unwrap_or(last))?;
            if range.is_empty() { Err("the range must not fall") } else { Ok(Counts::Range(range)) }
        }
    }
}

fn parse_power(text: &str) -> Result<f64, String> {
    let power = text.parse().ok().filter(|power| (1.0..=MAX_POWER).contains(power));
    power.ok_or_else(|| format!("expected a number from 1 to {MAX_POWER}"))
}

fn parse_cluster_cost(text: &str) -> Result<f64, String> {
    let cost = parse_non_negative(text).ok().filter(|&cost| cost <= MAX_DISTANCE);
    cost.ok_or_else(|| format!("expected a number from 0 to {MAX_DISTANCE:e}"))
}
