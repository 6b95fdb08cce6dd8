//! The options that say what a clustering costs and must obey, and which of them go together.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;

use clap::Args;
use cluster_facade::metric_core::{MAX_DISTANCE, MAX_POWER};
use cluster_facade::{ANY_K, Model, Objective};
use cluster_io::OutlierLimit;

use crate::wrong_call::WrongCall;

#[derive(Args)]
pub struct ModelArgs {
    /// The most clusters; a range such as 2..8 for the cost curve; or fewest, within a cap
    #[arg(short, value_name = "K", value_parser = parse_counts, allow_negative_numbers = true, required_unless_present_any = ["cluster_cost", "max_radius", "max_diameter"])]
    k: Option<Counts>,
    /// Raise each radius or diameter to this power, from 1 to 16; 2 or more favours clusters of similar width
    #[arg(long, value_name = "P", value_parser = parse_power, allow_negative_numbers = true, help_heading = "Model")]
    power: Option<f64>,
    /// Pay this for each cluster; without -k, the best number of clusters is chosen
    #[arg(long, value_name = "F", value_parser = parse_cluster_cost, allow_negative_numbers = true, help_heading = "Model")]
    cluster_cost: Option<f64>,
    /// Leave up to Z points in no cluster; a number, or a share such as 1%
    #[arg(long, value_name = "Z", allow_negative_numbers = true, help_heading = "Model")]
    outliers: Option<OutlierLimit>,
    /// Radii: no cluster has a larger radius
    #[arg(long, value_name = "R", value_parser = parse_non_negative, allow_negative_numbers = true, help_heading = "Model")]
    max_radius: Option<f64>,
    /// Diameters: no cluster has a larger diameter
    #[arg(long, value_name = "D", value_parser = parse_non_negative, allow_negative_numbers = true, help_heading = "Model")]
    max_diameter: Option<f64>,
    /// Radii: a centre may stand anywhere among Euclidean points
    #[arg(long, help_heading = "Model")]
    pub free_centers: bool,
}

#[derive(Clone)]
enum Counts {
    One(usize),
    Range(RangeInclusive<usize>),
    Fewest,
}

/// The option that caps the extents of an objective.
pub fn cap_flag(objective: Objective) -> &'static str {
    if objective == Objective::Radii { "--max-radius" } else { "--max-diameter" }
}

impl ModelArgs {
    /// Refuses options that do not go together, before any file is read.
    pub fn check(&self, objective: Objective) -> Result<(), WrongCall> {
        let (is_radii, cap) = (objective == Objective::Radii, cap_flag(objective));
        let has_cap = self.max_radius.or(self.max_diameter).is_some();
        let fault = match self.k {
            _ if is_radii && self.max_diameter.is_some() => {
                "--max-diameter is for minsum diameters; cap radii with --max-radius".to_owned()
            }
            _ if !is_radii && self.max_radius.is_some() => {
                "--max-radius is for minsum radii; cap diameters with --max-diameter".to_owned()
            }
            _ if !is_radii && self.free_centers => {
                "--free-centers is for minsum radii; a diameter has no centre".to_owned()
            }
            Some(Counts::Fewest) if !has_cap => format!("-k fewest needs a cap; add {cap}"),
            Some(Counts::Fewest) if self.power.or(self.cluster_cost).is_some() => {
                "-k fewest only counts clusters, so it takes no --power and no --cluster-cost"
                    .to_owned()
            }
            None if self.cluster_cost.is_none_or(|cost| cost == 0.0) => format!(
                "-k is needed unless --cluster-cost is above 0; give a number, or -k fewest with {cap}"
            ),
            _ => return Ok(()),
        };
        Err(WrongCall(fault))
    }

    /// The first option given that only the search method takes.
    pub fn first_given(&self) -> Option<&'static str> {
        let given = [
            ("--power", self.power.is_some_and(|power| power != 1.0)),
            ("--cluster-cost", self.cluster_cost.is_some_and(|cost| cost != 0.0)),
            ("--outliers", self.outliers.is_some_and(|limit| limit.count(usize::MAX) != 0)),
            ("--max-radius", self.max_radius.is_some()),
            ("--max-diameter", self.max_diameter.is_some()),
            ("--free-centers", self.free_centers),
        ];
        given.into_iter().find_map(|(flag, is_given)| is_given.then_some(flag))
    }

    /// The model for an input of so many points.
    pub fn model(&self, points: usize) -> Model {
        let mut model = Model::new()
            .power(self.power.unwrap_or(1.0))
            .cluster_cost(self.cluster_cost.unwrap_or(0.0))
            .outliers(self.outliers.map_or(0, |limit| limit.count(points)));
        model.max_extent = self.max_radius.or(self.max_diameter);
        model.fewest = matches!(self.k, Some(Counts::Fewest));
        model.free_centers = self.free_centers;
        model
    }

    /// Each k to solve for.
    pub fn ks(&self) -> RangeInclusive<usize> {
        match &self.k {
            Some(Counts::One(k)) => *k..=*k,
            Some(Counts::Range(range)) => range.clone(),
            Some(Counts::Fewest) | None => ANY_K..=ANY_K,
        }
    }

    /// Whether k was written as a range, even of one value.
    pub fn is_range(&self) -> bool {
        matches!(self.k, Some(Counts::Range(_)))
    }
}

fn parse_counts(text: &str) -> Result<Counts, &'static str> {
    let count = |text: &str| match text.trim().parse::<NonZeroUsize>() {
        Ok(count) => Ok(count.get()),
        Err(_) => Err("expected a whole number of 1 or more, a range such as 2..8, or fewest"),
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

pub fn parse_non_negative(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|value: &f64| value.is_finite() && *value >= 0.0);
    value.map(f64::abs).ok_or("expected a number, 0 or more")
}

fn parse_power(text: &str) -> Result<f64, String> {
    let power = text.parse().ok().filter(|power| (1.0..=MAX_POWER).contains(power));
    power.ok_or_else(|| format!("expected a number from 1 to {MAX_POWER}"))
}

fn parse_cluster_cost(text: &str) -> Result<f64, String> {
    let cost = parse_non_negative(text).ok().filter(|&cost| cost <= MAX_DISTANCE);
    cost.ok_or_else(|| format!("expected a number from 0 to {MAX_DISTANCE:e}"))
}
